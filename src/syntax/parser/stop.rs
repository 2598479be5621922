//! The parser's error type. Every alternative that is tried makes one, and the standard library is
//! parsed at each start, so it is a set of bits and allocates nothing.

use chumsky::DefaultExpected;
use chumsky::error::{Error, LabelError};
use chumsky::util::MaybeRef;

use super::Tokens;
use crate::source::diagnostics::Span;
use crate::syntax::token::Token;

macro_rules! vocabulary {
    ($($name:ident $words:literal $(for $token:pat)?,)*) => {
        /// What a message may say was expected, the more telling first.
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub enum Expected {
            $($name,)*
        }

        impl Expected {
            const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn words(self) -> &'static str {
                match self {
                    $(Self::$name => $words,)*
                }
            }

            fn of(token: &Token) -> Self {
                match token {
                    $($($token => Self::$name,)?)*
                }
            }
        }
    };
}

vocabulary! {
    Statement "a statement",
    Value "a value",
    Type "a type",
    RoundClose "`)`" for Token::Symbol(")"),
    SquareClose "`]`" for Token::Symbol("]"),
    Equals "`=`" for Token::Symbol("="),
    Semicolon "`;`" for Token::Symbol(";"),
    BraceOpen "`{`" for Token::Symbol("{") | Token::HoleOpen,
    BraceClose "`}`" for Token::Symbol("}") | Token::HoleClose,
    In "`in`" for Token::Keyword("in"),
    Colon "`:`" for Token::Symbol(":"),
    Name "a name",
    RoundOpen "`(`" for Token::Symbol("("),
    AngleClose "`>`" for Token::Symbol(">"),
    Else "`else`" for Token::Keyword("else"),
    Text "a text" for Token::TextOpen,
    Quote "`\"`" for Token::TextClose,
    Other "something else" for _,
}

pub struct Stop {
    pub offset: usize,
    expected: u32,
}

impl Stop {
    fn new(span: Span, expected: impl Iterator<Item = Expected>) -> Self {
        Self { offset: span.start, expected: expected.fold(0, |set, kind| set | 1 << kind as u32) }
    }

    pub fn expected(&self) -> Vec<Expected> {
        Expected::ALL
            .iter()
            .copied()
            .filter(|&kind| self.expected & 1 << kind as u32 != 0)
            .collect()
    }
}

impl<'t> Error<'t, Tokens<'t>> for Stop {
    fn merge(self, other: Self) -> Self {
        Self { expected: self.expected | other.expected, ..self }
    }
}

impl<'t> LabelError<'t, Tokens<'t>, DefaultExpected<'t, Token<'t>>> for Stop {
    fn expected_found<E: IntoIterator<Item = DefaultExpected<'t, Token<'t>>>>(
        expected: E,
        _: Option<MaybeRef<'t, Token<'t>>>,
        span: Span,
    ) -> Self {
        let tokens = expected.into_iter().filter_map(|pattern| match pattern {
            DefaultExpected::Token(token) => Some(Expected::of(&token)),
            _ => None,
        });
        Self::new(span, tokens)
    }
}

impl<'t> LabelError<'t, Tokens<'t>, Expected> for Stop {
    fn expected_found<E: IntoIterator<Item = Expected>>(
        expected: E,
        _: Option<MaybeRef<'t, Token<'t>>>,
        span: Span,
    ) -> Self {
        Self::new(span, expected.into_iter())
    }

    fn label_with(&mut self, label: Expected) {
        self.expected = 1 << label as u32;
    }
}
