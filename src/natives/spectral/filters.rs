//! `bandpass`, `bandstop` and frequency responses.

use std::f64::consts::{PI, TAU};

use crate::base::error::Result;
use crate::base::limits;
use crate::base::words::{counted, polynomial_in_words, shortened};
use crate::data::Calendar;
use crate::methods::core::sample::require_seasons;
use crate::methods::models::spectral::{BandFilter, gain};
use crate::natives::Arguments;
use crate::natives::frequencies::frequency_in_words;
use crate::numeric::fourier::radians;
use crate::render::document::{Cell, Document, Table};
use crate::render::figure::{Axis, Chart, Figure, Ink, Mark};
use crate::render::number::fixed;
use crate::value::{Fields, Outcome, Summary, Value, fields};

/// Three years.
fn leads(args: &Arguments) -> Result<usize> {
    Ok(args
        .optional_count("leads", 1..=3 * limits::ORDER)?
        .unwrap_or(3 * args.series()?.frequency()))
}

pub fn pass(args: &Arguments) -> Result<BandFilter> {
    let seasons = args.series()?.frequency() as f64;
    BandFilter::pass(
        &args
            .get::<Option<Vec<f64>>>("periods")?
            .unwrap_or(vec![(1.5 * seasons).max(2.0), 8.0 * seasons]),
        leads(args)?,
    )
}

pub fn stop(args: &Arguments) -> Result<BandFilter> {
    if args.get::<Option<Vec<f64>>>("periods")?.is_some() {
        return Ok(pass(args)?.complement());
    }
    require_seasons(args.series()?, "a filter for the seasonal bands")?;
    BandFilter::seasonal_stop(args.series()?.frequency(), args.get("half_width")?, leads(args)?)
}

struct Response {
    name: String,
    weights: Vec<f64>,
    calendar: Calendar,
    aim: Option<BandFilter>,
}

pub fn response(filter: BandFilter, args: &Arguments) -> Result<Value> {
    let name = format!(
        "a band-{} filter with {}",
        if filter.passes { "pass" } else { "stop" },
        counted(filter.weights.len() / 2, "lead")
    );
    Ok(Response {
        name,
        weights: filter.weights.clone(),
        calendar: args.series()?.calendar(),
        aim: Some(filter),
    }
    .into())
}

pub fn of_coefficients(args: &Arguments) -> Result<Value> {
    let weights = args.polynomial("coefficients")?;
    let calendar = Calendar::yearly(args.count("frequency", 1..=limits::FREQUENCY)?)?;
    Ok(Response {
        name: shortened(&polynomial_in_words(&weights), 60),
        weights,
        calendar,
        aim: None,
    }
    .into())
}

impl Response {
    /// In radians, through every seasonal frequency.
    fn grid(&self) -> impl Iterator<Item = f64> + use<> {
        let steps = self.calendar.frequency() * 480usize.div_ceil(self.calendar.frequency()).max(4);
        (0..=steps).map(move |step| PI * step as f64 / steps as f64)
    }

    fn cycles(&self) -> Vec<f64> {
        self.grid().map(|frequency| frequency / TAU * self.calendar.frequency() as f64).collect()
    }

    fn gains(&self) -> Vec<f64> {
        self.grid().map(|frequency| gain(&self.weights, frequency)).collect()
    }

    fn largest_gain(&self) -> f64 {
        self.gains().into_iter().fold(0.0, f64::max)
    }
}

impl Outcome for Response {
    fn type_name(&self) -> &'static str {
        "FrequencyResponse"
    }

    fn fields(&self) -> Fields<'_> {
        fields![weights: self.weights.clone(), cycles: self.cycles(), gain: self.gains()]
    }

    fn document(&self) -> Document {
        let seasons = self.calendar.frequency();
        let mut table = Table::new(["frequency", "gain"]);
        let at = |cycles: usize| gain(&self.weights, radians(cycles, seasons));
        table.rows_or_ends(seasons / 2 + 1, 30, |cycles| {
            (frequency_in_words(cycles, self.calendar), vec![Cell::ratio(at(cycles))])
        });
        let pattern = match (1..=seasons / 2).map(at).fold(0.0, f64::max) {
            ..1e-9 => "removes a fixed seasonal pattern".into(),
            most => format!(
                "multiplies the amplitude of a fixed seasonal pattern by up to {}",
                fixed(most, 3)
            ),
        };
        (Document::titled(format!("Frequency response of {}", self.name)).table(table)).conclusion(
            format!("The filter {pattern}. Its largest gain is {}.", fixed(self.largest_gain(), 3)),
        )
    }

    fn summary(&self) -> Summary {
        Summary::new("Frequency responses")
            .cell("weights", Cell::count(self.weights.len()))
            .cell("largest gain", Cell::ratio(self.largest_gain()))
    }

    fn figure(&self) -> Result<Figure> {
        let line = |gains: Vec<f64>| Mark::Line(self.cycles().into_iter().zip(gains).collect());
        let mut chart =
            Chart::new(Axis::Numbers(format!("cycles a {}", self.calendar.cycle_name())))
                .measuring("gain")
                .reaching(0.0, 1.0);
        chart = match &self.aim {
            Some(aim) => chart
                .draw_named(
                    "ideal",
                    line(self.grid().map(|at| aim.ideal_gain(at)).collect()),
                    Ink::Guide,
                )
                .draw_named("actual", line(self.gains()), Ink::MAIN),
            None => chart.draw(line(self.gains()), Ink::MAIN),
        };
        Ok(Figure::single(
            format!("Frequency response of {}", self.name),
            "frequency response",
            chart,
        ))
    }
}
