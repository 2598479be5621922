//! Annual data is seldom what a user of seasonal methods has. Where a table seems to be annual, this looks
//! for the seasons that were missed: in a column that counts them, or in the order of the columns.

use super::axis::{Axis, Grid, whole_number};
use super::clues::tells_calendar;
use super::table::Table;
use crate::data::read::refusal::{Result, refuse};
use crate::data::read::values::stamp::{self, Within};
use crate::data::read::values::{number, vocabulary};
use crate::data::read::{Layout, Mark, Notes, ReadOptions};

const MONTH_INITIALS: [&str; 12] = ["J", "F", "M", "A", "M", "J", "J", "A", "S", "O", "N", "D"];

pub fn better_axis(
    table: &Table,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Option<Axis>> {
    let wants_grid = options.layout == Some(Layout::Grid);
    let may_look =
        options.layout.is_none() && options.time.is_empty() && options.frequency != Some(1);
    let better = match table.axis {
        Axis::Dates(year)
            if (wants_grid || may_look)
                && !tells_calendar(table.view)
                && table.cells(year).all(|cell| cell.is_empty() || stamp::year(cell).is_some()) =>
        {
            let counted = (!wants_grid && options.key.is_empty())
                .then(|| counted_seasons(table, year, notes));
            counted
                .flatten()
                .or_else(|| grid_by_order(table, year, wants_grid, notes).map(Axis::Grid))
        }
        _ => None,
    };
    if wants_grid
        && better.is_none()
        && matches!(table.axis, Axis::Dates(_) | Axis::Parts { .. })
        && options.time.is_empty()
    {
        refuse!(
            "there is no grid, with a row for each year and a column for each season";
            "leave `layout` out"
        );
    }
    Ok(better)
}

/// A column beside the years that runs through the months, weeks or days of each.
fn counted_seasons(table: &Table, year: usize, notes: &mut Notes) -> Option<Axis> {
    let changes = |column: usize| {
        table.cells(column).zip(table.cells(column).skip(1)).filter(|(a, b)| a != b).count()
    };
    let counts_seasons = |&column: &usize| {
        let Some(numbers) = table.cells(column).map(whole_number).collect::<Option<Vec<u16>>>()
        else {
            return false;
        };
        let single_steps = numbers.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == 1).count();
        // Four of anything is too common to be quarters without a heading that says so.
        let is_whole_year = matches!(numbers.iter().max(), Some(12 | 13 | 52 | 53 | 365 | 366));
        let name = &table.names[column];
        (is_whole_year || vocabulary::kind_of_heading(name).is_some())
            && !vocabulary::names_code(name)
            && 3 * single_steps >= 2 * changes(column)
            && changes(column) > 2 * changes(year)
    };
    let season =
        [Some(year + 1), year.checked_sub(1)].into_iter().flatten().find(counts_seasons)?;
    let frequency = vocabulary::kind_of_heading(&table.names[season]);
    if frequency.is_none() && !table.names[season].is_empty() {
        notes.caution(format!(
            "{} counts through each year, so it was read as the seasons; `key {}` makes it name \
             annual series.",
            table.column_in_words(season),
            table.view.column_number(season)
        ));
    }
    Some(Axis::Parts { year, season, day: None, frequency })
}

/// Columns that are the seasons in order: numbered, marked by initials, or as many as a year has.
fn grid_by_order(table: &Table, year: usize, is_wanted: bool, notes: &mut Notes) -> Option<Grid> {
    let has_values =
        |&column: &usize| table.sample().any(|row| number::is_value(table.view.cell(row, column)));
    let after_year = (year + 1..table.view.columns()).skip_while(|column| !has_values(column));
    let columns: Vec<usize> = after_year.take_while(has_values).collect();
    let names: Vec<&str> = columns.iter().map(|&column| table.names[column].as_str()).collect();
    let number_in = |name: &str| match stamp::season_label(name) {
        Some(Within::Week(week)) => Some(week.into()),
        _ => whole_number(name),
    };
    let numbered =
        (1..).zip(&names).take_while(|&(season, name)| number_in(name) == Some(season)).count();
    let is_unnamed = names.iter().all(|name| name.is_empty());
    let frequency = match columns.len() {
        _ if matches!(numbered, 4 | 12 | 52) => numbered,
        _ if names.starts_with(&MONTH_INITIALS) => 12,
        count @ (2 | 4 | 12 | 52) if is_wanted => count,
        count @ (5 | 13) if is_wanted => count - 1,
        count @ (12 | 13 | 52)
            if is_unnamed && (count != 13 || ends_in_summary(table, &columns)) =>
        {
            let seasons = if count == 13 { 12 } else { count };
            notes.caution(format!(
                "Each year has {seasons} values and no names, so they were read as its seasons; \
                 `layout wide` makes them annual series."
            ));
            seasons
        }
        _ => return None,
    };
    let seasons = columns.into_iter().zip(1..).take(frequency).collect();
    Some(Grid { year, header: None, seasons, frequency: frequency as u16, names_months: false })
}

/// Whether the last column is the mean or the sum of the others, but for rounding.
fn ends_in_summary(table: &Table, columns: &[usize]) -> bool {
    const ROUNDING: f64 = 0.01;
    let value = |row: usize, column: usize| {
        let reading = number::read(table.view.cell(row, column), false);
        reading.under(Mark::Point).or(reading.under(Mark::Comma))
    };
    let complete_rows = table.sample().filter_map(|row| {
        columns.iter().map(|&column| value(row, column)).collect::<Option<Vec<f64>>>()
    });
    let verdicts: Vec<bool> = complete_rows
        .filter_map(|values| {
            let (&last, seasons) = values.split_last()?;
            let sum = seasons.iter().sum::<f64>();
            let count = seasons.len() as f64;
            let tolerance = ROUNDING * seasons.iter().map(|value| value.abs()).sum::<f64>();
            Some((last - sum).abs() <= tolerance || (count * last - sum).abs() <= tolerance)
        })
        .collect();
    2 * verdicts.iter().filter(|&&is_summary| is_summary).count() > verdicts.len()
}
