//! One series of a panel model, and the waves that its intercepts are made of.

use std::ops::Range;

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::estimates::residual_series;
use crate::methods::core::residuals::usual_ljung_box;
use crate::methods::core::stat::Stat;
use crate::numeric::dense::{dot, sum_of_squares};
use crate::numeric::fourier::waves;
use crate::numeric::summary::demeaned;

#[derive(Debug, Clone)]
pub struct Member {
    pub series: Series,
    pub(super) changes: Vec<f64>,
    pub order: usize,
    /// The cycles a year at which a unit root was found, and the intercepts are zero.
    pub roots: Vec<usize>,
    /// They come from the decision on its roots, if it is quarterly.
    pub t_ratios: Option<[f64; 3]>,
    pub equation: Equation,
}

#[derive(Debug, Clone, Default)]
pub struct Equation {
    pub phi: Vec<f64>,
    /// For each season.
    pub intercepts: Vec<f64>,
}

impl Member {
    pub(super) fn new(y: &Series) -> Self {
        Self {
            series: y.clone(),
            changes: y.changes(),
            order: 0,
            roots: Vec::new(),
            t_ratios: None,
            equation: Equation::default(),
        }
    }

    pub fn rows(&self) -> usize {
        self.changes.len() - self.order
    }

    /// The column of the first differences so many periods back.
    pub(super) fn lagged(&self, lag: usize) -> &[f64] {
        &self.changes[self.order - lag..][..self.rows()]
    }

    pub(super) fn season_of(&self, row: usize) -> usize {
        self.series.season(1 + self.order + row)
    }

    pub fn errors(&self) -> Vec<f64> {
        let backwards: Vec<f64> = self.equation.phi.iter().rev().copied().collect();
        let error = |(row, change): (usize, &f64)| {
            change
                - dot(&backwards, &self.changes[row..])
                - self.equation.intercepts[self.season_of(row)]
        };
        self.lagged(0).iter().enumerate().map(error).collect()
    }

    pub fn residuals(&self) -> Result<Series> {
        Ok(residual_series(&self.series, &self.errors())?.renamed(self.series.name()))
    }

    pub fn rss(&self) -> f64 {
        sum_of_squares(&self.errors())
    }

    /// Gives the R² of the first differences, about their mean.
    pub fn r_squared(&self) -> f64 {
        1.0 - self.rss() / sum_of_squares(&demeaned(self.lagged(0)))
    }

    pub fn ljung_box(&self) -> Result<Stat> {
        usual_ljung_box(&self.errors(), self.series.frequency(), self.order)
    }

    /// The intercepts less their mean; exactly zero where all the roots were found.
    pub fn pattern(&self) -> Vec<f64> {
        demeaned(&self.equation.intercepts)
    }
}

/// A pattern over the seasons, repeated so that any member's column is a slice of it.
#[derive(Debug, Clone)]
pub(super) struct Cycle(Vec<f64>);

impl Cycle {
    pub fn new(pattern: &[f64], rows: usize) -> Self {
        Self(pattern.iter().copied().cycle().take(rows + pattern.len()).collect())
    }

    pub fn column(&self, member: &Member) -> &[f64] {
        &self.0[member.season_of(0)..][..member.rows()]
    }

    pub fn values(&self) -> &[f64] {
        &self.0
    }
}

/// The constant, then the cosine and sine of each seasonal frequency.
#[derive(Debug, Clone)]
pub(super) struct Waves {
    pub all: Vec<Cycle>,
    /// No member has more.
    pub rows: usize,
}

impl Waves {
    pub fn new(members: &[Member]) -> Self {
        let seasons = members[0].series.frequency();
        let rows = members.iter().map(|member| member.changes.len()).max().unwrap_or(0);
        let patterns = (0..=seasons / 2).flat_map(|cycles| waves(cycles, seasons));
        Self { all: patterns.map(|pattern| Cycle::new(&pattern, rows)).collect(), rows }
    }

    /// The numbers of the waves of one seasonal frequency.
    pub fn at(&self, cycles: usize) -> Range<usize> {
        2 * cycles - 1..(2 * cycles + 1).min(self.all.len())
    }

    /// The numbers of the waves that a member has.
    pub fn of(&self, member: &Member) -> Vec<usize> {
        (0..self.all.len()).filter(|wave| !member.roots.contains(&wave.div_ceil(2))).collect()
    }
}
