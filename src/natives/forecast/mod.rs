//! The forecasting commands.

mod baseline;
mod combination;
mod comparison;
mod diebold_mariano;
mod ensemble;
mod path;
mod smoothing;
mod system;

pub use path::{exponentiated, map_forecasts};
pub use system::SystemForecast;

use super::Native;
use super::treated::fit_transformed;
use crate::methods::models::seasonal_naive::RepeatLastYear;

pub const NATIVES: &[Native] = &[
    ("forecast", path::adapter),
    ("seasonal_naive", |args| Ok(fit_transformed(args, args.series()?, &RepeatLastYear)?.into())),
    ("ets", smoothing::ets),
    ("theta", smoothing::theta),
    ("combine", combination::adapter),
    ("ensemble", ensemble::adapter),
    ("_ensemble_with", ensemble::with_guest),
    ("_fault_of_forecasts", ensemble::fault),
    ("_compare_by_updating", comparison::contest),
    ("compare", comparison::adapter),
    ("test diebold_mariano", diebold_mariano::adapter),
];
