//! What every other part may use: errors, limits, and small pieces of English.

pub mod advice;
pub mod budget;
pub mod error;
pub mod limits;
pub mod words;
