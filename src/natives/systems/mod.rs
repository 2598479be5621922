//! The tests and the model of several series.

mod cointegration;
mod common_seasonals;
mod eghl;
mod equation;
mod periodic;
mod periodic_ecm;
mod season_rank;
mod vecm;
mod vectors;

use super::cautions::{CLEAN_FIRST, STEADY_THE_VARIANCE, cautions, screen};
use super::choices::Intercepts;
use super::stat::TestTable;
use super::{Arguments, Native};
use crate::base::error::Result;
use crate::base::words::{counted, percent, some_of};
use crate::data::{Calendar, Series};
use crate::methods::core::lags::Lags;
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::multivariate::systems::{Polynomials, RankTests, Sample, SystemOptions};
use crate::numeric::monte_carlo::Engine;
use crate::render::document::{Cell, Document};
use crate::render::number::combination_in_words;
use crate::value::{Fields, Summary, fields};

pub const NATIVES: &[Native] = &[
    ("test seasonal_cointegration", cointegration::adapter),
    ("test eghl", eghl::adapter),
    ("seasonal_vecm", vecm::adapter),
    ("test vectors", vectors::adapter),
    ("equation", equation::adapter),
    ("periodic_ecm", periodic_ecm::adapter),
    ("test season_rank", season_rank::adapter),
    ("test periodic_cointegration", periodic::adapter),
    ("test common_seasonals", common_seasonals::adapter),
];

fn usual_remedy(trouble: Trouble) -> Option<String> {
    match trouble {
        Trouble::Outlier { .. } => Some(CLEAN_FIRST.into()),
        Trouble::VarianceChange { .. } => Some(STEADY_THE_VARIANCE.into()),
        Trouble::SeasonalVariances { .. } => Some(
            "These p-values assume one variance, so trust only those that are far from the level."
                .into(),
        ),
        _ => None,
    }
}

fn options_with(terms: Terms, args: &Arguments) -> Result<SystemOptions> {
    Ok(SystemOptions {
        lags: args.lags("lags")?,
        terms,
        reps: args.optional_reps()?,
        level: args.level()?,
    })
}

fn options(args: &Arguments) -> Result<SystemOptions> {
    options_with(args.get::<&Terms>("with")?.clone(), args)
}

fn restricts_intercepts(args: &Arguments) -> Result<bool> {
    Ok(match args.choice("intercepts")? {
        Intercepts::Restricted => true,
        Intercepts::Unrestricted => false,
    })
}

fn intercepts_fact(are_restricted: bool) -> Document {
    match are_restricted {
        true => Document::default()
            .fact("Intercepts", "the seasonal ones enter only through the cointegrating relations"),
        false => Document::default(),
    }
}

impl Sample {
    /// For a test whose null has seasonal unit roots.
    fn cautions(&self, autocorrelated: &[(&str, Trouble)], engine: &Engine) -> Result<Vec<String>> {
        let two_years = 2 * self.seasons();
        let moving_average = |y: &Series, _| {
            if self.lags < two_years {
                troubles::seasonal_moving_average(y, engine)
            } else {
                Ok(None)
            }
        };
        let found = [&screen(&self.series, moving_average, engine)?, autocorrelated].concat();
        let remedy = |trouble| match trouble {
            Trouble::SeasonalMovingAverage(_) => Some(format!(
                "With few lags this test then finds relations that are not there: use two years \
                 of them, `lags {two_years}`."
            )),
            Trouble::Autocorrelation { .. } => {
                Some("That distorts these p-values: try more `lags`.".into())
            }
            other => usual_remedy(other),
        };
        Ok(cautions(found, remedy))
    }

    fn calendar(&self) -> Calendar {
        self.series[0].calendar()
    }

    fn seasons(&self) -> usize {
        self.series[0].frequency()
    }

    fn names(&self) -> Vec<String> {
        self.series.iter().map(|y| y.name().to_string()).collect()
    }

    fn subject(&self) -> String {
        some_of(self.series.iter().map(Series::label), 6)
    }

    fn report(&self, title: &str) -> Document {
        let y = &self.series[0];
        let lost = y.len() - self.rows;
        Document::titled(format!("{title} of {}", self.subject()))
            .fact(
                "Sample",
                format!(
                    "{} to {}, {} after {lost} used for lags",
                    y.period(lost),
                    y.last(),
                    counted(self.rows, "observation")
                ),
            )
            .fact("Terms", self.options.terms.in_words_as_inputs())
    }

    fn lags_in_words(&self) -> String {
        self.options.lags.in_words(self.lags)
    }

    fn simulation_in_words(&self, source: &str) -> String {
        let is_chosen = matches!(self.options.lags, Lags::Auto { max: Some(1..), .. });
        format!("{source}{}", if is_chosen { ", choosing the lags again each time" } else { "" })
    }

    fn fields(&self) -> Fields<'_> {
        fields![lags: self.lags, nobs: self.rows]
    }

    fn summary(&self, title: &str) -> Summary {
        Summary::new(title).cell("n", Cell::count(self.rows)).cell("lags", Cell::count(self.lags))
    }

    /// "c − 0.85·y + 0.1·y(−1)", for the vector of this number.
    fn vector_in_words(&self, vectors: &Polynomials, number: usize) -> String {
        let lagged = vectors.lagged[number]
            .iter()
            .copied()
            .zip(self.series.iter().map(|y| format!("{}(−1)", y.name())));
        combination_in_words(
            vectors.current[number].iter().copied().zip(self.names()).chain(lagged),
        )
    }
}

impl RankTests {
    fn fields(&self) -> Fields<'_> {
        fields![eigenvalues: self.eigenvalues.clone(), trace: self.trace.clone(), rank: self.rank]
    }

    /// `place` follows each null.
    fn add_to(&self, table: &mut TestTable, place: &str) {
        for (rank, (stat, &eigenvalue)) in self.trace.iter().zip(&self.eigenvalues).enumerate() {
            table.add_beside(
                format!("rank {}{rank}{place}", if rank > 0 { "≤ " } else { "" }),
                Cell::ratio(eigenvalue),
                stat,
            );
        }
    }
}

fn trace_table(level: f64) -> TestTable {
    TestTable::captioned(format!(
        "Trace tests; the rank is the first that is not rejected at {}",
        percent(level)
    ))
    .beside("eigenvalue")
}
