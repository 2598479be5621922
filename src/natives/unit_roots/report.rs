//! The fields, report and plot of the ADF, DHF and OCSB tests, and the parts that HEGY shares.

use crate::base::words::{counted, percent, superscript};
use crate::methods::core::breaks::Break;
use crate::methods::core::lags::Lags;
use crate::methods::hypotheses::unit_roots::*;
use crate::natives::cautions::weak_evidence;
use crate::natives::models::left_out_in_words;
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document};
use crate::value::{Fields, Outcome, Summary, fields};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tested {
    Zero,
    ZeroAndSeasons,
}

impl UnitRootTest {
    pub(super) fn regression_fields(&self) -> Fields<'_> {
        fields![
            ..fields![
                lags: self.lags,
                nobs: self.residuals.len(),
                residuals: self.residuals.clone(),
            ],
            ..self.prepared.fields(),
        ]
    }

    pub(super) fn report(&self, title: &str, tests: TestTable, verdict: String) -> Document {
        let options = &self.options;
        let lost = self.series.len() - self.residuals.len();
        let mut report = Document::titled(format!("{title} of {}", self.series.label()))
            .fact(
                "Sample",
                format!(
                    "{}, {} after {lost} used for lags",
                    self.residuals.span(),
                    counted(self.residuals.len(), "observation")
                ),
            )
            .fact(
                "Terms",
                options.terms.in_words_as_inputs()
                    + match options.detrending {
                        Detrending::Ols => "",
                        Detrending::Gls => ", removed first by GLS",
                        Detrending::UnderNull => ", removed first from the seasonal differences",
                    },
            )
            .fact("Lags", options.lags.in_words(self.lags));
        let searches_break = options.shift == Break::Searched;
        if let Some(date) = self.break_date {
            let source = if searches_break {
                ", the date in the middle 70% of the sample at which the series jumps most"
            } else {
                ""
            };
            report = report.fact("Break", format!("the seasonal means shift from {date}{source}"));
        }
        if options.white_errors {
            report = report.fact("Std. errors", "White's heteroskedasticity-consistent (HC0)");
        }
        let lags = if self.was_shrunk {
            "the fitted lags (shrunk, since they are explosive)"
        } else {
            "the fitted lags"
        };
        let source = match options.shocks {
            NullShocks::Normal => "for this sample and these terms, with normal shocks".into(),
            NullShocks::Resampled => {
                format!("by bootstrap, from {lags} and residuals resampled within their season")
            }
            NullShocks::Wild => format!(
                "by wild bootstrap, from {lags} and each date's residual with a random sign"
            ),
        };
        let repeated = match (options.lags != Lags::Fixed(self.lags), searches_break) {
            (true, true) => ", choosing the lags and the break again each time",
            (true, false) => ", choosing the lags again each time",
            (false, true) => ", searching for the break again each time",
            (false, false) => "",
        };
        let effects = if self.prepared.effects.estimates.is_empty() {
            ""
        } else {
            "; the same effects are taken out of each sample"
        };
        self.prepared
            .added_to(
                report.fact("Simulated", format!("{source}{repeated}{effects}")).table(tests.0),
            )
            .paragraph(left_out_in_words(&self.left_out))
            .conclusion(verdict)
    }

    pub(super) fn summary(&self, title: &str) -> Summary {
        Summary::new(title)
            .cell("n", Cell::count(self.residuals.len()))
            .cell("lags", Cell::count(self.lags))
    }

    pub(super) fn note(&self, entries: &str) -> String {
        let source =
            if self.options.shocks == NullShocks::Normal { "simulated" } else { "bootstrap" };
        format!(
            "{entries} are {source} p-values for a unit root; decisions are at {}. Terms: {}.",
            percent(self.options.level),
            self.options.terms.in_words_as_inputs()
        )
    }
}

/// The test of the filter 1 − L^period.
pub(super) struct OneRoot {
    pub(super) test: UnitRootTest,
    pub(super) period: usize,
}

fn difference_in_words(period: usize) -> String {
    format!("1 − L{}", if period > 1 { superscript(period) } else { String::new() })
}

