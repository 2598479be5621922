//! The formatter. It changes only blanks: spacing and indentation are fixed, each statement of a
//! longer block gets its own line, and other line breaks stay where the author put them.

use std::collections::HashSet;

use super::tree::{Child, ExprKind, Statement, StatementKind};
use super::{Token, lex};
use crate::base::error::{Error, Result};
use crate::source::diagnostics::{Source, Span};

const INDENT: &str = "    ";

/// What the tree knows of tokens, by the byte at which they start or end.
#[derive(Default)]
struct Roles {
    statements: HashSet<usize>,
    /// The braces of blocks, and of those that span lines.
    blocks: HashSet<usize>,
    long_blocks: HashSet<usize>,
    /// Where a left operand ends.
    before_operators: HashSet<usize>,
    options: HashSet<usize>,
}

impl Roles {
    fn add_statements(&mut self, statements: &[Statement], source: &Source, own_lines: bool) {
        for statement in statements {
            self.statements.extend(own_lines.then_some(statement.span.start));
            if let StatementKind::Function(function) = &statement.kind {
                let defaults =
                    function.parameters.iter().filter_map(|parameter| parameter.default.as_ref());
                defaults.for_each(|default| self.add(&Child::Expr(default), source));
            }
            statement.children().iter().for_each(|child| self.add(child, source));
        }
    }

    fn add(&mut self, child: &Child, source: &Source) {
        match child {
            Child::Block(block) => {
                let text =
                    &source.text[block.span.start - source.base..block.span.end - source.base];
                // What follows `else` without braces is a block only in the tree.
                let is_long = text.starts_with('{') && text.contains('\n');
                self.blocks.insert(block.span.start);
                self.long_blocks
                    .extend([block.span.start, block.span.end - 1].into_iter().filter(|_| is_long));
                self.add_statements(&block.statements, source, is_long);
            }
            Child::Expr(expr) => {
                match &*expr.kind {
                    ExprKind::Binary(_, left, _) => _ = self.before_operators.insert(left.span.end),
                    ExprKind::Call(call) => {
                        self.options.extend(call.options.iter().map(|(name, _)| name.span.start))
                    }
                    ExprKind::StrayOption(_, name) => _ = self.options.insert(name.span.start),
                    _ => {}
                }
                expr.kind.children().iter().for_each(|child| self.add(child, source));
            }
        }
    }
}

/// The tokens, with each text as one.
fn words(text: &str, base: usize) -> Vec<(Token<'_>, Span)> {
    let mut words: Vec<(Token, Span)> = Vec::new();
    let mut depth: usize = 0;
    for (token, span) in lex(text, base).0 {
        match words.last_mut().filter(|_| depth > 0) {
            Some((_, whole)) => whole.end = span.end,
            None => words.push((token, span)),
        }
        depth =
            depth + usize::from(token == Token::TextOpen) - usize::from(token == Token::TextClose);
    }
    words
}

struct Open {
    /// This is the indentation of the line on which the bracket opened.
    indent: usize,
    /// It holds statements, whose later lines are indented once more.
    is_block: bool,
    /// It is a brace with a blank inside each end.
    is_padded: bool,
}

struct Printer<'a> {
    source: &'a Source,
    roles: Roles,
    words: Vec<(Token<'a>, Span)>,
    open: Vec<Open>,
    indent: usize,
    output: String,
}

/// `statements` must be those of `source`, parsed without errors.
pub fn format(source: &Source, statements: &[Statement]) -> Result<String> {
    let mut roles = Roles::default();
    roles.add_statements(statements, source, true);
    let mut printer = Printer {
        source,
        roles,
        words: words(&source.text, source.base),
        open: Vec::new(),
        indent: 0,
        output: String::new(),
    };
    (0..=printer.words.len()).for_each(|k| printer.write(k));
    let output = printer.output;
    if !lex(&output, 0)
        .0
        .iter()
        .map(|(token, _)| token)
        .eq(lex(&source.text, 0).0.iter().map(|(token, _)| token))
    {
        return Err(Error::internal("formatting would change the script"));
    }
    Ok(output)
}

