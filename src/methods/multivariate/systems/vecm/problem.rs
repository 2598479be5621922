//! The data of a seasonal error-correction model, reduced to what its likelihood needs.

use super::likelihood::{Likelihood, Maximum, Space, with_imaginary};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::methods::core::lags::Lags;
use crate::methods::core::regressors::Regressors;
use crate::methods::multivariate::systems::regression::Regression;
use crate::numeric::Matrix;
use crate::numeric::fourier::waves;
use crate::numeric::lag_products::Filters;
use crate::numeric::lanes::Sparse;
use crate::numeric::reduced_rank::{Block, Canonical, ComplexMatrix};

/// One of the columns that the vectors combine.
pub enum Level {
    /// A sum of one series' last S values, over its scale.
    Sum(Sparse),
    /// A restricted intercept, by season.
    Wave(Vec<f64>),
}

pub struct Problem {
    pub fixed: Regressors,
    pub levels: Vec<Level>,
    /// The lags, the levels and the responses.
    pub columns: Vec<Vec<f64>>,
    /// For each frequency, unrestricted.
    pub spaces: Vec<Space>,
    triangle: Matrix,
    /// Each frequency's own reduced-rank regression.
    start: Vec<ComplexMatrix>,
}

pub fn unconverged() -> Error {
    Error::numerics("the likelihood of the error-correction model did not converge").advise([
        Advice::remark("the ranks may be too high for these data"),
        Advice::lower("ranks", "use lower ones"),
        Advice::FEWER_LAGS,
    ])
}

impl Problem {
    /// `regression` is the seasonal one with fixed lags, and with the terms that are unrestricted.
    pub fn new(
        regression: &Regression,
        ranks: &[usize],
        has_waves: bool,
        scales: &[f64],
    ) -> Result<Self> {
        let y = &regression.series[0];
        let count = regression.series.len();
        let Lags::Fixed(lags) = regression.lags else {
            return Err(Error::internal("the lags are not chosen"));
        };
        let seasons = y.frequency();
        let mut levels = Vec::new();
        let mut spaces = Vec::new();
        for (cycles, &rank) in ranks.iter().enumerate() {
            let waves = waves(cycles, seasons);
            let first = levels.len();
            for wave in waves.iter().filter(|_| rank > 0) {
                let mut sums = Filters::of_each(count, []);
                (0..count).for_each(|member| {
                    sums.add(
                        count,
                        member,
                        &Sparse::new(
                            1,
                            (1..=seasons).map(|lag| wave[lag % seasons] / scales[member]),
                        ),
                    )
                });
                levels.extend(sums.columns.into_iter().map(Level::Sum));
                levels.extend((has_waves && cycles > 0).then(|| Level::Wave(wave.clone())));
            }
            let width = (levels.len() - first) / waves.len();
            let is_complex = waves.len() == 2;
            let basis =
                with_imaginary(&Matrix::identity(width, width), if is_complex { 0 } else { width });
            spaces.push(Space { rank, columns: first..first + width, is_complex, basis });
        }
        let fixed = regression.fixed(lags)?;
        let mut filters = regression.filters(lags, false);
        let sums = levels
            .iter()
            .map(|level| if let Level::Sum(sum) = level { sum.clone() } else { Sparse::default() });
        filters.columns.splice(lags * count..(lags + seasons) * count, sums);
        let mut columns =
            filters.apply(&regression.series.iter().map(|y| y.values()).collect::<Vec<_>>());
        for (column, level) in columns[lags * count..].iter_mut().zip(&levels) {
            if let Level::Wave(wave) = level {
                *column =
                    fixed.rows.clone().map(|index| wave[y.calendar().season(index)]).collect();
            }
        }
        let factors = regression.factorise(&fixed, &columns)?;
        let responses = factors.size() - count..factors.size();
        let first = responses.start - levels.len();
        let start = |space: &Space| {
            let columns = first + space.columns.start
                ..first + space.columns.start + space.parts() * space.columns.len();
            let block = Block {
                is_complex: space.is_complex,
                ..Block::of(columns, responses.start, responses.clone())
            };
            match space.rank {
                0 => Ok(ComplexMatrix::zeros(0, 0)),
                rank => Ok(Canonical::new(&factors, &block)
                    .ok_or_else(|| regression.singular())?
                    .of_regressors
                    .columns(0, rank)
                    .into_owned()),
            }
        };
        Ok(Self {
            start: spaces.iter().map(start).collect::<Result<_>>()?,
            triangle: factors.triangle(first),
            fixed,
            levels,
            columns,
            spaces,
        })
    }

    /// A triangle with the products of the levels, net of the terms and lags.
    pub fn level_triangle(&self) -> Matrix {
        self.triangle.view((0, 0), (self.levels.len(), self.levels.len())).into_owned()
    }

    pub fn maximise_from(&self, spaces: &[Space], start: &[ComplexMatrix]) -> Option<Maximum> {
        Likelihood::new(&self.triangle, self.triangle.ncols() - self.levels.len(), spaces)
            .maximise(start)
    }

    pub fn maximise(&self) -> Result<Maximum> {
        self.maximise_from(&self.spaces, &self.start).ok_or_else(unconverged)
    }
}
