//! The marginal likelihood of a regression with normal priors on its coefficients, and 1/σ on its scale.

use crate::numeric::dense::{add_scaled, cholesky, dot, solve_upper};
use crate::numeric::innovations::Innovations;

/// A regression whose errors have been made white.
pub struct Whitened {
    /// The columns and then the response, one after another.
    values: Vec<f64>,
    rows: usize,
    /// The upper triangle of their cross-products, by columns.
    products: Vec<f64>,
    /// The rows that count, and the log-determinant of their errors' covariance.
    observations: f64,
    log_determinant: f64,
}

pub struct Posterior {
    pub log_evidence: f64,
    /// The standard deviation of the shocks.
    pub sigma: f64,
    /// Each column that the model has, with its coefficient.
    coefficients: Vec<(usize, f64)>,
}

impl Whitened {
    /// Each row's prediction error is multiplied by its weight. A weight of zero marks a gap.
    pub fn new(mut values: Vec<f64>, errors: Innovations, weights: &[f64]) -> Self {
        let rows = weights.len();
        let log_determinant = errors.whiten(&mut values, rows);
        for column in values.chunks_exact_mut(rows) {
            column.iter_mut().zip(weights).for_each(|(value, weight)| *value *= weight);
        }
        let size = values.len() / rows;
        let mut products = vec![0.0; size * size];
        for (j, later) in values.chunks_exact(rows).enumerate() {
            for (i, earlier) in values.chunks_exact(rows).enumerate().take(j + 1) {
                products[j * size + i] = dot(earlier, later);
            }
        }
        let observations = weights.iter().filter(|&&weight| weight > 0.0).count() as f64;
        // The variances of the prediction errors soon settle, so each gap takes its even share with it.
        let log_determinant = log_determinant * observations / rows as f64;
        Self { values, rows, products, observations, log_determinant }
    }

    /// `priors` has each coefficient's standard deviation in units of σ, which is zero for a column that the model
    /// lacks. The evidence is −ln|V|/2 − ln|M|/2 − (n/2)·ln(rss), where M = I + DX′XD, but for a constant of the data.
    pub fn posterior(&self, priors: &[f64]) -> Posterior {
        let width = self.values.len() / self.rows;
        let mut used: Vec<(usize, f64)> =
            priors.iter().copied().enumerate().filter(|&(_, prior)| prior > 0.0).collect();
        let count = used.len();
        used.push((width - 1, 1.0));
        let size = used.len();
        let mut factor = vec![0.0; size * size];
        for (j, &(later, of_later)) in used.iter().enumerate() {
            for (i, &(earlier, of_earlier)) in used.iter().enumerate().take(j + 1) {
                factor[j * size + i] =
                    of_earlier * of_later * self.products[later * width + earlier];
            }
            factor[j * size + j] += f64::from(j < count);
        }
        if !cholesky(&mut factor, size) {
            return Posterior {
                log_evidence: f64::NEG_INFINITY,
                sigma: f64::NAN,
                coefficients: Vec::new(),
            };
        }
        let half_log_determinant: f64 = (0..count).map(|j| factor[j * size + j].ln()).sum();
        let root_of_rss = factor[size * size - 1];
        let mut scaled = factor[count * size..][..count].to_vec();
        solve_upper(&factor, size, &mut scaled);
        Posterior {
            log_evidence: -self.log_determinant / 2.0
                - half_log_determinant
                - self.observations * root_of_rss.ln(),
            sigma: root_of_rss / self.observations.sqrt(),
            coefficients: used
                .iter()
                .zip(scaled)
                .map(|(&(column, prior), value)| (column, prior * value))
                .collect(),
        }
    }

    pub fn residuals(&self, posterior: &Posterior) -> Vec<f64> {
        let mut residuals = self.values[self.values.len() - self.rows..].to_vec();
        for &(column, coefficient) in &posterior.coefficients {
            add_scaled(
                &mut residuals,
                -coefficient,
                &self.values[column * self.rows..][..self.rows],
            );
        }
        residuals
    }
}

/// ln Σ exp.
pub fn log_sum(logs: impl IntoIterator<Item = f64>) -> f64 {
    let logs: Vec<f64> = logs.into_iter().collect();
    let largest = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if largest == f64::NEG_INFINITY {
        return largest;
    }
    largest + logs.iter().map(|log| (log - largest).exp()).sum::<f64>().ln()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Matrix;
    use crate::numeric::innovations::arma_covariances;

    #[test]
    fn the_evidence_is_that_of_the_dense_covariance() {
        let rows = 30;
        let x = Matrix::from_fn(rows, 3, |t, column| ((t * (column + 2)) as f64).sin());
        let priors = [2.0, 0.0];
        let errors = Innovations::new(&[0.5], &[1.0, -0.3]).unwrap();
        let found =
            Whitened::new(x.as_slice().to_vec(), errors, &vec![1.0; rows]).posterior(&priors);

        let covariances = arma_covariances(&[0.5], &[1.0, -0.3], rows).unwrap();
        let noise = Matrix::from_fn(rows, rows, |i, j| covariances[i.abs_diff(j)]);
        let whole = noise + priors[0].powi(2) * x.column(0) * x.column(0).transpose();
        let squares = x.column(2).dot(&whole.clone().cholesky().unwrap().solve(&x.column(2)));
        let expected = -whole.determinant().ln() / 2.0 - rows as f64 / 2.0 * squares.ln();
        assert!((found.log_evidence - expected).abs() < 1e-9);
    }
}
