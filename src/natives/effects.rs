//! The options `effects` and `outliers`, and their part of any result.

use super::Arguments;
use super::choices::Search;
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::words::{listed, some_of};
use crate::methods::core::estimates::Estimate;
use crate::methods::core::holidays::Country;
use crate::methods::core::terms::{Outlier, Terms};
use crate::methods::core::transform::Transform;
use crate::methods::prepare::{Prepared, Request};
use crate::methods::regarima::critical_value;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Ink, Mark};
use crate::render::number::fixed;
use crate::value::{Fields, Value, fields};

/// From `effects` and `outliers`, and from `calendar` and `country` where the command has them. Without the option
/// `calendar`, naming a country asks for its calendar.
pub fn request(args: &Arguments) -> Result<Request> {
    let country = if args.declares("country") { country(args)? } else { None };
    let chooses_calendar = match args.declares("calendar") {
        true => args.choice::<Search>("calendar")? == Search::Auto,
        false => country.is_some(),
    };
    if country.is_some() && !chooses_calendar {
        bail!(
            "`country` is for the automatic calendar, which `calendar none` turns off";
            [Advice::option("calendar", "leave one of them out"), Advice::option("effects", "give `working_days(country: …)` among the effects")]
        );
    }
    Ok(Request {
        effects: args.get::<&Terms>("effects")?.clone(),
        searches_outliers: args.choice::<Search>("outliers")? == Search::Auto,
        chooses_calendar,
        country,
        ..Request::default()
    })
}

pub fn country(args: &Arguments) -> Result<Option<&'static Country>> {
    args.get::<Option<&str>>("country")?.map(Country::find).transpose()
}

/// A script that keeps a result never sees its report, and would take the list of effects as complete.
pub fn warn_of_preparation(prepared: &Prepared, args: &Arguments) {
    let y = &prepared.series;
    prepared
        .given
        .and(&prepared.closed)
        .holiday_warnings(y, 0)
        .into_iter()
        .for_each(|warning| args.warn(warning));
    if let Some(crowd) = &prepared.crowd {
        args.warn(format!("in {}, {crowd}", y.name()));
    }
    let left_out = &prepared.effects.effects.left_out;
    if !left_out.is_empty() {
        args.warn(format!(
            "left out of the effects of {}, since it lies outside the observations or follows \
             from the rest of the model: {}",
            prepared.series.name(),
            some_of(left_out, 12)
        ));
    }
}

pub fn outlier_records(found: Vec<(Outlier, Estimate)>) -> Value {
    Value::list(found.into_iter().map(|(outlier, Estimate { value, se, .. })| {
        Value::record([
            ("kind", outlier.kind.name().into()),
            ("date", outlier.date.into()),
            ("estimate", value.into()),
            ("t", (value / se).into()),
        ])
    }))
}

impl Prepared {
    pub fn fields(&self) -> Fields<'_> {
        let effect = |Estimate { name, value, se, .. }| {
            Value::record([("name", name.into()), ("estimate", value.into()), ("se", se.into())])
        };
        let label = move || self.series.label().derived(|y| format!("linearized({y})"));
        fields![
            effects: Value::list(self.given_estimates().into_iter().map(effect)),
            outliers: outlier_records(self.found_estimates()),
            linearized: self.linearized().map(|linearized| linearized.labelled(label())),
        ]
    }

    /// How the outliers were searched for, if they were.
    pub fn search_fact(&self) -> Document {
        let Some(found) = &self.outliers else { return Document::default() };
        let count = if found.is_empty() { "none".into() } else { found.len().to_string() };
        let critical = fixed(critical_value(self.series.len()), 2);
        Document::default().fact("Outliers", format!("{count} found by a search for outliers, shifts and temporary changes with |t| above \
             {critical}"))
    }

    fn facts(&self) -> Document {
        match self.given.is_empty() {
            true => self.search_fact(),
            false => {
                Document::default().fact("Effects", self.given.in_words()).then(self.search_fact())
            }
        }
    }

    pub fn table(&self) -> Document {
        if self.effects.estimates.is_empty() {
            return Document::default();
        }
        let scale = match self.transform {
            Transform::Identity => String::new(),
            transform => format!(", in {}", transform.in_words()),
        };
        let source = self
            .estimated_by
            .as_ref()
            .map(|model| format!(", as {model} estimates them"))
            .unwrap_or_default();
        let mut table = Table::new(["", "estimate", "std. error", "t"])
            .captioned(format!("Effects on the series{scale}{source}"));
        let found = self.found_estimates().into_iter().map(|(_, estimate)| (estimate, " (found)"));
        for (Estimate { name, value, se, .. }, origin) in
            self.given_estimates().into_iter().map(|estimate| (estimate, "")).chain(found)
        {
            table
                .row(name + origin, [Cell::value(value), Cell::value(se), Cell::ratio(value / se)]);
        }
        Document::default().table(table)
    }

    pub fn notes(&self) -> Document {
        let mut notes = Document::default();
        let left_out = &self.effects.effects.left_out;
        if !left_out.is_empty() {
            notes = notes.paragraph(format!(
                "Left out of the effects, since it lies outside the observations or follows from \
                 the rest of the model: {}.",
                listed(left_out, "and")
            ));
        }
        if self.ends_in_outlier() {
            notes = notes.paragraph(format!(
                "At the last date, {}, an outlier cannot be told from the start of a level shift \
                 or a temporary change. It is taken as an outlier.",
                self.series.last()
            ));
        }
        notes
    }

    /// `report` with all that there is to say of the effects.
    pub fn added_to(&self, report: Document) -> Document {
        report.with_more_facts(self.facts()).after_last_table(self.table().then(self.notes()))
    }

    /// The series against its linearized form, if the two differ.
    pub fn chart(&self) -> Result<Option<Chart>> {
        if self.effects.estimates.is_empty() {
            return Ok(None);
        }
        let chart = Chart::new(Axis::Time(self.series.calendar()))
            .titled("The series with and without its effects")
            .draw_named("observed", Mark::of_series(&self.series), Ink::Distinct(1, 2))
            .draw_named("linearized", Mark::of_series(&self.linearized()?), Ink::MAIN);
        Ok(Some(chart))
    }
}
