//! A look at the first rows and at some spread over the rest, for the columns that could date them.

use std::collections::HashSet;

use super::axis::{Axis, whole_number};
use super::clues::SEARCHED;
use crate::data::read::cells::View;
use crate::data::read::timeline::Column;
use crate::data::read::values::stamp::{self, Stamp, UNKNOWN_WEEK, Within};
use crate::data::read::values::{number, vocabulary};
use crate::data::read::{Notes, ReadOptions};

const SAMPLED_ROWS: usize = 300;
/// Fewer labels such as W1 or U6 are the names of series.
const FEWEST_WEEK_LABELS: usize = 10;

pub struct Survey<'a> {
    view: View<'a>,
    pub rows: Vec<usize>,
}

/// M1 to M4 alone are measures of money, not months.
pub fn are_money_measures(mut labels: impl Iterator<Item = Within>) -> bool {
    labels.all(|label| matches!(label, Within::Part { frequency: 12, season: ..=4 }))
}

impl<'a> Survey<'a> {
    pub fn new(view: View<'a>) -> Self {
        let later = (SAMPLED_ROWS..view.rows()).step_by(view.rows().div_ceil(SAMPLED_ROWS).max(1));
        // Only the last comment before the data can be its header.
        let is_prose = |&row: &usize| {
            let next = (row + 1).min(view.rows() - 1);
            view.is_marked_comment(row)
                && (view.is_marked_comment(next) || view.length_of(row) != view.length_of(next))
        };
        let rows = (0..view.rows().min(SAMPLED_ROWS)).chain(later).filter(|row| !is_prose(row));
        Self { view, rows: rows.collect() }
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows
            .iter()
            .map(move |&row| self.view.cell(row, column))
            .filter(|cell| !cell.is_empty())
    }

