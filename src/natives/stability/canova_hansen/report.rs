//! The fields, report and plot of the Canova–Hansen test.

use crate::base::error::{Error, Result};
use crate::base::words::{counted, percent};
use crate::methods::core::breaks::Break;
use crate::methods::hypotheses::stability::*;
use crate::methods::hypotheses::troubles;
use crate::methods::hypotheses::troubles::Trouble;
use crate::methods::prepare::Request;
use crate::natives::cautions::{CLEAN_FIRST, cautions};
use crate::natives::models::left_out_in_words;
use crate::natives::stability::pattern::PatternTests;
use crate::natives::stability::usual_remedy;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::autocorrelations;
use crate::render::document::Document;
use crate::render::figure::Figure;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// Residuals with a larger first autocorrelation look like a unit root at zero frequency.
const WANDERING: f64 = 0.8;

/// Up to this length Caner's test is quick enough to confirm a rejection, which it does at this level.
const LONGEST_CONFIRMED: usize = 400;

const CONFIRMING_LEVEL: f64 = 0.001;

pub(super) struct StabilityTest {
    pub(super) test: CanovaHansen,
    pub(super) pattern: PatternTests,
}

impl StabilityTest {
    pub(super) fn cautions(&self, engine: &Engine) -> Result<Vec<String>> {
        let test = &self.test;
        let options = &self.test.options;
        let mut found = Vec::new();
        let bandwidth = if options.covariance == Covariance::Seasonal { 0 } else { test.bandwidth };
        for (y, residuals) in test.members.iter().zip(&test.residuals) {
            let troubles = if options.prefilter {
                // These residuals are those of the level, which may wander.
                troubles::in_series(
                    &if test.members.len() > 1 { y.clone() } else { test.prepared.linearized()? },
                    test.members.len(),
                    engine,
                )?
            } else if autocorrelations(residuals.values(), 1)[1] > WANDERING {
                vec![Trouble::Wandering]
            } else if let Some(persistence) = troubles::seasonal_persistence(residuals, bandwidth) {
                if self.is_confirmed(engine)? { Vec::new() } else { vec![persistence] }
            } else {
                troubles::in_residuals(residuals, test.members.len())
            };
            found.extend(troubles.into_iter().map(|trouble| (y.name(), trouble)));
        }
        let remedy = |trouble| match trouble {
            Trouble::Wandering => Some(
                "The test assumes none, and then has little power: try it on first differences."
                    .into(),
            ),
            Trouble::Persistence => Some(
                "The test then rejects a stable pattern too often: use `test caner`, which \
                 models the autocorrelation."
                    .into(),
            ),
            Trouble::SeasonalVariances { .. } if options.covariance == Covariance::Pooled => {
                Some("`covariance pooled` assumes one variance: use `covariance full`.".into())
            }
            Trouble::Outlier { .. } if test.members.len() > 1 => Some(CLEAN_FIRST.into()),
            other => usual_remedy(other, options.request.searches_outliers),
        };
        Ok(cautions(found, remedy))
    }

    /// A drifting pattern is persistent too. It needs no caution if it outlasts a parametric correction.
    fn is_confirmed(&self, engine: &Engine) -> Result<bool> {
        let test = &self.test;
        let y = self.test.prepared.linearized()?;
        let is_plain = test.members.len() == 1 && test.break_date.is_none();
        if !is_plain
            || y.frequency() > 12
            || y.len() > LONGEST_CONFIRMED
            || !test.seasonal.rejects(self.pattern.level)
        {
            return Ok(false);
        }
        // A chosen order would often stop short of the seasonal lag, and leave that to pass for drift.
        let options = CanerOptions {
            order: Some(y.frequency()),
            terms: test.options.terms.clone(),
            request: Request::default(),
            reps: None,
        };
        Ok(Error::tolerate(test_caner(&y, &options, engine))?
            .is_ok_and(|caner| caner.seasonal.rejects(CONFIRMING_LEVEL)))
    }

    fn verdict(&self) -> String {
        match self.test.break_date {
            Some(date) => {
                self.pattern.verdict(&format!("seasonal pattern on either side of {date}"))
            }
            None => self.pattern.verdict("seasonal pattern"),
        }
    }
}

impl Outcome for StabilityTest {
    fn type_name(&self) -> &'static str {
        "CanovaHansenTest"
    }

    fn fields(&self) -> Fields<'_> {
        let test = &self.test;
        let mut prepared = test.prepared.fields();
        for (_, value) in prepared.iter_mut().filter(|_| test.members.len() > 1) {
            *value = Box::new(|| {
                Value::Absent(Error::new("a test of several series has no effects").into())
            });
        }
        fields![
            ..self.pattern.fields(),
            ..fields![bandwidth: test.bandwidth, nobs: test.residuals[0].len()],
            ..prepared,
            break_date: test.break_date.ok_or_else(|| Error::new("the test has no `break`")),
            unstable: self.pattern.unstable(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let test = &self.test;
        let options = &self.test.options;
        let kernel = if options.kernel == Kernel::Parzen { "Parzen" } else { "Bartlett" };
        let rule = if options.bandwidth.is_none() { ", from the sample's length" } else { "" };
        let weights = format!("{kernel} weights on {}{rule}", counted(test.bandwidth, "lag"));
        let covariance = match options.covariance {
            Covariance::Full => format!("long-run, of all the scores; {weights}"),
            Covariance::Pooled => format!("one long-run variance for all seasons; {weights}"),
            Covariance::Seasonal => "each season's own variance, with no serial correlation".into(),
        };
        let mut report =
            Document::titled(format!("Canova–Hansen test of {}", self.pattern.subject()))
                .fact(
                    "Sample",
                    format!(
                        "{}, {}",
                        test.residuals[0].span(),
                        counted(test.residuals[0].len(), "observation")
                    ),
                )
                .fact("Terms", options.terms.in_words())
                .fact("Lags", options.lags)
                .fact("Covariance", covariance);
        if options.prefilter {
            report = report.fact(
                "Prefilter",
                "each frequency is tested with unit roots at the others filtered out",
            );
        }
        if options.reps.is_some() {
            report = report.fact(
                "Simulated",
                "for this sample and these terms, with independent normal shocks",
            );
        }

        if let Some(date) = test.break_date {
            let source = if options.shift == Break::Searched {
                ", the best fit in the middle 70% of the sample"
            } else {
                ""
            };
            report = report.fact("Break", format!("the seasonal means shift from {date}{source}"));
        }
        test.prepared
            .added_to(report.then(self.pattern.tables()))
            .paragraph(left_out_in_words(&test.left_out))
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let options = &self.test.options;
        self.pattern.summary("Canova–Hansen tests").note(format!(
            "The entries are {} p-values for stability; decisions are at {}. Terms: {}.",
            if options.reps.is_some() { "simulated" } else { "asymptotic" },
            percent(self.pattern.level),
            options.terms.in_words()
        ))
    }

    fn figure(&self) -> Result<Figure> {
        Ok(self.pattern.figure())
    }
}
