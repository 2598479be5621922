//! `test kpss`.

use super::{bandwidth, usual_remedy};
use crate::base::error::Result;
use crate::base::words::{counted, percent};
use crate::methods::hypotheses::stability::{Kpss, test_kpss};
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::natives::Arguments;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::{cautions_for, weak_evidence, with_cautions};
use crate::natives::effects::{request, warn_of_preparation};
use crate::natives::models::left_out_in_words;
use crate::natives::stat::TestTable;
use crate::natives::unit_roots::LINEAR_REPS;
use crate::render::document::{Cell, Document};
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn adapter(args: &Arguments) -> Result<Value> {
    let test = test_kpss(
        args.series()?,
        args.get("with")?,
        &request(args)?,
        bandwidth(args)?,
        Some(args.affordable_reps(LINEAR_REPS, args.series()?.len(), 1)?),
        args.engine(),
    )?;
    warn_of_preparation(&test.prepared, args);
    // A pattern that is left in the residuals would set off the other checks too.
    let found = match troubles::unmodelled_seasons(&test.residuals) {
        Some(seasons) => vec![seasons],
        None => {
            let persistence = troubles::persistence_at(&test.residuals, [0], test.bandwidth);
            // The variance of a wandering series seems to change whether or not that of its shocks does.
            persistence.map_or_else(
                || troubles::in_residuals(&test.residuals, 1),
                |persistence| vec![persistence],
            )
        }
    };
    let has_searched = request(args)?.searches_outliers;
    let remedy = |trouble| match trouble {
        Trouble::UnmodelledSeasons => Some(
            "It inflates the variance and so hides a wandering level: add seasonal \
                 intercepts, as in `with seasonal + trend`."
                .into(),
        ),
        Trouble::Persistence => Some(
            "A stationary series that returns so slowly is often rejected too: use a larger \
             `bandwidth`, and see whether `test adf` agrees."
                .into(),
        ),
        other => usual_remedy(other, has_searched),
    };
    let cautions = cautions_for(&test.series, found, remedy);
    let cautions = with_calendar_caution(cautions, &test.prepared, args.get("with")?, args)?;
    Ok(with_cautions(KpssTest { test, level: args.level()? }, cautions))
}

struct KpssTest {
    test: Kpss,
    level: f64,
}

impl KpssTest {
    fn verdict(&self) -> String {
        let level = percent(self.level);
        match self.test.stat.rejects(self.level) {
            true => format!(
                "Stationarity around the terms is rejected at {level}: the level wanders or has \
                 shifted. The filter 1 − L removes a unit root."
            ),
            false => format!(
                "Stationarity around the terms is not rejected at {level}.{}",
                weak_evidence(&self.test.series)
            ),
        }
    }
}

impl Outcome for KpssTest {
    fn type_name(&self) -> &'static str {
        "KpssTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..self.test.stat.fields(),
            ..fields![bandwidth: self.test.bandwidth, nobs: self.test.series.len()],
            ..self.test.prepared.fields(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let Kpss { series: y, terms, prepared, left_out, bandwidth, stat, .. } = &self.test;
        let mut tests = TestTable::new();
        tests.add("stationary around the terms", stat);
        let report = Document::titled(format!("KPSS test of {}", y.label()))
            .fact("Sample", format!("{}, {}", y.span(), counted(y.len(), "observation")))
            .fact("Terms", terms.in_words())
            .fact(
                "Variance",
                format!("long-run, with Bartlett weights on {}", counted(*bandwidth, "lag")),
            )
            .fact("Simulated", "for this sample and these terms, with independent normal shocks")
            .table(tests.0);
        prepared.added_to(report).paragraph(left_out_in_words(left_out)).conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let stat = self.test.stat;
        Summary::new("KPSS tests")
            .cell("n", Cell::count(self.test.series.len()))
            .cell("statistic", Cell::ratio(stat.statistic))
            .cell("p", Cell::p_value(stat.p_value()))
            .cell(
                "stationarity",
                Cell::text(if stat.rejects(self.level) { "rejected" } else { "kept" }),
            )
            .note(format!(
                "The p-values are simulated; decisions are at {}. Terms: {}.",
                percent(self.level),
                self.test.terms.in_words()
            ))
    }
}
