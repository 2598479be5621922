//! The fields, report and plot of a seasonal VECM.

use crate::base::error::Result;
use crate::base::words::{angle, joined, listed};
use crate::data::Panel;
use crate::methods::core::stat::Criterion;
use crate::methods::multivariate::systems::{SystemModel, Vecm};
use crate::natives::admissible;
use crate::natives::frequencies::frequency_fields;
use crate::natives::systems::cointegration::{ranks_in_words, vectors_table};
use crate::natives::systems::eghl::errors_chart;
use crate::natives::systems::intercepts_fact;
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Chart, Figure};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// A root further than this outside the unit circle is not one of those that the ranks impose.
const EXPLOSIVE: f64 = 1.0005;

fn by_column(matrix: &Matrix) -> Value {
    Value::list(matrix.column_iter().map(|column| Value::list(column.iter().copied())))
}

impl Vecm {
    fn criterion(&self, criterion: Criterion) -> f64 {
        -2.0 * self.loglik + criterion.penalty(self.sample.rows) * self.parameters as f64
    }

    pub fn vectors_table(&self) -> Option<Table> {
        vectors_table(
            &self.sample,
            self.ranks.iter().copied().zip(self.relations.iter().map(|relation| &relation.vectors)),
        )
    }

    fn loadings_table(&self) -> Option<Table> {
        let mut table = Table::new([String::new()].into_iter().chain(self.sample.names()))
            .captioned("Loadings in each equation, with standard errors");
        for (cycles, relation) in self.relations.iter().enumerate() {
            let parts: &[&str] = if relation.loadings.ncols() > self.ranks[cycles] {
                &[", real part", ", imaginary part"]
            } else {
                &[""]
            };
            for k in 0..relation.loadings.ncols() {
                let cell = |row: usize| {
                    Cell::Number(format!(
                        "{} ({})",
                        significant(relation.loadings[(row, k)], 3),
                        significant(relation.loadings_se[(row, k)], 2)
                    ))
                };
                table.row(
                    format!(
                        "error {} at {}{}",
                        k / parts.len() + 1,
                        angle(cycles, self.sample.seasons()),
                        parts[k % parts.len()]
                    ),
                    (0..relation.loadings.nrows()).map(cell),
                );
            }
        }
        (!table.rows.is_empty()).then_some(table)
    }

    /// The free entries of the vectors, with their standard errors.
    fn precision_table(&self) -> Option<Table> {
        let mut table = Table::new(["", "estimate", "std. error"]).captioned(
            "The free coefficients of the relations; in short samples these standard errors \
                 are too small",
        );
        let names = self.sample.names();
        for (cycles, (relation, errors)) in
            self.relations.iter().zip(self.vector_errors().ok()?).enumerate()
        {
            for k in 0..self.ranks[cycles] {
                let parts = [
                    (&relation.vectors.current[k], &errors.current[k], ""),
                    (&relation.vectors.lagged[k], &errors.lagged[k], "(−1)"),
                ];
                for (values, errors, lag) in parts {
                    for series in (0..names.len()).filter(|&series| errors[series] > 0.0) {
                        let name = format!(
                            "{}{lag} in error {} at {}",
                            names[series],
                            k + 1,
                            angle(cycles, self.sample.seasons())
                        );
                        table.row(name, [Cell::value(values[series]), Cell::value(errors[series])]);
                    }
                }
            }
        }
        (!table.rows.is_empty()).then_some(table)
    }

    /// What a reader of its forecasts should know.
    pub fn cautions(&self) -> Vec<String> {
        let largest = self.process.root_moduli().map_or(0.0, |moduli| moduli[0]);
        let explosive = (largest > EXPLOSIVE).then(|| {
            format!(
                "the model is explosive, with a root of modulus {}; try lower ranks",
                fixed(largest, 3)
            )
        });
        admissible::warning(&self.admissibility(), self.sample.seasons())
            .into_iter()
            .chain(explosive)
            .collect()
    }
}

