//! The moving averages of X-11, with their weights at the ends (Ladiray and Quenneville 2001, chapter 3).

use std::f64::consts::PI;

use crate::numeric::dense::dot;
use crate::numeric::polynomial::{filtered, product};
use crate::numeric::summary::mean;

/// A 3-term average of averages of 3, 5 or 9 years.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SeasonalAverage {
    Three,
    Five,
    Nine,
    /// The mean of all years.
    Stable,
}

impl SeasonalAverage {
    pub fn name(self) -> &'static str {
        ["3×3", "3×5", "3×9", "stable"][self as usize]
    }

    /// For the last value, the one before it, and so on; each from its earliest year, and up to a factor.
    fn end_weights(self) -> &'static [&'static [f64]] {
        match self {
            Self::Three => &[&[5., 11., 11.], &[3., 7., 10., 7.]],
            Self::Five => {
                &[&[9., 17., 17., 17.], &[4., 11., 15., 15., 15.], &[4., 8., 13., 13., 13., 9.]]
            }
            Self::Nine => &[
                &[51., 112., 173., 197., 221., 246.],
                &[28., 92., 144., 160., 176., 192., 208.],
                &[32., 79., 123., 133., 143., 154., 163., 173.],
                &[34., 75., 113., 117., 123., 128., 132., 137., 141.],
                &[34., 73., 111., 113., 114., 116., 117., 118., 120., 84.],
            ],
            Self::Stable => &[],
        }
    }

    /// Of one season's values. One with too few years on both sides gets the mean.
    pub fn apply(self, values: &[f64]) -> Vec<f64> {
        let ends = self.end_weights();
        if ends.is_empty() {
            return vec![mean(values); values.len()];
        }
        let reach = ends.len();
        let inner = 2 * ends.len() - 1;
        let central = product(&[1.0 / 3.0; 3], &vec![1.0 / inner as f64; inner]);
        let at = |year: usize| match (year, values.len() - 1 - year) {
            (before, after) if before >= reach && after >= reach => {
                dot(&central, &values[year - reach..])
            }
            (before, after) if before >= reach => {
                weighted_mean(ends[after], values[year - reach..].iter())
            }
            (before, after) if after >= reach => {
                weighted_mean(ends[before], values[..=year + reach].iter().rev())
            }
            _ => mean(values),
        };
        (0..values.len()).map(at).collect()
    }
}

fn weighted_mean<'a>(weights: &[f64], values: impl Iterator<Item = &'a f64>) -> f64 {
    weights.iter().zip(values).map(|(weight, value)| weight * value).sum::<f64>()
        / weights.iter().sum::<f64>()
}

/// The centred average of a year, which loses half a year at each end.
pub fn yearly_average(values: &[f64], seasons: usize) -> Vec<f64> {
    filtered(values, &product(&[0.5, 0.5], &vec![1.0 / seasons as f64; seasons]))
}

/// The smoothest weights that keep a cubic (Henderson 1916).
pub fn henderson_weights(terms: usize) -> Vec<f64> {
    let m = (terms / 2 + 2) as f64;
    let weight = |place: usize| {
        let square = (place as f64 - (terms / 2) as f64).powi(2);
        ((m - 1.0).powi(2) - square)
            * (m * m - square)
            * ((m + 1.0).powi(2) - square)
            * (3.0 * m * m - 16.0 - 11.0 * square)
    };
    let total: f64 = (0..terms).map(weight).sum();
    (0..terms).map(|place| weight(place) / total).collect()
}

/// For the first so many of the `central` weights' values, those that are revised least if the series is a line
/// plus noise whose changes are `noise_ratio` times its slope (Musgrave 1964).
fn musgrave_weights(central: &[f64], known: usize, noise_ratio: f64) -> Vec<f64> {
    let count = known as f64;
    let slope = 4.0 / (PI * noise_ratio * noise_ratio);
    let centred = |place: usize| place as f64 - (count - 1.0) / 2.0;
    let lost: f64 = central[known..].iter().sum();
    let lost_moment: f64 =
        (known..central.len()).map(|place| centred(place) * central[place]).sum();
    let tilt = slope / (1.0 + count * (count * count - 1.0) * slope / 12.0) * lost_moment;
    (0..known).map(|place| central[place] + lost / count + centred(place) * tilt).collect()
}

/// At the ends it has Musgrave's weights for a filter of `end_terms`, at most as many as `terms`.
pub fn henderson(values: &[f64], terms: usize, end_terms: usize, noise_ratio: f64) -> Vec<f64> {
    let shorter = henderson_weights(end_terms);
    let last = values.len() - 1;
    let mut smoothed =
        [vec![0.0; terms / 2], filtered(values, &henderson_weights(terms)), vec![0.0; terms / 2]]
            .concat();
    for beyond in 0..terms / 2 {
        let weights =
            musgrave_weights(&shorter, end_terms.min(end_terms / 2 + 1 + beyond), noise_ratio);
        smoothed[last - beyond] = dot(&weights, &values[last - beyond - end_terms / 2..]);
        smoothed[beyond] = weights
            .iter()
            .zip(values[..=beyond + end_terms / 2].iter().rev())
            .map(|(weight, value)| weight * value)
            .sum();
    }
    smoothed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_are_the_published_ones() {
        let central = henderson_weights(13);
        assert!((central[6] - 0.24006).abs() < 1e-5 && (central[0] + 0.01935).abs() < 1e-5);
        let last = musgrave_weights(&central, 7, 3.5);
        assert!((last[6] - 0.42113).abs() < 1e-5 && (last[0] + 0.09186).abs() < 1e-5);
    }
}
