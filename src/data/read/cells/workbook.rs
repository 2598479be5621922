//! Excel and OpenDocument workbooks.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};

use calamine::{
    Data, ExcelDateTime, Ods, Reader, SheetVisible, Sheets, Xls, XlsOptions, Xlsb, Xlsx,
};
use jiff::SignedDuration;
use jiff::civil::{DateTime, Time};

use super::{Sheet, open_document};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::{counted, some_of, suggestion};
use crate::data::read::values::stamp::Epoch;
use crate::data::read::{Notes, Place, ReadOptions};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

const OLD_EXCEL: [u8; 4] = [0xd0, 0xcf, 0x11, 0xe0];
/// The library holds all the cells of an old Excel file at once, and a copy of one sheet.
const BYTES_AN_OLD_CELL: usize = 64;

pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&OLD_EXCEL)
}

fn unreadable(cause: impl Display) -> Error {
    Error::new(format!("the workbook cannot be read: {cause}"))
        .hint("it may be damaged, or protected by a password; save it again")
}

pub fn read(bytes: &[u8], options: &ReadOptions, notes: &mut Notes) -> Result<Vec<Sheet>> {
    let mut workbook = open(bytes, &options.budget)?;
    if let Some(place) = &options.sheet {
        let name = named_sheet(&workbook.sheet_names(), place)?;
        return read_sheets(&mut workbook, &[name], options);
    }
    let names = |are_visible: bool| -> Vec<String> {
        let all = workbook.sheets_metadata().iter();
        all.filter(|sheet| (sheet.visible == SheetVisible::Visible) == are_visible)
            .map(|sheet| sheet.name.clone())
            .collect()
    };
    let visible = names(true);
    let hidden = names(false);
    let mut sheets = read_sheets(&mut workbook, &visible, options)?;
    let hidden_in_words = some_of(hidden.iter().map(|name| format!("`{name}`")), 8);
    if hidden.is_empty() {
        return Ok(sheets);
    }
    if sheets.iter().any(|sheet| sheet.typed_numbers() > 1) {
        notes.tell(format!("Hidden, and not read: {hidden_in_words}; `sheet` chooses one."));
    } else {
        notes.caution(format!(
            "No visible sheet has numbers, so the hidden {hidden_in_words} counted too."
        ));
        sheets.extend(read_sheets(&mut workbook, &hidden, options)?);
    }
    Ok(sheets)
}

/// The contents choose the reader, so that an error is that reader's own.
fn open<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Workbook<'a>> {
    let file = Cursor::new(bytes);
    if bytes.starts_with(&OLD_EXCEL) {
        let mut options = XlsOptions::default();
        options.max_cells = options.max_cells.min(budget.room() / BYTES_AN_OLD_CELL);
        return match Xls::new_with_options(file.clone(), options) {
            Ok(workbook) => Ok(Sheets::Xls(workbook)),
            // A newer workbook with a password is wrapped in the old format.
            Err(error) => match Xlsx::new(file) {
                Err(locked @ calamine::XlsxError::Password) => Err(unreadable(locked)),
                _ => Err(unreadable(error)),
            },
        };
    }
    let mut archive = zip::ZipArchive::new(file.clone()).map_err(unreadable)?;
    require_unpacked_size(&mut archive, budget)?;
    if let Ok(content) = archive.by_name("content.xml") {
        open_document::require_room(BufReader::new(content), budget)?;
        return Ods::new(file).map(Sheets::Ods).map_err(unreadable);
    }
    let names: Vec<String> = archive.file_names().flatten().map(|name| name.to_string()).collect();
    if names.iter().any(|name| name.ends_with("workbook.bin")) {
        Xlsb::new(file).map(Sheets::Xlsb).map_err(unreadable)
    } else if names.iter().any(|name| name.ends_with(".rels") || name.ends_with("workbook.xml")) {
        Xlsx::new(file).map(Sheets::Xlsx).map_err(unreadable)
    } else {
        bail!(
            "this is an archive of {}, not a workbook",
            some_of(names.iter().map(|name| format!("`{name}`")), 4);
            "unpack it first"
        )
    }
}

/// A small archive can hold far more than fits in memory.
fn require_unpacked_size(
    archive: &mut zip::ZipArchive<Cursor<&[u8]>>,
    budget: &Budget,
) -> Result<()> {
    /// The shared texts are all held at once, each with its own allocation.
    const MEMORY_PER_TEXT_BYTE: usize = 3;
    let mut room = limits::DATA_FILE_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let is_held_whole = part.name().is_ok_and(|name| name.contains("sharedStrings"));
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?;
        let Some(left) = room.checked_sub(size) else {
            bail!(
                "unpacked, the workbook is larger than the limit of {} MB",
                limits::DATA_FILE_BYTES >> 20
            )
        };
        room = left;
        budget.require(if is_held_whole { MEMORY_PER_TEXT_BYTE * size as usize } else { 1 })?;
    }
    Ok(())
}

