//! The public face of the methods. It wraps the inner types, so that those are free to change.

mod inputs;
mod models;
mod period;
mod tests_of_roots;

pub use inputs::{Error, Options, Series, Terms};
pub use models::{Arima, Forecast, Par, PeriodicIntegration, arima, par};
pub use period::Period;
pub use tests_of_roots::{
    CanovaHansen, CointegratingRank, Hegy, Stat, adf, canova_hansen, hegy, seasonal_cointegration,
};
