//! The dated, named columns of a regression, so that results and failures can be put in words.

mod of_terms;

use std::ops::Range;

use super::terms::{FittedTerms, Presence, Term};
use crate::base::advice::{Advice, Hint};
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::{Calendar, Series};
use crate::numeric::least_squares::{Coefficient, Design, Failure, Fit};
use crate::numeric::monte_carlo::Key;

#[derive(Debug, Clone)]
pub struct Column {
    pub name: String,
    pub values: Vec<f64>,
    /// `None` for lags and other functions of the series itself.
    pub term: Option<Term>,
}

impl Column {
    pub fn new(name: String, values: Vec<f64>) -> Self {
        Self { name, values, term: None }
    }
}

#[derive(Debug, Clone)]
pub struct Regressors {
    pub calendar: Calendar,
    /// The calendar's indices of the rows.
    pub rows: Range<i64>,
    pub by_season: Vec<Column>,
    pub common: Vec<Column>,
    /// Terms that were asked for but add nothing in these rows.
    pub left_out: Vec<String>,
}

impl Regressors {
    pub fn new(calendar: Calendar, rows: Range<i64>) -> Self {
        Self { calendar, rows, by_season: Vec::new(), common: Vec::new(), left_out: Vec::new() }
    }

    pub fn row_count(&self) -> usize {
        (self.rows.end - self.rows.start).max(0) as usize
    }

    pub fn require_room_for(&self, columns: usize) -> Result<()> {
        if self.row_count().saturating_mul(columns) > limits::CELLS {
            bail!(
                "the regression would hold more than the limit of {} values",
                grouped(limits::CELLS);
                [
                    Advice::plain("use a shorter sample"),
                    Advice::FEWER_LAGS,
                    Advice::LOWER_ORDER,
                    Advice::FEWER_TERMS,
                ]
            );
        }
        Ok(())
    }

    pub fn add_term(&mut self, presence: Presence, name: &str, term: Term) {
        let columns = match presence {
            Presence::Absent => return,
            Presence::Common => &mut self.common,
            Presence::BySeason => &mut self.by_season,
        };
        let values = self.rows.clone().map(|index| term.at(index)).collect();
        columns.push(Column { name: name.to_string(), values, term: Some(term) });
    }

    pub fn design<'a>(&'a self, response: &'a [f64]) -> Design<'a> {
        let slices =
            |columns: &'a [Column]| columns.iter().map(|column| &column.values[..]).collect();
        Design {
            seasons: self.calendar.frequency(),
            first_season: self.calendar.season(self.rows.start),
            by_season: slices(&self.by_season),
            common: slices(&self.common),
            response,
        }
    }

    /// Adds the columns' values to the key of a simulation.
    pub fn key(&self, key: Key) -> Key {
        let key = key.sizes([
            self.calendar.frequency(),
            self.row_count(),
            self.by_season.len(),
            self.common.len(),
        ]);
        key.numbers(self.by_season.iter().chain(&self.common).flat_map(|column| &column.values))
    }

    pub(super) fn column(&self, coefficient: Coefficient) -> (&Column, Option<usize>) {
        match coefficient {
            Coefficient::BySeason { column, season } => (&self.by_season[column], Some(season)),
            Coefficient::Common(column) => (&self.common[column], None),
        }
    }

    /// "trend", "lag 1 Q3".
    pub fn name(&self, coefficient: Coefficient) -> String {
        match self.column(coefficient) {
            (Column { name, term: Some(Term::Pulse(_)), .. }, _) | (Column { name, .. }, None) => {
                name.clone()
            }
            (Column { name, .. }, Some(season)) => {
                format!("{name} {}", self.calendar.season_name(season))
            }
        }
    }

    /// For a message: "the term `trend`", "lag 1 in the equation for Q3".
    fn in_words(&self, coefficient: Coefficient) -> String {
        let (column, season) = self.column(coefficient);
        let what = if column.term.is_some() {
            format!("the term `{}`", column.name)
        } else {
            column.name.clone()
        };
        match season.filter(|_| !matches!(column.term, Some(Term::Pulse(_)))) {
            Some(season) => {
                format!("{what} in the equation for {}", self.calendar.season_name(season))
            }
            None => what,
        }
    }

    pub fn fitted_terms(&self, layout: &[Coefficient], estimates: &[f64]) -> FittedTerms {
        let terms = layout.iter().zip(estimates).filter_map(|(&coefficient, &estimate)| {
            let (column, season) = self.column(coefficient);
            Some((column.term.clone()?, season, estimate))
        });
        FittedTerms(terms.collect())
    }

    /// Fits `response`, which is `y` or a function of it.
    pub fn fit(&self, y: &Series, response: &[f64]) -> Result<Fit> {
        self.design(response).fit().map_err(|failure| self.explain(failure, y))
    }

    pub fn explain(&self, failure: Failure, y: &Series) -> Error {
        let Failure::Collinear(coefficient) = failure else {
            return Error::from(failure).within(y.name());
        };
        let remedy = match self.column(coefficient).0.term {
            Some(_) => Hint::from("leave it out, or leave out what it repeats"),
            None => Hint::from([
                Advice::remark("the series follows an exact rule there"),
                Advice::FEWER_LAGS,
                Advice::LOWER_ORDER,
                Advice::FEWER_TERMS,
                Advice::plain("check the data"),
            ]),
        };
        Error::new(format!(
            "{} is collinear with the other regressors of {}: it follows exactly from them",
            self.in_words(coefficient),
            y.name()
        ))
        .advise(remedy)
    }
}
