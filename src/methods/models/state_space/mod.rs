//! Models of unobserved components, estimated by the exact diffuse likelihood.

mod cycle;
mod differenced;
mod evaluation;
mod fit;
mod model;
mod movement;
mod search;
mod specification;
mod system;

pub use fit::{Component, Components};
pub use model::ComponentOptions;
pub use specification::{Cycle, Seasonal, Specification, Trend};
