//! Calendar effects that are plain in a series. They recur with the months, so that tests take them for periodic
//! dynamics, and they make a drifting pattern look fixed.

use super::Trouble;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::effects::Effects;
use crate::methods::core::terms::{CalendarEffect, Extra, Terms};
use crate::methods::prepare::counts_days;
use crate::methods::regarima::simple_model;
use crate::numeric::dense::{dot, sum_of_squares};
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::polynomial::{difference, filtered, product};
use crate::numeric::robust::robust_scale;

const FEWEST_YEARS: usize = 4;
/// The t of a plain effect. The check runs with every test, so only a series that shows as much in its twice
/// differenced values gets the fit of the airline model.
const PLAIN_T: f64 = 3.7;
/// In that first look no value counts for more than so many standard deviations.
const CAP: f64 = 3.0;

pub fn calendar_effects(y: &Series, engine: &Engine) -> Result<Option<Trouble>> {
    if !counts_days(y) || y.len() < FEWEST_YEARS * y.frequency() || y.gaps().next().is_some() {
        return Ok(None);
    }
    let usual = Terms::of(
        [CalendarEffect::WorkingDays(None), CalendarEffect::Easter(8)].map(Extra::Calendar),
    );
    let differences = product(&difference(1), &difference(y.frequency()));
    let key = Key::new("differenced calendar")
        .sizes([y.frequency(), y.len()])
        .and(y.indices().start as u64);
    let columns = engine.shared(key, 2 * y.len(), || {
        let columns =
            Error::tolerate(Effects::of(&usual, y).and_then(|effects| effects.columns(y)))?;
        Ok(columns
            .unwrap_or_default()
            .iter()
            .map(|column| filtered(column, &differences))
            .collect::<Vec<_>>())
    })?;

    let changes = filtered(y.values(), &differences);
    let scale = robust_scale(&changes);
    let capped: Vec<f64> = changes.iter().map(|change| (change / scale).clamp(-CAP, CAP)).collect();
    let shows = |column: &Vec<f64>| {
        let explained = dot(column, &capped).powi(2) / sum_of_squares(column);
        explained * capped.len() as f64 > PLAIN_T * PLAIN_T * (sum_of_squares(&capped) - explained)
    };
    if !columns.iter().any(shows) {
        return Ok(None);
    }
    let Ok(model) = Error::tolerate(simple_model(y, &usual, engine))? else { return Ok(None) };
    let [days, easter] = [0, 1].map(|place| model.effects.largest_t(&usual.extras[place], y));
    let of_days = days? > PLAIN_T;
    let of_easter = easter? > PLAIN_T;
    Ok((of_days || of_easter).then_some(Trouble::CalendarEffects { of_days, of_easter }))
}
