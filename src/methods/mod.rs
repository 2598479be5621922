//! The econometrics: typed options in, a typed result out, and no knowledge of the language.

pub mod admissible;
pub mod arima;
pub mod decisions;
pub mod descriptive;
pub mod estimates;
pub mod forecast;
pub mod lags;
pub mod model;
pub mod panels;
pub mod periodic;
pub mod regress;
pub mod regressors;
pub mod residuals;
pub mod sample;
pub mod simulation;
pub mod spectral;
pub mod stability;
pub mod stat;
pub mod state_space;
pub mod systems;
pub mod terms;
pub mod unit_roots;
