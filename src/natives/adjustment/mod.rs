//! `adjust`: its options, and the components as series.

mod plot;
mod report;

use super::arima::part;
use super::choices::AdjustmentMethod;
use super::effects::{request, warn_of_preparation};
use super::treated::transform;
use super::{Arguments, Native};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::data::Series;
use crate::methods::automatic::adjustment::{
    AdjustOptions, Adjustment, Method, StlOptions, adjust,
};
use crate::methods::prepare::Request;
use crate::value::Value;

pub const NATIVES: &[Native] = &[("adjust", adapter)];

const USUAL_WINDOW: usize = 11;
const DAYS_A_YEAR: f64 = 365.2425;

/// The series' own cycle, and for daily data also the year if there are over two.
fn usual_periods(y: &Series) -> Vec<usize> {
    let year = (DAYS_A_YEAR * y.frequency() as f64 / 7.0).round() as usize;
    let is_daily = y.calendar().has_days() && y.frequency() <= 7;
    [y.frequency()].into_iter().chain((is_daily && y.len() > 2 * year).then_some(year)).collect()
}

fn method(args: &Arguments) -> Result<Method> {
    let window = args.optional_count("window", 3..=limits::LENGTH)?;
    let is_robust = args.get("robust")?;
    let periods = args.get::<Option<Vec<i64>>>("periods")?;
    let method: AdjustmentMethod = args.choice("method")?;
    if method != AdjustmentMethod::Stl {
        if window.is_some() || is_robust || periods.is_some() {
            bail!(
                "`window`, `robust` and `periods` apply only to `method stl`";
                [Advice::option("method", "add `method stl`, or leave them out")]
            );
        }
        return Ok(if method == AdjustmentMethod::Seats { Method::Seats } else { Method::X11 });
    }
    if let Some(even) = window.filter(|window| window.is_multiple_of(2)) {
        bail!("`window` must be odd, not {even}"; "use {}", even + 1);
    }
    let mut periods = match periods {
        None => usual_periods(args.series()?),
        Some(given)
            if !given.is_empty()
                && given.iter().all(|period| (2..=limits::BANDWIDTH as i64).contains(period)) =>
        {
            given.into_iter().map(|period| period as usize).collect()
        }
        Some(_) => bail!(
            "`periods` needs at least one length of a cycle, each from 2 to the limit of {} \
             observations",
            limits::BANDWIDTH
        ),
    };
    periods.sort();
    periods.dedup();
    Ok(Method::Stl(StlOptions { periods, window: window.unwrap_or(USUAL_WINDOW), is_robust }))
}

fn adapter(args: &Arguments) -> Result<Value> {
    let options = AdjustOptions {
        method: method(args)?,
        parts: [part(args, "order")?, part(args, "seasonal")?],
        request: Request { transform: transform(args)?, ..request(args)? },
    };
    let y = args.series()?;
    let adjustment = adjust(args.series()?, &options, args.engine())?;
    warn_of_preparation(&adjustment.model.prepared, args);
    if !adjustment.before.is_found {
        args.warn(format!("no seasonality is found in {}, so it is returned unchanged", y.name()));
    }
    if adjustment.periodic_root.is_some() {
        args.warn(format!(
            "{} seems periodically integrated, so its trend and seasons cannot be separated; \
             `piar` models it unadjusted",
            y.name()
        ));
    }
    Ok(adjustment.into())
}

impl Adjustment {
    fn named(&self, name: &str, values: &[f64]) -> Result<Series> {
        self.series().sibling(self.series().label().derived(|y| format!("{name}({y})")), 0, values)
    }

    /// In the units of the data; after logarithms, all but the trend are factors.
    fn in_units_of_data(&self, name: &str, values: &[f64]) -> Result<Series> {
        self.transform().undo_series(&self.named(name, values)?)
    }

    fn adjusted_series(&self) -> Result<Series> {
        self.named("adjusted", &self.adjusted())
    }

    /// The series, its components, and a 1 where it had a gap.
    pub fn columns(&self) -> Result<Vec<Series>> {
        let y = self.series();
        let parts = &self.components;
        let mut columns = vec![y.renamed("observed"), self.adjusted_series()?.renamed("adjusted")];
        for (name, values) in [
            ("trend", &parts.trend),
            ("seasonal", &parts.seasonal),
            ("calendar", &parts.calendar),
            ("irregular", &parts.irregular),
        ] {
            columns.push(self.in_units_of_data(name, values)?.renamed(name));
        }
        let is_filled: Vec<f64> =
            y.values().iter().map(|value| f64::from(value.is_nan())).collect();
        columns.push(self.named("filled", &is_filled)?.renamed("filled"));
        Ok(columns)
    }
}
