//! The best estimate of a signal in a finite sample of signal plus noise (McElroy 2008), by banded algebra.
//!
//! With u and v the filtered signal and noise, and w the series after both filters, regressing on w gives û and v̂.
//! The estimate is the one series whose filter gives û, and whose remainder's gives v̂.

use super::canonical::Component;
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::numeric::banded::BandFactor;
use crate::numeric::dense::{add_scaled, dot, sum_of_squares};
use crate::numeric::polynomial::{filtered, product};

pub struct Extraction<'a> {
    signal: &'a Component,
    noise: Component,
    length: usize,
    /// Of the covariance of w.
    covariance: BandFactor,
    /// Of Δ′Δ for the signal's filter plus the same for the noise's.
    normal_matrix: BandFactor,
}

/// Δ′ times the values, where Δ applies the filter.
fn filtered_backwards(values: &[f64], filter: &[f64]) -> Vec<f64> {
    product(values, &filter.iter().rev().copied().collect::<Vec<_>>())
}

/// The Toeplitz matrix of the covariances times the values.
fn times_covariance(values: &[f64], covariances: &[f64]) -> Vec<f64> {
    let both_sides: Vec<f64> = covariances[1..].iter().rev().chain(covariances).copied().collect();
    product(values, &both_sides)[covariances.len() - 1..][..values.len()].to_vec()
}

/// An entry of Δ′Δ for a series of this length.
fn filter_product(filter: &[f64], length: usize, row: usize, back: usize) -> f64 {
    let order = filter.len() - 1;
    let lags = order.saturating_sub(row)..filter.len().saturating_sub(back).min(length - row);
    lags.map(|lag| filter[lag] * filter[lag + back]).sum()
}

impl<'a> Extraction<'a> {
    /// `length` must exceed the order of the two filters together.
    pub fn new(signal: &'a Component, noise: Component, length: usize) -> Result<Self> {
        let whole = signal.and(&noise);
        let covariance = BandFactor::new(
            length + 1 - whole.filter.len(),
            whole.covariances.len() - 1,
            |_, back| whole.covariances[back],
        );
        let entry = |row, back| {
            filter_product(&signal.filter, length, row, back)
                + filter_product(&noise.filter, length, row, back)
        };
        let normal_matrix =
            BandFactor::new(length, signal.filter.len().max(noise.filter.len()) - 1, entry);
        match covariance.zip(normal_matrix) {
            Some((covariance, normal_matrix)) => {
                Ok(Self { signal, noise, length, covariance, normal_matrix })
            }
            None => {
                Err(Error::numerics("the model's components are too nearly alike to be separated")
                    .advise([
                        Advice::option("order", "use lower orders"),
                        Advice::set("method", "x11"),
                    ]))
            }
        }
    }

    pub fn estimate(&self, values: &[f64]) -> Vec<f64> {
        let signal = self.signal;
        let noise = &self.noise;
        let mut without_noise = filtered(values, &noise.filter);
        let mut weights = filtered(&without_noise, &signal.filter);
        self.covariance.solve(&mut weights);
        let of_signal =
            times_covariance(&filtered_backwards(&weights, &noise.filter), &signal.covariances);
        let of_noise =
            times_covariance(&filtered_backwards(&weights, &signal.filter), &noise.covariances);

        add_scaled(&mut without_noise, -1.0, &of_noise);
        let mut estimate = filtered_backwards(&of_signal, &signal.filter);
        add_scaled(&mut estimate, 1.0, &filtered_backwards(&without_noise, &noise.filter));
        self.normal_matrix.solve(&mut estimate);
        estimate
    }

    /// Where the model's shocks have variance one. The error at a position is a′(u − û) − b′(v − v̂).
    pub fn error_variance(&self, position: usize) -> f64 {
        let signal = self.signal;
        let noise = &self.noise;
        let mut column: Vec<f64> = (0..self.length).map(|t| f64::from(t == position)).collect();
        self.normal_matrix.solve(&mut column);
        let a = filtered(&column, &signal.filter);
        let b = filtered(&column, &noise.filter);
        let with_signal = times_covariance(&a, &signal.covariances);
        let with_noise = times_covariance(&b, &noise.covariances);

        let mut explained = filtered(&with_signal, &noise.filter);
        add_scaled(&mut explained, -1.0, &filtered(&with_noise, &signal.filter));
        self.covariance.whiten(&mut explained);
        (dot(&a, &with_signal) + dot(&b, &with_noise) - sum_of_squares(&explained)).max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::super::canonical::decompose;
    use super::*;
    use crate::methods::regarima::Polynomials;
    use crate::numeric::Matrix;
    use crate::numeric::monte_carlo::{Key, Stream};

    /// Δ′Σ⁻¹Δ.
    fn precision(component: &Component, length: usize) -> Matrix {
        let order = component.filter.len() - 1;
        let rows = length + 1 - component.filter.len();
        let weight = |row: usize, t: usize| {
            (row + order)
                .checked_sub(t)
                .and_then(|lag| component.filter.get(lag))
                .copied()
                .unwrap_or(0.0)
        };
        let covariance = Matrix::from_fn(rows, rows, |i, j| {
            component.covariances.get(i.abs_diff(j)).copied().unwrap_or(0.0)
        });
        let differences = Matrix::from_fn(rows, length, weight);
        differences.transpose() * covariance.try_inverse().unwrap() * differences
    }

    #[test]
    fn it_agrees_with_the_dense_formulas() {
        let polynomials = Polynomials { ar: Default::default(), ma: [vec![-0.4], vec![-0.6]] };
        let length = 30;
        let canonical = decompose(&polynomials, [1, 1], 4).unwrap().unwrap();
        let noise = canonical.trend.and(&canonical.rest);
        let errors = (precision(&canonical.seasonal, length) + precision(&noise, length))
            .try_inverse()
            .unwrap();
        let values = Stream::new(Key::new("extraction")).normals(length);
        let dense =
            &errors * precision(&noise, length) * Matrix::from_column_slice(length, 1, &values);

        let extraction = Extraction::new(&canonical.seasonal, noise, length).unwrap();
        for (t, estimate) in extraction.estimate(&values).into_iter().enumerate() {
            assert!((estimate - dense[t]).abs() < 1e-9);
            assert!((extraction.error_variance(t) - errors[(t, t)]).abs() < 1e-9);
        }
    }
}
