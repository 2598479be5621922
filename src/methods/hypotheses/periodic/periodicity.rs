//! Tests whether the autoregressive coefficients differ between seasons at all.

use std::slice::from_ref;

use super::nonperiodic::{NonperiodicNull, SimulatedPeriodicity};
use crate::base::error::{Result, bail};
use crate::methods::core::simulation::Thresholds;
use crate::methods::core::stat::Stat;
use crate::methods::models::periodic::par::{Order, Par};
use crate::methods::models::periodic::setup::Setup;
use crate::numeric::least_squares::{Failure, Fit};
use crate::numeric::monte_carlo::{Engine, Key};

/// By the F distribution, which holds for stationary series with one variance.
pub fn test_periodicity(par: &Par) -> Result<Stat> {
    let y = par.model.estimation.series.values();
    let order = par.model.dynamics.order();
    if par.model.options.harmonics == Some(0) {
        bail!(
            "with `harmonics 0` the coefficients are the same in all seasons already";
            "fit a model with at least one harmonic"
        );
    }
    Ok(f_test(&par.setup, y, order, &par.fit)?)
}

/// Against the model with the same weights and one set of lag coefficients.
fn f_test(setup: &Setup, y: &[f64], order: usize, periodic: &Fit) -> Result<Stat, Failure> {
    let mut pooled = setup.terms(order).design(&y[order..]);
    pooled.common.extend((1..=order).map(|lag| &y[order - lag..]));
    let weights: Vec<f64> = periodic.seasons.iter().map(|season| season.weight).collect();
    let pooled = pooled.decompose()?.fit(Some(&weights))?;
    let restrictions = periodic.coefficient_count() - pooled.coefficient_count();
    Ok(Stat::f_test(pooled.rss, periodic.rss, restrictions, periodic.degrees_of_freedom()))
}

/// 2,000, and fewer for a model so large that they would take many seconds.
pub fn usual_periodicity_reps(par: &Par) -> usize {
    let estimation = &par.model.estimation;
    let setup = &par.setup;
    let columns = 2
        + setup.highest_order() * setup.waves.as_ref().map_or(1, Vec::len)
        + estimation.regressors.common.len();
    (400_000_000 / (estimation.nobs() * columns * columns)).clamp(199, 2000)
}

/// Each sample repeats the choice of order and the weighting. With thresholds, the simulation stops once the
/// decision is clear.
pub fn simulate_periodicity(
    par: &Par,
    test: &Stat,
    reps: usize,
    thresholds: Option<Thresholds>,
    engine: &Engine,
) -> Result<SimulatedPeriodicity> {
    let setup = &par.setup;
    let p_value = |samples: &[Vec<f64>]| {
        let sample = &samples[0];
        let order = match setup.order {
            Order::Fixed(order) => order,
            Order::Auto { criterion, .. } => setup.choose_order(sample, criterion).ok()?.order,
        };
        Some(f_test(setup, sample, order, &setup.fit(sample, order).ok()?).ok()?.p)
    };
    let design =
        setup.key(Key::new("periodicity")).sizes([setup.waves.as_ref().map_or(0, Vec::len)]);
    let mut null = NonperiodicNull::of(from_ref(&par.model.estimation.series), engine)?;
    null.thresholds = thresholds;
    null.test(test, design, reps, engine, p_value)
}
