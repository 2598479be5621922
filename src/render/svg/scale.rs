//! Axes: their ranges, and ticks at round numbers and real dates.

use std::ops::Range;

use jiff::ToSpan;
use jiff::civil::Date;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use super::style::{fitted, text_width};
use crate::data::{Calendar, Period, decimal_year};
use crate::render::figure::Axis;
use crate::render::number;

#[derive(Clone)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    is_logarithmic: bool,
    pub ticks: Vec<(f64, String)>,
}

/// The finite extent of `values`, widened by `margin` of itself. Never empty or infinite.
fn extent(values: impl Iterator<Item = f64>, margin: f64) -> (f64, f64) {
    let finite = values.filter(|value| value.is_finite()).map(|value| value.clamp(-1e307, 1e307));
    let (low, high) =
        finite.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (x.min(low), x.max(high)));
    let room = match high - low {
        _ if low > high => return (0.0, 1.0),
        width if width > (1e-13 * high.abs()).max(1e-300) => margin * width,
        _ if high.abs() > 1e-290 => (0.05 * high.abs()).min(1.0).max(1e-9 * high.abs()),
        _ => 1.0,
    };
    (low - room, high + room)
}

/// The smallest of 1, 2, 5, 10, … that cuts `width` into at most `most` parts.
fn round_step(width: f64, most: usize) -> f64 {
    let least = width / most.max(2) as f64;
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

fn multiples(low: f64, high: f64, step: f64) -> Vec<f64> {
    let first = (low / step - 1e-9).ceil();
    (0..100)
        .map(|n| (first + f64::from(n)) * step)
        .take_while(|&tick| tick <= high + 1e-9 * step)
        .collect()
}

fn number_ticks(low: f64, high: f64, step: f64) -> Vec<(f64, String)> {
    let step_power = step.log10().floor();
    let top_power = low.abs().max(high.abs()).log10().floor();
    let label = |tick: f64| match tick {
        _ if step_power >= -5.0 && top_power < 8.0 => {
            number::fixed(tick, (-step_power).max(0.0) as usize)
        }
        0.0 => "0".into(),
        _ => format!("{tick:.*e}", (top_power - step_power).max(0.0) as usize),
    };
    multiples(low, high, step).into_iter().map(|tick| (tick, label(tick))).collect()
}

fn time_ticks(calendar: Calendar, low: f64, high: f64, most: usize) -> Vec<(f64, String)> {
    let frequency = calendar.frequency();
    if high - low >= 3.0 || frequency == 1 {
        let years = multiples(low, high, round_step(high - low, most).max(1.0));
        return years.into_iter().map(|year| (year, number::fixed(year, 0))).collect();
    }
    // Dates within a year have longer labels.
    let most = (most * 2 / 3).max(2);
    if !calendar.has_days() {
        let periods = (high - low) * frequency as f64;
        let mut steps = (1..=frequency).filter(|step| frequency.is_multiple_of(*step));
        let step = steps.find(|step| periods <= (step * most) as f64).unwrap_or(frequency);
        let indices = multiples(low * frequency as f64, high * frequency as f64, step as f64);
        return indices
            .into_iter()
            .map(|i| (i / frequency as f64, Period::At(calendar, i as i64).to_string()))
            .collect();
    }
    let days = (high - low) * 365.25;
    let steps = [(1, 0), (2, 0), (7, 0), (14, 0), (0, 1), (0, 2), (0, 3), (0, 6)];
    let fits =
        |(step_days, months): &(i32, i32)| days <= f64::from(step_days + 30 * months) * most as f64;
    let (step_days, months) = steps.into_iter().find(fits).unwrap_or((0, 12));
    let dates = Date::new(low as i16, 1, 1)
        .into_iter()
        .flat_map(|first| first.series(months.months().days(step_days)));
    let label =
        |date: Date| date.strftime(if months > 0 { "%b %Y" } else { "%-d %b %Y" }).to_string();
    let ticks = dates.map(|date| (decimal_year(date), label(date)));
    ticks.skip_while(|(time, _)| *time < low).take_while(|(time, _)| *time <= high).collect()
}

impl Scale {
    /// `most` is how many labels have room.
    pub fn horizontal(axis: &Axis, values: impl Iterator<Item = f64>, most: usize) -> Self {
        let (low, high) = match axis {
            Axis::Categories(names) => (-0.5, names.len() as f64 - 0.5),
            Axis::Counts(_) => extent(values.flat_map(|x| [x - 0.6, x + 0.6]), 0.0),
            Axis::Time(_) | Axis::Numbers(_) => extent(values, 0.015),
        };
        let ticks = match axis {
            Axis::Time(calendar) => time_ticks(*calendar, low, high, most),
            Axis::Numbers(_) => number_ticks(low, high, round_step(high - low, most)),
            Axis::Counts(_) => number_ticks(low, high, round_step(high - low, most).max(1.0)),
            Axis::Categories(names) => {
                let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(1);
                Self::named(names, 1.0, 8 * most / (longest.min(24) + 1)).ticks
            }
        };
        Self { low, high, is_logarithmic: false, ticks }
    }

    /// Names at 0, `step`, 2·`step`, …, of which `most` have room.
    pub fn named(names: &[String], step: f64, most: usize) -> Self {
        let last = (names.len() - 1) as f64 * step;
        let every = names.len().div_ceil(most.max(1));
        let ticks = names
            .iter()
            .enumerate()
            .step_by(every)
            .map(|(at, name)| (at as f64 * step, fitted(name, 1, text_width("n", 1) * 24)));
        Self {
            low: last.min(0.0) - 0.5,
            high: last.max(0.0) + 0.5,
            is_logarithmic: false,
            ticks: ticks.collect(),
        }
    }

    pub fn vertical(values: impl Iterator<Item = f64>, is_logarithmic: bool, most: usize) -> Self {
        if !is_logarithmic {
            let (low, high) = extent(values, 0.05);
            return Self {
                low,
                high,
                is_logarithmic,
                ticks: number_ticks(low, high, round_step(high - low, most)),
            };
        }
        let (low, high) = extent(values.map(f64::log10), 0.0);
        // Ordinates that are zero but for rounding would flatten all the rest.
        let (low, high) = (low.max(high - 10.0).floor(), (high + 0.1).max(low.floor() + 1.0));
        let powers = multiples(low, high, round_step(high - low, most).max(1.0));
        let ticks = powers
            .into_iter()
            .map(|power| 10f64.powf(power))
            .map(|tick| (tick, number::general(tick)));
        Self {
            low: 10f64.powf(low),
            high: 10f64.powf(high),
            is_logarithmic,
            ticks: ticks.collect(),
        }
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first, last): (i32, i32)) -> i32 {
        let place = |x: f64| if self.is_logarithmic { x.ln() } else { x };
        let share = (place(value.clamp(self.low, self.high)) - place(self.low))
            / (place(self.high) - place(self.low));
        first + (share * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_minor = hint.weight().allow_light_points();
        self.ticks.iter().filter(|_| !is_minor).map(|(tick, _)| *tick).collect()
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks
            .iter()
            .find(|(tick, _)| tick == value)
            .map(|(_, label)| label.clone())
            .unwrap_or_default()
    }
}
