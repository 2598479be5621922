//! Periodic autoregression: coefficients that change with the season (Dua and Kumawat 2005).

mod effects;
mod implied;
mod model;
mod moving_average;
pub mod par;
mod parma_forecast;
mod piar;
pub mod root_cost;
pub mod root_search;
pub mod setup;
pub mod trend_cost;
pub mod trend_search;
pub mod unit_roots;

pub use implied::{ImpliedArma, implied_arma};
pub use moving_average::{Parma, ParmaOptions};
pub use par::{HIGHEST_DEFAULT_ORDER, Order, OrderChoice, Par, ParOptions, PeriodicModel};
pub use piar::{Growth, Piar, PiarOptions};
