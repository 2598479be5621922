//! From a table to a panel.

mod columns;
mod keys;

use std::collections::HashSet;

use super::layout::{Axis, Table};
use super::saved::parse_heading;
use super::timeline::{Column, Timeline, drift_in_words};
use super::values::number::{self, Reading};
use super::values::vocabulary;
use super::{Duplicates, Layout, Mark, Notes, ReadOptions};
use crate::data::{Calendar, Label, Panel, Period, Series};
use crate::error::{Result, bail};
use crate::limits;
use crate::words::{counted, grouped, listed, some_of};
use keys::Groups;

/// More periods than this for each row, beyond a thousand, mean that a date is wrong.
const PERIODS_PER_ROW: usize = 50;

/// A column of values, the series of its group that it feeds, and its offset from the row's period.
struct Source {
    column: usize,
    member: usize,
    offset: i64,
}

pub fn panel(table: &Table, options: &ReadOptions, notes: &mut Notes) -> Result<Panel> {
    let profiles = columns::profiles(table, options);
    let mut values = columns::numeric(table, &profiles, options)?;
    if values.is_empty() {
        let (row, column) = (
            table.rows[0] as usize,
            table.view.length_of(table.rows[0] as usize).saturating_sub(1),
        );
        bail!("no column holds numbers; see {}", table.quote(row, column); "check the `separator`, or name marks for missing values with `missing`");
    }
    let mut timeline = timeline(table, &values, options, notes)?;
    let is_value = |column: &usize| vocabulary::names_value(&table.names[*column]);
    let named: Vec<usize> = values.iter().copied().filter(is_value).collect();
    let has_named = named.len() == 1 && options.columns.is_empty();
    let groups = match options.layout {
        Some(Layout::Wide) => keys::find(table, &profiles, &values, &[], options)?,
        _ => keys::find(
            table,
            &profiles,
            if has_named { &named } else { &values },
            &timeline.indices,
            options,
        )?,
    };
    let is_long = !groups.columns.is_empty() || options.layout == Some(Layout::Long);
    // The codes beside a column called "value" are no series.
    let has_codes =
        profiles.iter().filter(|profile| profile.texts > 0 && !profile.varies).count() > 1;
    values.retain(|column| {
        !groups.columns.contains(column)
            && (!has_named
                || is_value(column)
                || (!is_long && (profiles[*column].varies || !has_codes)))
    });
    require_aligned(table, &values)?;
    let mark = columns::settle(table, &profiles, &values, options, notes)?;
    let sources = sources(table, &values, &mut timeline, options)?;
    notes.tell(layout_in_words(table, &groups));
    columns::note_left_out(table, &profiles, &[&values[..], &groups.columns].concat(), notes);
    let members = fill(table, &timeline, &groups, &sources, mark, options, notes)?;
    let panel = Panel::new(members)?;
    note_span(&panel, notes);
    Ok(panel)
}

