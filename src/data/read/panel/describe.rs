//! Says in words how a table was read.

use super::keys::Groups;
use crate::base::words::{listed, some_of};
use crate::data::read::Notes;
use crate::data::read::layout::{Axis, Table};
use crate::data::{Calendar, Panel, Period, Series};

pub fn layout(table: &Table, groups: &Groups) -> String {
    let view = table.view;
    let named = |columns: Vec<usize>| {
        listed(columns.into_iter().map(|column| table.column_in_words(column)), "and")
    };
    let shape = match table.axis {
        Axis::Grid(_) => "a grid",
        Axis::Undated => "undated",
        _ if view.is_turned => "across",
        _ if groups.columns().is_empty() => "wide",
        _ => "long",
    };
    let dates = match &table.axis {
        Axis::Grid(grid) => {
            let seasons = grid.header.map_or("order".into(), |header| view.row_name(header));
            format!("years in {} and seasons in {seasons}", view.column_name(grid.year))
        }
        Axis::Undated => "each row the next period".into(),
        axis => format!("dates in {}", named(axis.columns())),
    };
    let keys = match named(groups.columns()) {
        _ if groups.has_titles() => ", series named by the title of each block".into(),
        none if none.is_empty() => none,
        keys => format!(", series named by {keys}"),
    };
    let [first, last] = [0, table.rows.len() - 1].map(|position| table.row(position));
    format!(
        "Layout: {shape}, with {dates}{keys}; data from {} to {}.",
        view.row_name(first),
        view.row_number(last)
    )
}

pub fn note_span(panel: &Panel, notes: &mut Notes) {
    let calendar = panel.calendar();
    let indices = panel.indices();
    let [first, last] = [indices.start, indices.end - 1].map(|index| Period::At(calendar, index));
    let gapped: Vec<&Series> =
        panel.members().iter().filter(|y| y.gaps().next().is_some()).collect();
    let gaps = gapped.first().map_or("no gaps".into(), |y| {
        format!("gaps in {} series, as in `{}` at {}", gapped.len(), y.name(), some_of(y.gaps(), 3))
    });
    notes.tell(format!(
        "Frequency {}: {}, {first} to {last}, with {gaps}.",
        calendar.frequency(),
        calendar.adjective()
    ));
    if calendar.has_days() && calendar.frequency() == 52 {
        notes.tell(drift_in_words(calendar, indices));
    }
}

/// How the weeks, counted on in 52s, have moved against the calendar by the last one.
fn drift_in_words(calendar: Calendar, indices: std::ops::Range<i64>) -> String {
    let lead = |index: i64| {
        calendar.time(index) - calendar.cycle(index) as f64 - calendar.season(index) as f64 / 52.0
    };
    let days = (365.25 * (lead(indices.start) - lead(indices.end - 1))).round();
    format!(
        "Seasons are counted on in 52s from the first week, so by {} each falls {days} days \
         earlier in the year than at the start.",
        Period::At(calendar, indices.end - 1)
    )
}
