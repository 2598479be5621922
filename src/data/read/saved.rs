//! What `save` adds to its files so that they read back exactly.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::values::stamp::{Form, Stamp, Within};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::data::{Calendar, Label, Panel, Period, Series};

/// The version of saved JSON. Every later release must read every earlier version.
pub const FORMAT_VERSION: u64 = 1;

/// The heading of the dates. Where they alone might not tell the calendar, it does.
pub fn time_heading(panel: &Panel) -> String {
    let calendar = panel.calendar();
    let first = panel.indices().start;
    let has_neighbours =
        |y: &Series| y.values().windows(2).any(|pair| !(pair[0] + pair[1]).is_nan());
    let is_usual = [Calendar::QUARTERLY, Calendar::MONTHLY].contains(&calendar)
        && [first, panel.indices().end]
            .iter()
            .all(|&end| (1000..2200).contains(&calendar.cycle(end)))
        && panel.members().iter().any(has_neighbours);
    if is_usual { "date".into() } else { calendar_heading(calendar, first) }
}

pub(super) fn calendar_heading(calendar: Calendar, first: i64) -> String {
    format!(
        "date (frequency {}; first in season {})",
        calendar.frequency(),
        calendar.season(first) + 1
    )
}

/// Whether `text` begins as a saved table does, so that commas separate it whatever its names hold.
pub(super) fn begins_as_saved(text: &str) -> bool {
    ["date,", "\"date (frequency "].iter().any(|heading| text.starts_with(heading))
}

/// The frequency and the first row's season.
pub(super) fn parse_heading(cell: &str) -> Option<(usize, usize)> {
    let (frequency, season) = cell
        .strip_prefix("date (frequency ")?
        .strip_suffix(')')?
        .split_once("; first in season ")?;
    Some((frequency.parse().ok()?, season.parse().ok()?)).filter(|(frequency, season)| {
        (1..=*frequency).contains(season) && *frequency <= crate::base::limits::FREQUENCY
    })
}

/// A year of any size, and a season.
pub(super) fn parse_saved_date(cell: &str) -> Option<Stamp> {
    let (year, season) = cell.split_once([':', 'Q', 'M'])?;
    let season = season.parse().ok().filter(|&season| season > 0)?;
    Some(Stamp::new(year.parse().ok()?, Within::Numbered { season, form: Form::Plain }))
}

/// Whether a spreadsheet would run this text, or take its apostrophes for such a text's guard.
pub fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r', ' '])
}

pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

/// The calendar and the index of a saved first date. `season` is counted from 1.
fn first_date(text: &str, frequency: usize, season: usize) -> Option<(Calendar, i64)> {
    let start = match parse_saved_date(text) {
        Some(Stamp { year, within: Within::Numbered { season, .. }, .. }) => {
            Period::Numbered { year: year.into(), season: season.into() }
        }
        _ => Period::from_iso(text).ok()?,
    };
    let calendar = start.calendar_for(Some(frequency)).ok()?;
    let first = start.index_in(calendar).ok()?;
    (1..=frequency).contains(&season).then(|| (calendar.with_season_at(first, season - 1), first))
}

/// A table whose heading tells its calendar, if it is still as it was saved. It is read row by row,
/// since the longest would not fit in memory as cells.
pub(super) fn read_csv(text: &str, budget: &Budget) -> Result<Option<Panel>> {
    if !text.starts_with("\"date (frequency ") {
        return Ok(None);
    }
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let Ok(header) = reader.headers().cloned() else { return Ok(None) };
    let rows = text.bytes().filter(|&byte| byte == b'\n').count();
    let cells = rows.saturating_mul(header.len()).min(text.len());
    budget.require(cells * size_of::<f64>())?;
    let panel = saved_columns(&mut reader, &header, cells / header.len(), budget);
    budget.check()?;
    Ok(panel)
}