impl Outcome for Vecm {
    fn type_name(&self) -> &'static str {
        "SeasonalVecm"
    }

    fn fields(&self) -> Fields<'_> {
        let at = |cycles: usize| {
            let relation = &self.relations[cycles];
            Value::record([
                ("vectors", relation.vectors.current.clone().into()),
                ("lagged_vectors", relation.vectors.lagged.clone().into()),
                ("loadings", by_column(&relation.loadings)),
                ("loadings_se", by_column(&relation.loadings_se)),
            ])
        };
        let errors = || {
            self.equilibrium_errors().and_then(|errors| {
                Panel::new(errors).map_err(|_| {
                    crate::base::error::Error::new(
                        "all the ranks are 0, so there are no equilibrium errors",
                    )
                })
            })
        };
        fields![
            ..frequency_fields(self.sample.seasons(), at),
            ..self.sample.fields(),
            ranks: self.ranks.clone(),
            loglik: self.loglik,
            aic: self.criterion(Criterion::Aic),
            bic: self.criterion(Criterion::Bic),
            covariance: self.process.covariance(),
            phi: self.process.coefficients(0),
            root_moduli: self.process.root_moduli(),
            residuals: Panel::new(self.residuals.clone()),
            equilibrium_errors: errors(),
            vectors_se: self
                .vector_errors()
                .map(|all| Value::list(all.into_iter().map(|relation| relation.current))),
            lagged_vectors_se: self
                .vector_errors()
                .map(|all| Value::list(all.into_iter().map(|relation| relation.lagged))),
        ]
    }

    fn document(&self) -> Document {
        let sample = &self.sample;
        let ranks = listed(
            self.ranks
                .iter()
                .enumerate()
                .map(|(cycles, rank)| format!("{rank} at {}", angle(cycles, sample.seasons()))),
            "and",
        );
        let mut report = sample
            .report("Seasonal error-correction model")
            .then(intercepts_fact(self.options.restricts_intercepts));
        report = (report.fact("Lags", sample.lags_in_words()))
            .fact(
                "Ranks",
                ranks
                    + if self.options.ranks.is_some() {
                        ", as given"
                    } else {
                        ", by `test seasonal_cointegration`"
                    },
            )
            .fact(
                "Fit",
                format!(
                    "log-likelihood {}, AIC {}, BIC {}",
                    fixed(self.loglik, 2),
                    fixed(self.criterion(Criterion::Aic), 2),
                    fixed(self.criterion(Criterion::Bic), 2)
                ),
            );
        report = [self.vectors_table(), self.precision_table(), self.loadings_table()]
            .into_iter()
            .flatten()
            .fold(report, Document::table);
        let cautions =
            joined(self.cautions().iter().map(|caution| format!("T{}.", &caution[1..])), " ");
        report.paragraph(cautions).conclusion(ranks_in_words(
            sample,
            &self.ranks,
            "the model has no cointegration: each series drifts on its own",
        ))
    }

    fn summary(&self) -> Summary {
        (self
            .sample
            .summary("Seasonal error-correction models")
            .cell("ranks", Cell::text(joined(&self.ranks, ", "))))
        .cell("BIC", Cell::Number(fixed(self.criterion(Criterion::Bic), 1)))
    }

    fn as_system(&self) -> Option<&dyn SystemModel> {
        Some(self)
    }

    fn figure(&self) -> Result<Figure> {
        let (kind, charts): (_, Vec<Chart>) = match &self.equilibrium_errors()?[..] {
            [] => ("Residuals", self.residuals.iter().map(errors_chart).collect()),
            errors => ("Equilibrium errors", errors.iter().map(errors_chart).collect()),
        };
        Ok(Figure {
            title: format!("{kind} of {}", self.sample.subject()),
            name: kind.to_lowercase(),
            charts,
        })
    }
}
