//! `save`: the file's extension chooses the format.

use std::iter::once;
use std::path::Path;

use super::forecast::SystemForecast;
use super::plot::File;
use super::{Arguments, Native};
use crate::base::budget::Budget;
use crate::base::error::{Result, bail};
use crate::data::read::FORMAT_VERSION;
use crate::data::write::{csv, exact, guarded, panel_csv, tidy_csv};
use crate::data::{Panel, Series};
use crate::methods::automatic::adjustment::Adjustment;
use crate::methods::forecast::Forecast;
use crate::methods::models::spectral::HodrickPrescott;
use crate::render::document::{Block, Cell, Document};
use crate::render::{html, latex, markdown};
use crate::value::{Outcome, Value};

pub const NATIVES: &[Native] = &[("save", save)];

const EXTENSIONS: [&str; 5] = ["csv", "json", "md", "tex", "html"];

fn save(args: &Arguments) -> Result<Value> {
    let value: &Value = args.subject()?;
    let name: &str = args.get("to")?;
    let budget = args.budget();
    let extension = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
    let document = || value.document_within(budget);
    let contents = match extension.to_str() {
        Some("csv") => as_csv(value, budget)?,
        Some("json") => value.json_line(("sezon", FORMAT_VERSION), budget)?,
        Some("md") => markdown::render(&document()?).into(),
        Some("tex") => {
            [latex::OPENING, &latex::render(&document()?), latex::CLOSING].concat().into()
        }
        Some("html") => html::page(name, &html::render(&document()?)).into(),
        // The host refuses it, and names the extensions.
        _ => Vec::new(),
    };
    Ok(File { path: args.write(name, &EXTENSIONS, &contents)?, svg: None, is_written: true }.into())
}

/// The series of a value that is made of them.
fn series_of(value: &Value) -> Result<Option<Vec<Series>>> {
    Ok(Some(match value {
        Value::Series(y) => vec![(**y).clone()],
        Value::Panel(panel) => panel.members().to_vec(),
        Value::List(items) if matches!(items.first(), Some(Value::Series(_))) => {
            value.get::<Vec<&Series>>()?.into_iter().cloned().collect()
        }
        Value::ByMember(members) => {
            let mut all = Vec::new();
            for (name, part) in members.successes() {
                let Some(part) = series_of(part)? else { return Ok(None) };
                all.extend(part.iter().map(|y| {
                    y.renamed(&if part.len() > 1 {
                        format!("{name} {}", y.name())
                    } else {
                        name.into()
                    })
                }));
            }
            all
        }
        _ if let Ok(adjustment) = value.get::<&Adjustment>() => adjustment.columns()?,
        _ if let Ok(filter) = value.get::<&HodrickPrescott>() => {
            vec![
                filter.series.renamed("observed"),
                filter.trend.renamed("trend"),
                filter.cycle.renamed("cycle"),
            ]
        }
        _ if let Ok(system) = value.get::<&SystemForecast>() => {
            return series_of(&system.members().into());
        }
        _ => {
            let Ok(forecast) = value.get::<&Forecast>() else { return Ok(None) };
            columns_of(forecast)
        }
    }))
}

fn columns_of(forecast: &Forecast) -> Vec<Series> {
    let fields = forecast.fields().into_iter();
    fields.filter_map(|(name, field)| Some(field().get::<&Series>().ok()?.renamed(name))).collect()
}

/// The columns of each member's forecast. `None` for any other value.
fn forecasts_by_member(value: &Value) -> Option<Vec<(&str, Vec<Series>)>> {
    let Value::ByMember(members) = value else { return None };
    let each =
        members.successes().map(|(name, result)| Some((name, columns_of(result.get().ok()?))));
    each.collect::<Option<Vec<_>>>().filter(|each| !each.is_empty())
}

fn cell(value: &Value) -> String {
    match value {
        Value::Number(number) => exact(*number),
        Value::Int(int) => int.to_string(),
        other => guarded(&other.to_string()),
    }
}

fn row(value: &Value) -> Vec<String> {
    match value {
        Value::List(items) => items.iter().map(cell).collect(),
        Value::Record(fields) => fields.iter().map(|(_, value)| cell(value)).collect(),
        one => vec![cell(one)],
    }
}

fn numbered_columns(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("column{number}")).collect()
}

fn header(first: &Value) -> Vec<String> {
    match first {
        Value::Record(fields) => fields.iter().map(|(name, _)| guarded(name)).collect(),
        Value::List(items) => numbered_columns(items.len()),
        _ => vec!["value".into()],
    }
}

/// Numbers keep every digit, but the tables of a report are saved as they are shown.
fn as_csv(value: &Value, budget: &Budget) -> Result<Vec<u8>> {
    if let Some(each) = forecasts_by_member(value) {
        return tidy_csv(&each, budget);
    }
    if let Some(members) = series_of(value)? {
        return panel_csv(&Panel::new(members)?, budget);
    }
    value.require_room_to_write(budget)?;
    let is_plain = |first: &&Value| !matches!(first, Value::Outcome(_));
    let row = |value: &Value| value.require_room_as_text(budget).map(|()| row(value));
    match value {
        Value::Matrix(matrix) => {
            let rows = matrix.row_iter().map(|row| Ok(row.iter().copied().map(exact).collect()));
            csv(once(Ok(numbered_columns(matrix.ncols()))).chain(rows), budget)
        }
        Value::List(items) if let Some(first) = items.first().filter(is_plain) => {
            first.require_room_as_text(budget)?;
            csv(once(Ok(header(first))).chain(items.iter().map(row)), budget)
        }
        Value::Record(_) => csv([Ok(header(value)), row(value)], budget),
        Value::ByMember(members)
            if let Some(first) = members.successes().map(|(_, value)| value).find(is_plain) =>
        {
            let rows = members.rows.iter().map(|(name, result)| {
                // A member that failed keeps its row, with empty cells.
                let cells = result.as_ref().map_or(Ok(Vec::new()), row)?;
                Ok([vec![guarded(name)], cells].concat())
            });
            csv(once(Ok([vec!["series".into()], header(first)].concat())).chain(rows), budget)
        }
        _ => {
            let rows = shown_tables(value.document_within(budget)?);
            if rows.is_empty() {
                bail!(
                    "this {} has no table to save as CSV", value.type_name();
                    "save it as `.json`, which holds every field"
                );
            }
            csv(rows.into_iter().map(Ok), budget)
        }
    }
}

/// One below the other, with a blank row between.
fn shown_tables(document: Document) -> Vec<Vec<String>> {
    let cell = |cell: &Cell| {
        if let Cell::Number(number) = cell { number.clone() } else { guarded(cell.content()) }
    };
    let tables = document
        .0
        .into_iter()
        .filter_map(|block| if let Block::Table(table) = block { Some(table) } else { None });
    let tables = tables.map(|table| {
        let header = table.header.iter().map(|heading| guarded(heading)).collect();
        [header]
            .into_iter()
            .chain(table.rows.iter().map(|row| row.iter().map(cell).collect()))
            .collect::<Vec<Vec<String>>>()
    });
    tables.collect::<Vec<_>>().join(&Vec::new())
}
