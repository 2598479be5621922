//! From cells to a table: which rows hold data, what dates them, and what the columns are called.

mod axis;
mod grid;
mod header;
mod names;
mod parts;
mod rows;
mod second_look;
mod survey;

pub use axis::{Axis, Grid};
pub use parts::Part;

use super::cells::{Sheet, View};
use super::refusal::{Result, refuse};
use super::saved::parse_heading;
use super::values::number;
use super::values::stamp::{self, Stamp};
use super::{Notes, Place, ReadOptions};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::words::{grouped, suggestion};

/// Dates and headers are looked for in the first so many rows and columns.
pub const SEARCHED: usize = 200;
/// The memory that each row takes from here to the panel, beside its cells.
const BYTES_A_ROW: usize = 80;

pub enum Found<'a> {
    One(Table<'a>),
    Several(Vec<Part>),
}

/// Time runs down the view.
pub struct Table<'a> {
    pub view: View<'a>,
    pub axis: Axis,
    /// The rows of data, and unless they are undated the stamp of each.
    pub rows: Vec<u32>,
    pub stamps: Vec<Stamp>,
    /// For each column; empty where it has none.
    pub names: Vec<String>,
    /// The columns that the header reaches. Past them a value has probably been cut in two.
    pub headed: usize,
    /// What the lines above a grid call its one series.
    pub title: String,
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
    let (view, axis) = axis::find(sheet, options)?;
    let may_divide =
        may_divide && !sheet.is_one_table && axis != Axis::Undated && !tells_calendar(view);
    if may_divide && let Some(parts) = parts::side_by_side(view, &axis, options, notes)? {
        return Ok(Found::Several(parts));
    }
    let mut first_notes = notes.clone();
    let mut table = Table::new(view, axis, options, &mut first_notes)?;
    match second_look::better_axis(&table, options, notes)? {
        Some(axis) => table = Table::new(view, axis, options, notes)?,
        None => *notes = first_notes,
    }
    if may_divide && let Some(parts) = parts::stacked(&table, options, notes)? {
        return Ok(Found::Several(parts));
    }
    Ok(Found::One(table))
}

/// Whether the first cell states the calendar, as in a saved table, so that nothing is left to guess.
pub fn tells_calendar(view: View) -> bool {
    parse_heading(view.cell(0, 0)).is_some()
}

/// Whether the cell is written like a date, though perhaps not one that is read.
pub fn looks_dated(cell: &str) -> bool {
    !number::is_number(cell) && (stamp::parse(cell).is_some() || stamp::year_inside(cell).is_some())
}

impl<'a> Table<'a> {
    fn new(view: View<'a>, axis: Axis, options: &ReadOptions, notes: &mut Notes) -> Result<Self> {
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

    /// The row of the view that holds the data at `position`.
    pub fn row(&self, position: usize) -> usize {
        self.rows[position] as usize
    }

    /// Some rows of data, spread over the table.
    pub fn sample(&self) -> impl Iterator<Item = usize> + Clone {
        self.rows.iter().step_by(self.rows.len().div_ceil(SEARCHED)).map(|&row| row as usize)
    }

    /// One for each row of data.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        let view = self.view;
        self.rows.iter().map(move |&row| view.cell(row as usize, column))
    }

    /// The columns beside the dates in which the sample has a number.
    pub fn columns_with_numbers(&self) -> Vec<usize> {
        let time = self.axis.columns();
        let has_number =
            |column: usize| self.sample().any(|row| number::is_number(self.view.cell(row, column)));
        (0..self.view.columns())
            .filter(|&column| !time.contains(&column) && has_number(column))
            .collect()
    }

    pub fn column(&self, place: &Place) -> Result<usize, Error> {
        let found = match place {
            Place::Named(name) => self.names.iter().position(|known| known == name),
            Place::Numbered(number) => {
                (0..self.view.columns()).find(|&column| self.view.column_number(column) == *number)
            }
        };
        found.ok_or_else(|| {
            let (Place::Named(given), names): (_, Vec<&str>) = (
                place,
                self.names.iter().map(String::as_str).filter(|name| !name.is_empty()).collect(),
            ) else {
                return Error::new(format!("the table has only {} columns", self.view.columns()));
            };
            Error::new(format!("there is no column `{given}`"))
                .hint(suggestion(given, "columns", &names))
        })
    }

    /// "`price` (column 3)".
    pub fn column_in_words(&self, column: usize) -> String {
        match crate::base::words::shortened(&self.names[column], 40) {
            name if name.is_empty() => self.view.column_name(column),
            name => format!("`{name}` ({})", self.view.column_name(column)),
        }
    }

    /// "row 5, `price` (column 3): `n.e.s.`".
    pub fn quote(&self, row: usize, column: usize) -> String {
        format!(
            "{}, {}: `{}`",
            self.view.row_name(row),
            self.column_in_words(column),
            crate::base::words::shortened(self.view.cell(row, column), 40)
        )
    }
}
