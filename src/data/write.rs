//! Panels and tables as CSV.

use std::io::{self, Write};

use ::csv::{QuoteStyle, WriterBuilder};

use super::read::{is_formula, time_heading};
use super::{Panel, Period, Series};
use crate::base::budget::Budget;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::grouped;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// With an apostrophe before it, if a spreadsheet would take it for a formula. `load` drops that.
pub fn guarded(text: &str) -> String {
    if is_formula(text) { format!("'{text}") } else { text.into() }
}

/// The shortest spelling that reads back as the same number; empty if it is missing.
pub fn exact(value: f64) -> String {
    match value.abs() {
        _ if value.is_nan() => String::new(),
        0.0 | 1e-5..1e16 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// An empty row becomes a blank line. A byte-order mark tells spreadsheets of any text that is not ASCII.
pub fn csv(
    rows: impl IntoIterator<Item = Result<Vec<String>>>,
    budget: &Budget,
) -> Result<Vec<u8>> {
    let mut rows = rows.into_iter().peekable();
    let mut bytes = budget.written(|buffer| {
        while let Some(first) = rows.next() {
            let first = first.map_err(io::Error::other)?;
            if first.is_empty() {
                buffer.write_all(b"\n")?;
                continue;
            }
            // A writer keeps one style, so each run of rows that are quoted alike gets its own.
            let quotes_texts = holds_other_separator(&first);
            let style = if quotes_texts { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
            let mut writer =
                WriterBuilder::new().flexible(true).quote_style(style).from_writer(&mut *buffer);
            writer.write_record(first)?;
            let is_alike =
                |row: &Vec<String>| !row.is_empty() && holds_other_separator(row) == quotes_texts;
            while let Some(Ok(row)) = rows.next_if(|row| row.as_ref().is_ok_and(is_alike)) {
                writer.write_record(row)?;
            }
            writer.flush()?;
        }
        Ok(())
    })?;
    if !bytes.is_ascii() {
        bytes.reserve_exact(BYTE_ORDER_MARK.len());
        bytes.splice(..0, BYTE_ORDER_MARK.bytes());
    }
    Ok(bytes)
}

/// Some locales cut at semicolons and tabs too, which would free a formula after one.
fn holds_other_separator(row: &[String]) -> bool {
    row.iter().any(|cell| cell.contains([';', '\t']))
}

pub fn panel_csv(panel: &Panel, budget: &Budget) -> Result<Vec<u8>> {
    let calendar = panel.calendar();
    let indices = panel.indices();
    if (indices.end - indices.start) as usize * panel.members().len() > limits::CELLS {
        bail!(
            "the table would be past the limit of {} cells", grouped(limits::CELLS);
            "save it as JSON, where each series has its own span"
        );
    }
    let header =
        [time_heading(panel)].into_iter().chain(panel.names().into_iter().map(guarded)).collect();
    let row = |index| {
        [Period::At(calendar, index).to_string()]
            .into_iter()
            .chain(panel.members().iter().map(|y| exact(y.at(index))))
            .collect()
    };
    csv([header].into_iter().chain(indices.map(row)).map(Ok), budget)
}

/// A row for each member and date. There is a member, and all have the same columns.
pub fn tidy_csv(members: &[(&str, Vec<Series>)], budget: &Budget) -> Result<Vec<u8>> {
    let first = Panel::new(members[0].1.clone())?;
    let header = ["series".into(), time_heading(&first)]
        .into_iter()
        .chain(first.names().into_iter().map(guarded))
        .collect();
    let rows = members.iter().flat_map(|(name, columns)| {
        columns[0].indices().map(|index| {
            let keys = [guarded(name), Period::At(first.calendar(), index).to_string()];
            keys.into_iter().chain(columns.iter().map(|column| exact(column.at(index)))).collect()
        })
    });
    csv([header].into_iter().chain(rows).map(Ok), budget)
}
