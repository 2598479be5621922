//! `test eghl`.

use super::options;
use crate::base::error::Result;
use crate::base::words::{angle, listed, percent, some_of};
use crate::data::{Panel, Series};
use crate::methods::core::lags::Lags;
use crate::methods::multivariate::systems::{Eghl, test_eghl};
use crate::natives::Arguments;
use crate::natives::cautions::with_cautions;
use crate::natives::frequencies::{angles, frequency_fields, frequency_in_words, p_cells};
use crate::natives::stat::TestTable;
use crate::numeric::fourier::is_real;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Chart, Figure, Ink, Mark};
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn adapter(args: &Arguments) -> Result<Value> {
    let test = test_eghl(&args.with_regressors("x")?, &options(args)?, args.engine())?;
    let mut cautions = test.sample.cautions(&[], args.engine())?;
    cautions.extend(Some(test.caution()).filter(|caution| !caution.is_empty()));
    Ok(with_cautions(test, cautions))
}

pub fn errors_chart(errors: &Series) -> Chart {
    Chart::of_series(errors).titled(errors.name()).draw(Mark::Horizontal(0.0), Ink::Guide)
}

impl Eghl {
    fn cycles_where(&self, is_cointegrated: bool) -> Vec<usize> {
        (0..self.by_frequency.len())
            .filter(|&cycles| {
                self.by_frequency[cycles].stat.rejects(self.sample.options.level) == is_cointegrated
            })
            .collect()
    }

    /// Empty if every series seems to have every root.
    fn caution(&self) -> String {
        match some_of(&self.lacking_roots, 6) {
            none if none.is_empty() => none,
            names => format!(
                "The p-values assume unit roots at every frequency, but `test hegy` with {} and \
                 `criterion bic` rejects some for {names}. The filters then overdifference and \
                 the p-values can be far off; `test seasonal_cointegration` is not affected.",
                self.sample.options.terms
            ),
        }
    }

    fn verdict(&self) -> String {
        let [found, others] =
            [true, false].map(|found| angles(&self.cycles_where(found), self.sample.seasons()));
        let proviso =
            "That means cointegration only where the series have the root: `test hegy` tells.";
        match (found.is_empty(), others.is_empty()) {
            (true, _) => format!(
                "No cointegration is found at {}: a unit root in the residuals is not rejected \
                 at any frequency.",
                percent(self.sample.options.level)
            ),
            (_, true) => format!("The residuals have no unit root at any frequency. {proviso}"),
            _ => format!(
                "The residuals have no unit root at {found}, while one is not rejected at \
                 {others}. {proviso}"
            ),
        }
    }
}

impl Outcome for Eghl {
    fn type_name(&self) -> &'static str {
        "EghlTest"
    }

    fn fields(&self) -> Fields<'_> {
        let all = || self.by_frequency.iter();
        fields![
            ..frequency_fields(self.sample.seasons(), |cycles| self.by_frequency[cycles].stat),
            cointegrated: self.cycles_where(true),
            vectors: Value::list(all().map(|relation| relation.vector.current[0].clone())),
            lagged_vectors: Value::list(all().map(|relation| relation.vector.lagged[0].clone())),
            lags: Value::list(all().map(|relation| relation.lags)),
            residuals: Panel::new(all().map(|relation| relation.residuals.clone()).collect()),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let sample = &self.sample;
        let mut tests = TestTable::new();
        let mut vectors = Table::default().captioned(
            "First-step relations, on the series without the roots at the other frequencies",
        );
        for (cycles, relation) in self.by_frequency.iter().enumerate() {
            tests.add(
                format!(
                    "no cointegration at {}, by {}",
                    frequency_in_words(cycles, sample.calendar()),
                    if is_real(cycles, sample.seasons()) { "t" } else { "F" }
                ),
                &relation.stat,
            );
            vectors.row(
                format!("at {}", angle(cycles, sample.seasons())),
                [Cell::Remark(sample.vector_in_words(&relation.vector, 0))],
            );
        }
        let lags = match sample.options.lags {
            Lags::Auto { max: Some(most @ 1..), criterion } => {
                format!(
                    "{} in turn, where {} is lowest among 0 to {most}",
                    listed(self.by_frequency.iter().map(|relation| relation.lags), "and"),
                    criterion.name()
                )
            }
            _ => sample.lags_in_words(),
        };
        (sample.report("Two-step (EGHL) cointegration test"))
            .fact("Lags", lags)
            .fact(
                "Simulated",
                sample.simulation_in_words("independent seasonal random walks without drift"),
            )
            .table(tests.0)
            .table(vectors)
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let mut summary = Summary::new("EGHL tests").cell("n", Cell::count(self.sample.rows));
        summary.cells.extend(p_cells(
            &self.by_frequency.iter().map(|relation| relation.stat).collect::<Vec<_>>(),
            0,
            self.sample.seasons(),
        ));
        summary.note(
            "The entries are simulated p-values for the null of no cointegration at each \
             frequency.",
        )
    }

    fn figure(&self) -> Result<Figure> {
        let charts =
            self.by_frequency.iter().map(|relation| errors_chart(&relation.residuals)).collect();
        Ok(Figure {
            title: format!("First-step residuals of {}", self.sample.subject()),
            name: "eghl residuals".into(),
            charts,
        })
    }
}
