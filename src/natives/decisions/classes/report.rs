//! The fields, report and plot of a classification and its bounds.

use crate::base::error::{Error, Result};
use crate::base::words::{counted, listed, percent};
use crate::data::Series;
use crate::methods::hypotheses::decisions::{Class, ClassBounds, Classification, Design};
use crate::natives::decisions::roots::against_bounds;
use crate::natives::decisions::source_in_words;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::{fixed, p_clause, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

const NAMES: [&str; 3] = ["c₁", "c₂", "c₃"];

fn code(class: Class) -> String {
    format!("({}, {})", class.code[0], class.code[1])
}

fn named(class: Class) -> String {
    format!("{} {}", code(class), class.name.replace('_', ", "))
}

impl Design {
    /// What each statistic measures, and what it points to below and above its bound.
    fn meanings(&self) -> &'static [[&'static str; 3]] {
        match self.pair {
            None => &[
                ["size of the coefficients on the levels", "unit roots", "no unit roots"],
                ["size of the seasonal intercepts", "no intercepts", "intercepts"],
            ],
            Some(_) => &[
                ["smaller canonical correlations", "rank below 2", "rank 2"],
                ["larger canonical correlations", "rank 0", "rank above 0"],
                ["RSS with intercepts over RSS without", "intercepts", "no intercepts"],
            ],
        }
    }

    /// The facts on how it departs from Kunst's basic design.
    fn described_in(&self, mut report: Document) -> Document {
        let prior = self.pair.unwrap_or_default();
        let departures = [
            (prior.has_cauchy_errors, "Errors", "Cauchy".to_string()),
            (
                prior.cointegrated > 0.0,
                "Long run",
                format!(
                    "{} of the processes are cointegrated at zero frequency",
                    percent(prior.cointegrated)
                ),
            ),
            (
                prior.favours_deterministic,
                "Priority",
                "seasonal intercepts, where they conflict with a rank of 0".into(),
            ),
            (self.loss.is_some(), "Loss", "as given".into()),
        ];
        report = report.fact("Lags", self.lags);
        departures
            .into_iter()
            .filter(|departure| departure.0)
            .fold(report, |report, (_, label, words)| report.fact(label, words))
    }
}

impl ClassBounds {
    fn title(&self) -> String {
        format!(
            "Bounds for {} of {}",
            if self.design.pair.is_some() { "a pair" } else { "one series" },
            counted(self.rows, "observation")
        )
    }

    fn rule(&self) -> String {
        let b: Vec<String> = self.bounds.iter().map(|&bound| fixed(bound, 3)).collect();
        match self.design.pair {
            None => format!(
                "Decide for seasonal unit roots if c₁ < {}; otherwise for seasonal intercepts if \
                 c₂ > {}, and else for no seasonality.",
                b[0], b[1]
            ),
            Some(prior) => format!(
                "The seasonal rank is 0 if c₂ < {}; otherwise it is 2 if c₁ > {}, and else 1. \
                 There are seasonal intercepts if c₃ < {}{}.",
                b[1],
                b[0],
                b[2],
                if prior.favours_deterministic {
                    ", which raises a rank of 0 to 1"
                } else {
                    " and the rank is above 0"
                }
            ),
        }
    }

