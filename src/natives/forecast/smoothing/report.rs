//! The fields, report and plot of exponential smoothing and the Theta method.

use crate::base::error::{Error, Result};
use crate::base::words::counted;
use crate::data::{Label, Series};
use crate::methods::core::transform::Transform;
use crate::methods::models::smoothing::*;
use crate::natives::models::{fit_in_words, sample_in_words, with_fit_cells};
use crate::natives::residuals::residual_charts;
use crate::natives::treated::ModelReport;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Summary, Value, fields};

/// A weight this close to an end of its range is on the boundary.
const NEAR_BOUND: f64 = 2e-3;

/// "follows each new value at once", for a weight of this size.
fn pace_in_words(weight: f64) -> String {
    match weight {
        ..NEAR_BOUND => "is fixed, with its weight on the boundary of zero".into(),
        _ if weight > 1.0 - NEAR_BOUND => {
            "follows each new value at once, with its weight on the boundary of one".into()
        }
        _ => format!(
            "is updated by {}% of each forecast error",
            fixed(100.0 * weight, if weight < 0.1 { 1 } else { 0 })
        ),
    }
}

/// The series and its one-step predictions, in the units of the data.
fn fit_chart(y: &Series, fitted: &Series, transform: Transform) -> Result<Chart> {
    Ok(Chart::new(Axis::Time(y.calendar()))
        .draw_named(y.name(), Mark::of_series(&transform.undo_series(y)?), Ink::Muted)
        .draw_named("fitted", Mark::of_series(&transform.undo_series(fitted)?), Ink::MAIN))
}

impl Ets {
    /// The level, the slope and the season's own state after each observation, as far as the form has them.
    fn paths(&self) -> [Result<Series>; 3] {
        let y = &self.estimation.series;
        let form = self.first.form;
        let mut paths = [Vec::new(), Vec::new(), Vec::new()];
        for (t, state) in self.states().enumerate() {
            let values =
                [state.level, state.slope, state.seasons[y.season(t) % state.seasons.len()]];
            paths.iter_mut().zip(values).for_each(|(path, value)| path.push(value));
        }
        let parts = [
            ("level", true),
            ("slope", form.trend != TrendForm::Absent),
            ("seasonal", form.season != SeasonForm::Absent),
        ];
        std::array::from_fn(|part| match parts[part] {
            (name, true) => y.sibling(Label::new(name), 0, &paths[part]),
            (name, false) => Err(Error::new(format!("{form} has no {name}"))),
        })
    }

    fn weight(&self, name: &str) -> Result<f64> {
        let found = self.estimation.estimates.iter().find(|estimate| estimate.name == name);
        found
            .map(|estimate| estimate.value)
            .ok_or_else(|| Error::new(format!("{} has no {name}", self.first.form)))
    }

    fn form_words(&self) -> [&'static str; 3] {
        let form = self.first.form;
        [
            ["additive", "multiplicative"][form.error as usize],
            ["none", "additive", "damped"][form.trend as usize],
            ["none", "additive", "multiplicative"][form.season as usize],
        ]
    }

    fn conclusion(&self) -> String {
        let mut words = format!("The level {}.", pace_in_words(self.first.alpha));
        for (part, name) in [("slope", "beta"), ("seasonal pattern", "gamma")] {
            words += &self
                .weight(name)
                .map(|weight| format!(" The {part} {}.", pace_in_words(weight)))
                .unwrap_or_default();
        }
        let damping = self.weight("phi").map(|phi| {
            format!(
                " In the forecasts the slope fades by {}% a period.",
                fixed(100.0 * (1.0 - phi), 0)
            )
        });
        words + &damping.unwrap_or_default()
    }
}

