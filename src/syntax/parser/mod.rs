//! The chumsky grammar; `grammar/sezon.ebnf` says the same for readers.
//!
//! Every choice is settled by a few tokens of look-ahead. An alternative that read a nested
//! expression a second time would take exponential time on broken input.

mod expressions;
mod statements;
mod stop;

use chumsky::input::MappedInput;
use chumsky::prelude::*;

pub use stop::Expected;

use super::token::Token;
use super::tree::{Name, Statement};
use crate::source::diagnostics::Span;

type Tokens<'t> = MappedInput<'t, Token<'t>, Span, &'t [(Token<'t>, Span)]>;
type Extra<'t> = extra::Err<stop::Stop>;
type Part<'t, T> = Boxed<'t, 't, Tokens<'t>, T, Extra<'t>>;

impl chumsky::span::Span for Span {
    type Context = ();
    type Offset = usize;

    fn new((): (), range: std::ops::Range<usize>) -> Self {
        Span { start: range.start, end: range.end }
    }
    fn context(&self) {}
    fn start(&self) -> usize {
        self.start
    }
    fn end(&self) -> usize {
        self.end
    }
}

/// A place where the parser could not go on.
pub struct Fault {
    /// The index of the token found there; `None` at the end of the input.
    pub token: Option<usize>,
    pub expected: Vec<Expected>,
}

impl Fault {
    pub fn is_at_end(&self) -> bool {
        self.token.is_none()
    }
}

pub fn parse<'t>(tokens: &'t [(Token<'t>, Span)]) -> (Vec<Statement>, Vec<Fault>) {
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    let input = tokens.split_token_span(Span { start: end, end });
    let (statements, errors) = statements::script().parse(input).into_output_errors();
    let faults = errors.iter().map(|error| {
        let index = tokens.partition_point(|(_, span)| span.start < error.offset);
        Fault { token: (index < tokens.len()).then_some(index), expected: error.expected() }
    });
    (statements.unwrap_or_default(), faults.collect())
}

fn symbol<'t>(text: &'static str) -> impl Parser<'t, Tokens<'t>, (), Extra<'t>> + Copy {
    just(Token::Symbol(text)).ignored()
}

fn keyword<'t>(text: &'static str) -> impl Parser<'t, Tokens<'t>, (), Extra<'t>> + Copy {
    just(Token::Keyword(text)).ignored()
}

/// A word with a meaning in one position only, and an ordinary name elsewhere.
fn word<'t>(text: &'static str) -> impl Parser<'t, Tokens<'t>, (), Extra<'t>> + Copy {
    select! { Token::Name(found) if found == text => () }
}

fn name<'t>() -> Part<'t, Name> {
    select! { Token::Name(text) = e => Name { text: text.to_string(), span: e.span() } }
        .labelled(Expected::Name)
        .boxed()
}

/// `test hegy`, which is one name of two words.
fn test_name<'t>() -> Part<'t, Name> {
    word("test")
        .ignore_then(name())
        .map_with(|name, e| Name { text: format!("test {}", name.text), span: e.span() })
        .boxed()
}

fn comma_list<'t, T: 't>(
    item: Part<'t, T>,
    open: &'static str,
    close: &'static str,
) -> Part<'t, Vec<T>> {
    item.separated_by(symbol(","))
        .allow_trailing()
        .collect()
        .delimited_by(symbol(open), symbol(close))
        .boxed()
}
