//! The forecasting commands.

mod baseline;
mod comparison;
mod diebold_mariano;
mod path;
mod smoothing;
mod system;

pub use path::{exponentiated, map_forecasts};
pub use system::SystemForecast;

use super::Native;
use super::treated::fit_transformed;
use crate::methods::forecast::RepeatLastYear;

pub const NATIVES: &[Native] = &[
    ("forecast", path::adapter),
    ("seasonal_naive", |args| Ok(fit_transformed(args, &RepeatLastYear)?.into())),
    ("ets", smoothing::ets),
    ("theta", smoothing::theta),
    ("compare", comparison::adapter),
    ("test diebold_mariano", diebold_mariano::adapter),
];
