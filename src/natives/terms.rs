//! The terms that follow `with` and `effects`.

use jiff::civil::Date;

use super::effects::country;
use super::{Arguments, Native};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::Period;
use crate::methods::core::holidays::Named;
use crate::methods::core::terms::Presence::{Absent, BySeason, Common};
use crate::methods::core::terms::{CalendarEffect, Event, Extra, Holiday, Occasion, Terms};
use crate::value::Value;

/// Lent is shorter, and a longer window could reach into the year before.
const LONGEST_EASTER: usize = 60;

pub const NATIVES: &[Native] = &[
    ("none", |_| Ok(Terms::new(Absent, Absent).into())),
    ("constant", |_| Ok(Terms::new(Common, Absent).into())),
    ("trend", |_| Ok(Terms::new(Common, Common).into())),
    ("seasonal", |_| Ok(Terms::new(BySeason, Absent).into())),
    ("seasonal_trend", |_| Ok(Terms::new(BySeason, BySeason).into())),
    ("outlier", |args| one(Extra::Event(Event::Outlier, args.subject()?))),
    ("shift", |args| one(Extra::Event(Event::Shift, args.subject()?))),
    ("seasonal_shift", |args| one(Extra::Event(Event::SeasonalShift, args.subject()?))),
    ("seasonal_outlier", |args| one(Extra::SeasonalOutlier(args.subject()?))),
    ("temporary", temporary),
    ("ramp", |args| one(Extra::Ramp(args.get("first")?, args.get("last")?))),
    ("trading_days", |args| one(Extra::Calendar(CalendarEffect::TradingDays(country(args)?)))),
    ("working_days", |args| one(Extra::Calendar(CalendarEffect::WorkingDays(country(args)?)))),
    ("leap_year", |_| one(Extra::Calendar(CalendarEffect::LeapYear))),
    ("easter", |args| {
        one(Extra::Calendar(CalendarEffect::Easter(args.count("days", 1..=LONGEST_EASTER)?)))
    }),
    ("holiday", holiday),
    ("holiday_dates", |args| {
        let dates = Named::find(args.subject()?)?.dates(args.get("year")?)?;
        Ok(Value::list(dates.iter().map(Date::to_string)))
    }),
    ("fourier", fourier),
    ("_terms_within", |args| Ok(args.get::<&Terms>("terms")?.within(args.series()?).into())),
    ("_extra_terms", |args| Ok(Terms::of(args.subject::<&Terms>()?.extras.clone()).into())),
    ("regressor", |args| one(Extra::Regressor(args.series()?.clone(), args.choice("part")?))),
    ("_differenced_terms", |args| {
        Ok(args.get::<&Terms>("terms")?.within(args.series()?).differenced(args.series()?)?.into())
    }),
];

fn one(extra: Extra) -> Result<Value> {
    Ok(Terms::from(extra).into())
}

fn temporary(args: &Arguments) -> Result<Value> {
    let decay: Option<f64> = args.get("decay")?;
    if let Some(decay) = decay.filter(|&decay| !(0.0 < decay && decay < 1.0)) {
        bail!(
            "`decay` lies between 0 and 1, not {}", Value::Number(decay);
            "it is the share of the change that is left a period later; `outlier` has 0 and \
             `shift` has 1"
        );
    }
    one(Extra::Temporary(args.subject()?, decay))
}

fn holiday(args: &Arguments) -> Result<Value> {
    let before: i64 = args.get("before")?;
    let after: i64 = args.get("after")?;
    if before.unsigned_abs().max(after.unsigned_abs()) > limits::HOLIDAY_WINDOW as u64 {
        bail!("`before` and `after` are at most {} days each", limits::HOLIDAY_WINDOW);
    }
    if before + after < 0 {
        bail!(
            "a window from {before} days before a holiday to {after} days after it holds no day";
            "`before: 2, after: -2` is the second day before it, alone"
        );
    }
    let occasions = match args.subject::<&str>() {
        Ok(name) => Occasion::all_named(name)?,
        Err(_) => vec![listed_days(args.subject()?)?],
    };
    Ok(Terms::of(
        occasions.into_iter().map(|occasion| Holiday::new(occasion, before, after).into()),
    )
    .into())
}

fn listed_days(given: &[Value]) -> Result<Occasion> {
    let day = |given: &Value| -> Result<Date> {
        let period = match given {
            Value::Text(text) => Period::from_iso(text)?,
            period => period.get()?,
        };
        match period.date() {
            Some(date) => Ok(date),
            None => {
                bail!(
                    "a holiday falls on a day, but {period} is not one";
                    "write, say, `holiday([\"2023-11-12\", \"2024-10-31\"])`"
                )
            }
        }
    };
    let mut dates = given.iter().map(day).collect::<Result<Vec<_>>>()?;
    dates.sort();
    dates.dedup();
    if dates.is_empty() {
        bail!(
            "a holiday needs at least one date";
            "list its day in each year of the sample and of the forecast"
        );
    }
    Ok(Occasion::Listed(dates.into()))
}

fn fourier(args: &Arguments) -> Result<Value> {
    let period: f64 = args.subject()?;
    let pairs = args.count("pairs", 1..=limits::WAVE_PAIRS)?;
    if period.is_nan() || period < 2.0 {
        bail!(
            "a wave takes at least 2 observations, not {}", Value::Number(period);
            "a year is 365.25 in daily data and 52.18 in weekly"
        );
    }
    if 2.0 * pairs as f64 > period {
        bail!(
            "a period of {period} has at most {} sine and cosine pairs, not {pairs}",
            (period / 2.0).floor();
            "higher harmonics would repeat the lower ones; use fewer pairs"
        );
    }
    one(Extra::Fourier { period, pairs })
}
