//! The kind of seasonality and its pattern, in the user's words and units.

use super::{HIGH, MODERATE, Weighed};
use crate::base::words::{counted, joined};
use crate::methods::automatic::kinds::{Course, Kind};
use crate::methods::core::prediction::USUAL_SCORE;
use crate::methods::core::transform::Transform;
use crate::render::number::{fixed, significant};

/// From this probability on, the answer says that drifting and periodic models fit best together.
const WORTH_SAYING: f64 = 0.5;

/// Never 0% or 100%.
fn in_percent(probability: f64) -> String {
    match (100.0 * probability).round() {
        ..1.0 => "under 1%".into(),
        percent => format!("{}%", percent.min(99.0)),
    }
}

fn predicate(kind: Kind) -> &'static str {
    match kind {
        Kind::None => "is absent",
        Kind::Fixed => "is fixed",
        Kind::Drifting => "drifts",
        Kind::Periodic => "is periodic",
    }
}

impl Weighed {
    pub(super) fn answer(&self) -> String {
        let weighing = &self.classified.weighing;
        let name = self.series().name();
        if weighing.scale.is_none() {
            return format!(
                "{name} is too short or too regular to show which kind of seasonality it has, so \
                 its pattern is taken as fixed."
            );
        }
        // The seasons of daily data are the days of the week, and nothing is said of the year.
        let is_yearly = self.series().calendar().cycle_name() == "year";
        let pattern = if is_yearly { "seasonal pattern" } else { "weekly pattern" };
        let mut ranked = Kind::ALL;
        ranked.sort_by(|a, b| weighing.probability(*b).total_cmp(&weighing.probability(*a)));
        let [first, second, ..] = ranked;
        let chance = |kind: Kind| in_percent(weighing.probability(kind));
        let named = |kind: &Kind| format!("{} {}", kind.name(), chance(*kind));
        // "None" is worth naming only where it is possible.
        let others = ranked[1..]
            .iter()
            .filter(|&&kind| kind != Kind::None || weighing.probability(kind) >= 0.01);
        let odds = format!("({}; {})", chance(first), joined(others.map(named), ", "));
        let probably = if weighing.probability(first) >= HIGH { "" } else { "probably " };
        let mut answer = match first {
            _ if weighing.probability(first) < MODERATE => format!(
                "The data cannot tell whether the {pattern} of {name} {} ({}) or {} ({}).",
                predicate(first),
                chance(first),
                predicate(second),
                chance(second)
            ),
            Kind::None => format!("{name} {probably}shows no {pattern} {odds}."),
            Kind::Fixed => format!("The {pattern} of {name} is {probably}fixed {odds}."),
            Kind::Drifting => format!("The {pattern} of {name} {probably}drifts {odds}."),
            Kind::Periodic => format!(
                "The seasonality of {name} is {probably}periodic {odds}: each season has its own \
                 dynamics."
            ),
        };
        if first == Kind::None && is_yearly {
            answer += " It may have been adjusted already.";
        }
        if weighing.of_both >= WORTH_SAYING {
            answer += " Models that do both fit best.";
        }
        answer
    }

    /// Whether effects on the model's scale are shares of the series.
    pub(super) fn is_relative(&self) -> bool {
        self.classified.prepared.transform == Transform::Log || self.series().label().is_logarithm()
    }

    /// In percent, or in the units of the data.
    pub(super) fn shown(&self, effect: f64) -> f64 {
        if self.is_relative() { 100.0 * effect.exp_m1() } else { effect }
    }

    /// A difference of two shown effects.
    fn distance_in_words(&self, distance: f64) -> String {
        format!(
            "{}{}",
            significant(distance.abs(), 2),
            if self.is_relative() { " percentage points" } else { "" }
        )
    }

    /// That of the course's latest value.
    pub(super) fn season_of(&self, course: &Course) -> usize {
        self.series().calendar().season(self.indices[course.positions[course.positions.len() - 1]])
    }

    fn season_name(&self, course: &Course) -> String {
        self.series().calendar().season_name(self.season_of(course))
    }

    /// Its present range, and how far it has moved or cannot have moved. Empty where there is no pattern.
    pub(super) fn pattern_in_words(&self) -> String {
        let weighing = &self.classified.weighing;
        let latest = |course: &Course| self.shown(course.effects[course.effects.len() - 1]);
        let movement = |course: &Course| latest(course) - self.shown(course.effects[0]);
        let (Some(lowest), Some(highest), Some(restless)) = (
            self.courses.iter().min_by(|a, b| latest(a).total_cmp(&latest(b))),
            self.courses.iter().max_by(|a, b| latest(a).total_cmp(&latest(b))),
            self.courses.iter().max_by(|a, b| movement(a).abs().total_cmp(&movement(b).abs())),
        ) else {
            return String::new();
        };
        let effect = |course: &Course| {
            let size = latest(course).abs();
            let size = if self.is_relative() { fixed(size, 1) + "%" } else { significant(size, 3) };
            format!(
                "{}{size} in {}",
                if latest(course) < 0.0 { "−" } else { "+" },
                self.season_name(course)
            )
        };
        let range = format!("runs from {} to {}", effect(lowest), effect(highest));
        let cycle = self.series().calendar().cycle_name();
        match (weighing.kind(), weighing.drift_ruled_out) {
            (Kind::None, _) => String::new(),
            (Kind::Fixed, Some(size)) => format!(
                "The pattern {range}. The data rule out a drift that moves each season by {} or \
                 more in a typical {cycle}.",
                self.distance_in_words(self.shown(size))
            ),
            (Kind::Fixed, None) => format!(
                "The pattern {range}. The sample is too short to rule out even a fast drift."
            ),
            _ if movement(restless).abs()
                < USUAL_SCORE * self.shown(restless.standard_errors[0]) =>
            {
                format!("The pattern {range}.")
            }
            (Kind::Drifting | Kind::Periodic, _) => format!(
                "The pattern now {range}. {} moved most: {} by {} in {}.",
                self.season_name(restless),
                if movement(restless) < 0.0 { "down" } else { "up" },
                self.distance_in_words(movement(restless)),
                counted(restless.effects.len() - 1, cycle)
            ),
        }
    }
}
