//! Excel and OpenDocument workbooks.

use std::fmt::Display;
use std::io::Cursor;

use calamine::{Data, Reader, Sheets};

use super::Sheet;
use crate::data::read::{Place, ReadOptions};
use crate::error::{Error, Result, bail};
use crate::limits;
use crate::words::suggestion;

fn unreadable(cause: impl Display) -> Error {
    Error::new(format!("the workbook cannot be read: {cause}"))
        .hint("it may be damaged, protected by a password, or an archive to unpack first")
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Sheet>> {
    require_unpacked_size(bytes)?;
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut names = workbook.sheet_names();
    if let Some(place) = &options.sheet {
        let (found, given) = match place {
            Place::Named(name) => (names.iter().find(|own| *own == name), name.clone()),
            Place::Numbered(number) => (names.get(number - 1), number.to_string()),
        };
        let Some(found) = found else {
            bail!("there is no sheet `{given}`"; "{}", suggestion(&given, "sheets", &names.iter().map(String::as_str).collect::<Vec<_>>()));
        };
        names = vec![found.clone()];
    }
    let mut sheets = Vec::new();
    for name in names {
        let mut filling =
            Filling { sheet: Sheet::named(&name, None), options, at: None, follows_blank: false };
        match &mut workbook {
            // Cell by cell, since one far corner would make the whole rectangle too large to hold.
            Sheets::Xlsx(xlsx) => match xlsx.worksheet_cells_reader(&name) {
                Ok(mut cells) => {
                    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                        filling.put(cell.get_position(), &cell.get_value().clone().into())?;
                    }
                }
                Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
                Err(error) => return Err(unreadable(error)),
            },
            other => {
                let range = other.worksheet_range(&name).map_err(unreadable)?;
                let (top, left) = range.start().unwrap_or_default();
                range.used_cells().try_for_each(|(row, column, value)| {
                    filling.put((top + row as u32, left + column as u32), value)
                })?;
            }
        }
        sheets.extend(filling.finish());
    }
    Ok(sheets)
}

/// A small archive can hold far more than fits in memory.
fn require_unpacked_size(bytes: &[u8]) -> Result<()> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    let mut room = 2 * limits::DATA_FILE_BYTES;
    for index in 0..archive.len() {
        let mut part = std::io::Read::take(archive.by_index(index).map_err(unreadable)?, room + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or_else(|| {
            Error::new(format!(
                "unpacked, the workbook is larger than the limit of {} MB",
                limits::DATA_FILE_BYTES >> 19
            ))
        })?;
    }
    Ok(())
}

/// Takes cells in reading order.
struct Filling<'a> {
    sheet: Sheet,
    options: &'a ReadOptions,
    /// The row in hand and its next column.
    at: Option<(u32, u32)>,
    follows_blank: bool,
}

impl Filling<'_> {
    fn put(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        if *value == Data::Empty
            || self.options.rows.as_ref().is_some_and(|rows| !rows.contains(&(row as usize + 1)))
        {
            return Ok(());
        }
        let next = match self.at {
            Some(at) if (row, column) < at => return Err(unreadable("its cells are out of order")),
            Some((current, next)) if current == row => next,
            Some((current, _)) => {
                self.sheet.end_row(
                    current as usize + 1,
                    std::mem::replace(&mut self.follows_blank, row > current + 1),
                );
                0
            }
            None => 0,
        };
        (next..column).try_for_each(|_| self.sheet.push("", false))?;
        self.at = Some((row, column.saturating_add(1)));
        let text = match value {
            Data::DateTime(date) if date.is_datetime() && (0.0..3e6).contains(&date.as_f64()) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                format!("{year:04}-{month:02}-{day:02}")
            }
            // A failed formula has no value.
            Data::Error(_) => "#N/A".into(),
            other => other.to_string(),
        };
        self.sheet.push(&text, matches!(value, Data::Int(_) | Data::Float(_)))
    }

    fn finish(mut self) -> Option<Sheet> {
        self.sheet.end_row(self.at?.0 as usize + 1, self.follows_blank);
        Some(self.sheet)
    }
}
