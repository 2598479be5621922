//! The numerical tools that the methods share, each written once.

pub mod banded;
pub mod dense;
pub mod distribution;
pub mod eigen;
pub mod factorisation;
pub mod fourier;
pub mod gaps;
pub mod innovations;
pub mod kalman;
pub mod lag_products;
pub mod lanes;
pub mod least_squares;
pub mod monte_carlo;
mod normals;
pub mod optimise;
pub mod polynomial;
pub mod projection;
pub mod reduced_rank;
pub mod robust;
mod running_sums;
pub mod samples;
pub mod summary;
pub mod symmetric;
pub mod thresholds;
mod von_mises;
pub mod work_queue;

pub type Matrix = nalgebra::DMatrix<f64>;
