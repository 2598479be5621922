//! The model that stands in where effects are to be estimated before the right model is known.
//!
//! The airline model, with a few AR lags where they help. Its MA factors can undo either difference, so
//! it suits fixed and drifting seasons, with a unit root at zero frequency or without.

use super::{Arima, ArimaOptions, Part, arima};
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::pattern::interpolated;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{Presence, Terms};
use crate::numeric::monte_carlo::Engine;

const MOST_AR_LAGS: usize = 2;
/// Gaps are few if they are at most one in so many observations.
const OBSERVATIONS_PER_GAP: usize = 15;

/// For searches that fit many models. Gaps make the exact likelihood many times slower, and a few that are
/// interpolated change no choice.
pub fn with_few_gaps_filled(y: &Series) -> Result<Series> {
    if y.gaps().count() * OBSERVATIONS_PER_GAP <= y.len() { interpolated(y) } else { Ok(y.clone()) }
}

/// Tries `job` on the airline model, and then on the simpler ones that a short series allows.
pub(super) fn with_simple_model<T>(
    y: &Series,
    effects: &Terms,
    job: impl Fn(&ArimaOptions) -> Result<T>,
) -> Result<T> {
    let options = |regular, seasonal| ArimaOptions {
        effects: effects.clone(),
        ..ArimaOptions::of_parts([Some(Part::new(regular)), Some(Part::new(seasonal))])
    };
    let with_drift = |options| ArimaOptions {
        terms: Some(Terms::new(Presence::Common, Presence::Absent)),
        ..options
    };
    let candidates = match y.frequency() {
        1 => vec![with_drift(options([0, 1, 1], [0, 0, 0]))],
        _ => vec![options([0, 1, 1], [0, 1, 1]), options([0, 1, 1], [0, 1, 0])],
    };
    let mut first_failure = None;
    for candidate in candidates {
        match Error::tolerate(job(&candidate))? {
            Ok(result) => return Ok(result),
            Err(failure) => first_failure = first_failure.or(Some(failure)),
        }
    }
    Err(first_failure.unwrap_or_else(|| Error::internal("there is no simple model")))
}

/// The airline model, or the nearest to it that the series allows.
pub fn simple_model(y: &Series, effects: &Terms, engine: &Engine) -> Result<Arima> {
    with_simple_model(y, effects, |options| arima(y, options, engine))
}

/// The simple model with the AR lags that BIC chooses.
pub fn working_model(y: &Series, effects: &Terms, engine: &Engine) -> Result<Arima> {
    let mut best = simple_model(y, effects, engine)?;
    let bic = |model: &Arima| model.estimation.criterion(Criterion::Bic);
    for lags in 1..=MOST_AR_LAGS {
        let mut options = best.options.clone();
        options.parts[0] = Some(Part::new([lags, 1, 1]));
        if let Ok(larger) = Error::tolerate(arima(y, &options, engine))?
            && bic(&larger) < bic(&best)
        {
            best = larger;
        }
    }
    Ok(best)
}
