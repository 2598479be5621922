//! The fields, report and plot of a model of components.

use crate::base::error::{Error, Result};
use crate::base::words::{counted, joined, listed, some_of};
use crate::data::{Panel, Series};
use crate::methods::core::estimates::Estimation;
use crate::methods::core::stat::Criterion;
use crate::methods::core::transform::Transform;
use crate::methods::models::state_space::{Component, Components, Cycle, Specification};
use crate::natives::frequencies::frequency_in_words;
use crate::natives::models::{coefficient_table, fit_in_words, left_out_in_words};
use crate::natives::treated::ModelReport;
use crate::numeric::distribution::normal_quantile;
use crate::numeric::monte_carlo::Engine;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::{fixed, significant};
use crate::value::{Fields, Summary, Value, fields};

const MOVEMENT_LEVEL: f64 = 0.05;

impl Components {
    fn variance(&self, name: &str) -> Result<f64> {
        let found = self.variances.iter().find(|(known, _)| known == name);
        found
            .map(|(_, variance)| *variance)
            .ok_or_else(|| Error::new(format!("the model has no {name}")))
    }

    /// The variances of the states' shocks.
    fn moving(&self) -> impl Iterator<Item = &(String, f64)> + Clone {
        self.variances.iter().filter(|(name, _)| name != "irregular")
    }

    fn path(&self, name: &str) -> Result<Series> {
        let label = self.estimation.series.label().derived(|y| format!("{name}({y})"));
        self.component(name)
            .map(|component| component.mean.labelled(label))
            .ok_or_else(|| Error::new(format!("the model has no {name}")))
    }

    /// `whole` less `part`, on the scale of the model.
    fn less(&self, name: &str, whole: &Series, part: &Series) -> Result<Series> {
        let label = self.estimation.series.label().derived(|y| format!("{name}({y})"));
        whole.zip(part, label, |whole, part| Ok(whole - part))
    }

    fn irregular(&self) -> Result<Series> {
        self.less("irregular", &self.estimation.series, &self.signal.mean)
    }

    /// What `part` adds to `whole` in the units of the data; after logs, the factor that it stands for.
    fn contribution(&self, part: Series, whole: &Series, transform: Transform) -> Result<Series> {
        match transform {
            Transform::Identity => Ok(part),
            Transform::Log => transform.undo_series(&part),
            Transform::SquareRoot | Transform::BoxCox(_) => {
                part.zip(whole, part.label().clone(), |part, whole| {
                    Ok(transform.undo(whole) - transform.undo(whole - part))
                })
            }
        }
    }

