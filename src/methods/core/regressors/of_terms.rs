//! Turns the terms of a model into columns, and leaves out those that add nothing in the sample.

use super::{Column, Regressors};
use crate::base::error::{Result, bail};
use crate::data::{Period, Series};
use crate::methods::core::terms::{Extra, NamedTerm, Presence, Term, Terms};
use crate::numeric::least_squares::{Coefficient, Failure};
use crate::numeric::monte_carlo::{Key, Stream};

impl Terms {
    /// The columns for a regression on the dates of `y` after the first `skipped`.
    pub fn columns(&self, y: &Series, skipped: usize) -> Result<Regressors> {
        let first = y.indices().start;
        let mut regressors = Regressors::new(y.calendar(), first + skipped as i64..y.indices().end);
        regressors.require_room_for(self.count_per_season() + self.events().count())?;
        regressors.add_term(self.intercept, "intercept", Term::Intercept);
        regressors.add_term(self.trend, "trend", Term::Trend(first));

        // Of terms that overlap the later one goes, so the broadest events come first.
        let mut known: Vec<&Extra> =
            self.extras.iter().filter(|extra| !matches!(extra, Extra::Regressor(..))).collect();
        known.sort_by_key(|extra| match extra {
            Extra::Event(event, _) => (false, Some(*event)),
            _ => (true, None),
        });
        for extra in &known {
            add_extra(&mut regressors, extra, y)?;
        }
        if !known.is_empty() {
            remove_overlap(&mut regressors);
        }

        for x in self.regressors() {
            if let Some(index) = regressors.rows.clone().find(|&index| x.at(index).is_nan()) {
                bail!(
                    "{} has no value at {}", x.name(), Period::At(y.calendar(), index);
                    "fill it in, or shorten the sample"
                );
            }
            regressors.add_term(Presence::Common, x.name(), Term::Regressor(x.clone()));
        }
        Ok(regressors)
    }
}

fn add_extra(regressors: &mut Regressors, extra: &Extra, y: &Series) -> Result<()> {
    if let Extra::Event(_, date) = extra {
        y.position_of(*date).map_err(|error| error.within(extra.source()))?;
    }
    for NamedTerm { name, term, presence } in extra.terms(y.calendar())? {
        match term {
            Term::Pulse(at) if at < regressors.rows.start => regressors.left_out.push(name),
            // As a column of its own season, a pulse adds nothing to the work in the others.
            Term::Pulse(_) => regressors.add_term(Presence::BySeason, &name, term),
            _ if extra.misses(y)? => regressors.left_out.push(name),
            _ => {
                for index in [regressors.rows.start, regressors.rows.end - 1] {
                    term.required_at(y.calendar(), index)?;
                }
                regressors.add_term(presence, &name, term)
            }
        }
    }
    Ok(())
}

/// Takes out the terms that follow from the terms before them in this sample.
fn remove_overlap(regressors: &mut Regressors) {
    let noise = Stream::new(Key::new("overlap")).normals(regressors.row_count());
    while let Err(Failure::Collinear(redundant)) = regressors.design(&noise).fit() {
        regressors.left_out.push(regressors.name(redundant));
        match redundant {
            Coefficient::Common(column) => drop(regressors.common.remove(column)),
            Coefficient::BySeason { column, season } => {
                let calendar = regressors.calendar;
                let rows = regressors.rows.clone();
                let Column { values, .. } = &mut regressors.by_season[column];
                let in_season = values
                    .iter_mut()
                    .zip(rows)
                    .filter(|(_, index)| calendar.season(*index) == season);
                in_season.for_each(|(value, _)| *value = 0.0);
            }
        }
    }
}
