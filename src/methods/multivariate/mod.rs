//! The models and tests of several series.

pub mod panels;
pub mod systems;
