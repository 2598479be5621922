//! The rows of data in a sheet, with their stamps and the names of the columns.

use super::axis::Axis;
use super::clues::SEARCHED;
use crate::base::error::{Error, Result};
use crate::base::words::{shortened, suggestion};
use crate::data::read::Place;
use crate::data::read::cells::View;
use crate::data::read::values::number;
use crate::data::read::values::stamp::Stamp;

/// A table whose view is turned, if need be, so that time runs down it.
pub struct Table<'a> {
    pub view: View<'a>,
    pub axis: Axis,
    /// The rows of data, and unless they are undated the stamp of each.
    pub rows: Vec<u32>,
    pub stamps: Vec<Stamp>,
    /// The name of each column; empty where it has none.
    pub names: Vec<String>,
    /// The columns that the header reaches. Past them a value has probably been cut in two.
    pub headed: usize,
    /// What the lines above a grid call its one series.
    pub title: String,
}

impl<'a> Table<'a> {
    /// The row of the view that holds the data at `position`.
    pub fn row(&self, position: usize) -> usize {
        self.rows[position] as usize
    }

    /// Some rows of data, spread over the table.
    pub fn sample(&self) -> impl Iterator<Item = usize> + Clone {
        self.rows.iter().step_by(self.rows.len().div_ceil(SEARCHED)).map(|&row| row as usize)
    }

    /// The column's cell in each row of data.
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

    pub fn column(&self, place: &Place) -> Result<usize> {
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
        match shortened(&self.names[column], 40) {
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
            shortened(self.view.cell(row, column), 40)
        )
    }
}
