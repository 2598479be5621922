//! Is the seasonal pattern fixed? (Tam and Reinsel 1997, 1998)
//!
//! Seasonal differencing of a fixed pattern leaves a seasonal MA coefficient of −1. The test is the
//! likelihood ratio for that value, against a larger one at which the pattern drifts.

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::sample::{require_seasons, require_simulable};
use crate::methods::core::simulation::{Simulation, Thresholds};
use crate::methods::core::stat::{Stat, Tail};
use crate::methods::prepare::{Policy, prepare};
use crate::methods::prepare::{Prepared, Request};
use crate::methods::regarima::Polynomials;
use crate::methods::regarima::Sampler;
use crate::methods::regarima::filtered::Filtered;
use crate::methods::regarima::fit::{Gls, unconverged};
use crate::methods::regarima::likelihood::{Likelihood, Maximum, Shortcut};
use crate::methods::regarima::working_model;
use crate::methods::regarima::{Arima, ArimaOptions, Part, arima};
use crate::numeric::monte_carlo::{Engine, Key, Stream};

/// The seasonal MA coefficient of a fixed pattern, and a typical one of a drifting pattern.
const FIXED: f64 = -1.0;
const DRIFTING: f64 = -0.75;
/// A smaller likelihood ratio is the optimiser's rounding of zero.
const NEGLIGIBLE_RATIO: f64 = 1e-5;
/// A p-value has far fewer digits than the statistic of the user's data needs.
const FOR_SAMPLES: Shortcut = Shortcut { steps: 0, tolerance: 1e-8 };
/// A seasonal AR coefficient above this is as good as a unit root.
const LARGEST_STATIONARY: f64 = 0.8;

#[derive(Debug, Clone)]
pub struct DriftOptions {
    /// The regular part of the ARIMA model. `None` adds the AR lags that BIC chooses to the airline model's.
    pub order: Option<Part>,
    pub request: Request,
    pub reps: usize,
    /// With these the simulation stops once the decision is clear.
    pub thresholds: Option<Thresholds>,
}

#[derive(Debug, Clone)]
pub struct DriftTest {
    pub stat: Stat,
    /// With the seasonal MA coefficient free.
    pub model: Arima,
    pub prepared: Prepared,
    pub has_seasonal_variances: bool,
    /// The seasonal AR coefficient, if a stationary one around a fixed pattern fits as well as the drift.
    pub stationary_rival: Option<f64>,
}

/// The maxima with the seasonal MA coefficient at −1, and free.
struct Maxima {
    fixed: Maximum,
    free: Maximum,
}

impl Maxima {
    /// `starts` are points whose last entry does not matter.
    fn new(likelihood: &Likelihood, parts: &[Part; 2], starts: &[Vec<f64>]) -> Option<Self> {
        let with_seasonal =
            |point: &[f64], value: f64| [&point[..point.len() - 1], &[value]].concat();
        let best = |a: Maximum, b: Maximum| if b.value < a.value { b } else { a };
        let fixed = starts
            .iter()
            .filter_map(|start| likelihood.climb_but_for_last(parts, &with_seasonal(start, FIXED)));
        let free = starts
            .iter()
            .filter_map(|start| likelihood.climb(parts, with_seasonal(start, DRIFTING)));
        let fixed = fixed.reduce(best)?;
        let free = free.reduce(best)?;
        // The free search may have reached better values of the other parameters. That matters only if it is ahead.
        let is_ahead = free.value < fixed.value;
        let again = is_ahead
            .then(|| likelihood.climb_but_for_last(parts, &with_seasonal(&free.point, FIXED)));
        Some(Self { fixed: again.flatten().into_iter().fold(fixed, best), free })
    }

    fn likelihood_ratio(&self, rows: usize) -> f64 {
        let ratio = rows as f64 * (self.fixed.value - self.free.value);
        if ratio > NEGLIGIBLE_RATIO { ratio } else { 0.0 }
    }
}

