//! The score test of given orders (Robinson 1994; Gil-Alana and Robinson 1997).

use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::sample::require_simulable;
use crate::methods::core::simulation::Simulation;
use crate::methods::core::stat::Criterion;
use crate::methods::core::stat::{Stat, Tail};
use crate::methods::core::terms::Terms;
use crate::methods::models::fractional::Detrended;
use crate::methods::models::fractional::filter::{Filterable, fractional_weights};
use crate::methods::models::fractional::frequencies::Frequencies;
use crate::methods::prepare::prepare_for_test;
use crate::methods::prepare::{Prepared, Request};
use crate::numeric::dense::dot;
use crate::numeric::dense::{in_units_of_largest, orthonormalise_against, project_out};
use crate::numeric::innovations::yule_walker;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::{integrate, of_autoregression};
use crate::numeric::summary::autocorrelations;
use crate::numeric::summary::position_of_least;

/// Beyond these the filter's weights swamp the data.
const TESTABLE_ORDERS: std::ops::RangeInclusive<f64> = -1.0..=3.0;
/// Draws of the autoregression that are thrown away before each sample.
const BURN_IN: usize = 100;
/// An automatic order stays low, since more lags would take the place of the orders that are tested.
const HIGHEST_AUTOMATIC: usize = 2;

#[derive(Debug, Clone)]
pub struct RobinsonOptions {
    /// By cycles a year, from zero.
    pub d: Vec<f64>,
    /// The order of the autoregression that the filter leaves. `None` chooses it by BIC.
    pub order: Option<usize>,
    pub terms: Terms,
    pub request: Request,
    pub reps: usize,
}

#[derive(Debug, Clone)]
pub struct Robinson {
    /// Less its effects.
    pub series: Series,
    pub prepared: Prepared,
    pub options: RobinsonOptions,
    pub ar: Vec<f64>,
    /// The shocks of that autoregression.
    pub residuals: Series,
    pub left_out: Vec<String>,
    /// By cycles a year, from zero.
    pub by_frequency: Vec<Stat>,
    pub common: Stat,
    pub all: Stat,
}

/// For the filtered series, less its projection on the orthonormal `basis` of the terms.
fn order_by_bic(filtered: &[f64], basis: &[f64]) -> usize {
    let mut values = filtered.to_vec();
    project_out(basis, &mut values);
    let bic = |order: usize| {
        let correlations = autocorrelations(&values, order);
        let unexplained = 1.0 - dot(&yule_walker(&correlations), &correlations[1..]);
        Criterion::Bic.of_regression(unexplained, values.len(), order)
    };
    position_of_least((0..=HIGHEST_AUTOMATIC).map(bic))
}

pub fn test_robinson(y: &Series, options: &RobinsonOptions, engine: &Engine) -> Result<Robinson> {
    let seasons = y.frequency();
    let d = &options.d;
    if d.len() != seasons / 2 + 1 {
        bail!(
            "`d` needs one order, or one for each of the {} frequencies, but has {}",
            seasons / 2 + 1,
            d.len();
            "they go from 0 cycles a year upwards"
        );
    }
    if !d.iter().all(|d| TESTABLE_ORDERS.contains(d)) {
        bail!(
            "each order in `d` must lie between −1 and 3";
            "0 is no memory, and 1 is a unit root"
        );
    }
    require_simulable(y.len())?;
    let prepared = prepare_for_test(y, &options.request, &options.terms, engine)?;
    let terms = options.terms.and(&prepared.hidden);
    let data = Detrended::new(
        &prepared.linearized()?,
        &terms,
        options.order.unwrap_or(HIGHEST_AUTOMATIC),
        "Robinson's test",
    )?;
    let length = data.series.len();

    let mut columns =
        Filterable::new(&data.columns).filtered(&fractional_weights(d, seasons, length));
    let mut filtered = columns.pop().unwrap_or_default();
    let mut basis = Vec::new();
    for column in &columns {
        let mut column = in_units_of_largest(column);
        if orthonormalise_against(&basis, &mut column) {
            basis.extend(column);
        }
    }
    let order = options.order.unwrap_or_else(|| order_by_bic(&filtered, &basis));
    let frequencies = Frequencies::new(length, seasons);
    let analyse = |values: &mut [f64]| {
        project_out(&basis, values);
        let ar = yule_walker(&autocorrelations(values, order));
        (frequencies.statistics(values, &ar), ar)
    };
    let (statistics, ar) = analyse(&mut filtered);
    if !statistics.iter().all(|statistic| statistic.is_finite()) {
        bail!(
            "the filter fits {} exactly, so there is nothing to test", y.name();
            [Advice::plain("check the series"), Advice::LOWER_ORDER.down_to(0)]
        );
    }

    let polynomial = of_autoregression(&ar);
    let burn_in = if order > 0 { BURN_IN } else { 0 };
    let job = |(): &(), (): &mut (), streams: &mut [Stream], draws: &mut [f64]| {
        for (stream, draws) in streams.iter_mut().zip(draws.chunks_mut(statistics.len())) {
            let mut sample = stream.normals(burn_in + length);
            integrate(&mut sample, &polynomial);
            draws.copy_from_slice(&analyse(&mut sample[burn_in..]).0);
        }
    };
    let mut tails = vec![Tail::Both; d.len() + 1];
    tails.push(Tail::Right);
    let simulation = Simulation {
        label: "simulating Robinson's test",
        streams: Key::new("robinson").sizes([length, seasons]),
        design: data.regressors.key(Key::new("robinson").numbers(d).numbers(&ar)),
        reps: options.reps,
        batch: 16,
        tails: &tails,
    };
    let stats = simulation.run(engine, || Ok(()), |()| (), job)?.test(&statistics);

    let shocks: Vec<f64> = crate::numeric::polynomial::filtered(&filtered, &polynomial)
        .iter()
        .map(|shock| shock * data.unit)
        .collect();
    // The terms take up the first year, whose residuals are then nearly zero.
    let started = seasons.saturating_sub(order);
    Ok(Robinson {
        residuals: residual_series(&data.series, &shocks[started..])?,
        by_frequency: stats[..d.len()].to_vec(),
        common: stats[d.len()],
        all: stats[d.len() + 1],
        options: RobinsonOptions { terms, ..options.clone() },
        left_out: data.regressors.left_out,
        series: data.series,
        prepared,
        ar,
    })
}