impl<'a> Printer<'a> {
    fn text(&self, start: usize, end: usize) -> &'a str {
        &self.source.text[start - self.source.base..end - self.source.base]
    }

    /// Writes word `k` after the comments and blanks before it; past the last word, only those.
    fn write(&mut self, k: usize) {
        let before = k.checked_sub(1).map(|k| self.words[k]);
        let word = self.words.get(k).copied();
        let end = word.map_or(self.source.base + self.source.text.len(), |(_, span)| span.start);
        let mut lines = self
            .text(before.map_or(self.source.base, |(_, span)| span.end), end)
            .split('\n')
            .map(str::trim);
        if let Some(comment) =
            before.and_then(|_| lines.next()).filter(|comment| !comment.is_empty())
        {
            self.output += &format!("  {comment}");
        }
        let closes = matches!(word, Some((Token::Symbol(")" | "]" | "}"), _)));
        let ends_block = closes && self.roles.long_blocks.contains(&end);
        let begins = self.roles.statements.contains(&end) || word.is_none();
        let (outer, is_block) =
            self.open.last().map_or((0, true), |open| (open.indent + 1, open.is_block));
        let inner = outer
            + usize::from(
                is_block
                    && !begins
                    && !closes
                    && !matches!(word, Some((Token::Keyword("else"), _))),
            );
        let mut breaks = 0;
        let mut follows_opening =
            matches!(before, None | Some((Token::Symbol("(" | "[" | "{"), _)));
        for line in lines {
            breaks += 1;
            if !line.is_empty() {
                self.start_line(inner, breaks > 1 && !follows_opening);
                self.output += line;
                (breaks, follows_opening) = (0, false);
            }
        }
        let Some((token, span)) = word else { return self.start_line(0, false) };
        if breaks > 0 || begins || ends_block {
            self.start_line(
                if closes { outer.saturating_sub(1) } else { inner },
                breaks > 1 && !follows_opening && !closes,
            );
        } else if self.is_spaced(k) {
            self.output.push(' ');
        }
        self.output += self.text(span.start, span.end);
        if closes {
            // What follows a bracket that spans lines belongs to the line on which it opened.
            self.indent = self.open.pop().map_or(0, |open| open.indent);
        } else if let Token::Symbol(bracket @ ("(" | "[" | "{")) = token {
            let is_block = self.roles.blocks.contains(&span.start) && bracket == "{";
            let follows_type = bracket == "{" && self.declares_type(k);
            let indent = if is_block && self.open.last().is_none_or(|open| open.is_block) {
                self.indent.min(outer)
            } else {
                self.indent
            };
            self.open.push(Open { indent, is_block, is_padded: is_block || follows_type });
        }
    }

    /// Whether the brace at `k` follows `type NAME` and perhaps more names.
    fn declares_type(&self, k: usize) -> bool {
        let names =
            self.words[..k].iter().rev().take_while(|(token, _)| matches!(token, Token::Name(_)));
        names.skip(1).last().is_some_and(|(token, span)| {
            *token == Token::Name("type") && self.roles.statements.contains(&span.start)
        })
    }

    fn start_line(&mut self, indent: usize, after_blank: bool) {
        if !self.output.is_empty() {
            self.output += if after_blank { "\n\n" } else { "\n" };
        }
        self.output += &INDENT.repeat(indent);
        self.indent = indent;
    }

    fn is_operator(&self, k: usize) -> bool {
        k > 0 && self.roles.before_operators.contains(&self.words[k - 1].1.end)
    }

    fn is_spaced(&self, k: usize) -> bool {
        use Token::*;
        let (left, left_span) = self.words[k - 1];
        let (right, _) = self.words[k];
        let ends_value = !matches!(left, Keyword(_) | Symbol(_))
            || matches!(left, Symbol(")" | "]" | "}") | Keyword("true" | "false"));
        let takes_suffix = ends_value
            && !self.roles.options.contains(&left_span.start)
            && !self.roles.statements.contains(&self.words[k].1.start);
        match (left, right) {
            (_, Symbol("," | ";" | ":" | ")" | "]" | "."))
            | (Symbol("(" | "[" | "."), _)
            | (Symbol("{"), Symbol("}")) => false,
            (Symbol("{"), _) | (_, Symbol("}")) => {
                self.open.last().is_some_and(|open| open.is_padded)
            }
            _ if self.is_operator(k) || self.is_operator(k - 1) => true,
            (_, Symbol("(" | "[" | "..")) if takes_suffix => false,
            (Symbol(".."), Symbol("{" | "..") | Keyword(_)) | (Symbol("-"), Symbol("-")) => true,
            (Symbol("-" | "<" | ".."), _) | (_, Symbol("<" | ">")) => false,
            _ => true,
        }
    }
}
