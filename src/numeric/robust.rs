//! Measures of spread that a few wild values do not move.

use super::dense::{largest_magnitude, sum_of_squares};
use super::distribution::Distribution;

/// The standard deviation of a normal variable over the median of its magnitude.
const NORMAL_SCALE: f64 = 1.4826;

/// The upper of the two middle values where their number is even. Reorders them.
pub fn median(values: &mut [f64]) -> f64 {
    *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
}

/// The standard deviation of values around zero, from their median magnitude. Where most of them are
/// next to nothing, that says nothing of the rest, and it is their root mean square.
pub fn robust_scale(values: &[f64]) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let scale =
        NORMAL_SCALE * median(&mut values.iter().map(|value| value.abs()).collect::<Vec<_>>());
    match scale > 1e-7 * largest_magnitude(values) {
        true => scale,
        false => (sum_of_squares(values) / values.len() as f64).sqrt(),
    }
}

/// The p-value for one spread around zero in all the groups, by the Kruskal–Wallis test of the magnitudes.
pub fn spread_differs_p(groups: &[Vec<f64>]) -> f64 {
    let mut magnitudes: Vec<(f64, usize)> = Vec::new();
    for (group, values) in groups.iter().enumerate() {
        magnitudes.extend(values.iter().map(|value| (value.abs(), group)));
    }
    magnitudes.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let count = magnitudes.len() as f64;
    let mut rank_sums = vec![0.0; groups.len()];
    for (rank, (_, group)) in magnitudes.into_iter().enumerate() {
        rank_sums[group] += rank as f64 - (count - 1.0) / 2.0;
    }
    let filled = || groups.iter().zip(&rank_sums).filter(|(values, _)| !values.is_empty());
    let between: f64 = filled().map(|(values, sum)| sum * sum / values.len() as f64).sum();
    match filled().count() {
        0 | 1 => 1.0,
        groups => {
            Distribution::ChiSquared(groups - 1).tail(12.0 * between / (count * (count + 1.0)))
        }
    }
}
