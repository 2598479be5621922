//! What a series is called in reports, kept up as it is transformed.

use std::fmt;
use std::sync::Arc;

use crate::base::words::shortened;

/// Loops that keep transforming a series must not grow its label without end.
const LONGEST: usize = 60;

#[derive(Debug, Clone, PartialEq)]
pub struct Label {
    /// In the script's names: `diff(y)`.
    name: Arc<str>,
    /// In the data's names: `diff(log(production))`.
    definition: Arc<str>,
}

impl Label {
    pub fn new(name: &str) -> Self {
        let name: Arc<str> = name.into();
        Self { definition: name.clone(), name }
    }

    /// For values typed into a script, until a `let` names them.
    pub fn unnamed() -> Self {
        Self::new("series")
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the series was made by `log`.
    pub fn is_logarithm(&self) -> bool {
        self.definition.starts_with("log(") && self.definition.ends_with(')')
    }

    pub fn renamed(&self, name: &str) -> Self {
        match *self == Self::unnamed() || self.definition.ends_with('…') {
            true => Self::new(name),
            false => Self { name: name.into(), definition: self.definition.clone() },
        }
    }

    pub fn derived(&self, formula: impl Fn(&str) -> String) -> Self {
        self.combined(self, |text, _| formula(text))
    }

    /// `exp` of it, which undoes a `log`.
    pub fn exponentiated(&self) -> Self {
        let inner = self.definition.strip_prefix("log(").and_then(|rest| rest.strip_suffix(')'));
        inner
            .filter(|inner| !inner.contains(['(', ')']))
            .map_or_else(|| self.derived(|y| format!("exp({y})")), Self::new)
    }

    pub fn combined(&self, other: &Self, formula: impl Fn(&str, &str) -> String) -> Self {
        let apply = |first, other| shortened(&formula(first, other), LONGEST).into();
        Self {
            name: apply(&self.name, &other.name),
            definition: apply(&self.definition, &other.definition),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let is_part_of_word = |c: char| c.is_alphanumeric() || c == '_';
        let repeats_name =
            self.definition.split(|c| !is_part_of_word(c)).any(|word| word == &*self.name);
        if self.definition.ends_with('…') {
            write!(f, "{}", self.name)
        } else if repeats_name || self.name == self.definition || self.name.contains('(') {
            write!(f, "{}", self.definition)
        } else {
            write!(f, "{} = {}", self.name, self.definition)
        }
    }
}
