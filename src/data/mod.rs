//! Dated values, and the files that they come from.

pub mod bundled;
mod calendar;
pub mod files;
mod label;
mod panel;
mod period;
pub mod read;
mod series;
pub mod write;

pub use calendar::{Calendar, day_number, decimal_year};
pub use label::Label;
pub use panel::Panel;
pub use period::Period;
pub use series::Series;
