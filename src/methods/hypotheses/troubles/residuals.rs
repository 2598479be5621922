//! Outliers and unequal variances in a test's residuals. These checks run with every test of every
//! member of a panel, so each is a pass or two over the values.

use super::Trouble;
use crate::data::Series;
use crate::methods::core::residuals::usual_ljung_box;
use crate::methods::regarima::critical_value;
use crate::numeric::dense::{in_units_of_largest, sum_of_squares};
use crate::numeric::distribution::Distribution;
use crate::numeric::robust::robust_scale;
use crate::numeric::summary::position_of_least;

const FEWEST_RESIDUALS: usize = 12;
/// In the checks of variances no residual counts for more than so many standard deviations.
const CAP: f64 = 3.5;
/// Standard deviations that differ by less than this factor move no p-value much.
const HARMLESS_RATIO: f64 = 1.5;
const SEASONAL_VARIANCE_LEVEL: f64 = 0.005;
const AUTOCORRELATION_LEVEL: f64 = 0.005;
/// About the 3% point of the largest t for a change in the mean magnitude, over the middle 80% of the dates.
const CHANGE_CRITICAL: f64 = 3.1;
const TRIMMED: f64 = 0.1;
/// Added to the critical value of the outlier search, which is a 5% point.
const OUTLIER_MARGIN: f64 = 0.1;
/// One residual whose square is less than this share of the others' sum moves no statistic much.
const HARMLESS_SHARE: f64 = 0.05;

/// A normal critical value that is exceeded as seldom by the largest of `together` as `single` is by one.
fn for_several(single: f64, together: usize) -> f64 {
    (single * single + 2.0 * (together as f64).ln()).sqrt()
}

/// `together` is the number of series that are screened for one test.
pub fn in_residuals(residuals: &Series, together: usize) -> Vec<Trouble> {
    in_residuals_of_fit(residuals, 0, together)
}

/// Allows for `coefficients` that take a large share of the degrees of freedom, as a periodic model's do in a few
/// years. Its residuals then vary more in size from season to season than the shocks did.
pub fn in_residuals_of_fit(
    residuals: &Series,
    coefficients: usize,
    together: usize,
) -> Vec<Trouble> {
    let positions: Vec<usize> =
        (0..residuals.len()).filter(|&t| !residuals.values()[t].is_nan()).collect();
    let values = in_units_of_largest(&residuals.present());
    let scale = robust_scale(&values);
    if values.len() < FEWEST_RESIDUALS || scale == 0.0 {
        return Vec::new();
    }
    let mut sizes: Vec<f64> = values.iter().map(|value| value.abs() / scale).collect();
    let free_share = sizes.len().saturating_sub(coefficients) as f64 / sizes.len() as f64;
    let mut troubles = Vec::new();

    // Where the variances differ, an outlier is measured against its own season and its own time.
    let seasons: Vec<usize> = positions.iter().map(|&t| residuals.season(t)).collect();
    if let Some(typical) =
        seasonal_sizes(&sizes, &seasons, residuals.frequency(), free_share, together)
    {
        let [largest, smallest] = [f64::max, f64::min].map(|end| {
            typical.iter().copied().filter(|&size| size > 0.0).reduce(end).unwrap_or(1.0)
        });
        if largest > HARMLESS_RATIO * smallest {
            troubles.push(Trouble::SeasonalVariances { ratio: largest / smallest });
            sizes
                .iter_mut()
                .zip(&seasons)
                .for_each(|(size, &season)| *size /= typical[season].max(smallest));
        }
    }
    if let Some((first_after, ratio)) = change_in_size(&sizes, together) {
        troubles.push(Trouble::VarianceChange {
            date: residuals.period(positions[first_after]),
            ratio,
        });
        sizes[first_after..].iter_mut().for_each(|size| *size /= ratio);
    }
    let largest = position_of_least(sizes.iter().map(|size| -size));
    let size = sizes[largest] / capped_root_mean_square(&sizes);
    let critical = for_several(critical_value(sizes.len()) + OUTLIER_MARGIN, together);
    if size > critical && size * size > HARMLESS_SHARE * sizes.len() as f64 {
        troubles.insert(0, Trouble::Outlier { date: residuals.period(positions[largest]), size });
    }
    troubles
}

fn capped(sizes: &[f64]) -> Vec<f64> {
    sizes.iter().map(|size| size.min(CAP)).collect()
}

fn capped_root_mean_square(sizes: &[f64]) -> f64 {
    (sum_of_squares(&capped(sizes)) / sizes.len() as f64).sqrt()
}

/// Each season's mean size, if an analysis of variance finds that they differ.
fn seasonal_sizes(
    sizes: &[f64],
    seasons: &[usize],
    frequency: usize,
    free_share: f64,
    together: usize,
) -> Option<Vec<f64>> {
    let capped = capped(sizes);
    let count = sizes.len();
    if frequency < 2 || count < 4 * frequency {
        return None;
    }
    let mut sums = vec![0.0; frequency];
    let mut counts = vec![0.0f64; frequency];
    for (size, &season) in capped.iter().zip(seasons) {
        sums[season] += size;
        counts[season] += 1.0;
    }
    let means: Vec<f64> =
        sums.iter().zip(&counts).map(|(sum, count)| sum / count.max(1.0)).collect();
    let explained: f64 = sums.iter().zip(&means).map(|(sum, mean)| sum * mean).sum();
    let between = explained - sums.iter().sum::<f64>().powi(2) / count as f64;
    let f = between
        / (frequency - 1) as f64
        / ((sum_of_squares(&capped) - explained) / (count - frequency) as f64);
    (Distribution::F(frequency - 1, count - frequency).tail(free_share * f)
        <= SEASONAL_VARIANCE_LEVEL / together as f64)
        .then_some(means)
}

/// The first position after a change in the mean size, and the ratio of the later to the earlier.
fn change_in_size(sizes: &[f64], together: usize) -> Option<(usize, f64)> {
    let capped = capped(sizes);
    let count = sizes.len() as f64;
    let total: f64 = capped.iter().sum();
    let variance = sum_of_squares(&capped) / count - (total / count).powi(2);
    let shortest = ((TRIMMED * count) as usize).max(FEWEST_RESIDUALS / 2);
    let mut earlier = 0.0;
    let mut best = (for_several(CHANGE_CRITICAL, together).powi(2), None);
    for (before, size) in (1..=sizes.len() - shortest).zip(&capped) {
        earlier += size;
        let share = before as f64 / count;
        let t_squared =
            (earlier - share * total).powi(2) / (variance * count * share * (1.0 - share));
        if before >= shortest && t_squared > best.0 {
            best = (t_squared, Some(before));
        }
    }
    let before = best.1?;
    let ratio = robust_scale(&sizes[before..]) / robust_scale(&sizes[..before]);
    (ratio.is_normal() && ratio.max(ratio.recip()) > HARMLESS_RATIO).then_some((before, ratio))
}

/// `fitted` lags went to whitening the residuals.
pub fn autocorrelation(residuals: &Series, fitted: usize) -> Option<Trouble> {
    let test = usual_ljung_box(&residuals.present(), residuals.frequency(), fitted).ok()?;
    test.rejects(AUTOCORRELATION_LEVEL).then_some(Trouble::Autocorrelation { p: test.p })
}