fn timeline(
    table: &Table,
    values: &[usize],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Timeline> {
    if let Some(start) = options.start {
        let calendar = start.calendar_for(options.frequency)?;
        let first = start.index_in(calendar)?;
        return Ok(Timeline {
            calendar,
            indices: (first..).take(table.rows.len()).map(Some).collect(),
        });
    }
    let saved = parse_heading(table.view.cell(0, 0));
    let frequency = if let Axis::Grid { .. } = table.axis {
        None
    } else {
        options.frequency.or(saved.map(|(frequency, _)| frequency))
    };
    let row = |position: usize| table.rows[position] as usize;
    let mut timeline = Column {
        stamps: table.stamps.clone(),
        has_value: &|position| {
            values.iter().any(|&column| number::is_number(table.view.cell(row(position), column)))
        },
        quote: &|position| {
            let cells: Vec<&str> = table
                .axis
                .columns()
                .into_iter()
                .map(|column| table.view.cell(row(position), column))
                .collect();
            format!(
                "`{}` in {}",
                cells.join(" ").trim(),
                table.view.place(row(position), table.axis.columns()[0])
            )
        },
        options: &ReadOptions { frequency, ..options.clone() },
    }
    .place(notes)?;
    if let Some(((_, season), first)) =
        saved.filter(|_| options.frequency.is_none()).zip(timeline.indices[0])
    {
        timeline.calendar = timeline.calendar.with_season_at(first, season - 1);
    }
    Ok(timeline)
}

/// Where blanks separate the cells, a row that lacks one does not show which.
fn require_aligned(table: &Table, values: &[usize]) -> Result<()> {
    let (view, needed) = (table.view, values.iter().max().map_or(0, |last| last + 1));
    let is_grid = matches!(table.axis, Axis::Grid { .. });
    let checked = &table.rows
        [usize::from(is_grid).min(table.rows.len() - 1)..table.rows.len() - usize::from(is_grid)];
    let is_short = |row: &&u32| view.length_of(**row as usize) < needed;
    if let Some(&row) = checked
        .iter()
        .find(is_short)
        .filter(|_| view.sheet.separator == Some(b' ') && values.len() > 1)
    {
        bail!("{} has too few cells, and blanks do not show which is missing", view.row_name(row as usize); "write NA for each missing value");
    }
    Ok(())
}

/// For a grid, also turns the timeline's years into periods.
fn sources(
    table: &Table,
    values: &[usize],
    timeline: &mut Timeline,
    options: &ReadOptions,
) -> Result<Vec<Source>> {
    let in_turn = || values.iter().enumerate();
    match &table.axis {
        Axis::Grid { seasons, frequency, header, .. } => {
            if let Some(pair) = seasons
                .windows(2)
                .find(|pair| pair[1].1 < pair[0].1)
                .filter(|_| !seasons.is_sorted_by(|a, b| a.1 > b.1))
            {
                bail!("{}: the seasons run past the end of the calendar year, so it is unclear which year each is in", table.view.place(*header, pair[1].0); "read the rows in turn: `start` gives the first date, with `layout grid`");
            }
            let step = if *frequency == 12
                && seasons.len() == 4
                && seasons.iter().all(|(_, month)| month % 3 == seasons[0].1 % 3)
            {
                3
            } else {
                1
            };
            let frequency = usize::from(*frequency) / step;
            if let Some(given) = options.frequency.filter(|&given| given != frequency) {
                bail!("the grid has {frequency} seasons, not {given}"; "leave `frequency` out; `aggregate` lowers it afterwards");
            }
            timeline.calendar = Calendar::yearly(frequency)?;
            timeline.indices.iter_mut().flatten().for_each(|year| *year *= frequency as i64);
            // A first year that starts late has its blanks on the left.
            let lacking = (values.iter().max().map_or(0, |last| last + 1))
                .saturating_sub(table.view.length_of(table.rows[0] as usize));
            if let (Some(b' '), Some(first), true) =
                (table.view.sheet.separator, &mut timeline.indices[0], table.rows.len() > 1)
            {
                *first += lacking as i64;
            }
            let used = seasons.iter().filter(|(column, _)| values.contains(column));
            Ok(used
                .map(|&(column, season)| Source {
                    column,
                    member: 0,
                    offset: (i64::from(season) - 1) / step as i64,
                })
                .collect())
        }
        Axis::Undated if options.layout == Some(Layout::Grid) => {
            let first = timeline.indices[0].unwrap_or(0);
            timeline
                .indices
                .iter_mut()
                .flatten()
                .for_each(|index| *index = first + (*index - first) * values.len() as i64);
            Ok(in_turn()
                .map(|(offset, &column)| Source { column, member: 0, offset: offset as i64 })
                .collect())
        }
        Axis::Undated
            if options.layout.is_none()
                && values.iter().all(|&column| table.names[column].is_empty())
                && values.len() > 1 =>
        {
            let is_pair = values.len() == 2
                && table.view.sheet.separator == Some(b',')
                && options.separator.is_none()
                && options.decimal.is_none();
            let row = table.view.row_name(table.rows[0] as usize);
            if values.len() == timeline.calendar.frequency() {
                bail!("{row} has {} numbers and no names: they may be so many series, or one year of one", values.len(); "add `layout wide` or `layout grid`");
            } else if is_pair
                && table.rows.iter().all(|&row| {
                    values
                        .iter()
                        .all(|&column| !table.view.cell(row as usize, column).contains('.'))
                })
            {
                bail!("{row} may hold two numbers, or one with a decimal comma"; "add `separator \",\"` or `decimal comma`");
            }
            Ok(in_turn().map(|(member, &column)| Source { column, member, offset: 0 }).collect())
        }
        _ => Ok(in_turn().map(|(member, &column)| Source { column, member, offset: 0 }).collect()),
    }
}

fn fill(
    table: &Table,
    timeline: &Timeline,
    groups: &Groups,
    sources: &[Source],
    mark: Mark,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Series>> {
    let (width, reach) = sources.iter().fold((0, 0), |(width, reach), source| {
        (width.max(source.member + 1), reach.max(source.offset))
    });
    let dated =
        || {
            table.rows.iter().zip(&groups.of_row).zip(&timeline.indices).filter_map(
                |((&row, &group), index)| Some((row as usize, group as usize, (*index)?)),
            )
        };
    let mut spans = vec![(i64::MAX, i64::MIN); groups.firsts.len()];
    dated().for_each(|(_, group, index)| {
        spans[group] = (spans[group].0.min(index), spans[group].1.max(index))
    });
    let length = |(first, last): (i64, i64)| {
        if first > last { 0 } else { (last + reach - first + 1) as usize }
    };
    let periods: usize = spans.iter().copied().map(length).sum();
    if periods * width > limits::CELLS
        || periods
            > (1000 * spans.len()).max(PERIODS_PER_ROW * table.rows.len() * (reach as usize + 1))
    {
        let [first, last] =
            [dated().min_by_key(|row| row.2), dated().max_by_key(|row| row.2)].map(|end| {
                end.map_or(String::new(), |(row, _, index)| {
                    format!(
                        "{} ({})",
                        Period::At(timeline.calendar, index),
                        table.view.row_name(row)
                    )
                })
            });
        bail!("the dates run from {first} to {last}: {} periods for {} is past the limit", grouped(periods), counted(table.rows.len(), "row"); "one of the two is probably mistyped; correct it, or choose the `rows`");
    }
    let mut members: Vec<Vec<f64>> =
        spans.iter().flat_map(|&span| vec![vec![f64::NAN; length(span)]; width]).collect();
    let mut taken_by: Vec<Vec<u32>> =
        spans.iter().map(|&span| vec![u32::MAX; length(span)]).collect();
    for (row, group, index) in dated() {
        let position = (index - spans[group].0) as usize;
        match (std::mem::replace(&mut taken_by[group][position], row as u32), options.duplicates) {
            (u32::MAX, _) | (_, Duplicates::Last) => {}
            (_, Duplicates::First) => continue,
            (earlier, Duplicates::Refuse) => bail!(
                "{} and {} are both dated {} (in {})", table.view.row_name(earlier as usize), table.view.row_name(row), Period::At(timeline.calendar, index), table.column_in_words(table.axis.columns()[0]);
                "correct one; name the columns that tell series apart with `key`; or keep one with `duplicates first` or `duplicates last`"
            ),
        }
        for source in sources {
            let reading = columns::reading(table, row, source.column, options);
            let zero =
                (reading == Reading::Dash && options.dash_is_zero == Some(true)).then_some(0.0);
            if let Some(value) = reading.under(mark).or(zero) {
                members[group * width + source.member][position + source.offset as usize] = value;
            }
        }
    }
    let (mut series, mut empty, mut names) = (Vec::new(), Vec::new(), HashSet::new());
    for (k, values) in members.into_iter().enumerate() {
        let mut name = member_name(table, groups, k / width, &sources[k % width], width, reach > 0);
        if values.iter().all(|value| value.is_nan()) {
            empty.push(format!("`{name}`"));
            continue;
        }
        if !names.insert(name.clone()) {
            let renamed = format!("{name} ({})", table.view.column_name(sources[k % width].column));
            notes.caution(format!("Two series are called `{name}`; the later is now `{renamed}`."));
            name = renamed;
        }
        series.push(Series::new(
            Label::new(&name),
            timeline.calendar,
            spans[k / width].0,
            &values,
        )?);
    }
    if !empty.is_empty() {
        notes.tell(format!("Left out, without values: {}.", some_of(empty, 8)));
    }
    Ok(series)
}

fn member_name(
    table: &Table,
    groups: &Groups,
    group: usize,
    source: &Source,
    width: usize,
    is_grid: bool,
) -> String {
    let own = match table.names[source.column].as_str() {
        _ if is_grid && !table.title.is_empty() => table.title.clone(),
        name if !name.is_empty() && !is_grid => name.into(),
        _ if width == 1 => "value".into(),
        _ => table.view.column_name(source.column).replace(' ', ""),
    };
    match (groups.columns.is_empty(), width) {
        (true, _) => own,
        (false, 1) => groups.name(table, group),
        (false, _) => format!("{} {own}", groups.name(table, group)),
    }
}

fn layout_in_words(table: &Table, groups: &Groups) -> String {
    let (view, name) = (table.view, |column: usize| table.column_in_words(column));
    let (shape, dates) = match table.axis {
        Axis::Dates(column) => ("", format!("dates in {}", name(column))),
        Axis::Parts { .. } => {
            ("", format!("dates in {}", listed(table.axis.columns().into_iter().map(name), "and")))
        }
        Axis::Grid { year, header, .. } => (
            "a grid",
            format!("years in {} and seasons in {}", view.column_name(year), view.row_name(header)),
        ),
        Axis::Undated => ("undated", "each row the next period".into()),
    };
    let shape = [
        shape,
        if view.is_turned {
            "across"
        } else if groups.columns.is_empty() {
            "wide"
        } else {
            "long"
        },
    ][usize::from(shape.is_empty())];
    let keys = match listed(groups.columns.iter().copied().map(name), "and") {
        none if none.is_empty() => none,
        keys => format!(", series named by {keys}"),
    };
    let [first, last] = [0, table.rows.len() - 1].map(|position| table.rows[position] as usize);
    format!(
        "Layout: {shape}, with {dates}{keys}; data from {} to {}.",
        view.row_name(first),
        view.row_number(last)
    )
}

fn note_span(panel: &Panel, notes: &mut Notes) {
    let (calendar, indices) = (panel.calendar(), panel.indices());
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
