//! Runs before the parser, whose recovery is only quick on shallow code with matched braces.

use super::lexer::Tokens;
use super::token::Token;
use crate::base::limits::{BRACKET_DEPTH, ERRORS_SHOWN};
use crate::source::diagnostics::{Diagnostic, Source, Span};

const OPEN: Token = Token::Symbol("{");
const CLOSE: Token = Token::Symbol("}");

pub fn require_shallow(tokens: &[(Token, Span)]) -> Result<(), Diagnostic> {
    // For each open bracket, whether it is a brace.
    let mut open: Vec<bool> = Vec::new();
    for &(token, span) in tokens {
        match token {
            Token::Symbol("{") => open.push(true),
            Token::Symbol("(" | "[") | Token::HoleOpen => open.push(false),
            Token::Symbol(")" | "]") | Token::HoleClose => {
                open.pop_if(|is_brace| !*is_brace);
            }
            Token::Symbol(closer @ (";" | "}")) => {
                while open.pop_if(|is_brace| !*is_brace).is_some() {}
                if closer == "}" {
                    open.pop();
                }
            }
            _ => {}
        }
        if open.len() > BRACKET_DEPTH {
            let message = format!("brackets are nested past the limit of {BRACKET_DEPTH} levels");
            return Err(Diagnostic::new(span, message).hint("name the inner parts with `let`"));
        }
    }
    Ok(())
}

/// Tokens whose braces match, so that the rest of the script can still be read and checked.
/// A token that was made up for this has an empty span.
#[derive(Default)]
pub struct Matched<'s> {
    pub tokens: Tokens<'s>,
    pub never_closed: Vec<Diagnostic>,
    pub never_opened: Vec<Diagnostic>,
}

struct OpenBrace {
    span: Span,
    /// This is the indentation of the line that it stands on.
    indentation: usize,
}

/// Closes each block that lacks its `}` where the indentation says that it ends.
pub fn matched<'s>(tokens: Tokens<'s>, source: &Source) -> Matched<'s> {
    let mut missing = missing_closers(&tokens);
    let mut matched = Matched::default();
    let mut open = Vec::<OpenBrace>::new();
    let mut line = 0;
    let mut indentation = 0;
    for (token, span) in tokens {
        if missing > 0 && source.line(span) > line {
            (line, indentation) = (source.line(span), source.before_on_line(span).len());
            // A `}` may stand as far left as the line that opened its block; nothing else inside may.
            let has_ended = |brace: &mut OpenBrace| match token {
                CLOSE => indentation < brace.indentation,
                _ => indentation <= brace.indentation,
            };
            while missing > 0
                && let Some(brace) = open.pop_if(has_ended)
            {
                matched.close(&brace);
                missing -= 1;
            }
        }
        if token == OPEN {
            open.push(OpenBrace { span, indentation });
        } else if token == CLOSE && open.pop().is_none() {
            matched.pass_over_closer(span);
            continue;
        }
        matched.tokens.push((token, span));
    }
    open.iter().rev().for_each(|brace| matched.close(brace));
    matched
}

fn missing_closers(tokens: &[(Token, Span)]) -> usize {
    tokens.iter().fold(0, |depth, (token, _)| match *token {
        OPEN => depth + 1,
        CLOSE => depth.saturating_sub(1),
        _ => depth,
    })
}

impl Matched<'_> {
    fn close(&mut self, brace: &OpenBrace) {
        let end = self.tokens.last().map_or(brace.span.end, |(_, last)| last.end);
        self.tokens.push((CLOSE, Span { start: end, end }));
        self.never_closed.push(
            Diagnostic::new(brace.span, "this `{` is never closed").hint("add the matching `}`"),
        );
    }

    /// It still ends a statement.
    fn pass_over_closer(&mut self, span: Span) {
        self.tokens.push((Token::Symbol(";"), Span { start: span.start, end: span.start }));
        if self.never_opened.len() <= ERRORS_SHOWN {
            self.never_opened.push(Diagnostic::new(span, "this `}` closes nothing"));
        }
    }
}
