//! Rows of cells, kept in one buffer.

use std::ops::Range;

use crate::base::budget::Budget;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::read::values::stamp::Epoch;

/// Marks a cell that the file itself says is a number, and that is written with a decimal point.
const TYPED: u32 = 1 << 31;

#[derive(Debug, Clone, Default)]
pub struct Sheet {
    /// Empty for a text file.
    pub name: String,
    /// What separates the cells, if the sheet comes from a text file.
    pub separator: Option<u8>,
    pub epoch: Epoch,
    /// The format allows only one table, so a second column of dates is just a variable.
    pub is_one_table: bool,
    /// What is odd about the cells, whatever table they turn out to hold.
    pub cautions: Vec<String>,
    /// Where blanks separate the cells, the lines that began with a lone mark for a comment, which is dropped.
    pub comment_lines: Vec<usize>,
    text: String,
    /// Where each cell ends in the text.
    ends: Vec<u32>,
    /// Where blanks separate the cells, the characters of its line that each one covers.
    spans: Vec<Range<u16>>,
    /// Where each row ends among the cells, and its number in the file.
    rows: Vec<(u32, u32)>,
    width: usize,
    /// The columns of the file that lie to the left of this sheet.
    skipped_columns: usize,
    budget: Budget,
}

/// Makes room for `more` items, if the budget allows it.
fn grow<T>(items: &mut Vec<T>, more: usize, budget: &Budget) -> Result<()> {
    if items.len() + more > items.capacity() {
        let growth = (items.len() / 2).max(more).max(64);
        budget.require(growth * size_of::<T>())?;
        items.reserve_exact(growth);
    }
    Ok(())
}

impl Sheet {
    pub fn new(name: &str, separator: Option<u8>, budget: &Budget) -> Self {
        Self { name: name.into(), separator, budget: budget.clone(), ..Self::default() }
    }

    /// For a statistical program's file, which has a variable in each column.
    pub fn of_variables(budget: &Budget) -> Self {
        Self { is_one_table: true, ..Self::new("", None, budget) }
    }

    /// Makes room for so many more bytes of text.
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.budget.require(bytes)?;
        self.text.reserve_exact(bytes);
        Ok(())
    }

    pub fn push(&mut self, cell: &str, is_typed_number: bool) -> Result<()> {
        if self.text.len() + cell.len() > self.text.capacity() {
            self.reserve(cell.len().max(self.text.len() / 2))?;
        }
        self.text.push_str(
            cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')),
        );
        if self.ends.len() >= limits::CELLS || self.text.len() as u64 > 2 * limits::DATA_FILE_BYTES
        {
            bail!("the table is past the limit of {} cells", grouped(limits::CELLS));
        }
        grow(&mut self.ends, 1, &self.budget)?;
        // This cell may begin a row, and follow a blank one.
        grow(&mut self.rows, 2, &self.budget)?;
        self.ends.push(self.text.len() as u32 | if is_typed_number { TYPED } else { 0 });
        Ok(())
    }

    /// Says where in its line the last cell stands.
    pub fn place_last(&mut self, span: Range<usize>) -> Result<()> {
        let [start, end] = [span.start, span.end].map(|at| at.try_into().unwrap_or(u16::MAX));
        grow(&mut self.spans, 1, &self.budget)?;
        self.spans.push(start..end);
        Ok(())
    }

    pub fn cell_count(&self) -> usize {
        self.ends.len()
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

    fn cells_of(&self, row: usize) -> Range<usize> {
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

    pub fn turned(self) -> Self {
        Self { is_turned: !self.is_turned, ..self }
    }

    /// These columns as a sheet of their own, which keeps the file's numbers for its rows and columns.
    pub fn columns_apart(self, columns: Range<usize>) -> Result<Sheet> {
        let whole = self.sheet;
        let (rows, columns) =
            if self.is_turned { (columns, 0..whole.width) } else { (0..whole.rows.len(), columns) };
        let mut part = Sheet {
            epoch: whole.epoch,
            comment_lines: whole.comment_lines.clone(),
            skipped_columns: whole.skipped_columns + columns.start,
            ..Sheet::new(&whole.name, whole.separator, &whole.budget)
        };
        for row in rows {
            let cells = whole.cells_of(row);
            for column in columns.start..columns.end.min(cells.len()) {
                let (cell, is_typed) = whole.cell(row, column);
                part.push(cell, is_typed)?;
                part.spans.extend(whole.spans.get(cells.start + column).cloned());
            }
            part.end_row(whole.rows[row].1 as usize, false);
        }
        Ok(part)
    }

    /// Where blanks separate the cells, the characters of its line that this one covers.
    pub fn span(self, row: usize, column: usize) -> Option<Range<u16>> {
        let (row, column) = self.in_sheet(row, column);
        self.sheet.spans.get(self.sheet.cells_of(row).nth(column)?).cloned()
    }

    pub fn is_marked_comment(self, row: usize) -> bool {
        !self.is_turned && self.sheet.comment_lines.binary_search(&self.row_number(row)).is_ok()
    }

    /// The cells of a row that are not empty.
    pub fn filled(self, row: usize) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
        let cells = (0..self.length_of(row)).map(move |column| self.cell(row, column));
        cells.filter(|cell| !cell.is_empty())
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
        self.filled(row).next().is_none()
    }

    /// The number that the file gives this row, from 1.
    pub fn row_number(self, row: usize) -> usize {
        if self.is_turned {
            self.sheet.skipped_columns + row + 1
        } else {
            self.sheet.rows[row].1 as usize
        }
    }

    pub fn column_number(self, column: usize) -> usize {
        self.turned().row_number(column)
    }

    /// "row 12", as the file has it.
    pub fn row_name(self, row: usize) -> String {
        format!("{} {}", if self.is_turned { "column" } else { "row" }, self.row_number(row))
    }

    pub fn column_name(self, column: usize) -> String {
        self.turned().row_name(column)
    }

    pub fn place(self, row: usize, column: usize) -> String {
        format!("{}, {}", self.row_name(row), self.column_name(column))
    }
}
