//! A value as a document.

use super::{Summary, Value};
use crate::base::error::{Error, Result};
use crate::base::words::{counted, grouped};
use crate::data::{Panel, Series};
use crate::methods::descriptive::{SeasonTable, by_season};
use crate::numeric::Matrix;
use crate::numeric::summary::{mean, sorted, standard_deviation};
use crate::render::document::{Cell, Document, Table};
use crate::render::number;

/// A longer table of data shows only its ends. JSON always has it all.
pub(super) const MOST_ROWS: usize = 100;
pub(super) const MOST_ITEMS: usize = 1000;
/// Heads the column that marks the results with cautions, and is the mark too.
const CAUTION_MARK: &str = "!";

impl Value {
    pub fn document(&self) -> Document {
        match self {
            Value::Outcome(outcome) => outcome.document(),
            Value::Series(y) => series(y),
            Value::Panel(members) => panel(members),
            Value::Matrix(values) => matrix(values),
            Value::ByMember(members) => summaries(
                "series",
                members.rows.iter().map(|(name, result)| (name.to_string(), result.as_ref())),
            ),
            Value::List(items) => match items.first() {
                Some(Value::Record(_)) => records(items),
                Some(Value::Outcome(_) | Value::Series(_)) => {
                    summaries("", (1..).map(|n: usize| n.to_string()).zip(items.iter().map(Ok)))
                }
                _ if items.len() > MOST_ITEMS => {
                    let first = Value::List(items[..MOST_ITEMS].into()).to_string();
                    Document::default().paragraph(format!(
                        "{}, … {} more]",
                        &first[..first.len() - 1],
                        grouped(items.len() - MOST_ITEMS)
                    ))
                }
                _ => Document::default().paragraph(self.to_string()),
            },
            _ => Document::plain(self.to_string()),
        }
    }

    pub fn cell(&self) -> Cell {
        match self {
            Value::Int(_) | Value::Number(_) => Cell::Number(self.to_string()),
            _ => Cell::text(self),
        }
    }

    fn summary(&self) -> Summary {
        match self {
            Value::Outcome(outcome) => outcome.summary(),
            Value::Series(y) => describe(y),
            Value::Record(fields) => fields
                .iter()
                .fold(Summary::new(""), |row, (name, value)| row.cell(&**name, value.cell())),
            Value::Nothing => Summary::new("").cell("", Cell::text("done")),
            _ => Summary::new("").cell("value", self.cell()),
        }
    }
}

/// One row for each result, or its reason for having none.
fn summaries<'a>(
    heading: &str,
    results: impl Iterator<Item = (String, Result<&'a Value, &'a Error>)>,
) -> Document {
    let marked = |value: &Value| match value.summary() {
        summary if summary.has_cautions => summary.cell(CAUTION_MARK, Cell::text(CAUTION_MARK)),
        summary => summary,
    };
    let rows: Vec<_> = results.map(|(name, result)| (name, result.map(marked))).collect();
    let successes = || rows.iter().filter_map(|(_, summary)| summary.as_ref().ok());
    let distinct = |texts: &mut dyn Iterator<Item = &String>| {
        let mut seen = std::collections::HashSet::new();
        texts
            .filter(|text| !text.is_empty() && seen.insert(*text))
            .cloned()
            .collect::<Vec<String>>()
    };
    let headings = distinct(
        &mut successes().flat_map(|summary| summary.cells.iter().map(|(heading, _)| heading)),
    );
    let mut table = Table::new([heading].into_iter().chain(headings.iter().map(String::as_str)));
    for (name, summary) in &rows {
        match summary {
            Ok(Summary { cells, .. }) => {
                let cell = |heading| {
                    cells
                        .iter()
                        .find(|(known, _)| known == heading)
                        .map_or(Cell::blank(), |(_, cell)| cell.clone())
                };
                table.row(name, headings.iter().map(cell));
            }
            Err(error) => {
                table.row(name, [Cell::Remark(format!("not analysed: {}", error.message))])
            }
        }
    }
    let document = match &distinct(&mut successes().map(|summary| &summary.title))[..] {
        [title] => Document::titled(title),
        _ => Document::default(),
    };
    let mut notes = distinct(&mut successes().map(|summary| &summary.note));
    notes.truncate(3);
    if successes().any(|summary| summary.has_cautions) {
        notes.push(format!(
            "A result marked {CAUTION_MARK} has a caution: its data seem to break an assumption. \
             Show it alone, or its `.cautions`, to read why."
        ));
    }
    notes.into_iter().fold(document.table(table), Document::paragraph)
}

