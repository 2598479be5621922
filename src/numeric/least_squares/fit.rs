//! The estimates of a regression, and their covariance.

use super::{Block, Coefficient, Decomposition, Design};
use crate::numeric::Matrix;
use crate::numeric::dense::{add_scaled, solve_upper, solve_upper_transposed, sum_of_squares};

/// Covariances are kept as factors F, with FF′ = (X′X)⁻¹, which stay accurate where X′X does not.
#[derive(Debug, Clone)]
pub struct Fit {
    pub rows: usize,
    /// This is the sum of squares of the weighted residuals.
    pub rss: f64,
    pub seasons: Vec<SeasonFit>,
    pub common: Vec<f64>,
    pub common_factor: Matrix,
}

/// The block of (X′X)⁻¹ for a season's own coefficients is FF′ + UU′.
#[derive(Debug, Clone)]
pub struct SeasonFit {
    pub rows: usize,
    /// This is the sum of squares of the unweighted residuals.
    pub rss: f64,
    pub weight: f64,
    /// The by-season columns that have a coefficient here.
    pub columns: Vec<usize>,
    pub coefficients: Vec<f64>,
    /// F: what is uncertain even when the common coefficients are known.
    pub own_factor: Matrix,
    /// U: how the coefficients move with the columns of [`Fit::common_factor`].
    pub shared_factor: Matrix,
}

/// R⁻¹ with each row divided by its column's scale.
fn unscaled_inverse(r: &[f64], rows: usize, scales: &[f64]) -> Matrix {
    let mut inverse = Matrix::identity(scales.len(), scales.len());
    for (k, column) in inverse.as_mut_slice().chunks_exact_mut(scales.len().max(1)).enumerate() {
        solve_upper(r, rows, &mut column[..=k]);
        column.iter_mut().zip(scales).for_each(|(value, scale)| *value /= scale);
    }
    inverse
}

impl Fit {
    pub(super) fn new(
        of: &Decomposition,
        triangle: &[f64],
        rows: usize,
        weights: Option<&[f64]>,
    ) -> Self {
        let count = of.common_scales.len();
        let mut common = triangle[count * rows..][..count].to_vec();
        solve_upper(triangle, rows, &mut common);

        let season = |(season, block): (usize, &Block)| {
            let individual = block.individual.len();
            let weight = weights.map_or(1.0, |weights| weights[season]);
            let scales: Vec<f64> =
                block.individual.iter().map(|&column| of.by_season_scales[column]).collect();
            let mut left = block.column(individual + count).to_vec();
            for (column, coefficient) in common.iter().enumerate() {
                add_scaled(&mut left, -coefficient, block.column(individual + column));
            }
            let rss = sum_of_squares(&left[individual..]) * of.response_scale.powi(2);
            left.truncate(individual);
            solve_upper(&block.triangle, block.rows, &mut left);
            left.iter_mut()
                .zip(&scales)
                .for_each(|(value, scale)| *value *= of.response_scale / scale);

            let inverse = unscaled_inverse(&block.triangle, block.rows, &scales);
            let mut coupling = Matrix::from_fn(count, individual, |column, row| {
                -block.column(individual + column)[row]
            });
            for row in coupling.as_mut_slice().chunks_exact_mut(count.max(1)) {
                solve_upper_transposed(triangle, rows, row);
            }
            SeasonFit {
                rows: block.rows,
                rss,
                weight,
                columns: block.individual.clone(),
                coefficients: left,
                shared_factor: &inverse * coupling.transpose(),
                own_factor: inverse / weight,
            }
        };
        Self {
            rows: of.rows,
            rss: (triangle[count * rows + count] * of.response_scale).powi(2),
            seasons: of.blocks.iter().enumerate().map(season).collect(),
            common: common
                .iter()
                .zip(&of.common_scales)
                .map(|(b, scale)| b * of.response_scale / scale)
                .collect(),
            common_factor: unscaled_inverse(triangle, rows, &of.common_scales),
        }
    }

    /// Every coefficient: each season's own in turn, then the common ones.
    pub fn layout(&self) -> Vec<Coefficient> {
        let individual = self.seasons.iter().enumerate().flat_map(|(season, fit)| {
            fit.columns.iter().map(move |&column| Coefficient::BySeason { column, season })
        });
        individual.chain((0..self.common.len()).map(Coefficient::Common)).collect()
    }

    /// In the order of [`Self::layout`].
    pub fn estimates(&self) -> Vec<f64> {
        self.seasons
            .iter()
            .flat_map(|season| &season.coefficients)
            .chain(&self.common)
            .copied()
            .collect()
    }

    pub fn coefficient_count(&self) -> usize {
        self.seasons.iter().map(|season| season.columns.len()).sum::<usize>() + self.common.len()
    }

    pub fn degrees_of_freedom(&self) -> usize {
        self.rows - self.coefficient_count()
    }

    /// RSS/(n − k).
    pub fn variance(&self) -> f64 {
        self.rss / self.degrees_of_freedom() as f64
    }

    /// Classic standard errors, in the order of [`Self::layout`].
    pub fn standard_errors(&self) -> Vec<f64> {
        let individual = self.seasons.iter().flat_map(|season| {
            let rows = season.own_factor.row_iter().zip(season.shared_factor.row_iter());
            rows.map(|(individual, shared)| individual.norm().hypot(shared.norm()))
        });
        let sigma = self.variance().sqrt();
        individual
            .chain(self.common_factor.row_iter().map(|row| row.norm()))
            .map(|norm| sigma * norm)
            .collect()
    }

    /// The factor of the whole of (X′X)⁻¹, in the order of [`Self::layout`].
    pub fn factor(&self) -> Matrix {
        let size = self.coefficient_count();
        let first_common = size - self.common.len();
        let mut factor = Matrix::zeros(size, size);
        let mut place = |at, part: &Matrix| factor.view_mut(at, part.shape()).copy_from(part);
        let mut row = 0;
        for season in &self.seasons {
            place((row, row), &season.own_factor);
            place((row, first_common), &season.shared_factor);
            row += season.columns.len();
        }
        place((row, row), &self.common_factor);
        factor
    }

    /// Unweighted.
    pub fn residuals(&self, design: &Design) -> Vec<f64> {
        design.residuals(&self.layout(), &self.estimates())
    }

    /// The sandwich covariance of an unweighted fit, with Bartlett weights on `bandwidth` lags
    /// (Newey and West 1987). With none it is White's HC0.
    pub fn robust_covariance(&self, design: &Design, bandwidth: usize) -> Matrix {
        let layout = self.layout();
        let residuals = self.residuals(design);
        let scores = layout
            .iter()
            .flat_map(|&k| design.column_of(k).into_iter().zip(&residuals).map(|(x, e)| x * e));
        let scores = Matrix::from_iterator(self.rows, layout.len(), scores);
        let factor = self.factor();
        let influence = scores * &factor * factor.transpose();
        // Bartlett weights are those of the squares of moving sums, which are never negative.
        let mut sums = Matrix::zeros(self.rows + bandwidth, layout.len());
        for lag in 0..=bandwidth {
            let mut window = sums.rows_mut(lag, self.rows);
            window += &influence;
        }
        sums.transpose() * sums / (bandwidth + 1) as f64
    }
}
