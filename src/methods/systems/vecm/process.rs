//! A vector autoregression in levels with known parameters: its samples and its forecasts.

use nalgebra::DVector;

use crate::data::Series;
use crate::error::{Result, bail};
use crate::limits;
use crate::methods::prediction::Normal;
use crate::methods::terms::FittedTerms;
use crate::numeric::Matrix;
use crate::numeric::eigen::moduli;
use crate::numeric::lanes::Sparse;
use crate::numeric::monte_carlo::Stream;

#[derive(Debug, Clone)]
pub struct Process {
    series: Vec<Series>,
    /// A row for each equation, on the values of the last periods in turn, from the earliest.
    weights: Matrix,
    /// For each equation.
    pub(super) terms: Vec<FittedTerms>,
    /// The restricted intercepts: a row for each equation, a column for each season.
    pub(super) waves: Matrix,
    /// R, where R′R is the covariance of the shocks.
    pub(super) shocks: Matrix,
}

impl Process {
    /// Seasonal random walks, to which the rest is added.
    pub(super) fn new(series: &[Series], order: usize) -> Self {
        let (count, seasons) = (series.len(), series[0].frequency());
        let weights = Matrix::from_fn(count, order * count, |own, place| {
            f64::from(place == (order - seasons) * count + own)
        });
        Self {
            series: series.to_vec(),
            weights,
            terms: Vec::new(),
            waves: Matrix::zeros(count, seasons),
            shocks: Matrix::zeros(count, count),
        }
    }

    /// `filter` is one of the earlier periods, as a regression's columns are.
    pub(super) fn add(&mut self, equation: usize, filter: &Sparse, coefficient: f64) {
        let last = self.weights.ncols() + self.series.len() - 1;
        filter.0.iter().for_each(|&(back, weight)| {
            self.weights[(equation, last - back)] += coefficient * weight
        });
    }

    pub fn covariance(&self) -> Matrix {
        self.shocks.transpose() * &self.shocks
    }

    /// From lag 1. A row for each equation.
    pub fn coefficients(&self) -> Vec<Matrix> {
        let count = self.series.len();
        (0..self.weights.ncols())
            .step_by(count)
            .rev()
            .map(|first| self.weights.columns(first, count).into_owned())
            .collect()
    }

    /// Of the companion matrix, largest first.
    pub fn root_moduli(&self) -> Result<Vec<f64>> {
        let ((count, size), scales) =
            (self.weights.shape(), self.covariance().diagonal().map(f64::sqrt));
        moduli(&Matrix::from_fn(size, size, |i, j| match (i + count).checked_sub(size) {
            Some(own) => self.weights[(own, j)] * scales[j % count] / scales[own],
            None => f64::from(j == i + count),
        }))
    }

    /// Adds one period to `path`, whose values are interleaved.
    fn step(&self, path: &mut Vec<f64>, input: DVector<f64>) {
        let recent = DVector::from_column_slice(&path[path.len() - self.weights.ncols()..]);
        path.extend((&self.weights * recent + input).iter());
    }

    /// Each series from the data's first `known` periods on to `length`, with these shocks.
    fn extended(
        &self,
        known: usize,
        length: usize,
        mut shock: impl FnMut() -> DVector<f64>,
    ) -> Result<Vec<Vec<f64>>> {
        let (y, count) = (&self.series[0], self.series.len());
        let mut path: Vec<f64> =
            (0..known * count).map(|at| self.series[at % count].values()[at / count]).collect();
        for t in known..length {
            let terms = self
                .terms
                .iter()
                .map(|terms| terms.at(y.calendar(), y.indices().start + t as i64))
                .collect::<Result<Vec<_>>>()?;
            self.step(
                &mut path,
                DVector::from_vec(terms) + self.waves.column(y.season(t)) + shock(),
            );
        }
        if !path.iter().all(|value| value.is_finite()) {
            bail!("the model is explosive, and overflows within {length} periods"; "try other ranks or lags");
        }
        Ok((0..count)
            .map(|own| path[own..].iter().step_by(count).take(length).copied().collect())
            .collect())
    }

    /// A sample with normal shocks that starts with the data's first values.
    pub fn simulate(&self, length: usize, stream: &mut Stream) -> Result<Vec<Series>> {
        let count = self.series.len();
        if length * count > limits::CELLS {
            bail!(
                "{count} series of {length} periods are past the limit of {} values",
                crate::words::grouped(limits::CELLS)
            );
        }
        let paths = self.extended(self.weights.ncols() / count, length, || {
            self.shocks.tr_mul(&DVector::from_vec(stream.normals(count)))
        })?;
        self.series
            .iter()
            .zip(paths)
            .map(|(y, path)| y.sibling(crate::data::Label::new(y.name()), 0, &path))
            .collect()
    }

    /// For each series.
    pub fn predict(&self, horizon: usize) -> Result<Vec<Normal>> {
        let (count, known) = (self.series.len(), self.series[0].len());
        let paths = self.extended(known, known + horizon, || DVector::zeros(count))?;
        let mut variances = Matrix::zeros(count, horizon);
        for shock in self.shocks.row_iter() {
            let mut path = vec![0.0; self.weights.ncols()];
            (0..horizon)
                .for_each(|ahead| self.step(&mut path, shock.transpose() * f64::from(ahead == 0)));
            variances += Matrix::from_column_slice(count, horizon, &path[self.weights.ncols()..])
                .map(|effect| effect * effect);
        }
        let prediction = |(own, path): (usize, &Vec<f64>)| {
            let mut sum = 0.0f64;
            let se = variances
                .row(own)
                .iter()
                .map(|added| {
                    sum += added;
                    sum.sqrt()
                })
                .collect();
            Normal { mean: path[known..].to_vec(), se }
        };
        Ok(paths.iter().enumerate().map(prediction).collect())
    }
}
