//! `ets` and `theta`.

mod report;

use crate::base::error::{Result, bail};
use crate::methods::models::smoothing::*;
use crate::natives::Arguments;
use crate::natives::treated::fit_with_effects;
use crate::value::Value;

pub fn ets(args: &Arguments) -> Result<Value> {
    let weight = |name: &str| match args.get::<Option<f64>>(name)? {
        Some(weight) if !(0.0..=1.0).contains(&weight) => {
            bail!("`{name}` lies between 0 and 1, not {}", Value::Number(weight))
        }
        weight => Ok(weight),
    };
    let options = EtsOptions {
        error: args.choice("error")?,
        trend: args.choice("trend")?,
        season: args.choice("seasonal")?,
        given: [weight("alpha")?, weight("beta")?, weight("gamma")?, weight("phi")?],
        is_quick: false,
    };
    Ok(fit_with_effects(args, &options)?.into())
}

pub fn theta(args: &Arguments) -> Result<Value> {
    Ok(fit_with_effects(args, &ThetaOptions { season: args.choice("seasonal")? })?.into())
}