/// Records side by side; the numbers of a field share their decimals.
fn records(items: &[Value]) -> Document {
    let rows: Vec<_> = items
        .iter()
        .filter_map(|item| if let Value::Record(fields) = item { Some(fields) } else { None })
        .collect();
    let mut table = Table::new(rows[0].iter().map(|(name, _)| name));
    table.rows = vec![Vec::new(); rows.len()];
    for column in 0..rows[0].len() {
        let numbers: Vec<f64> = rows.iter().filter_map(|row| row[column].1.get().ok()).collect();
        let format = number::aligned(&numbers, 5);
        for (cells, row) in table.rows.iter_mut().zip(&rows) {
            cells.push(match &row[column].1 {
                Value::Number(value) if *value != 0.0 && format(*value).parse() == Ok(0.0) => {
                    Cell::Number(format!("{value:.1e}"))
                }
                Value::Number(value) => Cell::Number(format(*value)),
                other => other.cell(),
            });
        }
    }
    Document::default().table(table)
}

fn matrix(values: &Matrix) -> Document {
    let format = number::aligned(values.as_slice(), 5);
    let mut table = Table::new(
        [String::new()].into_iter().chain((1..=values.ncols()).map(|column| column.to_string())),
    );
    table.rows_or_ends(values.nrows(), MOST_ROWS, |row| {
        (
            (row + 1).to_string(),
            values.row(row).iter().map(|&value| Cell::Number(format(value))).collect(),
        )
    });
    Document::default().table(table)
}

/// A row for each year and a column for each season.
pub fn season_table(seasons: &SeasonTable) -> Table {
    let calendar = seasons.series.calendar();
    let format =
        number::aligned(seasons.values.as_slice(), if calendar.frequency() > 7 { 4 } else { 6 });
    let mut table =
        Table::new([calendar.cycle_name().to_string()].into_iter().chain(calendar.season_names()));
    table.rows_or_ends(seasons.values.nrows(), MOST_ROWS, |row| {
        let first = seasons.index(row, 0);
        let name = match calendar.date(first) {
            Some(monday) if calendar.cycle_name() == "week" => monday.to_string(),
            _ => calendar.cycle(first).to_string(),
        };
        (name, seasons.values.row(row).iter().map(|&value| Cell::Number(format(value))).collect())
    });
    table
}

fn series(y: &Series) -> Document {
    let gaps = y.gaps().count();
    let gaps = if gaps > 0 { format!(", {} missing", grouped(gaps)) } else { String::new() };
    let heading = format!(
        "{}: {}, {}, {}{gaps}",
        y.label(),
        y.calendar().adjective(),
        y.span(),
        counted(y.len(), "observation")
    );
    let table = match by_season(y) {
        Ok(seasons) if y.frequency() <= 12 => season_table(&seasons),
        _ => {
            let format = number::aligned(y.values(), 6);
            let mut table = Table::new(["date", y.name()]);
            table.rows_or_ends(y.len(), MOST_ROWS, |t| {
                (y.period(t).to_string(), vec![Cell::Number(format(y.values()[t]))])
            });
            table
        }
    };
    Document::titled(heading).table(table)
}

fn describe(y: &Series) -> Summary {
    let values = sorted(y.present());
    Summary::new("")
        .cell("from", Cell::text(y.first()))
        .cell("to", Cell::text(y.last()))
        .cell("values", Cell::count(values.len()))
        .cell("gaps", Cell::count(y.len() - values.len()))
        .cell("mean", Cell::value(mean(&values)))
        .cell("sd", Cell::value(standard_deviation(&values)))
        .cell("min", Cell::value(values[0]))
        .cell("max", Cell::value(values[values.len() - 1]))
}

fn panel(panel: &Panel) -> Document {
    let members = panel.members();
    let mut table = Table::new(
        ["series".to_string()]
            .into_iter()
            .chain(describe(&members[0]).cells.into_iter().map(|cell| cell.0)),
    );
    table.rows_or_ends(members.len(), MOST_ROWS, |at| {
        (
            members[at].name().to_string(),
            describe(&members[at]).cells.into_iter().map(|cell| cell.1).collect(),
        )
    });
    let heading =
        format!("Panel of {} {} series", grouped(members.len()), panel.calendar().adjective());
    Document::titled(heading).table(table).paragraph(panel.notes().join(" "))
}
