//! Periodic autoregression: coefficients that change with the season (Dua and Kumawat 2005).

mod dynamics;
mod effects;
mod implied;
mod integration;
mod lane_fit;
mod lane_search;
mod model;
mod moving_average;
mod nonperiodic;
mod null;
mod null_samples;
mod par;
mod parma_forecast;
mod periodicity;
mod piar;
mod process;
mod root_cost;
mod root_search;
mod seasonal_cycle;
mod setup;
#[cfg(test)]
mod tests;
mod trend_cost;
mod trend_tests;
mod unit_roots;

pub use dynamics::Dynamics;
pub use implied::{ImpliedArma, implied_arma};
pub use integration::{Class, Integration, Scope, test_periodic_integration};
pub use moving_average::{Parma, ParmaOptions};
pub use nonperiodic::{NonperiodicNull, SimulatedPeriodicity};
pub use par::{HIGHEST_DEFAULT_ORDER, Order, OrderChoice, Par, ParOptions, PeriodicModel};
pub use periodicity::{simulate_periodicity, test_periodicity, usual_periodicity_reps};
pub use piar::{Growth, Piar, PiarOptions};
pub use process::Process;
pub use seasonal_cycle::{SeasonalCycle, test_seasonal_cycle};
