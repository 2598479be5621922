//! Finds a row of seasons' labels with a column of years below it.

use std::collections::HashSet;

use super::axis::Grid;
use super::clues::SEARCHED;
use super::survey::{are_money_measures, is_plainly_a_date};
use crate::data::read::cells::View;
use crate::data::read::values::stamp::{self, Within};

/// The first year stands within this many rows of the labels.
const ROWS_TO_FIRST_YEAR: usize = 5;

pub fn labelled(view: View) -> Option<Grid> {
    (0..view.rows().min(SEARCHED)).find_map(|header| under(view, header))
}

fn under(view: View, header: usize) -> Option<Grid> {
    let labels: Vec<(usize, Within)> = (0..view.length_of(header).min(SEARCHED))
        .filter_map(|column| Some((column, stamp::season_label(view.cell(header, column))?)))
        .collect();
    let has_roman_months = labels.iter().any(|(_, label)| matches!(label, Within::Roman(5..)));
    let season_of = |label: Within| match label {
        Within::Roman(month) if has_roman_months => Some((12, month.into())),
        _ => label.season(),
    };
    // Columns of quarters or half-years beside the months are their averages.
    let of_frequency = |frequency: u16| {
        labels
            .iter()
            .filter(move |(_, label)| season_of(*label).is_some_and(|(its, _)| its == frequency))
    };
    let frequency =
        [2, 4, 12].into_iter().max_by_key(|&frequency| of_frequency(frequency).count())?;
    let first_column = of_frequency(frequency).next()?.0;
    // Without a corner cell, a header that is cut at blanks begins too far left.
    let shift = usize::from(
        view.sheet.separator.is_some()
            && first_column == 0
            && view.columns() > view.length_of(header),
    );
    let seasons: Vec<(usize, u16)> = of_frequency(frequency)
        .filter_map(|&(column, label)| Some((column + shift, season_of(label)?.1)))
        .collect();
    let years_in = |column: usize| {
        let below = header + 1..view.rows().min(header + 1 + ROWS_TO_FIRST_YEAR);
        below.filter(|&row| stamp::year(view.cell(row, column)).is_some()).count()
    };
    let year = (0..first_column + shift).rfind(|&column| years_in(column) > 0)?;
    // Beside whole dates, values of four digits are not years, and columns such as S1 and S2 are
    // not seasons.
    let has_whole_date = |row: usize| {
        (0..first_column + shift)
            .map(|column| view.cell(row, column))
            .any(|cell| is_plainly_a_date(cell) && stamp::year(cell).is_none())
    };
    let has_quintiles = view.filled(header).any(|cell| cell.eq_ignore_ascii_case("Q5"));
    let kinds = || of_frequency(frequency).map(|&(_, label)| label);
    let is_grid = seasons.iter().map(|(_, season)| season).collect::<HashSet<_>>().len()
        == seasons.len()
        && seasons.len() >= usize::from(frequency).min(3)
        && !(header + 1..view.rows().min(header + 3)).any(has_whole_date)
        && !has_quintiles
        && !(are_money_measures(kinds()) && years_in(year) > 1);
    let names_months = kinds().all(|label| matches!(label, Within::Months { .. }));
    is_grid.then_some(Grid { year, header: Some(header), seasons, frequency, names_months })
}
