//! L = tr(Ω⁻¹ΣFF′)/n², where F is the running sum of the scores and Ω their long-run covariance.
//!
//! The scores are each series' residuals times each season's dummy. Every hypothesis tests some
//! combinations of those, so both matrices are formed once.

use crate::numeric::lanes::{Real, Sparse};
use crate::numeric::monte_carlo::Key;
use crate::numeric::symmetric::{Symmetric, zeros};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kernel {
    Bartlett,
    Parzen,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Covariance {
    /// The long-run covariance of the scores.
    Full,
    /// One long-run variance for all seasons.
    Pooled,
    /// Each season's own variance, and no serial correlation.
    Seasonal,
}

impl Kernel {
    fn weight(self, x: f64) -> f64 {
        match self {
            Self::Bartlett => 1.0 - x,
            Self::Parzen if x <= 0.5 => 1.0 - 6.0 * x * x * (1.0 - x),
            Self::Parzen => 2.0 * (1.0 - x).powi(3),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Statistics {
    members: usize,
    seasons: usize,
    is_pooled: bool,
    /// From lag 0, whose weight is halved because each matrix is added to its transpose.
    weights: Vec<f64>,
    /// For each hypothesis, the combinations of the seasons, counted from the first row's.
    pub hypotheses: Vec<Vec<Sparse>>,
    /// The rows before a break. Each regime's running sums are then scaled by its own length (Busetti
    /// and Harvey 2003).
    pub rows_before_break: Option<usize>,
}

#[derive(Debug, Clone, Default)]
pub struct Scratch<R> {
    covariance: Vec<R>,
    running_squares: Vec<R>,
    vector: Vec<R>,
    tested: [Symmetric<R>; 2],
}

impl Statistics {
    pub fn new(
        members: usize,
        seasons: usize,
        covariance: Covariance,
        kernel: Kernel,
        bandwidth: usize,
    ) -> Self {
        let lags = if covariance == Covariance::Seasonal { 0 } else { bandwidth };
        let weights = (1..=lags).map(|lag| kernel.weight(lag as f64 / (bandwidth + 1) as f64));
        Self {
            members,
            seasons,
            is_pooled: covariance == Covariance::Pooled,
            weights: [0.5].into_iter().chain(weights).collect(),
            hypotheses: Vec::new(),
            rows_before_break: None,
        }
    }

    pub fn testing(&self, hypotheses: Vec<Vec<Sparse>>) -> Self {
        Self { hypotheses, ..self.clone() }
    }

    pub fn degrees_of_freedom(&self) -> impl Iterator<Item = usize> {
        let regimes = 1 + usize::from(self.rows_before_break.is_some());
        self.hypotheses.iter().map(move |combinations| regimes * self.members * combinations.len())
    }

    pub fn key(&self, key: Key) -> Key {
        key.sizes([self.members, self.seasons, self.is_pooled.into(), self.hypotheses.len()])
            .sizes(self.rows_before_break)
            .numbers(&self.weights)
    }

    /// `residuals` holds one member after another. A singular covariance gives NaN.
    #[inline(always)]
    pub fn compute<R: Real>(
        &self,
        residuals: &[R],
        scratch: &mut Scratch<R>,
        statistics: &mut Vec<R>,
    ) {
        let seasons = self.seasons;
        let size = self.members * self.seasons;
        let rows = residuals.len() / self.members;
        let Scratch { covariance, running_squares, vector, tested } = scratch;
        let halves = [zeros(covariance, size * size), zeros(running_squares, size * size)];
        self.half_covariance(residuals, rows, halves[0]);
        self.half_running_squares(residuals, rows, zeros(vector, size), halves[1]);
        for combinations in &self.hypotheses {
            let count = combinations.len();
            for (half, tested) in halves.iter().zip(&mut *tested) {
                tested.resize(self.members * count);
                for i in 0..self.members * count {
                    let with_scores = zeros(vector, size);
                    for &(season, weight) in &combinations[i % count].0 {
                        let row = i / count * seasons + season;
                        for (column, sum) in with_scores.iter_mut().enumerate() {
                            *sum +=
                                (half[row * size + column] + half[column * size + row]) * weight;
                        }
                    }
                    for j in 0..=i {
                        tested.set(
                            i,
                            j,
                            combinations[j % count].times(&with_scores[j / count * seasons..], 1),
                        );
                    }
                }
            }
            tested[0].factorise();
            statistics.push(tested[0].trace_of_ratio(&tested[1], vector) * (1.0 / rows as f64));
        }
    }

    /// n times Ω is this plus its transpose.
    #[inline(always)]
    fn half_covariance<R: Real>(&self, residuals: &[R], rows: usize, half: &mut [R]) {
        let seasons = self.seasons;
        let size = self.members * self.seasons;
        for (i, later) in residuals.chunks_exact(rows).enumerate() {
            for (j, earlier) in residuals.chunks_exact(rows).enumerate() {
                let block = &mut half[i * seasons * size + j * seasons..];
                let mut total = R::default();
                for (lag, &weight) in self.weights.iter().enumerate().take(rows) {
                    for (first, season) in (0..seasons).zip((lag % seasons..seasons).chain(0..)) {
                        let mut sum = R::default();
                        let mut t = first;
                        while t + lag < rows {
                            sum += later[t + lag] * earlier[t];
                            t += seasons;
                        }
                        *(if self.is_pooled {
                            &mut total
                        } else {
                            &mut block[season * size + first]
                        }) += sum * weight;
                    }
                }
                for season in (0..seasons).filter(|_| self.is_pooled) {
                    block[season * (size + 1)] =
                        total * ((rows - season).div_ceil(seasons) as f64 / rows as f64);
                }
            }
        }
    }

    /// The weights of the running sums from row `t` on, added up.
    #[inline(always)]
    fn later_weight(&self, t: usize, rows: usize) -> f64 {
        let Some(before) = self.rows_before_break else { return (rows - t) as f64 };
        let weight = |regime: usize| (rows as f64 / regime as f64).powi(2);
        before.saturating_sub(t) as f64 * weight(before)
            + (rows - t.max(before)) as f64 * weight(rows - before)
    }

    /// ΣFF′ is this plus its transpose: the score at t is in each of the n − t later sums.
    #[inline(always)]
    fn half_running_squares<R: Real>(
        &self,
        residuals: &[R],
        rows: usize,
        sums: &mut [R],
        half: &mut [R],
    ) {
        let seasons = self.seasons;
        let size = sums.len();
        for (t, season) in (0..rows).zip((0..seasons).cycle()) {
            for i in 0..self.members {
                let score = residuals[i * rows + t];
                let column = i * seasons + season;
                let weighted = score * self.later_weight(t, rows);
                let row = &mut half[column * size..][..size];
                for (entry, &sum) in row.iter_mut().zip(&*sums) {
                    *entry += weighted * sum;
                }
                row[column] += weighted * score * 0.5;
                sums[column] += score;
            }
        }
    }
}
