//! A vector autoregression in levels with known parameters, which may change with the season: its samples
//! and its forecasts.

use nalgebra::DVector;

use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::{Label, Series};
use crate::methods::core::prediction::Normal;
use crate::methods::core::sample::require_length;
use crate::methods::core::terms::FittedTerms;
use crate::numeric::Matrix;
use crate::numeric::eigen::moduli;
use crate::numeric::lanes::Sparse;
use crate::numeric::monte_carlo::Stream;

/// Roots are found only for a companion matrix up to this size.
const MOST_ROOTS: usize = 300;

#[derive(Debug, Clone)]
pub struct Process {
    series: Vec<Series>,
    /// One for all seasons, or one for each. A row for each equation, on the values of the last periods in
    /// turn, from the earliest.
    weights: Vec<Matrix>,
    /// For each equation.
    pub(super) terms: Vec<FittedTerms>,
    /// The restricted intercepts: a row for each equation, a column for each season.
    pub(super) waves: Matrix,
    /// R, where R′R is the covariance of the shocks.
    pub(super) shocks: Matrix,
}

impl Process {
    /// With no dynamics, terms or shocks yet, and room for so many sets of coefficients.
    fn empty(series: &[Series], order: usize, sets: usize) -> Self {
        let count = series.len();
        Self {
            series: series.to_vec(),
            weights: vec![Matrix::zeros(count, order * count); sets],
            terms: Vec::new(),
            waves: Matrix::zeros(count, series[0].frequency()),
            shocks: Matrix::zeros(count, count),
        }
    }

    /// With coefficients of zero in each season, which are then set.
    pub(super) fn periodic(series: &[Series], order: usize) -> Self {
        Self::empty(series, order, series[0].frequency())
    }

    /// Seasonal random walks, to which the rest is added.
    pub(super) fn of_walks(series: &[Series], order: usize) -> Self {
        let mut process = Self::empty(series, order, 1);
        (0..series.len())
            .for_each(|member| *process.weight(0, member, member, series[0].frequency()) = 1.0);
        process
    }

    fn order(&self) -> usize {
        self.weights[0].ncols() / self.series.len()
    }

    /// In one season's equation, on a lag of the series `source`.
    pub(super) fn weight(
        &mut self,
        season: usize,
        equation: usize,
        source: usize,
        lag: usize,
    ) -> &mut f64 {
        let place = (self.order() - lag) * self.series.len() + source;
        &mut self.weights[season][(equation, place)]
    }

    /// In every season. `filter` is one of the earlier periods, as a regression's columns are.
    pub(super) fn add(&mut self, equation: usize, filter: &Sparse, coefficient: f64) {
        for weights in &mut self.weights {
            let last = weights.ncols() + self.series.len() - 1;
            filter.0.iter().for_each(|&(back, weight)| {
                weights[(equation, last - back)] += coefficient * weight
            });
        }
    }

    fn weights_in(&self, season: usize) -> &Matrix {
        &self.weights[season % self.weights.len()]
    }

    pub fn covariance(&self) -> Matrix {
        self.shocks.transpose() * &self.shocks
    }

    /// From lag 1. A row for each equation.
    pub fn coefficients(&self, season: usize) -> Vec<Matrix> {
        let count = self.series.len();
        let weights = self.weights_in(season);
        (0..weights.ncols())
            .step_by(count)
            .rev()
            .map(|first| weights.columns(first, count).into_owned())
            .collect()
    }

    /// Gives the moduli of the roots of the companion matrix, or of the product of the seasons' if
    /// they differ. The largest comes first.
    pub fn root_moduli(&self) -> Result<Vec<f64>> {
        let (count, size) = self.weights[0].shape();
        let scales = self.covariance().diagonal().map(f64::sqrt);
        if size > MOST_ROOTS {
            bail!("the model has more roots than the limit of {MOST_ROOTS} that are computed");
        }
        let companion = |weights: &Matrix| {
            Matrix::from_fn(size, size, |i, j| match (i + count).checked_sub(size) {
                Some(row) => weights[(row, j)] * scales[j % count] / scales[row],
                None => f64::from(j == i + count),
            })
        };
        moduli(
            &self.weights[1..]
                .iter()
                .fold(companion(&self.weights[0]), |product, next| companion(next) * product),
        )
    }

    /// Adds one period to `path`, whose values are interleaved.
    fn step(&self, path: &mut Vec<f64>, season: usize, input: DVector<f64>) {
        let weights = self.weights_in(season);
        let recent = DVector::from_column_slice(&path[path.len() - weights.ncols()..]);
        path.extend((weights * recent + input).iter());
    }

