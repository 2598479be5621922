//! `test koop_van_dijk`.

use crate::base::error::Result;
use crate::base::words::{angle, counted, joined};
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::hypotheses::unit_roots::{
    RootKinds, RootProbabilities, UnitRootOptions, test_koop_van_dijk,
};
use crate::natives::Arguments;
use crate::natives::cautions::with_calendar_caution;
use crate::natives::cautions::{cautions_for, outlier_remedy, with_cautions};
use crate::natives::effects::{request, warn_of_preparation};
use crate::natives::frequencies::{angles, frequency_in_words};
use crate::natives::models::left_out_in_words;
use crate::numeric::Matrix;
use crate::numeric::polynomial::unit_root_filter;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// A root has three chances in four beforehand. These lie a Bayes factor of at least three away from that.
const LIKELY: f64 = 0.9;
const UNLIKELY: f64 = 0.25;
/// In fewer years than this the prior weighs heavily.
const FEW_YEARS: usize = 20;

pub fn adapter(args: &Arguments) -> Result<Value> {
    // Nothing is simulated, and no level applies.
    let plain =
        UnitRootOptions::plain(args.lags("lags")?, args.get::<&Terms>("with")?.clone(), 0, 0.0);
    let test = test_koop_van_dijk(
        args.series()?,
        &UnitRootOptions { request: request(args)?, ..plain },
        args.engine(),
    )?;
    warn_of_preparation(&test.prepared, args);

    let mut found = troubles::in_residuals(&test.residuals, 1);
    found.extend(troubles::autocorrelation(&test.residuals, test.lags));
    if test.probabilities()[1..].iter().any(|&probability| probability < LIKELY) {
        found.extend(troubles::seasonal_moving_average(&test.series, args.engine())?);
    }
    let has_searched = request(args)?.searches_outliers;
    let remedy = |trouble| {
        let words = match trouble {
            Trouble::Outlier { .. } => {
                return Some(outlier_remedy("That can hide a root or fake one", has_searched));
            }
            Trouble::VarianceChange { .. } => {
                "These probabilities assume one variance: test before and after that date \
                 separately, or take logarithms if you have not."
            }
            Trouble::Autocorrelation { .. } => {
                "That distorts these probabilities: try more `lags`, or calendar `effects`."
            }
            Trouble::SeasonalMovingAverage(_) => {
                "So slow a drift is often missed at a single frequency: `test tam_reinsel` takes \
                 them together."
            }
            _ => return None,
        };
        Some(words.into())
    };
    let mut cautions = cautions_for(&test.series, found, remedy);
    let is_undecided = |probability: &f64| (0.5..LIKELY).contains(probability);
    if test.series.len() < FEW_YEARS * test.series.frequency()
        && test.probabilities()[1..].iter().any(is_undecided)
    {
        cautions.push(
            "A seasonal root is listed whose probability is near its prior of 0.75, so this \
             short sample says little of it: see whether `seasonality` agrees."
                .into(),
        );
    }
    let cautions = with_calendar_caution(cautions, &test.prepared, args.get("with")?, args)?;
    Ok(with_cautions(test, cautions))
}

fn in_order(kinds: &RootKinds) -> [f64; 4] {
    [kinds.none, kinds.drifting_intercepts, kinds.autoregressive, kinds.both]
}

impl RootProbabilities {
    fn probabilities(&self) -> Vec<f64> {
        self.by_frequency.iter().map(RootKinds::any).collect()
    }

    fn cycles_where(&self, holds: impl Fn(f64) -> bool) -> Vec<usize> {
        (0..self.by_frequency.len())
            .filter(|&cycles| holds(self.by_frequency[cycles].any()))
            .collect()
    }

    fn unit_roots(&self) -> Vec<usize> {
        self.cycles_where(|probability| probability > 0.5)
    }

    fn verdict(&self) -> String {
        let findings = [
            (self.cycles_where(|probability| probability >= LIKELY), "a unit root is likely"),
            (self.cycles_where(|probability| probability <= UNLIKELY), "a unit root is unlikely"),
            (
                self.cycles_where(|probability| UNLIKELY < probability && probability < LIKELY),
                "the data do not decide",
            ),
        ];
        let sentences = findings.iter().filter(|(cycles, _)| !cycles.is_empty());
        joined(
            sentences.map(|(cycles, finding)| {
                format!("At {} {finding}.", angles(cycles, self.series.frequency()))
            }),
            " ",
        )
    }
}

impl Outcome for RootProbabilities {
    fn type_name(&self) -> &'static str {
        "KoopVanDijkTest"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            ..fields![
                root_probability: self.probabilities(),
                kinds: Matrix::from_fn(self.by_frequency.len(), 4, |cycles, kind| {
                    in_order(&self.by_frequency[cycles])[kind]
                }),
                unit_roots: self.unit_roots(),
                filter: unit_root_filter(self.unit_roots(), self.series.frequency()),
                lags: self.lags,
                nobs: self.residuals.len(),
                residuals: self.residuals.clone(),
            ],
            ..self.prepared.fields(),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let y = &self.series;
        let mut table =
            Table::new(["frequency", "a unit root", "in the intercepts", "in the lags", "in both"])
                .captioned(
                    "Posterior probabilities; only their sum, under “a unit root”, is reliable",
                );
        for (cycles, kinds) in self.by_frequency.iter().enumerate() {
            let shown = [kinds.any(), kinds.drifting_intercepts, kinds.autoregressive, kinds.both];
            table.row(frequency_in_words(cycles, y.calendar()), shown.map(Cell::ratio));
        }
        let report = Document::titled(format!("Koop–van Dijk test of {}", y.label()))
            .fact(
                "Sample",
                format!(
                    "{}, {} after {} used for lags",
                    self.residuals.span(),
                    counted(self.residuals.len(), "observation"),
                    y.len() - self.residuals.len()
                ),
            )
            .fact("Terms", self.options.terms.in_words_as_inputs())
            .fact("Lags", self.options.lags.in_words(self.lags))
            .fact("Prior", "a quarter each for no root and for the three kinds of root")
            .table(table);
        self.prepared
            .added_to(report)
            .paragraph(left_out_in_words(&self.left_out))
            .conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        let mut summary = Summary::new("Koop–van Dijk tests")
            .cell("n", Cell::count(self.residuals.len()))
            .cell("lags", Cell::count(self.lags))
            .note("The entries are the posterior probabilities of a unit root at each frequency.");
        let cell = |(cycles, probability)| {
            (angle(cycles, self.series.frequency()), Cell::ratio(probability))
        };
        summary.cells.extend(self.probabilities().into_iter().enumerate().take(7).map(cell));
        summary
    }

    fn figure(&self) -> Result<Figure> {
        let y = &self.series;
        let names =
            (0..self.by_frequency.len()).map(|cycles| angle(cycles, y.frequency())).collect();
        let chart = Chart::new(Axis::Categories(names))
            .measuring("probability")
            .reaching(0.0, 1.0)
            .draw(Mark::Stems(numbered(0, self.probabilities())), Ink::MAIN)
            .draw(Mark::Horizontal(0.5), Ink::Guide);
        Ok(Figure::single(
            format!("Unit roots of {}", y.label()),
            format!("{} roots", y.name()),
            chart,
        ))
    }
}
