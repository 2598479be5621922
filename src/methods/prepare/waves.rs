//! Waves for a cycle that has too many seasons, or no whole number of them.

use crate::base::error::{Error, Result};
use crate::data::{Calendar, Series};
use crate::methods::core::terms::{Extra, Terms};
use crate::methods::regarima::{ArimaOptions, arima};
use crate::numeric::monte_carlo::Engine;

const DAYS_IN_A_YEAR: f64 = 365.25;
const PAIRS_TRIED: [usize; 5] = [1, 2, 4, 8, 12];
/// Just under two, since 104 weeks and 730 days are.
const FEWEST_CYCLES: f64 = 1.99;

/// The length of the cycle of the seasons, which for weeks is not their number.
pub fn periods_in_a_cycle(calendar: Calendar) -> f64 {
    if calendar.has_days() && calendar.frequency() == 52 {
        52.18
    } else {
        calendar.frequency() as f64
    }
}

/// For daily data, whose seasons are the days of the week, the length of the year.
pub fn second_period(calendar: Calendar) -> Option<f64> {
    match calendar.frequency() {
        7 if calendar.has_days() => Some(DAYS_IN_A_YEAR),
        6 if calendar.has_days() => Some(313.07),
        5 if calendar.has_days() => Some(260.89),
        _ => None,
    }
}

/// The waves that AICc adds to the effects of `model`; maybe none.
pub fn best_waves(y: &Series, period: f64, model: &ArimaOptions, engine: &Engine) -> Result<Terms> {
    let score = |waves: &Terms| {
        let options = ArimaOptions { effects: model.effects.and(waves), ..model.clone() };
        let fitted = Error::tolerate(arima(y, &options, engine))?;
        Ok::<_, Error>(fitted.map_or(f64::INFINITY, |fitted| fitted.estimation.small_sample_aic()))
    };
    if (y.len() as f64) < FEWEST_CYCLES * period {
        return Ok(Terms::default());
    }
    let mut best = (score(&Terms::default())?, Terms::default());
    for pairs in PAIRS_TRIED {
        let waves = Terms::of([Extra::Fourier { period, pairs }]);
        let found = score(&waves)?;
        if found < best.0 {
            best = (found, waves);
        }
    }
    Ok(best.1)
}

/// For daily data, the waves of the year that the airline model asks for beside these effects.
pub fn of_the_year(scaled: &Series, effects: &Terms, engine: &Engine) -> Result<Terms> {
    let Some(period) = second_period(scaled.calendar()) else { return Ok(Terms::default()) };
    let model =
        ArimaOptions { effects: effects.clone(), ..ArimaOptions::airline(scaled.frequency()) };
    best_waves(scaled, period, &model, engine)
}
