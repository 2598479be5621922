//! A sheet from text whose cells are set apart by a separator.

use std::borrow::Cow;

use super::separator::{self, SEPARATORS};
use super::{Sheet, View, split};
use crate::base::error::{Result, bail};
use crate::data::read::saved::begins_as_saved;
use crate::data::read::values::{number, stamp};
use crate::data::read::{Notes, ReadOptions};

pub fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Sheet> {
    let text = &without_comment_blocks(text);
    let declared = match text.as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, b'\n', ..] => Some(*separator),
        _ => begins_as_saved(text).then_some(b','),
    };
    let declared = declared.filter(u8::is_ascii);
    let separator =
        options.separator.or(declared).unwrap_or_else(|| separator::detect(text, options));
    let sheet = cut(text, separator, options)?;
    let name = SEPARATORS
        .iter()
        .find(|known| known.0 == separator)
        .map_or(format!("`{}`", separator as char), |known| known.1.into());
    if (View { sheet: &sheet, is_turned: false }).columns() > 1 {
        notes.tell(format!("Cells are separated by {name}."));
    }
    Ok(sheet)
}

/// Empties the lines from one that begins with `/*` to the next `*/`.
fn without_comment_blocks(text: &str) -> Cow<'_, str> {
    let mut kept = String::new();
    let mut rest = text;
    while let Some(start) = if rest.starts_with("/*") { Some(0) } else { rest.find("\n/*") } {
        let Some((comment, after)) = rest[start..].split_once("*/") else { break };
        kept += &rest[..start];
        kept.extend(comment.matches('\n'));
        rest = after;
    }
    if rest.len() == text.len() { text.into() } else { (kept + rest).into() }
}

fn cut(text: &str, separator: u8, options: &ReadOptions) -> Result<Sheet> {
    let mut sheet = Sheet::new("", Some(separator), &options.budget);
    sheet.reserve(text.len())?;
    let is_data = |line: &str| {
        let parts = line.split(separator as char).map(str::trim);
        parts.filter(|part| number::is_number(part) || stamp::parse(part).is_some()).count() > 1
    };
    split::for_each_row(text, separator, &options.budget, |row| {
        if options.rows.as_ref().is_some_and(|rows| !rows.contains(&row.line)) {
            return Ok(());
        }
        // As a cell, the mark would move the names in a comment off their columns.
        let is_comment = separator == b' ' && ["#", "##", "%", "//"].contains(&row.cells[0]);
        sheet.comment_lines.extend(is_comment.then_some(row.line));
        for (column, cell) in row.cells.iter().enumerate().skip(usize::from(is_comment)) {
            if cell.contains('\n') && cell.lines().skip(1).any(is_data) {
                bail!(
                    "a quotation mark in row {} is not closed, so it would swallow the rows \
                     below",
                    row.line;
                    "close or remove it"
                );
            }
            // Spreadsheets write ="007" to keep a cell as text.
            let unwrapped = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
            sheet.push(unwrapped.unwrap_or(cell), false)?;
            if let Some(span) = row.spans.get(column) {
                sheet.place_last(span.clone())?;
            }
        }
        sheet.end_row(row.line, row.follows_blank);
        Ok(())
    })?;
    Ok(sheet)
}
