//! The econometrics, without the language: typed options in, and a typed result out.
//!
//! What is public here is kept in later releases. It covers the main tests and models of one series
//! and the seasonal cointegration test, with the defaults and the digits of their commands.
//!
//! ```
//! use sezon::methods::{self, Options, Series};
//!
//! let y = Series::bundled("us_production", "production")?.map(f64::ln)?;
//!
//! let mut options = Options::default();
//! options.lags = Some(4);
//! let hegy = methods::hegy(&y, &options)?;
//! assert!(hegy.by_frequency[0].p > 0.05, "there is a unit root at zero frequency");
//!
//! let model = methods::par(&y, &Options::default())?;
//! assert_eq!(model.order(), 2);
//! let forecast = model.forecast(4, 0.95)?;
//! assert!(forecast.lower[0] < forecast.mean[0]);
//! # Ok::<(), methods::Error>(())
//! ```

pub(crate) mod admissible;
pub(crate) mod arima;
pub(crate) mod decisions;
pub(crate) mod descriptive;
pub(crate) mod estimates;
pub(crate) mod forecast;
pub(crate) mod lags;
pub(crate) mod model;
pub(crate) mod panels;
pub(crate) mod periodic;
pub(crate) mod regress;
pub(crate) mod regressors;
pub(crate) mod residuals;
pub(crate) mod sample;
pub(crate) mod simulation;
pub(crate) mod spectral;
pub(crate) mod stability;
pub(crate) mod stat;
pub(crate) mod state_space;
pub(crate) mod systems;
pub(crate) mod terms;
pub(crate) mod unit_roots;

mod api;

pub use api::*;
