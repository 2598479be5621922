//! Chooses the transform, the calendar effects, the outliers and the orders, in that sequence.

use super::AdjustOptions;
use crate::base::error::{Error, Result, bail};
use crate::data::Series;
use crate::methods::core::terms::{CalendarEffect, Extra, Outlier, Presence, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::models::treated::{Treated, Treatment};
use crate::methods::prepare::cleaning::Cleaning;
use crate::methods::regarima::{
    ArimaOptions, Part, find_outliers_by_simple_model, gain_of_logs, simple_model,
    with_few_gaps_filled,
};
use crate::numeric::monte_carlo::Engine;

/// Logarithms are taken unless they lose more log-likelihood than this, as in X-13.
const PREFERENCE_FOR_LOGS: f64 = 1.0;
/// The days before Easter that are tried.
const EASTER_WINDOWS: [usize; 3] = [1, 8, 15];
/// Larger regular parts seldom have an admissible decomposition, and change the seasonal little.
const MOST_REGULAR_COEFFICIENTS: usize = 3;
/// A shorter series, such as three years of quarters, cannot estimate a seasonal moving average.
const FEWEST_FOR_COEFFICIENTS: usize = 16;

fn choose_transform(y: &Series, effects: &Terms, engine: &Engine) -> Result<Transform> {
    let is_better = y.is_positive()
        && gain_of_logs(y, effects, engine)?.is_some_and(|gain| gain > -PREFERENCE_FOR_LOGS);
    Ok(if is_better { Transform::Log } else { Transform::Identity })
}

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
fn choose_calendar(scaled: &Series, cleaning: &Cleaning, engine: &Engine) -> Result<Terms> {
    if scaled.calendar().has_days() || ![4, 12].contains(&scaled.frequency()) {
        return Ok(Terms::default());
    }
    let (scaled, mut known) = (with_few_gaps_filled(scaled)?, cleaning.effects.clone());
    if cleaning.searches_outliers {
        let found = Error::tolerate(find_outliers_by_simple_model(&scaled, &known, engine))?
            .unwrap_or_default();
        known = known.and(&Terms::of(found.iter().map(Outlier::as_extra)));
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

/// Unless it is given, the seasonal part is that of the airline model, which suits fixed and drifting patterns.
pub fn fit_model(
    y: &Series,
    options: &AdjustOptions,
    engine: &Engine,
) -> Result<Treated<ArimaOptions>> {
    let given = &options.cleaning;
    if given.effects.intercept != Presence::Absent {
        bail!("intercepts and trends cannot be effects here, since the components hold them"; "leave them out of `effects`");
    }
    let transform =
        options.transform.map_or_else(|| choose_transform(y, &given.effects, engine), Ok)?;
    let calendar = match options.chooses_calendar {
        true => choose_calendar(&transform.of_series(y)?, given, engine)?,
        false => Terms::default(),
    };
    let [regular, seasonal] = options.parts.clone();
    let recipe = ArimaOptions {
        most_coefficients: MOST_REGULAR_COEFFICIENTS,
        ..ArimaOptions::of_parts([regular, Some(seasonal.unwrap_or(Part::new([0, 1, 1])))])
    };
    let cleaning = Cleaning { effects: given.effects.and(&calendar), ..given.clone() };
    let treatment = Treatment { cleaning, transform: Some(transform) };
    let is_too_short = options.parts == [None, None] && y.len() < FEWEST_FOR_COEFFICIENTS;
    let differences_alone = ArimaOptions::of_parts([(); 2].map(|()| Some(Part::new([0, 1, 0]))));
    Treated::fit(if is_too_short { &differences_alone } else { &recipe }, y, &treatment, engine)
}
