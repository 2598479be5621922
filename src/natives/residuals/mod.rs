//! `test residuals`.

mod report;

pub use report::residual_charts;

use super::cautions::{cautions_for, with_cautions};
use super::models::{model_of, report_on_fit, system_of};
use super::{Arguments, Native};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::data::Series;
use crate::methods::core::estimates::Estimation;
use crate::methods::core::residuals::check_residuals;
use crate::methods::hypotheses::troubles;
use crate::methods::hypotheses::troubles::Trouble;
use crate::value::{Members, Value};
use report::ResidualTests;

pub const NATIVES: &[Native] = &[("test residuals", adapter)];

fn adapter(args: &Arguments) -> Result<Value> {
    let Some(system) = system_of(&args.values[0]) else {
        let model = model_of(&args.values[0])?;
        return check(model.estimation(), &model.description(), args);
    };
    let of_member = |(member, y): (usize, &Series)| {
        Ok((
            y.name().into(),
            Error::tolerate(check(&system.equation(member), &system.description(), args))?,
        ))
    };
    Ok(system.series().iter().enumerate().map(of_member).collect::<Result<Members>>()?.into())
}

fn check(estimation: &Estimation, description: &str, args: &Arguments) -> Result<Value> {
    let checks = check_residuals(estimation, args.optional_count("lags", 1..=limits::ORDER)?)?;
    let weighted =
        estimation.residuals.sibling(estimation.residuals.label().clone(), 0, &checks.weighted)?;
    let remedy = |trouble| match trouble {
        Trouble::Outlier { .. } => Some(
            "That can hide other faults or produce spurious ones: remove it first, with `outliers \
         auto` or `effects`."
                .into(),
        ),
        Trouble::VarianceChange { .. } => Some(
            "That makes autocorrelation and ARCH seem likelier than they are: try `transform log`."
                .into(),
        ),
        _ => None,
    };
    let cautions = cautions_for(&estimation.series, troubles::in_residuals(&weighted, 1), remedy);
    let tests = ResidualTests {
        checks,
        header: report_on_fit("Residual checks for the model", estimation, description),
        residuals: estimation.residuals.clone(),
        is_weighted: estimation.weights.is_some(),
        level: args.level()?,
    };
    Ok(with_cautions(tests, cautions))
}
