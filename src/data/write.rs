//! Panels and tables as CSV.

use super::read::{is_formula, time_heading};
use super::{Panel, Period, Series};
use crate::error::{Result, bail};
use crate::limits;
use crate::words::grouped;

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

/// A byte-order mark tells spreadsheets of any text that is not ASCII.
pub fn csv(rows: impl IntoIterator<Item = Vec<String>>) -> Vec<u8> {
    let mut text = String::new();
    for row in rows {
        // Some locales cut at semicolons and tabs too, which would free a formula after one.
        let quoted = |cell: String| match cell.contains([',', ';', '\t', '"', '\n', '\r']) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => cell,
        };
        text += &row.into_iter().map(quoted).collect::<Vec<_>>().join(",");
        text.push('\n');
    }
    if !text.is_ascii() {
        text.insert(0, '\u{feff}');
    }
    text.into_bytes()
}

pub fn panel_csv(panel: &Panel) -> Result<Vec<u8>> {
    let (calendar, indices) = (panel.calendar(), panel.indices());
    if (indices.end - indices.start) as usize * panel.members().len() > limits::CELLS {
        bail!("the table would be past the limit of {} cells", grouped(limits::CELLS); "save it as JSON, where each series has its own span");
    }
    let header =
        [time_heading(panel)].into_iter().chain(panel.names().into_iter().map(guarded)).collect();
    let row = |index| {
        [Period::At(calendar, index).to_string()]
            .into_iter()
            .chain(panel.members().iter().map(|y| exact(y.at(index))))
            .collect()
    };
    Ok(csv([header].into_iter().chain(indices.map(row))))
}

/// A row for each member and date. There is a member, and all have the same columns.
pub fn tidy_csv(members: &[(&str, Vec<Series>)]) -> Result<Vec<u8>> {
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
    Ok(csv([header].into_iter().chain(rows)))
}
