//! The models of one series. The ARIMA model has a floor of its own, since it prepares series for the others.

pub mod fractional;
pub mod linear_quadratic;
pub mod periodic;
pub mod regress;
pub mod seasonal_naive;
pub mod smoothing;
pub mod spectral;
pub mod state_space;
pub mod treated;
