//! `simulate`, for every kind of model and process.

use super::linear_quadratic::PeriodicLq;
use super::models::{model_of, system_of};
use super::periodic::process_of;
use super::{Arguments, Native};
use crate::base::advice::Advice;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::data::Panel;
use crate::value::Value;

pub const NATIVES: &[Native] = &[("simulate", simulate)];

fn no_length() -> Error {
    Error::new("a hand-specified process has no length of its own")
        .advise(Advice::option("length", "give one, as in `length 120`"))
}

fn simulate(args: &Arguments) -> Result<Value> {
    let length = args.optional_count("length", 1..=limits::LENGTH)?;
    if let Some(model) = system_of(&args.values[0]) {
        let length = length.unwrap_or(model.series()[0].len());
        return Ok(Panel::new(model.process().simulate(length, &mut args.stream())?)?.into());
    }
    if let Ok(problem) = args.subject::<&PeriodicLq>() {
        return Ok(problem.simulate(length.ok_or_else(no_length)?, args)?.into());
    }
    let sample = match (process_of(&args.values[0]), length) {
        (Some(process), Some(length)) => process.draw(length, &mut args.stream()),
        (Some(_), None) => Err(no_length()),
        (None, _) => {
            let model = model_of(&args.values[0])?;
            model.simulate(length.unwrap_or(model.estimation().series.len()), &mut args.stream())
        }
    };
    Ok(sample?.into())
}
