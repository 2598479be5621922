//! Forecasts from any model, and how well they would have done.

mod compare;
mod diebold_mariano;
mod intervals;
mod seasonal_naive;

pub use compare::{Comparison, compare};
pub use diebold_mariano::{DieboldMariano, test_diebold_mariano};
pub use intervals::{Forecast, forecast, forecast_system};
pub use seasonal_naive::{RepeatLastYear, SeasonalNaive};
