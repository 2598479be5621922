//! Least squares by Householder QR on scaled columns.
//!
//! A column may have its own coefficient in each season. Such a design is block-diagonal but for
//! its common columns, so each season is decomposed alone and the cost is linear in the frequency.

mod fit;
mod reduced;
#[cfg(test)]
mod tests;

pub use fit::{Fit, SeasonFit};
pub use reduced::{Reduced, regress_columns};

use super::dense::{largest_magnitude, sum_of_squares, triangularise};
use super::symmetric::Symmetric;
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};

pub const LEAST_DEGREES_OF_FREEDOM: usize = 5;

#[derive(Debug, Clone)]
pub struct Design<'a> {
    pub seasons: usize,
    /// The season of the first row.
    pub first_season: usize,
    /// Columns with a coefficient for each season in which they are not all zero.
    pub by_season: Vec<&'a [f64]>,
    /// Columns with one coefficient.
    pub common: Vec<&'a [f64]>,
    pub response: &'a [f64],
}

/// Names a coefficient by its place in the [`Design`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Coefficient {
    BySeason { column: usize, season: usize },
    Common(usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Failure {
    TooFewRows {
        rows: usize,
        coefficients: usize,
    },
    /// This coefficient's column is a combination of those before it.
    Collinear(Coefficient),
    /// Nothing but rounding is left in the residuals.
    ExactFit,
    OutOfRange,
}

/// The general wording. Methods that can name the columns say more.
impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::TooFewRows { rows, coefficients } => {
                let needed = coefficients + LEAST_DEGREES_OF_FREEDOM;
                let message = match rows >= needed {
                    true => {
                        "a regression needs at least as many observations in each season as that \
                             season has coefficients"
                            .into()
                    }
                    false => format!(
                        "a regression with {coefficients} coefficients needs at least {needed} \
                         usable observations, but there are {rows}"
                    ),
                };
                Error::new(message).advise([
                    Advice::LONGER_SAMPLE,
                    Advice::FEWER_LAGS,
                    Advice::LOWER_ORDER,
                    Advice::FEWER_TERMS,
                ])
            }
            Failure::Collinear(_) => {
                Error::new("the regressors are collinear: one follows exactly from the others")
                    .advise([
                        Advice::FEWER_LAGS,
                        Advice::LOWER_ORDER,
                        Advice::FEWER_TERMS,
                        Advice::plain("check that the series has a random part"),
                    ])
            }
            Failure::ExactFit => {
                Error::new("the regression fits exactly, so there is no random part to analyse")
                    .hint(
                        "check that the series is not constant, exactly linear or exactly periodic",
                    )
            }
            Failure::OutOfRange => {
                Error::numerics("the values are too large or too small to square")
                    .hint("change the units of the series")
            }
        }
    }
}

/// One season's rows, reduced to a triangle: its own columns, the common ones, the response.
#[derive(Debug, Clone)]
struct Block {
    rows: usize,
    /// The by-season columns that are not all zero here.
    individual: Vec<usize>,
    triangle: Vec<f64>,
}

impl Block {
    fn column(&self, index: usize) -> &[f64] {
        &self.triangle[index * self.rows..][..self.rows]
    }
}

/// A design reduced season by season. Fits with any weights, and the residual sums of squares of
/// models with fewer columns, follow from it without another pass over the data.
#[derive(Debug, Clone)]
pub struct Decomposition {
    rows: usize,
    blocks: Vec<Block>,
    /// What each column was divided by.
    by_season_scales: Vec<f64>,
    common_scales: Vec<f64>,
    response_scale: f64,
}

fn scale_of(column: &[f64]) -> f64 {
    // A power of two, so that dividing by it rounds nothing.
    let exponent_only = f64::from_bits(largest_magnitude(column).to_bits() & (0x7ff << 52));
    exponent_only.max(f64::MIN_POSITIVE)
}

impl<'a> Design<'a> {
    /// An ordinary regression.
    pub fn plain(columns: Vec<&'a [f64]>, response: &'a [f64]) -> Self {
        Self { seasons: 1, first_season: 0, by_season: Vec::new(), common: columns, response }
    }

    /// Sets up the regression of the last column on the others.
    pub fn of_last(columns: &'a [Vec<f64>]) -> Self {
        let last = columns.len() - 1;
        Self::plain(columns[..last].iter().map(Vec::as_slice).collect(), &columns[last])
    }

    pub fn season_of(&self, row: usize) -> usize {
        (self.first_season + row) % self.seasons
    }

