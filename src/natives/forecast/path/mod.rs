//! `forecast`.

mod report;

use super::SystemForecast;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::{percent, some_of};
use crate::data::Series;
use crate::methods::forecast::{Forecast, forecast, forecast_system};
use crate::methods::multivariate::systems::{SystemEquation, Vecm};
use crate::natives::choices::Intervals;
use crate::natives::models::{forecaster_of, system_of};
use crate::natives::{Arguments, admissible};
use crate::value::{Outcome, Value};

/// The horizon, and the replications of a bootstrap.
fn extent(args: &Arguments, y: &Series, level: f64) -> Result<(usize, Option<usize>)> {
    let horizon = args
        .optional_count("horizon", 1..=limits::HORIZON)?
        .unwrap_or((2 * y.frequency()).min(limits::HORIZON));
    let reps = match args.choice("intervals")? {
        Intervals::Bootstrap => Some(args.count("reps", 1..=limits::REPLICATIONS)?),
        Intervals::Normal => None,
    };
    let fewest = (2.0 / (1.0 - level) - 1.0 - 1e-9).ceil() as usize;
    if let Some(reps) = reps.filter(|&reps| reps < fewest.max(2) || reps * horizon > limits::CELLS)
    {
        bail!(
            "a {} interval takes from {fewest} replications up to the limit of {}, not {reps}",
            percent(level),
            limits::CELLS / horizon
        );
    }
    Ok((horizon, reps))
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let level = args.share("level")?;
    if level < 0.5 {
        args.warn(format!(
            "these intervals hold only {} of the outcomes; `level 0.95` gives the usual ones",
            percent(level)
        ));
    }
    if let Ok(model) = args.subject::<&Vecm>() {
        model.cautions().into_iter().for_each(|caution| args.warn(caution));
    }
    if let Some(model) = system_of(&args.values[0]) {
        let (horizon, reps) = extent(args, &model.series()[0], level)?;
        return Ok(
            SystemForecast(forecast_system(model, horizon, level, reps, args.engine())?).into()
        );
    }
    if args.subject::<&SystemEquation>().is_ok()
        && args.choice::<Intervals>("intervals")? == Intervals::Bootstrap
    {
        bail!(
            "one series of a system cannot be simulated alone, so it has no bootstrap";
            "forecast the whole system, which has one"
        );
    }
    // An analysis forecasts by its ensemble, but only its tested model can be simulated.
    let model = match (args.choice("intervals")?, args.subject::<&dyn Outcome>()?.as_model()) {
        (Intervals::Bootstrap, Some(model)) => model,
        _ => forecaster_of(&args.values[0])?,
    };
    let y = args.get::<Option<&Series>>("data")?.unwrap_or(model.series());
    let (horizon, reps) = extent(args, y, level)?;
    model.series().require_same_calendar(y)?;
    let mut warnings = model.warnings(y, horizon);
    if let Some(model) = model.as_model() {
        warnings.extend(admissible::warning(&model.admissibility()?, y.frequency()));
    }
    warnings.into_iter().for_each(|warning| args.warn(warning));
    let screened = model.screened(y, args.engine())?;
    if let Some((_, events)) = &screened {
        args.warn(format!(
"the values of {} that are newer than the fit have unusual ones ({}); the forecasts take an \
 outlier or a temporary change to pass, and may be slow to follow a shift, so fit the model \
 again if the change lasts",
            y.name(),
            some_of(events, 6)
        ));
    }
    let known = screened.as_ref().map_or(y, |(screened, _)| screened);
    let mut forecast = forecast(model, known, horizon, level, reps, args.engine())?;
    forecast.history = y.clone();
    warn_of_a_stray_mean(&forecast, args);
    Ok(forecast.into())
}

fn warn_of_a_stray_mean(forecast: &Forecast, args: &Arguments) {
    if let Some(date) = forecast.first_stray_mean() {
        args.warn(format!(
            "the forecast of {} is so skewed that at {date} its mean lies outside its own \
             interval; use the median, which is `.median`",
            forecast.history.name()
        ));
    }
}

/// Changes a forecast, or each one of a system. `None` for any other value.
pub fn map_forecasts(
    value: &Value,
    change: &dyn Fn(&Forecast) -> Result<Forecast>,
) -> Option<Result<Value>> {
    if let Ok(SystemForecast(each)) = value.get::<&SystemForecast>() {
        let under_its_name = |forecast: &Forecast| {
            let mut changed = change(forecast)?;
            changed.history = changed.history.renamed(forecast.history.name());
            Ok(changed)
        };
        let changed = each.iter().map(under_its_name).collect::<Result<_>>();
        return Some(changed.map(|each| SystemForecast(each).into()));
    }
    value.get::<&Forecast>().ok().map(|forecast| Ok(change(forecast)?.into()))
}

/// `exp` of a forecast; `None` for any other value.
pub fn exponentiated(args: &Arguments) -> Option<Result<Value>> {
    map_forecasts(&args.values[0], &|logs| {
        let levels = logs.exponentiated()?;
        warn_of_a_stray_mean(&levels, args);
        Ok(levels)
    })
}
