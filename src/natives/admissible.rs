//! `admissible`, and its warning in `forecast`.

use super::frequencies::angles;
use super::{Arguments, Native};
use crate::base::error::{Error, Result};
use crate::base::words::{counted, some_of};
use crate::data::Calendar;
use crate::methods::core::admissible::Admissibility;
use crate::methods::core::model::yearly_changes;
use crate::methods::multivariate::panels::PanelModel;
use crate::methods::multivariate::systems::{SystemModel, Vecm};
use crate::render::document::{Cell, Document};
use crate::render::number::significant;
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub const NATIVES: &[Native] = &[("admissible", admissible), ("_is_admissible", is_admissible)];

struct Report {
    subject: String,
    description: String,
    calendar: Calendar,
    found: Admissibility,
    /// So many years ahead, each season's change over a year.
    changes: Result<(usize, Vec<f64>)>,
}

fn admissible(args: &Arguments) -> Result<Value> {
    if let Ok(model) = args.subject::<&PanelModel>() {
        return Ok(of_panel(model, args)?.into());
    }
    if let Ok(model) = args.subject::<&Vecm>() {
        let series = &model.sample.series;
        let changes = Err(Error::new("the model has several series"));
        let subject = some_of(series.iter().map(|y| y.name()), 6);
        return Ok(Report {
            subject,
            description: model.description(),
            calendar: series[0].calendar(),
            found: model.admissibility(),
            changes,
        }
        .into());
    }
    let model = super::models::model_of(&args.values[0])?;
    let y = &model.estimation().series;
    let years = (1000 / y.frequency()).clamp(2, 50);
    Ok(Report {
        subject: y.label().to_string(),
        description: model.description(),
        calendar: y.calendar(),
        found: model.admissibility()?,
        changes: yearly_changes(model, years).map(|changes| (years, changes)),
    }
    .into())
}

fn is_admissible(args: &Arguments) -> Result<Value> {
    Ok(super::models::model_of(&args.values[0])?.admissibility()?.joined.is_empty().into())
}

fn of_panel(model: &PanelModel, args: &Arguments) -> Result<Report> {
    let seasons = model.members[0].series.frequency();
    let free = model.unrestricted_roots(args.engine())?;
    let joined: Vec<usize> = (1..=seasons / 2)
        .filter(|cycles| free.iter().any(|entry| entry.contains(cycles)))
        .collect();
    let roots = (1..=seasons / 2).filter(|cycles| {
        joined.contains(cycles) || model.members.iter().any(|entry| entry.roots.contains(cycles))
    });
    let concerned = model.members.iter().zip(&free).filter(|(_, roots)| !roots.is_empty());
    let concerned = some_of(concerned.map(|(member, _)| member.series.name()), 12);
    Ok(Report {
        subject: "a panel".into(),
        description: model.description()
            + &if joined.is_empty() {
                concerned
            } else {
                format!("; the rule finds roots in {concerned}")
            },
        calendar: model.members[0].series.calendar(),
        found: Admissibility { roots: roots.collect(), joined, has_seasonal_trends: false },
        changes: Err(Error::new("a panel model has no forecasts")),
    })
}

/// `None` if the model is admissible.
pub fn warning(found: &Admissibility, seasons: usize) -> Option<String> {
    (!found.joined.is_empty()).then(|| {
        format!(
            "the model is not admissible: it combines a seasonal unit root at {} with free \
             seasonal intercepts, so its seasons drift apart without bound; keep the root or the \
             intercepts, not both",
            angles(&found.joined, seasons)
        )
    })
}

impl Report {
    fn verdict(&self) -> String {
        let verdict =
            match (warning(&self.found, self.calendar.frequency()), self.found.roots.is_empty()) {
                (Some(warning), _) => format!("T{}.", &warning[1..]),
                (None, true) => {
                    "The model is admissible: no intercepts drive a seasonal unit root.".into()
                }
                (None, false) => {
                    "The model is admissible: it has no free seasonal intercepts where it has a \
                 seasonal unit root."
                        .into()
                }
            };
        let trends = " Its seasonal trends also make the seasons diverge permanently, so be wary \
            of long forecasts.";
        verdict + if self.found.has_seasonal_trends { trends } else { "" }
    }

    fn roots_in_words(&self) -> String {
        if self.found.roots.is_empty() {
            "none".into()
        } else {
            angles(&self.found.roots, self.calendar.frequency())
        }
    }
}

impl Outcome for Report {
    fn type_name(&self) -> &'static str {
        "Admissibility"
    }

    fn fields(&self) -> Fields<'_> {
        fields![
            admissible: self.found.joined.is_empty(),
            unit_roots: self.found.roots.clone(),
            drifting: self.found.joined.clone(),
            yearly_changes: self.changes.clone().map(|(_, changes)| changes),
            verdict: self.verdict(),
        ]
    }

    fn document(&self) -> Document {
        let mut report = Document::titled(format!("Admissibility of a model for {}", self.subject))
            .fact("Model", &self.description)
            .fact("Seasonal roots", self.roots_in_words());
        if let Ok((years, changes)) = &self.changes {
            let [low, high] = [f64::min, f64::max]
                .map(|end| significant(changes.iter().copied().fold(changes[0], end), 3));
            let spread = if low == high {
                format!("every season's forecast changes by {low}")
            } else {
                format!("the seasons' forecasts change by between {low} and {high}")
            };
            let cycle = self.calendar.cycle_name();
            report = report
                .fact("Long run", format!("after {}, {spread} a {cycle}", counted(*years, cycle)));
        }
        report.conclusion(self.verdict())
    }

    fn summary(&self) -> Summary {
        Summary::new("Admissibility")
            .cell("seasonal roots", Cell::text(self.roots_in_words()))
            .cell("admissible", Cell::text(if self.found.joined.is_empty() { "yes" } else { "no" }))
    }
}
