//! The fields, report and plot of the test for periodic integration.

use std::sync::Arc;

use crate::base::error::Result;
use crate::base::words::{counted, listed, percent, superscript};
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::Presence;
use crate::methods::hypotheses::periodic::{Class, Integration};
use crate::methods::models::periodic::ParOptions;
use crate::methods::models::treated::Treated;
use crate::natives::cautions::weak_evidence;
use crate::natives::frequencies::angles;
use crate::natives::models::report_on;
use crate::natives::periodic::model::season_row;
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document};
use crate::render::number::p_clause;
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub(super) struct IntegrationTest {
    pub(super) test: Integration,
    pub(super) par: Arc<Treated<ParOptions>>,
    /// The test that a periodic root presupposes, where one is found.
    pub(super) periodicity: Option<Stat>,
}

impl IntegrationTest {
    /// The test that decides the class.
    fn root_one(&self) -> Result<Stat> {
        self.test.simulated_root_one.clone().or(self.test.root_one.clone())
    }

    fn angles(&self, cycles: &[usize]) -> String {
        angles(cycles, self.par.inner.model.dynamics.seasons())
    }

    fn verdict(&self) -> String {
        let test = &self.test;
        let y = &self.par.inner.model.estimation.series;
        let name = y.name();
        let roots = test.unit_roots;
        let order = self.par.inner.model.dynamics.order();
        let finding = match (test.class, &test.nonperiodic_roots) {
            (Class::Stationary, _) => format!(
                "every unit root of {name} is rejected. It is periodically stationary around its \
                 terms: model the level with `par`."
            ),
            (Class::Integrated, _) => format!(
                "one unit root in {name} is not rejected, nor that it is the ordinary one, which \
                 1 − L removes."
            ),
            (Class::RootMinusOne, _) => {
                format!(
                    "one unit root in {name} is not rejected, nor that it is −1, which 1 + L \
                     removes."
                )
            }
            (Class::PeriodicallyIntegrated, _)
                if let Some(stat) = self.periodicity.filter(|stat| !stat.rejects(test.level)) =>
            {
                format!(
                    "{name} has a unit root that is not the ordinary one, but periodicity is not \
                 established ({}, as in `test periodicity`). A drifting pattern gives the same \
                 result, so do not conclude that it is periodically integrated; `analyze` weighs \
                 the two.",
                    p_clause(stat.p_value())
                )
            }
            (Class::PeriodicallyIntegrated, _) => format!(
                "{name} is periodically integrated: a unit root is not rejected, but the \
                 ordinary root of 1 is. Trend and seasons move together, so filter with 1 − αL, \
                 not 1 − L; `piar` fits that model."
            ),
            (Class::SeasonallyIntegrated, _) => {
                format!(
                    "a unit root for each season of {name} is not rejected: it may be seasonally \
                     integrated, and need the filter 1 − L{}.",
                    superscript(y.frequency())
                )
            }
            (Class::MultipleRoots, Ok((stat, cycles))) if !stat.rejects(test.level) => {
                format!(
                    "{roots} unit roots in {name} are not rejected, nor that they are the \
                     ordinary ones at {}, which a non-periodic filter removes.",
                    self.angles(cycles)
                )
            }
            (Class::MultipleRoots, _) => format!(
                "{roots} unit roots in {name} are not rejected, and ordinary ones are: `piar` \
                 with `roots {roots}` fits that model."
            ),
        };
        let is_rejected =
            |stat: &Result<Stat>| stat.as_ref().map(|stat| stat.rejects(test.level)).ok();
        let trend =
            match (roots, is_rejected(&test.no_quadratic_trend), is_rejected(&test.common_trend)) {
                (1, Some(true), _) => " Its seasonal trends imply quadratic growth.",
                (1, _, Some(false)) => " One linear trend may serve all seasons.",
                (1, Some(false), Some(true)) => " Growth may be linear, but differs by season.",
                _ => "",
            };
        let limit = match roots == order && order < y.frequency() {
            true => format!(" A model of order {order} cannot show more roots."),
            false => String::new(),
        };
        let weak = if roots > 0 { weak_evidence(y) } else { String::new() };
        format!("At {}, {finding}{}{trend}{limit}{weak}", percent(test.level), self.borderline())
    }

