//! Forecasts from any model, and how well they would have done.

mod combination;
mod compare;
mod diebold_mariano;
mod ensemble;
mod intervals;
mod seasonal_naive;

pub use combination::Combination;
pub use compare::{CompareOptions, Comparison, agreeing, compare, compare_by_updating};
pub use diebold_mariano::{DieboldMariano, one_sided_p, test_diebold_mariano};
pub use ensemble::{Ensemble, EnsembleOptions, fault_of_forecasts, forecast_medians};
pub use intervals::{Forecast, forecast, forecast_system};
pub use seasonal_naive::{RepeatLastYear, SeasonalNaive};
