//! Colours a line by its tokens.

use crate::check::Checker;
use crate::syntax::{Token, lex};

const KEYWORD: &str = "35";
const COMMAND: &str = "1;34";
const LITERAL: &str = "36";
const TEXT: &str = "32";
const COMMENT: &str = "2";

pub fn highlight(line: &str, checker: &Checker) -> String {
    let paint = |text: &str, colour: &str| format!("\x1b[{colour}m{text}\x1b[0m");
    // Between tokens there are only blanks and comments.
    let between =
        |text: &str| if text.contains('#') { paint(text, COMMENT) } else { text.to_string() };
    let mut painted = String::new();
    let mut done = 0;
    let mut previous = Token::Invalid;
    for (token, span) in lex(line, 0).0 {
        let text = &line[span.start..span.end];
        let colour = match (previous, token) {
            (_, Token::Keyword(_)) => Some(KEYWORD),
            (_, Token::Int(_) | Token::Number(_) | Token::Period(_)) => Some(LITERAL),
            (_, Token::TextOpen | Token::TextPiece(_) | Token::TextClose) => Some(TEXT),
            (_, Token::Invalid) if text.starts_with('"') => Some(TEXT),
            (Token::Symbol("."), _) => None,
            (Token::Name("test"), Token::Name(name)) => {
                checker.command(&format!("test {name}")).map(|_| COMMAND)
            }
            (_, Token::Name(name)) if name == "test" || checker.command(name).is_some() => {
                Some(COMMAND)
            }
            _ => None,
        };
        painted += &between(&line[done..span.start]);
        painted += &colour.map_or(text.to_string(), |colour| paint(text, colour));
        (done, previous) = (span.end, token);
    }
    painted + &between(&line[done..])
}
