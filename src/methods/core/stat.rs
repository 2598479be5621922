//! A test statistic with its p-value.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::numeric::Matrix;
use crate::numeric::dense::{cholesky, solve_upper_transposed};
use crate::numeric::distribution::Distribution;
use crate::numeric::summary::{order_key, quantile, sorted};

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
#[derive(Debug)]
pub struct NullDistribution {
    draws: Vec<f64>,
    critical_values: [f64; 3],
    tail: Tail,
    tests_made: AtomicUsize,
    /// All the draws in order, for a distribution that serves many tests, as in a panel.
    in_order: OnceLock<Vec<f64>>,
}

impl NullDistribution {
    /// `draws` must not be empty.
    pub fn new(mut draws: Vec<f64>, tail: Tail) -> Self {
        if tail == Tail::Both {
            draws.iter_mut().for_each(|draw| *draw = draw.abs());
        }
        // Each level's quantile is sought only in the tail that the one before has left.
        let count = draws.len();
        let mut unsettled = 0..draws.len();
        let mut critical_values = [0.0; 3];
        for (critical_value, level) in critical_values.iter_mut().zip(LEVELS).rev() {
            let share = if tail == Tail::Left { level } else { 1.0 - level };
            let position = share * (count - 1) as f64;
            let below = position.floor() as usize;
            let above = position.ceil() as usize;
            for rank in if tail == Tail::Left { [above, below] } else { [below, above] } {
                if unsettled.contains(&rank) {
                    draws[unsettled.clone()]
                        .select_nth_unstable_by_key(rank - unsettled.start, |&draw| {
                            order_key(draw)
                        });
                    unsettled = if tail == Tail::Left { 0..rank } else { rank + 1..count };
                }
            }
            *critical_value = quantile(&draws, share);
        }
        Self {
            draws,
            critical_values,
            tail,
            tests_made: AtomicUsize::new(0),
            in_order: OnceLock::new(),
        }
    }

    fn count_as_extreme(&self, statistic: f64) -> usize {
        /// Sorting the draws costs as much as going through them about so many times.
        const PASSES_IN_A_SORT: usize = 30;
        // A statistic that is NaN must never look significant.
        let is_extreme =
            |&draw: &f64| statistic.is_nan() || self.tail.is_as_extreme(draw, statistic);
        if self.tests_made.fetch_add(1, Ordering::Relaxed) < PASSES_IN_A_SORT {
            return self.draws.iter().filter(|draw| is_extreme(draw)).count();
        }
        let in_order = self.in_order.get_or_init(|| sorted(self.draws.clone()));
        match self.tail {
            Tail::Left => in_order.partition_point(is_extreme),
            Tail::Right | Tail::Both => {
                in_order.len() - in_order.partition_point(|draw| !is_extreme(draw))
            }
        }
    }

    pub fn test(&self, statistic: f64) -> Stat {
        let reps = self.draws.len();
        let as_extreme = self.count_as_extreme(statistic);
        let critical_values = self.critical_values;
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

/// The Wald statistic that the chosen coefficients are zero, over their number. `None` if there
/// are none, or if their covariance is singular.
pub fn wald_f(estimates: &[f64], covariance: &Matrix, chosen: &[usize]) -> Option<f64> {
    let mut block = covariance.select_rows(chosen).select_columns(chosen);
    let mut scaled =
        nalgebra::DVector::from_iterator(chosen.len(), chosen.iter().map(|&k| estimates[k]));
    (!chosen.is_empty() && cholesky(block.as_mut_slice(), chosen.len())).then(|| {
        solve_upper_transposed(block.as_slice(), chosen.len(), scaled.as_mut_slice());
        scaled.norm_squared() / chosen.len() as f64
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::monte_carlo::{Key, Stream};

    #[test]
    fn critical_values_are_those_of_all_the_draws_in_order() {
        for count in (1..=45).chain([199, 1000, 2001]) {
            let draws = Stream::new(Key::new("draws")).normals(count);
            let all = sorted(draws.clone());
            for (tail, shares) in
                [(Tail::Left, LEVELS), (Tail::Right, LEVELS.map(|level| 1.0 - level))]
            {
                let found = NullDistribution::new(draws.clone(), tail).test(0.0).critical_values();
                assert_eq!(found, shares.map(|share| quantile(&all, share)), "{count}");
            }
        }
    }

    #[test]
    fn a_p_value_does_not_depend_on_how_many_tests_came_before() {
        let draws = Stream::new(Key::new("draws")).normals(200);
        for tail in [Tail::Left, Tail::Right, Tail::Both] {
            let shared = NullDistribution::new(draws.clone(), tail);
            for &statistic in draws.iter().chain(&[-9.0, 0.0, 9.0]) {
                let alone = NullDistribution::new(draws.clone(), tail);
                assert_eq!(shared.test(statistic), alone.test(statistic));
            }
        }
    }
}
