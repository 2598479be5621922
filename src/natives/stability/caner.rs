//! `test caner`.

use super::pattern::PatternTests;
use super::usual_remedy;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::{counted, percent};
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::stability::{Caner, CanerOptions, test_caner};
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::natives::Arguments;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::{cautions_for, with_cautions};
use crate::natives::effects::{request, warn_of_preparation};
use crate::render::document::Document;
use crate::render::figure::Figure;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// An autoregression whose coefficients add up to more than this is as good as a unit root.
const WANDERING: f64 = 0.95;

struct CanerTest {
    test: Caner,
    pattern: PatternTests,
}

pub fn adapter(args: &Arguments) -> Result<Value> {
    let options = CanerOptions {
        order: args.optional_count("order", 0..=limits::ARMA_COEFFICIENTS)?,
        terms: args.get::<&Terms>("with")?.clone(),
        request: request(args)?,
        reps: Some(args.reps()?),
    };
    let test = test_caner(args.series()?, &options, args.engine())?;
    warn_of_preparation(&test.prepared, args);
    let pattern = PatternTests {
        members: vec![test.prepared.series.clone()],
        residuals: vec![test.residuals.clone()],
        seasons: test.seasons.clone(),
        all_seasons: test.all_seasons,
        by_frequency: test.by_frequency.clone(),
        seasonal: test.seasonal,
        level: args.level()?,
    };

    // The residuals hold any drift of the pattern, so the shocks are looked at in a model that allows for it.
    let mut found = troubles::in_series(&test.prepared.linearized()?, 1, args.engine())?;
    found.extend(test.higher_order.map(Trouble::LowOrder));
    found.extend((test.phi.iter().sum::<f64>() > WANDERING).then_some(Trouble::Wandering));
    let has_searched = request(args)?.searches_outliers;
    let remedy = |trouble| match trouble {
        Trouble::LowOrder(_) => {
            Some("With too low an order the test rejects too often: use `order auto`.".into())
        }
        Trouble::Wandering => Some("The test assumes none: try it on first differences.".into()),
        Trouble::SeasonalVariances { .. } => Some(
            "This test assumes one variance: `test tam_reinsel` and `test canova_hansen` do not."
                .into(),
        ),
        other => usual_remedy(other, has_searched),
    };
    let cautions = cautions_for(&test.prepared.series, found, remedy);
    let cautions = with_calendar_caution(cautions, &test.prepared, args.get("with")?, args)?;
    Ok(with_cautions(CanerTest { test, pattern }, cautions))
}

impl CanerTest {
    fn verdict(&self) -> String {
        self.pattern.verdict("seasonal pattern")
    }
}

impl Outcome for CanerTest {
    fn type_name(&self) -> &'static str {
        "CanerTest"
    }

    fn fields(&self) -> Fields<'_> {
        let test = &self.test;
        fields![
            ..self.pattern.fields(),
            ..fields![order: test.phi.len(), phi: test.phi.clone(), nobs: test.residuals.len()],
            ..test.prepared.fields(),
            unstable: self.pattern.unstable(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let test = &self.test;
        let report = Document::titled(format!(
            "Caner's stability test of {}",
            self.pattern.subject()
        ))
        .fact(
            "Sample",
            format!("{}, {}", test.residuals.span(), counted(test.residuals.len(), "observation")),
        )
        .fact("Terms", test.terms.in_words_as_inputs())
        .fact("Order", test.order.in_words(test.phi.len()))
        .fact(
            "Lags",
            "estimated by GLS with the pattern free to drift, a variant of Caner's ARMA fit",
        )
        .fact(
            "Simulated",
            "from the fitted autoregression, estimating it again at the same order each time",
        );
        test.prepared.added_to(report.then(self.pattern.tables())).conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let note = format!(
            "The entries are simulated p-values for stability; decisions are at {}.",
            percent(self.pattern.level)
        );
        self.pattern.summary("Caner's stability tests").note(note)
    }

    fn figure(&self) -> Result<Figure> {
        Ok(self.pattern.figure())
    }
}
