//! Keeps hints true to the command that the user wrote.
//!
//! A method's advice names the options of its own command. Other commands reach the same method
//! without having them, as `analyze` reaches `arima`, and the user may have followed it already.

use super::{Signature, Type};
use crate::base::advice::{Advice, Change, Hint};
use crate::base::error::Error;

/// What the user's call gives an option, as far as advice can be compared with it.
#[derive(Debug, Clone, Copy)]
pub enum Setting<'a> {
    Count(usize),
    Word(&'a str),
    Other,
}

impl Signature {
    /// The error with only the advice that a call with these settings, one for each parameter,
    /// can follow.
    pub fn vetted(&self, error: Error, settings: &[Setting]) -> Error {
        let pieces = error.advice().iter();
        let kept: Hint = pieces.filter(|piece| self.can_follow(piece, settings)).cloned().collect();
        match kept.pieces().len() {
            count if count == error.advice().len() => error,
            0 => error.hint(format!("`sezon help {}` says what it takes", self.name)),
            _ => error.advise(kept),
        }
    }

    fn can_follow(&self, advice: &Advice, settings: &[Setting]) -> bool {
        let Some((option, change)) = advice.change() else { return true };
        let mut given = self.parameters.iter().zip(settings);
        match (change, given.find(|(parameter, _)| &*parameter.name == option)) {
            // The order of a model that is given can be lowered where it is fitted.
            (Change::Lower { .. }, None) => option == "order" && self.takes_fitted_model(),
            (_, None) => false,
            (Change::Lower { least, .. }, Some((_, Setting::Count(count)))) => *count > least,
            (Change::Set(value), Some((_, Setting::Word(word)))) => *word != value,
            _ => true,
        }
    }

    fn takes_fitted_model(&self) -> bool {
        let mut types = self.parameters.iter().map(|parameter| &parameter.ty);
        types.any(|ty| ty.alternatives().iter().any(Type::is_fitted))
    }
}

#[cfg(test)]
mod tests;
