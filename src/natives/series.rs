//! Making, dating and transforming series.

use super::choices::{Aggregation, Gaps};
use super::{Arguments, Native};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::{Label, Panel, Period, Series};
use crate::numeric::summary::mean;
use crate::value::{Members, Value};

pub const NATIVES: &[Native] = &[
    ("series", series),
    ("panel", |args| Ok(Panel::new(args.all_series("members")?)?.into())),
    ("rename", |args| Ok(args.series()?.labelled(Label::new(args.get("name")?)).into())),
    ("name", |args| Ok(args.series()?.name().into())),
    ("names", names),
    ("values", |args| Ok(Value::list(args.series()?.values().iter().copied()))),
    ("dates", |args| args.series().map(|y| Value::list((0..y.len()).map(|t| y.period(t))))),
    ("start", |args| Ok(args.series()?.first().into())),
    ("end", |args| Ok(args.series()?.last().into())),
    ("frequency", frequency),
    ("diff", |args| {
        Ok(args.series()?.differenced(args.count("periods", 1..=limits::LENGTH)?)?.into())
    }),
    ("lag", |args| Ok(args.series()?.lagged(args.get("periods")?)?.into())),
    ("filter", filter),
    ("cumsum", cumsum),
    ("aggregate", aggregate),
    ("period", period),
    ("date", |args| Ok(Period::from_iso(args.subject()?)?.into())),
    ("year", |args| Ok(args.subject::<Period>()?.year().into())),
    ("month", |args| Ok(i64::from(day_of(args)?.month()).into())),
    ("day", |args| Ok(i64::from(day_of(args)?.day()).into())),
    ("season", |args| Ok(args.subject::<Period>()?.season().into())),
];

/// The day that a date names, or the first day of its month or quarter.
fn day_of(args: &Arguments) -> Result<jiff::civil::Date> {
    let period: Period = args.subject()?;
    let first_day = || {
        let calendar = period.calendar_for(None).ok()?;
        Some(calendar.days(period.index_in(calendar).ok()?)?[0])
    };
    match period.date().or_else(first_day) {
        Some(day) => Ok(day),
        None => bail!("{period} has no month or day"; "`season` gives its place in the year"),
    }
}

fn series(args: &Arguments) -> Result<Value> {
    let start: Period = args.get("start")?;
    let calendar = start.calendar_for(args.optional_count("frequency", 1..=limits::FREQUENCY)?)?;
    Ok(Series::new(
        Label::unnamed(),
        calendar,
        start.index_in(calendar)?,
        &args.subject::<Vec<f64>>()?,
    )?
    .into())
}

fn names(args: &Arguments) -> Result<Value> {
    Ok(match &args.values[0] {
        Value::Panel(panel) => panel.names(),
        results => results.get::<&Members>()?.names(),
    }
    .into())
}

fn frequency(args: &Arguments) -> Result<Value> {
    Ok(match &args.values[0] {
        Value::Panel(panel) => panel.calendar().frequency(),
        _ => args.series()?.frequency(),
    }
    .into())
}

fn filter(args: &Arguments) -> Result<Value> {
    let y = args.series()?;
    Ok(y.filtered(
        y.label().derived(|y| format!("filter({y})")),
        &args.polynomial("coefficients")?,
    )?
    .into())
}

fn cumsum(args: &Arguments) -> Result<Value> {
    let y = args.series()?;
    y.require_no_gaps()?;
    let mut sums = y.values().to_vec();
    for t in 1..sums.len() {
        sums[t] += sums[t - 1];
    }
    Ok(y.sibling(y.label().derived(|y| format!("cumsum({y})")), 0, &sums)?.into())
}

fn aggregate(args: &Arguments) -> Result<Value> {
    let combine: fn(&[f64]) -> f64 = match args.choice("method")? {
        Aggregation::Sum => |values| values.iter().sum(),
        Aggregation::First => |values| values[0],
        Aggregation::Last => |values| values[values.len() - 1],
        Aggregation::Mean => mean,
    };
    let skips_gaps = args.choice::<Gaps>("gaps")? == Gaps::Skip;
    let of_period = |values: &[f64]| {
        let present: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
        let has_enough =
            if skips_gaps { !present.is_empty() } else { present.len() == values.len() };
        if has_enough { combine(&present) } else { f64::NAN }
    };
    let y = args.series()?;
    let frequency = args.count("frequency", 1..=limits::FREQUENCY)?;
    let (aggregated, periods) = y.aggregated(frequency, of_period)?;
    let emptied = periods - aggregated.present().len();
    if emptied > 0 {
        let remedy =
            if skips_gaps { "" } else { "; `gaps skip` combines the values that there are" };
        let kind = aggregated.calendar().adjective();
        args.warn(format!(
            "gaps in {} leave {emptied} of its {periods} {kind} periods without a value{remedy}",
            y.name()
        ));
    }
    Ok(aggregated.into())
}

fn period(args: &Arguments) -> Result<Value> {
    let year: i64 = args.get("year")?;
    if year.unsigned_abs() > limits::LENGTH as u64 {
        bail!("the year {year} is outside the calendar");
    }
    Ok(Period::Numbered { year, season: args.count("season", 1..=limits::FREQUENCY)? }.into())
}
