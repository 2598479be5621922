//! Forecasts from any model, and how well they would have done.

mod combination;
mod compare;
mod diebold_mariano;
mod intervals;

pub use combination::Combination;
pub use compare::{CompareOptions, Comparison, agreeing, compare, compare_by_updating};
pub use diebold_mariano::{DieboldMariano, one_sided_p, test_diebold_mariano};
pub use intervals::{Forecast, forecast, forecast_system};
