//! `test diebold_mariano`.

use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::{counted, percent};
use crate::data::Series;
use crate::methods::core::sample::common_span;
use crate::methods::forecast::{DieboldMariano, one_sided_p, test_diebold_mariano};
use crate::natives::Arguments;
use crate::natives::cautions::with_cautions;
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document};
use crate::render::number::p_clause;
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub const BARTLETT_NOTE: &str =
    "the usual variance estimate is not positive, so Bartlett weights were used";

/// Fewer errors than this for each period of the horizon hardly estimate the variance.
const ERRORS_PER_HORIZON: usize = 4;
/// One date dominates with this share of the variance, plus the second over the number of errors.
const DOMINANT_SHARE: f64 = 0.5;
const DOMINANT_IN_SHORT_SAMPLES: f64 = 5.0;
/// In standard errors.
const AUTOCORRELATION_CRITICAL: f64 = 2.3;

struct AccuracyTest {
    test: DieboldMariano,
    level: f64,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let errors: [Vec<f64>; 2] = match (args.series(), args.get::<&Series>("second")) {
        (Ok(first), Ok(second)) => {
            let shared = common_span(&[first.clone(), second.clone()])?;
            shared.iter().try_for_each(Series::require_no_gaps)?;
            [0, 1].map(|k| shared[k].values().to_vec())
        }
        _ => [args.subject()?, args.get("second")?],
    };
    let test =
        test_diebold_mariano(&errors[0], &errors[1], args.count("horizon", 1..=limits::HORIZON)?)?;
    let cautions = if test.stat.is_ok() { cautions(&test) } else { Vec::new() };
    Ok(with_cautions(AccuracyTest { test, level: args.level()? }, cautions))
}

fn cautions(test: &DieboldMariano) -> Vec<String> {
    let mut cautions = Vec::new();
    let count = test.count as f64;
    if test.count < ERRORS_PER_HORIZON * test.horizon {
        cautions.push(format!(
            "{} errors at horizon {} overlap so much that the p-value is rough: use a longer \
             holdout or a shorter horizon.",
            test.count, test.horizon
        ));
    }
    if test.largest_share > DOMINANT_SHARE + DOMINANT_IN_SHORT_SAMPLES / count {
        cautions.push(
            "One date makes up most of the difference between the errors, which leaves the test \
             little power: leave it out, or compare the mean absolute errors."
                .into(),
        );
    }
    if test.autocorrelation > AUTOCORRELATION_CRITICAL * (test.horizon as f64 / count).sqrt() {
        cautions.push(format!(
            "The differences in squared error are autocorrelated at lag {}, which makes the \
             p-value too small: give a larger `horizon`.",
            test.horizon
        ));
    }
    cautions
}

impl AccuracyTest {
    fn verdict(&self) -> String {
        let level = percent(self.level);
        match &self.test.stat {
            Err(reason) => format!("There is no statistic: {reason}."),
            Ok(stat) if !stat.rejects(self.level) => {
                format!(
                    "At {level} equal accuracy is not rejected: these errors cannot tell which \
                     forecasts are better."
                )
            }
            Ok(stat) => format!(
                "At {level} the {} forecasts are more accurate.",
                if stat.statistic < 0.0 { "first" } else { "second" }
            ),
        }
    }
}

impl Outcome for AccuracyTest {
    fn type_name(&self) -> &'static str {
        "DieboldMarianoTest"
    }

    fn fields(&self) -> Fields<'_> {
        let stat = &self.test.stat;
        fields![
            statistic: stat.clone().map(|stat| stat.statistic),
            p: stat.clone().map(|stat| stat.p),
            nobs: self.test.count,
            bartlett: self.test.uses_bartlett,
            verdict: self.verdict(),
            one_sided_p: stat.clone().map(one_sided_p),
        ]
    }

    fn document(&self) -> Document {
        let mut report = Document::titled("Modified Diebold–Mariano test").fact(
            "Errors",
            format!("{} at horizon {}", counted(self.test.count, "pair"), self.test.horizon),
        );
        if self.test.uses_bartlett {
            report = report.fact("Variance", BARTLETT_NOTE);
        }
        if let Ok(stat) = &self.test.stat {
            let mut tests = TestTable::new();
            tests.add("equal mean squared errors", stat);
            report = report.table(tests.0).fact(
                "One-sided",
                format!(
                    "{} against the first forecasts being more accurate",
                    p_clause(one_sided_p(*stat))
                ),
            );
        }
        report.conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new("Diebold–Mariano tests").cell("n", Cell::count(self.test.count));
        self.test.stat.iter().fold(summary, |row, stat| {
            row.cell("statistic", Cell::ratio(stat.statistic))
                .cell("p-value", Cell::p_value(stat.p_value()))
        })
    }
}
