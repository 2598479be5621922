//! The score and the information of the orders, as sums over the Fourier frequencies λ that are not seasonal.

use std::sync::Arc;

use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::numeric::Matrix;
use crate::numeric::dense::{solve_upper, sum_of_squares, triangularise};
use crate::numeric::fourier::{radians, roots_at};
use crate::numeric::summary::mean;

pub struct Frequencies {
    /// The k of each λ = 2πk/n, with exp(iλ).
    points: Vec<(usize, Complex64)>,
    /// ψⱼ = (cⱼ/2)·ln|2(cos λ − cos ωⱼ)| for each order in turn: the slope in it of the filter's log gain.
    slopes: Vec<f64>,
    transform: Arc<dyn Fft<f64>>,
}

impl Frequencies {
    pub fn new(length: usize, seasons: usize) -> Self {
        let numbers = (1..length).filter(|k| !(k * seasons).is_multiple_of(length));
        let points: Vec<_> = numbers.map(|k| (k, Complex64::cis(radians(k, length)))).collect();
        let mut slopes = Vec::new();
        for cycles in 0..=seasons / 2 {
            let cosine = radians(cycles, seasons).cos();
            let half_roots = roots_at(cycles, seasons) as f64 / 2.0;
            slopes.extend(
                points.iter().map(|(_, z)| half_roots * (2.0 * (z.re - cosine)).abs().ln()),
            );
        }
        Self { points, slopes, transform: FftPlanner::new().plan_fft_forward(length) }
    }

    /// φ(exp(iλ)) at each frequency.
    fn polynomial(&self, ar: &[f64]) -> Vec<Complex64> {
        let at = |z: Complex64| 1.0 - ar.iter().rfold(Complex64::ZERO, |sum, phi| (sum + phi) * z);
        self.points.iter().map(|&(_, z)| at(z)).collect()
    }

    /// The R of the QR decomposition of a constant, the slope in each AR coefficient, ψ, and `more`.
    fn triangle(&self, ar: &[f64], more: &[f64]) -> Matrix {
        let rows = self.points.len();
        let mut columns = vec![1.0; rows];
        let mut ratios: Vec<Complex64> = self.polynomial(ar).iter().map(Complex64::inv).collect();
        for _ in ar {
            ratios.iter_mut().zip(&self.points).for_each(|(ratio, (_, z))| *ratio *= z);
            columns.extend(ratios.iter().map(|ratio| ratio.re));
        }
        columns.extend(self.slopes.iter().chain(more));
        triangularise(&mut columns, rows);
        let size = columns.len() / rows;
        Matrix::from_fn(size, size, |i, j| columns[j * rows + i])
    }

    /// Gives the standard errors of the AR coefficients and then of the orders.
    pub fn standard_errors(&self, ar: &[f64]) -> Vec<f64> {
        let triangle = self.triangle(ar, &[]);
        standard_errors(&triangle.remove_row(0).remove_column(0))
    }

    /// Robinson's statistics for each order, for a change common to all, and for all together. The first two
    /// kinds are positive if the order is higher than the one that left these residuals.
    pub fn statistics(&self, residuals: &[f64], ar: &[f64]) -> Vec<f64> {
        let mut ordinates: Vec<Complex64> = residuals.iter().map(Complex64::from).collect();
        self.transform.process(&mut ordinates);
        let whitened = self
            .points
            .iter()
            .zip(self.polynomial(ar))
            .map(|(&(k, _), phi)| (phi * ordinates[k]).norm_sqr());
        let periodogram: Vec<f64> = whitened.collect();

        // With R the triangle of ψ net of the columns before it, the score is a = R′r and its variance V = 2R′R.
        let triangle = self.triangle(ar, &periodogram);
        let first = 1 + ar.len();
        let orders = self.slopes.len() / self.points.len();
        let root = triangle.view((first, first), (orders, orders)).into_owned();
        let level = mean(&periodogram);
        let r: Vec<f64> =
            (0..orders).map(|order| -triangle[(first + order, first + orders)] / level).collect();

        let mut steps = r.clone();
        solve_upper(root.as_slice(), orders, &mut steps);
        let mut statistics: Vec<f64> =
            steps.iter().zip(standard_errors(&root)).map(|(step, se)| step / 2.0 / se).collect();
        let together = root.column_sum();
        let common: f64 = together.iter().zip(&r).map(|(weight, r)| weight * r).sum();
        statistics
            .extend([common / (2.0 * together.norm_squared()).sqrt(), sum_of_squares(&r) / 2.0]);
        statistics
    }
}

/// The roots of the diagonal of (2R′R)⁻¹.
fn standard_errors(root: &Matrix) -> Vec<f64> {
    let size = root.ncols();
    let mut inverse = Matrix::identity(size, size);
    inverse
        .as_mut_slice()
        .chunks_exact_mut(size)
        .for_each(|column| solve_upper(root.as_slice(), size, column));
    inverse.row_iter().map(|row| (row.norm_squared() / 2.0).sqrt()).collect()
}
