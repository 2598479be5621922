//! Tests whose null is stability: Canova and Hansen's for seasonal intercepts, and KPSS.

mod caner;
mod canova_hansen;
mod effects;
mod kpss;
mod stage;
mod statistic;

pub use caner::{Caner, CanerOptions, test_caner};
pub use canova_hansen::{CanovaHansen, CanovaHansenOptions, test_canova_hansen};
pub use kpss::{Kpss, test_kpss};
pub use statistic::{Covariance, Kernel};
