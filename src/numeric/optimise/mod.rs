//! Minimisation.

pub mod finite_differences;
pub mod line_search;
pub mod newton;
