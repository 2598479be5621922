//! What `save` adds to its files so that they read back exactly.

use serde_json::Value as Json;

use super::values::stamp::{Stamp, Within};
use crate::data::{Calendar, Label, Panel, Period, Series};
use crate::error::{Error, Result, bail};

/// Of saved JSON. Every later release must read every earlier version.
pub const FORMAT_VERSION: u64 = 1;

/// The heading of the dates. Where they alone might not tell the calendar, it does.
pub fn time_heading(panel: &Panel) -> String {
    let (calendar, first) = (panel.calendar(), panel.indices().start);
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
        (1..=*frequency).contains(season) && *frequency <= crate::limits::FREQUENCY
    })
}

/// A year of any size, and a season.
pub(super) fn parse_saved_date(cell: &str) -> Option<Stamp> {
    let (year, season) = cell.split_once([':', 'Q', 'M'])?;
    Some(Stamp {
        year: year.parse().ok()?,
        within: Within::Numbered {
            season: season.parse().ok().filter(|&season| season > 0)?,
            is_month_like: false,
        },
    })
}

/// Whether a spreadsheet would run this text, or take its apostrophes for such a text's guard.
pub fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r', ' '])
}

pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

/// A saved series, or the series among a saved value's members or fields.
pub(super) fn read_json(text: &str) -> Result<Panel> {
    let foreign = || {
        Error::new("this JSON was not written by `save`").hint("ask the publisher for CSV or Excel")
    };
    let file: Json = serde_json::from_str(text)
        .map_err(|error| Error::new(format!("the JSON cannot be read: {error}")))?;
    if file["sezon"].as_u64().ok_or_else(foreign)? > FORMAT_VERSION {
        bail!("this file was saved by a later sezon"; "upgrade to read it");
    }
    let is_series = |value: &Json| value["values"].is_array() && value["start"].is_string();
    let members: Vec<(&str, &Json)> = match &file["value"] {
        one if is_series(one) => vec![(one["name"].as_str().unwrap_or("value"), one)],
        Json::Object(fields) => fields
            .iter()
            .filter(|(_, value)| is_series(value))
            .map(|(name, value)| (name.as_str(), value))
            .collect(),
        _ => Vec::new(),
    };
    if members.is_empty() {
        bail!("the saved {} holds no series", file["type"].as_str().unwrap_or("value"); "`load` gives a panel, so it reads dated values only");
    }
    Panel::new(
        members
            .into_iter()
            .map(|(name, value)| series(name, value).ok_or_else(foreign)?)
            .collect::<Result<_>>()?,
    )
}

fn series(name: &str, json: &Json) -> Option<Result<Series>> {
    let (start, frequency, season) =
        (json["start"].as_str()?, json["frequency"].as_u64()?, json["first_season"].as_u64()?);
    let start = match parse_saved_date(start) {
        Some(Stamp { year, within: Within::Numbered { season, .. } }) => {
            Period::Numbered { year: year.into(), season: season.into() }
        }
        _ => Period::from_iso(start).ok()?,
    };
    let calendar = start
        .calendar_for(Some(frequency as usize))
        .ok()
        .filter(|_| (1..=frequency).contains(&season))?;
    let first = start.index_in(calendar).ok()?;
    let values = json["values"]
        .as_array()?
        .iter()
        .map(|value| value.as_f64().or(value.is_null().then_some(f64::NAN)));
    Some(Series::new(
        Label::new(name),
        calendar.with_season_at(first, season as usize - 1),
        first,
        &values.collect::<Option<Vec<_>>>()?,
    ))
}
