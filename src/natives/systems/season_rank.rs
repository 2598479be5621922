//! `test season_rank`.

use super::options_with;
use crate::error::Result;
use crate::methods::periodic::Class;
use crate::methods::systems::{SeasonRank, test_season_rank};
use crate::methods::terms::Terms;
use crate::natives::Arguments;
use crate::render::document::{Cell, Document};
use crate::value::{Fields, Outcome, Summary, Value, fields};
use crate::words::counted;

pub fn adapter(args: &Arguments) -> Result<Value> {
    Ok(test_season_rank(args.series()?, &options_with(Terms::default(), args)?, args.engine())?
        .into())
}

impl SeasonRank {
    fn verdict(&self) -> String {
        let rank = self.tests.rank;
        match self.class {
            Class::Stationary => "The rank is full: the series is stationary around its seasonal means.".into(),
            Class::Integrated => format!("The rank is {rank}, and the differences between the seasons are stationary: the series is integrated, so filter with 1 − L."),
            Class::SeasonallyIntegrated => "The rank is 0: each season has its own trend, so the series is seasonally integrated. With few years this test has little power.".into(),
            Class::MultipleRoots => format!("The rank is {rank}: the seasons have {} trends, between one and one each. `test hegy` and `test periodic_integration` tell their kind.", self.sample.seasons() - rank),
            _ => format!("The rank is {rank}, but the seasons follow their one trend in different proportions: the series is periodically integrated, so use `piar`."),
        }
    }
}

impl Outcome for SeasonRank {
    fn type_name(&self) -> &'static str {
        "SeasonRankTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![..self.tests.fields(), ..self.sample.fields(), differences: self.differences, class: self.class.name(), verdict: self.verdict()]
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
