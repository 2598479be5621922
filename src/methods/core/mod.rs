//! What every method is made of: the traits of models, terms and effects, estimates, statistics and simulation.

pub mod admissible;
pub mod breaks;
pub mod dynamics;
pub mod effects;
pub mod estimates;
pub mod holidays;
pub mod lags;
pub mod model;
pub mod pattern;
pub mod prediction;
pub mod process;
pub mod regressors;
pub mod residuals;
pub mod sample;
pub mod simulation;
pub mod slopes;
pub mod stat;
pub mod terms;
pub mod transform;
