//! `test seasonal_cointegration`.

use super::{options, restricts_intercepts};
use crate::base::error::Result;
use crate::base::words::{angle, counted, joined};
use crate::methods::hypotheses::troubles::Trouble;
use crate::methods::multivariate::systems::{
    Cointegration, Polynomials, RankTests, Sample, test_seasonal_cointegration,
};
use crate::natives::Arguments;
use crate::natives::cautions::{weak_evidence, with_cautions};
use crate::natives::frequencies::{angles, frequency_fields, frequency_in_words};
use crate::natives::stat::TestTable;
use crate::render::document::{Cell, Document, Table};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// For all the equations together.
const AUTOCORRELATION_LEVEL: f64 = 0.005;

pub fn adapter(args: &Arguments) -> Result<Value> {
    let test = test_seasonal_cointegration(
        &args.all_series("members")?,
        &options(args)?,
        restricts_intercepts(args)?,
        args.engine(),
    )?;
    if restricts_intercepts(args)? && !test.restricts_intercepts {
        args.warn(
            "`intercepts restricted` changes nothing here, since `with` has no seasonal intercepts"
                .into(),
        );
    }
    let level = AUTOCORRELATION_LEVEL / test.sample.series.len() as f64;
    let failing = test.sample.series.iter().zip(&test.ljung_box).filter_map(|(y, check)| {
        check
            .filter(|check| check.rejects(level))
            .map(|check| (y.name(), Trouble::Autocorrelation { p: check.p }))
    });
    let cautions = test.sample.cautions(&failing.collect::<Vec<_>>(), args.engine())?;
    Ok(with_cautions(test, cautions))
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

/// What these ranks mean, frequency by frequency. A test and a model say different things of rank zero.
pub fn ranks_in_words(sample: &Sample, ranks: &[usize], rank_zero: &str) -> String {
    let count = sample.series.len();
    let sentence = |rank: usize| {
        let cycles: Vec<usize> = (0..ranks.len()).filter(|&cycles| ranks[cycles] == rank).collect();
        let meaning = match rank {
            0 => rank_zero.into(),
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
    fn verdict(&self) -> String {
        let is_any_kept = self.ranks().iter().any(|&rank| rank < self.sample.series.len());
        ranks_in_words(&self.sample, &self.ranks(), "no cointegration is found")
            + &if is_any_kept { weak_evidence(&self.sample.series[0]) } else { String::new() }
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
        fields![
            ..frequency_fields(self.sample.seasons(), at),
            ..self.sample.fields(),
            ranks: self.ranks(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let sample = &self.sample;
        let mut tests = super::trace_table(sample.options.level);
        for (cycles, (rank_tests, _)) in self.by_frequency.iter().enumerate() {
            rank_tests.add_to(
                &mut tests,
                &format!(" at {}", frequency_in_words(cycles, sample.calendar())),
            );
        }
        let report = sample
            .report("Seasonal cointegration")
            .then(super::intercepts_fact(self.restricts_intercepts))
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
        vectors.into_iter().fold(report, Document::table).conclusion(self.verdict())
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
        fields![
            ..self.tests.fields(),
            vectors: self.vectors.current.clone(),
            lagged_vectors: self.vectors.lagged.clone(),
        ]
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
