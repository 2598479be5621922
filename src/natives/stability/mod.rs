//! The tests whose null is a fixed pattern, or a stationary level.

mod caner;
mod canova_hansen;
mod kpss;
mod pattern;
mod tam_reinsel;

use super::cautions::{STEADY_THE_VARIANCE, outlier_remedy};
use super::{Arguments, Native};
use crate::base::error::Result;
use crate::base::limits;
use crate::methods::hypotheses::troubles::Trouble;

pub const NATIVES: &[Native] = &[
    ("test canova_hansen", canova_hansen::of_one),
    ("test canova_hansen_system", canova_hansen::of_system),
    ("test caner", caner::adapter),
    ("test kpss", kpss::adapter),
    ("test tam_reinsel", |args| tam_reinsel::adapter(args, None)),
    ("_decide_drift", |args| tam_reinsel::adapter(args, Some(args.thresholds()?))),
];

fn bandwidth(args: &Arguments) -> Result<Option<usize>> {
    args.optional_count("bandwidth", 0..=limits::BANDWIDTH)
}

/// What each of these tests of one series advises against odd residuals.
fn usual_remedy(trouble: Trouble, has_searched: bool) -> Option<String> {
    match trouble {
        Trouble::Outlier { .. } => {
            Some(outlier_remedy("That can hide a change or produce a spurious one", has_searched))
        }
        Trouble::VarianceChange { .. } => Some(STEADY_THE_VARIANCE.into()),
        _ => None,
    }
}
