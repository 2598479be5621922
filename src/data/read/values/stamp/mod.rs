//! A cell as a date. What one cell leaves open, the whole column settles in `timeline`.

mod any_form;
mod fiscal;
mod label;
mod meaning;
mod pieces;
pub mod ranges;
mod single;

pub use any_form::{parse, year, year_inside};
pub use label::season_label;
pub use meaning::{Epoch, Form, Stamp, UNKNOWN_WEEK, Within, YEAR_AS_MONTH, Years};
pub use pieces::is_bare_number;
