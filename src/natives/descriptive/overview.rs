//! The fields and report of `summary`.

use crate::base::error::{Error, Result};
use crate::base::words::{counted, some_of};
use crate::methods::descriptive::Overview;
use crate::render::document::{Cell, Document, Table};
use crate::render::number::fixed;
use crate::value::{Fields, Outcome, Summary, fields};

const QUARTILE_NAMES: [&str; 5] =
    ["minimum", "lower quartile", "median", "upper quartile", "maximum"];
const MOST_GAPS_NAMED: usize = 5;

impl Overview {
    fn gap_count(&self) -> usize {
        self.series.len() - self.count
    }

    fn spread(&self) -> Result<f64> {
        self.standard_deviation
            .ok_or_else(|| Error::new("a standard deviation needs at least two values"))
    }

    fn seasonal_share(&self) -> Result<f64> {
        let share = self.seasons.as_ref().map(|seasons| seasons.share);
        share.ok_or_else(|| {
            Error::new("it needs seasons, with three changes in each that are not all the same")
        })
    }

    /// The first date that has this value.
    fn date_of(&self, value: f64) -> Cell {
        let position = self.series.values().iter().position(|&observed| observed == value);
        position.map_or(Cell::blank(), |position| Cell::text(self.series.period(position)))
    }
}

impl Outcome for Overview {
    fn type_name(&self) -> &'static str {
        "SeriesSummary"
    }

    fn fields(&self) -> Fields<'_> {
        let [min, lower_quartile, median, upper_quartile, max] = self.quartiles;
        fields![
            nobs: self.count,
            gaps: self.gap_count(),
            mean: self.mean,
            sd: self.spread(),
            min: min,
            lower_quartile: lower_quartile,
            median: median,
            upper_quartile: upper_quartile,
            max: max,
            seasonal_share: self.seasonal_share(),
        ]
    }

    fn document(&self) -> Document {
        let y = &self.series;
        let mut table = Table::new(["", "value", "date"]);
        table.row("mean", [Cell::value(self.mean), Cell::blank()]);
        if let Some(spread) = self.standard_deviation {
            table.row("standard deviation", [Cell::value(spread), Cell::blank()]);
        }
        for (name, value) in QUARTILE_NAMES.into_iter().zip(self.quartiles) {
            let date = if matches!(name, "minimum" | "maximum") {
                self.date_of(value)
            } else {
                Cell::blank()
            };
            table.row(name, [Cell::value(value), date]);
        }

        let observations =
            counted(self.count, &format!("{} observation", y.calendar().adjective()));
        let gaps = match self.gap_count() {
            0 => "none".into(),
            count => format!(
                "{}: {}",
                counted(count, "missing value"),
                some_of(y.gaps(), MOST_GAPS_NAMED)
            ),
        };
        let report = Document::titled(format!("Summary of {}", y.label()))
            .fact("Sample", format!("{}, {observations}", y.span()))
            .fact("Gaps", gaps)
            .table(table);
        match &self.seasons {
            Some(seasons) => report.conclusion(format!(
                "A fixed seasonal pattern accounts for {}% of the variance of the changes. `plot \
                 by_season(y)` shows the seasons, and `analyze y` tests what kind they are.",
                fixed(100.0 * seasons.share, 0)
            )),
            None => report,
        }
    }

    fn summary(&self) -> Summary {
        let [min, .., max] = self.quartiles;
        Summary::new("Summaries")
            .cell("from", Cell::text(self.series.first()))
            .cell("to", Cell::text(self.series.last()))
            .cell("n", Cell::count(self.count))
            .cell("gaps", Cell::count(self.gap_count()))
            .cell("mean", Cell::value(self.mean))
            .cell("std. dev.", self.standard_deviation.map_or(Cell::blank(), Cell::value))
            .cell("min", Cell::value(min))
            .cell("max", Cell::value(max))
            .cell("seasonal share", self.seasonal_share().map_or(Cell::blank(), Cell::ratio))
    }
}