    /// Each of `series` from its first `known` periods on to `length`, with these shocks.
    fn extended(
        &self,
        series: &[Series],
        known: usize,
        length: usize,
        mut shock: impl FnMut() -> DVector<f64>,
    ) -> Result<Vec<Vec<f64>>> {
        let y = &series[0];
        let count = series.len();
        let mut path: Vec<f64> =
            (0..known * count).map(|at| series[at % count].values()[at / count]).collect();
        for t in known..length {
            let terms = self
                .terms
                .iter()
                .map(|terms| terms.at(y.calendar(), y.indices().start + t as i64))
                .collect::<Result<Vec<_>>>()?;
            self.step(
                &mut path,
                y.season(t),
                DVector::from_vec(terms) + self.waves.column(y.season(t)) + shock(),
            );
        }
        if !path.iter().all(|value| value.is_finite()) {
            bail!(
                "the model is explosive, and overflows within {length} periods";
                "try other ranks or lags"
            );
        }
        Ok((0..count)
            .map(|member| path[member..].iter().step_by(count).take(length).copied().collect())
            .collect())
    }

    /// A sample with normal shocks that starts with the data's first values.
    pub fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Vec<Series>> {
        let count = self.series.len();
        if length * count > limits::CELLS {
            bail!(
                "{count} series of {length} periods are past the limit of {} values",
                grouped(limits::CELLS)
            );
        }
        let shock = || self.draw_shocks(stream);
        let paths = self.extended(&self.series, self.order(), length, shock)?;
        self.series
            .iter()
            .zip(paths)
            .map(|(y, path)| y.sibling(Label::new(y.name()), 0, &path))
            .collect()
    }

    /// For each series.
    pub fn predict(&self, horizon: usize) -> Result<Vec<Normal>> {
        self.predict_after(&self.series, horizon)
    }

    /// For one series, given `y` in its place.
    pub fn predict_member(&self, member: usize, y: &Series, horizon: usize) -> Result<Normal> {
        Ok(self.predict_after(&self.last_periods_with(member, y)?, horizon)?.swap_remove(member))
    }

    /// Draws so many values of one series to follow `y`, which stands in its place.
    pub fn continue_member(
        &self,
        member: usize,
        y: &Series,
        length: usize,
        stream: &mut Stream,
    ) -> Result<Vec<f64>> {
        let mut paths = self.extended(
            &self.last_periods_with(member, y)?,
            self.order(),
            self.order() + length,
            || self.draw_shocks(stream),
        )?;
        Ok(paths.swap_remove(member).split_off(self.order()))
    }

    fn draw_shocks(&self, stream: &mut Stream) -> DVector<f64> {
        self.shocks.tr_mul(&DVector::from_vec(stream.normals(self.series.len())))
    }

    /// What the next period depends on: the end of `y` for one series, and the others' data at those dates.
    fn last_periods_with(&self, member: usize, y: &Series) -> Result<Vec<Series>> {
        y.require_no_gaps()?;
        require_length(y, self.order(), "this forecast", "give more data")?;
        let recent = y.indices().end - self.order() as i64..y.indices().end;
        let cut = |(position, x): (usize, &Series)| match (if position == member { y } else { x })
            .window(recent.clone())
        {
            Some(cut) if cut.indices() == recent => Ok(cut),
            _ => {
                bail!(
                    "the model has no value of {} for the periods up to {}", x.name(), y.last();
                    "fit it again to the newer data"
                )
            }
        };
        self.series.iter().enumerate().map(cut).collect()
    }

    fn predict_after(&self, series: &[Series], horizon: usize) -> Result<Vec<Normal>> {
        let count = series.len();
        let known = series[0].len();
        let paths = self.extended(series, known, known + horizon, || DVector::zeros(count))?;
        let variances = self.error_variances(series[0].season(known), horizon);
        let prediction = |(member, path): (usize, &Vec<f64>)| Normal {
            mean: path[known..].to_vec(),
            se: variances.row(member).iter().map(|variance| variance.sqrt()).collect(),
        };
        Ok(paths.iter().enumerate().map(prediction).collect())
    }

    /// A row for each series, a column for each period ahead.
    fn error_variances(&self, first_season: usize, horizon: usize) -> Matrix {
        let (count, start) = self.weights[0].shape();
        let sets = self.weights.len();
        let mut variances = Matrix::zeros(count, horizon);
        for first in 0..sets.min(horizon) {
            let mut squares = Matrix::zeros(count, horizon);
            for shock in self.shocks.row_iter() {
                let mut path = vec![0.0; start];
                (0..horizon).for_each(|later| {
                    self.step(
                        &mut path,
                        first_season + first + later,
                        shock.transpose() * f64::from(later == 0),
                    )
                });
                squares += Matrix::from_column_slice(count, horizon, &path[start..])
                    .map(|effect| effect * effect);
            }
            // The shocks of the same season in later years have the same effects.
            for shocked in (first..horizon).step_by(sets) {
                let mut affected = variances.columns_mut(shocked, horizon - shocked);
                affected += squares.columns(0, horizon - shocked);
            }
        }
        variances
    }
}
