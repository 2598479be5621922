//! What can follow the text before the cursor.

use std::path::Path;

use crate::check::Checker;
use crate::data::bundled::{DATASETS, Dataset};
use crate::plan::{Signature, Slot, Type};
use crate::source::diagnostics::Span;
use crate::source::names::{KEYWORDS, is_name};
use crate::syntax::{Token, lex};

type Tokens<'a> = [(Token<'a>, Span)];

#[derive(Debug, PartialEq)]
pub enum Completion {
    /// Each may replace the text from this byte on.
    Words(usize, Vec<Word>),
    Files,
}

#[derive(Debug, PartialEq)]
pub struct Word {
    pub text: String,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Command,
    Test,
    Variable,
    Keyword,
    Option,
    Choice,
    /// Also a column.
    Field,
}

impl Kind {
    pub fn words<T: ToString>(
        self,
        texts: impl IntoIterator<Item = T>,
    ) -> impl Iterator<Item = Word> {
        texts.into_iter().map(move |text| Word { text: text.to_string(), kind: self })
    }
}

impl Completion {
    /// Those of the `words` that go on from `before[start..]`, in order.
    pub fn among(mut words: Vec<Word>, before: &str, start: usize) -> Self {
        words.retain(|word| word.text.starts_with(&before[start..]));
        words.sort_by_key(|word| word.text.clone());
        words.dedup_by(|a, b| a.text == b.text);
        Self::Words(start, words)
    }
}

/// What is known where the cursor stands.
pub struct Context<'a> {
    pub checker: &'a Checker,
    /// The names in the panel that a variable holds, where those are known.
    pub members_of: &'a dyn Fn(Slot) -> Option<Vec<String>>,
}

pub fn is_part_of_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// The columns of the first bundled dataset that the code names.
pub fn bundled_columns(tokens: &Tokens) -> Option<Vec<String>> {
    let panel = tokens.iter().find_map(|(token, _)| match token {
        Token::TextPiece(name) => Dataset::find(name).and_then(Dataset::panel).ok(),
        _ => None,
    })?;
    Some(panel.names().into_iter().map(String::from).collect())
}

