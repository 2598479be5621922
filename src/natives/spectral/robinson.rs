//! `test robinson`.

use crate::base::error::Error;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::{counted, listed, percent};
use crate::methods::core::model::Recipe;
use crate::methods::core::prediction::USUAL_SCORE;
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::robinson::{Robinson, RobinsonOptions, test_robinson};
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::models::fractional::{Fractional, FractionalOptions};
use crate::natives::Arguments;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::{
    STEADY_THE_VARIANCE, cautions_for, outlier_remedy, weak_evidence, with_cautions,
};
use crate::natives::effects::{request, warn_of_preparation};
use crate::natives::frequencies::{angles, frequency_fields, frequency_in_words, p_cells};
use crate::natives::models::left_out_in_words;
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document};
use crate::render::number::general;
use crate::value::{Fields, Outcome, Summary, Value, fields};

const USUAL_REPS: usize = 10_000;

/// With more seasons the free estimates take too long, and the verdict gives no directions.
const MOST_SEASONS_ESTIMATED: usize = 12;

struct RobinsonTest {
    test: Robinson,
    level: f64,
    /// The free estimates of the orders, where the given ones are rejected.
    estimates: Option<Fractional>,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let y = args.series()?;
    let options = RobinsonOptions {
        d: args.get("d").or_else(|_| args.get("d").map(|d: f64| vec![d; y.frequency() / 2 + 1]))?,
        order: args.optional_count("order", 0..=limits::ARMA_COEFFICIENTS)?,
        terms: args.get::<&Terms>("with")?.clone(),
        request: request(args)?,
        reps: args.affordable_reps(
            USUAL_REPS,
            y.len() * y.frequency().div_ceil(4),
            y.frequency(),
        )?,
    };
    let test = test_robinson(y, &options, args.engine())?;
    let level = args.level()?;
    let mut estimates = None;
    if test.all.rejects(level) && y.frequency() <= MOST_SEASONS_ESTIMATED {
        let free = FractionalOptions::new(Some(test.ar.len()), options.terms.clone());
        estimates = Error::tolerate(free.fit(&test.series, &Terms::default(), args.engine()))?
            .ok()
            .map(|(model, _)| model);
    }
    let test = RobinsonTest { test, level, estimates };
    warn_of_preparation(&test.test.prepared, args);
    let cautions = test.cautions(args)?;
    let cautions = with_calendar_caution(cautions, &test.test.prepared, args.get("with")?, args)?;
    Ok(with_cautions(test, cautions))
}

impl RobinsonTest {
    fn cautions(&self, args: &Arguments) -> Result<Vec<String>> {
        let Robinson { series, residuals, ar, all, .. } = &self.test;
        let mut found = troubles::in_residuals(residuals, 1);
        if all.rejects(self.level) {
            found.extend(troubles::seasonal_moving_average(series, args.engine())?);
            found.extend(troubles::autocorrelation(residuals, ar.len()));
        }
        let has_searched = request(args)?.searches_outliers;
        let remedy = |trouble| {
            let words = match trouble {
                Trouble::Outlier { .. } => {
                    return Some(outlier_remedy("That looks like lower orders", has_searched));
                }
                Trouble::VarianceChange { .. } => STEADY_THE_VARIANCE,
                Trouble::SeasonalMovingAverage(_) => {
                    "That looks like seasonal orders below 1: `test tam_reinsel` tells whether \
                     the pattern drifts."
                }
                Trouble::Autocorrelation { .. } => {
                    "Wrong orders cause that, but so do short-run dynamics: see whether the \
                     rejection survives a higher `order`."
                }
                _ => return None,
            };
            Some(words.into())
        };
        Ok(cautions_for(series, found, remedy))
    }

    fn verdict(&self) -> String {
        let test = &self.test;
        let level = percent(self.level);
        if !test.all.rejects(self.level) {
            return format!(
                "At {level} the given orders are not rejected together.{}",
                weak_evidence(&test.series)
            );
        }
        let direction = |(sign, word): (f64, &str)| {
            let points_there = |&cycles: &usize| {
                let stat = &test.by_frequency[cycles];
                // One wrong order bends the statistics of the others, but not their free estimates.
                let is_confirmed = self.estimates.as_ref().is_some_and(|free| {
                    let margin = if free.d_se[cycles].is_nan() {
                        0.0
                    } else {
                        USUAL_SCORE * free.d_se[cycles]
                    };
                    sign * (free.d[cycles] - test.options.d[cycles]) > margin
                });
                stat.rejects(self.level) && sign * stat.statistic > 0.0 && is_confirmed
            };
            let cycles: Vec<usize> = (0..test.by_frequency.len()).filter(points_there).collect();
            (!cycles.is_empty())
                .then(|| format!("{word} at {}", angles(&cycles, test.series.frequency())))
        };
        let directions: Vec<String> =
            [(1.0, "higher"), (-1.0, "lower")].into_iter().filter_map(direction).collect();
        let finding = match directions.is_empty() {
            true => "but it is not clear at which frequency.".to_string(),
            false => format!(
                "and seem to be {}. One wrong order bends the statistics of the others, so only \
                 those that a free estimate confirms are named.",
                listed(directions, "and")
            ),
        };
        format!(
            "At {level} the given orders are rejected, {finding} `seasonal_fractional` estimates \
             them."
        )
    }
}

impl Outcome for RobinsonTest {
    fn type_name(&self) -> &'static str {
        "RobinsonTest"
    }

    fn fields(&self) -> Fields<'_> {
        let test = &self.test;
        fields![
            ..frequency_fields(test.series.frequency(), |cycles| test.by_frequency[cycles]),
            ..fields![
                common: test.common,
                all: test.all,
                d: test.options.d.clone(),
                ar: test.ar.clone(),
                nobs: test.series.len(),
                residuals: test.residuals.clone(),
            ],
            ..test.prepared.fields(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let Robinson { series: y, options, prepared, .. } = &self.test;
        let mut tests = TestTable::captioned(
            "A positive statistic points to a higher order; all but the last are two-sided",
        );
        for (cycles, (stat, &d)) in self.test.by_frequency.iter().zip(&options.d).enumerate() {
            tests.add(
                format!("d = {} at {}", general(d), frequency_in_words(cycles, y.calendar())),
                stat,
            );
        }
        tests.add("all, against one common change", &self.test.common);
        tests.add("all, against any change", &self.test.all);
        let noise = match self.test.ar.len() {
            0 => "white noise".to_string(),
            order => format!("an autoregression with {}", counted(order, "lag")),
        };
        let report = Document::titled(format!("Robinson's test of {}", y.label()))
            .fact("Sample", format!("{}, {}", y.span(), counted(y.len(), "observation")))
            .fact("Terms", options.terms.in_words())
            .fact("Simulated", format!("with the filtered series as {noise}"))
            .table(tests.0);
        prepared
            .added_to(report)
            .paragraph(left_out_in_words(&self.test.left_out))
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let mut summary =
            Summary::new("Robinson's tests").cell("n", Cell::count(self.test.series.len()));
        summary.cells.extend(p_cells(&self.test.by_frequency, 0, self.test.series.frequency()));
        summary
            .cell("all", Cell::p_value(self.test.all.p_value()))
            .note("The entries are simulated p-values for the given orders.")
    }
}
