//! What can be said about a whole script, finished or not.

use std::path::Path;
use std::sync::Arc;

use super::completion::{Completion, Context, bundled_columns, is_part_of_word};
use crate::check::Checker;
use crate::check::index::{Definition, Index, Meaning, Mention};
use crate::help;
use crate::plan::{Slot, Type};
use crate::render::document::{Block, Document};
use crate::source::diagnostics::{Diagnostic, Source, Sources, Span};
use crate::syntax::{Token, lex};

/// Its lines end in `\n` alone, so that its bytes are those that the lexer counts.
#[derive(Clone, Copy)]
pub struct Script<'a> {
    pub text: &'a str,
    /// What its imports are relative to.
    pub folder: &'a Path,
}

pub struct Survey {
    checker: Checker,
    source: Arc<Source>,
    index: Index,
    errors: Vec<Diagnostic>,
}

impl Survey {
    /// `earlier` holds what is declared before the script begins.
    pub fn of(script: Script, earlier: &Checker) -> Self {
        let mut checker = earlier.clone();
        let source = checker.sources.add("", script.text, script.folder, false);
        let (index, errors) = checker.survey(&source);
        Self { checker, source, index, errors }
    }

    pub fn sources(&self) -> &Sources {
        &self.checker.sources
    }

    pub fn is_in_script(&self, span: Span) -> bool {
        self.sources().of(span).base == self.source.base
    }

    pub fn imports_scripts(&self) -> bool {
        self.index.mentions.iter().any(|mention| matches!(mention.meaning, Meaning::Script(_)))
    }

    /// An error in an imported script stands at the `import` that led there.
    pub fn errors(&self) -> impl Iterator<Item = Diagnostic> {
        self.errors.iter().filter_map(|diagnostic| {
            if self.is_in_script(diagnostic.span) {
                return Some(diagnostic.clone());
            }
            let leads_there = |mention: &&Mention| {
                let Meaning::Script(script) = mention.meaning else { return false };
                script.start <= diagnostic.span.start && self.is_in_script(mention.span)
            };
            let import = self.index.mentions.iter().rfind(leads_there)?;
            let source = self.sources().of(diagnostic.span);
            let place = format!("{}:{}", source.name, source.line(diagnostic.span));
            Some(Diagnostic { span: import.span, error: diagnostic.error.clone().within(place) })
        })
    }

    /// The name that the cursor is in, or else the one that it follows directly.
    fn mention_at(&self, cursor: usize) -> Option<Mention> {
        let at = self.source.base + cursor;
        let touching =
            self.index.mentions.iter().filter(|m| m.span.start <= at && at <= m.span.end);
        touching.max_by_key(|mention| mention.span.start).cloned().or_else(|| self.guess_at(cursor))
    }

    /// In a statement that could not be checked, a name is known by its spelling alone.
    fn guess_at(&self, cursor: usize) -> Option<Mention> {
        let tokens = lex(&self.source.text, self.source.base).0;
        let at = self.source.base + cursor;
        let is_touched = |(token, span): &(Token, Span)| {
            matches!(token, Token::Name(_)) && span.start <= at && at <= span.end
        };
        let command = |name: &str| Some(Meaning::Command(self.checker.command(name)?[0].clone()));
        let (meaning, span) = match tokens[..=tokens.iter().position(is_touched)?] {
            [.., (Token::Symbol("."), _), _] => return None,
            [.., (Token::Name("test"), _), (Token::Name(test), span)] => {
                (command(&format!("test {test}"))?, span)
            }
            [.., (Token::Name(word), span)] => {
                let variable =
                    self.variables_at(cursor).into_iter().rfind(|known| known.name.text == word);
                let value = variable.map(|Definition { name, ty, .. }| Meaning::Value {
                    name: word.into(),
                    ty: ty.clone(),
                    declared_at: Some(name.span),
                });
                (value.or_else(|| command(word))?, span)
            }
            _ => return None,
        };
        Some(Mention { span, meaning })
    }

    /// The type and the help of the name at the cursor, and where that name stands.
    pub fn description_at(&self, cursor: usize) -> Option<(Span, Document)> {
        let mention = self.mention_at(cursor)?;
        let described = |code: String, declared_at: Option<Span>| {
            let paragraphs = declared_at.map(|span| help::comment(&self.checker, span).0);
            let heading = Document::default().with(Block::Code(code));
            paragraphs.unwrap_or_default().into_iter().fold(heading, Document::paragraph)
        };
        let document = match &mention.meaning {
            Meaning::Value { name, ty, declared_at } => {
                described(format!("{name}: {ty}"), *declared_at)
            }
            Meaning::Option(option) => {
                let default =
                    option.default.as_ref().map(|default| self.sources().text(default.span));
                let default = default.map(|text| format!(" = {text}")).unwrap_or_default();
                described(format!("{}: {}{default}", option.name, option.ty), Some(option.span))
            }
            Meaning::Command(signature) => help::page(&self.checker, &signature.name).ok()?,
            Meaning::Script(_) => return None,
        };
        Some((mention.span, document))
    }

    /// Where the name at the cursor is declared, which may be in another source.
    pub fn declaration_at(&self, cursor: usize) -> Option<Span> {
        match &self.mention_at(cursor)?.meaning {
            Meaning::Value { declared_at, .. } => *declared_at,
            Meaning::Command(signature) => Some(signature.span),
            Meaning::Option(option) => Some(option.span),
            Meaning::Script(start) => Some(*start),
        }
    }

    fn variables_at(&self, cursor: usize) -> Vec<&Definition> {
        let at = self.source.base + cursor;
        let is_reached = |definition: &&Definition| match self.is_in_script(definition.name.span) {
            true => definition.reach.start <= at && at < definition.reach.end,
            // Of an imported script, only the top level has no end.
            false => definition.reach.end == usize::MAX,
        };
        self.index.definitions.iter().filter(is_reached).collect()
    }

    /// The columns of a variable that is defined as a bundled dataset.
    fn columns_of(&self, definition: &Definition) -> Option<Vec<String>> {
        let Span { end: start, .. } = definition.name.span;
        let value = Span { start, end: definition.reach.start.max(start) };
        bundled_columns(&lex(self.sources().text(value), 0).0)
            .filter(|_| definition.ty == Type::Panel)
    }
}

/// Completes at a byte of a script, with the variables that the script has defined by then.
pub fn complete_in(script: Script, cursor: usize, earlier: &Context) -> Completion {
    let (before, after) = script.text.split_at(cursor);
    // With a word in the place of the cursor, `m.` and the like are whole, and the block reaches that far.
    let filler = if before.ends_with(is_part_of_word) { "" } else { "_" };
    let text = format!("{before}{filler}{after}");
    let survey = Survey::of(Script { text: &text, ..script }, earlier.checker);
    let variables = survey.variables_at(before.trim_end_matches(is_part_of_word).len());
    let mut checker = survey.checker.clone();
    let slots = checker.keep_variables(earlier.checker, &variables);
    let members_of = |slot: Slot| match slots.iter().position(|known| *known == slot) {
        Some(position) => survey.columns_of(variables[position]),
        None => (earlier.members_of)(slot),
    };
    Context { checker: &checker, members_of: &members_of }.complete(before)
}
