//! Polynomials in the lag operator, as coefficients from the constant up.

use std::f64::consts::TAU;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use super::Matrix;
use super::dense::{add_scaled, dot, largest_magnitude};
use super::eigen::eigenvalues;
use crate::base::error::Result;

pub fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; a.len() + b.len() - 1];
    for (lag, &c) in b.iter().enumerate().filter(|(_, c)| **c != 0.0) {
        add_scaled(&mut product[lag..], c, a);
    }
    product
}

/// Gives the autocovariances of `weights` applied to white noise, from lag 0.
pub fn autocovariances(weights: &[f64]) -> Vec<f64> {
    (0..weights.len()).map(|lag| dot(&weights[lag..], weights)).collect()
}

/// 1 − L^period.
pub fn difference(period: usize) -> Vec<f64> {
    (0..=period).map(|lag| f64::from(lag == 0) - f64::from(lag == period)).collect()
}

/// 1 − φ₁L − φ₂L² − …
pub fn of_autoregression(ar: &[f64]) -> Vec<f64> {
    [1.0].into_iter().chain(ar.iter().map(|phi| -phi)).collect()
}

/// Undoes a filter whose first coefficient is 1, with zeros before the first value.
pub fn integrate(values: &mut [f64], filter: &[f64]) {
    let weights: Vec<_> = filter.iter().enumerate().skip(1).filter(|(_, c)| **c != 0.0).collect();
    for t in 0..values.len() {
        for &(lag, weight) in weights.iter().take_while(|(lag, _)| *lag <= t) {
            values[t] -= weight * values[t - lag];
        }
    }
}

/// The values after a filter, from the first that has all its lags.
pub fn filtered(values: &[f64], filter: &[f64]) -> Vec<f64> {
    let lost = filter.len() - 1;
    let mut result = vec![0.0; values.len() - lost];
    for (lag, &weight) in filter.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
        add_scaled(&mut result, weight, &values[lost - lag..]);
    }
    result
}

/// The λ in 1 + c₁L + c₂L² + … = Π(1 − λL), given the coefficients from lag 1.
pub fn inverse_roots(coefficients: &[f64]) -> Result<Vec<Complex64>> {
    let order = coefficients.len();
    eigenvalues(&Matrix::from_fn(order, order, |i, j| {
        if i == 0 { -coefficients[j] } else { f64::from(i == j + 1) }
    }))
}

/// Shrinks an autoregression until it is just stationary, and says if it had to.
pub fn make_stationary(ar: &mut [f64]) -> Result<bool> {
    shrink_roots(ar, 0.999)
}

/// The same until no inverse root's modulus exceeds `largest`.
pub fn shrink_roots(ar: &mut [f64], largest: f64) -> Result<bool> {
    let roots = inverse_roots(&ar.iter().map(|phi| -phi).collect::<Vec<_>>())?;
    let shrinkage = roots.iter().map(|root| largest / root.norm()).fold(1.0, f64::min);
    (1..).zip(ar).for_each(|(lag, phi)| *phi *= shrinkage.powi(lag));
    Ok(shrinkage < 1.0)
}

/// The inverse of [`inverse_roots`].
pub fn with_inverse_roots(roots: impl Iterator<Item = Complex64>) -> Vec<f64> {
    let mut product = vec![Complex64::ONE];
    for root in roots {
        product.push(Complex64::ZERO);
        (1..product.len())
            .rev()
            .for_each(|lag| product[lag] = product[lag] - root * product[lag - 1]);
    }
    product[1..].iter().map(|c| c.re).collect()
}

/// The real factor whose roots lie at `cycles` cycles in `seasons` periods, with this inverse modulus.
pub fn seasonal_factor(cycles: usize, seasons: usize, modulus: f64) -> Vec<f64> {
    let cosine = (TAU * cycles as f64 / seasons as f64).cos();
    match (2 * cycles).is_multiple_of(seasons) {
        true => vec![1.0, -modulus * cosine],
        false => vec![1.0, -2.0 * modulus * cosine, modulus * modulus],
    }
}

/// Multiplies on the unit circle, since multiplying out many seasonal factors in turn loses all
/// digits. Coefficients that are whole but for rounding are made whole.
pub fn product_of_factors(factors: &[Vec<f64>]) -> Vec<f64> {
    let length = 1 + factors.iter().map(|factor| factor.len() - 1).sum::<usize>();
    let value = |k: usize| {
        let z = Complex64::cis(TAU * k as f64 / length as f64);
        let at = |factor: &Vec<f64>| factor.iter().rfold(Complex64::ZERO, |sum, c| sum * z + c);
        factors.iter().map(at).product::<Complex64>()
    };
    let mut values: Vec<Complex64> = (0..length).map(value).collect();
    FftPlanner::new().plan_fft_forward(length).process(&mut values);
    let product: Vec<f64> = values.iter().map(|value| value.re / length as f64).collect();
    let rounding = 1e-12 * length as f64 * largest_magnitude(&product);
    product
        .iter()
        .map(|&c| if (c - c.round()).abs() < rounding { c.round() + 0.0 } else { c })
        .collect()
}

/// The filter with unit roots at these cycles.
pub fn unit_root_filter(cycles: impl IntoIterator<Item = usize>, seasons: usize) -> Vec<f64> {
    let factors: Vec<_> = cycles.into_iter().map(|j| seasonal_factor(j, seasons, 1.0)).collect();
    product_of_factors(&factors)
}

/// The cycles at which a filter has a unit root, to the three decimals that people type.
pub fn unit_roots_of(filter: &[f64], seasons: usize) -> Vec<usize> {
    let vanishes = |&cycles: &usize| {
        let z = Complex64::cis(TAU * cycles as f64 / seasons as f64);
        filter.iter().rfold(Complex64::ZERO, |sum, c| sum * z + c).norm() < 5e-4
    };
    (0..=seasons / 2).filter(vanishes).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_the_seasonal_factors_make_the_seasonal_difference() {
        for seasons in [1, 2, 4, 5, 12, 52, 365] {
            let expected: Vec<f64> =
                (0..=seasons).map(|lag| f64::from(lag == 0) - f64::from(lag == seasons)).collect();
            assert_eq!(unit_root_filter(0..=seasons / 2, seasons), expected);
        }
        assert_eq!(unit_root_filter([0, 1], 4), [1.0, -1.0, 1.0, -1.0]);
        assert_eq!(unit_root_filter([], 4), [1.0]);
    }
}
