//! Means, spreads and quantiles of plain numbers.

use super::dense::{dot, largest_magnitude};
use super::fourier::transform;

pub fn mean(values: &[f64]) -> f64 {
    let count = values.len() as f64;
    let rough = values.iter().map(|value| value / count).sum::<f64>();
    rough + values.iter().map(|value| value - rough).sum::<f64>() / count
}

pub fn demeaned(values: &[f64]) -> Vec<f64> {
    let mean = mean(values);
    values.iter().map(|value| value - mean).collect()
}

/// Deviations from the mean, divided by the largest so that no power of them overflows.
pub fn standardised(values: &[f64]) -> Vec<f64> {
    let deviations = demeaned(values);
    let scale = largest_magnitude(&deviations).max(f64::MIN_POSITIVE);
    deviations.iter().map(|value| value / scale).collect()
}

/// With n − 1 in the denominator.
pub fn standard_deviation(values: &[f64]) -> f64 {
    let scaled = standardised(values);
    largest_magnitude(&demeaned(values))
        * (dot(&scaled, &scaled) / (values.len() - 1) as f64).sqrt()
}

/// The intercept and the slope of the least-squares line through values at times 1, 2, …, skipping gaps.
pub fn line(values: &[f64]) -> [f64; 2] {
    let (times, values): (Vec<f64>, Vec<f64>) = (1..)
        .map(f64::from)
        .zip(values.iter().copied())
        .filter(|(_, value)| !value.is_nan())
        .unzip();
    let centred = demeaned(&times);
    let slope = dot(&centred, &demeaned(&values)) / dot(&centred, &centred).max(f64::MIN_POSITIVE);
    [mean(&values) - slope * mean(&times), slope]
}

/// Interpolates linearly between the order statistics of `sorted`.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let position = share * (sorted.len() - 1) as f64;
    let below = sorted[position.floor() as usize];
    let above = sorted[position.ceil() as usize];
    below + position.fract() * (above - below)
}

/// Its own inverse.
fn flipped(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// Whole numbers in the same order, which sort faster.
pub fn order_key(value: f64) -> i64 {
    flipped(value.to_bits() as i64)
}

pub fn sorted(values: Vec<f64>) -> Vec<f64> {
    let mut keys: Vec<i64> = values.into_iter().map(order_key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| f64::from_bits(flipped(key) as u64)).collect()
}

/// At lags 0 to `lags`, with the sample's length in every denominator.
pub fn autocorrelations(values: &[f64], lags: usize) -> Vec<f64> {
    let mut x = standardised(values);
    let variance = dot(&x, &x);
    if lags <= 200 {
        return (0..=lags).map(|lag| dot(&x[lag..], &x) / variance).collect();
    }
    // The transform of the periodogram, after zeros that keep the ends apart.
    x.resize((x.len() + lags).next_multiple_of(1024), 0.0);
    let sums = transform(transform(x).into_iter().map(|z| z.norm_sqr()));
    sums[..=lags].iter().map(|sum| sum.re / sums[0].re).collect()
}

/// The position of the first smallest value.
pub fn position_of_least(values: impl IntoIterator<Item = f64>) -> usize {
    values
        .into_iter()
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0, |(position, _)| position)
}
