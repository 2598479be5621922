//! `test tam_reinsel`.

use super::usual_remedy;
use crate::base::error::Result;
use crate::base::words::percent;
use crate::methods::core::simulation::Thresholds;
use crate::methods::hypotheses::stability::{DriftOptions, DriftTest, test_tam_reinsel};
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::natives::Arguments;
use crate::natives::arima::part;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::{cautions_for, weak_evidence, with_cautions};
use crate::natives::effects::{request, warn_of_preparation};
use crate::natives::models::sample_in_words;
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document};
use crate::render::number::PValue;
use crate::render::number::fixed;
use crate::value::{Fields, Outcome, Summary, Value, fields};

struct TamReinselTest {
    test: DriftTest,
    level: f64,
}

pub fn adapter(args: &Arguments, thresholds: Option<Thresholds>) -> Result<Value> {
    let options = DriftOptions {
        order: part(args, "order")?,
        request: request(args)?,
        reps: args.reps()?,
        thresholds,
    };
    let test = test_tam_reinsel(args.series()?, &options, args.engine())?;
    let level = args.level()?;
    warn_of_preparation(&test.prepared, args);

    let estimation = &test.model.estimation;
    let mut found = troubles::in_residuals(&estimation.residuals, 1);
    found.extend(troubles::autocorrelation(&estimation.residuals, estimation.dynamic_terms));
    found.extend(
        test.stationary_rival.filter(|_| test.stat.rejects(level)).map(Trouble::StationarySeasons),
    );
    let has_searched = request(args)?.searches_outliers;
    let remedy = |trouble| match trouble {
        Trouble::Autocorrelation { .. } => Some(
            "What the model misses can pass for drift: try a larger `order`, such as [2, 1, \
                 1], or calendar `effects`."
                .into(),
        ),
        Trouble::StationarySeasons(_) => {
            Some("This test cannot tell the two apart: see whether `test caner` agrees.".into())
        }
        other => usual_remedy(other, has_searched),
    };
    let cautions = cautions_for(&estimation.series, found, remedy);
    let cautions = with_calendar_caution(cautions, &test.prepared, &Default::default(), args)?;
    Ok(with_cautions(TamReinselTest { test, level }, cautions))
}

impl TamReinselTest {
    fn seasonal_ma(&self) -> f64 {
        self.test.model.polynomials.ma[1][0]
    }

    fn verdict(&self) -> String {
        let level = percent(self.level);
        match self.test.stat.rejects(self.level) {
            true => format!(
                "A fixed seasonal pattern is rejected at {level}: the pattern drifts, or has \
                 shifted. A seasonal difference with a seasonal MA coefficient of {} describes \
                 that.",
                fixed(self.seasonal_ma(), 2)
            ),
            false => format!(
                "A fixed seasonal pattern is not rejected at {level}.{}",
                weak_evidence(&self.test.prepared.series)
            ),
        }
    }
}

impl Outcome for TamReinselTest {
    fn type_name(&self) -> &'static str {
        "TamReinselTest"
    }

    fn shown_p(&self) -> Option<PValue> {
        Some(self.test.stat.p_value())
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..self.test.stat.fields(),
            ..fields![seasonal_ma: self.seasonal_ma(), nobs: self.test.model.estimation.nobs()],
            ..self.test.prepared.fields(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let DriftTest { stat, model, prepared, has_seasonal_variances, .. } = &self.test;
        let mut tests = TestTable::new();
        tests.add("a fixed pattern: seasonal MA of −1, by LR", stat);
        let variance =
            if *has_seasonal_variances { ", with each season's own variance" } else { "" };
        let report = Document::titled(format!("Tam–Reinsel test of {}", prepared.series.label()))
            .fact("Sample", sample_in_words(&model.estimation))
            .fact(
                "Model",
                format!(
                    "{}, whose seasonal MA coefficient is {}",
                    model.name(),
                    fixed(self.seasonal_ma(), 3)
                ),
            )
            .fact("Simulated", format!("from the fit with a fixed pattern{variance}"))
            .table(tests.0);
        prepared.added_to(report).conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let stat = self.test.stat;
        Summary::new("Tam–Reinsel tests")
            .cell("n", Cell::count(self.test.model.estimation.nobs()))
            .cell("seasonal MA", Cell::ratio(self.seasonal_ma()))
            .cell("LR", Cell::ratio(stat.statistic))
            .cell("p", Cell::p_value(stat.p_value()))
            .cell(
                "fixed pattern",
                Cell::text(if stat.rejects(self.level) { "rejected" } else { "kept" }),
            )
            .note(format!("The p-values are simulated; decisions are at {}.", percent(self.level)))
    }
}
