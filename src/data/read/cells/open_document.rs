//! Measures an OpenDocument workbook before it is opened. The library fills in every cell up to the
//! farthest one, so a file of a few bytes can ask for gigabytes.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};

use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::base::words::grouped;

/// A value and a formula for each cell.
const BYTES_A_CELL: usize = 64;

#[derive(Default)]
struct Extent {
    /// The place that the reading has reached, and how often the row and the cell there are repeated.
    row: usize,
    column: usize,
    row_repeats: usize,
    cell_repeats: usize,
    /// The last row and the last column in which a cell holds something.
    last_row: usize,
    last_column: usize,
    text_bytes: usize,
}

fn repeats(tag: &BytesStart, attribute: &str) -> usize {
    let given = tag.try_get_attribute(attribute).ok().flatten();
    given.and_then(|given| given.value.parse().ok()).unwrap_or(1)
}

impl Extent {
    fn enter(&mut self, tag: &BytesStart) {
        match tag.local_name().as_ref() {
            "table-row" => {
                self.row_repeats = repeats(tag, "table:number-rows-repeated");
                (self.row, self.column) = (self.row.saturating_add(self.row_repeats), 0);
            }
            "table-cell" | "covered-table-cell" => {
                self.cell_repeats = repeats(tag, "table:number-columns-repeated");
                self.column = self.column.saturating_add(self.cell_repeats);
                let attributes = tag.attributes_raw();
                if attributes.contains("value") || attributes.contains("formula") {
                    (self.last_row, self.last_column) =
                        (self.row, self.last_column.max(self.column));
                    self.add_text(attributes.len().saturating_sub(2 * BYTES_A_CELL));
                }
            }
            "s" => self.add_text(repeats(tag, "text:c")),
            _ => {}
        }
    }

    fn add_text(&mut self, bytes: usize) {
        let copies = self.row_repeats.saturating_mul(self.cell_repeats);
        self.text_bytes = self.text_bytes.saturating_add(bytes.saturating_mul(copies));
    }

    fn bytes(&self) -> usize {
        let cells = self.last_row.saturating_mul(self.last_column);
        cells.saturating_mul(BYTES_A_CELL).saturating_add(self.text_bytes)
    }
}

/// `content` is the XML of all the sheets.
pub fn require_room(content: impl BufRead, budget: &Budget) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let mut buffer = Vec::new();
    let mut sheet = Extent::default();
    let mut earlier_sheets = 0usize;
    loop {
        let event = reader.read_event_into(&mut buffer);
        match event.map_err(|error| Error::new(format!("the workbook cannot be read: {error}")))? {
            Event::Start(tag) | Event::Empty(tag) => sheet.enter(&tag),
            Event::Text(text) => sheet.add_text(text.trim().len()),
            Event::End(tag) if tag.local_name().as_ref() == "table" => {
                earlier_sheets += std::mem::take(&mut sheet).bytes();
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
        // One sheet is held twice while it is read.
        if sheet.bytes().saturating_mul(2).saturating_add(earlier_sheets)
            > budget.room().min(usize::MAX / 4)
        {
            bail!(
                "a sheet reaches to row {} and column {}, which needs more than the limit of \
                 memory",
                grouped(sheet.last_row),
                grouped(sheet.last_column);
                "delete any stray cell far from the table, save the workbook as xlsx, or raise \
                 the limit with `--memory MB`"
            );
        }
    }
}
