//! What a single cell can mean.

pub mod number;
pub mod stamp;
pub mod vocabulary;