/// A point that is near `point`, but off the unit circle, where the likelihood is always flat.
fn inside(point: &[f64]) -> Vec<f64> {
    point.iter().map(|value| 0.9 * value).collect()
}

pub fn test_tam_reinsel(y: &Series, options: &DriftOptions, engine: &Engine) -> Result<DriftTest> {
    require_seasons(y, "the Tam–Reinsel test")?;
    let mut prepared = prepare(y, &options.request, Policy::MODELS, engine)?;
    let order = match &options.order {
        Some(given) => given.clone(),
        None => working_model(y, &prepared.terms(), engine)?.parts[0].clone(),
    };
    let parts = [order, Part::new([0, 1, 1])];
    let free = ArimaOptions {
        effects: prepared.terms(),
        ..ArimaOptions::of_parts(parts.clone().map(Some))
    };
    let model = arima(y, &free, engine)?;
    prepared.effects = model.effects.clone();

    let data = Filtered::new(y, &free, &parts)?;
    let likelihood = Likelihood::new(&data, engine);
    let rows = data.used_rows();
    let best = likelihood.maximise(&parts, true)?.ok_or_else(|| unconverged(y, &parts))?;
    let starts = [inside(&best.point), vec![0.0; best.point.len()]];
    let mut maxima =
        Maxima::new(&likelihood, &parts, &starts).ok_or_else(|| unconverged(y, &parts))?;
    if best.value < maxima.free.value {
        maxima.free = best;
    }

    let polynomials = Polynomials::at(&parts, &maxima.fixed.point);
    let residuals =
        residual_series(&data.series, &data.where_used(&Gls::new(&data, &polynomials)?.residuals))?;
    let sampler = Sampler::new(&polynomials, &residuals, data.series.season(data.filter.len() - 1));

    require_simulable(data.rows())?;
    let starts = [inside(&maxima.fixed.point)];
    let draw = |stream: &mut Stream| {
        let values = sampler.draw_stationary(data.rows(), stream);
        let likelihood = Likelihood::of_values(&data, &data.columns, &values, engine)
            .with_shortcut(Some(FOR_SAMPLES));
        Some(Maxima::new(&likelihood, &parts, &starts)?.likelihood_ratio(rows))
    };
    let key = Key::new("tam reinsel").sizes([data.rows()]).sizes(parts[0].orders());
    let simulation = Simulation {
        label: "simulating the Tam–Reinsel test",
        streams: sampler.streams(key),
        design: sampler.design(key).numbers(data.columns.iter().chain(data.series.values())),
        reps: options.reps,
        batch: 8,
        tails: &[Tail::Right],
    };
    let stat = simulation.test_until_clear(
        maxima.likelihood_ratio(rows),
        options.thresholds,
        engine,
        &draw,
    )?;
    let stationary_rival = stationary_rival(y, &free, &maxima, engine)?;
    Ok(DriftTest {
        stat,
        model,
        prepared,
        has_seasonal_variances: sampler.has_seasonal_variances(),
        stationary_rival,
    })
}

/// Fits a fixed pattern with a seasonal AR lag, which has as many coefficients as the drifting model.
fn stationary_rival(
    y: &Series,
    free: &ArimaOptions,
    maxima: &Maxima,
    engine: &Engine,
) -> Result<Option<f64>> {
    let parts = [free.parts[0].clone().unwrap_or_default(), Part::new([1, 1, 1])];
    let Ok(data) = Error::tolerate(Filtered::new(y, free, &parts))? else { return Ok(None) };
    let mut start = inside(&maxima.free.point);
    start.splice(start.len() - 1.., [0.3, FIXED]);
    let rival = Likelihood::new(&data, engine).climb_but_for_last(&parts, &start);
    let as_good = rival.filter(|rival| rival.value <= maxima.free.value);
    Ok(as_good
        .map(|rival| Polynomials::at(&parts, &rival.point).ar[1][0])
        .filter(|phi| (0.0..LARGEST_STATIONARY).contains(phi)))
}
