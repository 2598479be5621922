//! The report of `par … ma`.

use super::weighted_residuals;
use crate::base::error::Result;
use crate::methods::core::transform::Transform;
use crate::methods::models::periodic::Parma;
use crate::natives::cautions::{in_paragraphs, of_residuals, proviso};
use crate::natives::models::interval_chart;
use crate::natives::treated::ModelReport;
use crate::render::document::{Cell, Document};
use crate::render::figure::{Figure, Ink, Mark};
use crate::render::number::fixed;
use crate::value::{Fields, Summary};

const TITLE: &str = "Periodic ARMA model";
/// From this modulus on, the moving average is taken to be on the boundary of invertibility.
const NEARLY_ONE: f64 = 0.98;

impl Parma {
    /// `None` unless the optimum lies on or past the boundary of invertibility.
    pub(super) fn boundary_warning(&self) -> Option<String> {
        (self.ma_modulus >= NEARLY_ONE).then(|| {
            format!(
                "the moving average has a root of modulus {}, on or past the boundary of \
                 invertibility, so its standard errors do not hold; try a lower `order` or `ma`, \
                 or fewer terms",
                fixed(self.ma_modulus, 3)
            )
        })
    }

    /// Zero without an autoregression.
    fn largest_root(&self) -> f64 {
        self.model.root_moduli.first().copied().unwrap_or(0.0)
    }

    fn cautions(&self) -> Vec<String> {
        let model = &self.model.estimation;
        let more_dynamics = "Try a higher `order`, or calendar `effects`.";
        let of_residuals = weighted_residuals(model).map(|residuals| {
            of_residuals(&model.series, &residuals, model.dynamic_terms, more_dynamics)
        });
        let boundary = self.boundary_warning().map(|warning| format!("T{}.", &warning[1..]));
        of_residuals.into_iter().flatten().chain(boundary).collect()
    }
}

impl ModelReport for Parma {
    fn type_name(&self) -> &'static str {
        "Par"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        self.model.fields()
    }

    fn document(&self) -> Document {
        let largest = self.largest_root();
        let cautions = self.cautions();
        let meaning = if largest < 1.0 { "die out" } else { "do not die out" };
        self.model
            .report(TITLE)
            .fact("MA root", format!("largest modulus {}", fixed(self.ma_modulus, 3)))
            .then(in_paragraphs(&cautions))
            .conclusion(format!(
                "The largest root is {}, so as estimated shocks {meaning}. `compare` tells \
                 whether the moving average improves on `par` without it.{}",
                fixed(largest, 3),
                proviso(&cautions)
            ))
    }

    fn summary(&self) -> Summary {
        let summary = self
            .model
            .summary("Periodic ARMA models")
            .cell("largest root", Cell::ratio(self.largest_root()));
        Summary { has_cautions: !self.cautions().is_empty(), ..summary }
    }

    fn figure(&self, _: Transform) -> Result<Figure> {
        let model = &self.model;
        let mut figure = self.model.figure(TITLE, "par");
        let names = || model.estimation.series.calendar().season_names();
        let charts =
            (1..).zip(model.ma.row_iter().zip(model.ma_se.row_iter())).map(|(lag, (theta, se))| {
                interval_chart(
                    &model.estimation,
                    names(),
                    theta.iter().copied().zip(se.iter().copied()),
                )
                .titled(format!("MA lag {lag} with 95% intervals"))
                .draw(Mark::Horizontal(0.0), Ink::Guide)
            });
        figure.charts.splice(0..0, charts);
        Ok(figure)
    }
}
