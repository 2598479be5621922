//! The numerical tools that the methods share, each written once.

pub mod dense;
pub mod distribution;
pub mod eigen;
pub mod fourier;
pub mod least_squares;
pub mod monte_carlo;
pub mod newton;
pub mod summary;

pub type Matrix = nalgebra::DMatrix<f64>;
