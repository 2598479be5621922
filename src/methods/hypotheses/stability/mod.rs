//! Tests whose null is stability: Canova and Hansen's, Caner's and Tam and Reinsel's of the seasons, and KPSS.

mod caner;
mod canova_hansen;
mod effects;
mod kpss;
mod stage;
mod statistic;
mod tam_reinsel;

pub use caner::{Caner, CanerOptions, test_caner};
pub use canova_hansen::{CanovaHansen, CanovaHansenOptions, test_canova_hansen};
pub use kpss::{Kpss, test_kpss};
pub use statistic::{Covariance, Kernel};
pub use tam_reinsel::{DriftOptions, DriftTest, test_tam_reinsel};
