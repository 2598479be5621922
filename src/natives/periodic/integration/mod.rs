//! `test periodic_integration`.

mod report;

use report::IntegrationTest;

use std::any::Any;
use std::sync::Arc;

use super::{distortion_by_outlier, require_pure_autoregression, weighted_residuals};
use crate::base::error::{Error, Result};
use crate::methods::core::estimates::Estimation;
use crate::methods::core::residuals::check_residuals;
use crate::methods::core::simulation::Thresholds;
use crate::methods::core::stat::Criterion;
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::periodic::{
    Class, simulate_periodicity, test_periodicity, usual_periodicity_reps,
};
use crate::methods::hypotheses::periodic::{Scope, test_periodic_integration};
use crate::methods::hypotheses::troubles;
use crate::methods::hypotheses::troubles::Trouble;
use crate::methods::models::periodic::{Par, ParOptions};
use crate::methods::models::treated::Treated;
use crate::methods::regarima::simple_model;
use crate::natives::Arguments;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::{STEADY_THE_VARIANCE, cautions_for, with_cautions};
use crate::numeric::dense::sum_of_squares;
use crate::numeric::monte_carlo::Engine;
use crate::value::Value;

/// An order that BIC chooses in a few years often leaves a little autocorrelation, so only a plain one gets a caution.
const AUTOCORRELATION_LEVEL: f64 = 0.001;

pub fn adapter(args: &Arguments, scope: Scope) -> Result<Value> {
    require_pure_autoregression(args)?;
    let Value::Outcome(model) = &args.values[0] else {
        return Err(Error::internal("a model was expected"));
    };
    let par: Arc<Treated<ParOptions>> = (model.clone() as Arc<dyn Any + Send + Sync>)
        .downcast()
        .map_err(|_| Error::internal("a `par` was expected"))?;
    let test =
        test_periodic_integration(&par.inner, args.reps()?, args.level()?, scope, args.engine())?;
    let cautions = cautions(&par, args.engine())?;
    let cautions = with_calendar_caution(cautions, &par.prepared, &par.terms(), args)?;
    let claims_periodicity = scope == Scope::Whole && test.class == Class::PeriodicallyIntegrated;
    let periodicity = if claims_periodicity {
        Error::tolerate(periodicity(&par.inner, args))?.ok()
    } else {
        None
    };
    Ok(with_cautions(IntegrationTest { test, par, periodicity }, cautions))
}

/// As `test periodicity`, but stopping once the decision is clear.
fn periodicity(par: &Par, args: &Arguments) -> Result<Stat> {
    let level = args.level()?;
    let reps = usual_periodicity_reps(par).min(args.reps()?);
    let thresholds = Thresholds { lowest: level, highest: level };
    Ok(simulate_periodicity(par, &test_periodicity(par)?, reps, Some(thresholds), args.engine())?
        .stat)
}

fn cautions(model: &Treated<ParOptions>, engine: &Engine) -> Result<Vec<String>> {
    let par = &model.inner;
    let estimation = &par.model.estimation;
    let residuals = weighted_residuals(&par.model.estimation)?;
    let mut found = troubles::in_residuals_of_fit(&residuals, estimation.parameters, 1);
    if let Ok(checks) = check_residuals(estimation, None)
        && let Ok(test) = checks.ljung_box
        && test.rejects(AUTOCORRELATION_LEVEL)
    {
        found.push(Trouble::Autocorrelation { p: test.p });
    }
    // The airline model finds a moving average in a periodically integrated series too, but fits it worse. One that may
    // as well be a fixed pattern does no harm.
    if let Some(moving_average) = troubles::seasonal_moving_average(&estimation.series, engine)?
        && troubles::drifting_pattern(&estimation.series, 1, engine)?.is_some()
        && airline_fits_better(par, engine)?
    {
        found.push(moving_average);
    }
    let remedy = |trouble| {
        let words = match trouble {
            Trouble::Outlier { .. } => return Some(distortion_by_outlier(model)),
            Trouble::VarianceChange { .. } => STEADY_THE_VARIANCE,
            Trouble::SeasonalVariances { .. } => {
                "These p-values assume one variance: fit `par` with `variance periodic`."
            }
            Trouble::Autocorrelation { .. } => {
                "That distorts these p-values, and may hide roots: try a higher `order`."
            }
            Trouble::SeasonalMovingAverage(_) => {
                "That model fits better than this one, which then finds too few roots and takes \
                 them for periodic: see whether `test periodicity` rejects, and run `test \
                 tam_reinsel`."
            }
            _ => return None,
        };
        Some(words.into())
    };
    Ok(cautions_for(&estimation.series, found, remedy))
}

/// By BIC per observation, over the dates at which both have residuals.
fn airline_fits_better(par: &Par, engine: &Engine) -> Result<bool> {
    let periodic = &par.model.estimation;
    let Ok(airline) = Error::tolerate(simple_model(&periodic.series, &Terms::default(), engine))?
    else {
        return Ok(false);
    };
    let shared = periodic.residuals.shared_indices(&airline.estimation.residuals)?;
    let bic = |model: &Estimation| {
        let residuals = model.residuals.slice(shared.clone());
        Criterion::Bic.of_regression(sum_of_squares(residuals), residuals.len(), model.parameters)
    };
    Ok(bic(&airline.estimation) < bic(periodic))
}
