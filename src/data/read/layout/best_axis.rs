//! Finds what dates the data. Every way that a table can do so is tried in both directions, and the
//! one that tells the most periods apart wins.

use super::axis::Axis;
use super::clues::{SEARCHED, column_of, looks_dated, tells_calendar};
use super::grid;
use super::survey::Survey;
use crate::base::words::shortened;
use crate::data::Period;
use crate::data::read::cells::{Sheet, View};
use crate::data::read::refusal::{Refusal, Remedy, Result, refuse};
use crate::data::read::values::{number, stamp, vocabulary};
use crate::data::read::{Layout, Place, ReadOptions};

/// How good one way to date the rows is. The earlier fields count more.
#[derive(PartialEq, PartialOrd)]
struct Merit {
    is_asked_for: bool,
    is_sure: bool,
    /// The dates are those of the observations and not, say, of their release.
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
            let is_other_date = match axis {
                Axis::Dates(column) => {
                    survey.own_heading(column).is_some_and(vocabulary::names_other_date)
                }
                _ => false,
            };
            let score = Merit {
                is_asked_for: wants_grid && axis.is_grid(),
                is_sure: is_sure && (periods > 1 || is_headed),
                dates_the_period: !is_other_date,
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
