//! Tests of periodic autoregressions: for periodicity, for unit roots, and for a pattern that follows the cycle.

mod integration;
mod lane_fit;
mod lane_search;
mod nonperiodic;
mod null;
mod null_samples;
mod periodicity;
mod seasonal_cycle;
#[cfg(test)]
mod tests;

pub use integration::{Class, Integration, Scope, test_periodic_integration};
pub use nonperiodic::{NonperiodicNull, SimulatedPeriodicity};
pub use periodicity::{simulate_periodicity, test_periodicity, usual_periodicity_reps};
pub use seasonal_cycle::{SeasonalCycle, test_seasonal_cycle};
