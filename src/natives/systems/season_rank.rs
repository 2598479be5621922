//! `test season_rank`.

use super::{options_with, usual_remedy};
use crate::base::error::Result;
use crate::base::words::counted;
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::periodic::Class;
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::multivariate::systems::{SeasonRank, test_season_rank};
use crate::natives::Arguments;
use crate::natives::cautions::{cautions, screen, with_cautions};
use crate::render::document::{Cell, Document};
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn adapter(args: &Arguments) -> Result<Value> {
    let y = args.series()?;
    let engine = args.engine();
    let test = test_season_rank(y, &options_with(Terms::default(), args)?, engine)?;
    let remedy = |trouble| {
        match trouble {
            Trouble::SeasonalMovingAverage(_) => Some(
                "This test then finds too few trends: let `test tam_reinsel` and `test \
                 periodicity` decide."
                    .into(),
            ),
            // Each season is a series here, with a variance of its own.
            Trouble::SeasonalVariances { .. } => None,
            other => usual_remedy(other),
        }
    };
    let found = screen([y], |y, _| troubles::seasonal_moving_average(y, engine), engine)?;
    Ok(with_cautions(test, cautions(found, remedy)))
}

impl SeasonRank {
    fn verdict(&self) -> String {
        let rank = self.tests.rank;
        match self.class {
            Class::Stationary => {
                "The rank is full: the series is stationary around its seasonal means.".into()
            }
            Class::Integrated => format!(
                "The rank is {rank}, and stationary differences between the seasons are not \
                 rejected: the series may be integrated, and need only 1 − L."
            ),
            Class::SeasonallyIntegrated => {
                "Rank 0 is not rejected: each season may have its own trend, as in a seasonally \
                 integrated series. With few years this test has little power."
                    .into()
            }
            Class::MultipleRoots => format!(
                "The rank is {rank}: the seasons have {} stochastic trends, which is more than \
                 one but fewer than one for each. `test hegy` and `test periodic_integration` \
                 tell their kind.",
                self.sample.seasons() - rank
            ),
            _ => format!(
                "The rank is {rank}, but the seasons follow their one trend in different \
                 proportions: the series is periodically integrated, so use `piar`."
            ),
        }
    }
}

impl Outcome for SeasonRank {
    fn type_name(&self) -> &'static str {
        "SeasonRankTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..self.tests.fields(),
            ..self.sample.fields(),
            differences: self.differences,
            class: self.class.name(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let sample = &self.sample;
        let mut tests = super::trace_table(sample.options.level);
        self.tests.add_to(&mut tests, "");
        tests.add_beside(
            format!("at rank {}, the relations are differences", sample.seasons() - 1),
            Cell::blank(),
            &self.differences,
        );
        Document::titled(format!("Rank of the vector of seasons of {}", sample.subject()))
            .fact(
                "Sample",
                format!(
                    "{}, {} after {} used for lags",
                    sample.series[0].span(),
                    counted(sample.rows, sample.calendar().cycle_name()),
                    sample.lags + 1
                ),
            )
            .fact("Terms", "a constant for each season")
            .fact("Lags", sample.lags_in_words())
            .fact(
                "Simulated",
                sample.simulation_in_words(
                    "random walks without drift, and white noise for each rank",
                ),
            )
            .table(tests.0)
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        (self
            .sample
            .summary("Ranks of the vector of seasons")
            .cell("rank", Cell::count(self.tests.rank)))
        .cell("class", Cell::text(self.class.name().replace('_', " ")))
    }
}