impl Context<'_> {
    pub fn complete(&self, before: &str) -> Completion {
        let all_tokens = lex(before, 0).0;
        let after_tokens = &before[all_tokens.last().map_or(0, |(_, span)| span.end)..];
        if after_tokens.rsplit('\n').next().is_some_and(|line| line.contains('#')) {
            return Completion::Words(before.len(), Vec::new());
        }
        let open_text = all_tokens
            .last()
            .filter(|(token, span)| {
                *token == Token::Invalid && before[span.start..].starts_with('"')
            })
            .filter(|_| after_tokens.is_empty())
            .map(|(_, span)| span.start + 1);
        if let Some(hole) = open_text.and_then(|text| Some(text + open_hole(&before[text..])?)) {
            return match self.complete(&before[hole..]) {
                Completion::Words(start, words) => Completion::Words(hole + start, words),
                files => files,
            };
        }
        let start = open_text.unwrap_or(before.trim_end_matches(is_part_of_word).len());
        let code = &before[..start - usize::from(open_text.is_some())];
        let tokens = lex(code, 0).0;
        let statement =
            tokens.rsplit(|(token, _)| *token == Token::Symbol(";")).next().unwrap_or_default();

        let words = match (open_text, statement) {
            (
                Some(_),
                [.., (Token::Name("dataset"), _), (Token::Symbol("("), _)]
                | [.., (Token::Name("dataset"), _)],
            ) => Kind::Choice.words(DATASETS.iter().map(|dataset| dataset.name)).collect(),
            (Some(_), [receiver @ .., (Token::Symbol("["), _)]) => {
                Kind::Field.words(self.columns(receiver)).collect()
            }
            (Some(_), _) => return Completion::Files,
            (_, [.., (Token::Name("test"), _)]) => self.tests().collect(),
            (_, [receiver @ .., (Token::Symbol("."), _)]) => {
                Kind::Field.words(self.fields(code, receiver)).collect()
            }
            _ => self.in_command(statement).unwrap_or_else(|| {
                self.variables()
                    .chain(self.commands())
                    .chain(Kind::Keyword.words(KEYWORDS))
                    .collect()
            }),
        };
        Completion::among(words, before, start)
    }

    /// A test counts as the command `test`.
    pub fn commands(&self) -> impl Iterator<Item = Word> {
        Kind::Command.words(self.checker.command_names().filter_map(|name| name.split(' ').next()))
    }

    pub fn tests(&self) -> impl Iterator<Item = Word> {
        Kind::Test.words(self.checker.command_names().filter_map(|name| name.strip_prefix("test ")))
    }

    fn variables(&self) -> impl Iterator<Item = Word> {
        let variables = self.checker.variables().into_iter().map(|(name, ..)| name);
        Kind::Variable
            .words(variables.chain(self.checker.library().constants.keys().map(String::as_str)))
    }

    fn fields(&self, code: &str, tokens: &Tokens) -> Vec<String> {
        let Some((_, first)) = receiver(tokens).first() else { return Vec::new() };
        let mut checker = self.checker.clone();
        let value = &code[first.start..tokens[tokens.len() - 1].1.end];
        let source = checker.sources.add("", value, Path::new(""), false);
        match checker.check(&[source]).map(|plan| plan.last_type()) {
            Ok(Type::Panel) => {
                self.columns(tokens).into_iter().filter(|name| is_name(name)).collect()
            }
            Ok(ty) => ty.fields().iter().map(|(name, _)| name.to_string()).collect(),
            Err(_) => Vec::new(),
        }
    }

    /// The members of the first panel that the receiver names. Nothing is run to find them.
    fn columns(&self, tokens: &Tokens) -> Vec<String> {
        let variables = self.checker.variables();
        let receiver = receiver(tokens);
        let of_variable = |(token, _): &(Token, Span)| {
            let (.., slot) = variables.iter().find(|(name, ..)| *token == Token::Name(name))?;
            (self.members_of)(*slot)
        };
        receiver
            .iter()
            .find_map(of_variable)
            .or_else(|| bundled_columns(receiver))
            .unwrap_or_default()
    }

    /// The command whose name ends the tokens.
    fn command_before(&self, tokens: &Tokens) -> Option<&Signature> {
        let overloads = match tokens {
            [.., (Token::Name("test"), _), (Token::Name(test), _)] => {
                self.checker.command(&format!("test {test}"))
            }
            [.., (Token::Name(name), _)] => self.checker.command(name),
            _ => None,
        };
        Some(&overloads?[0])
    }

    /// The options or choices of the command that the cursor is in.
    fn in_command(&self, tokens: &Tokens) -> Option<Vec<Word>> {
        let open = enclosing_bracket(tokens);
        let starts_command = |(token, _): &(Token, Span)| {
            matches!(token, Token::Symbol("=" | "{" | "}") | Token::Keyword("print" | "return"))
        };
        let start = tokens.iter().rposition(starts_command).max(open).map_or(0, |at| at + 1);
        let rest = &tokens[start..];
        if let Some(called) = open.and_then(|open| self.command_before(&tokens[..open])) {
            match rest {
                [.., (Token::Name(option), _), (Token::Symbol(":"), _)] => {
                    return self.values_of(called, option);
                }
                [.., (Token::Symbol(","), _)] => {
                    let labels =
                        unused_options(called, rest).into_iter().map(|option| option + ": ");
                    return Some(Kind::Option.words(labels).chain(self.variables()).collect());
                }
                _ => {}
            }
        }
        let name_length = if matches!(rest, [(Token::Name("test"), _), ..]) { 2 } else { 1 };
        let (name, arguments) = rest.split_at_checked(name_length)?;
        let signature = self.command_before(name)?;
        let is_option = |name: &str| {
            signature.parameters.iter().skip(1).any(|parameter| *parameter.name == *name)
        };
        let ends_value = |token: &Token| {
            !matches!(token, Token::Keyword(_) | Token::Symbol(_))
                || matches!(token, Token::Symbol(")" | "]") | Token::Keyword("true" | "false"))
        };
        // Follows the arguments to learn whose value the cursor is in, and whether that is complete.
        let mut option = None;
        let mut is_complete = false;
        let mut depth = 0;
        for (token, _) in arguments {
            depth += i32::from(matches!(token, Token::Symbol("(" | "[")))
                - i32::from(matches!(token, Token::Symbol(")" | "]")));
            match token {
                Token::Name(name) if depth == 0 && is_complete && is_option(name) => {
                    (option, is_complete) = (Some(*name), false)
                }
                _ => is_complete = ends_value(token),
            }
        }
        if is_complete {
            Some(Kind::Option.words(unused_options(signature, arguments)).collect())
        } else {
            self.values_of(signature, option?)
        }
    }

    /// An option's choices, and the variables and terms that fit it.
    fn values_of(&self, signature: &Signature, option: &str) -> Option<Vec<Word>> {
        let ty = &signature.parameters.iter().find(|parameter| *parameter.name == *option)?.ty;
        let fitting =
            self.checker.variables().into_iter().filter(|(_, given, _)| ty.accepts(given));
        let mut words: Vec<Word> = Kind::Choice
            .words(ty.choices())
            .chain(Kind::Variable.words(fitting.map(|(name, ..)| name)))
            .collect();
        if ty.accepts(&Type::Terms) {
            let library = self.checker.library();
            let makers = library.constants.values().chain(library.commands.values().flatten());
            let terms = makers.filter(|maker| maker.result == Type::Terms).map(|maker| &maker.name);
            words.extend(Kind::Command.words(terms));
        }
        if ty.accepts(&Type::Bool) {
            words.extend(Kind::Choice.words(["true", "false"]));
        }
        Some(words)
    }
}

