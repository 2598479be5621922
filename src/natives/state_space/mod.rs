//! `structural`, `evolving`, `tvp` and `interpolate`.

mod report;

use super::choices::Intercept;
use super::treated::{fit_transformed, fit_with_effects};
use super::{Arguments, Native};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::data::Panel;
use crate::methods::core::terms::Terms;
use crate::methods::models::state_space::{ComponentOptions, Cycle, Seasonal, Specification};
use crate::methods::models::treated::Treated;
use crate::value::Value;

pub const NATIVES: &[Native] = &[
    ("structural", structural),
    ("evolving", evolving),
    ("tvp", tvp),
    ("interpolate", interpolate),
];

/// In observations. At 2 a wave has no sine.
const SHORTEST_CYCLE: f64 = 2.5;

fn options(args: &Arguments, specification: Specification) -> Result<ComponentOptions> {
    Ok(ComponentOptions { specification, terms: args.get::<&Terms>("with")?.clone(), near: None })
}

fn fit(args: &Arguments, specification: Specification) -> Result<Value> {
    Ok(fit_with_effects(args, &options(args, specification)?)?.into())
}

/// Fills each gap with the signal there.
fn interpolate(args: &Arguments) -> Result<Value> {
    let model: &Treated<ComponentOptions> = args.subject()?;
    let y = &model.prepared.series;
    let signal = &model.inner.signal.mean;
    let filled = y.values().iter().zip(signal.values()).map(|(&value, &signal)| {
        if value.is_nan() { model.prepared.transform.undo(signal) } else { value }
    });
    Ok(y.sibling(y.label().clone(), 0, &filled.collect::<Vec<_>>())?.into())
}

fn structural(args: &Arguments) -> Result<Value> {
    let trend = args.choice("trend")?;
    let is_annual = args.series()?.frequency() == 1;
    let seasonal = if is_annual { Seasonal::Absent } else { args.choice("seasonal")? };
    fit(args, Specification::Structural { trend, seasonal, cycle: cycle(args)? })
}

fn cycle(args: &Arguments) -> Result<Cycle> {
    let year = args.series()?.frequency() as f64;
    Ok(match (args.get("cycle")?, args.get::<Option<Vec<f64>>>("cycle_periods")?.as_deref()) {
        (false, None) => Cycle::Absent,
        (false, Some(_)) => {
            bail!(
                "`cycle_periods` applies only to `cycle true`";
                [Advice::option("cycle", "add `cycle true`, or leave the periods out")]
            )
        }
        (true, None) => Cycle::Searched([(1.5 * year).max(SHORTEST_CYCLE), 12.0 * year]),
        (true, Some(&[shortest, longest])) if SHORTEST_CYCLE <= shortest && shortest < longest => {
            Cycle::Searched([shortest, longest])
        }
        (true, Some(_)) => {
            bail!(
                "`cycle_periods` must be the shortest and the longest period, from \
                 {SHORTEST_CYCLE} observations up";
                [Advice::option("cycle_periods", "write, say, `cycle_periods [6, 32]`")]
            )
        }
    })
}

fn rho(args: &Arguments) -> Result<Option<f64>> {
    let rho: Option<f64> = args.get("rho")?;
    if let Some(rho) = rho.filter(|rho| !(0.0..=1.0).contains(rho)) {
        bail!("`rho` lies between 0 and 1, not {}", Value::Number(rho));
    }
    Ok(rho)
}

fn evolving(args: &Arguments) -> Result<Value> {
    fit(args, Specification::Evolving { rho: rho(args)?, has_irregular: args.get("irregular")? })
}

fn tvp(args: &Arguments) -> Result<Value> {
    let regressors = Panel::new(args.all_series("x")?)
        .map_err(|error| error.within("the regressors of `tvp`"))?
        .members()
        .to_vec();
    if let Some(x) =
        regressors.iter().find(|x| ["intercept", "irregular", "slope"].contains(&x.name()))
    {
        bail!(
            "`{}` is also the name of a part of this model", x.name();
            "`rename(x, \"other\")` gives the series another"
        );
    }
    let intercept_varies = match args.choice("intercept")? {
        Intercept::Varying => true,
        Intercept::Fixed => false,
    };
    let options = options(
        args,
        Specification::TimeVarying { regressors, intercept_varies, rho: rho(args)? },
    )?;
    Ok(fit_transformed(args, args.series()?, &options)?.into())
}
