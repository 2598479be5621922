//! The econometrics: typed options in, a typed result out, and no knowledge of the language.

pub mod arima;
pub mod descriptive;
pub mod estimates;
pub mod forecast;
pub mod model;
pub mod periodic;
pub mod regress;
pub mod regressors;
pub mod residuals;
pub mod sample;
pub mod simulation;
pub mod stability;
pub mod stat;
pub mod state_space;
pub mod terms;
pub mod unit_roots;
