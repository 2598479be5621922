//! The stability test with a parametric correction for autocorrelation (Caner 1998).
//!
//! The series goes through its autoregression first, and what is left is tested as white noise. The
//! autoregression is estimated under the alternative, so that it cannot absorb a drifting pattern.

mod autoregression;

use autoregression::Estimator;

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{counted, grouped};
use crate::data::Series;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::lags::Lags;
use crate::methods::core::sample::{require_length, require_random_part, require_seasons};
use crate::methods::core::simulation::Simulation;
use crate::methods::core::stat::{Criterion, Stat, Tail};
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::hypotheses::unit_roots::Detrender;
use crate::methods::prepare::prepare_for_test;
use crate::methods::prepare::{Prepared, Request};
use crate::numeric::dense::{in_units_of_largest, sum_of_squares};
use crate::numeric::distribution::Distribution;
use crate::numeric::fourier::waves;
use crate::numeric::least_squares::LEAST_DEGREES_OF_FREEDOM;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::{integrate, shrink_roots};

/// The simulated autoregression has no inverse root above this, and runs so long before its sample.
const LARGEST_ROOT: f64 = 0.98;
const BURN_IN: usize = 200;

#[derive(Debug, Clone)]
pub struct CanerOptions {
    /// `None` is chosen by AIC.
    pub order: Option<usize>,
    /// Seasonal intercepts are always added.
    pub terms: Terms,
    pub request: Request,
    /// `None` for asymptotic p-values.
    pub reps: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Caner {
    pub prepared: Prepared,
    pub terms: Terms,
    pub order: Lags,
    /// The order that BIC would take, if that is higher than a given one.
    pub higher_order: Option<usize>,
    pub phi: Vec<f64>,
    pub residuals: Series,
    pub seasons: Vec<Stat>,
    pub all_seasons: Stat,
    /// From one cycle a year up.
    pub by_frequency: Vec<Stat>,
    pub seasonal: Stat,
}

/// For each season from the first row's, all seasons, all seasonal frequencies, and each of those.
fn statistics(residuals: &[f64], seasons: usize) -> Vec<f64> {
    let scale = residuals.len() as f64 * sum_of_squares(residuals);
    let running_squares = |pattern: &[f64]| {
        let mut running_sum = 0.0;
        let mut squares = 0.0;
        for (residual, weight) in residuals.iter().zip(pattern.iter().cycle()) {
            running_sum += residual * weight;
            squares += running_sum * running_sum;
        }
        squares / scale
    };
    let dummy =
        |season: usize| (0..seasons).map(|other| f64::from(other == season)).collect::<Vec<_>>();
    let by_season: Vec<f64> =
        (0..seasons).map(|season| seasons as f64 * running_squares(&dummy(season))).collect();
    let at_frequency = |cycles: usize| {
        let waves = waves(cycles, seasons);
        waves.len() as f64 * waves.iter().map(|wave| running_squares(wave)).sum::<f64>()
    };
    let by_frequency: Vec<f64> = (1..=seasons / 2).map(at_frequency).collect();
    [&by_season[..], &[by_season.iter().sum(), by_frequency.iter().sum()], &by_frequency].concat()
}

/// The dimensions of their limiting distributions.
fn dimensions(seasons: usize) -> impl Iterator<Item = usize> {
    let by_frequency = (1..=seasons / 2).map(move |cycles| waves(cycles, seasons).len());
    std::iter::repeat_n(1, seasons).chain([seasons, seasons - 1]).chain(by_frequency)
}

pub fn test_caner(y: &Series, options: &CanerOptions, engine: &Engine) -> Result<Caner> {
    require_seasons(y, "Caner's test")?;
    let prepared =
        prepare_for_test(&options.terms.covered(y, 0)?, &options.request, &options.terms, engine)?;
    let terms =
        options.terms.and(&prepared.hidden).and(&Terms::new(Presence::BySeason, Presence::Absent));
    let (y, seasons) = (&prepared.linearized()?, y.frequency());
    y.require_no_gaps()?;
    if y.len() > limits::CANER_LENGTH {
        bail!(
            "{} observations are past the limit of {} for Caner's test",
            grouped(y.len()),
            grouped(limits::CANER_LENGTH);
            "use `test canova_hansen`, whose correction for autocorrelation is good in so long a \
             sample"
        );
    }
    let needed = |order: usize| {
        2 * order + (3 * seasons).max(terms.count(seasons) + LEAST_DEGREES_OF_FREEDOM)
    };
    let fits = |order: &usize| y.len() >= needed(*order) + 2 * order;
    let most = (0..=(seasons + 1).clamp(4, 13)).rfind(fits).unwrap_or(0);
    let lags = options
        .order
        .map_or(Lags::Auto { max: Some(most), criterion: Criterion::Aic }, Lags::Fixed);
    let method = format!("Caner's test with {}", counted(lags.most(), "lag"));
    require_length(
        y,
        needed(lags.most()),
        &method,
        [Advice::LONGER_SAMPLE, Advice::LOWER_ORDER.down_to(0).than(lags.most())],
    )?;
    require_random_part(y)?;

    let failure = || {
        Error::new(format!("the lags of {} are collinear: it follows an exact rule", y.name()))
            .advise(Advice::LOWER_ORDER.down_to(0).than(lags.most()))
    };
    let values = in_units_of_largest(y.values());
    let best_orders = |criterion| {
        Ok::<_, Error>(Estimator::new(y, &terms, most, engine)?.best_orders(&values, criterion))
    };
    let (order, higher_order) = match lags {
        Lags::Fixed(order) if options.reps.is_none() || order >= most => (order, None),
        Lags::Fixed(order) => (
            order,
            best_orders(Criterion::Bic)?
                .map(|[_, with_drift]| with_drift)
                .filter(|&best| best > order),
        ),
        Lags::Auto { criterion, .. } => {
            // A drift can stand in for a seasonal lag, which would then be missed and pass for instability.
            let [for_fixed, with_drift] = best_orders(criterion)?.ok_or_else(failure)?;
            (for_fixed.max(with_drift), None)
        }
    };
    let estimator = Estimator::new(y, &terms, order, engine)?;
    let phi = estimator.coefficients(&values).ok_or_else(failure)?;
    let found = statistics(&estimator.residuals(&values, &phi), seasons);

    let mut stats = match options.reps {
        None => found
            .iter()
            .zip(dimensions(seasons))
            .map(|(&x, df)| Stat::new(x, Distribution::VonMises(df)))
            .collect(),
        Some(reps) => {
            // Samples that reject by chance are those whose φ is too weak, so simulating from it rejects too
            // often. The estimate for a fixed pattern absorbs a true drift. Both are consistent under the null.
            let under_null = estimator.coefficients_under_null(&values).ok_or_else(failure)?;
            let mut ar: Vec<f64> = phi.iter().zip(under_null).map(|(a, b)| (a + b) / 2.0).collect();
            shrink_roots(&mut ar, LARGEST_ROOT)?;
            let polynomial: Vec<f64> = [1.0].into_iter().chain(ar.iter().map(|phi| -phi)).collect();
            let effect_remover =
                Detrender::of_columns(prepared.effects.effects.columns(y)?, &polynomial);
            let job = |(): &(), (): &mut (), streams: &mut [Stream], draws: &mut [f64]| {
                for (stream, draws) in streams.iter_mut().zip(draws.chunks_mut(found.len())) {
                    let mut sample = stream.normals(BURN_IN + y.len());
                    integrate(&mut sample, &polynomial);
                    let sample = &mut sample[BURN_IN..];
                    effect_remover.apply(sample);
                    if let Some(phi) = estimator.coefficients(sample) {
                        draws.copy_from_slice(&statistics(
                            &estimator.residuals(sample, &phi),
                            seasons,
                        ));
                    }
                }
            };
            let streams = Key::new("caner")
                .sizes([y.len(), seasons])
                .all(ar.iter().map(|phi| (phi * 100.0).round() as i64 as u64));
            let design = effect_remover.key(terms.columns(y, order)?.key(streams)).numbers(&ar);
            let tails = &vec![Tail::Right; found.len()];
            let simulation = Simulation {
                label: "simulating Caner's test",
                streams,
                design,
                reps,
                batch: 8,
                tails,
            };
            simulation.run(engine, || Ok(()), |()| (), job)?.test(&found)
        }
    };
    stats[..seasons].rotate_right(y.season(order));
    Ok(Caner {
        residuals: residual_series(y, &estimator.residuals(y.values(), &phi))?,
        seasons: stats[..seasons].to_vec(),
        all_seasons: stats[seasons],
        seasonal: stats[seasons + 1],
        by_frequency: stats.split_off(seasons + 2),
        order: lags,
        higher_order,
        phi,
        terms,
        prepared,
    })
}
