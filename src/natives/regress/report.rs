//! The fields, report and plot of a regression.

use crate::base::error::{Error, Result};
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::slopes::SeasonalSlopes;
use crate::methods::core::stat::Stat;
use crate::methods::core::terms::Presence;
use crate::methods::core::transform::Transform;
use crate::methods::models::regress::{Regression, StandardErrors};
use crate::natives::models::{
    coefficient_chart, coefficient_table, fit_in_words, interval_chart, left_out_in_words,
    sample_in_words, with_fit_cells,
};
use crate::natives::residuals::residual_charts;
use crate::natives::stat::in_brief;
use crate::natives::treated::ModelReport;
use crate::render::document::{Cell, Document};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Summary, fields};

/// Only so many regressors get a chart of their slopes.
const MOST_DRAWN: usize = 12;

impl Regression {
    fn sigma(&self) -> f64 {
        (self.estimation.rss() / self.estimation.degrees_of_freedom as f64).sqrt()
    }

    fn seasonal_slopes(&self) -> Result<&SeasonalSlopes> {
        self.by_season.as_ref().ok_or_else(|| {
            Error::new("the slopes are common to all seasons; `slopes seasonal` frees them")
        })
    }

    fn equal_slopes(&self) -> Result<Stat> {
        self.seasonal_slopes()?
            .equal
            .ok_or_else(|| Error::new("the covariance of the slopes cannot be inverted"))
    }

    fn slopes_facts(&self) -> Document {
        let Some(slopes) = &self.by_season else { return Document::default() };
        let form = match slopes.harmonics {
            Some(harmonics) => {
                format!("a constant and {} over the year", counted(harmonics, "harmonic"))
            }
            None => "one for each season".into(),
        };
        let mut facts = Document::default().fact("Slopes", form);
        for (x, smoothed) in self.explanatory().iter().zip(&slopes.smoothing) {
            let boundary = if smoothed.is_on_boundary {
                "; the penalty is on the boundary of its search"
            } else {
                ""
            };
            facts = facts.fact(
                "Smoothing",
                format!(
                    "leaves {} the worth of {} coefficients{boundary}",
                    x.name(),
                    fixed(smoothed.effective_coefficients, 1)
                ),
            );
        }
        facts
    }

    /// Empty for common slopes.
    fn slopes_in_words(&self) -> String {
        let Ok(test) = self.equal_slopes() else { return String::new() };
        match (test.rejects(0.05), self.terms.intercept == Presence::BySeason) {
            (false, _) => "At 5% the slopes are not found to differ between seasons. ",
            (true, true) => "At 5% the slopes differ between seasons. ",
            (true, false) => {
                "At 5% the slopes differ between seasons, but they may only stand in for a \
                 seasonal pattern: add `with seasonal`. "
            }
        }
        .into()
    }

    fn slope_charts(&self) -> Vec<Chart> {
        let model = &self.estimation;
        let Some(slopes) = &self.by_season else {
            return vec![coefficient_chart(
                model,
                if self.slopes().is_empty() { &model.estimates } else { self.slopes() },
            )];
        };
        let chart = |(place, x): (usize, &Series)| {
            let values = slopes.values.row(place);
            let se = slopes.se.row(place);
            interval_chart(
                model,
                x.calendar().season_names(),
                values.iter().copied().zip(se.iter().copied()),
            )
            .titled(format!("Slope on {} with 95% intervals; dashes at its mean", x.name()))
            .draw(Mark::Horizontal(values.mean()), Ink::Guide)
        };
        self.explanatory().iter().enumerate().take(MOST_DRAWN).map(chart).collect()
    }

    fn conclusion(&self) -> String {
        let model = &self.estimation;
        let significant = model
            .estimates
            .iter()
            .filter(|estimate| model.p_value(estimate) <= 0.05)
            .map(|estimate| &estimate.name);
        let found = match crate::base::words::some_of(significant, 8) {
            none if none.is_empty() => "No coefficient differs from zero at 5%.".to_string(),
            names => format!("At 5% these coefficients differ from zero: {names}."),
        };
        let is_robust = matches!(self.standard_errors, StandardErrors::Hac(_));
        let caution = match self.durbin_watson {
            ..0.5 => {
                " The residuals are very persistent, so the relation may be spurious: try \
                 differences."
            }
            ..1.4 if self.by_season.as_ref().is_some_and(|slopes| !slopes.smoothing.is_empty()) => {
                " The residuals are autocorrelated, so these standard errors mislead: use \
                 `harmonics` with `se hac` in place of the smoothing."
            }
            ..1.4 if !is_robust => {
                " The residuals are autocorrelated, so these standard errors mislead: use `se hac`."
            }
            _ => "",
        };
        self.slopes_in_words() + &found + caution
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
            joint: self.joint.ok_or_else(|| {
                Error::new("there are no explanatory series whose covariance can be inverted")
            }),
            slopes: self.seasonal_slopes().map(|slopes| slopes.values.clone()),
            slopes_se: self.seasonal_slopes().map(|slopes| slopes.se.clone()),
            equal_slopes: self.equal_slopes(),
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
            .then(self.slopes_facts())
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
        if let Ok(equal) = self.equal_slopes() {
            report = report.fact("Equal slopes", in_brief(&equal));
        }
        report
            .paragraph(left_out_in_words(&model.regressors.left_out))
            .conclusion(self.conclusion())
    }

    fn summary(&self) -> Summary {
        let summary = with_fit_cells(Summary::new("Regressions"), &self.estimation)
            .cell("R²", Cell::ratio(self.r_squared));
        if let Ok(equal) = self.equal_slopes() {
            return summary.cell("p for equal slopes", Cell::p_value(equal.p_value()));
        }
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

        let lines = vec![
            ("actual".into(), Mark::of_series(&transform.undo_series(y)?)),
            ("fitted".into(), Mark::of_series(&transform.undo_series(&model.fitted()?)?)),
        ];
        let mut charts = vec![
            Chart::new(Axis::Time(y.calendar())).titled("Actual and fitted").draw_lines(lines),
        ];
        charts.extend(self.slope_charts());
        charts.extend(residual_charts(&model.residuals));
        Ok(Figure {
            title: format!("Regression of {}", y.label()),
            name: format!("{} regression", y.name()),
            charts,
        })
    }
}
