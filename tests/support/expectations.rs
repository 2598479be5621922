//! The values that a script in `tests/cases` expects, in its `#=` comments.

use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value as Json;

pub struct Expectation {
    pub line: usize,
    pub value: Json,
    pub tolerance: f64,
    /// The tolerance is a share of the largest magnitude in the value.
    pub is_relative: bool,
}

pub fn expectations(script: &str) -> impl Iterator<Item = Expectation> {
    static COMMENT: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"#= (.*?)(?: (~|\+-) (\S+))?$").unwrap());
    (1..).zip(script.lines()).filter_map(|(line, text)| {
        let found = COMMENT.captures(text)?;
        Some(Expectation {
            line,
            value: serde_json::from_str(&found[1]).unwrap(),
            tolerance: found.get(3).map_or(0.0, |tolerance| tolerance.as_str().parse().unwrap()),
            is_relative: found.get(2).is_some_and(|mode| mode.as_str() == "~"),
        })
    })
}

fn largest(value: &Json) -> f64 {
    value.as_array().map_or(value.as_f64().map_or(0.0, f64::abs), |items| {
        items.iter().map(largest).fold(0.0, f64::max)
    })
}

/// Infinite where they differ in more than their numbers.
fn distance(found: &Json, expected: &Json) -> f64 {
    match (found, expected, found.as_f64().zip(expected.as_f64())) {
        (Json::Array(a), Json::Array(b), _) if a.len() == b.len() => {
            a.iter().zip(b).map(|(a, b)| distance(a, b)).fold(0.0, f64::max)
        }
        (.., Some((a, b))) => (a - b).abs(),
        _ if found == expected => 0.0,
        _ => f64::INFINITY,
    }
}

impl Expectation {
    /// `shown` are the lines of `--format json`.
    pub fn found<'a>(&self, shown: &'a [Json]) -> &'a Json {
        shown.iter().rfind(|row| row["line"] == self.line).map_or(&Json::Null, |row| &row["value"])
    }

    /// On the scale of the tolerance.
    pub fn difference(&self, shown: &[Json]) -> f64 {
        let scale =
            if self.is_relative { largest(&self.value).max(f64::MIN_POSITIVE) } else { 1.0 };
        distance(self.found(shown), &self.value) / scale
    }
}
