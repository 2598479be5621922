//! `seasonal_fractional`.

use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::{angle, joined};
use crate::methods::core::prediction::USUAL_SCORE;
use crate::methods::core::terms::Terms;
use crate::methods::core::transform::Transform;
use crate::methods::models::fractional::{Fractional, FractionalOptions, ORDER_BOUNDS};
use crate::natives::Arguments;
use crate::natives::cautions::{in_paragraphs, of_residuals, proviso};
use crate::natives::frequencies::{angles, frequency_in_words};
use crate::natives::models::{
    coefficient_table, fit_in_words, interval_chart, left_out_in_words, sample_in_words,
};
use crate::natives::residuals::residual_charts;
use crate::natives::treated::{ModelReport, fit_with_effects};
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, numbered};
use crate::render::number::fixed;
use crate::value::{Fields, Summary, Value, fields};

const NEAR_UNIT_ROOT: f64 = 0.9;
/// The plot follows a shock for so long.
const YEARS_OF_RESPONSE: usize = 10;

pub fn adapter(args: &Arguments) -> Result<Value> {
    let order = args.optional_count("order", 0..=limits::ARMA_COEFFICIENTS)?;
    Ok(fit_with_effects(args, &FractionalOptions::new(order, args.get::<&Terms>("with")?.clone()))?
        .into())
}

/// What the 95% interval of an order allows.
#[derive(Clone, Copy, PartialEq)]
enum Finding {
    OnBound,
    Negative,
    Zero,
    ZeroOrOne,
    Between,
    One,
    AboveOne,
}

const FINDINGS: [(Finding, &str, &str); 7] = [
    (Finding::Negative, "negative", "the order is negative, as if the series were overdifferenced"),
    (Finding::Zero, "may be 0", "an order of 0 is not rejected, and one of 1 is"),
    (Finding::ZeroOrOne, "may be 0 or 1", "the sample cannot tell no memory from a unit root"),
    (Finding::Between, "between 0 and 1", "shocks die out slowly: the order lies between 0 and 1"),
    (Finding::One, "may be 1", "there may be a unit root"),
    (Finding::AboveOne, "above 1", "the order exceeds that of a unit root"),
    (Finding::OnBound, "on its bound", "the order is on its bound"),
];

impl Fractional {
    fn seasons(&self) -> usize {
        self.estimation.series.frequency()
    }

    fn interval(&self, cycles: usize) -> [f64; 2] {
        [-1.0, 1.0].map(|side| self.d[cycles] + side * USUAL_SCORE * self.d_se[cycles])
    }

    fn finding(&self, cycles: usize) -> Finding {
        match self.interval(cycles) {
            [lower, _] if lower.is_nan() => Finding::OnBound,
            [_, ..0.0] => Finding::Negative,
            [..=0.0, ..1.0] => Finding::Zero,
            [..=0.0, _] => Finding::ZeroOrOne,
            [_, ..1.0] => Finding::Between,
            [..=1.0, _] => Finding::One,
            _ => Finding::AboveOne,
        }
    }

    fn cycles_with(&self, finding: Finding) -> Vec<usize> {
        (0..self.d.len()).filter(|&cycles| self.finding(cycles) == finding).collect()
    }

    fn cautions(&self) -> Vec<String> {
        let model = &self.estimation;
        let more_dynamics = "The orders then stand in for short-run dynamics: try a higher \
            `order`, or calendar `effects`.";
        let mut cautions =
            of_residuals(&model.series, &model.residuals, model.dynamic_terms, more_dynamics);
        let bounded = self.cycles_with(Finding::OnBound);
        if !bounded.is_empty() {
            cautions.push(format!(
                "At {} the order is on a bound of the search, {} or {}, so it has no standard \
                 error: try another `order`, or fewer terms.",
                angles(&bounded, self.seasons()),
                ORDER_BOUNDS[0],
                ORDER_BOUNDS[1]
            ));
        }
        if let Some(rival) = &self.rival {
            cautions.push(format!(
                "A second maximum, with an order of {} at zero frequency and a first lag of {}, \
                 fits nearly as well: −2·loglik is only {} higher. The data cannot tell that \
                 order from this one, whatever its interval says.",
                fixed(rival.d_at_zero, 2),
                fixed(rival.first_lag, 2),
                fixed(rival.deviance, 2)
            ));
        }
        if self.largest_ar_root > NEAR_UNIT_ROOT {
            cautions.push(format!(
                "The autoregression has a root of {}, on or near the boundary of 1, and so takes \
                 the place of an order: try another `order`.",
                fixed(self.largest_ar_root, 2)
            ));
        }
        cautions
    }

