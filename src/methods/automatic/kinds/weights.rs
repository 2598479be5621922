//! Weights that let the models bear shocks of unequal size: by season, over time, and with heavy tails.
//!
//! They come from the residuals of the best model under equal weights, and all models share them.

use crate::numeric::robust::robust_scale;

/// A residual counts for at most so many standard deviations, in the likelihood and in the variances.
const CAP: f64 = 3.5;
/// The variance at a date is the mean of the squares within this share of the sample on either side.
const REACH: f64 = 0.15;
/// The variance of a squared normal residual.
const VARIANCE_OF_SQUARES: f64 = 2.0;
/// Variances are taken to differ only by as much as exceeds so many times their spread by chance.
const CAUTION: f64 = 2.0;
/// As a share of the mean variance. A season that never varies would otherwise get all the weight.
const LEAST_VARIANCE: f64 = 0.1;

/// `raw` are means of so many squares each, around one. They are shrunk towards one by the share of their spread
/// that chance explains.
fn shrunk(raw: &[f64], count: f64) -> Vec<f64> {
    let spread =
        raw.iter().map(|variance| (variance - 1.0).powi(2)).sum::<f64>() / raw.len() as f64;
    let kept = (1.0 - CAUTION * VARIANCE_OF_SQUARES / count / spread).max(0.0);
    raw.iter().map(|variance| (1.0 + kept * (variance - 1.0)).max(LEAST_VARIANCE)).collect()
}

fn mean_of_present(squares: impl Iterator<Item = f64>) -> f64 {
    let present: Vec<f64> = squares.filter(|square| !square.is_nan()).collect();
    if present.is_empty() { 1.0 } else { present.iter().sum::<f64>() / present.len() as f64 }
}

fn with_mean_one(squares: &mut [f64]) {
    let mean = mean_of_present(squares.iter().copied());
    squares.iter_mut().for_each(|square| *square /= mean);
}

/// One for each change. `residuals` begin a year later, and `is_observed` is for the changes.
pub fn weights(residuals: &[f64], is_observed: &[bool], seasons: usize) -> Vec<f64> {
    let residuals: Vec<f64> = [&vec![f64::NAN; seasons], residuals].concat();
    let residuals: Vec<f64> = residuals
        .iter()
        .zip(is_observed)
        .map(|(&residual, &is_seen)| if is_seen { residual } else { f64::NAN })
        .collect();
    let present: Vec<f64> =
        residuals.iter().copied().filter(|residual| !residual.is_nan()).collect();
    let scale = robust_scale(&present);
    let mut squares: Vec<f64> =
        residuals.iter().map(|residual| (residual / scale).clamp(-CAP, CAP).powi(2)).collect();
    with_mean_one(&mut squares);

    let of_season =
        |first: usize| mean_of_present(squares[first..].iter().step_by(seasons).copied());
    let by_season = shrunk(
        &(0..seasons).map(of_season).collect::<Vec<_>>(),
        present.len() as f64 / seasons as f64,
    );
    squares
        .iter_mut()
        .zip(by_season.iter().cycle())
        .for_each(|(square, variance)| *square /= variance);

    let reach = ((REACH * squares.len() as f64) as usize).max(seasons);
    let around = |t: usize| {
        mean_of_present(
            squares[t.saturating_sub(reach)..(t + reach + 1).min(squares.len())].iter().copied(),
        )
    };
    let by_date = shrunk(&(0..squares.len()).map(around).collect::<Vec<_>>(), 1.5 * reach as f64);

    let sizes: Vec<f64> = by_date
        .iter()
        .zip(by_season.iter().cycle())
        .map(|(of_date, of_season)| (of_date * of_season).sqrt())
        .collect();
    let standardised: Vec<f64> =
        residuals.iter().zip(&sizes).map(|(residual, size)| residual / size).collect();
    let limit = CAP
        * robust_scale(
            &standardised.iter().copied().filter(|residual| !residual.is_nan()).collect::<Vec<_>>(),
        );
    let weight = |t: usize| {
        let tamed = if standardised[t].abs() > limit { limit / standardised[t].abs() } else { 1.0 };
        f64::from(is_observed[t]) * tamed / sizes[t]
    };
    (0..residuals.len()).map(weight).collect()
}