fn named_sheet(names: &[String], place: &Place) -> Result<String> {
    let (found, given) = match place {
        Place::Named(given) => (names.iter().find(|name| *name == given), given.clone()),
        Place::Numbered(number) => (names.get(number - 1), number.to_string()),
    };
    let Some(found) = found else {
        bail!(
            "there is no sheet `{given}`";
            "{}",
            suggestion(&given, "sheets", &names.iter().map(String::as_str).collect::<Vec<_>>())
        );
    };
    Ok(found.clone())
}

fn read_sheets(
    workbook: &mut Workbook,
    names: &[String],
    options: &ReadOptions,
) -> Result<Vec<Sheet>> {
    names.iter().filter_map(|name| read_sheet(workbook, name, options).transpose()).collect()
}

/// `None` for an empty sheet or a chart.
fn read_sheet(workbook: &mut Workbook, name: &str, options: &ReadOptions) -> Result<Option<Sheet>> {
    let mut sheet = Sheet::new(name, None, &options.budget);
    let counts_from_1904 = match workbook {
        Sheets::Xls(xls) => xls.has_1904_epoch(),
        Sheets::Xlsx(xlsx) => xlsx.has_1904_epoch(),
        Sheets::Xlsb(xlsb) => xlsb.has_1904_epoch(),
        Sheets::Ods(_) => false,
    };
    if counts_from_1904 {
        sheet.epoch = Epoch::MacSpreadsheet;
    }
    let mut filling = Filling { sheet, options, at: None, follows_blank: false };
    let mut formulas = Formulas::default();
    match workbook {
        // Cell by cell, since one far corner would make the whole rectangle too large to hold.
        Sheets::Xlsx(xlsx) => {
            let mut cells = match xlsx.worksheet_cells_reader(name) {
                Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(None),
                cells => cells.map_err(unreadable)?,
            };
            while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
                let value = cell.value.into();
                cell.formula.inspect(|_| formulas.add(cell.pos, &value));
                filling.put(cell.pos, &value)?;
            }
        }
        Sheets::Xlsb(xlsb) => {
            let mut cells = xlsb.worksheet_cells_reader(name).map_err(unreadable)?;
            while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                filling.put(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        other => {
            let range = other.worksheet_range(name).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                filling.put((top + row as u32, left + column as u32), value)?;
            }
            let written = other.worksheet_formula(name).unwrap_or_default();
            let (top, left) = written.start().unwrap_or_default();
            for (row, column, _) in written.used_cells() {
                let place = (top + row as u32, left + column as u32);
                formulas.add(place, range.get_value(place).unwrap_or(&Data::Empty));
            }
        }
    }
    filling.sheet.cautions.extend(formulas.caution());
    Ok(filling.finish())
}

/// A program that writes formulas does not compute them, and stores no value or a zero.
#[derive(Default)]
struct Formulas {
    count: usize,
    zeros: usize,
    without_value: usize,
    first_unknown: Option<(u32, u32)>,
}

impl Formulas {
    fn add(&mut self, place: (u32, u32), value: &Data) {
        let is_zero = matches!(value, Data::Float(0.0) | Data::Int(0));
        self.count += 1;
        self.zeros += usize::from(is_zero);
        self.without_value += usize::from(*value == Data::Empty);
        if *value == Data::Empty && self.without_value == 1
            || is_zero && self.first_unknown.is_none()
        {
            self.first_unknown = Some(place);
        }
    }

    fn caution(&self) -> Option<String> {
        let (row, column) = self.first_unknown?;
        let fault = match self.without_value {
            0 if self.count > 1 && self.zeros == self.count => {
                "Every formula has the stored value 0, so none may have been computed".into()
            }
            0 => return None,
            count => format!(
                "No value is stored for {}, so those cells are empty",
                counted(count, "formula")
            ),
        };
        Some(format!(
            "{fault}, as in row {}, column {}; open the workbook in a spreadsheet and save it.",
            row + 1,
            column + 1
        ))
    }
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
            Data::DateTime(date) if let Some(text) = in_writing(date, self.sheet.epoch) => text,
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

/// The day, and the time unless that is midnight. Other programs than Excel count back before 1900.
fn in_writing(date: &ExcelDateTime, epoch: Epoch) -> Option<String> {
    const FARTHEST_DAY: f64 = 3e6;
    /// Excel believes in a 29 February 1900, so the days before it are one off.
    const BEFORE_FALSE_LEAP_DAY: std::ops::Range<f64> = 0.0..60.0;
    let days =
        Some(date.as_f64()).filter(|days| date.is_datetime() && days.abs() < FARTHEST_DAY)?;
    let day_zero = match (epoch == Epoch::MacSpreadsheet, BEFORE_FALSE_LEAP_DAY.contains(&days)) {
        (true, _) => DateTime::constant(1904, 1, 1, 0, 0, 0, 0),
        (false, true) => DateTime::constant(1899, 12, 31, 0, 0, 0, 0),
        (false, false) => DateTime::constant(1899, 12, 30, 0, 0, 0, 0),
    };
    let moment =
        day_zero.checked_add(SignedDuration::from_secs((days * 86_400.0).round() as i64)).ok()?;
    Some(match moment.time() {
        time if time == Time::midnight() => moment.date().to_string(),
        time if (0.0..1.0).contains(&days) => time.to_string(),
        _ => moment.to_string(),
    })
}
