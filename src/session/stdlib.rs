//! The standard library's source, embedded in the program.

use std::path::Path;
use std::sync::OnceLock;

use crate::base::error::{Error, Result};
use crate::check::Checker;
use crate::natives;
use crate::plan::Type;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../stdlib/", $name)))),*]
    };
}

/// Each may use what those before it declare. The first line of each is its topic in the help.
const FILES: &[(&str, &str)] = &files![
    "results.szn",
    "reports.szn",
    "files.szn",
    "series.szn",
    "numbers.szn",
    "terms.szn",
    "overview.szn",
    "descriptive.szn",
    "systems.szn",
    "models.szn",
    "periodic.szn",
    "unit_roots.szn",
    "strategies.szn",
    "seasonality.szn",
    "arima.szn",
    "adjustment.szn",
    "smoothing.szn",
    "forecast.szn",
    "panels.szn",
    "decisions.szn",
    "analyze/stages.szn",
    "analyze/candidates.szn",
    "analyze/command.szn",
    "cointegration.szn",
    "spectral.szn",
];

/// The files whose commands are written in sezon. Reading them is half of the start-up, and no other needs them.
const STRATEGIES: [&str; 4] = ["strategies", "seasonality", "analyze/", "cointegration"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    WithoutStrategies,
}

/// Read once in a process. Every session has a copy, so their types are the same.
fn whole() -> Result<&'static Checker> {
    static WHOLE: OnceLock<Result<Checker>> = OnceLock::new();
    WHOLE.get_or_init(|| read(Extent::Whole)).as_ref().map_err(Error::clone)
}

/// A checker that knows the standard library.
pub fn checker() -> Result<Checker> {
    whole().cloned()
}

pub fn checker_with(extent: Extent) -> Result<Checker> {
    if extent == Extent::Whole { checker() } else { read(extent) }
}

pub fn named_type(name: &str) -> Result<Type> {
    let named = whole()?.library().types.get(name);
    named
        .cloned()
        .map(Type::Named)
        .ok_or_else(|| Error::internal(format!("`{name}` is not declared")))
}

fn read(extent: Extent) -> Result<Checker> {
    let mut checker = Checker::new(natives::find);
    let is_strategy = |name: &str| STRATEGIES.iter().any(|start| name.starts_with(start));
    let sources: Vec<_> = FILES
        .iter()
        .filter(|(name, _)| extent == Extent::Whole || !is_strategy(name))
        .map(|(name, text)| checker.sources.add(name, text, Path::new(""), true))
        .collect();
    match checker.check(&sources) {
        Ok(_) => Ok(checker),
        Err(errors) => Err(Error::internal(checker.sources.render(&errors[0], false))),
    }
}
