use logos::Logos;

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
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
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
