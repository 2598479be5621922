//! The fields, report and plot of a forecast comparison.

use crate::base::error::Result;
use crate::base::words::{counted, listed, percent, shortened, some_of};
use crate::data::Panel;
use crate::methods::core::stat::Stat;
use crate::methods::forecast::{Comparison, one_sided_p};
use crate::natives::cautions::in_paragraphs;
use crate::natives::forecast::diebold_mariano::BARTLETT_NOTE;
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::{aligned, fixed};
use crate::value::{Fields, Outcome, Summary, Value, fields};

const MOST_ROWS: usize = 60;

pub(super) struct Contest {
    pub(super) comparison: Comparison,
    pub(super) level: f64,
    pub(super) coverage: f64,
}

/// With fewer errors at a horizon, the Diebold–Mariano test rejects far too often.
const FEWEST_ERRORS: usize = 12;

impl Contest {
    /// `later` is counted from the second model.
    fn stat(&self, later: usize, ahead: usize) -> Option<Stat> {
        self.comparison.tests[later][ahead].as_ref().ok()?.stat.clone().ok()
    }

    fn tests(&self, part: fn(Stat) -> f64) -> Matrix {
        Matrix::from_fn(
            self.comparison.tests.len(),
            self.comparison.rmse.ncols(),
            |later, ahead| self.stat(later, ahead).map_or(f64::NAN, part),
        )
    }

    /// The horizons, counted from 1, at which the test of a later model is as `wanted`.
    fn horizons(&self, wanted: impl Fn(usize) -> bool) -> Option<String> {
        let found: Vec<usize> = (0..self.comparison.rmse.ncols())
            .filter(|&ahead| wanted(ahead))
            .map(|ahead| ahead + 1)
            .collect();
        (!found.is_empty()).then(|| {
            format!("horizon{} {}", if found.len() > 1 { "s" } else { "" }, some_of(found, 8))
        })
    }

    fn has_few_errors(&self, ahead: usize) -> bool {
        self.comparison.actual.len() - 1 < FEWEST_ERRORS + ahead
    }

    fn cautions(&self) -> Vec<String> {
        let thin = self
            .horizons(|ahead| self.has_few_errors(ahead))
            .filter(|_| !self.comparison.tests.is_empty());
        let caution = |horizons| {
            format!(
                "At {horizons} there are fewer than {FEWEST_ERRORS} errors. Their p-values are \
                 then much too small, so no winner is named there: use a longer `holdout`."
            )
        };
        thin.map(caution).into_iter().collect()
    }

    /// Why a test is missing or was made otherwise.
    fn notes(&self) -> String {
        let mut notes = Vec::new();
        for (later, tests) in self.comparison.tests.iter().enumerate() {
            let note = |ahead: usize| match &tests[ahead] {
                Err(_) => Some("there are too few errors for a test".to_string()),
                Ok(test) if test.uses_bartlett => Some(BARTLETT_NOTE.into()),
                Ok(test) => test.stat.as_ref().err().map(|reason| reason.message.clone()),
            };
            for reason in
                (0..tests.len()).filter_map(note).collect::<std::collections::BTreeSet<_>>()
            {
                let horizons = self
                    .horizons(|ahead| note(ahead).as_ref() == Some(&reason))
                    .unwrap_or_default();
                notes.push(format!("For models 1 and {} at {horizons}, {reason}.", later + 2));
            }
        }
        notes.join(" ")
    }

    fn verdict(&self) -> String {
        let comparison = &self.comparison;
        let level = percent(self.level);
        let best = comparison.best();
        let mean_u = comparison.theil_u.row(best).mean();
        let against_no_change = if mean_u.is_finite() {
            format!("{}% of those of a no-change forecast", fixed(100.0 * mean_u, 0))
        } else {
            "larger than those of no change".into()
        };
        if comparison.tests.is_empty() {
            return format!("On average its errors are {against_no_change}.");
        }
        let mut findings = Vec::new();
        for later in 0..comparison.tests.len() {
            for (sign, winner, loser) in [(-1.0, 1, later + 2), (1.0, later + 2, 1)] {
                let wins = |ahead| {
                    !self.has_few_errors(ahead)
                        && self.stat(later, ahead).is_some_and(|stat| {
                            stat.rejects(self.level) && sign * stat.statistic > 0.0
                        })
                };
                findings.extend(
                    self.horizons(wins).map(|horizons| {
                        format!("model {winner} beats model {loser} at {horizons}")
                    }),
                );
            }
        }
        let significance = match findings.is_empty() {
            true if self.has_few_errors(0) => {
                "The errors are too few to tell whether that is chance.".into()
            }
            true => format!("At {level} no model differs significantly from model 1."),
            false => format!("At {level}, {}.", findings.join("; ")),
        };
        if comparison.rmse.row_iter().all(|rmse| rmse == comparison.rmse.row(0)) {
            return format!(
                "The models' forecasts are identical, with errors {against_no_change}."
            );
        }
        format!(
            "Model {} forecasts best on average, with errors {against_no_change}. {significance}",
            best + 1
        )
    }

    fn averages(&self) -> Table {
        let Comparison { mase, coverage, interval_score, .. } = &self.comparison;
        let caption = format!(
            "On average over the horizons, with {} intervals; a lower score is better",
            percent(self.coverage)
        );
        let mut table =
            Table::new(["model", "MASE", "coverage", "interval score"]).captioned(caption);
        for model in 0..mase.nrows() {
            let covered =
                Cell::Number(format!("{}%", fixed(100.0 * coverage.row(model).mean(), 0)));
            table.row(
                model + 1,
                [
                    Cell::ratio(mase.row(model).mean()),
                    covered,
                    Cell::value(interval_score.row(model).mean()),
                ],
            );
        }
        table
    }

