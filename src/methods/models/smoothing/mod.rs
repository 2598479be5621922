//! Exponential smoothing in state-space form (Hyndman and others 2008), and the Theta method.

mod ets;
mod recursion;
mod search;
mod theta;

pub use ets::{Ets, EtsOptions};
pub use recursion::{ErrorForm, SeasonForm, TrendForm};
pub use theta::{Theta, ThetaOptions};