    fn orders_table(&self) -> Table {
        let mut table = Table::new(["frequency", "d", "std. error", "lower", "upper", "finding"])
            .captioned("Orders of integration, with 95% intervals");
        for cycles in 0..self.d.len() {
            let [lower, upper] = self.interval(cycles);
            let finding = FINDINGS
                .iter()
                .filter(|finding| finding.0 == self.finding(cycles))
                .map(|finding| Cell::text(finding.1));
            let numbers = [self.d[cycles], self.d_se[cycles], lower, upper].map(Cell::ratio);
            table.row(
                frequency_in_words(cycles, self.estimation.series.calendar()),
                numbers.into_iter().chain(finding),
            );
        }
        table
    }

    fn conclusion(&self) -> String {
        let sentence = |(finding, _, meaning): (Finding, &str, &str)| {
            let cycles = self.cycles_with(finding);
            (!cycles.is_empty())
                .then(|| format!("At {} {meaning}.", angles(&cycles, self.seasons())))
        };
        joined(FINDINGS.into_iter().filter_map(sentence), " ")
    }
}

impl ModelReport for Fractional {
    fn type_name(&self) -> &'static str {
        "SeasonalFractional"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        fields![
            d: self.d.clone(),
            d_se: self.d_se.clone(),
            ar: self.ar.clone(),
            sigma: self.sigma,
            on_boundary: self.cycles_with(Finding::OnBound),
            cautions: self.cautions(),
        ]
    }

    fn document(&self) -> Document {
        let model = &self.estimation;
        let cautions = self.cautions();
        let mut report =
            Document::titled(format!("Seasonal fractional model of {}", model.series.label()))
                .fact("Sample", sample_in_words(model))
                .fact("Terms", self.terms.in_words())
                .fact("Method", "restricted likelihood, with zeros before the sample")
                .table(self.orders_table());
        let others = model.estimates[self.d.len()..]
            .iter()
            .filter(|estimate| estimate.seasonal_term.is_none());
        let others = coefficient_table(model, others);
        if !others.rows.is_empty() {
            report = report.table(others);
        }
        report
            .paragraph(left_out_in_words(&model.regressors.left_out))
            .fact("Fit", fit_in_words(model))
            .then(in_paragraphs(&cautions))
            .conclusion(self.conclusion() + proviso(&cautions))
    }

    fn summary(&self) -> Summary {
        let mut summary = Summary::new("Seasonal fractional models")
            .cell("n", Cell::count(self.estimation.nobs()))
            .note("The entries are the orders of integration d at each frequency.");
        summary.cells.extend(
            (0..)
                .zip(&self.d)
                .take(7)
                .map(|(cycles, &d)| (angle(cycles, self.seasons()), Cell::Number(fixed(d, 2)))),
        );
        Summary { has_cautions: !self.cautions().is_empty(), ..summary }
    }

    fn figure(&self, _: Transform) -> Result<Figure> {
        let model = &self.estimation;
        let y = &self.estimation.series;
        let names = (0..self.d.len()).map(|cycles| angle(cycles, self.seasons())).collect();
        let estimates = self.d.iter().zip(&self.d_se).map(|(&d, &se)| (d, se.max(0.0)));
        let orders = interval_chart(model, names, estimates)
            .titled("Orders with 95% intervals; dashes at 0 and 1")
            .draw(Mark::Horizontal(0.0), Ink::Guide)
            .draw(Mark::Horizontal(1.0), Ink::Guide);
        let responses = Chart::new(Axis::Counts("periods later".into()))
            .titled("The effect of a shock of 1")
            .draw(
                Mark::Stems(numbered(0, self.responses(YEARS_OF_RESPONSE * self.seasons() + 1))),
                Ink::MAIN,
            );
        Ok(Figure {
            title: format!("Seasonal fractional model of {}", y.label()),
            name: format!("{} fractional", y.name()),
            charts: [orders, responses]
                .into_iter()
                .chain(residual_charts(&model.residuals))
                .collect(),
        })
    }
}
