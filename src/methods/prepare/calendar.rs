//! Chooses among working days, trading days, leap years, Easter and a country's holidays.

use std::mem::discriminant;

use super::Request;
use super::scale::on_relative_scale;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::effects::Effects;
use crate::methods::core::holidays::Country;
use crate::methods::core::terms::{CalendarEffect, Extra, Holiday, Occasion, Terms};
use crate::methods::regarima::{find_outliers_by_simple_model, simple_model, with_few_gaps_filled};
use crate::numeric::distribution::Distribution;
use crate::numeric::monte_carlo::Engine;

/// The days before Easter that are tried.
const EASTER_WINDOWS: [usize; 3] = [1, 8, 15];
/// An effect is kept if its likelihood ratio is significant at this level. The AICc alone would give two in five
/// series an effect that they do not have.
const LEVEL: f64 = 0.01;
/// Where the days count, so are leap years and Easter likely to. They then need only what lowers the AIC.
const LEVEL_BESIDE_DAYS: f64 = 0.157;

/// Adds calendar effects to the airline model, one kind at a time.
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

    /// Of the rivals that are significant at `level`, keeps the one with the least AICc, and says whether there was
    /// one. Where the user has given an effect of their kind, that stands.
    fn try_rivals(&mut self, rivals: &[CalendarEffect], level: f64) -> Result<bool> {
        let is_rival = |extra: &Extra| match extra {
            Extra::Calendar(given) => {
                rivals.iter().any(|rival| discriminant(rival) == discriminant(given))
            }
            _ => false,
        };
        if self.known.extras.iter().any(is_rival) {
            return Ok(true);
        }
        let before = self.kept.clone();
        let criterion_before = self.criterion;
        for rival in rivals.iter().cloned().map(Extra::Calendar) {
            let coefficients = rival.count(1);
            let candidate = before.and(&rival.into());
            let criterion = self.criterion_with(&candidate)?;
            // With the AICc's allowance for a short sample.
            let likelihood_ratio = criterion_before - criterion + 2.0 * coefficients as f64;
            if criterion < self.criterion
                && likelihood_ratio > Distribution::ChiSquared(coefficients).critical_value(level)
            {
                self.kept = candidate;
                self.criterion = criterion;
            }
        }
        Ok(self.kept.extras.len() > before.extras.len())
    }
}

/// Only months and quarters have enough days of each kind to differ by, and known ones.
pub fn counts_days(y: &Series) -> bool {
    !y.calendar().has_days() && [4, 12].contains(&y.frequency())
}

/// Fails unless the country's calendar covers the series, since the search would take that for no effect.
pub fn require_covered(y: &Series, country: &'static Country) -> Result<()> {
    let working_days = Terms::from(Extra::Calendar(CalendarEffect::WorkingDays(Some(country))));
    Effects::of(&working_days, y)?.columns(y).map(|_| ())
}

/// For months and quarters.
pub fn choose_days(scaled: &Series, request: &Request, engine: &Engine) -> Result<Terms> {
    let scaled = with_few_gaps_filled(scaled)?;
    let mut known = request.effects.clone();
    if request.searches_outliers {
        let found = Error::tolerate(find_outliers_by_simple_model(&scaled, &known, engine))?;
        known = known.and(&Terms::of_outliers(&found.unwrap_or_default()));
    }
    let mut search =
        CalendarSearch { scaled, known, kept: Terms::default(), criterion: f64::INFINITY, engine };
    search.criterion = search.criterion_with(&Terms::default())?;
    let days = [
        CalendarEffect::WorkingDays(request.country),
        CalendarEffect::TradingDays(request.country),
    ];
    let has_days = search.try_rivals(&days, LEVEL)?;
    if has_days {
        search.try_rivals(&[CalendarEffect::LeapYear], LEVEL_BESIDE_DAYS)?;
    }
    search.try_rivals(
        &EASTER_WINDOWS.map(CalendarEffect::Easter),
        if has_days { LEVEL_BESIDE_DAYS } else { LEVEL },
    )?;
    Ok(search.kept)
}

/// For daily and weekly data: those of a country's holidays that are significant beside the `known` effects.
pub fn choose_holidays(
    y: &Series,
    country: &'static Country,
    known: &Terms,
    engine: &Engine,
) -> Result<Terms> {
    let y = with_few_gaps_filled(&on_relative_scale(y)?)?;
    let all = Terms::of(
        Occasion::all_of(country).into_iter().map(|occasion| Holiday::new(occasion, 0, 0).into()),
    );
    let tried = known.and(&all);
    let outliers =
        Error::tolerate(find_outliers_by_simple_model(&y, &tried, engine))?.unwrap_or_default();
    let Ok(model) =
        Error::tolerate(simple_model(&y, &tried.and(&Terms::of_outliers(&outliers)), engine))?
    else {
        return Ok(Terms::default());
    };
    let critical = Distribution::ChiSquared(1).critical_value(LEVEL).sqrt();
    let mut kept = Terms::default();
    for holiday in all.extras {
        if model.effects.largest_t(&holiday, &y)? > critical {
            kept.extras.push(holiday);
        }
    }
    Ok(kept)
}