    fn table(
        &self,
        caption: &str,
        headings: impl Iterator<Item = String>,
        cells: impl Fn(usize) -> Vec<Cell>,
    ) -> Table {
        let mut table =
            Table::new(["horizon".to_string()].into_iter().chain(headings)).captioned(caption);
        table.rows_or_ends(self.comparison.rmse.ncols(), MOST_ROWS, |ahead| {
            ((ahead + 1).to_string(), cells(ahead))
        });
        table
    }
}

impl Outcome for Contest {
    fn type_name(&self) -> &'static str {
        "Comparison"
    }

    fn fields(&self) -> Fields<'_> {
        let comparison = &self.comparison;
        let errors = move |ahead: usize| {
            let of_model = comparison.forecasts.iter().map(|by_horizon| {
                comparison.actual.zip(
                    &by_horizon[ahead],
                    by_horizon[ahead].label().clone(),
                    |y, forecast| Ok(y - forecast),
                )
            });
            Panel::new(of_model.collect::<Result<_>>()?)
        };
        fields![
                    models: comparison.descriptions.clone(),
                    rmse: comparison.rmse.clone(),
                    mae: comparison.mae.clone(),
                    theil_u: comparison.theil_u.clone(),
                    dm_statistic: self.tests(|stat| stat.statistic),
                    dm_p: self.tests(|stat| stat.p),
                    errors: Value::list((0..comparison.rmse.ncols()).map(errors)),
                    best: comparison.best() + 1,
                    verdict: self.verdict(),
                    mase: comparison.mase.clone(),
                    coverage: comparison.coverage.clone(),
                    interval_score: comparison.interval_score.clone(),
                    dm_one_sided_p: self.tests(one_sided_p),
        cautions: self.cautions(),
                ]
    }

    fn document(&self) -> Document {
        let comparison = &self.comparison;
        let actual = &self.comparison.actual;
        let count = self.comparison.descriptions.len();
        let mut report = Document::titled(format!("Forecast comparison for {}", actual.label()))
            .fact(
                "Holdout",
                format!(
                    "{} to {}, {}; each model is estimated again at every origin",
                    actual.period(1),
                    actual.last(),
                    counted(actual.len() - 1, "period")
                ),
            );
        for (number, description) in (1..).zip(&comparison.descriptions) {
            report = report.fact(&format!("Model {number}"), description);
        }
        if !comparison.regressors.is_empty() {
            report = report.fact(
                "Given",
                format!("the actual later values of {}", listed(&comparison.regressors, "and")),
            );
        }
        let format = aligned(comparison.rmse.as_slice(), 4);
        let headings = ["U", "RMSE"]
            .into_iter()
            .flat_map(|measure| (1..=count).map(move |number| format!("{measure} {number}")));
        report = report.table(self.table(
            "Theil's U (the RMSE relative to that of a no-change forecast) and the RMSE",
            headings,
            |ahead| {
                let u = comparison.theil_u.column(ahead);
                let rmse = comparison.rmse.column(ahead);
                u.iter()
                    .map(|&u| Cell::ratio(u))
                    .chain(rmse.iter().map(|&rmse| Cell::Number(format(rmse))))
                    .collect()
            },
        ));
        report = report.table(self.averages());
        if count > 1 {
            let headings =
                (2..=count).flat_map(|number| [format!("1 against {number}"), "p-value".into()]);
            report = report.table(self.table(
                "Modified Diebold–Mariano statistics, negative where model 1 is better; \
                 two-sided p by Student's t",
                headings,
                |ahead| {
                    let cells = |later| {
                        self.stat(later, ahead).map_or([Cell::blank(), Cell::blank()], |stat| {
                            [Cell::ratio(stat.statistic), Cell::p_value(stat.p_value())]
                        })
                    };
                    (0..count - 1).flat_map(cells).collect()
                },
            ));
        }
        report
            .paragraph(self.notes())
            .then(in_paragraphs(&self.cautions()))
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new("Forecast comparisons")
            .cell("best", Cell::count(self.comparison.best() + 1))
            .note("Theil's U is averaged over the horizons.");
        (1..).zip(self.comparison.theil_u.row_iter()).fold(summary, |row, (number, u)| {
            row.cell(format!("U {number}"), Cell::ratio(u.mean()))
        })
    }

    fn figure(&self) -> Result<Figure> {
        let comparison = &self.comparison;
        let actual = &self.comparison.actual;
        let count = self.comparison.descriptions.len();
        let mut accuracy = Chart::new(Axis::Counts("horizon".into()))
            .titled("Theil's U; lower is better")
            .reaching(0.0, 0.0);
        let mut paths = Chart::new(Axis::Time(actual.calendar()))
            .titled("One period ahead")
            .draw_named("actual", Mark::of_series(actual), Ink::Muted);
        for (k, description) in comparison.descriptions.iter().enumerate() {
            let points = numbered(1, comparison.theil_u.row(k).iter().copied());
            let ink = Ink::Distinct(k, count);
            accuracy = accuracy
                .draw_named(
                    shortened(&format!("{}: {description}", k + 1), 48),
                    Mark::Line(points.clone()),
                    ink,
                )
                .draw(Mark::Dots(points), ink);
            paths = paths.draw_named(
                format!("model {}", k + 1),
                Mark::of_series(&comparison.forecasts[k][0]),
                ink,
            );
        }
        Ok(Figure {
            title: format!("Forecast comparison for {}", actual.label()),
            name: format!("{} comparison", actual.name()),
            charts: vec![accuracy, paths],
        })
    }
}
