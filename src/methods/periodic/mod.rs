//! Periodic autoregression: coefficients that change with the season (Dua and Kumawat 2005).

mod dynamics;
mod effects;
mod integration;
mod model;
mod null;
mod par;
mod periodicity;
mod piar;
mod process;
mod root_search;
mod setup;
#[cfg(test)]
mod tests;
mod trend_tests;
mod unit_roots;

pub use dynamics::Dynamics;
pub use integration::{Class, Integration, test_periodic_integration};
pub use par::{Order, OrderChoice, Par, ParOptions, PeriodicModel};
pub use periodicity::{
    SimulatedPeriodicity, simulate_periodicity, test_periodicity, usual_periodicity_reps,
};
pub use piar::{Growth, Piar, PiarOptions};
pub use process::Process;
