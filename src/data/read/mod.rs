//! Reads a data file by its structure, in four stages: the bytes become [`cells`], the cells get a
//! [`layout`], its rows get [`dates`], and the values fill a [`panel`].
//!
//! The modules are declared from the ground up. Each uses only those before it, and a test holds
//! them to that.

// What the stages share.
mod options;

mod notes;

mod refusal;

pub mod values;

mod saved;

mod timeline;

// The stages.
mod cells;

mod layout;

mod dates;

mod panel;

// What runs them: for each table of a file, for the file, and for each remedy of a refusal.
mod choose;

mod attempt;

mod advice;

#[cfg(test)]
mod tests;

pub use notes::Notes;
pub use options::{DateOrder, Duplicates, FiscalName, Layout, Mark, Place, ReadOptions};
pub use saved::{FORMAT_VERSION, is_formula, time_heading};

use super::Panel;
use crate::base::error::Error;
use attempt::attempt;

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Panel, Notes), Error> {
    attempt(bytes, options).map_err(|refusal| advice::with_tried_advice(refusal, bytes, options))
}