    fn decomposition_fields(&self, transform: Transform) -> Fields<'_> {
        let y = &self.estimation.series;
        let adjusted =
            move || transform.undo_series(&self.less("adjusted", y, &self.path("seasonal")?)?);
        fields![
            trend: self.path("trend").and_then(|trend| transform.undo_series(&trend)),
            seasonal: self
                .path("seasonal")
                .and_then(|seasonal| self.contribution(seasonal, &self.signal.mean, transform)),
            irregular: self
                .irregular()
                .and_then(|irregular| self.contribution(irregular, y, transform)),
            adjusted: adjusted(),
        ]
    }

    /// In the units of the data, by the delta method.
    fn signal_se(&self, transform: Transform) -> Result<Series> {
        let Component { mean, se } = &self.signal;
        se.zip(mean, se.label().clone(), |se, mean| Ok(se / transform.slope(transform.undo(mean))))
    }

    fn title(&self) -> (&'static str, &'static str) {
        match self.specification {
            Specification::Structural { .. } => ("Structural model", "structural"),
            Specification::Evolving { .. } => ("Evolving seasonals model", "evolving"),
            Specification::TimeVarying { .. } => ("Time-varying regression", "tvp"),
        }
    }

    /// The ρ of each part with shocks; 1 for a random walk.
    fn rho(&self) -> Vec<f64> {
        let parts =
            self.variances.iter().zip(self.dampings()).filter(|((name, _), _)| name != "irregular");
        parts.map(|(_, rho)| rho.unwrap_or(1.0)).collect()
    }

    /// The cycle's period, and whether that is at an end of its search.
    fn cycle_period(&self) -> Result<(f64, bool)> {
        match self.specification {
            Specification::Structural {
                cycle: Cycle::Found { period, is_on_boundary }, ..
            } if self.variance("cycle")? > 0.0 => Ok((period, is_on_boundary)),
            Specification::Structural { cycle: Cycle::Found { .. }, .. } => {
                Err(Error::new("the cycle's variance is estimated as zero"))
            }
            _ => Err(Error::new("the model has no cycle")),
        }
    }

    /// Empty without a cycle.
    fn cycle_in_words(&self, p_values: &[f64]) -> String {
        let Ok((period, is_on_boundary)) = self.cycle_period() else { return String::new() };
        let calendar = self.estimation.series.calendar();
        let boundary = if is_on_boundary {
            " That is on the boundary of the search, so the cycle may only stand in for another \
             part; `cycle_periods` moves it."
        } else {
            ""
        };
        let is_found = self
            .variances
            .iter()
            .zip(p_values)
            .any(|((name, _), p)| name == "cycle" && *p <= MOVEMENT_LEVEL);
        let subject =
            if is_found { "The cycle" } else { "No cycle is found at 5%; if there is one, it" };
        format!(
            " {subject} lasts {} periods, or {} {}s.{boundary}",
            fixed(period, 1),
            fixed(period / calendar.frequency() as f64, 1),
            calendar.cycle_name()
        )
    }

    fn variance_table(&self, p_values: &[f64]) -> Table {
        let dampings = self.dampings();
        let first = self.variances.len() - self.moving().count();
        let is_by_frequency = matches!(self.specification, Specification::Evolving { .. });
        let mut table = Table::new(
            ["shocks to", "variance", "std. deviation", "p for none"]
                .into_iter()
                .chain((is_by_frequency || dampings.iter().any(Option::is_some)).then_some("ρ")),
        );
        for (k, (name, variance)) in self.variances.iter().enumerate() {
            let cycles = k.checked_sub(first).filter(|_| is_by_frequency);
            let name = cycles.map_or(name.clone(), |cycles| {
                frequency_in_words(cycles, self.estimation.series.calendar())
            });
            let persistence =
                dampings[k].or(cycles.map(|_| 1.0)).filter(|_| *variance > 0.0).map(Cell::ratio);
            table.row(
                name,
                [*variance, variance.sqrt()]
                    .map(|value| if value == 0.0 { Cell::count(0) } else { Cell::value(value) })
                    .into_iter()
                    .chain([Cell::p_value(p_values[k])])
                    .chain(persistence),
            );
        }
        table
    }

    /// The estimation with the marginal log-likelihood in place of the diffuse one.
    pub fn marginal(&self) -> Estimation {
        Estimation {
            loglik: self.estimation.loglik + self.marginal_correction,
            ..self.estimation.clone()
        }
    }

    /// For each variance. A report has no engine of its own, and these fits simulate nothing.
    fn p_values(&self) -> Vec<f64> {
        self.movement_p_values(&Engine::default())
            .unwrap_or_else(|_| vec![f64::NAN; self.variances.len()])
    }

    fn conclusion(&self, p_values: &[f64]) -> String {
        let parts =
            || self.variances.iter().zip(p_values).filter(|((name, _), _)| name != "irregular");
        let sentence = |opening: &str, is_meant: fn(f64) -> bool| {
            let names =
                some_of(parts().filter(|(_, p)| is_meant(**p)).map(|((name, _), _)| name), 8);
            (!names.is_empty()).then(|| format!("{opening}: {names}."))
        };
        let only_together = parts().count() > 1
            && parts().all(|(_, p)| *p > MOVEMENT_LEVEL)
            && self.joint_movement_p_value(&Engine::default()).is_ok_and(|p| p <= MOVEMENT_LEVEL);
        let unproven = if only_together {
            "At 5% not all of these are fixed, but the data cannot say which one varies"
        } else {
            "These show no significant variation, and may be fixed"
        };
        let sentences = [
            sentence("At 5% these vary over time", |p| p <= MOVEMENT_LEVEL),
            sentence(unproven, |p| p > MOVEMENT_LEVEL),
            sentence("These are estimated to vary, but were not tested", f64::is_nan),
        ];
        let mut words = joined(sentences.into_iter().flatten(), " ");
        let lasting: Vec<&str> = self
            .variances
            .iter()
            .zip(self.dampings())
            .filter(|((_, variance), rho)| {
                !self.persistences.is_empty() && *variance > 0.0 && *rho > Some(0.99)
            })
            .map(|((name, _), _)| name.as_str())
            .collect();
        if !lasting.is_empty() {
            let (place, near) = if matches!(self.specification, Specification::Evolving { .. }) {
                ("At", "near")
            } else {
                ("For", "on or near its boundary of")
            };
            words +=
                &format!(" {place} {} ρ is {near} 1, as with a unit root.", listed(lasting, "and"));
        }
        words += &self.cycle_in_words(p_values);
        if let Some(slope) = self.component("slope") {
            let [mean, se] =
                [&slope.mean, &slope.se].map(|path| significant(path.values()[path.len() - 1], 3));
            words +=
                &format!(" At the end the trend changes by {mean} a period (standard error {se}).");
        }
        words
    }
}

