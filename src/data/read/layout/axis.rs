//! The ways in which a table can date its rows, and the stamp that each gives a row.

use crate::data::read::cells::View;
use crate::data::read::values::stamp::{
    self, Form, Stamp, UNKNOWN_WEEK, Within, YEAR_AS_MONTH, Years,
};

#[derive(Debug, Clone, PartialEq)]
pub enum Axis {
    Dates(usize),
    /// `frequency` is what the season's heading says of bare numbers.
    Parts {
        year: usize,
        season: usize,
        day: Option<usize>,
        frequency: Option<u16>,
    },
    Grid(Grid),
    Undated,
}

/// A row for each year and a column for each season.
#[derive(Debug, Clone, PartialEq)]
pub struct Grid {
    pub year: usize,
    /// The row that labels the seasons, unless only their order tells them.
    pub header: Option<usize>,
    /// Each season's column and number.
    pub seasons: Vec<(usize, u16)>,
    pub frequency: u16,
    /// Whether the labels name months, which no fiscal year can shift.
    pub names_months: bool,
}

impl Axis {
    pub fn columns(&self) -> Vec<usize> {
        match *self {
            Self::Dates(column) | Self::Grid(Grid { year: column, .. }) => vec![column],
            Self::Parts { year, season, day, .. } => {
                [year, season].into_iter().chain(day).collect()
            }
            Self::Undated => Vec::new(),
        }
    }

    pub fn is_grid(&self) -> bool {
        matches!(self, Self::Grid(_))
    }

    /// The stamp of a row. One that names only its season takes the year of the row `before`.
    pub fn stamp(&self, view: View, row: usize, before: Option<Stamp>) -> Option<Stamp> {
        let cell = |column| view.cell(row, column);
        let continued = |within| {
            before
                .filter(|&before| follows(before, within))
                .map(|before| Stamp { within, ..before })
        };
        match *self {
            Self::Dates(column) => {
                stamp::parse(cell(column)).or_else(|| continued(stamp::season_label(cell(column))?))
            }
            Self::Grid(Grid { year, .. }) => stamp::year(cell(year)),
            Self::Parts { year, season, day, frequency } => {
                let within = within_year(cell(season), frequency.or(day.map(|_| 12)))?;
                let within = match (within.season(), day) {
                    (Some((12, month)), Some(day)) => Within::Day {
                        month: month as u8,
                        day: whole_number(cell(day))?.try_into().ok()?,
                    },
                    _ => within,
                };
                match cell(year) {
                    "" => continued(within),
                    year => Some(Stamp { within, ..stamp::year(year)? }),
                }
            }
            Self::Undated => None,
        }
    }
}

/// The cell as a whole number, if it is 1 or more.
pub fn whole_number(cell: &str) -> Option<u16> {
    cell.trim_end_matches(".0").parse().ok().filter(|&number| number > 0)
}

/// What a cell in a column of seasons stands for.
fn within_year(cell: &str, frequency: Option<u16>) -> Option<Within> {
    let Some(season) = whole_number(cell) else {
        return if cell.is_empty() { Some(Within::Year) } else { stamp::season_label(cell) };
    };
    match (frequency, season) {
        (Some(12), YEAR_AS_MONTH) | (Some(52), UNKNOWN_WEEK) => Some(Within::Year),
        (Some(52), _) => Some(Within::Numbered { season, form: Form::Week }),
        (Some(frequency), _) => (season <= frequency).then_some(Within::Part { frequency, season }),
        (None, _) => Some(Within::Numbered { season, form: Form::Plain }),
    }
}

/// Whether a season can come straight after the one `before` without the year changing.
fn follows(before: Stamp, next: Within) -> bool {
    match (before.within, next, before.within.season().zip(next.season())) {
        (_, Within::Year, _) => false,
        // A fiscal year runs on through New Year.
        _ if before.years != Years::Calendar => true,
        (Within::Roman(a), Within::Roman(b), _) | (Within::Week(a), Within::Week(b), _) => {
            a.abs_diff(b) <= 2
        }
        (Within::Numbered { season: a, .. }, Within::Numbered { season: b, .. }, _) => {
            a.abs_diff(b) <= 1
        }
        (.., Some(((frequency, a), (same, b)))) if frequency == same => {
            2 * a.abs_diff(b) <= frequency
        }
        _ => true,
    }
}
