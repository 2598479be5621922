//! Polynomials in the lag operator, as coefficients from the constant up.

use std::f64::consts::TAU;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use super::dense::largest_magnitude;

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