    /// A sentence, if the class rests on a p-value that the simulation cannot tell from the level.
    fn borderline(&self) -> &'static str {
        let is_borderline = |stat: &Stat| stat.is_borderline(self.test.level);
        match self.test.unit_roots {
            0 | 1 if is_borderline(&self.test.tau) => {
                " Whether there is a root is borderline; more `reps` may settle it."
            }
            1 if self.root_one().is_ok_and(|stat| is_borderline(&stat)) => {
                " The kind of root is borderline; more `reps` may settle it."
            }
            _ => "",
        }
    }
}

impl Outcome for IntegrationTest {
    fn type_name(&self) -> &'static str {
        "PeriodicIntegrationTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            lr: self.test.likelihood_ratios.clone(),
            tau: self.test.tau,
            alpha: self.test.alpha.clone(),
            root_one: self.test.root_one.clone(),
            simulated_root_one: self.test.simulated_root_one.clone(),
            root_minus_one: self.test.root_minus_one.clone(),
            no_quadratic_trend: self.test.no_quadratic_trend.clone(),
            common_trend: self.test.common_trend.clone(),
            nonperiodic_roots: self.test.nonperiodic_roots.clone().map(|(stat, _)| stat),
            nonperiodic_cycles: self.test.nonperiodic_roots.clone().map(|(_, cycles)| cycles),
            unit_roots: self.test.unit_roots,
            class: self.test.class.name(),
            verdict: self.verdict(),
            model: Value::Outcome(self.par.clone()),
        ]
    }

    fn document(&self) -> Document {
        let test = &self.test;
        let model = &self.par.inner.model;
        let mut count = TestTable::captioned(
            "How many unit roots? The first that is not rejected, going down; τ decides at one",
        );
        for (fewer, stat) in test.likelihood_ratios.iter().enumerate().rev() {
            count.add(format!("{} (LR)", counted(fewer + 1, "unit root")), stat);
        }
        count.add("1 unit root (τ, left tail)", &test.tau);
        if let Ok((stat, cycles)) = &test.nonperiodic_roots {
            count.add(
                format!("the {} roots are those at {}", test.unit_roots, self.angles(cycles)),
                stat,
            );
        }

        let mut kind = TestTable::captioned("If there is one root, of what kind?");
        kind.add_or_explain("the root is 1: filter 1 − L", &self.root_one());
        if model.dynamics.seasons().is_multiple_of(2) {
            kind.add_or_explain("the root is −1: filter 1 + L", &test.root_minus_one);
        }
        if model.options.terms.trend == Presence::BySeason {
            kind.add_or_explain("no quadratic trend", &test.no_quadratic_trend);
            kind.add_or_explain("one trend for all seasons", &test.common_trend);
        }
        let repeated = match (model.choice.is_some(), model.options.periodic_variance) {
            (true, true) => ", choosing the order and the weights again each time",
            (true, false) => ", choosing the order again each time",
            (false, true) => ", estimating the weights again each time",
            (false, false) => "",
        };
        let simplified = match &test.simplified_nulls[..] {
            [] => String::new(),
            roots => format!(
                "With {} roots the fit is explosive, so those samples come from the unit roots \
                 alone.",
                listed(roots, "or")
            ),
        };
        report_on("Test for periodic integration", &*self.par)
            .fact("Simulated", format!("from each restricted fit, for this sample{repeated}"))
            .table(count.0)
            .paragraph(simplified)
            .table(kind.0)
            .table(
                season_row(&model.estimation.series, "α", &test.alpha)
                    .captioned("The periodic difference y[t] − α·y[t−1] removes one root"),
            )
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let test = &self.test;
        Summary::new("Tests for periodic integration")
            .cell("order", Cell::count(self.par.inner.model.dynamics.order()))
            .cell("τ", Cell::ratio(test.tau.statistic))
            .cell("p(τ)", Cell::p_value(test.tau.p_value()))
            .cell(
                "p(root 1)",
                self.root_one().map_or(Cell::blank(), |stat| Cell::p_value(stat.p_value())),
            )
            .cell("roots", Cell::count(test.unit_roots))
            .cell("class", Cell::text(test.class.name().replace('_', " ")))
            .note(format!(
                "τ tests for one unit root, with a simulated p-value; decisions are at {}. \
                 Terms: {}.",
                percent(test.level),
                self.par.inner.model.options.terms.in_words_as_inputs()
            ))
    }
}