    /// Unweighted, at the given values of the coefficients.
    pub fn residuals(&self, layout: &[Coefficient], estimates: &[f64]) -> Vec<f64> {
        let mut residuals = self.response.to_vec();
        for (coefficient, estimate) in layout.iter().zip(estimates) {
            let (column, first, step) = match *coefficient {
                Coefficient::Common(column) => (self.common[column], 0, 1),
                Coefficient::BySeason { column, season } => {
                    (self.by_season[column], self.first_row(season), self.seasons)
                }
            };
            for row in (first..residuals.len()).step_by(step) {
                residuals[row] -= estimate * column[row];
            }
        }
        residuals
    }

    pub fn column_of(&self, coefficient: Coefficient) -> Vec<f64> {
        let value = |row: usize| match coefficient {
            Coefficient::Common(column) => self.common[column][row],
            Coefficient::BySeason { column, season } if season == self.season_of(row) => {
                self.by_season[column][row]
            }
            Coefficient::BySeason { .. } => 0.0,
        };
        (0..self.response.len()).map(value).collect()
    }

    /// A column of `rows` values for each coefficient.
    pub fn dense_columns(&self, rows: usize) -> impl Iterator<Item = Vec<f64>> {
        let individual = self.by_season.iter().flat_map(move |column| {
            let in_season = move |season| {
                (0..rows)
                    .map(|row| if row % self.seasons == season { column[row] } else { 0.0 })
                    .collect()
            };
            (0..self.seasons).map(in_season)
        });
        let all = individual.chain(self.common.iter().map(move |column| column[..rows].to_vec()));
        all.filter(|column: &Vec<f64>| column.iter().any(|&value| value != 0.0))
    }

    fn first_row(&self, season: usize) -> usize {
        (season + self.seasons - self.first_season) % self.seasons
    }

    pub fn fit(&self) -> Result<Fit, Failure> {
        self.decompose()?.fit(None)
    }

    pub fn decompose(&self) -> Result<Decomposition, Failure> {
        Self::decompose_stacked(std::slice::from_ref(self))
    }

    /// One regression on the rows of all `parts`, which have the same number of columns. Their
    /// seasons are counted on from one part to the next, so each part has its own coefficients on
    /// the by-season columns, and the cost is linear in the number of parts.
    pub fn decompose_stacked(parts: &[Self]) -> Result<Decomposition, Failure> {
        let rows = parts.iter().map(|part| part.response.len()).sum();
        let scale = |column: &dyn Fn(&Self) -> &'a [f64]| {
            let each = parts.iter().map(|part| scale_of(&column(part)[..part.response.len()]));
            each.fold(0.0, f64::max)
        };
        let by_season_scales: Vec<f64> =
            (0..parts[0].by_season.len()).map(|c| scale(&|part| part.by_season[c])).collect();
        let common_scales: Vec<f64> =
            (0..parts[0].common.len()).map(|c| scale(&|part| part.common[c])).collect();
        let response_scale = scale(&|part| part.response);
        if !(1e-140..1e140).contains(&response_scale) {
            let is_zero = parts.iter().flat_map(|part| part.response).all(|&value| value == 0.0);
            return Err(if is_zero { Failure::ExactFit } else { Failure::OutOfRange });
        }
        let block = |(part, season): (&Self, usize)| {
            let rows = part.response.len();
            let first_row = part.first_row(season);
            let rows_of =
                |column: &'a [f64]| column[first_row.min(rows)..rows].iter().step_by(part.seasons);
            let count = rows_of(part.response).len();
            let mut individual = Vec::with_capacity(part.by_season.len());
            individual.extend(
                (0..part.by_season.len())
                    .filter(|&c| rows_of(part.by_season[c]).any(|&x| x != 0.0)),
            );
            let mut triangle =
                Vec::with_capacity(count * (individual.len() + part.common.len() + 1));
            let own_columns = individual.iter().map(|&c| (part.by_season[c], by_season_scales[c]));
            let common_columns = part.common.iter().copied().zip(common_scales.iter().copied());
            for (column, scale) in
                own_columns.chain(common_columns).chain([(part.response, response_scale)])
            {
                let factor = 1.0 / scale;
                triangle.extend(rows_of(column).map(|value| value * factor));
            }
            triangularise(&mut triangle, count);
            Block { rows: count, individual, triangle }
        };
        let blocks = parts
            .iter()
            .flat_map(|part| (0..part.seasons).map(move |season| (part, season)))
            .map(block)
            .collect();
        let decomposition =
            Decomposition { rows, blocks, by_season_scales, common_scales, response_scale };
        decomposition.require_independent_own_columns()?;
        Ok(decomposition)
    }
}

impl Decomposition {
    /// Below this share of a column's length, what is left of it is rounding.
    fn rounding(&self) -> f64 {
        1e-13 * (self.rows as f64 / 100.0).sqrt().max(1.0)
    }

