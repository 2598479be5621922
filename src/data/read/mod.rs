//! Reads a data file by its structure: bytes to [`cells`], cells to a [`layout`], the layout to a panel.

mod assemble;
mod cells;
mod layout;
mod options;
mod saved;
mod timeline;
pub mod values;

pub use options::{DateOrder, Duplicates, Layout, Mark, Place, ReadOptions};
pub use saved::{FORMAT_VERSION, is_formula, time_heading};

use super::Panel;
use crate::error::{Result, bail};
use crate::words::some_of;
use cells::Sheet;

/// What was decided on the way.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    all: Vec<String>,
    /// Those that rest on a convention and could be wrong, which the user should see in any case.
    pub cautions: Vec<String>,
}

impl Notes {
    fn tell(&mut self, note: impl Into<String>) {
        self.all.push(note.into());
    }

    fn caution(&mut self, note: String) {
        self.all.push(note.clone());
        self.cautions.push(note);
    }
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Panel, Notes)> {
    let mut notes = Notes::default();
    let panel = match cells::read(bytes, options, &mut notes)? {
        cells::Contents::Saved(text) => saved::read_json(&text)?,
        cells::Contents::Sheets(sheets) => best_sheet(&sheets, options, &mut notes)?,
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

/// Of a workbook's sheets, the one with the most observations.
fn best_sheet(sheets: &[Sheet], options: &ReadOptions, notes: &mut Notes) -> Result<Panel> {
    let attempt = |sheet: &Sheet| {
        let mut own = notes.clone();
        let panel = layout::find(sheet, options, &mut own)
            .and_then(|table| assemble::panel(&table, options, &mut own));
        panel.map(|panel| (panel, own)).map_err(|error| {
            if sheet.name.is_empty() {
                error
            } else {
                error.within(format!("sheet `{}`", sheet.name))
            }
        })
    };
    let results: Vec<_> = sheets.iter().map(attempt).collect();
    // A sheet that fails counts with its numbers, so that a small table of notes cannot stand in for it.
    let size = |k: usize| match &results[k] {
        Ok((panel, _)) => panel.members().iter().map(|y| 2 * (y.len() - y.gaps().count())).sum(),
        Err(_) => sheets[k].typed_numbers(),
    };
    let Some(best) = (0..sheets.len()).rev().max_by_key(|&k| size(k)) else {
        bail!("the workbook has no sheet with any cells")
    };
    let (panel, own) = results[best].clone()?;
    *notes = own;
    if !sheets[best].name.is_empty() {
        notes.all.insert(0, format!("Sheet `{}`.", sheets[best].name));
    }
    let others =
        (0..sheets.len()).filter(|&k| k != best && results[k].is_ok() && 10 * size(k) > size(best));
    let others = some_of(others.map(|k| format!("`{}`", sheets[k].name)), 8);
    if !others.is_empty() {
        notes.caution(format!(
            "Only the sheet `{}` was read, but there is data in {} too; `sheet` chooses.",
            sheets[best].name, others
        ));
    }
    Ok(panel)
}
