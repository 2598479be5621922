//! `compare`.

mod report;

use report::Contest;

use std::sync::Arc;

use crate::base::error::Result;
use crate::base::limits;
use crate::methods::core::model::Forecaster;
use crate::methods::forecast::{CompareOptions, agreeing, compare, compare_by_updating};
use crate::methods::multivariate::systems::SystemEquation;
use crate::natives::Arguments;
use crate::natives::models::{all_forecasters, all_subjects, forecaster_of, system_of};
use crate::value::Value;

pub fn adapter(args: &Arguments) -> Result<Value> {
    let options = CompareOptions {
        holdout: args.optional_count("holdout", 1..=limits::HOLDOUT)?,
        horizon: args.optional_count("horizon", 1..=limits::HORIZON)?,
        coverage: args.share("coverage")?,
    };
    let level = args.level()?;
    let models = contestants(args)?;
    let comparison =
        compare(&models.iter().map(|model| &**model).collect::<Vec<_>>(), options, args.engine())?;
    Ok(Contest { comparison, level, coverage: options.coverage }.into())
}

/// For `analyze`.
pub fn contest(args: &Arguments) -> Result<Value> {
    let options = CompareOptions {
        holdout: Some(args.count("holdout", 1..=limits::HOLDOUT)?),
        horizon: Some(args.count("horizon", 1..=limits::HORIZON)?),
        coverage: args.share("coverage")?,
    };
    let (kept, comparison) = compare_by_updating(&all_forecasters(args)?, options, args.engine())?;
    Ok(Value::record([
        ("kept", Value::list(kept.into_iter().map(|position| position + 1))),
        (
            "comparison",
            Contest { comparison, level: args.level()?, coverage: options.coverage }.into(),
        ),
    ]))
}

/// A system stands for the series that the other models are of, and among systems alone for the first one's first.
fn contestants(args: &Arguments) -> Result<Vec<Arc<dyn Forecaster>>> {
    let subjects = all_subjects(args)?;
    let single = subjects.iter().find_map(|value| Some(forecaster_of(value).ok()?.series()));
    let wanted =
        single.or_else(|| subjects.iter().find_map(|value| system_of(value)?.series().first()));
    let contestant = |value: &&Value| -> Result<Arc<dyn Forecaster>> {
        let (Some(system), Some(wanted)) = (system_of(value), wanted) else {
            return Ok(forecaster_of(value)?.shared());
        };
        let member =
            system.series().iter().position(|member| agreeing(member, wanted).is_ok()).unwrap_or(0);
        Ok(Arc::new(SystemEquation { system: system.shared(), member }))
    };
    subjects.iter().map(contestant).collect()
}
