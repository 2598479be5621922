//! What dates the data. Every way that a table can do so is tried in both directions, and the one that
//! tells the most periods apart wins.

use super::survey::Survey;
use super::{SEARCHED, grid, looks_dated, tells_calendar};
use crate::base::words::shortened;
use crate::data::Period;
use crate::data::read::cells::{Sheet, View};
use crate::data::read::refusal::{Refusal, Remedy, Result, refuse};
use crate::data::read::values::stamp::{
    self, Form, Stamp, UNKNOWN_WEEK, Within, YEAR_AS_MONTH, Years,
};
use crate::data::read::values::{number, vocabulary};
use crate::data::read::{Layout, Place, ReadOptions};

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

/// From 1 up.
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

/// Of one way to date the rows. The earlier fields count more.
#[derive(PartialEq, PartialOrd)]
struct Merit {
    is_asked_for: bool,
    is_sure: bool,
    /// And not, say, its release.
    dates_the_period: bool,
    periods: usize,
}

pub fn find<'a>(sheet: &'a Sheet, options: &ReadOptions) -> Result<(View<'a>, Axis)> {
    let views = [false, true].map(|is_turned| View { sheet, is_turned });
    let views = match options.layout {
        Some(Layout::Wide | Layout::Long) => &views[..1],
        Some(Layout::Across) => &views[1..],
        _ => &views[..],
    };
    if options.start.is_some() {
        let is_one_row =
            (0..views[0].rows()).filter(|&row| !views[0].is_blank(row)).take(2).count() == 1;
        return Ok((if is_one_row { views[views.len() - 1] } else { views[0] }, Axis::Undated));
    }
    if !options.time.is_empty() {
        return given(views[0], &options.time).map(|axis| (views[0], axis));
    }
    // A saved table is dated by its first column, whatever its series look like.
    let is_like_saved = views[0].cell(0, 0) == "date"
        && options.layout.is_none()
        && Period::from_literal(views[0].cell(1, 0)).is_ok();
    if views[0].rows() > 0 && (tells_calendar(views[0]) || is_like_saved) {
        return Ok((views[0], Axis::Dates(0)));
    }
    let wants_grid = options.layout == Some(Layout::Grid);
    let mut best: Option<(Merit, View, Axis)> = None;
    for &view in views {
        let survey = Survey::new(view);
        let grid = grid::labelled(view).filter(|_| options.layout.is_none() || wants_grid);
        for (is_sure, axis) in
            grid.map(|grid| (true, Axis::Grid(grid))).into_iter().chain(survey.candidates())
        {
            options.budget.check()?;
            let periods = survey.periods(&axis);
            // The usual heading over real dates settles it, whatever the other headings look like.
            let is_headed = !view.is_turned
                && axis == Axis::Dates(0)
                && vocabulary::names_time(view.cell(0, 0));
            let score = Merit {
                is_asked_for: wants_grid && axis.is_grid(),
                is_sure: is_sure && (periods > 1 || is_headed),
                dates_the_period: !matches!(axis, Axis::Dates(column) if survey.own_heading(column).is_some_and(vocabulary::names_other_date)),
                periods,
            };
            if periods > 0 && best.as_ref().is_none_or(|best| score > best.0) {
                best = Some((score, view, axis));
            }
        }
    }
    best.map(|(_, view, axis)| (view, axis)).ok_or_else(|| why_none(views))
}

fn why_none(views: &[View]) -> Refusal {
    const FORMS: &str = "dates are written like 1992Q1, 1992-03, Mar 1992 or 31/03/1992";
    let with_numbers = |view: View| -> Vec<usize> {
        let has_number = |&row: &usize| view.filled(row).take(SEARCHED).any(number::is_number);
        (0..view.rows().min(SEARCHED)).filter(has_number).collect()
    };
    if with_numbers(views[0]).is_empty() {
        return Refusal::new("there is no table of dates and numbers".into()).hint(
            "check that the file holds the data, with its cells set apart by commas, \
                 semicolons or tabs",
        );
    }
    for &view in views {
        let rows = with_numbers(view);
        for column in 0..view.columns().min(SEARCHED) {
            let dated: Vec<&usize> =
                rows.iter().filter(|&&row| looks_dated(view.cell(row, column))).collect();
            if 2 * dated.len() > rows.len() {
                let place = view.place(*dated[0], column);
                let cell = shortened(view.cell(*dated[0], column), 40);
                return Refusal::new(format!(
                    "{place}: `{cell}` looks like a date, but not one that can be read"
                ))
                .hint(FORMS);
            }
        }
    }
    let refusal = Refusal::new("no column or row of dates was found".into()).hint(FORMS);
    // Numbers that begin with a year may be dates too, which a `start` would override.
    let view = views[0];
    let rows = with_numbers(views[0]);
    let begins_with_years =
        2 * rows.iter().filter(|&&row| stamp::year_inside(view.cell(row, 0)).is_some()).count()
            > rows.len();
    let start =
        Period::from_literal("1990Q1").ok().filter(|_| !begins_with_years || view.columns() == 1);
    refusal
        .offer("to date the rows in turn from a first date of your own", start.map(Remedy::Start))
}

fn given(view: View, places: &[Place]) -> Result<Axis> {
    let column = |place: &Place| match (column_of(view, place), place) {
        (Some(column), _) => Ok(column),
        (_, Place::Named(name)) => refuse!("there is no column `{name}` to take the dates from"),
        (_, Place::Numbered(number)) => {
            refuse!("there is no column {number} to take the dates from")
        }
    };
    match places.iter().map(column).collect::<Result<Vec<_>>>()?[..] {
        [dates] => Ok(Axis::Dates(dates)),
        [year, season, ref day @ ..] if day.len() < 2 => {
            let frequency = Survey::new(view).frequency_of(season);
            Ok(Axis::Parts { year, season, day: day.first().copied(), frequency })
        }
        _ => refuse!(
            "`time` takes one column of dates, or the year's, the season's and perhaps the day's"
        ),
    }
}

/// Before the header is known, a name may be in any of the first rows.
pub fn column_of(view: View, place: &Place) -> Option<usize> {
    (0..view.columns()).find(|&column| match place {
        Place::Named(name) => {
            (0..view.rows().min(SEARCHED)).any(|row| view.cell(row, column) == name)
        }
        Place::Numbered(number) => view.column_number(column) == *number,
    })
}
