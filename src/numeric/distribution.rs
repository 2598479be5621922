//! Tail probabilities and quantiles of the standard distributions.

use std::cell::RefCell;
use std::collections::HashMap;

use statrs::distribution::{ContinuousCDF, Normal};
use statrs::function::beta::checked_beta_reg;
use statrs::function::gamma::{checked_gamma_ur, ln_gamma};

/// Each lies on the positive half-line, and large values are extreme.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Distribution {
    ChiSquared(usize),
    /// With a noncentrality of so many hundredths.
    NoncentralChiSquared {
        df: usize,
        hundredths: usize,
    },
    F(usize, usize),
    /// The absolute value of Student's t.
    AbsoluteT(usize),
    /// The integral of a squared Brownian bridge of so many dimensions.
    VonMises(usize),
}

impl Distribution {
    /// The probability of exceeding `x`.
    pub fn tail(self, x: f64) -> f64 {
        let beta_tail = |first: usize, second: usize, x: f64| {
            let first = first as f64;
            let second = second as f64;
            checked_beta_reg(second / 2.0, first / 2.0, second / (second + first * x)).ok()
        };
        let tail = match self {
            Self::AbsoluteT(df) => beta_tail(1, df, x * x),
            _ if x <= 0.0 => Some(1.0),
            Self::ChiSquared(df) => checked_gamma_ur(df as f64 / 2.0, x / 2.0).ok(),
            Self::NoncentralChiSquared { df, hundredths } => {
                Some(noncentral_tail(df, hundredths as f64 / 100.0, x))
            }
            Self::VonMises(df) => Some(super::von_mises::tail(df, x)),
            Self::F(first, second) => beta_tail(first, second, x),
        };
        tail.unwrap_or(f64::NAN)
    }

    /// The value that is exceeded with probability `level`.
    pub fn critical_value(self, level: f64) -> f64 {
        // The results for a panel, or for 365 seasons, ask for the same few values many times.
        thread_local! {
            static KNOWN: RefCell<HashMap<(Distribution, u64), f64>> = RefCell::default();
        }
        KNOWN.with_borrow_mut(|known| {
            *known.entry((self, level.to_bits())).or_insert_with(|| self.invert(level))
        })
    }

    fn invert(self, level: f64) -> f64 {
        let mut high = 1.0;
        while self.tail(high) > level && high < 1e300 {
            high *= 2.0;
        }
        let mut low = 0.0;
        for _ in 0..50 {
            let middle = (low + high) / 2.0;
            *(if self.tail(middle) > level { &mut low } else { &mut high }) = middle;
        }
        high
    }
}

/// A Poisson mixture of central χ² tails.
fn noncentral_tail(df: usize, noncentrality: f64, x: f64) -> f64 {
    let mean = noncentrality / 2.0;
    let reach = 10.0 * mean.sqrt() + 20.0;
    let term = |extra: usize| {
        let log_weight = extra as f64 * mean.ln() - mean - ln_gamma(extra as f64 + 1.0);
        log_weight.exp() * Distribution::ChiSquared(df + 2 * extra).tail(x)
    };
    ((mean - reach).max(0.0) as usize..=(mean + reach) as usize).map(term).sum::<f64>().min(1.0)
}

/// `probability` must lie between 0 and 1.
pub fn normal_quantile(probability: f64) -> f64 {
    Normal::standard().inverse_cdf(probability)
}

/// The probability of at least so many successes, which are from 1 to `trials`.
pub fn binomial_tail(trials: usize, chance: f64, successes: usize) -> f64 {
    statrs::function::beta::beta_reg(
        successes as f64,
        (trials - successes + 1) as f64,
        chance.clamp(0.0, 1.0),
    )
}
