//! Runs before the parser, whose recovery is only quick on shallow code with matched braces.

use super::token::Token;
use crate::base::limits::BRACKET_DEPTH;
use crate::source::diagnostics::{Diagnostic, Span};

pub struct Fault {
    pub diagnostic: Diagnostic,
    pub is_unfinished: bool,
}

pub fn check(tokens: &[(Token, Span)]) -> Result<(), Fault> {
    let fault = |diagnostic| Fault { diagnostic, is_unfinished: false };
    // Each open bracket, and whether it is a brace.
    let mut open: Vec<(bool, Span)> = Vec::new();
    for &(token, span) in tokens {
        match token {
            Token::Symbol("{") => open.push((true, span)),
            Token::Symbol("(" | "[") | Token::HoleOpen => open.push((false, span)),
            Token::Symbol(")" | "]") | Token::HoleClose => {
                open.pop_if(|(is_brace, _)| !*is_brace);
            }
            Token::Symbol(closer @ (";" | "}")) => {
                while open.pop_if(|(is_brace, _)| !*is_brace).is_some() {}
                if closer == "}" && open.pop().is_none() {
                    return Err(fault(Diagnostic::new(span, "this `}` closes nothing")));
                }
            }
            _ => {}
        }
        if open.len() > BRACKET_DEPTH {
            let message = format!("brackets are nested past the limit of {BRACKET_DEPTH} levels");
            return Err(fault(
                Diagnostic::new(span, message).hint("name the inner parts with `let`"),
            ));
        }
    }
    match open.iter().rfind(|(is_brace, _)| *is_brace) {
        Some(&(_, span)) => Err(Fault {
            diagnostic: Diagnostic::new(span, "this `{` is never closed")
                .hint("add the matching `}`"),
            is_unfinished: true,
        }),
        None => Ok(()),
    }
}
