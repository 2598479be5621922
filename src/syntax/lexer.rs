//! Runs logos over code, and cuts texts into pieces and `{holes}` of code.

use logos::{Lexer, Logos};

use super::token::Token;
use crate::source::diagnostics::{Diagnostic, Span};
use crate::source::names::KEYWORDS;

pub type Tokens<'s> = Vec<(Token<'s>, Span)>;

pub fn lex(text: &str, base: usize) -> (Tokens<'_>, Vec<Diagnostic>) {
    let mut scanner = Scanner {
        lexer: Token::lexer(text),
        base,
        tokens: Vec::new(),
        errors: Vec::new(),
        holes: Vec::new(),
        first_quote: 0,
        line_end: 0,
    };
    scanner.run();
    (scanner.tokens, scanner.errors)
}

struct Scanner<'s> {
    lexer: Lexer<'s, Token<'s>>,
    base: usize,
    tokens: Tokens<'s>,
    errors: Vec<Diagnostic>,
    /// Brackets open inside each hole that is being read.
    holes: Vec<usize>,
    /// The token that opened the outermost text, and where its line ends.
    first_quote: usize,
    line_end: usize,
}

impl<'s> Scanner<'s> {
    fn run(&mut self) {
        loop {
            let before = self.lexer.clone();
            let next = self.lexer.next();
            if !self.holes.is_empty() && (next.is_none() || self.lexer.span().end > self.line_end) {
                self.lexer = before;
                self.abandon_text();
                continue;
            }
            let Some(token) = next else { return };
            let range = self.lexer.span();
            let span = Span { start: self.base + range.start, end: self.base + range.end };
            match token {
                Ok(token) => self.accept(token, span),
                Err(()) => self.reject(span),
            }
        }
    }

    fn accept(&mut self, token: Token<'s>, span: Span) {
        match (token, self.holes.last_mut()) {
            (Token::Name(word), _) if KEYWORDS.contains(&word) => {
                self.tokens.push((Token::Keyword(word), span));
            }
            (Token::TextOpen, hole) => {
                let here = self.lexer.span().end;
                if hole.is_none() {
                    self.first_quote = self.tokens.len();
                }
                if here > self.line_end {
                    let rest = self.lexer.remainder();
                    self.line_end = here + rest.find('\n').unwrap_or(rest.len());
                }
                self.tokens.push((token, span));
                self.text();
            }
            (Token::Symbol("}"), Some(0)) => {
                self.holes.pop();
                self.tokens.push((Token::HoleClose, span));
                self.text();
            }
            (Token::Symbol(":"), Some(0)) => {
                let rest = self.lexer.remainder();
                let length = rest.find(['}', '"', '\n']).unwrap_or(rest.len());
                self.take(Token::Format(&rest[..length]), length);
            }
            (Token::Symbol(symbol), Some(depth)) => {
                match symbol {
                    "(" | "[" | "{" => *depth += 1,
                    ")" | "]" | "}" => *depth = depth.saturating_sub(1),
                    _ => {}
                }
                self.tokens.push((token, span));
            }
            _ => self.tokens.push((token, span)),
        }
    }

    fn reject(&mut self, span: Span) {
        // One message covers a run of unreadable characters.
        if let Some((Token::Invalid, last)) = self.tokens.last_mut()
            && last.end == span.start
        {
            last.end = span.end;
            return;
        }
        let found = self.lexer.slice();
        let error = Diagnostic::new(span, format!("unexpected character `{found}`"));
        self.errors.push(match found {
            "'" | "“" | "”" | "‘" | "’" => {
                error.hint("write text in plain double quotes: \"text\"")
            }
            "&" | "!" => error.hint("the logical operators are `and`, `or` and `not`"),
            "−" | "–" => error.hint("write minus as `-`"),
            "~" => error.hint("put commas between the series, as in `regress y, x, z`"),
            "$" => error.hint("read a column or a field with a dot: `d.gnp`"),
            _ => error,
        });
        self.tokens.push((Token::Invalid, span));
    }

    /// Reads on inside a text, up to its end or its next hole.
    fn text(&mut self) {
        let rest = self.lexer.remainder();
        let bytes = rest.as_bytes();
        let mut length = 0;
        let closer = loop {
            match &bytes[length..] {
                [] | [b'\n', ..] => return self.abandon_text(),
                [b'\\', b'"' | b'\\' | b'{' | b'}' | b'n' | b't', ..] | [b'{', b'{', ..] => {
                    length += 2
                }
                [b'\\', ..] => {
                    let start = self.base + self.lexer.span().end + length;
                    self.errors.push(
                        Diagnostic::new(Span { start, end: start + 1 }, "unknown escape in a text")
                            .hint("write a backslash as `\\\\`; paths may use `/` on every system"),
                    );
                    length += 1;
                }
                [b'"', ..] => break Token::TextClose,
                [b'{', ..] => break Token::HoleOpen,
                _ => length += 1,
            }
        };
        if length > 0 {
            self.take(Token::TextPiece(&rest[..length]), length);
        }
        self.take(closer, 1);
        if closer == Token::HoleOpen {
            self.holes.push(0);
        }
    }

    fn take(&mut self, token: Token<'s>, length: usize) {
        let start = self.base + self.lexer.span().end;
        self.lexer.bump(length);
        self.tokens.push((token, Span { start, end: start + length }));
    }

    /// Gives up on a text that does not end on its line.
    fn abandon_text(&mut self) {
        let start = self.tokens[self.first_quote].1.start;
        let span = Span { start, end: self.base + self.line_end };
        self.lexer.bump(self.line_end - self.lexer.span().end);
        self.tokens.truncate(self.first_quote);
        self.tokens.push((Token::Invalid, span));
        self.holes.clear();
        self.errors.push(
            Diagnostic::new(span, "this text does not end on its line").hint(
                "close it with `\"`; `{` opens a value to insert, and `\\{` is a plain brace",
            ),
        );
    }
}

/// The characters that a [`Token::TextPiece`] stands for.
pub fn unescape(piece: &str) -> String {
    let mut text = String::new();
    let mut characters = piece.chars().peekable();
    while let Some(c) = characters.next() {
        text.push(match c {
            '\\' => match characters.next() {
                Some('n') => '\n',
                Some('t') => '\t',
                other => other.unwrap_or(c),
            },
            '{' | '}' => characters.next_if_eq(&c).unwrap_or(c),
            _ => c,
        });
    }
    text
}
