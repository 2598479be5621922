//! The fields, report and plot of an ARIMA model.

use crate::base::error::Result;
use crate::base::words::{counted, polynomial_in_words};
use crate::methods::core::terms::Presence;
use crate::methods::core::transform::Transform;
use crate::methods::regarima::Arima;
use crate::natives::models::{
    coefficient_chart, coefficient_table, fit_in_words, left_out_in_words, sample_in_words,
    with_fit_cells,
};
use crate::natives::residuals::residual_charts;
use crate::natives::treated::ModelReport;
use crate::numeric::dense::largest_magnitude;
use crate::render::document::{Cell, Document};
use crate::render::figure::Figure;
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Summary, fields};

impl Arima {
    /// What the intercepts and trends of the filtered series mean for the series itself.
    fn meaning_of_terms(&self) -> String {
        let moment = |power: i32| {
            self.filter.iter().enumerate().map(|(lag, c)| (lag as f64).powi(power) * c).sum::<f64>()
        };
        let is_zero = |value: f64| value.abs() < 1e-6 * largest_magnitude(&self.filter);
        let intercepts = self
            .estimation
            .estimates
            .iter()
            .filter(|estimate| estimate.is_term && estimate.name.starts_with("intercept"));
        let mean = intercepts.clone().map(|estimate| estimate.value).sum::<f64>()
            / intercepts.count() as f64;
        let name = if self.terms.intercept == Presence::BySeason {
            "The average intercept"
        } else {
            "The constant"
        };
        match (self.terms.intercept, self.terms.trend, is_zero(moment(0)), is_zero(moment(1))) {
            (Presence::Absent, _, false, _) => "With no constant, the series has mean zero.".into(),
            (Presence::Absent, _, true, false) => "With no constant, there is no drift.".into(),
            (Presence::Absent, ..) => {
                "With two differences, forecasts follow the recent trend.".into()
            }
            (_, Presence::Absent, false, _) => format!(
                "{name} is a mean, not a drift: the series returns to {}.",
                significant(mean / moment(0), 4)
            ),
            (_, _, false, _) => format!(
                "{name} and the trend are a mean, not a drift: the series returns to that line."
            ),
            (_, Presence::Absent, true, false) => format!(
                "{name} is a drift, not a mean: the series changes by {} a period.",
                significant(-mean / moment(1), 4)
            ),
            _ => format!(
                "{name} is a drift, and with these differences and terms the drift itself grows: \
                 forecasts accelerate without limit."
            ),
        }
    }

    fn terms_in_words(&self) -> String {
        if self.filter.len() == 1 || self.terms.is_empty() {
            self.terms.in_words()
        } else if self.terms.extras.is_empty() {
            self.terms.in_words() + ", as the mean of the filtered series"
        } else {
            self.terms.in_words_as_inputs()
        }
    }

    fn conclusion(&self) -> String {
        // A constant or a trend among the effects is in their own table.
        let has_own_mean = self.options.effects.intercept != Presence::Absent;
        let mut words = if has_own_mean {
            "The model is for the series less its effects.".into()
        } else {
            self.meaning_of_terms()
        };
        for ((kind, is_on_circle), ar_root) in ["regular", "seasonal"]
            .into_iter()
            .zip(self.overdifferenced())
            .zip(self.largest_ar_roots)
        {
            if is_on_circle {
                let remedy = if kind == "regular" {
                    "a smaller filter"
                } else {
                    "`with seasonal` in place of the seasonal difference"
                };
                words += &format!(
                    " The {kind} MA factor has a root on the unit circle, a sign of \
                     overdifferencing: try {remedy}. Its standard errors do not hold there."
                );
            }
            if ar_root > 0.98 {
                words += &format!(
                    " The {kind} AR factor is close to a unit root ({}): try a difference.",
                    fixed(ar_root, 3)
                );
            }
        }
        if !self.is_identified {
            words += " The likelihood is flat in some direction, so the AR and MA coefficients \
                have no standard errors: lower the orders.";
        }
        words
    }
}

impl ModelReport for Arima {
    fn type_name(&self) -> &'static str {
        "Arima"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        fields![
            order: self.parts[0].orders().to_vec(),
            seasonal_order: self.parts[1].orders().to_vec(),
            filter: self.filter.clone(),
            ar: self.polynomials.ar[0].clone(),
            ma: self.polynomials.ma[0].clone(),
            seasonal_ar: self.polynomials.ar[1].clone(),
            seasonal_ma: self.polynomials.ma[1].clone(),
            sigma2: self.sigma2,
            sigma: self.sigma2.sqrt(),
            overdifferenced: self.overdifferenced().contains(&true),
            terms: self.terms.clone(),
        ]
    }

    fn document(&self) -> Document {
        let model = &self.estimation;
        let mut report = Document::titled(format!("{} of {}", self.name(), model.series.label()))
            .fact("Sample", sample_in_words(model));
        if let Some(candidates) = self.candidates {
            let differences = if self.options.filter.is_some() {
                ""
            } else {
                "; a seasonal difference if the pattern lasts, and others by the KPSS test at 5%"
            };
            report = report.fact(
                "Orders",
                format!(
                    "{} is lowest among {} in a stepwise search{differences}",
                    self.options.criterion.name(),
                    counted(candidates, "model")
                ),
            );
        }
        if self.filter.len() > 1 {
            report = report.fact("Filter", polynomial_in_words(&self.filter));
        }
        report = report
            .fact("Terms", self.terms_in_words())
            .fact("Method", "exact Gaussian likelihood; MA factors are written 1 + θL");
        if !model.estimates.is_empty() {
            report = report.table(coefficient_table(model, &model.estimates));
        }
        (report.paragraph(left_out_in_words(&model.regressors.left_out)))
            .fact(
                "Shocks",
                format!(
                    "variance {}, standard deviation {}",
                    significant(self.sigma2, 4),
                    significant(self.sigma2.sqrt(), 4)
                ),
            )
            .fact("Fit", fit_in_words(model))
            .conclusion(self.conclusion())
    }

    fn summary(&self) -> Summary {
        with_fit_cells(
            Summary::new("ARIMA models").cell("model", Cell::text(self.name())),
            &self.estimation,
        )
        .note(format!("Terms: {}.", self.terms_in_words()))
    }

    fn figure(&self, _: Transform) -> Result<Figure> {
        let model = &self.estimation;
        let y = &self.estimation.series;
        let dynamics = &model.estimates[..model.dynamic_terms];
        let charts = (!dynamics.is_empty())
            .then(|| coefficient_chart(model, dynamics))
            .into_iter()
            .chain(residual_charts(&model.residuals));
        Ok(Figure {
            title: format!("{} of {}", self.name(), y.label()),
            name: format!("{} arima", y.name()),
            charts: charts.collect(),
        })
    }
}
