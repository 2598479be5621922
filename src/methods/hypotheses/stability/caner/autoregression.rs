//! The autoregression under the alternative: φ(L)y = terms + w + ε, where w is a drifting pattern.
//!
//! With Var(w) = qσ²K and V = I + qK, each q on a grid gets a GLS regression, and the best has the least
//! (n − k)·ln RSS + ln|V| + ln|D′V⁻¹D|, where D holds the k terms. In the eigenvectors of K every V is
//! diagonal, so the cross-products for all q are one product of matrices.

use std::sync::Arc;

use nalgebra::SymmetricEigen;

use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::Terms;
use crate::numeric::Matrix;
use crate::numeric::dense::{
    add_scaled, cholesky, in_units_of_largest, orthonormalise, project_out, solve_upper,
};
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::summary::position_of_least;

/// The grid of q is zero and ten to these powers, in tenths.
const TENTHS_OF_POWERS: std::ops::RangeInclusive<i32> = -50..=30;

pub struct Estimator {
    order: usize,
    /// It holds the eigenvalues and eigenvectors of K.
    spectrum: Arc<Spectrum>,
    /// An orthonormal basis of the terms, and the same in the eigenvectors.
    terms: Vec<f64>,
    rotated_terms: Matrix,
    /// The diagonal of V⁻¹, in a row for each q.
    weights: Matrix,
    /// For each q: ln|V|, and D′V⁻¹D.
    grid: Vec<(f64, Matrix)>,
}

struct Spectrum {
    values: Vec<f64>,
    /// As rows.
    vectors: Matrix,
}

/// K[t, u] = min(t, u)·Σⱼcⱼcos ωⱼ(t − u), and that sum is S − 1 within a season and −1 across seasons.
fn spectrum(rows: usize, seasons: usize) -> Result<Spectrum> {
    let entry = |t: usize, u: usize| {
        (1 + t.min(u)) as f64
            * if t.abs_diff(u).is_multiple_of(seasons) { seasons as f64 - 1.0 } else { -1.0 }
    };
    let found =
        SymmetricEigen::try_new(Matrix::from_fn(rows, rows, entry), f64::EPSILON, 100 * rows)
            .ok_or_else(|| {
                Error::numerics("the covariance of a drifting pattern could not be decomposed")
            })?;
    Ok(Spectrum {
        values: found.eigenvalues.iter().map(|value| value.max(0.0)).collect(),
        vectors: found.eigenvectors.transpose(),
    })
}

impl Estimator {
    /// For series on the dates of `y`.
    pub fn new(y: &Series, terms: &Terms, order: usize, engine: &Engine) -> Result<Self> {
        let rows = y.len() - order;
        let seasons = y.frequency();
        let spectrum = engine.shared(
            Key::new("drifting pattern").sizes([rows, seasons]),
            rows * rows,
            || spectrum(rows, seasons),
        )?;
        let regressors = terms.columns(y, order)?;
        let layout = regressors.fit(y, &y.values()[order..])?.layout();
        let design = regressors.design(&y.values()[order..]);
        let mut terms: Vec<f64> =
            layout.iter().flat_map(|&term| in_units_of_largest(&design.column_of(term))).collect();
        // The fit has just shown that the terms are independent.
        let _ = orthonormalise(&mut terms, rows);
        let rotated_terms =
            &spectrum.vectors * Matrix::from_column_slice(rows, layout.len(), &terms);

        let ratios: Vec<f64> = [0.0]
            .into_iter()
            .chain(TENTHS_OF_POWERS.map(|tenths| 10f64.powf(f64::from(tenths) / 10.0)))
            .collect();
        let weights = Matrix::from_fn(ratios.len(), rows, |q, row| {
            (1.0 + ratios[q] * spectrum.values[row]).recip()
        });
        let at_ratio = |q: usize| {
            let weighted = Matrix::from_fn(layout.len(), rows, |term, row| {
                rotated_terms[(row, term)] * weights[(q, row)]
            });
            (
                -weights.row(q).iter().map(|weight| weight.ln()).sum::<f64>(),
                weighted * &rotated_terms,
            )
        };
        Ok(Self {
            grid: (0..ratios.len()).map(at_ratio).collect(),
            order,
            spectrum,
            terms,
            rotated_terms,
            weights,
        })
    }

