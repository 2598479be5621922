//! Dates the rows of a table: by its own dates, or in turn from the user's `start`.

use std::cmp::Ordering;

use crate::data::Period;
use crate::data::read::layout::{SEARCHED, Table, looks_dated};
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::saved::parse_heading;
use crate::data::read::timeline::{Column, Timeline};
use crate::data::read::values::clock::{self, Clock};
use crate::data::read::values::stamp::{self, Stamp, Within, Years};
use crate::data::read::values::{number, vocabulary};
use crate::data::read::{Layout, Notes, ReadOptions};

/// The time of day of each row; empty if the dates have none. A date without one is at midnight.
pub fn clocks(table: &Table) -> Vec<Clock> {
    let [column] = table.axis.columns()[..] else { return Vec::new() };
    if !table.sample().any(|row| clock::parse(table.view.cell(row, column)).is_some()) {
        return Vec::new();
    }
    let mut latest = Clock::default();
    let clock_of = |cell: &str| {
        // An empty cell is merged with the one above.
        if !cell.is_empty() {
            latest = clock::parse(cell).unwrap_or_default();
        }
        latest
    };
    table.cells(column).map(clock_of).collect()
}

pub fn timeline(
    table: &Table,
    values: &[usize],
    clocks: &[Clock],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Timeline> {
    if let Some(start) = options.start {
        return in_turn(table, start, options, notes);
    }
    let view = table.view;
    let time = table.axis.columns();
    let saved = parse_heading(view.cell(0, 0));
    let mut stamps = table.stamps.clone();
    let mut placing = ReadOptions {
        frequency: options.frequency.or(saved.map(|(frequency, _)| frequency)),
        ..options.clone()
    };
    // A grid's rows are only its years; its columns place the seasons.
    if table.axis.is_grid() {
        stamps.iter_mut().for_each(|stamp| stamp.years = Years::Calendar);
        placing.frequency = None;
    }
    let heading = &table.names[time[0]];
    if vocabulary::names_fiscal_year(heading)
        && options.fiscal_years.is_none()
        && (time.len() > 1 || table.axis.is_grid())
        && table.stamps[0].years == Years::Calendar
    {
        notes.caution(format!(
            "The years of `{heading}` were read as those of the calendar; `fiscal_years` with \
             `year_starts` places them."
        ));
    }
    let mut timeline = Column {
        stamps,
        clocks,
        epoch: view.sheet.epoch,
        has_value: &|position| {
            values.iter().any(|&column| number::is_number(view.cell(table.row(position), column)))
        },
        quote: &|position| quote_date(table, position),
        options: &placing,
    }
    .place(notes)?;
    if let Some(((_, season), first)) =
        saved.filter(|_| options.frequency.is_none()).zip(timeline.indices[0])
    {
        timeline.calendar = timeline.calendar.with_season_at(first, season - 1);
    }
    Ok(timeline)
}

/// "`1992 Q1` in row 5, column 1".
pub fn quote_date(table: &Table, position: usize) -> String {
    let row = table.row(position);
    let time = table.axis.columns();
    let cells: Vec<&str> = time.iter().map(|&column| table.view.cell(row, column)).collect();
    format!("`{}` in {}", cells.join(" ").trim(), table.view.place(row, time[0]))
}

/// Dates that the file has are never overridden silently, and they say which way time runs.
fn in_turn(
    table: &Table,
    start: Period,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Timeline> {
    let calendar = start.calendar_for(options.frequency)?;
    let mut indices: Vec<Option<i64>> =
        (start.index_in(calendar)?..).take(table.rows.len()).map(Some).collect();
    let dated_names = table.names.iter().filter(|name| looks_dated(name)).count();
    if options.layout.is_none() && dated_names > table.rows.len().max(table.names.len() / 2) {
        refuse!(
            "the names of the columns look like dates, but `start` dates the rows";
            "to date the columns" => [Remedy::Layout(Layout::Across)]
        );
    }
    let Some(column) = column_like_dates(table) else { return Ok(Timeline { calendar, indices }) };
    let quote = |position: usize| table.quote(table.row(position), column);
    let stamps: Option<Vec<Stamp>> = table.cells(column).map(stamp::parse).collect();
    let placed =
        stamps.and_then(|stamps| Column::bare(stamps, options).place(&mut Notes::default()).ok());
    if placed
        .is_some_and(|placed| placed.calendar.aligns_with(calendar) && placed.indices == indices)
    {
        return Ok(Timeline { calendar, indices });
    }
    match direction(table, column) {
        Some(Ordering::Greater) => {
            indices.reverse();
            notes.caution(format!(
                "The file's dates run backwards, so `start` went to its last row ({}).",
                quote(indices.len() - 1)
            ));
        }
        Some(_) => notes.caution(format!(
            "`start` overrode cells that look like dates, and took {} for {start}.",
            quote(0)
        )),
        None => refuse!(
            "`start` dates the rows in turn, but the dates from {} are in no order", quote(0);
            "sort the file, or leave that option out"
        ),
    }
    Ok(Timeline { calendar, indices })
}

fn column_like_dates(table: &Table) -> Option<usize> {
    (0..table.view.columns().min(SEARCHED)).find(|&column| {
        let is_headed = vocabulary::names_time(&table.names[column]);
        let is_like_date =
            |cell: &str| looks_dated(cell) || (is_headed && stamp::parse(cell).is_some());
        let cells = || table.sample().map(|row| table.view.cell(row, column));
        let first = cells().next();
        cells().any(|cell| Some(cell) != first)
            && 2 * cells().filter(|cell| is_like_date(cell)).count() > cells().count()
    })
}

/// `Less` if the dates mostly rise, `Greater` if they mostly fall, `Equal` if all that can be read of them
/// is the same, and `None` if they are in no order.
fn direction(table: &Table, column: usize) -> Option<Ordering> {
    [true, false].into_iter().find_map(|is_day_first| {
        let keys = table.cells(column).filter_map(|cell| sort_key(cell, is_day_first));
        let steps = |wanted| {
            keys.clone().zip(keys.clone().skip(1)).filter(|(a, b)| a.cmp(b) == wanted).count()
        };
        // A century's turn, or the next series of a long table, is a step the other way.
        match (steps(Ordering::Less), steps(Ordering::Greater)) {
            (0, 0) => Some(Ordering::Equal),
            (rises, falls) if rises >= 3 * falls => Some(Ordering::Less),
            (rises, falls) if falls >= 3 * rises => Some(Ordering::Greater),
            _ => None,
        }
    })
}

fn sort_key(cell: &str, is_day_first: bool) -> Option<[u32; 3]> {
    let Some(Stamp { year, within, .. }) = stamp::parse(cell) else {
        return Some([stamp::year_inside(cell)? as u32, 0, 0]);
    };
    let (major, minor) = match within {
        Within::Year | Within::FiveDigits => (0, 0),
        Within::Part { season, .. } | Within::Numbered { season, .. } => (season.into(), 0),
        Within::Months { last: number, .. } | Within::Roman(number) | Within::Week(number) => {
            (number.into(), 0)
        }
        Within::Fraction { value, digits } => (value * 10u32.pow(6 - u32::from(digits)), 0),
        Within::Either { first: day, second: month, .. } if is_day_first => (month.into(), day),
        Within::Day { month, day } | Within::Either { first: month, second: day, .. } => {
            (month.into(), day)
        }
    };
    Some([year as u32, major, minor.into()])
}