    fn charts(&self, observed: Option<&[f64]>) -> Vec<Chart> {
        let classes = self.design.classes();
        let chart = |k: usize| {
            let mut chart = Chart::new(Axis::Numbers(NAMES[0].into())).measuring(NAMES[k]);
            // A few draws lie so far out that they would hide the bounds.
            let reach = |k: usize| (8.0 * self.bounds[k]).max(1.0);
            for (number, &class) in classes.iter().enumerate() {
                let draws = self.draws[0]
                    .iter()
                    .copied()
                    .zip(self.draws[k].iter().copied())
                    .skip(number)
                    .step_by(classes.len());
                let shown = draws.filter(|&(x, y)| x <= reach(0) && y <= reach(k)).collect();
                chart = chart.draw_named(
                    named(class),
                    Mark::Dots(shown),
                    Ink::Distinct(number, classes.len()),
                );
            }
            chart = chart
                .draw_named("bounds", Mark::Vertical(self.bounds[0]), Ink::Guide)
                .draw(Mark::Horizontal(self.bounds[k]), Ink::Guide);
            match observed {
                Some(statistics) => (chart.spanning(statistics[0], statistics[0]))
                    .draw_named("observed", Mark::Vertical(statistics[0]), Ink::Distinct(5, 6))
                    .draw(Mark::Horizontal(statistics[k]), Ink::Distinct(5, 6)),
                None => chart,
            }
        };
        (1..self.bounds.len()).map(chart).collect()
    }
}

impl Outcome for ClassBounds {
    fn type_name(&self) -> &'static str {
        "ClassBounds"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            bounds: self.bounds.clone(),
            risk: self.risk(),
            classes: Value::list(self.design.classes().iter().map(|class| class.name)),
            confusion: self.confusion.clone(),
            loss: self.losses.clone(),
        ]
    }

    fn document(&self) -> Document {
        let classes = self.design.classes();
        let header = ["true class".into()]
            .into_iter()
            .chain(classes.iter().map(|&class| code(class)))
            .chain(["right".into()]);
        let mut table = Table::new(header).captioned("Draws by their class and the decision");
        for (number, row) in self.confusion.row_iter().enumerate() {
            let right = Cell::Number(fixed(100.0 * row[number] / row.sum(), 1) + "%");
            table.row(named(classes[number]), row.iter().map(Cell::count).chain([right]));
        }
        (self.design.described_in(Document::titled(self.title())))
            .fact(
                "Simulated",
                format!("{} from the prior of Kunst (1997)", counted(self.reps, "draw")),
            )
            .fact(
                "Bounds",
                listed(
                    NAMES
                        .iter()
                        .zip(&self.bounds)
                        .map(|(name, &bound)| format!("{} on {name}", fixed(bound, 3))),
                    "and",
                ),
            )
            .fact("Risk", format!("{}, the mean loss", significant(self.risk(), 3)))
            .table(table)
            .conclusion(self.rule())
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new("Decision bounds").cell("n", Cell::count(self.rows));
        NAMES
            .iter()
            .zip(&self.bounds)
            .fold(summary, |row, (name, &bound)| row.cell(*name, Cell::ratio(bound)))
            .cell("risk", Cell::value(self.risk()))
    }

    fn figure(&self) -> Result<Figure> {
        Ok(Figure { title: self.title(), name: "class bounds".into(), charts: self.charts(None) })
    }
}

impl Classification {
    fn title(&self) -> String {
        format!(
            "Class of the seasonality of {}",
            listed(self.series.iter().map(Series::label), "and")
        )
    }

    fn verdict(&self) -> String {
        let class = self.class();
        let meaning = match (self.design.pair, class.code) {
            (None, [0, 0]) => {
                "no persistent seasonality; neither seasonal unit roots nor seasonal intercepts \
                 are needed"
            }
            (None, [1, _]) => {
                "stochastic seasonality; take seasonal differences, with no seasonal intercepts"
            }
            (None, _) => {
                "deterministic seasonality; take first differences, with seasonal intercepts"
            }
            (_, [0, _]) => {
                "each series has seasonal unit roots of its own; take seasonal differences, with \
                 no seasonal intercepts"
            }
            (_, [1, 0]) => {
                "seasonal cointegration; the series share one drifting pattern, and need no \
                 seasonal intercepts"
            }
            (_, [1, _]) => {
                "seasonal cointegration with a fixed pattern too; keep the seasonal intercepts \
                 inside the cointegrating relations"
            }
            (_, [_, 0]) => {
                "no persistent seasonality; neither seasonal unit roots nor seasonal intercepts \
                 are needed"
            }
            _ => "deterministic seasonality, with no seasonal unit roots; use seasonal intercepts",
        };
        match listed(self.rivals().into_iter().map(named), "or") {
            none if none.is_empty() => format!("Class {}: {meaning}.", code(class)),
            rivals => format!(
                "Class {}: {meaning}. This is borderline: nearby bounds would give {rivals}.",
                code(class)
            ),
        }
    }
}

