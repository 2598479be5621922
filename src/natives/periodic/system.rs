//! `periodic_var`.

use super::model::{moduli_in_words, order_in_words};
use crate::base::error::Result;
use crate::base::words::{counted, some_of};
use crate::data::{Panel, Series};
use crate::methods::core::prediction::USUAL_SCORE;
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::Terms;
use crate::methods::hypotheses::troubles::{self, Trouble};
use crate::methods::multivariate::systems::{
    PeriodicVar, PeriodicVarOptions, SystemModel, periodic_var,
};
use crate::natives::Arguments;
use crate::natives::cautions::{cautions, in_paragraphs, proviso};
use crate::natives::models::left_out_in_words;
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// Only the first lags of so many series are drawn, and so many roots are listed.
const MOST_DRAWN: usize = 4;
const MOST_ROOTS_SHOWN: usize = 8;

pub fn adapter(args: &Arguments) -> Result<Value> {
    let options = PeriodicVarOptions {
        order: super::order(args)?,
        terms: args.get::<&Terms>("with")?.clone(),
    };
    Ok(periodic_var(&args.all_series("members")?, &options)?.into())
}

impl PeriodicVar {
    fn criterion(&self, criterion: Criterion) -> f64 {
        -2.0 * self.loglik + criterion.penalty(self.residuals[0].len()) * self.parameters as f64
    }

    /// For each season and lag.
    fn phi(&self) -> Vec<Vec<Matrix>> {
        (0..self.series[0].frequency()).map(|season| self.process.coefficients(season)).collect()
    }

    fn subject(&self) -> String {
        some_of(self.series.iter().map(Series::label), 6)
    }

    pub(super) fn report(&self, title: &str) -> Document {
        let dated = &self.residuals[0];
        let sample = format!(
            "{}, {} after {} used for lags",
            dated.span(),
            counted(dated.len(), "observation"),
            self.order
        );
        Document::titled(format!("{title} of {}", self.subject())).fact("Sample", sample)
    }

    pub(super) fn troubles(&self) -> Vec<(&str, Trouble)> {
        let mut found = Vec::new();
        for residuals in &self.residuals {
            let of_member = troubles::in_residuals(residuals, self.series.len())
                .into_iter()
                .chain(troubles::autocorrelation(residuals, self.order));
            found.extend(of_member.map(|trouble| (residuals.name(), trouble)));
        }
        found
    }

    fn cautions(&self) -> Vec<String> {
        let remedy = |trouble| match trouble {
            Trouble::Outlier { date, .. } => Some(format!(
                "One season's coefficients bend to it: add `outlier({})` to `with`.",
                date.source()
            )),
            Trouble::VarianceChange { .. } | Trouble::SeasonalVariances { .. } => {
                Some("The standard errors and intervals assume one variance.".into())
            }
            Trouble::Autocorrelation { .. } => Some("Try a higher `order`.".into()),
            _ => None,
        };
        cautions(self.troubles(), remedy)
    }

    fn equation_table(&self, equation: usize, phi: &[Vec<Matrix>]) -> Table {
        let places = || {
            (0..self.order).flat_map(|lag| (0..self.series.len()).map(move |source| (lag, source)))
        };
        let headings =
            places().map(|(lag, source)| format!("{}(−{})", self.series[source].name(), lag + 1));
        let mut table = Table::new([String::new()].into_iter().chain(headings)).captioned(format!(
            "The equation of {}, with standard errors",
            self.series[equation].name()
        ));
        for (season, name) in self.series[0].calendar().season_names().into_iter().enumerate() {
            let cell = |(lag, source): (usize, usize)| {
                let [value, se] =
                    [phi, &self.phi_se].map(|all| all[season][lag][(equation, source)]);
                Cell::Number(format!("{} ({})", significant(value, 3), significant(se, 2)))
            };
            table.row(name, places().map(cell));
        }
        table
    }
}

impl Outcome for PeriodicVar {
    fn type_name(&self) -> &'static str {
        "PeriodicVar"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            order: self.order,
            nobs: self.residuals[0].len(),
            phi: self.phi(),
            phi_se: self.phi_se.clone(),
            covariance: self.process.covariance(),
            root_moduli: self.process.root_moduli(),
            loglik: self.loglik,
            aic: self.criterion(Criterion::Aic),
            bic: self.criterion(Criterion::Bic),
            residuals: Panel::new(self.residuals.clone()),
            cautions: self.cautions(),
        ]
    }

    fn document(&self) -> Document {
        let phi = self.phi();
        let cautions = self.cautions();
        let [loglik, aic, bic] =
            [self.loglik, self.criterion(Criterion::Aic), self.criterion(Criterion::Bic)]
                .map(|score| fixed(score, 2));
        let report = self
            .report("Periodic vector autoregression")
            .fact("Order", order_in_words(self.order, self.choice))
            .fact("Terms", self.options.terms.in_words_as_inputs());
        let mut report = (0..self.series.len())
            .fold(report, |report, equation| report.table(self.equation_table(equation, &phi)))
            .paragraph(left_out_in_words(&self.regressors.left_out))
            .fact("Fit", format!("log-likelihood {loglik}, AIC {aic}, BIC {bic}"));
        let mut conclusion = String::new();
        if let Ok(moduli) = self.process.root_moduli() {
            report = report.fact(
                "Largest roots",
                moduli_in_words(&moduli[..moduli.len().min(MOST_ROOTS_SHOWN)]),
            );
            let meaning = if moduli[0] < 1.0 {
                "die out; in short samples that root is biased downwards"
            } else {
                "do not die out"
            };
            conclusion = format!(
                "The largest root is {}, so as estimated shocks {meaning}. ",
                fixed(moduli[0], 3)
            );
        }
        report.then(in_paragraphs(&cautions)).conclusion(
            conclusion
                + "`test periodicity` tells whether the seasons differ."
                + proviso(&cautions),
        )
    }

    fn summary(&self) -> Summary {
        Summary::new("Periodic vector autoregressions")
            .cell("order", Cell::count(self.order))
            .cell("n", Cell::count(self.residuals[0].len()))
            .cell("BIC", Cell::Number(fixed(self.criterion(Criterion::Bic), 1)))
    }

    fn figure(&self) -> Result<Figure> {
        let phi = self.phi();
        let drawn = self.series.len().min(MOST_DRAWN);
        let chart = |(equation, source): (usize, usize)| {
            let values = numbered(0, phi.iter().map(|lags| lags[0][(equation, source)]));
            let reaches = self.phi_se.iter().map(|lags| USUAL_SCORE * lags[0][(equation, source)]);
            Chart::new(Axis::Categories(self.series[0].calendar().season_names()))
                .titled(format!(
                    "{} on {}(−1)",
                    self.series[equation].name(),
                    self.series[source].name()
                ))
                .draw(Mark::ErrorBars(values.into_iter().zip(reaches).collect()), Ink::MAIN)
                .draw(Mark::Horizontal(0.0), Ink::Guide)
        };
        Ok(Figure {
            title: format!("The first lags of {}, with 95% intervals", self.subject()),
            name: "periodic var".into(),
            charts: (0..drawn)
                .flat_map(|equation| (0..drawn).map(move |source| (equation, source)))
                .map(chart)
                .collect(),
        })
    }

    fn as_system(&self) -> Option<&dyn SystemModel> {
        Some(self)
    }
}