impl OneRoot {
    fn name(&self) -> &'static str {
        if self.period == 1 {
            "Augmented Dickey–Fuller test"
        } else {
            "Dickey–Hasza–Fuller test"
        }
    }

    fn is_rejected(&self) -> bool {
        self.test.stats[0].rejects(self.test.options.level)
    }

    fn verdict(&self) -> String {
        let level = percent(self.test.options.level);
        let filter = difference_in_words(self.period);
        let weak = weak_evidence(&self.test.series);
        match (self.period, self.is_rejected()) {
            (1, true) => format!(
                "A unit root is rejected at {level}: shocks to the level die out, so do not take \
                 first differences."
            ),
            (1, false) => format!(
                "A unit root is not rejected at {level}; the filter {filter} removes it.{weak}"
            ),
            (_, true) => format!(
                "The filter {filter} is rejected at {level}. Some of its roots may still be \
                 there: `test hegy` tells which."
            ),
            (_, false) => format!(
                "Unit roots at all frequencies are not rejected at {level}; the filter {filter} \
                 removes them.{weak}"
            ),
        }
    }
}

impl Outcome for OneRoot {
    fn type_name(&self) -> &'static str {
        "UnitRootTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..self.test.stats[0].fields(),
            ..self.test.regression_fields(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let mut tests = TestTable::new();
        tests.add(
            format!("the filter {} is needed, by t", difference_in_words(self.period)),
            &self.test.stats[0],
        );
        self.test.report(self.name(), tests, self.verdict())
    }

    fn summary(&self) -> Summary {
        let stat = self.test.stats[0];
        (self.test.summary(&format!("{}s", self.name())))
            .cell("t", Cell::ratio(stat.statistic))
            .cell("p", Cell::p_value(stat.p_value()))
            .cell("unit root", Cell::text(if self.is_rejected() { "rejected" } else { "kept" }))
            .note(self.test.note("The entries in column p"))
    }
}

pub(super) struct Ocsb(pub(super) UnitRootTest);

impl Ocsb {
    /// The periods of the differences that are not rejected.
    fn differences(&self) -> Vec<usize> {
        let periods = [1, self.0.series.frequency()].into_iter().zip(&self.0.stats);
        periods
            .filter(|(_, stat)| !stat.rejects(self.0.options.level))
            .map(|(period, _)| period)
            .collect()
    }

    fn filter_in_words(&self) -> String {
        match self.differences()[..] {
            [] => "none".into(),
            [period] => difference_in_words(period),
            ref both => {
                both.iter().map(|&period| format!("({})", difference_in_words(period))).collect()
            }
        }
    }

    fn verdict(&self) -> String {
        let level = percent(self.0.options.level);
        match self.differences().len() {
            0 => format!(
                "Both differences are rejected at {level}. Single roots may remain: `test hegy` \
                 tells."
            ),
            1 => format!(
                "At {level} one of the two differences is rejected, and {} is not.{}",
                self.filter_in_words(),
                weak_evidence(&self.0.series)
            ),
            _ => format!(
                "Neither difference is rejected at {level}; together they are {}.{}",
                self.filter_in_words(),
                weak_evidence(&self.0.series)
            ),
        }
    }
}

impl Outcome for Ocsb {
    fn type_name(&self) -> &'static str {
        "OcsbTest"
    }

    fn fields(&self) -> Fields<'_> {
        let stats = &self.0.stats;
        fields![
            ..fields![zero: stats[0], seasonal: stats[1], all: stats[2]],
            ..self.0.regression_fields(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let mut tests = TestTable::new();
        tests.add("the first difference is needed, by t", &self.0.stats[0]);
        tests.add("the seasonal difference is needed, by t", &self.0.stats[1]);
        tests.add("both are needed, by F", &self.0.stats[2]);
        self.0.report("OCSB test", tests, self.verdict())
    }

    fn summary(&self) -> Summary {
        (self.0.summary("OCSB tests"))
            .cell("first", Cell::p_value(self.0.stats[0].p_value()))
            .cell("seasonal", Cell::p_value(self.0.stats[1].p_value()))
            .cell("filter", Cell::text(self.filter_in_words()))
            .note(self.0.note("The entries for the two differences"))
    }
}
