//! `test common_seasonals`.

use super::{options, usual_remedy};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::counted;
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::multivariate::systems::{CommonSeasonals, test_common_seasonals};
use crate::natives::Arguments;
use crate::natives::cautions::{cautions, screen, with_cautions};
use crate::natives::choices::PValue;
use crate::render::document::{Cell, Document, Table};
use crate::render::number::combination_in_words;
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn adapter(args: &Arguments) -> Result<Value> {
    let band = args.count("band", 0..=limits::BANDWIDTH)?;
    let is_asymptotic = match args.choice("pvalue")? {
        PValue::Asymptotic => true,
        PValue::Simulated => false,
    };
    let engine = args.engine();
    let test = test_common_seasonals(
        &args.all_series("members")?,
        &options(args)?,
        band,
        is_asymptotic,
        engine,
    )?;
    let remedy = |trouble| match trouble {
        Trouble::DriftingPattern => Some(
            "This test takes the patterns as fixed, and mistakes drift for a pattern of \
                 its own: use `test seasonal_cointegration`."
                .into(),
        ),
        other => usual_remedy(other),
    };
    let found = screen(
        &test.sample.series,
        |y, together| troubles::drifting_pattern(y, together, engine),
        engine,
    )?;
    let cautions = cautions(found, remedy);
    Ok(with_cautions(test, cautions))
}

impl CommonSeasonals {
    fn verdict(&self) -> String {
        let rank = self.tests.rank;
        let count = self.sample.series.len();
        match rank {
            0 => "Rank 0 is not rejected: given the lags, no seasonal pattern is found in the \
                 changes of any series."
                .into(),
            _ if rank == count => {
                "The rank is full: each series has a seasonal pattern of its own, and no \
                 combination is free of one."
                    .into()
            }
            _ if rank == self.waves => format!(
                "The rank is {rank}, the most that so few seasons allow: the {} without \
                 seasonality would exist for any {count} series.",
                counted(count - rank, "combination")
            ),
            _ => format!(
                "Rank {rank} is not rejected: the {count} series may share {}, which leaves {} \
                 without any.",
                counted(rank, "seasonal pattern"),
                counted(count - rank, "combination")
            ),
        }
    }
}

impl Outcome for CommonSeasonals {
    fn type_name(&self) -> &'static str {
        "CommonSeasonalsTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..self.tests.fields(),
            ..self.sample.fields(),
            cofeatures: self.cofeatures.clone(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let sample = &self.sample;
        let mut tests = super::trace_table(sample.options.level);
        self.tests.add_to(&mut tests, "");
        let source = match sample.options.reps {
            Some(_) => sample.simulation_in_words("simulated from the fit at each rank"),
            None => "by χ², which rejects too often in short samples".into(),
        };
        let report = (sample.report("Common seasonal features"))
            .fact(
                "Tested",
                format!("{} in the first differences", counted(self.waves, "seasonal harmonic")),
            )
            .fact("Lags", sample.lags_in_words())
            .fact("P-values", source)
            .table(tests.0);
        let mut cofeatures = Table::default().captioned("Combinations without seasonal intercepts");
        for (number, vector) in (1..).zip(&self.cofeatures).filter(|_| self.tests.rank > 0) {
            cofeatures.row(
                number,
                [Cell::Remark(combination_in_words(vector.iter().copied().zip(sample.names())))],
            );
        }
        if cofeatures.rows.is_empty() { report } else { report.table(cofeatures) }
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        self.sample.summary("Common seasonal features").cell("rank", Cell::count(self.tests.rank))
    }
}