fn saved_columns(
    reader: &mut csv::Reader<&[u8]>,
    header: &csv::StringRecord,
    rows: usize,
    budget: &Budget,
) -> Option<Panel> {
    const ROWS_BETWEEN_CHECKS: i64 = 1 << 16;
    let (frequency, season) = parse_heading(&header[0])?;
    let mut record = csv::StringRecord::new();
    reader.read_record(&mut record).ok().filter(|&has_row| has_row)?;
    let (calendar, first) = first_date(&record[0], frequency, season)?;
    let mut columns: Vec<Vec<f64>> = (1..header.len()).map(|_| Vec::with_capacity(rows)).collect();
    for index in first.. {
        let must_stop = index % ROWS_BETWEEN_CHECKS == 0 && budget.check().is_err();
        if must_stop || record[0] != Period::At(calendar, index).to_string() {
            return None;
        }
        for (column, cell) in columns.iter_mut().zip(record.iter().skip(1)) {
            column.push(if cell.is_empty() { f64::NAN } else { cell.parse().ok()? });
        }
        if !reader.read_record(&mut record).ok()? {
            break;
        }
    }
    let members = header.iter().skip(1).zip(columns).map(|(heading, values)| {
        let name = unguarded(heading.trim()).replace('\n', " ");
        Series::new(Label::new(&name), calendar, first, &values).ok().filter(|_| !name.is_empty())
    });
    Panel::new(members.collect::<Option<_>>()?).ok()
}

/// The entries of a JSON object in order, with their values still unread.
#[derive(Default)]
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut object: M) -> Result<Self, M::Error> {
        while let Some(entry) = object.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl<'a> Entries<'a> {
    fn of(text: &'a str) -> serde_json::Result<Self> {
        let mut json = serde_json::Deserializer::from_str(text);
        let entries = json.deserialize_map(Self::default())?;
        json.end().map(|()| entries)
    }

    /// Empty if there is no such entry.
    fn raw(&self, name: &str) -> &'a str {
        self.0.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value.get())
    }

    fn get<T: serde::de::DeserializeOwned>(&self, name: &str) -> Option<T> {
        serde_json::from_str(self.raw(name)).ok()
    }

    fn is_series(&self) -> bool {
        self.raw("values").starts_with('[') && self.raw("start").starts_with('"')
    }
}

fn foreign() -> Error {
    Error::new("this JSON was not written by `save`").hint("ask the publisher for CSV or Excel")
}

/// A saved series, or the series among a saved value's members or fields.
pub(super) fn read_json(text: &str, budget: &Budget) -> Result<Panel> {
    let file = Entries::of(text)
        .map_err(|error| Error::new(format!("the JSON cannot be read: {error}")))?;
    if file.get::<u64>("sezon").ok_or_else(foreign)? > FORMAT_VERSION {
        bail!("this file was saved by a later sezon"; "upgrade to read it");
    }
    let value = Entries::of(file.raw("value")).unwrap_or_default();
    let members = if value.is_series() {
        vec![series(&value.get("name").unwrap_or_else(|| "value".to_string()), &value, budget)?]
    } else {
        let fields = value.0.iter().filter_map(|(name, field)| {
            let field = Entries::of(field.get()).ok().filter(Entries::is_series)?;
            Some(series(name, &field, budget))
        });
        fields.collect::<Result<_>>()?
    };
    if members.is_empty() {
        let kind = file.get("type").unwrap_or_else(|| "value".to_string());
        bail!(
            "the saved {kind} holds no series";
            "`load` gives a panel, so it reads dated values only"
        );
    }
    Panel::new(members)
}

fn series(name: &str, json: &Entries, budget: &Budget) -> Result<Series> {
    let dating = || {
        first_date(&json.get::<String>("start")?, json.get("frequency")?, json.get("first_season")?)
    };
    let (calendar, first) = dating().ok_or_else(foreign)?;
    let items = json.raw("values").trim_matches(['[', ']']).split(',');
    let count = items.clone().count();
    budget.require(2 * count * size_of::<f64>())?;
    let mut values = Vec::with_capacity(count);
    for item in items.map(str::trim) {
        values.push(if item == "null" { f64::NAN } else { item.parse().map_err(|_| foreign())? });
    }
    Series::new(Label::new(name), calendar, first, &values)
}
