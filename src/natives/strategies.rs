//! Steps that the standard library's strategies need, and that no command offers.

use super::effects::{request, warn_of_preparation};
use super::{Arguments, Native};
use crate::base::error::{Error, Result};
use crate::base::words::some_of;
use crate::methods::automatic::adjustment::{FEWEST_YEARS, Seasonality};
use crate::methods::core::effects::Effects;
use crate::methods::core::sample::{
    require_length, require_random_part, require_seasons, require_spread,
};
use crate::methods::core::terms::{Extra, Terms};
use crate::methods::hypotheses::troubles::seasonal_moving_average;
use crate::methods::prepare::prepare_for_test;
use crate::methods::prepare::{Policy, clearly_prefers_logs, prepare};
use crate::value::Value;

/// What a random walk needs, which is the last resort.
const FEWEST_OBSERVATIONS: usize = 6;

pub const NATIVES: &[Native] = &[
    ("_prepared", prepared),
    ("_all_effects", |args| {
        let prepared =
            prepare_for_test(args.series()?, &request(args)?, args.get("with")?, args.engine())?;
        Ok(prepared.terms().and(&prepared.hidden).into())
    }),
    ("_has_seasonal_moving_average", |args| {
        Ok(seasonal_moving_average(args.series()?, args.engine())?.is_some().into())
    }),
    ("_shows_seasonality", |args| {
        let y = args.series()?;
        let is_too_short = y.len() < FEWEST_YEARS * y.frequency();
        Ok((is_too_short || Seasonality::of(y, args.engine())?.is_found).into())
    }),
    ("_failure", |args| {
        Ok(args.failure.ok_or_else(|| Error::internal("nothing has failed"))?.into())
    }),
    ("_absent", |args| Ok(Value::Absent(Error::new(args.subject::<&str>()?).into()))),
    ("_checked_level", |args| Ok(args.level()?.into())),
];

/// Finds the outliers and fills the gaps. A series that is too short for that stays as it is.
fn prepared(args: &Arguments) -> Result<Value> {
    let request = request(args)?;
    let engine = args.engine();
    let y = &request.effects.covered(args.series()?, 0)?;
    require_seasons(y, args.get("method")?)?;
    require_length(
        y,
        FEWEST_OBSERVATIONS,
        args.get("method")?,
        "`forecast` takes any series from two values",
    )?;
    if y.gaps().next().is_some() { require_spread(y) } else { require_random_part(y) }?;

    let prepared = prepare(y, &request, Policy::ANALYSIS, engine)?;
    let search = match (&prepared.outliers, &prepared.search_failure) {
        (Some(found), _) if found.is_empty() => "none found".into(),
        (Some(found), _) => some_of(found, 8),
        (None, Some(reason)) => reason.clone(),
        (None, None) => "not searched for".into(),
    };
    let (linearized, complete) = match &prepared.without_gaps {
        Some(filled) => (filled.clone(), prepared.effects.added_to(filled)?),
        None => (prepared.linearized()?, y.clone()),
    };
    let prefers_logs = clearly_prefers_logs(&prepared, engine)?;
    warn_of_preparation(&prepared, args);
    // Later stages would name what is left out again and again.
    let is_kept = |extra: &Extra| {
        Effects::of(&Terms::of([extra.clone()]), y).is_ok_and(|effects| {
            effects.list.iter().any(|effect| prepared.effects.estimate_of(&effect.name).is_some())
        })
    };
    let effects =
        Terms::of(prepared.terms().extras.into_iter().filter(is_kept)).and(&prepared.hidden);
    Ok(Value::record([
        ("complete", complete.into()),
        ("linearized", linearized.into()),
        ("effects", effects.into()),
        ("found", prepared.outliers.map_or(0, |found| found.len()).into()),
        ("search", search.into()),
        ("gaps", y.gaps().count().into()),
        ("prefers_logs", prefers_logs.into()),
    ]))
}
