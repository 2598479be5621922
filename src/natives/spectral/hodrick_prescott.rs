//! The fields, report and plot of `hp_filter`.

use std::f64::consts::PI;

use crate::base::error::Result;
use crate::base::words::counted;
use crate::methods::models::spectral::{HodrickPrescott, periods_a_year};
use crate::numeric::summary::standard_deviation;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// The cycle counts as seasonal if equal means in all seasons are rejected at this level.
const SEASONAL_LEVEL: f64 = 0.01;
const LATEST_SHOWN: usize = 8;

impl HodrickPrescott {
    /// The length of a swing that goes half into the trend and half into the cycle: 16λ·sin⁴(ω/2) = 1.
    fn dividing_years(&self) -> Option<f64> {
        let sine = 0.5 * self.lambda.powf(-0.25);
        (sine < 1.0).then(|| PI / sine.asin() / periods_a_year(&self.series))
    }

    fn cautions(&self) -> Vec<String> {
        let seasonal =
            self.seasons.iter().filter(|seasons| seasons.equality.rejects(SEASONAL_LEVEL));
        seasonal
            .map(|seasons| {
                format!(
                    "The filter leaves the seasonal pattern in the cycle, where it accounts for \
                     {}% of the variance. For a business cycle, filter `(adjust y).adjusted`.",
                    fixed(100.0 * seasons.share, 0)
                )
            })
            .collect()
    }

    fn spread_of_cycle(&self) -> f64 {
        standard_deviation(&self.cycle.present())
    }
}

impl Outcome for HodrickPrescott {
    fn type_name(&self) -> &'static str {
        "HpFilter"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            trend: self.trend.clone(),
            cycle: self.cycle.clone(),
            lambda: self.lambda,
            cautions: Value::list(self.cautions()),
        ]
    }

    fn document(&self) -> Document {
        let y = &self.series;
        let mut smoothing = format!("λ = {}", Value::Number(self.lambda));
        if let Some(years) = self.dividing_years() {
            smoothing += &format!(
                "; swings of over {} years go mostly into the trend",
                significant(years, 2)
            );
        }
        let mut latest =
            Table::new(["date", "observed", "trend", "cycle"]).captioned("The latest values");
        for position in y.len().saturating_sub(LATEST_SHOWN)..y.len() {
            let index = y.indices().start + position as i64;
            latest.row(
                y.period(position),
                [y, &self.trend, &self.cycle].map(|part| Cell::value(part.at(index))),
            );
        }
        let report = Document::titled(format!("Hodrick–Prescott filter of {}", y.label()))
            .fact("Sample", format!("{}, {}", y.span(), counted(y.present().len(), "observation")))
            .fact("Smoothing", smoothing)
            .table(latest);
        let cautioned = self
            .cautions()
            .iter()
            .fold(report, |report, caution| report.paragraph(format!("Caution: {caution}")));
        cautioned.conclusion(format!(
            "The cycle has a standard deviation of {}. Its latest values are the least certain, \
             since the trend there will be revised as new data arrive.",
            significant(self.spread_of_cycle(), 3)
        ))
    }

    fn summary(&self) -> Summary {
        let row = Summary::new("Hodrick–Prescott filters")
            .cell("λ", Cell::count(Value::Number(self.lambda)))
            .cell("std. dev. of cycle", Cell::value(self.spread_of_cycle()))
            .cell("latest cycle", Cell::value(self.cycle.at(self.series.indices().end - 1)));
        Summary { has_cautions: !self.cautions().is_empty(), ..row }
    }

    fn figure(&self) -> Result<Figure> {
        let y = &self.series;
        let trend = Chart::new(Axis::Time(y.calendar()))
            .draw_named("observed", Mark::of_series(y), Ink::Muted)
            .draw_named("trend", Mark::of_series(&self.trend), Ink::MAIN);
        let cycle =
            Chart::of_series(&self.cycle).titled("Cycle").draw(Mark::Horizontal(0.0), Ink::Guide);
        let mut figure = Figure::single(
            format!("Hodrick–Prescott filter of {}", y.label()),
            format!("{}_hp_filter", y.name()),
            trend,
        );
        figure.charts.push(cycle);
        Ok(figure)
    }
}
