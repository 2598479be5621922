//! The fields, report and plot of a forecast.

use crate::base::error::Result;
use crate::base::words::{counted, listed, percent};
use crate::data::Series;
use crate::methods::forecast::Forecast;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::{aligned, significant};
use crate::value::{Fields, Outcome, Summary, fields};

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
        let [mean, se, lower, upper] = &columns;
        let last = columns[0].len() - 1;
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
            "For {} the {name} is {centre}, and the outcome lies between {lower} and {upper} with \
     probability {}.",
            mean.last(),
            percent(self.level)
        )))
    }
}

impl Outcome for Forecast {
    fn type_name(&self) -> &'static str {
        "Forecast"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            mean: self.mean(),
            se: self.se(),
            lower: self.bound(self.level, -1.0),
            upper: self.bound(self.level, 1.0),
            median: self.median(),
            level: self.level,
        ]
    }

    fn document(&self) -> Document {
        self.report()
            .unwrap_or_else(|error| Document::titled(self.title()).paragraph(error.message.clone()))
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
