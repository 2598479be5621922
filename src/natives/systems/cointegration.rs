//! `test seasonal_cointegration`.

use super::options;
use crate::error::Result;
use crate::methods::systems::{
    Cointegration, Polynomials, RankTests, Sample, test_seasonal_cointegration,
};
use crate::natives::Arguments;
use crate::natives::frequencies::{angles, frequency_fields, frequency_in_words};
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document, Table};
use crate::value::{Fields, Outcome, Summary, Value, fields};
use crate::words::{angle, counted, joined, some_of};

pub fn adapter(args: &Arguments) -> Result<Value> {
    Ok(test_seasonal_cointegration(&args.all_series("members")?, &options(args)?, args.engine())?
        .into())
}

/// The first `rank` vectors of each frequency whose rank is reduced.
pub fn vectors_table<'a>(
    sample: &Sample,
    each: impl Iterator<Item = (usize, &'a Polynomials)>,
) -> Option<Table> {
    let mut table = Table::default().captioned(
        "Cointegrating relations, on the series without the roots at the other frequencies",
    );
    for (cycles, (rank, vectors)) in
        each.enumerate().filter(|(_, (rank, _))| *rank < sample.series.len())
    {
        (0..rank).for_each(|k| {
            table.row(
                format!("at {}", angle(cycles, sample.seasons())),
                [Cell::Remark(sample.vector_in_words(vectors, k))],
            )
        });
    }
    (!table.rows.is_empty()).then_some(table)
}

/// What these ranks mean, frequency by frequency.
pub fn ranks_in_words(sample: &Sample, ranks: &[usize]) -> String {
    let count = sample.series.len();
    let sentence = |rank: usize| {
        let cycles: Vec<usize> = (0..ranks.len()).filter(|&cycles| ranks[cycles] == rank).collect();
        let meaning = match rank {
            0 => "there is no cointegration: each series drifts on its own".into(),
            _ if rank == count => "the rank is full: no series has a unit root there".into(),
            _ => format!(
                "the rank is {rank}: the series share {}, unless some have no unit root there",
                counted(count - rank, "drifting component")
            ),
        };
        (!cycles.is_empty()).then(|| format!("At {} {meaning}.", angles(&cycles, sample.seasons())))
    };
    joined((0..=count).filter_map(sentence), " ")
}

impl Cointegration {
    /// Empty if the residuals pass for white noise.
    fn caution(&self) -> String {
        let failing = (self.sample.series.iter().zip(&self.ljung_box))
            .filter(|(_, test)| test.is_some_and(|test| test.rejects(0.01)));
        match some_of(failing.map(|(y, _)| y.name()), 6) {
            none if none.is_empty() => none,
            names => format!(
                "The residuals of {names} are autocorrelated (Ljung–Box, at 1%), which distorts these p-values: try more lags."
            ),
        }
    }

    fn ranks(&self) -> Vec<usize> {
        self.by_frequency.iter().map(|(tests, _)| tests.rank).collect()
    }
}

impl Outcome for Cointegration {
    fn type_name(&self) -> &'static str {
        "SeasonalCointegrationTest"
    }

    fn fields(&self) -> Fields<'_> {
        let at = |cycles: usize| {
            let (tests, vectors) = self.by_frequency[cycles].clone();
            Rank { tests, vectors, place: frequency_in_words(cycles, self.sample.calendar()) }
        };
        fields![..frequency_fields(self.sample.seasons(), at), ..self.sample.fields(), ranks: self.ranks(), verdict: ranks_in_words(&self.sample, &self.ranks())]
    }

    fn document(&self) -> Document {
        let sample = &self.sample;
        let mut tests = super::trace_table(sample.options.level);
        for (cycles, (own, _)) in self.by_frequency.iter().enumerate() {
            own.add_to(
                &mut tests,
                &format!(" at {}", frequency_in_words(cycles, sample.calendar())),
            );
        }
        let report = (sample.report("Seasonal cointegration"))
            .fact("Lags", sample.lags_in_words())
            .fact(
                "Simulated",
                sample.simulation_in_words(
                    "seasonal random walks without drift, and white noise for each rank",
                ),
            )
            .table(tests.0);
        let vectors = vectors_table(
            sample,
            self.by_frequency.iter().map(|(tests, vectors)| (tests.rank, vectors)),
        );
        vectors
            .into_iter()
            .fold(report, Document::table)
            .paragraph(self.caution())
            .conclusion(ranks_in_words(sample, &self.ranks()))
    }

    fn summary(&self) -> Summary {
        self.sample
            .summary("Seasonal cointegration")
            .cell("ranks", Cell::text(joined(self.ranks(), ", ")))
    }
}

/// One frequency's part.
struct Rank {
    place: String,
    tests: RankTests,
    vectors: Polynomials,
}

impl Outcome for Rank {
    fn type_name(&self) -> &'static str {
        "CointegratingRank"
    }

    fn fields(&self) -> Fields<'_> {
        fields![..self.tests.fields(), vectors: self.vectors.current.clone(), lagged_vectors: self.vectors.lagged.clone()]
    }

    fn document(&self) -> Document {
        let mut tests = TestTable::new().beside("eigenvalue");
        self.tests.add_to(&mut tests, "");
        Document::titled(format!("Cointegrating rank at {}", self.place))
            .table(tests.0)
            .conclusion(format!("The rank is {}.", self.tests.rank))
    }

    fn summary(&self) -> Summary {
        Summary::new("Cointegrating ranks")
            .cell("frequency", Cell::text(&self.place))
            .cell("rank", Cell::count(self.tests.rank))
    }
}
