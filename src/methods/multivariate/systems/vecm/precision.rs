//! Standard errors of the cointegrating vectors: those of generalised least squares, given the loadings.
//! The estimates are mixed normal in long samples (Johansen and Schaumburg 1999).

use nalgebra::Complex;

use super::Vecm;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::methods::multivariate::systems::{Polynomials, SystemModel};
use crate::numeric::Matrix;
use crate::numeric::dense::{solve_upper, triangularise};
use crate::numeric::fourier::radians;
use crate::numeric::reduced_rank::ComplexMatrix;

/// One free number in a vector.
struct Entry {
    cycles: usize,
    vector: usize,
    /// A series, or after those a restricted intercept.
    row: usize,
    is_lagged: bool,
}

/// The rows that do not hold the ones and zeros of the normalisation.
fn free_rows(vectors: &ComplexMatrix) -> Vec<usize> {
    let is_unit = |row: usize, k: usize| {
        (0..vectors.ncols()).all(|other| vectors[(row, other)] == f64::from(other == k).into())
    };
    let fixed: Vec<usize> = (0..vectors.ncols())
        .filter_map(|k| (0..vectors.nrows()).find(|&row| is_unit(row, k)))
        .collect();
    (0..vectors.nrows()).filter(|row| !fixed.contains(row)).collect()
}

impl Vecm {
    /// For each frequency, in the shape of its vectors. They are zero where the normalisation fixes an entry.
    pub fn vector_errors(&self) -> Result<Vec<Polynomials>> {
        let Some(vectors) = &self.free_vectors else {
            bail!("the vectors of this model are restricted")
        };
        let problem = self.problem_of(&self.regression)?;
        let count = self.series().len();
        let seasons = self.series()[0].frequency();
        let mut entries = Vec::new();
        for (cycles, (space, cointegrating)) in problem.spaces.iter().zip(vectors).enumerate() {
            for (vector, row) in (0..space.rank).flat_map(|vector| {
                free_rows(cointegrating).into_iter().map(move |row| (vector, row))
            }) {
                entries.extend((0..space.parts()).map(|part| Entry {
                    cycles,
                    vector,
                    row,
                    is_lagged: part == 1,
                }));
            }
        }
        if entries.len() > limits::SYSTEM_REGRESSORS {
            bail!(
                "the vectors have more free entries than the limit of {} for standard errors",
                limits::SYSTEM_REGRESSORS
            );
        }

        let singular =
            || Error::numerics("the loadings are too nearly zero to determine the vectors");
        let levels = problem.level_triangle();
        let whitening = self.process.shocks.clone().try_inverse().ok_or_else(singular)?;
        let mut slopes = Vec::new();
        for entry in &entries {
            let space = &problem.spaces[entry.cycles];
            // At its frequency the vector β₀ + β₁L is β₀ + β₁·exp(iω).
            let direction = if entry.is_lagged {
                Complex::cis(radians(entry.cycles, seasons))
            } else {
                Complex::ONE
            };
            let mut change = ComplexMatrix::zeros(space.columns.len(), 1);
            change[entry.row] = direction * self.scales.get(entry.row).copied().unwrap_or(1.0);
            let loadings = self.relations[entry.cycles]
                .loadings
                .columns(entry.vector * space.parts(), space.parts())
                .transpose();
            slopes.extend(
                &(&levels * space.weights(&change, levels.ncols()) * loadings * &whitening),
            );
        }
        let rows = levels.nrows() * count;
        triangularise(&mut slopes, rows);
        let mut inverse = Matrix::identity(entries.len(), entries.len());
        inverse
            .as_mut_slice()
            .chunks_exact_mut(entries.len().max(1))
            .for_each(|column| solve_upper(&slopes, rows, column));

        let correction =
            (self.sample.rows as f64 / self.equation(0).degrees_of_freedom as f64).sqrt();
        let zeros = |rank: &usize| Polynomials {
            current: vec![vec![0.0; count]; *rank],
            lagged: vec![vec![0.0; count]; *rank],
        };
        let mut errors: Vec<Polynomials> = self.ranks.iter().map(zeros).collect();
        for (entry, factor) in
            entries.iter().zip(inverse.row_iter()).filter(|(entry, _)| entry.row < count)
        {
            let Polynomials { current, lagged } = &mut errors[entry.cycles];
            let se = Some(correction * factor.norm())
                .filter(|se| se.is_finite())
                .ok_or_else(singular)?;
            (if entry.is_lagged { lagged } else { current })[entry.vector][entry.row] = se;
        }
        Ok(errors)
    }
}
