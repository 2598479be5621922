//! From cells to a table: which rows hold data, what dates them, and what the columns are called.

mod axis;
mod best_axis;
mod clues;
mod grid;
mod header;
mod names;
mod parts;
mod rows;
mod second_look;
mod survey;
mod table;

pub use axis::{Axis, Grid};
pub use clues::{SEARCHED, looks_dated, tells_calendar};
pub use parts::Part;
pub use table::Table;

use super::cells::{Sheet, View};
use super::refusal::{Result, refuse};
use super::{Notes, ReadOptions};
use crate::base::limits;
use crate::base::words::grouped;

/// The memory that each row takes from here to the panel, beside its cells.
const BYTES_A_ROW: usize = 80;

pub enum Found<'a> {
    One(Table<'a>),
    Several(Vec<Part>),
}

pub fn find<'a>(
    sheet: &'a Sheet,
    options: &ReadOptions,
    may_divide: bool,
    notes: &mut Notes,
) -> Result<Found<'a>> {
    let plain = View { sheet, is_turned: false };
    if plain.rows().saturating_mul(plain.columns()) > 2 * limits::CELLS {
        refuse!(
            "{} rows of up to {} cells are past the limit of {} cells",
            grouped(plain.rows()),
            grouped(plain.columns()),
            grouped(limits::CELLS)
        );
    }
    options.budget.require((plain.rows() + 4 * plain.columns()) * BYTES_A_ROW)?;
    let (view, axis) = best_axis::find(sheet, options)?;
    let may_divide =
        may_divide && !sheet.is_one_table && axis != Axis::Undated && !tells_calendar(view);
    if may_divide && let Some(parts) = parts::side_by_side(view, &axis, options, notes)? {
        return Ok(Found::Several(parts));
    }
    let mut first_notes = notes.clone();
    let mut table = table_along(view, axis, options, &mut first_notes)?;
    match second_look::better_axis(&table, options, notes)? {
        Some(axis) => table = table_along(view, axis, options, notes)?,
        None => *notes = first_notes,
    }
    if may_divide && let Some(parts) = parts::stacked(&table, options, notes)? {
        return Ok(Found::Several(parts));
    }
    Ok(Found::One(table))
}

/// The table that the view holds if this axis dates it.
fn table_along<'a>(
    view: View<'a>,
    axis: Axis,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Table<'a>> {
    let (rows, stamps) = rows::find(view, &axis, options, notes)?;
    let mut table = Table {
        view,
        axis,
        rows,
        stamps,
        names: Vec::new(),
        headed: view.columns(),
        title: String::new(),
    };
    names::fill_in(&mut table, options, notes)?;
    Ok(table)
}
