//! The weights of the fractional filter, and their convolution with a series.

use std::sync::Arc;

use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::numeric::fourier::{radians, roots_at};

/// From lag 0, by k·w[k] = −Σᵢ w[k − i]·Σⱼ dⱼcⱼcos(iωⱼ). The inner sum repeats each year, so the earlier
/// weights are added up by season.
pub fn fractional_weights(orders: &[f64], seasons: usize, length: usize) -> Vec<f64> {
    let power_sum = |lag: usize| -> f64 {
        let term = |(cycles, d): (usize, &f64)| {
            d * roots_at(cycles, seasons) as f64 * radians(cycles * lag % seasons, seasons).cos()
        };
        orders.iter().enumerate().map(term).sum()
    };
    let power_sums: Vec<f64> = (0..seasons).map(power_sum).collect();
    let mut weights = vec![1.0];
    let mut by_season = vec![0.0; seasons];
    for lag in 1..length {
        by_season[(lag - 1) % seasons] += weights[lag - 1];
        let terms = by_season
            .iter()
            .enumerate()
            .map(|(season, sum)| sum * power_sums[(lag + seasons - season) % seasons]);
        weights.push(-terms.sum::<f64>() / lag as f64);
    }
    weights
}

/// Columns of one length, transformed once so that any filter can be applied to them quickly.
pub struct Filterable {
    length: usize,
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
    transforms: Vec<Vec<Complex64>>,
}

impl Filterable {
    pub fn new(columns: &[Vec<f64>]) -> Self {
        let length = columns[0].len();
        let mut planner = FftPlanner::new();
        // Twice the length keeps the end of a column from wrapping round to its start.
        let padded = (2 * length).next_multiple_of((length / 4).next_power_of_two());
        let forward = planner.plan_fft_forward(padded);
        let inverse = planner.plan_fft_inverse(padded);
        let mut all = Self { length, forward, inverse, transforms: Vec::new() };
        all.transforms = columns.iter().map(|column| all.transform(column)).collect();
        all
    }

    fn transform(&self, values: &[f64]) -> Vec<Complex64> {
        let mut buffer: Vec<Complex64> =
            values.iter().take(self.length).map(Complex64::from).collect();
        buffer.resize(self.forward.len(), Complex64::ZERO);
        self.forward.process(&mut buffer);
        buffer
    }

    /// Each column after the filter, with zeros before its start.
    pub fn filtered(&self, weights: &[f64]) -> Vec<Vec<f64>> {
        let response = self.transform(weights);
        let filter = |transform: &Vec<Complex64>| {
            let mut product: Vec<Complex64> =
                transform.iter().zip(&response).map(|(a, b)| a * b).collect();
            self.inverse.process(&mut product);
            product[..self.length].iter().map(|value| value.re / product.len() as f64).collect()
        };
        self.transforms.iter().map(filter).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(found: &[f64], expected: &[f64]) {
        assert_eq!(found.len(), expected.len());
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
    }

    #[test]
    fn the_weights_are_the_binomial_series() {
        assert_near(&fractional_weights(&[1.0; 3], 4, 7), &[1.0, 0.0, 0.0, 0.0, -1.0, 0.0, 0.0]);
        assert_near(&fractional_weights(&[0.5, 0.0, 0.0], 4, 4), &[1.0, -0.5, -0.125, -0.0625]);
        assert_near(&fractional_weights(&[0.0, 0.5, 0.0], 4, 5), &[1.0, 0.0, 0.5, 0.0, -0.125]);
    }

    #[test]
    fn the_opposite_orders_undo_a_filter() {
        let [forth, back] =
            [[1.3, 0.4, -0.2], [-1.3, -0.4, 0.2]].map(|d| fractional_weights(&d, 5, 30));
        let pulse: Vec<f64> = (0..30).map(|lag| f64::from(lag == 0)).collect();
        assert_near(&Filterable::new(&[forth]).filtered(&back)[0], &pulse);
    }
}
