//! `test seasonal_cycle`.

use crate::base::error::Result;
use crate::base::words::{counted, percent};
use crate::methods::core::prediction::USUAL_SCORE;
use crate::methods::core::stat::Stat;
use crate::methods::hypotheses::periodic::{SeasonalCycle, test_seasonal_cycle};
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::natives::Arguments;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::{
    STEADY_THE_VARIANCE, cautions_for, outlier_remedy, weak_evidence, with_cautions,
};
use crate::natives::effects::{request, warn_of_preparation};
use crate::natives::stat::TestTable;
use crate::numeric::summary::position_of_least;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::value::{Fields, Outcome, Summary, Value, fields};

const USUAL_REPS: usize = 2000;
/// A longer table of seasons shows only its ends.
const MOST_ROWS: usize = 60;

struct SeasonalCycleTest {
    test: SeasonalCycle,
    level: f64,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let y = args.series()?;
    let reps = args.affordable_reps(
        USUAL_REPS,
        y.len() * y.frequency().pow(2).div_ceil(100),
        y.frequency(),
    )?;
    let request = request(args)?;
    let test = test_seasonal_cycle(y, &request, reps, args.engine())?;
    warn_of_preparation(&test.prepared, args);
    let remedy = |trouble| match trouble {
        Trouble::Outlier { .. } => {
            Some(outlier_remedy("One season's coefficient bends to it", request.searches_outliers))
        }
        Trouble::VarianceChange { .. } => Some(STEADY_THE_VARIANCE.into()),
        _ => None,
    };
    let mut cautions =
        cautions_for(&test.series, troubles::in_residuals(&test.residuals, 1), remedy);
    if let Err(reason) = &test.simulated {
        cautions.push(format!(
            "There is no simulated p-value, since {reason}. That of the F distribution assumes a \
             fixed pattern and one variance."
        ));
    }
    let cautions = with_calendar_caution(cautions, &test.prepared, &Default::default(), args)?;
    Ok(with_cautions(SeasonalCycleTest { test, level: args.level()? }, cautions))
}

impl SeasonalCycleTest {
    fn deciding(&self) -> Stat {
        self.test.simulated.as_ref().map_or(self.test.stat, |simulated| simulated.stat)
    }

    fn verdict(&self) -> String {
        let test = &self.test;
        let level = percent(self.level);
        if !self.deciding().rejects(self.level) {
            return format!(
                "At {level} the seasonal pattern is not found to change with the business cycle.{}",
                weak_evidence(&test.series)
            );
        }
        let [strongest, weakest] = [-1.0, 1.0].map(|sign| {
            test.series.calendar().season_name(position_of_least(
                test.sensitivities.iter().map(|sensitivity| sign * sensitivity),
            ))
        });
        format!(
            "At {level} the seasonal pattern changes with the business cycle: after a year of \
             fast growth, {strongest} gains most and {weakest} loses most. Periodic dynamics \
             look the same; `par` fits those."
        )
    }
}

impl Outcome for SeasonalCycleTest {
    fn type_name(&self) -> &'static str {
        "SeasonalCycleTest"
    }

    fn fields(&self) -> Fields<'_> {
        let test = &self.test;
        fields![
            ..test.stat.fields(),
            ..fields![
                simulated_p: test.simulated.clone().map(|simulated| simulated.stat.p),
                sensitivities: test.sensitivities.clone(),
                sensitivities_se: test.sensitivities_se.clone(),
                nobs: test.residuals.len(),
                residuals: test.residuals.clone(),
            ],
            ..test.prepared.fields(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let test = &self.test;
        let y = &self.test.series;
        let mut tests = TestTable::new();
        let mut report = Document::titled(format!(
            "Test for a business cycle in the seasonal pattern of {}",
            y.label()
        ))
        .fact(
            "Sample",
            format!(
                "{}, {} after {} used for lags",
                test.residuals.span(),
                counted(test.residuals.len(), "observation"),
                y.frequency() + 1
            ),
        );
        let mut null = "the pattern ignores the cycle";
        if let Ok(simulated) = &test.simulated {
            report =
                report.fact("Simulated", format!("from the nonperiodic {}", simulated.null_model));
            tests.add(null, &simulated.stat);
            null = "the same, assuming a fixed pattern and one variance";
        }
        tests.add(null, &test.stat);
        let mut table = Table::new(["season", "estimate", "std. error"]).captioned(
            "How strongly each season responds to the last year's growth, relative to the \
             average season",
        );
        table.rows_or_ends(y.frequency(), MOST_ROWS, |season| {
            (
                y.calendar().season_name(season),
                vec![
                    Cell::ratio(test.sensitivities[season]),
                    Cell::ratio(test.sensitivities_se[season]),
                ],
            )
        });
        test.prepared.added_to(report.table(tests.0).table(table)).conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        Summary::new("Tests for a business cycle in the seasonal pattern")
            .cell("n", Cell::count(self.test.residuals.len()))
            .cell("F", Cell::ratio(self.test.stat.statistic))
            .cell("p-value", Cell::p_value(self.test.stat.p_value()))
            .cell(
                "simulated p",
                self.test
                    .simulated
                    .as_ref()
                    .map_or(Cell::blank(), |null| Cell::p_value(null.stat.p_value())),
            )
    }

    fn figure(&self) -> Result<Figure> {
        let test = &self.test;
        let y = &self.test.series;
        let reaches = test.sensitivities_se.iter().map(|se| USUAL_SCORE * se);
        let chart = Chart::new(Axis::Categories(y.calendar().season_names()))
            .titled("Response to the last year's growth, less the mean, with 95% intervals")
            .draw(
                Mark::ErrorBars(
                    numbered(0, test.sensitivities.clone()).into_iter().zip(reaches).collect(),
                ),
                Ink::MAIN,
            )
            .draw(Mark::Horizontal(0.0), Ink::Guide);
        Ok(Figure::single(
            format!("The seasons of {} and the business cycle", y.label()),
            format!("{} seasonal cycle", y.name()),
            chart,
        ))
    }
}
