//! Decisions on quarterly seasonality by bounds that minimise the expected loss over a prior on
//! the processes of each class (Kunst 1997; Franses and Kunst 1999).

mod classes;
mod experiment;
mod pair;
mod pair_prior;
mod published;
mod regression;
mod root_bounds;
mod roots;
mod single;
#[cfg(test)]
mod tests;

pub use classes::{Class, ClassBounds, Classification, Design, PairPrior, class_bounds, classify};
pub use root_bounds::{RootBounds, root_bounds};
pub use roots::{RootDecision, decide_roots};

use crate::base::error::{Result, bail};

/// A statistic within this share of its bound is close to it.
pub const CLOSE: f64 = 0.1;

/// Where a rule's bounds come from.
#[derive(Debug, Clone, PartialEq)]
pub enum Bounds {
    /// For the user's own sample, from so many draws or else the usual number.
    Simulated(Option<usize>),
    Published,
    Given(Vec<f64>),
}

fn checked(given: &[f64], count: usize) -> Result<Vec<f64>> {
    if given.len() != count || !given.iter().all(|bound| bound.is_finite()) {
        bail!(
            "this rule needs {count} bounds, none of them missing, but was given {}",
            given.len()
        );
    }
    Ok(given.to_vec())
}
