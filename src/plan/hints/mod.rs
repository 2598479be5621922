//! Keeps hints true to the command that the user wrote.
//!
//! A method's hint names the options of its own command. Other commands reach the same method without having
//! them, as `analyze` reaches `arima`, and that advice could not be followed.

use std::sync::Arc;

use super::{Signature, Type};
use crate::base::error::Error;

/// The places where one piece of advice ends and another begins.
const SEPARATORS: [&str; 3] = ["; ", ", or ", ", lower "];

/// The commands of the standard library.
#[derive(Debug, Clone, Default)]
pub struct Vocabulary(pub Vec<Arc<Signature>>);

fn has_option(signature: &Signature, word: &str) -> bool {
    signature.parameters.iter().any(|parameter| &*parameter.name == word)
}

impl Vocabulary {
    fn is_option(&self, word: &str) -> bool {
        let is_optional = |signature: &Arc<Signature>| {
            signature
                .parameters
                .iter()
                .any(|parameter| &*parameter.name == word && parameter.default.is_some())
        };
        self.0.iter().any(is_optional)
    }

    /// Whether each option that `advice` names in code is of `command`, or of one that it has named before.
    fn can_follow(&self, advice: &str, command: &Signature) -> bool {
        // The order of a model that is given can be lowered where it is fitted.
        let has_order = has_option(command, "order")
            || command
                .parameters
                .iter()
                .any(|declared| declared.ty.alternatives().iter().any(Type::is_fitted));
        if advice.contains("lower order") && !has_order {
            return false;
        }
        let mut commands = vec![command];
        for code in advice.split('`').skip(1).step_by(2) {
            let word = code.split(' ').next().unwrap_or_default();
            let begins = |name: &str| {
                code.strip_prefix(name)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '(']))
            };
            let known = commands.len();
            commands
                .extend(self.0.iter().filter(|other| begins(&other.name)).map(|other| &**other));
            if commands.len() == known
                && self.is_option(word)
                && !commands.iter().any(|declared| has_option(declared, word))
            {
                return false;
            }
        }
        true
    }

    /// The error with only the advice that `command` can follow.
    pub fn vetted(&self, mut error: Error, command: &Signature) -> Error {
        if let Some(hint) = error.hint.as_ref().filter(|hint| !self.can_follow(hint, command)) {
            let pieces = hint.split(SEPARATORS[0]).flat_map(|piece| piece.split(SEPARATORS[1]));
            let pieces = pieces.filter_map(|piece| piece.split(SEPARATORS[2]).next());
            let is_whole = |piece: &&str| piece.matches('`').count().is_multiple_of(2);
            let kept: Vec<&str> =
                pieces.filter(is_whole).filter(|piece| self.can_follow(piece, command)).collect();
            error.hint = Some(match kept.is_empty() {
                true => format!("`sezon help {}` says what it takes", command.name),
                false => kept.join(SEPARATORS[0]),
            });
        }
        error
    }
}

#[cfg(test)]
mod tests;
