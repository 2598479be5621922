//! The econometrics, without the language: typed options in, and a typed result out.
//!
//! What is public here is kept in later releases. It covers the main tests and models of one series
//! and the seasonal cointegration test, with the defaults and the digits of their commands.
//!
//! ```
//! use sezon::methods::{self, Options, Series};
//!
//! let y = Series::bundled("uk_gas", "gas")?.map(f64::ln)?;
//! assert_eq!(methods::hegy(&y, &Options::default())?.filter, [1.0, 0.0, 0.0, 0.0, -1.0]);
//! # Ok::<(), methods::Error>(())
//! ```

pub(crate) mod adjustment;
pub(crate) mod admissible;
pub(crate) mod arima;
pub(crate) mod breaks;
pub(crate) mod cleaning;
pub(crate) mod decisions;
pub(crate) mod descriptive;
pub(crate) mod effects;
pub(crate) mod estimates;
pub(crate) mod forecast;
pub(crate) mod fractional;
pub(crate) mod lags;
pub(crate) mod linear_quadratic;
pub(crate) mod model;
pub(crate) mod panels;
pub(crate) mod periodic;
pub(crate) mod prediction;
pub(crate) mod regress;
pub(crate) mod regressors;
pub(crate) mod residuals;
pub(crate) mod sample;
pub(crate) mod simulation;
pub(crate) mod slopes;
pub(crate) mod smoothing;
pub(crate) mod spectral;
pub(crate) mod stability;
pub(crate) mod stat;
pub(crate) mod state_space;
pub(crate) mod systems;
pub(crate) mod terms;
pub(crate) mod transform;
pub(crate) mod treated;
pub(crate) mod troubles;
pub(crate) mod unit_roots;

mod api;

pub use api::*;
