//! `test periodic_cointegration`.

use super::options;
use crate::base::error::Result;
use crate::base::words::{percent, some_of};
use crate::methods::multivariate::systems::{
    PeriodicClass, PeriodicCointegration, test_periodic_cointegration,
};
use crate::natives::Arguments;
use crate::natives::cautions::with_cautions;
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document, Table};
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn adapter(args: &Arguments) -> Result<Value> {
    let test =
        test_periodic_cointegration(&args.with_regressors("x")?, &options(args)?, args.engine())?;
    let cautions = test.sample.cautions(&[], args.engine())?;
    Ok(with_cautions(test, cautions))
}

impl PeriodicCointegration {
    fn class_name(&self) -> &'static str {
        ["none", "partial", "full", "nonperiodic"][self.class as usize]
    }

    fn verdict(&self) -> String {
        let level = self.sample.options.level;
        let calendar = self.sample.calendar();
        let found = some_of(
            (0..self.seasons.len())
                .filter(|&season| self.seasons[season].rejects(level))
                .map(|season| calendar.season_name(season)),
            12,
        );
        let finding = match self.class {
            PeriodicClass::None if self.all.rejects(level) => format!(
                "No season shows cointegration at {}, though together they do: the evidence is \
                 spread too thinly to say where.",
                percent(level)
            ),
            PeriodicClass::None if found.is_empty() => {
                format!("No periodic cointegration is found at {}.", percent(level))
            }
            PeriodicClass::None => format!(
                "No periodic cointegration is found at {}: the evidence for {found} alone does \
                 not survive the joint test.",
                percent(level)
            ),
            PeriodicClass::Partial => format!(
                "Partial periodic cointegration: the series are tied together in {found}; in the \
                 other seasons no tie is found."
            ),
            PeriodicClass::Full if self.equal.is_err() => {
                "Full periodic cointegration: the series are tied together in every season. One \
                 vector for all could not be tested."
                    .into()
            }
            PeriodicClass::Full => {
                "Full periodic cointegration: the series are tied together in every season, by \
                 vectors that differ."
                    .into()
            }
            PeriodicClass::NonPeriodic => {
                "Non-periodic cointegration: the series are tied together in every season, and \
                 one vector for all is not rejected."
                    .into()
            }
        };
        let proviso = format!(
            " That takes {} to have a unit root; if it is stationary, it needs no partner.",
            self.sample.series[0].name()
        );
        finding + if self.class == PeriodicClass::None { "" } else { &proviso }
    }
}

impl Outcome for PeriodicCointegration {
    fn type_name(&self) -> &'static str {
        "PeriodicCointegrationTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..fields![
                seasons: self.seasons.clone(),
                all: self.all,
                beta: self.beta.clone(),
                adjustment: self.adjustment.clone(),
            ],
            ..self.sample.fields(),
            equal_vectors: self.equal.clone().map(|(stat, _)| stat),
            common_beta: self.equal.clone().map(|(_, beta)| beta),
            class: self.class_name(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let sample = &self.sample;
        let mut tests = TestTable::new();
        let header = ["season".into(), "adjustment".into()]
            .into_iter()
            .chain(sample.names().into_iter().skip(1));
        let mut estimates = Table::new(header).captioned(format!(
            "How {} adjusts, and its long-run coefficients",
            sample.series[0].name()
        ));
        for (season, name) in sample.calendar().season_names().into_iter().enumerate() {
            tests.add(format!("no cointegration in {name}"), &self.seasons[season]);
            estimates.row(
                name,
                [Cell::ratio(self.adjustment[season])]
                    .into_iter()
                    .chain(self.beta.column(season).iter().map(|&beta| Cell::value(beta))),
            );
        }
        tests.add("no cointegration in any season", &self.all);
        tests.add_or_explain(
            "one vector for all, given cointegration",
            &self.equal.clone().map(|(stat, _)| stat),
        );
        if let Ok((_, beta)) = &self.equal {
            estimates.row(
                "all",
                [Cell::blank()].into_iter().chain(beta.iter().map(|&beta| Cell::value(beta))),
            );
        }
        (sample.report("Periodic cointegration"))
            .fact("Lags", sample.lags_in_words())
            .fact(
                "Simulated",
                sample.simulation_in_words("independent seasonal random walks without drift")
                    + "; for one vector, the restricted fit",
            )
            .table(tests.0)
            .table(estimates)
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        (self
            .sample
            .summary("Periodic cointegration")
            .cell("p, all seasons", Cell::p_value(self.all.p_value())))
        .cell("class", Cell::text(self.class_name().replace('_', "-")))
    }
}
