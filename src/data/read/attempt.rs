//! One reading of a file under one set of options, through all the stages.

use super::cells::{self, Contents};
use super::panel::note_span;
use super::refusal::Result;
use super::{Notes, ReadOptions, choose};
use crate::data::Panel;

pub fn attempt(bytes: &[u8], options: &ReadOptions) -> Result<(Panel, Notes)> {
    let mut notes = Notes::default();
    let panel = match cells::read(bytes, options, &mut notes)? {
        Contents::SavedCsv(panel) => {
            note_span(&panel, &mut notes);
            panel
        }
        Contents::SavedJson(panel) => panel,
        Contents::Sheets(sheets) => choose::best_sheet(&sheets, options, &mut notes)?,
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
