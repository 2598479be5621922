//! Turns the parser's faults into messages in the user's terms.

use super::parser::{self, Expected, Fault};
use super::token::Token;
use crate::base::words::listed;
use crate::source::diagnostics::{Diagnostic, Source, Span};

type Tokens<'a> = [(Token<'a>, Span)];

/// How far back a forgotten `;` is looked for, in tokens.
const SEARCH_LENGTH: usize = 300;

/// Gives nothing where the lexer, or the matching of braces, has already spoken.
pub fn explain(fault: &Fault, tokens: &Tokens, source: &Source) -> Option<Diagnostic> {
    let at = fault.token.unwrap_or(tokens.len());
    let found = tokens.get(at).map(|(token, _)| *token);
    let is_made_up = tokens.get(at).is_some_and(|(_, span)| span.start == span.end);
    if found == Some(Token::Invalid) || is_made_up {
        return None;
    }
    let expects = |what| fault.expected.contains(&what);
    let previous = at.checked_sub(1).map(|index| tokens[index]);
    if let (Some((_, last)), Some(found)) = (previous, found)
        && expects(Expected::Semicolon)
        && (found.begins_statement()
            || matches!(found, Token::Keyword("for" | "if"))
            || source.starts_line(tokens[at].1))
        && !matches!(found, Token::Symbol(")" | "]"))
    {
        return Some(Diagnostic::missing_semicolon(last));
    }
    if let Some(last) = forgotten_semicolon(tokens, at, source) {
        return Some(Diagnostic::missing_semicolon(last));
    }

    let span = tokens.get(at).or(tokens.last())?.1;
    let described = found.map_or("the end of the input".into(), |token| token.describe());
    let error = Diagnostic::new(span, format!("expected {}, found {described}", wanted(fault)));
    Some(match (previous.map(|(token, _)| token), found) {
        (Some(Token::Name(option)), Some(Token::Symbol("=" | ":"))) if expects(Expected::Value) => {
            error.hint(format!(
                "write `{option} VALUE` in a command, or `{option}: VALUE` in a call"
            ))
        }
        (Some(Token::Name(option)), _) if expects(Expected::Value) => error
            .hint(format!("`{option}` reads as an option here, and every option takes a value")),
        (_, Some(Token::Symbol("<"))) if expects(Expected::Equals) => {
            error.hint("bind a name with `=`")
        }
        (Some(Token::Int(year)), Some(Token::Symbol(":"))) if year.len() == 4 => {
            error.hint(format!("write a date as {year}Q1, {year}M1 or `period({year}, 1)`"))
        }
        (_, Some(Token::Symbol(","))) if expects(Expected::RoundClose) => {
            error.hint("write a list in square brackets, as in [0, 1, 1]")
        }
        (Some(Token::Symbol(")")), Some(Token::Symbol(","))) if expects(Expected::Semicolon) => {
            error.hint(
                "a bracket after a name starts a call, so put all its subjects inside: \
                 `compare((par y), b)`",
            )
        }
        (_, Some(Token::Symbol("="))) => {
            error.hint("compare with `==`; name an option of a call as in `par(y, order: 2)`")
        }
        (_, Some(Token::Symbol("<" | "<=" | ">" | ">=" | "==" | "!=")))
            if !expects(Expected::Value) =>
        {
            error.hint("join two comparisons with `and`")
        }
        (_, Some(Token::Keyword(word))) if fault.expected == [Expected::Name] => {
            error.hint(format!("`{word}` is a keyword; choose another name"))
        }
        _ => error,
    })
}

/// The few most telling of the things that could have come next.
fn wanted(fault: &Fault) -> String {
    use Expected::*;
    const RANKS: [&[Expected]; 5] = [
        &[Statement],
        &[Value, Type],
        &[RoundClose, SquareClose],
        &[Equals, Semicolon],
        &[BraceOpen, BraceClose, In, Colon],
    ];
    let first = *fault.expected.first().unwrap_or(&Other);
    match RANKS.iter().find(|rank| rank.contains(&first)) {
        Some(rank) => {
            let wanted = rank.iter().filter(|kind| fault.expected.contains(kind));
            listed(wanted.map(|kind| kind.words()), "or")
        }
        None => first.words().into(),
    }
}

/// Without its `;` a statement swallows the next as options, and fails somewhere inside it.
/// Looks for an earlier cut that leaves two sound statements, and gives the token before it.
fn forgotten_semicolon(tokens: &Tokens, at: usize, source: &Source) -> Option<Span> {
    let is_boundary = |index: &usize| matches!(tokens[*index].0, Token::Symbol(";" | "{" | "}"));
    let start = (0..at).rev().find(is_boundary).map_or(0, |index| index + 1);
    if at - start > SEARCH_LENGTH {
        return None;
    }
    let indentation = |index: usize| {
        let before = source.before_on_line(tokens[index].1);
        before.len() - before.trim_start().len()
    };
    let is_sound = |part: &Tokens| parser::parse(part).1.is_empty();
    let mut cuts = (start + 1..tokens.len().min(at + 1)).filter(|&cut| match tokens[cut] {
        (Token::Name("test"), _) => true,
        (Token::Name(_), span) => {
            source.starts_line(span) && indentation(cut) <= indentation(start)
        }
        _ => false,
    });
    let cut = cuts.find(|&cut| {
        let line = source.line(tokens[cut].1);
        let on_line = tokens[cut..].iter().take(SEARCH_LENGTH).take_while(|(token, span)| {
            source.line(*span) == line && !matches!(token, Token::Symbol(";" | "}"))
        });
        is_sound(&tokens[start..cut]) && is_sound(&tokens[cut..cut + on_line.count()])
    })?;
    Some(tokens[cut - 1].1)
}
