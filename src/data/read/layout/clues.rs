//! What the cells show before anything is known of the layout.

use crate::data::read::Place;
use crate::data::read::cells::View;
use crate::data::read::saved::parse_heading;
use crate::data::read::values::{number, stamp};

/// Dates and headers are looked for in this many rows and columns from the start.
pub const SEARCHED: usize = 200;
/// Whether the first cell states the calendar, as in a saved table, so that nothing is left to guess.
pub fn tells_calendar(view: View) -> bool {
    parse_heading(view.cell(0, 0)).is_some()
}

/// Whether the cell is written like a date, though perhaps not one that is read.
pub fn looks_dated(cell: &str) -> bool {
    !number::is_number(cell) && (stamp::parse(cell).is_some() || stamp::year_inside(cell).is_some())
}

/// Before the header is known, a name may be in any of the first rows.
pub fn column_of(view: View, place: &Place) -> Option<usize> {
    (0..view.columns()).find(|&column| match place {
        Place::Named(name) => {
            (0..view.rows().min(SEARCHED)).any(|row| view.cell(row, column) == name)
        }
        Place::Numbered(number) => view.column_number(column) == *number,
    })
}
