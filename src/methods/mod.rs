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

// The floors, from the ground up. Each uses only those before it, and a test holds them to that.
pub(crate) mod core;

pub(crate) mod descriptive;

pub(crate) mod regarima;

pub(crate) mod prepare;

pub(crate) mod models;

pub(crate) mod hypotheses;

pub(crate) mod multivariate;

pub(crate) mod forecast;

pub(crate) mod automatic;

mod api;

pub use api::*;
