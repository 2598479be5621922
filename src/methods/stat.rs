//! A test statistic with its p-value.

use crate::numeric::distribution::Distribution;
use crate::numeric::summary::{quantile, sorted};

/// The levels of the critical values.
pub const LEVELS: [f64; 3] = [0.01, 0.05, 0.10];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stat {
    pub statistic: f64,
    pub p: f64,
    pub reference: Reference,
}

/// What the statistic was set against.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reference {
    Standard(Distribution),
    Simulated { reps: usize, critical_values: [f64; 3] },
}

/// Which values speak against the null.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tail {
    Left,
    Right,
    /// Those far from zero. The critical values are of the absolute value.
    Both,
}

impl Tail {
    pub fn is_as_extreme(self, draw: f64, statistic: f64) -> bool {
        match self {
            Self::Left => draw <= statistic,
            Self::Right => draw >= statistic,
            Self::Both => draw.abs() >= statistic.abs(),
        }
    }
}

impl Stat {
    pub fn new(statistic: f64, distribution: Distribution) -> Self {
        Self {
            statistic,
            p: distribution.tail(statistic),
            reference: Reference::Standard(distribution),
        }
    }

    pub fn chi_squared(statistic: f64, df: usize) -> Self {
        Self::new(statistic, Distribution::ChiSquared(df))
    }

    /// The F test of `restrictions`, from the two residual sums of squares.
    pub fn f_test(restricted: f64, unrestricted: f64, restrictions: usize, df: usize) -> Self {
        let gain = (restricted - unrestricted).max(0.0) / restrictions as f64;
        Self::new(gain / (unrestricted / df as f64), Distribution::F(restrictions, df))
    }

    pub fn rejects(&self, level: f64) -> bool {
        self.p <= level
    }

    /// Whether a simulated p-value is within two of its standard errors of the level, so that other draws
    /// might decide otherwise.
    pub fn is_borderline(&self, level: f64) -> bool {
        let Reference::Simulated { reps, .. } = self.reference else { return false };
        (self.p - level).abs() < 2.0 * (level * (1.0 - level) / reps as f64).sqrt()
    }

    /// At [`LEVELS`].
    pub fn critical_values(&self) -> [f64; 3] {
        match self.reference {
            Reference::Standard(distribution) => {
                LEVELS.map(|level| distribution.critical_value(level))
            }
            Reference::Simulated { critical_values, .. } => critical_values,
        }
    }
}

/// Holm's (1979) step-down rule: the largest p-value that is rejected when these are tested together,
/// so that any false rejection has a chance of at most `level`.
pub fn holm_threshold(p_values: Vec<f64>, level: f64) -> Option<f64> {
    let count = p_values.len();
    sorted(p_values)
        .into_iter()
        .enumerate()
        .take_while(|&(rank, p)| p * (count - rank) as f64 <= level)
        .map(|(_, p)| p)
        .last()
}

/// The draws of a statistic under its null.
#[derive(Debug, Clone)]
pub struct NullDistribution {
    sorted: Vec<f64>,
    tail: Tail,
}

impl NullDistribution {
    /// `draws` must not be empty.
    pub fn new(mut draws: Vec<f64>, tail: Tail) -> Self {
        if tail == Tail::Both {
            draws.iter_mut().for_each(|draw| *draw = draw.abs());
        }
        Self { sorted: sorted(draws), tail }
    }

    pub fn test(&self, statistic: f64) -> Stat {
        let reps = self.sorted.len();
        let size = if self.tail == Tail::Both { statistic.abs() } else { statistic };
        let (as_extreme, shares) = match self.tail {
            Tail::Left => (self.sorted.partition_point(|&draw| draw <= statistic), LEVELS),
            Tail::Right | Tail::Both => (
                reps - self.sorted.partition_point(|&draw| draw < size),
                LEVELS.map(|level| 1.0 - level),
            ),
        };
        let critical_values = shares.map(|share| quantile(&self.sorted, share));
        let p = (1 + as_extreme) as f64 / (1 + reps) as f64;
        Stat { statistic, p, reference: Reference::Simulated { reps, critical_values } }
    }
}

/// An information criterion.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Criterion {
    Aic,
    Bic,
    /// For unit root tests: AIC with a further penalty that grows with the lagged levels' part in the fit
    /// (Ng and Perron 2001; del Barrio Castro, Osborn and Taylor 2016).
    ModifiedAic,
}

impl Criterion {
    pub fn penalty(self, rows: usize) -> f64 {
        match self {
            Self::Aic | Self::ModifiedAic => 2.0,
            Self::Bic => (rows as f64).ln(),
        }
    }

    pub fn of_regression(self, rss: f64, rows: usize, coefficients: usize) -> f64 {
        rows as f64 * (rss / rows as f64).ln() + self.penalty(rows) * coefficients as f64
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Aic => "AIC",
            Self::Bic => "BIC",
            Self::ModifiedAic => "the modified AIC",
        }
    }
}
