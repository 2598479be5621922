//! The tests of one series, the checks of their assumptions, and the rules that decide without a null.

pub mod decisions;
pub mod periodic;
pub mod robinson;
pub mod stability;
pub mod troubles;
pub mod unit_roots;
