//! Tests whether the autoregressive coefficients differ between seasons at all.

use super::par::{Order, Par};
use super::setup::Setup;
use crate::error::{Result, bail};
use crate::methods::arima::{Sampler, working_model};
use crate::methods::sample::require_simulable;
use crate::methods::simulation::Simulation;
use crate::methods::stat::{Reference, Stat, Tail};
use crate::methods::terms::{Presence, Terms};
use crate::numeric::dense::add_scaled;
use crate::numeric::least_squares::{Failure, Fit};
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::integrate;

/// The F statistic against samples from a nonperiodic model.
#[derive(Debug, Clone)]
pub struct SimulatedPeriodicity {
    pub stat: Stat,
    /// The nonperiodic model, in words.
    pub null_model: String,
}

/// By the F distribution, which holds for stationary series with one variance.
pub fn test_periodicity(par: &Par) -> Result<Stat> {
    let (y, order) = (par.model.estimation.series.values(), par.model.dynamics.order());
    if par.model.options.harmonics == Some(0) {
        bail!("with `harmonics 0` the coefficients are the same in all seasons already"; "fit a model with at least one harmonic");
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
    let (estimation, setup) = (&par.model.estimation, &par.setup);
    let columns = 2
        + setup.highest_order() * setup.waves.as_ref().map_or(1, Vec::len)
        + estimation.regressors.common.len();
    (400_000_000 / (estimation.nobs() * columns * columns)).clamp(199, 2000)
}

/// Unit roots, seasonal variances and moving averages all make F large. The samples come from an ARIMA
/// model that has both differences, and MA factors that undo those which the data do not need.
pub fn simulate_periodicity(
    par: &Par,
    test: &Stat,
    reps: usize,
    engine: &Engine,
) -> Result<SimulatedPeriodicity> {
    let (y, setup) = (&par.model.estimation.series, &par.setup);
    require_simulable(y.len())?;
    let model = working_model(y, &Terms::default(), engine)?;
    let sampler = Sampler::of_working_model(&model, engine)?;
    let terms = Terms::new(Presence::BySeason, Presence::Common).columns(y, 0)?;
    let mut line_and_pattern = y.values().to_vec();
    add_scaled(
        &mut line_and_pattern,
        -1.0,
        &terms.fit(y, y.values())?.residuals(&terms.design(y.values())),
    );

    // Samples of different orders have different degrees of freedom, so their p-values are compared.
    let draw = |stream: &mut Stream| {
        let mut sample = sampler.draw_from_rest(y.len(), stream);
        integrate(&mut sample, &model.filter);
        add_scaled(&mut sample, 1.0, &line_and_pattern);
        let order = match setup.order {
            Order::Fixed(order) => order,
            Order::Auto { criterion, .. } => setup.choose_order(&sample, criterion).ok()?.order,
        };
        Some(f_test(setup, &sample, order, &setup.fit(&sample, order).ok()?).ok()?.p)
    };
    let key = Key::new("periodicity").sizes([y.len()]);
    let design = setup
        .key(sampler.design(key))
        .numbers(&line_and_pattern)
        .sizes([setup.waves.as_ref().map_or(0, Vec::len)]);
    let simulation = Simulation {
        label: "simulating the test for periodicity",
        streams: sampler.streams(key),
        design,
        reps,
        batch: 8,
        tails: &[Tail::Left],
    };
    let mut stat = simulation.test_one(test.p, engine, draw)?;

    stat.statistic = test.statistic;
    if let (Reference::Simulated { critical_values, .. }, Reference::Standard(f)) =
        (&mut stat.reference, test.reference)
    {
        *critical_values = critical_values.map(|p| f.critical_value(p));
    }
    Ok(SimulatedPeriodicity {
        stat,
        null_model: model.name()
            + if sampler.has_seasonal_variances() {
                " with each season's own variance"
            } else {
                ""
            },
    })
}