    fn require_independent_own_columns(&self) -> Result<(), Failure> {
        let coefficients = self.coefficients(usize::MAX, self.common_scales.len());
        if self.rows < coefficients + LEAST_DEGREES_OF_FREEDOM
            || self.blocks.iter().any(|block| block.rows < block.individual.len())
        {
            return Err(Failure::TooFewRows { rows: self.rows, coefficients });
        }
        for (season, block) in self.blocks.iter().enumerate() {
            for (k, &column) in block.individual.iter().enumerate() {
                let entries = &block.column(k)[..=k];
                if entries[k].abs() <= self.rounding() * sum_of_squares(entries).sqrt() {
                    return Err(Failure::Collinear(Coefficient::BySeason { column, season }));
                }
            }
        }
        Ok(())
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// A by-season column, from `first` on, that is zero throughout some season.
    pub fn absent_from(&self, first: usize) -> Option<Coefficient> {
        self.blocks.iter().enumerate().find_map(|(season, block)| {
            let column = (first..self.by_season_scales.len())
                .find(|column| block.individual.binary_search(column).is_err())?;
            Some(Coefficient::BySeason { column, season })
        })
    }

    /// The coefficients in the model of the first so many columns of each kind.
    pub fn coefficients(&self, by_season: usize, common: usize) -> usize {
        let individual =
            |block: &Block| block.individual.partition_point(|&column| column < by_season);
        self.blocks.iter().map(individual).sum::<usize>() + common
    }

    /// The residual sum of squares of the model of the first so many columns of each kind.
    pub fn rss(&self, by_season: usize, common: usize, weights: Option<&[f64]>) -> f64 {
        let (triangle, rows) = self.common_triangle(by_season, common, weights);
        (triangle[common * rows + common] * self.response_scale).powi(2)
    }

    /// Stacks what the own columns leave of the common ones and the response, and reduces that.
    fn common_triangle(
        &self,
        by_season: usize,
        common: usize,
        weights: Option<&[f64]>,
    ) -> (Vec<f64>, usize) {
        let all_common = self.common_scales.len();
        let mut stacked = Vec::new();
        for column in (0..common).chain([all_common]) {
            for (season, block) in self.blocks.iter().enumerate() {
                let used = block.individual.partition_point(|&column| column < by_season);
                let left = used..block.rows.min(block.individual.len() + all_common + 1);
                let weight = weights.map_or(1.0, |weights| weights[season]);
                stacked.extend(
                    block.column(block.individual.len() + column)[left].iter().map(|x| x * weight),
                );
            }
        }
        let rows = stacked.len() / (common + 1);
        triangularise(&mut stacked, rows);
        (stacked, rows)
    }

    /// The residual sum of squares with none of the common columns, with the first, and so on.
    pub fn nested_rss(&self) -> Result<Vec<f64>, Failure> {
        let common = self.common_scales.len();
        let (triangle, rows) = self.checked_triangle(None)?;
        let response = &triangle[common * rows..][..=common];
        Ok((0..=common)
            .map(|used| sum_of_squares(&response[used..]) * self.response_scale.powi(2))
            .collect())
    }

    /// The factorised cross-products of the common columns and the response, net of the by-season
    /// columns.
    pub fn factors(&self) -> Result<Symmetric<f64>, Failure> {
        let (triangle, rows) = self.checked_triangle(None)?;
        let scales = [&self.common_scales[..], &[self.response_scale]].concat();
        if !scales.iter().all(|scale| (1e-70..1e70).contains(scale)) {
            return Err(Failure::OutOfRange);
        }
        Ok(Symmetric::of_triangle(scales.len(), |i, j| triangle[j * rows + i] * scales[j]))
    }

    /// `weights` multiply each season's rows.
    pub fn fit(&self, weights: Option<&[f64]>) -> Result<Fit, Failure> {
        let (triangle, rows) = self.checked_triangle(weights)?;
        Ok(Fit::new(self, &triangle, rows, weights))
    }

    fn checked_triangle(&self, weights: Option<&[f64]>) -> Result<(Vec<f64>, usize), Failure> {
        let common = self.common_scales.len();
        let (triangle, rows) = self.common_triangle(usize::MAX, common, weights);
        for column in 0..=common {
            let square_length = |(season, block): (usize, &Block)| {
                let weight = weights.map_or(1.0, |weights| weights[season]);
                weight * weight * sum_of_squares(block.column(block.individual.len() + column))
            };
            let length = self.blocks.iter().enumerate().map(square_length).sum::<f64>().sqrt();
            let left = triangle[column * rows + column].abs();
            if !left.is_finite() {
                return Err(Failure::OutOfRange);
            }
            if left <= self.rounding() * length {
                let is_response = column == common;
                return Err(if is_response {
                    Failure::ExactFit
                } else {
                    Failure::Collinear(Coefficient::Common(column))
                });
            }
        }
        Ok((triangle, rows))
    }
}
