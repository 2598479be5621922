//! A periodic autoregression of the series less its effects, by Gauss–Newton steps in the effects.

use super::par::{Order, Par, ParOptions, par_of_order_at_least};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::data::Series;
use crate::methods::core::effects::{Effects, FittedEffects, Parted};
use crate::methods::core::regressors::Column;
use crate::methods::core::terms::Terms;
use crate::methods::regarima::simple_model;
use crate::numeric::Matrix;
use crate::numeric::least_squares::{Coefficient, Failure};
use crate::numeric::monte_carlo::Engine;

const MOST_STEPS: usize = 500;
/// The steps have converged when none is more than this share of its standard error.
const SETTLED: f64 = 1e-5;
/// The same for an update of earlier estimates, which serves only for forecasts.
const SETTLED_IN_UPDATES: f64 = 1e-3;
/// A step that does not raise the likelihood is halved, up to so many times.
const MOST_HALVINGS: i32 = 20;
/// An automatic order and the effects depend on each other, and are found in turn up to so many times.
const MOST_ROUNDS: usize = 4;

/// The model has an order of at least `lowest`. `near` are the estimates for nearly the same series.
pub fn par_with_effects(
    y: &Series,
    options: &ParOptions,
    effects: &Terms,
    lowest: usize,
    near: Option<&FittedEffects>,
    engine: &Engine,
) -> Result<(Par, FittedEffects)> {
    let Parted { visible, hidden } = Parted::new(effects, y)?;
    let options = &ParOptions { terms: options.terms.and(&hidden), ..options.clone() };
    if visible.is_empty() {
        return Ok((par_of_order_at_least(y, options, lowest)?, FittedEffects::default()));
    }
    y.require_no_gaps()?;
    let mut effects = first_estimates(y, &visible, near, engine)?;
    let settled = if near.is_some() { SETTLED_IN_UPDATES } else { SETTLED };
    let mut par = match options.order {
        Order::Fixed(order) if order >= lowest => {
            maximise(y, options, &mut effects, settled, engine)?
        }
        _ => maximise_with_order(y, options, lowest, &mut effects, settled, engine)?,
    };
    par.model.estimation.count_coefficients(effects.estimates.len());
    Ok((par, effects))
}

/// Those of `near` if it has them all. Else from a nonperiodic model, since a large outlier would leave the periodic
/// one far from its optimum.
fn first_estimates(
    y: &Series,
    terms: &Terms,
    near: Option<&FittedEffects>,
    engine: &Engine,
) -> Result<FittedEffects> {
    let effects = Effects::of(terms, y)?;
    let has_all = |near: &&FittedEffects| {
        effects.list.iter().all(|effect| near.estimate_of(&effect.name).is_some())
    };
    let known = match near.filter(has_all) {
        Some(near) => near.clone(),
        None => Error::tolerate(simple_model(y, terms, engine))?
            .map(|model| model.effects)
            .unwrap_or_default(),
    };
    let estimates =
        effects.list.iter().map(|effect| known.estimate_of(&effect.name).unwrap_or(0.0)).collect();
    Ok(FittedEffects { effects, estimates, covariance: Matrix::default() })
}

fn maximise_with_order(
    y: &Series,
    options: &ParOptions,
    lowest: usize,
    effects: &mut FittedEffects,
    settled: f64,
    engine: &Engine,
) -> Result<Par> {
    let mut par = par_of_order_at_least(&effects.removed_from(y)?, options, lowest)?;
    for round in 1..=MOST_ROUNDS {
        let order = par.model.dynamics.order();
        let fixed = ParOptions { order: Order::Fixed(order), ..options.clone() };
        let at_order = maximise(y, &fixed, effects, settled, engine)?;
        par = par_of_order_at_least(&effects.removed_from(y)?, options, lowest)?;
        if par.model.dynamics.order() == order {
            break;
        } else if round == MOST_ROUNDS {
            par = at_order;
        }
    }
    Ok(par)
}

fn maximise(
    y: &Series,
    options: &ParOptions,
    effects: &mut FittedEffects,
    settled: f64,
    engine: &Engine,
) -> Result<Par> {
    let fit =
        |effects: &FittedEffects| par_of_order_at_least(&effects.removed_from(y)?, options, 1);
    let mut par = fit(effects)?;
    for _ in 0..MOST_STEPS {
        engine.check_interrupt()?;
        let Some(step) = gauss_newton_step(&par, effects)? else {
            par = fit(effects)?;
            continue;
        };
        if step
            .iter()
            .enumerate()
            .all(|(position, step)| step.abs() <= settled * effects.se(position))
        {
            return Ok(par);
        }
        let start = effects.estimates.clone();
        let mut better = None;
        for share in (0..MOST_HALVINGS).map(|halvings| 0.5f64.powi(halvings)) {
            effects.estimates =
                start.iter().zip(&step).map(|(estimate, step)| estimate + share * step).collect();
            better = Error::tolerate(fit(effects))?
                .ok()
                .filter(|trial| trial.model.estimation.loglik > par.model.estimation.loglik);
            if better.is_some() {
                break;
            }
        }
        match better {
            Some(better) => par = better,
            // The step points uphill, so only rounding can keep every share of it from gaining.
            None => {
                effects.estimates = start;
                return Ok(par);
            }
        }
    }
    Err(Error::numerics(format!(
        "the effects in the periodic model of {} did not converge",
        y.name()
    ))
    .advise([Advice::FEWER_EFFECTS, Advice::LOWER_ORDER]))
}

/// Regresses the residuals on the model's regressors and on the effects after its lag polynomial, which
/// also gives their covariance. `None` if an effect follows from the rest, and has been left out.
fn gauss_newton_step(par: &Par, effects: &mut FittedEffects) -> Result<Option<Vec<f64>>> {
    let estimation = &par.model.estimation;
    let dynamics = &par.model.dynamics;
    let z = &estimation.series;
    let mut regressors = estimation.regressors.clone();
    let first = regressors.common.len();
    for effect in &effects.effects.list {
        let column = effect.column(z)?;
        let filtered = (dynamics.order()..z.len())
            .map(|t| column[t] - dynamics.predict(z.season(t), &column[..t]));
        regressors.common.push(Column::new(effect.name.clone(), filtered.collect()));
    }
    let design = regressors.design(estimation.residuals.values());
    match design
        .decompose()
        .and_then(|decomposition| decomposition.fit(estimation.weights.as_deref()))
    {
        Ok(fit) => {
            let factor =
                fit.common_factor.rows(first, effects.estimates.len()) * fit.variance().sqrt();
            effects.covariance = &factor * factor.transpose();
            Ok(Some(fit.common[first..].to_vec()))
        }
        Err(Failure::Collinear(Coefficient::Common(column))) if column >= first => {
            effects.effects.leave_out(column - first);
            effects.estimates.remove(column - first);
            Ok(None)
        }
        Err(failure) => Err(regressors.explain(failure, z)),
    }
}
