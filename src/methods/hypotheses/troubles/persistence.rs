//! Autocorrelation that a stability test's long-run variance misses, and so takes for instability.

use super::Trouble;
use crate::data::Series;
use crate::methods::core::stat::Stat;
use crate::numeric::dense::dot;
use crate::numeric::fourier::radians;
use crate::numeric::innovations::add_partial;
use crate::numeric::least_squares::Design;
use crate::numeric::summary::autocorrelations;

/// A long-run variance that is too small by less than this factor doubles no p-value.
const HARMLESS_SHORTFALL: f64 = 1.3;
const MOST_AR_LAGS: usize = 13;
/// The autocorrelation at a year matters from this size on, and from so many standard errors.
const HARMFUL_YEARLY: f64 = 0.2;
const YEARLY_CRITICAL: f64 = 2.3;
const UNMODELLED_SEASONS_LEVEL: f64 = 0.005;

/// The Yule–Walker autoregression that BIC chooses, and the share of the variance that it leaves.
fn autoregression(correlations: &[f64], rows: usize) -> (Vec<f64>, f64) {
    let mut ar = Vec::new();
    let mut left = 1.0;
    let mut best = (0.0, (Vec::new(), 1.0));
    for order in 1..correlations.len() {
        let predicted: f64 =
            ar.iter().zip(correlations[..order].iter().rev()).map(|(phi, r)| phi * r).sum();
        let partial = (correlations[order] - predicted) / left;
        add_partial(&mut ar, partial);
        left *= 1.0 - partial * partial;
        let bic = rows as f64 * f64::ln(left) + (rows as f64).ln() * order as f64;
        if bic < best.0 {
            best = (bic, (ar.clone(), left));
        }
    }
    best.1
}

/// Whether the spectrum of an autoregression for the residuals, at any of these cycles a year, is well
/// above what Bartlett weights on `bandwidth` lags would make of it.
pub fn persistence_at(
    residuals: &Series,
    cycles: impl IntoIterator<Item = usize>,
    bandwidth: usize,
) -> Option<Trouble> {
    let most = (residuals.frequency() + 1).clamp(4, MOST_AR_LAGS).min(residuals.len() / 4);
    let mut correlations = autocorrelations(residuals.values(), most);
    let (ar, left) = autoregression(&correlations, residuals.len());
    correlations.truncate(ar.len() + 1);
    while correlations.len() <= bandwidth {
        correlations.push(ar.iter().zip(correlations.iter().rev()).map(|(phi, r)| phi * r).sum());
    }
    let is_missed = |cycles: usize| {
        let omega = radians(cycles, residuals.frequency());
        let wave = |function: fn(f64) -> f64| {
            dot(&ar, &(1..=ar.len()).map(|lag| function(omega * lag as f64)).collect::<Vec<_>>())
        };
        let spectrum = left / ((1.0 - wave(f64::cos)).powi(2) + wave(f64::sin).powi(2));
        let weighted = |lag: usize| {
            (1.0 - lag as f64 / (bandwidth + 1) as f64)
                * correlations[lag]
                * (omega * lag as f64).cos()
        };
        spectrum > HARMLESS_SHORTFALL * (1.0 + 2.0 * (1..=bandwidth).map(weighted).sum::<f64>())
    };
    cycles.into_iter().any(is_missed).then_some(Trouble::Persistence)
}

/// At the seasonal frequencies. BIC seldom pays for a year of lags, so the last is also looked at alone.
pub fn seasonal_persistence(residuals: &Series, bandwidth: usize) -> Option<Trouble> {
    let seasons = residuals.frequency();
    let rows = residuals.len() as f64;
    // Taking out the seasonal means lowers that autocorrelation by one over the number of years.
    let yearly = autocorrelations(residuals.values(), seasons)[seasons] + seasons as f64 / rows;
    let repeats =
        bandwidth < 4 * seasons && yearly > HARMFUL_YEARLY.max(YEARLY_CRITICAL / rows.sqrt());
    repeats
        .then_some(Trouble::Persistence)
        .or_else(|| persistence_at(residuals, 1..=seasons / 2, bandwidth))
}

/// By the F test of seasonal means in the residuals' changes, which a unit root would not hide.
pub fn unmodelled_seasons(residuals: &Series) -> Option<Trouble> {
    let changes = residuals.changes();
    let seasons = residuals.frequency();
    let ones = vec![1.0; changes.len()];
    let pooled = Design::plain(vec![&ones], &changes).fit().ok().filter(|_| seasons > 1)?;
    let by_season = Design {
        seasons,
        first_season: 0,
        by_season: vec![&ones],
        common: Vec::new(),
        response: &changes,
    }
    .fit()
    .ok()?;
    // Differencing white noise doubles the variance of its seasonal means' estimates at π.
    let test = Stat::f_test(
        (pooled.rss + by_season.rss) / 2.0,
        by_season.rss,
        seasons - 1,
        by_season.degrees_of_freedom(),
    );
    test.rejects(UNMODELLED_SEASONS_LEVEL).then_some(Trouble::UnmodelledSeasons)
}
