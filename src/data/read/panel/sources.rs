//! Which series and which period each column of values feeds.

use crate::data::Calendar;
use crate::data::read::dates::quote_date;
use crate::data::read::layout::{Axis, Grid, Table};
use crate::data::read::refusal::{Remedy, Result, refuse};
use crate::data::read::timeline::{FiscalYear, Timeline};
use crate::data::read::values::stamp::Years;
use crate::data::read::{Layout, Mark, Notes, ReadOptions};

/// A column of values, the series of its group that it feeds, and its offset from the row's period.
pub struct Source {
    pub column: usize,
    pub member: usize,
    pub offset: i64,
}

/// For a grid, also turns the timeline's years into periods.
pub fn find(
    table: &Table,
    values: &[usize],
    timeline: &mut Timeline,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Source>> {
    let in_turn = values.iter().copied().enumerate();
    match (&table.axis, options.layout) {
        (Axis::Grid(grid), _) => return of_grid(table, grid, values, timeline, options, notes),
        (Axis::Undated, Some(Layout::Grid)) => {
            let first = timeline.indices.iter().flatten().min().copied().unwrap_or(0);
            for index in timeline.indices.iter_mut().flatten() {
                *index = first + (*index - first) * values.len() as i64;
            }
            return Ok(in_turn
                .map(|(offset, column)| Source { column, member: 0, offset: offset as i64 })
                .collect());
        }
        (Axis::Undated, None) => require_plain_columns(table, values, timeline, options)?,
        _ => {}
    }
    Ok(in_turn.map(|(member, column)| Source { column, member, offset: 0 }).collect())
}

/// Several columns with neither dates nor names need not be several series.
fn require_plain_columns(
    table: &Table,
    values: &[usize],
    timeline: &Timeline,
    options: &ReadOptions,
) -> Result<()> {
    if values.len() < 2 || values.iter().any(|&column| !table.names[column].is_empty()) {
        return Ok(());
    }
    let row = table.view.row_name(table.row(0));
    if values.len() == timeline.calendar.frequency() {
        refuse!(
            "{row} has {} numbers and no names: they may be so many series, or one year of one",
            values.len();
            "to say which" => [Layout::Wide, Layout::Grid].map(Remedy::Layout)
        );
    }
    let is_cut_at_commas = table.view.sheet.separator == Some(b',')
        && options.separator.is_none()
        && options.decimal.is_none();
    let has_points =
        values.iter().any(|&column| table.cells(column).any(|cell| cell.contains('.')));
    if values.len() == 2 && is_cut_at_commas && !has_points {
        refuse!(
            "{row} may hold two numbers, or one with a decimal comma";
            "to say which" => [Remedy::Separator(b','), Remedy::Decimal(Mark::Comma)]
        );
    }
    Ok(())
}

fn of_grid(
    table: &Table,
    grid: &Grid,
    values: &[usize],
    timeline: &mut Timeline,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Source>> {
    // Four months that lie three apart name quarters.
    let names_quarters = grid.frequency == 12
        && grid.seasons.len() == 4
        && grid.seasons.iter().all(|(_, month)| month % 3 == grid.seasons[0].1 % 3);
    let step = if names_quarters { 3 } else { 1 };
    let frequency = grid.frequency / step;
    let seasons: Vec<u16> =
        grid.seasons.iter().map(|(_, season)| (season - 1) / step + 1).collect();
    if let Some(given) = options.frequency.filter(|&given| given != usize::from(frequency)) {
        refuse!(
            "the grid has {frequency} seasons, not {given}";
            "leave `frequency` out; `aggregate` lowers it afterwards"
        );
    }

    let years = table.stamps[0].years;
    let shown_start = start_shown(&seasons);
    let is_fiscal =
        years != Years::Calendar || shown_start.is_some() || options.fiscal_years.is_some();
    let offsets: Vec<i64> = if is_fiscal {
        let fiscal = FiscalYear::new(
            years,
            frequency,
            shown_start,
            grid.names_months,
            &quote_date(table, 0),
            options,
        )?;
        notes.tell("The fiscal years were placed in the calendar.");
        seasons.iter().map(|&season| fiscal.offset(season)).collect()
    } else {
        seasons.iter().map(|&season| i64::from(season) - 1).collect()
    };
    let earliest = offsets.iter().copied().min().unwrap_or(0);
    timeline.calendar = Calendar::yearly(frequency.into())?;
    timeline
        .indices
        .iter_mut()
        .flatten()
        .for_each(|year| *year = *year * i64::from(frequency) + earliest);

    // Between blanks, the earliest year starts late, so the cells that it lacks are on its left.
    let last = table.rows.len() - 1;
    let position = if timeline.indices[0] <= timeline.indices[last] { 0 } else { last };
    let lacking = values
        .iter()
        .max()
        .map_or(0, |last| last + 1)
        .saturating_sub(table.view.length_of(table.row(position)));
    if let Some(index) = timeline.indices[position]
        .as_mut()
        .filter(|_| table.view.sheet.separator == Some(b' ') && last > 0)
    {
        *index += lacking as i64;
    }
    let all = grid.seasons.iter().zip(offsets).map(|(&(column, _), offset)| Source {
        column,
        member: 0,
        offset: offset - earliest,
    });
    Ok(all.filter(|source| values.contains(&source.column)).collect())
}

/// The first season, if the columns run on from it through New Year. Seasons in the order of the alphabet do not.
fn start_shown(seasons: &[u16]) -> Option<u16> {
    let falls = seasons.windows(2).filter(|pair| pair[1] < pair[0]).count();
    (falls == 1 && seasons[seasons.len() - 1] < seasons[0]).then(|| seasons[0])
}