    /// A cell above the column's numbers that is as wanted.
    pub fn heading(&self, column: usize, is_wanted: impl Fn(&str) -> bool) -> Option<&'a str> {
        self.cells(column)
            .take(SEARCHED)
            .take_while(|cell| !number::is_number(cell))
            .find(|cell| is_wanted(cell))
    }

    /// The last cell above the column's dates or numbers.
    pub fn own_heading(&self, column: usize) -> Option<&'a str> {
        self.cells(column)
            .take(SEARCHED)
            .take_while(|cell| !number::is_number(cell) && stamp::parse(cell).is_none())
            .last()
    }

    /// The seasons in a year that the column's heading speaks of.
    pub fn frequency_of(&self, column: usize) -> Option<u16> {
        let is_telling = |heading: &str| {
            stamp::season_label(heading).is_none() && vocabulary::kind_of_heading(heading).is_some()
        };
        vocabulary::kind_of_heading(self.heading(column, is_telling)?)
    }

    /// Whether nine in ten of the column's numbers, and at least one, are as wanted.
    fn mostly(&self, column: usize, is_wanted: impl Fn(&str) -> bool) -> bool {
        nine_in_ten(self.cells(column).filter(|cell| number::is_number(cell)), is_wanted)
    }

    fn has_years(&self, column: usize) -> bool {
        let is_year = |cell: &str| stamp::year(cell).is_some_and(|stamp| stamp.year <= 2200);
        let is_written_out = |cell: &&str| !number::is_number(cell) && stamp::parse(cell).is_some();
        self.mostly(column, is_year)
            || nine_in_ten(self.cells(column).filter(is_written_out), is_year)
                && !self.cells(column).any(number::is_number)
    }

    /// How many periods the axis tells apart, in rows that have another number.
    pub fn periods(&self, axis: &Axis) -> usize {
        let mut before = None;
        let mut seen = HashSet::new();
        let time = axis.columns();
        for &row in &self.rows {
            let Some(stamp) = axis.stamp(self.view, row, before) else { continue };
            before = Some(stamp);
            let mut others = (0..self.view.length_of(row).min(10 * SEARCHED))
                .filter(|column| !time.contains(column));
            if others.any(|column| number::is_value(self.view.cell(row, column))) {
                seen.insert(stamp);
            }
        }
        seen.len() * if let Axis::Grid(grid) = axis { grid.seasons.len() } else { 1 }
    }

    /// The possible axes, each with whether its cells can be nothing but dates.
    pub fn candidates(&self) -> Vec<(bool, Axis)> {
        let columns: Vec<usize> = (0..self.view.columns())
            .filter(|&column| column < SEARCHED || column + 1 == self.view.columns())
            .collect();
        let mut found = Vec::new();
        for &column in &columns {
            if self.has_plain_dates(column) {
                found.push((true, Axis::Dates(column)));
            } else if self.are_numbers_dates(column) {
                found.push((false, Axis::Dates(column)));
            }
        }
        for &year in columns.iter().filter(|&&column| self.has_years(column)).take(3) {
            let parts = columns
                .iter()
                .filter(|&&season| season != year)
                .filter_map(|&season| self.parts(year, season));
            found.extend(parts.take(3).map(|axis| (true, axis)));
        }
        found
    }

    /// One date among many values, such as heads a row of a wide table, does not make dates of those values.
    fn has_plain_dates(&self, column: usize) -> bool {
        const FEW_VALUES: usize = 10;
        let dates = self.cells(column).filter(|cell| is_plainly_a_date(cell)).count();
        let values = || {
            self.cells(column)
                .filter(|cell| number::is_number(cell) && stamp::year(cell).is_none())
                .count()
        };
        dates > 1 || (dates == 1 && values() < FEW_VALUES)
    }

    /// Bare numbers are dates if their heading says so, or if they step evenly through a calendar.
    pub fn are_numbers_dates(&self, column: usize) -> bool {
        if !self.mostly(column, |cell| stamp::parse(cell).is_some()) {
            return false;
        }
        if self.heading(column, vocabulary::names_time).is_some() {
            return true;
        }
        let first_rows = self.rows.iter().take_while(|&&row| row < SAMPLED_ROWS);
        let stamps: Vec<Stamp> =
            first_rows.filter_map(|&row| stamp::parse(self.view.cell(row, column))).collect();
        let options = ReadOptions::default();
        Column::bare(stamps, &options).place(&mut Notes::default()).is_ok_and(|timeline| {
            let indices: Vec<i64> = timeline.indices.into_iter().flatten().collect();
            let steps =
                |size: i64| indices.windows(2).filter(|pair| pair[1] - pair[0] == size).count();
            let is_likely = indices
                .iter()
                .all(|&index| (1500.0..2200.0).contains(&timeline.calendar.time(index)));
            let single_steps = steps(1).max(steps(-1));
            is_likely
                && single_steps > 0
                && 5 * (single_steps + steps(0)) >= 4 * (indices.len() - 1)
        })
    }

    fn has_season_labels(&self, column: usize, year: usize) -> bool {
        let labels: Vec<Within> = self.cells(column).filter_map(stamp::season_label).collect();
        let distinct: HashSet<Within> = labels.iter().copied().collect();
        let are_weeks = distinct.iter().all(|label| matches!(label, Within::Week(_)));
        let has_several_years =
            || self.cells(year).filter_map(stamp::year).collect::<HashSet<_>>().len() > 1;
        distinct.len() >= if are_weeks { FEWEST_WEEK_LABELS } else { 2 }
            && 2 * labels.len() > self.cells(column).count()
            && !(are_money_measures(distinct.into_iter()) && has_several_years())
    }

    fn counts_to(&self, column: usize, most: u16) -> bool {
        self.mostly(column, |cell| {
            whole_number(cell)
                .is_some_and(|number| number <= most || number == UNKNOWN_WEEK && most > 52)
        })
    }

    fn is_unnamed(&self, column: usize) -> bool {
        self.heading(column, |_| true).is_none()
    }

    fn parts(&self, year: usize, season: usize) -> Option<Axis> {
        let frequency = self.frequency_of(season);
        let is_headed = || {
            self.heading(season, vocabulary::names_time)
                .is_some_and(|heading| !vocabulary::names_days(heading))
        };
        let repeats_years =
            || self.cells(year).collect::<HashSet<_>>().len() * 3 < 2 * self.cells(season).count();
        let has_numbers = match frequency {
            // One more, for a year's total or week 53.
            Some(frequency) => self.counts_to(season, frequency + 1),
            None if is_headed() => self.counts_to(season, 366),
            None => {
                season.abs_diff(year) == 1
                    && self.is_unnamed(season)
                    && self.counts_to(season, 12)
                    && repeats_years()
            }
        };
        if !has_numbers && !self.has_season_labels(season, year) {
            return None;
        }
        let named_day = (0..self.view.columns().min(SEARCHED)).find(|&day| {
            self.heading(day, vocabulary::names_days).is_some()
                && self.mostly(day, |cell| cell.len() <= 2)
        });
        let day = named_day
            .or(Some(season + 1).filter(|&next| season == year + 1 && self.counts_days(next)));
        Some(Axis::Parts { year, season, day, frequency })
    }

    /// Whether the column runs through the days of months.
    fn counts_days(&self, column: usize) -> bool {
        let days: Vec<u16> =
            self.cells(column).take(SAMPLED_ROWS).filter_map(whole_number).collect();
        let single_steps = days.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == 1).count();
        let wraps = days.windows(2).any(|pair| pair[0].abs_diff(pair[1]) >= 27);
        wraps && 3 * single_steps > 2 * days.len() && self.counts_to(column, 31)
    }
}

pub fn is_plainly_a_date(cell: &str) -> bool {
    !stamp::is_bare_number(cell) && !number::is_number(cell) && stamp::parse(cell).is_some()
}

fn nine_in_ten<'a>(cells: impl Iterator<Item = &'a str>, is_wanted: impl Fn(&str) -> bool) -> bool {
    let (wanted, others): (Vec<&str>, Vec<&str>) = cells.partition(|cell| is_wanted(cell));
    wanted.len() > 9 * others.len()
}
