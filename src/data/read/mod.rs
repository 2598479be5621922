//! Reads a data file by its structure: bytes to [`cells`], cells to a [`layout`], the layout to a panel.
//! The reading is then checked for [`doubts`], and a refusal's [`advice`] is tried before it is given.

mod advice;
mod assemble;
mod cells;
mod choose;
mod doubts;
mod layout;
mod options;
mod refusal;
mod saved;
#[cfg(test)]
mod tests;
mod timeline;
pub mod values;

pub use options::{DateOrder, Duplicates, FiscalName, Layout, Mark, Place, ReadOptions};
pub use saved::{FORMAT_VERSION, is_formula, time_heading};

use super::Panel;
use crate::base::error::Error;
use refusal::Result;

/// What was decided on the way.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    all: Vec<String>,
    /// Those that rest on a convention and could be wrong, which the user should see in any case.
    pub cautions: Vec<String>,
}

impl Notes {
    fn tell(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.all.contains(&note) {
            self.all.push(note);
        }
    }

    fn caution(&mut self, note: String) {
        if !self.cautions.contains(&note) {
            self.tell(&note);
            self.cautions.push(note);
        }
    }
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Panel, Notes), Error> {
    attempt(bytes, options).map_err(|refusal| advice::with_tried_advice(refusal, bytes, options))
}

fn attempt(bytes: &[u8], options: &ReadOptions) -> Result<(Panel, Notes)> {
    let mut notes = Notes::default();
    let panel = match cells::read(bytes, options, &mut notes)? {
        cells::Contents::Saved(panel) => panel,
        cells::Contents::Sheets(sheets) => choose::best_sheet(&sheets, options, &mut notes)?,
    };
    let panel = match options.year_starts {
        Some(season) => {
            let calendar = panel.calendar().starting_in(season)?;
            notes.tell(format!(
                "Seasons are counted from {}; dates are those of the calendar.",
                panel.calendar().season_name(season - 1)
            ));
            panel.map(|y| Ok(y.on(calendar)))?
        }
        None => panel,
    };
    Ok((panel.with_notes(notes.all.clone()), notes))
}
