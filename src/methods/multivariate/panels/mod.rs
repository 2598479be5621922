//! Panels of autoregressions in first differences, in which each member has its own seasonal
//! intercepts (Franses and Kunst 1999).

mod cluster;
mod contrasts;
mod dependence;
mod fit;
mod member;
mod null;
mod patterns;
mod pooled;
mod random_effects;
mod stacked;
#[cfg(test)]
mod tests;

pub use cluster::{Clusters, cluster};
pub use fit::{Common, PanelModel, PanelOptions, panel_common, panel_individual};
pub use member::Member;
pub use patterns::{CommonPattern, PValues, Pattern, test_common_pattern, test_pattern};
pub use pooled::{PooledPattern, pooled_pattern};
