//! The descriptive commands.

mod overview;
mod report;

use report::Seasons;
pub use report::correlation_chart;

use crate::base::error::Result;
use crate::base::limits;
use crate::methods::descriptive::*;
use crate::natives::{Arguments, Native};

pub const NATIVES: &[Native] = &[
    ("summary", |args| Ok(overview(args.series()?)?.into())),
    ("by_season", |args| {
        Ok(Seasons { table: by_season(args.series()?)?, is_recursive: false }.into())
    }),
    ("recursive_seasonals", |args| {
        Ok(Seasons { table: recursive_seasonals(args.series()?)?, is_recursive: true }.into())
    }),
    ("acf", |args| Ok(acf(args.series()?, lags(args)?)?.into())),
    ("pacf", |args| Ok(pacf(args.series()?, lags(args)?)?.into())),
    ("periodic_acf", |args| Ok(periodic_acf(args.series()?, lags(args)?)?.into())),
    ("spectrum", |args| {
        Ok(spectrum(args.series()?, args.optional_count("bandwidth", 0..=limits::ORDER)?)?.into())
    }),
];

fn lags(args: &Arguments) -> Result<Option<usize>> {
    args.optional_count("lags", 1..=limits::ORDER)
}
