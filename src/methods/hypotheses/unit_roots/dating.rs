//! The date of a break, for one sample or for one in each lane.
//!
//! A pulse at a date fits that row exactly. So with the residuals e and the hat matrix H of the regression
//! without pulses, those in the rows D lower the RSS by e_D′(I − H_DD)⁻¹e_D. One regression then serves all dates.

use super::setup::{Choice, Setup};
use crate::base::error::Result;
use crate::numeric::lanes::{Real, Sparse, accumulate, inner, residual_squares, vectorised};
use crate::numeric::projection::Projection;
use crate::numeric::symmetric::{Symmetric, grow, zeros};

/// A row with less than this left of its variance is fitted by the terms already, and its pulse adds nothing.
const ALREADY_FITTED: f64 = 1e-9;

pub struct Dating {
    /// The levels, the fewest lags and the left side.
    filters: Vec<Sparse>,
    /// The values of x before the first row.
    depth: usize,
    rows: usize,
    /// So many rows in a run get a pulse.
    pulses: usize,
    terms: Projection,
    /// For each row, its entries of I − H for the terms alone: on the diagonal, and then one for each earlier pulse.
    band_of_terms: Vec<f64>,
    /// The row of each candidate date.
    first_rows: Vec<usize>,
}

#[derive(Default)]
pub struct DatingScratch<R> {
    columns: Vec<R>,
    band: Vec<R>,
    block: Symmetric<R>,
    residuals: Vec<R>,
    gains: Vec<R>,
}

impl Dating {
    pub fn new(setup: &Setup) -> Result<Self> {
        let equation = &setup.equation;
        let lags = setup.candidates.start;
        let regressors = setup.terms(Choice { lags, break_at: None })?;
        let depth = equation.period + lags;
        let rows = regressors.row_count();
        let pulses = equation.period;
        regressors.require_room_for(equation.levels.len() + lags + pulses)?;
        let terms = Projection::new(&regressors.design(&[]), rows);

        let mut band_of_terms = vec![0.0; rows * pulses];
        band_of_terms.iter_mut().step_by(pulses).for_each(|diagonal| *diagonal = 1.0);
        for direction in terms.orthonormal_columns(rows) {
            subtract_from_band(&mut band_of_terms, pulses, &direction, 1.0);
        }
        Ok(Self {
            filters: equation
                .levels
                .iter()
                .cloned()
                .chain((1..=lags).chain([0]).map(|lag| equation.left_side(lag)))
                .collect(),
            first_rows: setup
                .breaks
                .iter()
                .flatten()
                .map(|position| position - equation.differences - depth)
                .collect(),
            depth,
            rows,
            pulses,
            terms,
            band_of_terms,
        })
    }

    /// By how much the pulses lower the RSS, for each candidate date.
    #[inline(never)]
    pub fn gains<'a, R: Real>(&self, x: &[R], scratch: &'a mut DatingScratch<R>) -> &'a [R] {
        vectorised!({
            let columns = zeros(&mut scratch.columns, self.filters.len() * self.rows);
            for (filter, column) in self.filters.iter().zip(columns.chunks_exact_mut(self.rows)) {
                for &(lag, weight) in &filter.0 {
                    accumulate(column, R::from(weight), &x[self.depth - lag..]);
                }
                self.terms.remove_from(column, &mut scratch.residuals);
            }
            // That leaves the regressors orthogonal, and the residuals in place of the left side.
            residual_squares(columns, self.rows);
            let (regressors, residuals) = columns.split_at(columns.len() - self.rows);

            let band = grow(&mut scratch.band, self.band_of_terms.len());
            band.iter_mut()
                .zip(&self.band_of_terms)
                .for_each(|(entry, &value)| *entry = R::from(value));
            for regressor in regressors.chunks_exact(self.rows) {
                subtract_from_band(
                    band,
                    self.pulses,
                    regressor,
                    R::from(1.0) / inner(regressor, regressor),
                );
            }

            scratch.gains.clear();
            scratch.block.resize(self.pulses);
            for &first in &self.first_rows {
                for i in 0..self.pulses {
                    (0..=i).for_each(|j| {
                        scratch.block.set(i, j, band[(first + i) * self.pulses + i - j])
                    });
                }
                scratch.block.factorise_skipping(ALREADY_FITTED);
                let in_run = grow(&mut scratch.residuals, self.pulses);
                in_run.copy_from_slice(&residuals[first..][..self.pulses]);
                scratch.block.solve_lower(0, in_run);
                scratch.gains.push(scratch.block.weighted_product(0, in_run, in_run));
            }
        });
        &scratch.gains
    }
}

/// Takes weight·cc′ from the entries of a band, where c is the column.
#[inline(always)]
fn subtract_from_band<R: Real>(band: &mut [R], width: usize, column: &[R], weight: R) {
    for (row, entries) in band.chunks_exact_mut(width).enumerate() {
        let weighted = column[row] * weight;
        for (entry, &earlier) in entries.iter_mut().zip(column[..=row].iter().rev()) {
            *entry -= weighted * earlier;
        }
    }
}
