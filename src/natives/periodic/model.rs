//! The fields, report and plot of `par` and `piar`.

use crate::base::error::{Error, Result};
use crate::base::words::{counted, joined};
use crate::data::Series;
use crate::methods::core::transform::Transform;
use crate::methods::models::periodic::{Growth, OrderChoice, Par, PeriodicModel, Piar};
use crate::natives::models::{
    coefficient_table, fit_in_words, interval_chart, left_out_in_words, sample_in_words,
    with_fit_cells,
};
use crate::natives::residuals::residual_charts;
use crate::natives::stat::in_brief;
use crate::natives::treated::ModelReport;
use crate::numeric::Matrix;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Figure, Ink, Mark};
use crate::render::number::{aligned, fixed};
use crate::value::{Fields, Summary, fields};

/// Beyond this many lags a plot would be unreadable.
const MOST_LAGS_DRAWN: usize = 13;

pub fn moduli_in_words(moduli: &[f64]) -> String {
    format!("moduli {}", joined(moduli.iter().map(|&modulus| fixed(modulus, 3)), ", "))
}

/// A row of one number for each season.
pub fn season_row(y: &Series, name: &str, values: &[f64]) -> Table {
    let mut table = Table::new([String::new()].into_iter().chain(y.calendar().season_names()));
    table.row(name, values.iter().map(|&value| Cell::ratio(value)));
    table
}

pub fn order_in_words(order: usize, choice: Option<OrderChoice>) -> String {
    let Some(OrderChoice { criterion, max, by_criterion, order: chosen, next_lag }) = choice else {
        return format!("{order}, as given");
    };
    if max == 1 {
        return "1, the only candidate".into();
    }
    let mut words =
        format!("{order}: {} is lowest at {by_criterion} among 1 to {max}", criterion.name());
    if chosen > by_criterion {
        words += &format!("; F tests at 5% add lags up to {chosen}");
    }
    if let Some(test) = next_lag {
        words += &format!("; lag {} is not needed ({})", chosen + 1, in_brief(&test));
    }
    if order > chosen {
        words += "; raised to the number of unit roots";
    }
    words
}

impl PeriodicModel {
    /// A row for each season: the lags, the intercept and trend, and the size of the shocks.
    fn season_table(&self) -> Table {
        let calendar = self.estimation.series.calendar();
        let with_error = |values: Vec<(f64, f64)>, format: &dyn Fn(f64) -> String| -> Vec<Cell> {
            values
                .into_iter()
                .map(|(value, se)| Cell::Number(format!("{} ({})", format(value), format(se))))
                .collect()
        };
        let mut columns: Vec<(String, Vec<Cell>)> = Vec::new();
        for (name, values, errors) in
            [("lag", &self.dynamics.phi, &self.phi_se), ("ma", &self.ma, &self.ma_se)]
        {
            for (lag, (values, se)) in (1..).zip(values.row_iter().zip(errors.row_iter())) {
                let pairs = values.iter().copied().zip(se.iter().copied()).collect();
                columns.push((format!("{name} {lag}"), with_error(pairs, &|x| fixed(x, 3))));
            }
        }
        for term in ["intercept", "trend"] {
            let estimates = self
                .estimation
                .estimates
                .iter()
                .filter(|estimate| estimate.seasonal_term == Some(term));
            let values: Vec<(f64, f64)> =
                estimates.map(|estimate| (estimate.value, estimate.se)).collect();
            if !values.is_empty() {
                let errors: Vec<f64> = values.iter().map(|(_, se)| *se).collect();
                columns.push((term.into(), with_error(values, &aligned(&errors, 3))));
            }
        }
        let format = aligned(&self.sigma, 3);
        columns.push((
            "sigma".into(),
            self.sigma.iter().map(|&sigma| Cell::Number(format(sigma))).collect(),
        ));

        let mut table =
            Table::new([""].into_iter().chain(columns.iter().map(|(name, _)| name.as_str())));
        for season in 0..calendar.frequency() {
            table.row(
                calendar.season_name(season),
                columns.iter().map(|(_, cells)| cells[season].clone()),
            );
        }
        table.captioned("Coefficients by season, with standard errors")
    }

    pub(super) fn report(&self, title: &str) -> Document {
        let model = &self.estimation;
        let variance = match self.options.periodic_variance {
            true if self.ma.is_empty() => "its own in each season; weighted least squares",
            true => "its own in each season",
            false => "common to all seasons",
        };
        let mut report = Document::titled(format!("{title} of {}", model.series.label()))
            .fact("Sample", sample_in_words(model))
            .fact("Order", order_in_words(self.dynamics.order(), self.choice))
            .fact("Terms", self.options.terms.in_words_as_inputs())
            .fact("Variance", variance);
        if let Some(harmonics) = self.options.harmonics {
            report = report.fact(
                "Smoothing",
                format!(
                    "each lag's coefficient is a constant and {}",
                    counted(harmonics, "harmonic")
                ),
            );
        }
        report = report.table(self.season_table());
        let others = coefficient_table(
            model,
            model
                .estimates
                .iter()
                .filter(|estimate| estimate.is_term && estimate.seasonal_term.is_none()),
        );
        if !others.rows.is_empty() {
            report = report.table(others.captioned("Other terms"));
        }
        report
            .paragraph(left_out_in_words(&model.regressors.left_out))
            .fact("Fit", fit_in_words(model))
            .fact("Roots", moduli_in_words(&self.root_moduli))
    }

    fn moving_average(&self, part: &Matrix) -> Result<Matrix> {
        (!part.is_empty())
            .then(|| part.clone())
            .ok_or_else(|| Error::new("the model has no moving average"))
    }

