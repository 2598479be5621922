//! What a single cell can mean.

pub mod clock;
mod east_asian;
mod months;
pub mod number;
pub mod stamp;
pub mod vocabulary;
