//! `ensemble`, and what `analyze` needs of it.

use std::sync::Arc;

use crate::base::error::Result;
use crate::base::words::{counted, some_of};
use crate::data::Series;
use crate::methods::automatic::ensemble::{
    Ensemble, EnsembleOptions, fault_of_forecasts, forecast_medians,
};
use crate::methods::core::model::Forecaster;
use crate::methods::core::terms::{Extra, Holiday, Terms};
use crate::methods::prepare::Request;
use crate::natives::Arguments;
use crate::natives::effects::{outlier_records, request, warn_of_preparation};
use crate::natives::models::forecaster_of;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark, dated};
use crate::value::{Fields, Outcome, Summary, Value, fields};

pub fn adapter(args: &Arguments) -> Result<Value> {
    fit(args, None)
}

pub fn with_guest(args: &Arguments) -> Result<Value> {
    fit(args, Some(forecaster_of(args.get("guest")?)?.shared()))
}

fn fit(args: &Arguments, guest: Option<Arc<dyn Forecaster>>) -> Result<Value> {
    let ensemble = Ensemble::fit(
        args.series()?,
        EnsembleOptions { request: Request { transform: None, ..request(args)? }, guest },
        args.engine(),
    )?;
    warn_of_preparation(&ensemble.removal.prepared, args);
    Ok(ensemble.into())
}

pub fn fault(args: &Arguments) -> Result<Value> {
    Ok(fault_of_forecasts(forecaster_of(args.subject()?)?)?.unwrap_or_default().into())
}

/// The last years of the data, and after them each member's forecasts and those of the whole.
pub fn paths_chart(whole: &dyn Forecaster, paths: Vec<(String, Series)>) -> Result<Chart> {
    let y = whole.series();
    let together = forecast_medians(whole, whole.series())?;
    let recent = y
        .window(y.indices().end - 2 * together.len() as i64..y.indices().end)
        .unwrap_or_else(|| y.clone());
    let mut chart = Chart::new(Axis::Time(y.calendar())).draw_named(
        "observed",
        Mark::of_series(&recent),
        Ink::Muted,
    );
    for (place, (name, path)) in paths.iter().enumerate() {
        chart = chart.draw_named(
            name,
            Mark::of_series(path),
            Ink::Distinct(place + 1, paths.len() + 1),
        );
    }
    let line = Mark::of_series(&together);
    let ink = Ink::Distinct(0, paths.len() + 1);

    Ok(chart.draw_named("together", line, ink).draw(Mark::Dots(dated(&together)), ink))
}

fn holidays_in(terms: &Terms) -> Value {
    Value::list(terms.extras.iter().filter_map(Extra::holiday).map(Holiday::source))
}

impl Ensemble {
    fn title(&self) -> String {
        format!("Ensemble forecaster of {}", self.series().label())
    }

    fn facts(&self) -> Document {
        let y = self.series();
        let prepared = &self.removal.prepared;
        let mut sample = format!(
            "{}, {}",
            prepared.series.span(),
            counted(prepared.series.present().len(), "observation")
        );
        if prepared.series.len() < y.len() {
            sample += "; the earlier ones are not used";
        }
        let mut report = Document::titled(self.title()).fact("Sample", sample);
        if !prepared.given.is_empty() {
            report = report.fact("Effects", prepared.given.in_words());
        }
        if !prepared.closed.is_empty() {
            report = report.fact(
                "Closed",
                format!("on {}, which is forecast as zero", prepared.closed.in_words()),
            );
        }
        for crisis in self.removal.crises_in_words() {
            report = report.fact("Bridged", format!("{crisis}, a crisis that is over"));
        }
        let removed = self.removal.removed();
        if !removed.is_empty() {
            let events = removed.iter().map(|(event, _)| event);
            report = report.fact("Taken out", some_of(events, 12));
        }
        report
    }

    fn conclusion(&self) -> &'static str {
        match self.members.len() {
            1 => {
                "The series allows only the simplest method, so its intervals are a rough guide \
                 at best."
            }
            2 | 3 => {
                "Each forecast is the mean of the members'. The intervals allow for their \
                 disagreement."
            }
            _ => {
                "Each forecast is the mean of the members' forecasts without the highest and the \
                 lowest, and a weight is a member's average share in it over two years. The \
                 intervals allow for their disagreement."
            }
        }
    }
}

impl Outcome for Ensemble {
    fn type_name(&self) -> &'static str {
        "Ensemble"
    }

    fn fields(&self) -> Fields<'_> {
        let members = move || -> Result<Value> {
            let each = self.members.iter().zip(self.weights()?);
            Ok(Value::list(each.map(|(member, weight)| {
                Value::record([
                    ("name", member.name.into()),
                    ("model", member.forecaster.description().into()),
                    ("weight", weight.into()),
                ])
            })))
        };
        let left_out = move || {
            Value::list(self.absent.iter().map(|absentee| {
                Value::record([
                    ("name", absentee.name.into()),
                    ("reason", absentee.reason.as_str().into()),
                ])
            }))
        };
        fields![
            members: members(),
            left_out: left_out(),
            outliers: outlier_records(self.removal.removed()),
            holidays: holidays_in(&self.removal.prepared.given),
            closed_days: holidays_in(&self.removal.prepared.closed),
        ]
    }

    fn document(&self) -> Document {
        let mut table = Table::new(["member", "weight", "model"]);
        for (member, weight) in self.members.iter().zip(self.weights().unwrap_or_default()) {
            table.row(
                member.name,
                [Cell::ratio(weight), Cell::text(member.forecaster.description())],
            );
        }
        let left_out = self
            .absent
            .iter()
            .map(|absentee| format!("Without {}: {}.", absentee.name, absentee.reason));
        left_out.fold(self.facts().table(table), Document::paragraph).conclusion(self.conclusion())
    }

    fn summary(&self) -> Summary {
        Summary::new("Ensemble forecasters")
            .cell("members", Cell::count(self.members.len()))
            .cell("left out", Cell::count(self.absent.len()))
            .cell("outliers", Cell::count(self.removal.removed().len()))
    }

    fn figure(&self) -> Result<Figure> {
        let paths = self.paths()?.into_iter().map(|(member, path)| (member.name.to_string(), path));
        Ok(Figure::single(
            self.title(),
            format!("{} ensemble", self.series().name()),
            paths_chart(self, paths.collect())?,
        ))
    }

    fn as_forecaster(&self) -> Option<&dyn Forecaster> {
        Some(self)
    }
}
