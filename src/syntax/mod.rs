//! From source text to a tree.

mod brackets;
mod errors;
mod format;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;
mod token;
pub mod tree;

pub use format::format;
pub use lexer::{lex, unescape};
pub use token::Token;

use crate::source::diagnostics::{Diagnostic, Source};

pub struct Parsed {
    /// Statements that could not be read appear as [`tree::StatementKind::Invalid`].
    pub statements: Vec<tree::Statement>,
    pub errors: Vec<Diagnostic>,
    /// The text stops in mid-statement, so more lines could complete it.
    pub is_unfinished: bool,
}

pub fn parse(source: &Source) -> Parsed {
    let (tokens, mut errors) = lex(&source.text, source.base);
    if let Err(error) = brackets::require_shallow(&tokens) {
        errors.push(error);
        return Parsed { statements: Vec::new(), errors, is_unfinished: false };
    }
    let brackets::Matched { tokens, never_closed, never_opened } =
        brackets::matched(tokens, source);
    errors.extend(never_opened);
    let (statements, faults) = parser::parse(&tokens);
    let stops_early =
        !never_closed.is_empty() || faults.first().is_some_and(parser::Fault::is_at_end);
    let is_unfinished = errors.is_empty() && stops_early;
    errors.extend(never_closed);
    let shown = faults.iter().take(crate::base::limits::ERRORS_SHOWN + 1);
    errors.extend(shown.filter_map(|fault| errors::explain(fault, &tokens, source)));
    Parsed { statements, errors, is_unfinished }
}

/// `text` as a literal that reads back as itself.
pub fn quote(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '{' | '}' => literal.extend(['\\', c]),
            '\n' => literal.push_str("\\n"),
            '\t' => literal.push_str("\\t"),
            _ => literal.push(c),
        }
    }
    literal + "\""
}
