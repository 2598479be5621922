//! From cells to a table: which rows hold data, what dates them, and what the columns are called.

mod axis;
mod names;
mod rows;

pub use axis::Axis;

use super::cells::{Sheet, View};
use super::values::stamp::Stamp;
use super::{Notes, Place, ReadOptions};
use crate::error::{Error, Result, bail};
use crate::limits;
use crate::words::{grouped, suggestion};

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

pub fn find<'a>(sheet: &'a Sheet, options: &ReadOptions, notes: &mut Notes) -> Result<Table<'a>> {
    let plain = View { sheet, is_turned: false };
    if plain.rows().saturating_mul(plain.columns()) > 2 * limits::CELLS {
        bail!(
            "{} rows of up to {} cells are past the limit of {} cells",
            grouped(plain.rows()),
            grouped(plain.columns()),
            grouped(limits::CELLS)
        );
    }
    let (view, axis) = axis::find(sheet, options)?;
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
    names::fill_in(&mut table, options)?;
    Ok(table)
}

impl Table<'_> {
    pub fn column(&self, place: &Place) -> Result<usize> {
        let found = match place {
            Place::Named(name) => self.names.iter().position(|own| own == name),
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
        match crate::words::shortened(&self.names[column], 40) {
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
            crate::words::shortened(self.view.cell(row, column), 40)
        )
    }
}