/// Where the code begins, if the rest of an unfinished text ends inside a `{hole}`.
fn open_hole(text: &str) -> Option<usize> {
    let (before, code) = text.rsplit_once('{')?;
    (!before.ends_with(['\\', '{']) && !code.contains(['}', '"'])).then_some(before.len() + 1)
}

/// The place of the bracket that the last token closes or lies within.
fn enclosing_bracket(tokens: &Tokens) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().rposition(|(token, _)| {
        depth += i32::from(matches!(token, Token::Symbol(")" | "]")))
            - i32::from(matches!(token, Token::Symbol("(" | "[")));
        depth < 0
    })
}

/// The last tokens that make one value: a name or bracket, and its fields, calls and indices.
fn receiver<'a>(tokens: &'a Tokens<'a>) -> &'a Tokens<'a> {
    let mut start = tokens.len();
    loop {
        match &tokens[..start] {
            [inside @ .., (Token::Symbol(")" | "]"), _)]
                if let Some(open) = enclosing_bracket(inside) =>
            {
                start = open
            }
            [.., (Token::Symbol("."), _), (Token::Name(_), _)] => start -= 2,
            [.., (Token::Name("test"), _), (Token::Name(_), _)] => return &tokens[start - 2..],
            [.., (Token::Name(_), _)] => return &tokens[start - 1..],
            _ => return &tokens[start..],
        }
    }
}

fn unused_options(signature: &Signature, given: &Tokens) -> Vec<String> {
    let options = signature.parameters.iter().skip(1).filter(|parameter| !parameter.is_variadic);
    let unused = options
        .filter(|option| !given.iter().any(|(token, _)| *token == Token::Name(&option.name)));
    unused.map(|option| option.name.to_string()).collect()
}
