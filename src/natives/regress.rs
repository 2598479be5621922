//! `regress`.

use super::choices::RegressionErrors;
use super::models::{
    coefficient_chart, coefficient_table, fit_in_words, left_out_in_words, sample_in_words,
    with_fit_cells,
};
use super::residuals::residual_charts;
use super::stat::in_brief;
use super::treated::{ModelReport, fit_transformed};
use super::{Arguments, Native};
use crate::error::{Error, Result, bail};
use crate::limits;
use crate::methods::regress::{Regression, RegressionOptions, StandardErrors};
use crate::methods::terms::Terms;
use crate::methods::transform::Transform;
use crate::render::document::{Cell, Document};
use crate::render::figure::{Axis, Chart, Figure, Mark};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Summary, Value, fields};
use crate::words::counted;

pub const NATIVES: &[Native] = &[("regress", adapter)];

fn adapter(args: &Arguments) -> Result<Value> {
    let errors = match (args.choice("se")?, args.optional_count("bandwidth", 0..=limits::ORDER)?) {
        (RegressionErrors::Hac, bandwidth) => StandardErrors::Hac(bandwidth),
        (_, Some(_)) => {
            bail!("`bandwidth` applies only to `se hac`"; "add `se hac`, or leave the bandwidth out")
        }
        (RegressionErrors::White, None) => StandardErrors::White,
        (RegressionErrors::Classic, None) => StandardErrors::Classic,
    };
    let options = RegressionOptions {
        explanatory: args.all_series("x")?,
        terms: args.get::<&Terms>("with")?.clone(),
        errors,
    };
    Ok(fit_transformed(args, &options)?.into())
}

impl Regression {
    fn sigma(&self) -> f64 {
        (self.estimation.rss() / self.estimation.degrees_of_freedom as f64).sqrt()
    }

    fn conclusion(&self) -> String {
        let model = &self.estimation;
        let significant = model
            .estimates
            .iter()
            .filter(|estimate| model.p_value(estimate) <= 0.05)
            .map(|estimate| &estimate.name);
        let found = match crate::words::some_of(significant, 8) {
            none if none.is_empty() => "No coefficient differs from zero at 5%.".to_string(),
            names => format!("Different from zero at 5%: {names}."),
        };
        let is_robust = matches!(self.standard_errors, StandardErrors::Hac(_));
        let caution = match self.durbin_watson {
            ..0.5 => {
                " The residuals are very persistent, so the relation may be spurious: try differences."
            }
            ..1.4 if !is_robust => {
                " The residuals are autocorrelated, so these standard errors mislead: use `se hac`."
            }
            _ => "",
        };
        found + caution
    }
}

impl ModelReport for Regression {
    fn type_name(&self) -> &'static str {
        "Regression"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        fields![
            r_squared: self.r_squared,
            adjusted_r_squared: self.adjusted_r_squared,
            sigma: self.sigma(),
            durbin_watson: self.durbin_watson,
            joint: self.joint.ok_or_else(|| Error::new("there are no explanatory series whose covariance can be inverted")),
        ]
    }

    fn document(&self) -> Document {
        let model = &self.estimation;
        let errors = match self.standard_errors {
            StandardErrors::Classic => "classic".to_string(),
            StandardErrors::White => "White's heteroskedasticity-consistent (HC0)".to_string(),
            StandardErrors::Hac(lags) => format!(
                "Newey–West, with Bartlett weights on {}",
                counted(lags.unwrap_or(0), "lag")
            ),
        };
        let [r_squared, adjusted] =
            [self.r_squared, self.adjusted_r_squared].map(|share| fixed(share, 4));
        let mut report = Document::titled(format!("Regression of {}", model.series.label()))
            .fact("Sample", sample_in_words(model))
            .fact("Terms", self.terms.in_words())
            .fact("Std. errors", errors)
            .table(coefficient_table(model, &model.estimates))
            .fact("Explained", format!("R² {r_squared}, adjusted {adjusted}"))
            .fact(
                "Residuals",
                format!(
                    "standard error {}, Durbin–Watson {}",
                    significant(self.sigma(), 4),
                    fixed(self.durbin_watson, 3)
                ),
            )
            .fact("Fit", fit_in_words(model));
        if let Some(joint) = &self.joint {
            report = report.fact("All series", in_brief(joint));
        }
        report
            .paragraph(left_out_in_words(&model.regressors.left_out))
            .conclusion(self.conclusion())
    }

    fn summary(&self) -> Summary {
        let summary = with_fit_cells(Summary::new("Regressions"), &self.estimation)
            .cell("R²", Cell::ratio(self.r_squared));
        self.slopes().iter().fold(summary, |row, slope| {
            row.cell(
                &slope.name,
                Cell::Number(format!(
                    "{} ({})",
                    significant(slope.value, 4),
                    significant(slope.se, 3)
                )),
            )
        })
    }

    fn figure(&self, transform: Transform) -> Result<Figure> {
        let model = &self.estimation;
        let y = &model.series;
        let shown = if self.slopes().is_empty() { &model.estimates } else { self.slopes() };
        let lines = vec![
            ("actual".into(), Mark::of_series(&transform.undo_series(y)?)),
            ("fitted".into(), Mark::of_series(&transform.undo_series(&model.fitted()?)?)),
        ];
        let mut charts = vec![
            Chart::new(Axis::Time(y.calendar())).titled("Actual and fitted").draw_lines(lines),
            coefficient_chart(model, shown),
        ];
        charts.extend(residual_charts(&model.residuals));
        Ok(Figure {
            title: format!("Regression of {}", y.label()),
            name: format!("{} regression", y.name()),
            charts,
        })
    }
}
