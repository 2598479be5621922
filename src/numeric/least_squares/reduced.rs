//! Least squares on rows that only stand for the data, such as those of a triangle.

use crate::numeric::Matrix;
use crate::numeric::dense::{solve_upper, sum_of_squares, triangularise};

pub struct Reduced {
    /// A column for each response.
    pub coefficients: Matrix,
    /// A triangle with the residuals' products.
    pub residuals: Matrix,
}

/// Regresses the later columns on the first so many. `None` if those are collinear.
pub fn regress_columns(mut columns: Matrix, regressors: usize) -> Option<Reduced> {
    let rows = columns.nrows().max(columns.ncols());
    let responses = columns.ncols() - regressors;
    columns.resize_vertically_mut(rows, 0.0);
    triangularise(columns.as_mut_slice(), rows);
    let is_independent = |k: usize| {
        let column = &columns.as_slice()[k * rows..][..=k];
        column[k].powi(2) > 1e-26 * sum_of_squares(column)
    };
    let mut coefficients = columns.view((0, regressors), (regressors, responses)).into_owned();
    for column in coefficients.as_mut_slice().chunks_exact_mut(regressors.max(1)) {
        solve_upper(columns.as_slice(), rows, column);
    }
    let residuals = columns.view((regressors, regressors), (responses, responses)).into_owned();
    (0..regressors).all(is_independent).then_some(Reduced { coefficients, residuals })
}
