//! The forecasting commands.

mod baseline;
mod comparison;
mod diebold_mariano;
mod path;
mod system;

pub use path::{exponentiated, map_forecasts};
pub use system::SystemForecast;

use super::Native;
use crate::methods::forecast::seasonal_naive;

pub const NATIVES: &[Native] = &[
    ("forecast", path::adapter),
    ("seasonal_naive", |args| Ok(seasonal_naive(args.series()?)?.into())),
    ("compare", comparison::adapter),
    ("test diebold_mariano", diebold_mariano::adapter),
];
