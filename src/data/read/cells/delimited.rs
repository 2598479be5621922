//! Cuts text into cells, at the separator that leaves the most of it as dates and numbers.

use super::Sheet;
use crate::data::read::saved::begins_as_saved;
use crate::data::read::values::{number, stamp};
use crate::data::read::{Mark, Notes, ReadOptions};
use crate::error::{Error, Result, bail};

/// Of those that fit equally well, the last is taken.
const SEPARATORS: [(u8, &str); 5] =
    [(b' ', "blanks"), (b'|', "bars"), (b'\t', "tabs"), (b';', "semicolons"), (b',', "commas")];
const SAMPLE_BYTES: usize = 1 << 17;

pub fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Sheet> {
    let declared = match text.as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, b'\n', ..] => Some(*separator),
        _ => begins_as_saved(text).then_some(b','),
    };
    let separator = options.separator.or(declared).unwrap_or_else(|| detect(text, options));
    let sheet = split(text, separator, options)?;
    let name = SEPARATORS
        .iter()
        .find(|known| known.0 == separator)
        .map_or(format!("`{}`", separator as char), |known| known.1.into());
    if (super::View { sheet: &sheet, is_turned: false }).columns() > 1 {
        notes.tell(format!("Cells are separated by {name}."));
    }
    Ok(sheet)
}

fn detect(text: &str, options: &ReadOptions) -> u8 {
    let head = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let tail =
        &text[text.ceil_char_boundary(text.len().saturating_sub(SAMPLE_BYTES)).max(head.len())..];
    let sample = format!("{head}\n{}", tail.split_once('\n').map_or("", |(_, lines)| lines));
    let fit = |separator: u8| {
        let mut understood = 0;
        let _ = for_each_row(&sample, separator, |cells, _, _| {
            let is_value = |cell: &&str| {
                number::is_value(cell)
                    || stamp::parse(cell).is_some()
                    || stamp::season_label(cell).is_some()
            };
            let visible = |cell: &str| 1 + cell.chars().filter(|c| !c.is_whitespace()).count();
            // Blanks inside one number are far rarer than blanks between two.
            let is_whole = |cell: &&str| {
                (cells.len() > 1 || !cell.contains([' ', '\t'])) && !cell.ends_with([',', ';'])
            };
            understood += cells
                .iter()
                .map(|cell| cell.trim())
                .filter(is_value)
                .filter(is_whole)
                .map(visible)
                .sum::<usize>();
            Ok(())
        });
        let is_plausible = sample.contains(separator as char)
            && !(separator == b',' && options.decimal == Some(Mark::Comma));
        (understood, is_plausible, separator != b',' || is_plausible)
    };
    SEPARATORS
        .into_iter()
        .map(|(separator, _)| separator)
        .max_by_key(|&separator| fit(separator))
        .unwrap_or(b',')
}

/// Gives `take` each row's cells, its line, and whether a blank line precedes it.
fn for_each_row(
    text: &str,
    separator: u8,
    mut take: impl FnMut(&[&str], usize, bool) -> Result<()>,
) -> Result<()> {
    // Blanks after a separator would hide the quotes of the next cell.
    let tidied = match separator {
        b' ' => text.replace('\t', " "),
        _ if text.contains(&format!("{} \"", separator as char)) => {
            text.replace(&format!("{} \"", separator as char), &format!("{}\"", separator as char))
        }
        _ => String::new(),
    };
    let text = if tidied.is_empty() { text } else { &tidied };
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    while reader
        .read_record(&mut record)
        .map_err(|error| Error::new(format!("the text cannot be cut into cells: {error}")))?
    {
        let (byte, line) = record
            .position()
            .map_or((0, 1), |position| (position.byte() as usize, position.line() as usize));
        let blanks = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        let cells: Vec<&str> =
            record.iter().filter(|cell| separator != b' ' || !cell.is_empty()).collect();
        take(&cells, line + blanks, blanks > 0)?;
    }
    Ok(())
}

fn split(text: &str, separator: u8, options: &ReadOptions) -> Result<Sheet> {
    let mut sheet = Sheet::named("", Some(separator));
    for_each_row(text, separator, |cells, line, follows_blank| {
        if options.rows.as_ref().is_some_and(|rows| !rows.contains(&line)) {
            return Ok(());
        }
        for cell in cells {
            let is_data = |line: &str| {
                line.split(separator as char)
                    .filter(|part| {
                        number::is_number(part.trim()) || stamp::parse(part.trim()).is_some()
                    })
                    .count()
                    > 1
            };
            if cell.contains('\n') && separator != b' ' && cell.lines().skip(1).any(is_data) {
                bail!("a quotation mark in row {line} is not closed, so it would swallow the rows below"; "close or remove it");
            }
            // Spreadsheets write ="007" to keep a cell as text.
            sheet.push(
                cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell),
                false,
            )?;
        }
        sheet.end_row(line, follows_blank);
        Ok(())
    })?;
    Ok(sheet)
}
