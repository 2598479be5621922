//! Whether a series has seasonality, and whether its trend and seasons can be parted at all.

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::automatic::kinds::{Kind, weigh};
use crate::methods::core::pattern::bridge_gaps;
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::prepare::Prepared;
use crate::methods::regarima::{ArimaOptions, Part, arima};
use crate::numeric::dense::largest_magnitude;
use crate::numeric::distribution::Distribution;
use crate::numeric::fourier::{roots_at, transform};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::{autocorrelations, demeaned, mean, standardised};

/// Each test for seasonality is at this level, as in X-13.
pub const SEASONALITY_LEVEL: f64 = 0.01;
/// A peak is set against at most so many ordinates on each side.
const MOST_NEIGHBOURS: usize = 8;
/// Changes that differ by less than this share of the values are rounding.
const ROUNDING: f64 = 1e-12;

/// Periodic integration is looked for in up to so many seasons, and is found from this probability on.
const MOST_PERIODIC_SEASONS: usize = 12;
const LIKELY: f64 = 0.9;

/// The evidence of seasonality in a series' changes.
/// Of seasonality in a series' changes.
#[derive(Debug, Clone)]
pub struct Evidence {
    /// Maravall's (2012) Ljung–Box statistic of the positive autocorrelations at one and two years.
    pub qs: Stat,
    /// The cycles a year at which the periodogram stands out from its neighbours.
    pub peaks: Vec<usize>,
}

#[derive(Debug, Clone)]
pub struct Seasonality {
    pub evidence: Evidence,
    /// F for seasonal intercepts in ARIMA(0,1,1), which finds a fixed pattern in a short series.
    pub fixed_pattern: Result<Stat>,
    pub is_found: bool,
}

fn qs(changes: &[f64], seasons: usize) -> Stat {
    let n = changes.len() as f64;
    let correlations = autocorrelations(changes, (2 * seasons).min(changes.len() - 1));
    let positive = [seasons, 2 * seasons].into_iter().map_while(|lag| {
        Some((lag, *correlations.get(lag).filter(|&&correlation| correlation > 0.0)?))
    });
    Stat::chi_squared(
        n * (n + 2.0)
            * positive.fold(0.0, |sum, (lag, correlation)| {
                sum + correlation * correlation / (n - lag as f64)
            }),
        2,
    )
}

/// In whole years each seasonal frequency has an ordinate of its own, whose ratio to the mean of its neighbours is
/// an F. The level is shared among the frequencies.
fn peaks(changes: &[f64], seasons: usize) -> Vec<usize> {
    let years = changes.len() / seasons;
    let periodogram: Vec<f64> =
        transform(standardised(&changes[changes.len() - years * seasons..]))
            .iter()
            .map(|ordinate| ordinate.norm_sqr())
            .collect();
    let stands_out = |&cycles: &usize| {
        let centre = cycles * years;
        let reach = (years / 2).min(MOST_NEIGHBOURS);
        let places = (centre - reach..=centre + reach)
            .filter(|&place| place != centre && 2 * place < periodogram.len());
        let neighbours: Vec<f64> = places.map(|place| periodogram[place]).collect();
        let f = Distribution::F(roots_at(cycles, seasons), 2 * neighbours.len());
        f.tail(periodogram[centre] / mean(&neighbours)) <= SEASONALITY_LEVEL / (seasons / 2) as f64
    };
    (1..=seasons / 2).filter(stands_out).collect()
}

impl Evidence {
    /// For at least three years without gaps.
    pub fn of(values: &[f64], seasons: usize) -> Self {
        let changes: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        if largest_magnitude(&demeaned(&changes)) <= ROUNDING * largest_magnitude(values) {
            return Self { qs: Stat::chi_squared(0.0, 2), peaks: Vec::new() };
        }
        Self { qs: qs(&changes, seasons), peaks: peaks(&changes, seasons) }
    }

    pub fn is_seasonal(&self) -> bool {
        self.qs.rejects(SEASONALITY_LEVEL) || !self.peaks.is_empty()
    }
}

fn test_fixed_pattern(z: &Series, engine: &Engine) -> Result<Stat> {
    let fit = |intercept: Presence| {
        let options = ArimaOptions::of_parts([Some(Part::new([0, 1, 1])), Some(Part::default())]);
        Ok::<_, Error>(
            arima(
                z,
                &ArimaOptions { terms: Some(Terms::new(intercept, Presence::Absent)), ..options },
                engine,
            )?
            .estimation,
        )
    };
    let without = fit(Presence::Common)?;
    let with = fit(Presence::BySeason)?;
    let ratio_of_squares = (2.0 * (with.loglik - without.loglik) / with.nobs() as f64).exp();
    Ok(Stat::f_test(ratio_of_squares, 1.0, z.frequency() - 1, with.degrees_of_freedom))
}

impl Seasonality {
    /// Gaps must be left open: values that a seasonal model had filled in would look seasonal.
    pub fn of(z: &Series, engine: &Engine) -> Result<Self> {
        let mut bridged = z.values().to_vec();
        bridge_gaps(&mut bridged);
        let evidence = Evidence::of(&bridged, z.frequency());
        let fixed_pattern = Error::tolerate(test_fixed_pattern(z, engine))?;
        let is_found = evidence.is_seasonal()
            || fixed_pattern.as_ref().is_ok_and(|test| test.rejects(SEASONALITY_LEVEL));
        Ok(Self { evidence, fixed_pattern, is_found })
    }
}

/// The probability of periodic dynamics, if that is high and they have a unit root. `z` is the series that is decomposed.
pub fn periodic_integration(
    prepared: &Prepared,
    z: &Series,
    engine: &Engine,
) -> Result<Option<f64>> {
    if z.frequency() > MOST_PERIODIC_SEASONS {
        return Ok(None);
    }
    let weighing = weigh(prepared, z, &[prepared.transform], engine)?;
    let probability = weighing.probability(Kind::Periodic);
    Ok((probability >= LIKELY && weighing.is_integrated).then_some(probability))
}
