//! The test regressions: x[t] − x[t − period] on lagged levels of x, which is y or its difference.

use std::f64::consts::TAU;
use std::ops::Range;

use crate::methods::core::stat::Tail;
use crate::numeric::lanes::Sparse;

/// That the coefficients of these levels are zero.
#[derive(Debug, Clone)]
pub enum Hypothesis {
    T(usize),
    TwoSidedT(usize),
    F(Range<usize>),
}

#[derive(Debug, Clone)]
pub struct Equation {
    pub name: &'static str,
    pub period: usize,
    /// 1 if x is the first difference of the series, else 0.
    pub differences: usize,
    /// Each as weights on lags 1 to `period`.
    pub levels: Vec<Sparse>,
    pub hypotheses: Vec<Hypothesis>,
}

impl Hypothesis {
    pub fn levels(&self) -> Range<usize> {
        match self {
            Self::T(level) | Self::TwoSidedT(level) => *level..level + 1,
            Self::F(levels) => levels.clone(),
        }
    }

    pub fn tail(&self) -> Tail {
        match self {
            Self::T(_) => Tail::Left,
            Self::TwoSidedT(_) => Tail::Both,
            Self::F(_) => Tail::Right,
        }
    }
}

impl Equation {
    /// The hypotheses are each frequency from zero up, all the seasonal ones, and all.
    pub fn hegy(seasons: usize) -> Self {
        let mut levels = Vec::new();
        let mut hypotheses = Vec::new();
        for cycles in 0..=seasons / 2 {
            let wave = |function: fn(f64) -> f64| {
                let weights = (1..=seasons)
                    .map(|lag| function(TAU * (cycles * lag % seasons) as f64 / seasons as f64));
                Sparse::new(
                    1,
                    weights.map(|weight| if weight.abs() < 1e-12 { 0.0 } else { weight }),
                )
            };
            let first = levels.len();
            levels.push(wave(f64::cos));
            if (2 * cycles).is_multiple_of(seasons) {
                hypotheses.push(Hypothesis::T(first));
            } else {
                levels.push(wave(|angle| -angle.sin()));
                hypotheses.push(Hypothesis::F(first..first + 2));
            }
        }
        hypotheses.extend([Hypothesis::F(1..seasons), Hypothesis::F(0..seasons)]);
        Self { name: "HEGY", period: seasons, differences: 0, levels, hypotheses }
    }

    /// HEGY's hypotheses, followed by those of the cosine and the sine in each pair.
    pub fn hegy_with_t_ratios(seasons: usize) -> Self {
        let mut equation = Self::hegy(seasons);
        let pairs = (1..=(seasons - 1) / 2)
            .map(|cycles| [Hypothesis::T(2 * cycles - 1), Hypothesis::TwoSidedT(2 * cycles)]);
        equation.hypotheses.extend(pairs.flatten());
        equation
    }

    pub fn adf() -> Self {
        Self { name: "ADF", ..Self::dhf(1) }
    }

    pub fn dhf(seasons: usize) -> Self {
        let levels = vec![Sparse::unit(seasons)];
        let hypotheses = vec![Hypothesis::T(0)];
        Self { name: "DHF", period: seasons, differences: 0, levels, hypotheses }
    }

    /// Δ_S y[t − 1] is the sum of a year of first differences.
    pub fn ocsb(seasons: usize) -> Self {
        Self {
            name: "OCSB",
            period: seasons,
            differences: 1,
            levels: vec![Sparse::new(1, vec![1.0; seasons]), Sparse::unit(seasons)],
            hypotheses: vec![Hypothesis::T(0), Hypothesis::T(1), Hypothesis::F(0..2)],
        }
    }

    /// The left side, so many periods back.
    pub fn left_side(&self, lag: usize) -> Sparse {
        Sparse::difference(lag, lag + self.period)
    }
}