impl Outcome for Classification {
    fn type_name(&self) -> &'static str {
        "Classification"
    }

    fn fields(&self) -> Fields<'_> {
        let unsimulated =
            || Error::new("the bounds were not simulated, so their risk is not known");
        fields![
            statistics: self.statistics.clone(),
            bounds: self.bounds.clone(),
            class: self.class().name,
            code: self.class().code.to_vec(),
            borderline: !self.rivals().is_empty(),
            risk: self.simulated.as_ref().map(|bounds| bounds.risk()).ok_or_else(unsimulated),
            nobs: self.rows,
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let mut table = Table::new(["statistic", "value", "bound", "side", "points to"]);
        for (k, [measure, below, above]) in self.design.meanings().iter().enumerate() {
            let (side, meaning) =
                if self.is_below(k) { ("below", below) } else { ("above", above) };
            let side = format!("{}{side}", if self.is_close(k) { "just " } else { "" });
            table.row(
                format!("{}, {measure}", NAMES[k]),
                [
                    Cell::ratio(self.statistics[k]),
                    Cell::ratio(self.bounds[k]),
                    Cell::text(side),
                    Cell::text(meaning),
                ],
            );
        }
        let mut bounds = source_in_words(
            &self.source,
            "Kunst (1997)",
            self.simulated.as_ref().map(|bounds| bounds.reps),
        );
        bounds.extend(
            self.simulated
                .iter()
                .map(|bounds| format!("; the risk is {}", significant(bounds.risk(), 3))),
        );
        let caution = self.ljung_box.filter(|test| test.rejects(0.01)).map(|test| {
            format!(
                "The residuals are autocorrelated (Ljung–Box {}), which the bounds do not allow \
                 for: see whether `lags {}` decides alike.",
                p_clause(test.p_value()),
                self.design.lags + 4
            )
        });
        let report = Document::titled(self.title()).fact(
            "Sample",
            format!("{}; {} in the regression", self.series[0].span(), counted(self.rows, "row")),
        );
        self.design
            .described_in(report)
            .fact("Bounds", bounds)
            .table(table)
            .paragraph(caution.unwrap_or_default())
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let mut summary = Summary::new("Classes of seasonality").cell("n", Cell::count(self.rows));
        for (k, name) in NAMES.iter().enumerate().take(self.bounds.len()) {
            summary = summary.cell(
                *name,
                Cell::Number(format!(
                    "{} ({})",
                    fixed(self.statistics[k], 3),
                    fixed(self.bounds[k], 3)
                )),
            );
        }
        summary.cells.extend(
            self.ljung_box.map(|test| ("Ljung–Box p".into(), Cell::p_value(test.p_value()))),
        );
        (summary.cell("class", Cell::text(named(self.class()))))
            .cell("borderline", Cell::text(listed(self.rivals().into_iter().map(code), "or")))
            .note(
                "Bounds are in brackets. The borderline column has the class that nearby bounds \
                 would give.",
            )
    }

    fn figure(&self) -> Result<Figure> {
        let charts = match &self.simulated {
            Some(bounds) => bounds.charts(Some(&self.statistics)),
            None => vec![against_bounds(
                NAMES[..self.bounds.len()].iter().map(|name| name.to_string()).collect(),
                &self.statistics,
                &self.bounds,
            )],
        };
        Ok(Figure { title: self.title(), name: format!("{} class", self.series[0].name()), charts })
    }
}
