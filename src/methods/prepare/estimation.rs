//! Estimates the effects for a method that cannot do so itself.

use super::Prepared;
use super::policy::{Estimator, Gaps, Policy, Search};
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::effects::FittedEffects;
use crate::methods::core::model::NormalModel;
use crate::methods::core::pattern::interpolated;
use crate::methods::core::terms::Terms;
use crate::methods::regarima::{simple_model, working_model};
use crate::numeric::monte_carlo::Engine;

const PLACE: &str = "estimating the effects";

/// Effects that the user gave must be estimable. Those that were only found are dropped if they are not, unless
/// the policy requires its search.
pub fn estimate(
    mut prepared: Prepared,
    scaled: &Series,
    policy: Policy,
    has_own_effects: bool,
    engine: &Engine,
) -> Result<Prepared> {
    let terms = prepared.terms();
    let predicts_gaps = policy.gaps == Gaps::Predicted && scaled.gaps().next().is_some();
    let model = match policy.estimator {
        _ if terms.is_empty() && !predicts_gaps => return Ok(prepared),
        Estimator::Own => return Ok(prepared),
        Estimator::Airline => simple_model(scaled, &terms, engine),
        Estimator::AirlineWithLags => working_model(scaled, &terms, engine),
    };
    match Error::tolerate(model)? {
        Ok(model) => {
            prepared.without_gaps =
                predicts_gaps.then(|| model.with_gaps_predicted()).transpose()?;
            prepared.estimated_by = Some(model.name());
            prepared.effects = model.effects;
            Ok(prepared)
        }
        Err(failure) if has_own_effects || policy.search == Search::Required => {
            Err(failure.within(PLACE))
        }
        Err(failure) => Ok(Prepared {
            without_gaps: predicts_gaps.then(|| interpolated(scaled)).transpose()?,
            transform: prepared.transform,
            search_failure: prepared
                .search_failure
                .or(prepared.outliers.map(|_| failure.message.clone())),
            crises: prepared.crises,
            closed: prepared.closed,
            hidden: prepared.hidden,
            ..Prepared::untouched(&prepared.series)
        }),
    }
}

/// For a model that cannot estimate effects itself: an ARIMA model does, and `fit` gets the series less them.
pub fn fit_after_removal<M: NormalModel>(
    y: &Series,
    effects: &Terms,
    engine: &Engine,
    fit: impl Fn(&Series) -> Result<M>,
) -> Result<(M, FittedEffects)> {
    if effects.is_empty() {
        return Ok((fit(y)?, FittedEffects::default()));
    }
    let arima = working_model(y, effects, engine).map_err(|error| error.within(PLACE))?;
    let mut model = fit(&arima.estimation.series)?;
    model.estimation_mut().count_coefficients(arima.effects.estimates.len());
    Ok((model, arima.effects))
}