impl ModelReport for Ets {
    fn type_name(&self) -> &'static str {
        "Ets"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        let path = move |part: usize| self.paths()[part].clone();
        let [error, trend, seasonal] = self.form_words();
        fields![
            form: Value::record([
                ("error", error.into()),
                ("trend", trend.into()),
                ("seasonal", seasonal.into()),
            ]),
            alpha: self.first.alpha,
            beta: self.weight("beta"),
            gamma: self.weight("gamma"),
            phi: self.weight("phi"),
            sigma: self.sigma,
            aicc: self.estimation.small_sample_aic(),
            level: path(0),
            slope: path(1),
            seasonal: path(2),
        ]
    }

    fn document(&self) -> Document {
        let model = &self.estimation;
        let [error, trend, seasonal] = self.form_words();
        let choice = if self.candidates > 1 {
            format!("; the lowest AICc among {}", counted(self.candidates, "form"))
        } else {
            String::new()
        };
        let mut weights = Table::new(["weight", "estimate"]);
        model.estimates.iter().for_each(|estimate| {
            weights.row(&estimate.name, [Cell::Number(fixed(estimate.value, 4))])
        });
        let shocks = match self.first.form.error {
            ErrorForm::Additive => significant(self.sigma, 4),
            ErrorForm::Multiplicative => {
                format!("{}% of the prediction", significant(100.0 * self.sigma, 3))
            }
        };
        Document::titled(format!(
            "Exponential smoothing {} of {}",
            self.first.form,
            model.series.label()
        ))
        .fact("Sample", sample_in_words(model))
        .fact("Form", format!("error {error}, trend {trend}, seasonal {seasonal}{choice}"))
        .fact("Method", "maximum likelihood, over the weights and the first states")
        .table(weights)
        .fact("Errors", format!("standard deviation {shocks}"))
        .fact(
            "Fit",
            format!("{}, AICc {}", fit_in_words(model), fixed(model.small_sample_aic(), 2)),
        )
        .conclusion(self.conclusion())
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new("Exponential smoothing")
            .cell("form", Cell::text(self.first.form))
            .cell("alpha", Cell::ratio(self.first.alpha));
        with_fit_cells(summary, &self.estimation)
    }

    fn figure(&self, transform: Transform) -> Result<Figure> {
        let y = &self.estimation.series;
        let mut charts = vec![fit_chart(y, &self.estimation.fitted()?, transform)?];
        let scale = if transform == Transform::Identity {
            String::new()
        } else {
            format!(" in {}", transform.in_words())
        };
        charts.extend(
            self.paths()
                .iter()
                .flatten()
                .map(|path| Chart::of_series(path).titled(format!("{}{scale}", path.name()))),
        );
        charts.extend(residual_charts(&self.estimation.residuals));
        Ok(Figure {
            title: format!("{} of {}", self.first.form, y.label()),
            name: format!("{} ets", y.name()),
            charts,
        })
    }
}

impl ModelReport for Theta {
    fn type_name(&self) -> &'static str {
        "Theta"
    }

    fn fields(&self, _: Transform) -> Fields<'_> {
        let pattern = move || {
            self.pattern
                .clone()
                .map(|pattern| pattern.values)
                .ok_or_else(|| Error::new("the series was not adjusted"))
        };
        fields![
            alpha: self.smoothing.first.alpha,
            drift: self.drift,
            sigma: self.smoothing.sigma,
            pattern: pattern(),
        ]
    }

    fn document(&self) -> Document {
        let model = &self.estimation;
        let y = &self.estimation.series;
        let seasons = match &self.pattern {
            None => "not adjusted for",
            Some(pattern) if pattern.is_multiplicative => {
                "fixed factors, by the classical decomposition"
            }
            Some(_) => "fixed terms, by the classical decomposition",
        };
        Document::titled(format!("Theta method for {}", y.label()))
            .fact("Sample", sample_in_words(model))
            .fact("Seasons", seasons)
            .fact("Errors", format!("standard deviation {}", significant(self.smoothing.sigma, 4)))
            .fact("Fit", fit_in_words(model))
            .conclusion(format!(
                "The level {}. The forecasts drift by {} a period, which is half the slope of \
                 the whole sample.",
                pace_in_words(self.smoothing.first.alpha),
                significant(self.drift, 4)
            ))
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new("Theta method")
            .cell("alpha", Cell::ratio(self.smoothing.first.alpha))
            .cell("drift", Cell::value(self.drift));
        with_fit_cells(summary, &self.estimation)
    }

    fn figure(&self, transform: Transform) -> Result<Figure> {
        let y = &self.estimation.series;
        let mut charts = vec![fit_chart(y, &self.estimation.fitted()?, transform)?];
        charts.extend(residual_charts(&self.estimation.residuals));
        Ok(Figure {
            title: format!("Theta method for {}", y.label()),
            name: format!("{} theta", y.name()),
            charts,
        })
    }
}
