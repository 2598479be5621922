//! What a single cell can mean.

pub mod clock;
mod east_asian;
mod fiscal;
mod months;
pub mod number;
pub mod ranges;
pub mod stamp;
pub mod vocabulary;