/// A part of the series, named with the scale on which the parts add up.
fn part_in_words(name: &str, transform: Transform) -> String {
    match transform {
        Transform::Identity => name.into(),
        _ => format!("{name} in {}", transform.in_words()),
    }
}

fn path_chart(component: &Component, transform: Transform) -> Result<Chart> {
    let Component { mean, se } = component;
    let bound = |side: f64| {
        mean.zip(se, mean.label().clone(), |mean, se| Ok(mean + side * normal_quantile(0.975) * se))
    };
    let chart = Chart::new(Axis::Time(mean.calendar()))
        .titled(format!("{}, with 95% band", part_in_words(mean.name(), transform)));
    Ok(chart
        .draw(Mark::between(&bound(-1.0)?, &bound(1.0)?), Ink::Shade(0))
        .draw(Mark::of_series(mean), Ink::MAIN))
}

impl ModelReport for Components {
    fn type_name(&self) -> &'static str {
        match self.specification {
            Specification::Structural { .. } => "Structural",
            Specification::Evolving { .. } => "Evolving",
            Specification::TimeVarying { .. } => "Tvp",
        }
    }

    fn fields(&self, transform: Transform) -> Fields<'_> {
        let variances = move || Value::list(self.moving().map(|(_, variance)| *variance));
        let paths = move |part: fn(&Component) -> &Series| {
            Panel::new(self.components.iter().map(part).cloned().collect())
        };
        let movement = move || {
            let tested = self.variances.iter().zip(self.p_values()).filter(|(_, p)| !p.is_nan());
            Value::list(tested.map(|((name, _), p)| {
                Value::record([("part", name.as_str().into()), ("p", p.into())])
            }))
        };
        let particular = match self.specification {
            Specification::Structural { .. } => {
                let variance = move |name| {
                    (
                        name,
                        if name == "level" {
                            self.variance(name).or(Ok(0.0))
                        } else {
                            self.variance(name)
                        }
                        .into(),
                    )
                };
                fields![
                    ..self.decomposition_fields(transform),
                    slope: self.path("slope"),
                    variances: Value::record(
                        ["irregular", "level", "slope", "seasonal"].map(variance),
                    ),
                    cycle: self
                        .path("cycle")
                        .and_then(|cycle| self.contribution(cycle, &self.signal.mean, transform)),
                    cycle_period: self.cycle_period().map(|(period, _)| period),
                    cycle_damping: self.cycle_period().map(|_| self.persistences[0]),
                    cycle_variance: self.variance("cycle"),
                ]
            }
            Specification::Evolving { .. } => fields![
                ..self.decomposition_fields(transform),
                rho: self.rho(),
                variances: variances(),
                irregular_variance: self.variance("irregular"),
            ],
            Specification::TimeVarying { .. } => fields![
                paths: paths(|path| &path.mean),
                paths_se: paths(|path| &path.se),
                variances: variances(),
                irregular_variance: self.variance("irregular"),
                rho: self.rho(),
            ],
        };
        fields![
            ..fields![
                smoothed: transform.undo_series(&self.signal.mean),
                smoothed_se: self.signal_se(transform),
            ],
            ..fields![
                movement: movement(),
                marginal_loglik: self.marginal().loglik,
                marginal_aic: self.marginal().criterion(Criterion::Aic),
                marginal_bic: self.marginal().criterion(Criterion::Bic),
            ],
            ..particular,
        ]
    }

    fn document(&self) -> Document {
        let model = &self.estimation;
        let y = &self.estimation.series;
        let p_values = self.p_values();
        let marginal = self.marginal();
        let gaps = y.gaps().count();
        let present = y.len() - y.gaps().count();
        let gaps = if gaps > 0 { format!(" and {gaps} missing") } else { String::new() };
        let mut report = Document::titled(format!("{} of {}", self.title().0, y.label()))
            .fact(
                "Sample",
                format!(
                    "{}, {}{gaps}; {} of them initialise the states",
                    y.span(),
                    counted(present, "observation"),
                    present - model.nobs()
                ),
            )
            .fact("Model", self.specification.in_words())
            .fact("Terms", self.terms.in_words())
            .fact("Method", "exact diffuse likelihood, the best of several starts")
            .table(self.variance_table(&p_values));
        if !model.estimates.is_empty() {
            report = report.table(
                coefficient_table(model, &model.estimates)
                    .captioned(format!("Coefficients at {}", y.last())),
            );
        }
        report
            .paragraph(left_out_in_words(&model.regressors.left_out))
            .fact("Fit", fit_in_words(model))
            .fact(
                "Marginal",
                format!(
                    "log-likelihood {}, AIC {}, BIC {}; compare models by these",
                    fixed(marginal.loglik, 2),
                    fixed(marginal.criterion(Criterion::Aic), 2),
                    fixed(marginal.criterion(Criterion::Bic), 2)
                ),
            )
            .conclusion(self.conclusion(&p_values))
    }

    fn summary(&self) -> Summary {
        let summary = Summary::new(format!("{}s", self.title().0))
            .cell("n", Cell::count(self.estimation.nobs()));
        let summary =
            self.variances.iter().take(5).fold(summary, |row, (name, variance)| {
                row.cell(name, Cell::value(variance.sqrt()))
            });
        summary
            .cell("log-likelihood", Cell::Number(fixed(self.estimation.loglik, 2)))
            .cell("marginal", Cell::Number(fixed(self.marginal().loglik, 2)))
            .note("The entries are the standard deviations of the shocks to each component.")
    }

    fn figure(&self, transform: Transform) -> Result<Figure> {
        let y = &self.estimation.series;
        let (name, main) = match self.specification {
            Specification::Structural { .. } => ("trend", self.path("trend")?),
            _ => ("smoothed", self.signal.mean.clone()),
        };
        let mut charts = vec![
            Chart::new(Axis::Time(y.calendar()))
                .draw_named(y.name(), Mark::of_series(&transform.undo_series(y)?), Ink::Muted)
                .draw_named(name, Mark::of_series(&transform.undo_series(&main)?), Ink::MAIN),
        ];
        for component in self.components.iter().filter(|component| component.mean.name() != name) {
            charts.push(path_chart(component, transform)?);
        }
        if self.variance("irregular").is_ok_and(|variance| variance > 0.0) {
            charts.push(
                Chart::of_series(&self.irregular()?).titled(part_in_words("irregular", transform)),
            );
        }
        Ok(Figure {
            title: format!("{} of {}", self.title().0, y.label()),
            name: format!("{} {}", y.name(), self.title().1),
            charts,
        })
    }
}
