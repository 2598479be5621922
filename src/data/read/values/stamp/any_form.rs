//! Tries each way of writing a date in turn.

use super::label::korean_quarter;
use super::meaning::{Stamp, Within, Years};
use super::pieces::is_bare_number;
use super::single::{iso, single};
use super::{fiscal, ranges};
use crate::data::read::values::east_asian;

const LONGEST_DATE: usize = 64;

/// A cell of a column that is known to hold years, where 2004-05 is therefore no month.
pub fn year(cell: &str) -> Option<Stamp> {
    match fiscal::split_year(cell) {
        Some((year, "" | "*")) => Some(Stamp { year, within: Within::Year, years: Years::Split }),
        _ => parse(cell.strip_suffix(".0").unwrap_or(cell))
            .filter(|stamp| stamp.within == Within::Year),
    }
}

/// The year in a text that is like a date, though perhaps not one that is read.
pub fn year_inside(cell: &str) -> Option<i32> {
    let numbers = cell
        .split(|c: char| !c.is_ascii_digit())
        .filter(|digits| digits.len() >= 4 && digits.len() % 2 == 0);
    let mut years = numbers.filter_map(|digits| digits[..4].parse().ok());
    years.find(|year| (1800..2100).contains(year)).filter(|_| cell.len() <= LONGEST_DATE)
}

pub fn parse(cell: &str) -> Option<Stamp> {
    if !(4..=LONGEST_DATE).contains(&cell.len()) || cell.starts_with(['-', '(']) {
        return None;
    }
    if is_bare_number(cell) {
        return single(cell);
    }
    if let Some(stamp) = iso(cell) {
        return Some(stamp);
    }
    let latin = east_asian::in_latin(cell);
    let cell = latin.as_deref().unwrap_or(cell);
    if !cell.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    // These would pass for a day: "2004-05 Apr", "2021.1/4" and "1994/ 1- 3.".
    let quarter = || {
        let (year, label) = cell.split_at_checked(4)?;
        let within = korean_quarter(label.strip_prefix(['.', ' '])?.trim_start())?;
        Some(Stamp::new(year.parse().ok().filter(|year| *year >= 1000)?, within))
    };
    let months = || ranges::months_of_year(cell);
    fiscal::parse(cell)
        .or_else(quarter)
        .or_else(|| cell.ends_with(['.', 'm']).then(months)?)
        .or_else(|| single(cell))
        .or_else(months)
        .or_else(|| ranges::between_dates(cell))
}
