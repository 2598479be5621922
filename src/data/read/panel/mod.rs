//! From a table to a panel.

mod codes;
mod columns;
mod describe;
mod doubts;
mod duplicates;
mod fill;
mod keys;
mod plan;
mod sources;

pub use describe::note_span;

use super::layout::Table;
use super::refusal::{Result, refuse};
use super::timeline::Timeline;
use super::values::{number, vocabulary};
use super::{Layout, Notes, ReadOptions, dates};
use crate::data::Panel;
use columns::Profile;
use keys::Groups;
use plan::Plan;

pub fn assemble(table: &Table, options: &ReadOptions, notes: &mut Notes) -> Result<Panel> {
    let profiles = columns::profiles(table, options)?;
    let numeric = columns::numeric(table, &profiles, options)?;
    if numeric.is_empty() {
        let row = table.row(0);
        let with_numbers: Vec<usize> =
            (0..profiles.len()).filter(|&column| profiles[column].numbers > 0).collect();
        refuse!(
            "no column holds numbers; see {}",
            table.quote(row, table.view.length_of(row).saturating_sub(1));
            "to read its texts as missing" => columns::as_missing(table, &with_numbers, options)
        );
    }
    let clocks = dates::clocks(table);
    let mut timeline = dates::timeline(table, &numeric, &clocks, options, notes)?;
    options.budget.check()?;

    let named_value = sole_value_column(table, &numeric, options);
    let moments = match options.layout {
        Some(Layout::Wide) => Vec::new(),
        _ => keys::moments(&timeline, &clocks),
    };
    let not_keys = named_value.as_ref().map_or(&numeric[..], std::slice::from_ref);
    let groups = keys::find(table, &profiles, not_keys, &moments, &timeline, options, notes)?;
    drop(moments);

    let mut values = value_columns(table, &profiles, numeric, named_value, &groups, options);
    if values.len() > 1 && options.columns.is_empty() && !table.axis.is_grid() {
        values.retain(|&column| {
            !table.names[column].is_empty() || !counts_seasons(table, column, &timeline)
        });
    }
    require_aligned(table, &values)?;
    let mark = columns::settle(table, &profiles, &values, options, notes)?;
    let sources = sources::find(table, &values, &mut timeline, options, notes)?;
    notes.tell(describe::layout(table, &groups));
    columns::note_left_out(table, &profiles, &[values.clone(), groups.columns()].concat(), notes);

    let plan = Plan { table, options, timeline, groups, values, clocks, profiles, sources, mark };
    let panel = Panel::new(fill::members(&plan, notes)?)?;
    doubts::check(&plan, &panel, notes)?;
    note_span(&panel, notes);
    Ok(panel)
}

/// The one column that is called "value" or the like.
fn sole_value_column(table: &Table, numeric: &[usize], options: &ReadOptions) -> Option<usize> {
    let mut named =
        numeric.iter().copied().filter(|&column| vocabulary::names_value(&table.names[column]));
    named.next().filter(|_| named.next().is_none() && options.columns.is_empty())
}

/// Keeps the numeric columns that are neither keys nor codes.
fn value_columns(
    table: &Table,
    profiles: &[Profile],
    mut numeric: Vec<usize>,
    named_value: Option<usize>,
    groups: &Groups,
    options: &ReadOptions,
) -> Vec<usize> {
    let keys = groups.columns();
    numeric.retain(|column| !keys.contains(column));
    let is_long = !keys.is_empty() || options.layout == Some(Layout::Long);
    let has_text_codes =
        profiles.iter().filter(|profile| profile.texts > 0 && !profile.varies).count() > 1;
    let first_of_time = table.axis.columns().into_iter().min().unwrap_or(0);
    let is_code = |column: usize| {
        let profile = &profiles[column];
        let name = &table.names[column];
        match named_value {
            Some(value) => column != value && (is_long || (!profile.varies && has_text_codes)),
            None => {
                let may_be_code = (is_long || has_text_codes)
                    && (column < first_of_time || vocabulary::names_code(name));
                may_be_code && !profile.has_fractions && groups.are_constant_in(table, column)
            }
        }
    };
    let values: Vec<usize> = numeric.iter().copied().filter(|&column| !is_code(column)).collect();
    if values.is_empty() || !options.columns.is_empty() || table.axis.is_grid() {
        numeric
    } else {
        values
    }
}

/// Whether the column only numbers the season of each row.
fn counts_seasons(table: &Table, column: usize, timeline: &Timeline) -> bool {
    let is_its_season = |(cell, index): (&str, &Option<i64>)| {
        index.is_none_or(|index| cell.parse() == Ok(timeline.calendar.season(index) + 1))
    };
    table.rows.len() > timeline.calendar.frequency().max(2)
        && table.cells(column).zip(&timeline.indices).all(is_its_season)
}

/// Where blanks separate the cells, a row that lacks one does not show which.
fn require_aligned(table: &Table, values: &[usize]) -> Result<()> {
    let view = table.view;
    if view.sheet.separator != Some(b' ') {
        return Ok(());
    }
    let faulty = if view.is_turned && !table.axis.is_grid() {
        let lines = view.turned();
        let needed = table.row(table.rows.len() - 1) + 1;
        let is_uneven = |&&line: &&usize| {
            lines.length_of(line) < needed || number::is_number(lines.cell(line, needed))
        };
        values.iter().find(is_uneven).map(|&line| lines.row_name(line))
    } else {
        // A grid's first and last years may be short.
        let ends = usize::from(table.axis.is_grid());
        let needed = values.iter().max().map_or(0, |last| last + 1);
        let checked = &table.rows[ends.min(table.rows.len() - 1)..table.rows.len() - ends];
        let short =
            checked.iter().find(|&&row| view.length_of(row as usize) < needed && values.len() > 1);
        short.map(|&row| view.row_name(row as usize))
    };
    match faulty {
        Some(row) => {
            refuse!(
                "{row} has too few cells or too many, and blanks do not show where";
                "write NA for each missing value"
            )
        }
        None => Ok(()),
    }
}
