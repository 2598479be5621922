//! The methods that make their own choices, by calling the models and tests below them.

pub mod adjustment;
pub mod ensemble;
pub mod kinds;
pub mod orders;
