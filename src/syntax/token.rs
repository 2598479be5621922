use logos::{Lexer, Logos};
use unicode_ident::{is_xid_continue, is_xid_start};

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\n\f\u{a0}]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token<'s> {
    #[regex(r"[0-9]+")]
    Int(&'s str),
    #[regex(r"[0-9]*\.[0-9]+([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+")]
    Number(&'s str),
    #[regex(r"[0-9]{4}[qQmM][0-9]{1,2}")]
    Period(&'s str),
    #[regex(r"[A-Za-z_]|[^\x00-\x7f\u{a0}]", name)]
    Name(&'s str),
    /// One of [`crate::source::names::KEYWORDS`].
    Keyword(&'s str),
    #[regex(r"[-+*/^%=<>()\[\]{},;:.|]|==|!=|<=|>=|->|\.\.")]
    Symbol(&'s str),

    #[token("\"")]
    TextOpen,
    /// Characters of a text, with their escapes still written out.
    TextPiece(&'s str),
    HoleOpen,
    /// What follows `:` in a hole.
    Format(&'s str),
    HoleClose,
    TextClose,

    /// Something that the lexer has already reported.
    Invalid,
}

/// Reads on from a name's first character. As a regular expression, Unicode's letters would make a lexer of
/// 25,000 lines, and slow every build.
fn name<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    if !lexer.slice().starts_with(|first| first == '_' || is_xid_start(first)) {
        return None;
    }
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !is_xid_continue(c)).unwrap_or(rest.len()));
    Some(lexer.slice())
}

impl Token<'_> {
    pub fn describe(&self) -> String {
        match self {
            Token::Int(text)
            | Token::Number(text)
            | Token::Period(text)
            | Token::Name(text)
            | Token::Keyword(text)
            | Token::Symbol(text) => format!("`{}`", crate::base::words::shortened(text, 40)),
            Token::TextOpen | Token::TextPiece(_) => "a text".into(),
            Token::HoleOpen => "`{`".into(),
            Token::Format(_) => "`:`".into(),
            Token::HoleClose => "`}`".into(),
            Token::TextClose => "`\"`".into(),
            Token::Invalid => "something unreadable".into(),
        }
    }

    /// Keywords that can only begin a statement.
    pub fn begins_statement(&self) -> bool {
        matches!(self, Token::Keyword("let" | "fn" | "print" | "assert" | "import" | "return"))
    }
}
