//! Steps that the standard library's strategies need, and that no command offers.

use super::effects::{cleaning, warn_of_left_out};
use super::{Arguments, Native};
use crate::base::error::{Error, Result};
use crate::base::words::some_of;
use crate::methods::automatic::adjustment::{FEWEST_YEARS, Seasonality};
use crate::methods::core::effects::{Effects, Parted};
use crate::methods::core::pattern::interpolated;
use crate::methods::core::sample::{
    require_length, require_random_part, require_seasons, require_spread,
};
use crate::methods::core::terms::{Extra, Terms};
use crate::methods::hypotheses::troubles::seasonal_moving_average;
use crate::methods::prepare::cleaning::Cleaned;
use crate::methods::regarima::{find_outliers_by_simple_model, gain_of_logs, simple_model};
use crate::value::Value;

/// What a random walk needs, which is the last resort.
const FEWEST_OBSERVATIONS: usize = 6;
/// In the log-likelihood.
const CLEAR_GAIN_OF_LOGS: f64 = 10.0;

pub const NATIVES: &[Native] = &[
    ("_prepared", prepared),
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
    let (cleaning, engine) = (cleaning(args)?, args.engine());
    let y = &cleaning.effects.covered(args.series()?, 0)?;
    require_seasons(y, args.get("method")?)?;
    require_length(
        y,
        FEWEST_OBSERVATIONS,
        args.get("method")?,
        "`forecast` takes any series from two values",
    )?;
    if y.gaps().next().is_some() { require_spread(y) } else { require_random_part(y) }?;

    let Parted { visible, hidden } = Parted::new(&cleaning.effects, y)?;
    let (mut cleaned, mut search) =
        (Cleaned { given: visible, ..Cleaned::untouched(y) }, "not searched for".to_string());
    if cleaning.searches_outliers {
        match Error::tolerate(find_outliers_by_simple_model(y, &cleaned.given, engine))? {
            Ok(found) => {
                let in_words = some_of(&found, 8);
                search = if found.is_empty() { "none found".into() } else { in_words };
                cleaned.outliers = Some(found);
            }
            Err(reason) => search = reason.message.clone(),
        }
    }
    // Outliers must not pass for a spread that grows with the level, nor the other way round.
    let clearly_gains = |effects: &Terms| {
        Ok::<_, Error>(
            gain_of_logs(y, effects, engine)?.is_some_and(|gain| gain > CLEAR_GAIN_OF_LOGS),
        )
    };
    let has_outliers = cleaned.outliers.as_ref().is_some_and(|found| !found.is_empty());
    let prefers_logs =
        clearly_gains(&cleaned.given)? && (!has_outliers || clearly_gains(&cleaned.terms())?);
    let (mut complete, mut linearized) = (y.clone(), y.clone());
    if !cleaned.terms().is_empty() || y.gaps().next().is_some() {
        match Error::tolerate(simple_model(y, &cleaned.terms(), engine))? {
            Ok(model) => {
                linearized = model.with_gaps_predicted()?;
                complete = model.effects.added_to(&linearized)?;
                cleaned.effects = model.effects;
            }
            Err(reason) if !cleaned.given.is_empty() => {
                return Err(reason.within("estimating the effects"));
            }
            Err(_) => {
                complete = interpolated(y)?;
                linearized = complete.clone();
            }
        }
    }
    warn_of_left_out(&cleaned, args);
    // Later stages would name what is left out again and again.
    let is_kept = |extra: &Extra| {
        Effects::of(&Terms::of([extra.clone()]), y).is_ok_and(|effects| {
            effects.list.iter().any(|effect| cleaned.effects.estimate_of(&effect.name).is_some())
        })
    };
    let effects = Terms::of(cleaned.terms().extras.into_iter().filter(is_kept)).and(&hidden);
    Ok(Value::record([
        ("complete", complete.into()),
        ("linearized", linearized.into()),
        ("effects", effects.into()),
        ("found", cleaned.outliers.map_or(0, |found| found.len()).into()),
        ("search", search.into()),
        ("gaps", y.gaps().count().into()),
        ("prefers_logs", prefers_logs.into()),
    ]))
}
