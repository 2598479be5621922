//! A shift in the seasonal means, at a date that is given or searched for.

use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::{Period, Series};

/// The share of the sample at each end in which no break is looked for.
pub const TRIMMED: f64 = 0.15;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Break {
    Absent,
    From(Period),
    Searched,
}

pub fn require_searchable(y: &Series) -> Result<()> {
    if y.len() > limits::BREAK_SEARCH {
        bail!(
            "a break is searched for in at most {} observations, but {} has {}",
            grouped(limits::BREAK_SEARCH),
            y.name(),
            grouped(y.len());
            "give its date"
        );
    }
    Ok(())
}