    /// For each q, the Cholesky factor of the cross-products of the terms, the lags and the series.
    fn triangles(&self, values: &[f64]) -> Option<Vec<Matrix>> {
        let rows = values.len() - self.order;
        let terms = self.rotated_terms.ncols();
        let order = self.order;
        let mut columns = Matrix::zeros(rows, order + 1);
        for (column, lag) in
            columns.as_mut_slice().chunks_exact_mut(rows).zip((1..=order).chain([0]))
        {
            column.copy_from_slice(&values[order - lag..][..rows]);
            // No GLS fit depends on this, and the cross-products keep their digits.
            project_out(&self.terms, column);
        }
        let rotated = &self.spectrum.vectors * columns;
        let all: Vec<&[f64]> = self
            .rotated_terms
            .as_slice()
            .chunks(rows)
            .chain(rotated.as_slice().chunks(rows))
            .collect();
        let pairs: Vec<(usize, usize)> =
            (terms..all.len()).flat_map(|j| (0..=j).map(move |i| (i, j))).collect();
        let products =
            pairs.iter().flat_map(|&(i, j)| all[i].iter().zip(all[j]).map(|(a, b)| a * b));
        let sums = &self.weights * Matrix::from_vec(rows, pairs.len(), products.collect());

        let triangle = |(q, (_, of_terms)): (usize, &(f64, Matrix))| {
            let mut matrix = of_terms.clone().resize(all.len(), all.len(), 0.0);
            for (pair, &place) in pairs.iter().enumerate() {
                matrix[place] = sums[(q, pair)];
            }
            cholesky(matrix.as_mut_slice(), all.len()).then_some(matrix)
        };
        self.grid.iter().enumerate().map(triangle).collect()
    }

    /// For each q, the criterion of the fit with the first so many lags.
    fn deviances(&self, triangles: &[Matrix], lags: usize) -> Vec<f64> {
        let (rows, terms) = self.rotated_terms.shape();
        let deviance = |(triangle, (log_determinant, _)): (&Matrix, &(f64, Matrix))| {
            let rss = triangle.column(terms + self.order).rows_range(terms + lags..).norm_squared();
            let of_terms: f64 = (0..terms).map(|term| 2.0 * triangle[(term, term)].ln()).sum();
            (rows - terms) as f64 * rss.ln() + log_determinant + of_terms
        };
        triangles.iter().zip(&self.grid).map(deviance).collect()
    }

    /// Among the orders up to its own: the best for a fixed pattern, and the best with any drift. `None` if the
    /// lags are collinear.
    pub fn best_orders(&self, values: &[f64], criterion: Criterion) -> Option<[usize; 2]> {
        let penalty = criterion.penalty(values.len() - self.order);
        let triangles = self.triangles(values)?;
        Some([&triangles[..1], &triangles[..]].map(|triangles| {
            let deviance = |lags: usize| {
                self.deviances(triangles, lags).into_iter().fold(f64::INFINITY, f64::min)
            };
            position_of_least((0..=self.order).map(|lags| deviance(lags) + penalty * lags as f64))
        }))
    }

    /// φ. `None` if the lags are collinear.
    pub fn coefficients(&self, values: &[f64]) -> Option<Vec<f64>> {
        self.coefficients_at(values, |triangles| {
            position_of_least(self.deviances(triangles, self.order))
        })
    }

    /// φ for a fixed pattern, which is by ordinary least squares.
    pub fn coefficients_under_null(&self, values: &[f64]) -> Option<Vec<f64>> {
        self.coefficients_at(values, |_| 0)
    }

    /// At the place on the grid that `choose` gives.
    fn coefficients_at(
        &self,
        values: &[f64],
        choose: impl Fn(&[Matrix]) -> usize,
    ) -> Option<Vec<f64>> {
        if self.order == 0 {
            return Some(Vec::new());
        }
        let triangles = self.triangles(values)?;
        let best = &triangles[choose(&triangles)];

        let response = best.ncols() - 1;
        let mut estimates = best.column(response).as_slice()[..response].to_vec();
        solve_upper(best.as_slice(), best.nrows(), &mut estimates);
        Some(estimates.split_off(response - self.order))
    }

    /// φ(L)y less its terms, by least squares.
    pub fn residuals(&self, values: &[f64], phi: &[f64]) -> Vec<f64> {
        let mut residuals = values[self.order..].to_vec();
        for (lag, phi) in (1..).zip(phi) {
            add_scaled(&mut residuals, -phi, &values[self.order - lag..]);
        }
        project_out(&self.terms, &mut residuals);
        residuals
    }
}
