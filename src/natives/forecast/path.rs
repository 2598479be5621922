//! `forecast`.

use super::SystemForecast;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::{counted, listed, percent};
use crate::data::Series;
use crate::methods::forecast::{Forecast, forecast, forecast_system};
use crate::methods::systems::{SystemEquation, Vecm};
use crate::natives::choices::Intervals;
use crate::natives::models::{forecaster_of, system_of};
use crate::natives::{Arguments, admissible};
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::{aligned, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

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
        bail!("one series of a system cannot be simulated alone, so it has no bootstrap"; "forecast the whole system, which has one");
    }
    // An analysis forecasts by its ensemble, but only its tested model can be simulated.
    let model = match (args.choice("intervals")?, args.subject::<&dyn Outcome>()?.as_model()) {
        (Intervals::Bootstrap, Some(model)) => model,
        _ => forecaster_of(&args.values[0])?,
    };
    let y = args.get::<Option<&Series>>("data")?.unwrap_or(model.series());
    let (horizon, reps) = extent(args, y, level)?;
    let mut warnings = model.warnings(y, horizon);
    if let Some(model) = model.as_model() {
        warnings.extend(admissible::warning(&model.admissibility()?, y.frequency()));
    }
    warnings.into_iter().for_each(|warning| args.warn(warning));
    let forecast = forecast(model, y, horizon, level, reps, args.engine())?;
    warn_of_a_stray_mean(&forecast, args);
    Ok(forecast.into())
}

fn warn_of_a_stray_mean(forecast: &Forecast, args: &Arguments) {
    if let Some(date) = forecast.first_stray_mean() {
        args.warn(format!(
            "the forecast of {} is so skewed that at {date} its mean lies outside its own interval; \
             use the median, which is `.median`", forecast.history.name()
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

impl Forecast {
    fn title(&self) -> String {
        format!("Forecast of {}", self.history.label())
    }

    fn intervals_in_words(&self) -> String {
        if let Some(method) = self.interval_method {
            return format!("{}, {method}", percent(self.level));
        }
        match self.bootstrap_reps() {
            Some(reps) => format!(
                "{}, allowing for estimated parameters by {}",
                percent(self.level),
                counted(reps, "bootstrap sample")
            ),
            None => format!(
                "{}, normal, without parameter uncertainty; `intervals bootstrap` adds that",
                percent(self.level)
            ),
        }
    }

    fn report(&self) -> Result<Document> {
        let columns = self.columns()?;
        let ([mean, se, lower, upper], last) = (&columns, columns[0].len() - 1);
        // Enough digits to tell the ends of the first interval apart.
        let precision = mean.values()[0].abs() / se.values()[0];
        let digits =
            if precision.is_finite() { 3.0 + precision.log10().clamp(0.0, 7.0) } else { 4.0 };
        let format = aligned(
            mean.values().iter().chain(upper.values()).chain(lower.values()),
            digits as usize,
        );
        let median = self.median()?;
        let mut shown =
            vec![("forecast", mean), ("std. error", se), ("lower", lower), ("upper", upper)];
        shown.extend(self.is_skewed().then_some(("median", &median)));
        let mut table =
            Table::new(["date"].into_iter().chain(shown.iter().map(|(heading, _)| *heading)));
        table.rows_or_ends(mean.len(), 120, |h| {
            (
                mean.period(h).to_string(),
                shown.iter().map(|(_, column)| Cell::Number(format(column.values()[h]))).collect(),
            )
        });
        let mut report = Document::titled(self.title())
            .fact("Model", &self.description)
            .fact("Data", self.history.span())
            .fact("Intervals", self.intervals_in_words());
        if !self.regressors.is_empty() {
            report = report
                .fact("Given", format!("the later values of {}", listed(&self.regressors, "and")));
        }
        if self.is_skewed() {
            report = report.fact(
                "Skewed",
                "the forecast is the mean; half of the outcomes lie below the median",
            );
        }
        let (centre, name) = match self.first_stray_mean() {
            Some(_) => (&median, "median"),
            None => (mean, "forecast"),
        };
        let [centre, lower, upper] =
            [centre, lower, upper].map(|column| format(column.values()[last]));
        Ok(report.table(table).conclusion(format!(
    "For {} the {name} is {centre}, and the outcome lies between {lower} and {upper} with probability {}.",
    mean.last(), percent(self.level))))
    }
}

impl Outcome for Forecast {
    fn type_name(&self) -> &'static str {
        "Forecast"
    }

    fn fields(&self) -> Fields<'_> {
        fields![mean: self.mean(), se: self.se(), lower: self.bound(self.level, -1.0), upper: self.bound(self.level, 1.0), median: self.median(), level: self.level]
    }

    fn document(&self) -> Document {
        self.report()
            .unwrap_or_else(|error| Document::titled(self.title()).paragraph(error.message))
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new("Forecasts")
            .note(format!("Standard errors are in brackets. Model: {}.", self.description));
        let Ok([mean, se, ..]) = self.columns() else { return summary };
        let mut horizons = vec![0, self.history.frequency().min(mean.len()) - 1, mean.len() - 1];
        horizons.dedup();
        horizons.into_iter().fold(
            summary.cell("origin", Cell::text(self.history.last())),
            |row, h| {
                row.cell(
                    format!("{} ahead", h + 1),
                    Cell::Number(format!(
                        "{} ({})",
                        significant(mean.values()[h], 5),
                        significant(se.values()[h], 3)
                    )),
                )
            },
        )
    }

    fn figure(&self) -> Result<Figure> {
        let y = &self.history;
        let (name, mean) = match self.first_stray_mean() {
            Some(_) => ("median", self.median()?),
            None => ("forecast", self.mean()?),
        };
        let shown = (4 * mean.len()).max(5 * y.frequency()).max(20) as i64;
        let recent =
            y.window(y.indices().end - shown..y.indices().end).unwrap_or_else(|| y.clone());
        // The fan opens from the last observation.
        let from_origin = |path: Series| {
            y.sibling(
                path.label().clone(),
                y.len() - 1,
                &[&y.values()[y.len() - 1..], path.values()].concat(),
            )
        };
        let mut chart = Chart::new(Axis::Time(y.calendar())).draw_named(
            "observed",
            Mark::of_series(&recent),
            Ink::Distinct(5, 6),
        );
        for (depth, level) in [self.level]
            .into_iter()
            .chain([0.8, 0.5].into_iter().filter(|&inner| inner < self.level))
            .enumerate()
        {
            let band = Mark::between(
                &from_origin(self.bound(level, -1.0)?)?,
                &from_origin(self.bound(level, 1.0)?)?,
            );
            chart = chart.draw_named(percent(level), band, Ink::Shade(depth));
        }
        let chart = chart.draw_named(name, Mark::of_series(&from_origin(mean)?), Ink::MAIN);
        Ok(Figure::single(self.title(), format!("{} forecast", y.name()), chart))
    }
}