    pub(super) fn fields(&self) -> Fields<'_> {
        fields![
            order: self.dynamics.order(),
            phi: self.dynamics.phi.clone(),
            phi_se: self.phi_se.clone(),
            sigma: self.sigma.clone(),
            root_moduli: self.root_moduli.clone(),
            vector_form: self.dynamics.vector_form(),
            impact: self.dynamics.impact(),
            terms: self.options.terms.clone(),
            ma: self.moving_average(&self.ma),
            ma_se: self.moving_average(&self.ma_se),
        ]
    }

    pub(super) fn summary(&self, title: &str) -> Summary {
        let chosen = self.choice.map(|choice| {
            let tests = if self.ma.is_empty() { " and F tests" } else { "" };
            format!(" Orders were chosen by {}{tests}.", choice.criterion.name())
        });
        with_fit_cells(
            Summary::new(title).cell("order", Cell::count(self.dynamics.order())),
            &self.estimation,
        )
        .note(format!(
            "Terms: {}.{}",
            self.options.terms.in_words_as_inputs(),
            chosen.unwrap_or_default()
        ))
    }

    pub(super) fn figure(&self, title: &str, command: &str) -> Figure {
        let y = &self.estimation.series;
        let lag_chart = |lag: usize| {
            let phi = self.dynamics.phi.row(lag);
            let se = self.phi_se.row(lag);
            interval_chart(
                &self.estimation,
                y.calendar().season_names(),
                phi.iter().copied().zip(se.iter().copied()),
            )
            .titled(format!("Lag {} with 95% intervals; dashes at its mean", lag + 1))
            .draw(Mark::Horizontal(phi.mean()), Ink::Guide)
        };
        let lags = (0..self.dynamics.order().min(MOST_LAGS_DRAWN)).map(lag_chart);
        let charts = lags.chain(residual_charts(&self.estimation.residuals)).collect();
        Figure {
            title: format!("{title} of {}", y.label()),
            name: format!("{} {command}", y.name()),
            charts,
        }
    }
}

impl ModelReport for Par {
    fn type_name(&self) -> &'static str {
        "Par"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        self.model.fields()
    }

    fn document(&self) -> Document {
        let largest = self.model.root_moduli[0];
        let cycle = self.model.estimation.series.calendar().cycle_name();
        let meaning = match largest {
            ..1.0 => format!(
                "the slowest part of a shock shrinks to {}% of itself each {cycle}",
                fixed(100.0 * largest, if largest > 0.99 { 2 } else { 0 })
            ),
            _ => "shocks do not die out".to_string(),
        };
        let next = match self.model.options.harmonics {
            None => {
                "Its estimate is biased downwards in short samples; `test periodic_integration` \
                 tells whether it is 1."
            }
            Some(_) => "`test periodicity` tells whether the seasons differ.",
        };
        self.model
            .report("Periodic autoregression")
            .conclusion(format!("The largest root is {}, so {meaning}. {next}", fixed(largest, 3)))
    }

    fn summary(&self) -> Summary {
        self.model
            .summary("Periodic autoregressions")
            .cell("largest root", Cell::ratio(self.model.root_moduli[0]))
    }

    fn figure(&self, _: Transform) -> Result<Figure> {
        Ok(self.model.figure("Periodic autoregression", "par"))
    }
}

impl ModelReport for Piar {
    fn type_name(&self) -> &'static str {
        "Piar"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        fields![
            ..self.model.fields(),
            roots: self.roots,
            alpha: self
                .alpha
                .clone()
                .ok_or_else(|| Error::new("only a model with one unit root has a filter 1 − αL")),
            lr: self.likelihood_ratio,
            long_run_impact: self.long_run_impact.clone().ok_or_else(|| {
                Error::new("the unit roots repeat, so a shock's effect grows without end")
            }),
        ]
    }

    fn document(&self) -> Document {
        let y = &self.model.estimation.series;
        let mut report = self.model.report("Periodically integrated autoregression").fact(
            "Imposed",
            format!(
                "{}{}, at a likelihood ratio of {} against `par`",
                counted(self.roots, "unit root"),
                if self.growth == Growth::Linear { " and linear growth" } else { "" },
                fixed(self.likelihood_ratio, 3)
            ),
        );
        if let Some(alpha) = &self.alpha {
            report = report.table(
                season_row(y, "α", alpha)
                    .captioned("The periodic difference y[t] − α·y[t−1] removes the root"),
            );
        }
        let lasting = self.long_run_impact.as_ref().map(|impact| {
            let weights = impact.abs().row_sum_tr();
            let [most, least] = [weights.argmax().0, weights.argmin().0]
                .map(|season| y.calendar().season_name(season));
            match weights.max() > 1.01 * weights.min() {
                true => format!(
                    "Shocks are permanent: those in {most} have the largest lasting effect, \
                     those in {least} the smallest."
                ),
                false => "Shocks are permanent, and those of all seasons weigh alike.".to_string(),
            }
        });
        let explosive = if self.model.root_moduli[0] > 1.0 + 1e-6 {
            " Another root is above 1, so the model is explosive."
        } else {
            ""
        };
        report.conclusion(
            lasting.unwrap_or_else(|| "The effect of a shock grows without end.".into())
                + explosive,
        )
    }

    fn summary(&self) -> Summary {
        self.model
            .summary("Periodically integrated autoregressions")
            .cell("roots", Cell::count(self.roots))
            .cell("LR", Cell::ratio(self.likelihood_ratio))
    }

    fn figure(&self, _: Transform) -> Result<Figure> {
        Ok(self.model.figure("Periodically integrated autoregression", "piar"))
    }
}
