//! Levels or logarithms.

use super::crisis::calm_stretches;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::terms::Terms;
use crate::methods::core::transform::Transform;
use crate::methods::regarima::{Arima, simple_model, with_few_gaps_filled};
use crate::numeric::monte_carlo::Engine;

/// Added before logarithms are taken, as a share of the largest value, so that a zero has one.
const FLOOR: f64 = 0.01;
/// A series has collapsed where it is below this share of its value a year before.
const COLLAPSED: f64 = 0.25;

/// By how much logarithms raise the simple model's log-likelihood outside any crisis, which would outweigh all
/// the ordinary years. `None` if the scales cannot be compared.
fn gain_of_logs(y: &Series, effects: &Terms, engine: &Engine) -> Result<Option<f64>> {
    let gains = calm_stretches(y)?
        .iter()
        .map(|calm| gain_in(calm, effects, engine))
        .collect::<Result<Vec<_>>>()?;
    Ok(gains.into_iter().flatten().reduce(|sum, gain| sum + gain))
}

fn gain_in(y: &Series, effects: &Terms, engine: &Engine) -> Result<Option<f64>> {
    let y = &with_few_gaps_filled(y)?;
    let loglik = |transform: Transform| {
        let model =
            transform.of_series(y).and_then(|scaled| simple_model(&scaled, effects, engine));
        let with_jacobian = |model: Arima| {
            model.estimation.loglik + transform.log_jacobian(y, &model.estimation.residuals)
        };
        Ok::<_, Error>(Error::tolerate(model)?.ok().map(with_jacobian))
    };
    let Some(of_logs) = loglik(Transform::Log)? else { return Ok(None) };
    Ok(loglik(Transform::Identity)?.map(|of_levels| of_logs - of_levels))
}

/// Whether a crisis all but stops the series. Its pattern then vanishes with its level, and taking an additive one
/// off would leave negative values.
pub fn collapses(y: &Series) -> Result<bool> {
    let has_collapsed = |(now, before): (&f64, &f64)| *now < COLLAPSED * before;
    let later = y.values().iter().skip(y.frequency());
    Ok(later.zip(y.values()).any(has_collapsed) && calm_stretches(y)?[0].len() < y.len())
}

/// Logarithms, if they raise the log-likelihood by more than `least_gain`, or if the series collapses.
pub fn choose_scale(
    y: &Series,
    effects: &Terms,
    least_gain: f64,
    engine: &Engine,
) -> Result<Transform> {
    let is_better = y.is_positive()
        && (collapses(y)?
            || gain_of_logs(y, effects, engine)?.is_some_and(|gain| gain > least_gain));
    Ok(if is_better { Transform::Log } else { Transform::Identity })
}

/// For the steps before the scale is chosen: logarithms, unless some value is negative.
pub fn on_relative_scale(y: &Series) -> Result<Series> {
    let present = y.present();
    let floor = FLOOR * present.iter().copied().fold(0.0, f64::max);
    if floor == 0.0 || present.iter().any(|&value| value < 0.0) {
        return Ok(y.clone());
    }
    y.map(y.label().clone(), |value| Ok((value + floor).ln()))
}
