//! Rows of cells, kept in one buffer.

use crate::error::{Result, bail};
use crate::limits;
use crate::words::grouped;

/// Marks a cell that the file itself says is a number, and that is written with a decimal point.
const TYPED: u32 = 1 << 31;

#[derive(Debug, Clone, Default)]
pub struct Sheet {
    /// Empty for a text file.
    pub name: String,
    /// Of a text file.
    pub separator: Option<u8>,
    text: String,
    /// Where each cell ends in the text.
    ends: Vec<u32>,
    /// Where each row ends among the cells, and its number in the file.
    rows: Vec<(u32, u32)>,
    width: usize,
}

impl Sheet {
    pub fn named(name: &str, separator: Option<u8>) -> Self {
        Self { name: name.into(), separator, ..Self::default() }
    }

    pub fn push(&mut self, cell: &str, is_typed_number: bool) -> Result<()> {
        self.text.push_str(
            cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')),
        );
        if self.ends.len() >= limits::CELLS || self.text.len() as u64 > 2 * limits::DATA_FILE_BYTES
        {
            bail!("the table is past the limit of {} cells", grouped(limits::CELLS));
        }
        self.ends.push(self.text.len() as u32 | if is_typed_number { TYPED } else { 0 });
        Ok(())
    }

    /// A run of blank lines before the row is kept as one blank row.
    pub fn end_row(&mut self, number: usize, follows_blank: bool) {
        let start = self.rows.last().map_or(0, |row| row.0);
        self.rows.extend((follows_blank && start > 0).then(|| (start, number as u32 - 1)));
        self.rows.push((self.ends.len() as u32, number as u32));
        self.width = self.width.max(self.ends.len() - start as usize);
    }

    pub fn typed_numbers(&self) -> usize {
        self.ends.iter().filter(|&&end| end & TYPED != 0).count()
    }

    fn cells_of(&self, row: usize) -> std::ops::Range<usize> {
        row.checked_sub(1).map_or(0, |above| self.rows[above].0 as usize)..self.rows[row].0 as usize
    }

    fn cell(&self, row: usize, column: usize) -> (&str, bool) {
        let Some(cell) = self.cells_of(row).nth(column) else { return ("", false) };
        let start = cell.checked_sub(1).map_or(0, |before| self.ends[before] & !TYPED);
        (
            &self.text[start as usize..(self.ends[cell] & !TYPED) as usize],
            self.ends[cell] & TYPED != 0,
        )
    }
}

/// A sheet as it is, or turned so that time runs down.
#[derive(Debug, Clone, Copy)]
pub struct View<'a> {
    pub sheet: &'a Sheet,
    pub is_turned: bool,
}

impl<'a> View<'a> {
    fn in_sheet(self, row: usize, column: usize) -> (usize, usize) {
        if self.is_turned { (column, row) } else { (row, column) }
    }

    pub fn rows(self) -> usize {
        self.in_sheet(self.sheet.rows.len(), self.sheet.width).0
    }

    pub fn columns(self) -> usize {
        self.in_sheet(self.sheet.rows.len(), self.sheet.width).1
    }

    /// The cells that the file has in this row, blank ones included.
    pub fn length_of(self, row: usize) -> usize {
        if self.is_turned { self.columns() } else { self.sheet.cells_of(row).len() }
    }

    /// Empty past the end of a row.
    pub fn cell(self, row: usize, column: usize) -> &'a str {
        self.typed_cell(row, column).0
    }

    pub fn typed_cell(self, row: usize, column: usize) -> (&'a str, bool) {
        let (row, column) = self.in_sheet(row, column);
        if row < self.sheet.rows.len() { self.sheet.cell(row, column) } else { ("", false) }
    }

    pub fn is_blank(self, row: usize) -> bool {
        (0..self.length_of(row)).all(|column| self.cell(row, column).is_empty())
    }

    /// The number that the file gives this row, from 1.
    pub fn row_number(self, row: usize) -> usize {
        if self.is_turned { row + 1 } else { self.sheet.rows[row].1 as usize }
    }

    pub fn column_number(self, column: usize) -> usize {
        Self { is_turned: !self.is_turned, ..self }.row_number(column)
    }

    /// "row 12", as the file has it.
    pub fn row_name(self, row: usize) -> String {
        format!("{} {}", if self.is_turned { "column" } else { "row" }, self.row_number(row))
    }

    pub fn column_name(self, column: usize) -> String {
        Self { is_turned: !self.is_turned, ..self }.row_name(column)
    }

    pub fn place(self, row: usize, column: usize) -> String {
        format!("{}, {}", self.row_name(row), self.column_name(column))
    }
}
