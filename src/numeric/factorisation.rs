//! The invertible moving average that has given autocovariances, by Newton steps (Wilson 1969).

use super::Matrix;
use super::dense::dot;
use super::least_squares::regress_columns;

/// A root on the unit circle slows the steps to halving the error.
const MOST_STEPS: usize = 100;
/// The largest miss in an autocovariance, as a share of the variance.
const TOLERANCE: f64 = 1e-13;

/// Its weights on shocks of variance one, from lag 0. `None` if no process has these autocovariances.
pub fn moving_average_with(covariances: &[f64]) -> Option<Vec<f64>> {
    let size = covariances.len();
    let mut weights: Vec<f64> = (0..size).map(|lag| f64::from(lag == 0)).collect();
    for _ in 0..MOST_STEPS {
        let miss = |lag: usize| covariances[lag] / covariances[0] - dot(&weights[lag..], &weights);
        if (0..size).all(|lag| miss(lag).abs() <= TOLERANCE) {
            return Some(weights.iter().map(|weight| weight * covariances[0].sqrt()).collect());
        }
        let weight =
            |lag: Option<usize>| lag.and_then(|lag| weights.get(lag)).copied().unwrap_or(0.0);
        let slopes_and_misses = Matrix::from_fn(size, size + 1, |lag, moved| match moved == size {
            true => miss(lag),
            false => weight(Some(moved + lag)) + weight(moved.checked_sub(lag)),
        });
        let step = regress_columns(slopes_and_misses, size)?.coefficients;
        weights.iter_mut().zip(&step).for_each(|(weight, step)| *weight += step);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_invertible_twin_and_refuses_what_no_process_has() {
        // These are the autocovariances of 1 + 2L.
        let weights = moving_average_with(&[5.0, 2.0]).unwrap();
        assert!((weights[0] - 2.0).abs() < 1e-10 && (weights[1] - 1.0).abs() < 1e-10);
        assert!(moving_average_with(&[1.0, 0.7]).is_none());
    }
}
