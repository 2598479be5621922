//! Chooses among working days, trading days, leap years and Easter.

use super::Request;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::terms::{CalendarEffect, Extra, Terms};
use crate::methods::regarima::{find_outliers_by_simple_model, simple_model, with_few_gaps_filled};
use crate::numeric::monte_carlo::Engine;

/// The days before Easter that are tried.
const EASTER_WINDOWS: [usize; 3] = [1, 8, 15];

/// Adds calendar effects to a model for as long as they lower its AICc.
struct CalendarSearch<'a> {
    scaled: Series,
    /// The given effects, and the outliers that would otherwise blur the comparison.
    known: Terms,
    kept: Terms,
    criterion: f64,
    engine: &'a Engine,
}

impl CalendarSearch<'_> {
    /// Infinite for effects that the series cannot estimate.
    fn criterion_with(&self, calendar: &Terms) -> Result<f64> {
        let model =
            Error::tolerate(simple_model(&self.scaled, &self.known.and(calendar), self.engine))?
                .ok();
        let is_left_out = |name: &String| {
            calendar
                .extras
                .iter()
                .flat_map(|extra| extra.terms(self.scaled.calendar()))
                .flatten()
                .any(|effect| effect.name == *name)
        };
        let whole = model.filter(|model| !model.effects.effects.left_out.iter().any(is_left_out));
        Ok(whole.map_or(f64::INFINITY, |model| model.estimation.small_sample_aic()))
    }

    /// Keeps the best of these rivals if it beats having none, and says whether one did. Where the user has given
    /// one of them, that stands.
    fn try_rivals(&mut self, rivals: &[CalendarEffect]) -> Result<bool> {
        let is_rival = |extra: &Extra| matches!(extra, Extra::Calendar(given) if rivals.iter().any(|rival| std::mem::discriminant(rival) == std::mem::discriminant(given)));
        if self.known.extras.iter().any(is_rival) {
            return Ok(true);
        }
        let before = self.kept.clone();
        for rival in rivals {
            let candidate = before.and(&Extra::Calendar(rival.clone()).into());
            let criterion = self.criterion_with(&candidate)?;
            if criterion < self.criterion {
                (self.kept, self.criterion) = (candidate, criterion);
            }
        }
        Ok(self.kept.extras.len() > before.extras.len())
    }
}

/// Only months and quarters have enough days of each kind to differ by, and known ones.
pub fn choose(scaled: &Series, request: &Request, engine: &Engine) -> Result<Terms> {
    if scaled.calendar().has_days() || ![4, 12].contains(&scaled.frequency()) {
        return Ok(Terms::default());
    }
    let scaled = with_few_gaps_filled(scaled)?;
    let mut known = request.effects.clone();
    if request.searches_outliers {
        let found = Error::tolerate(find_outliers_by_simple_model(&scaled, &known, engine))?
            .unwrap_or_default();
        known = known.and(&Terms::of_outliers(&found));
    }
    let mut search =
        CalendarSearch { scaled, known, kept: Terms::default(), criterion: f64::INFINITY, engine };
    search.criterion = search.criterion_with(&Terms::default())?;
    if search.try_rivals(&[CalendarEffect::WorkingDays, CalendarEffect::TradingDays])? {
        search.try_rivals(&[CalendarEffect::LeapYear])?;
    }
    search.try_rivals(&EASTER_WINDOWS.map(CalendarEffect::Easter))?;
    Ok(search.kept)
}
