//! Questions about a session and about code, which run nothing and change nothing.

use std::path::Path;

use super::{Error, Failure, Input, Report, Session, guarded};
use crate::assist::{self, Completion, Context, Script, Survey};
use crate::base::words::shortened;
use crate::plan::{Slot, Type};
use crate::render::document::{Cell, Document, Table};
use crate::source::diagnostics::{Sources, as_lexed, as_lexed_in_editor};
use crate::value::Value;
use crate::{help, syntax};

/// The ways to go on from a cursor.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// Each word replaces the text from this byte up to the cursor.
    pub start: usize,
    /// In alphabetical order.
    pub words: Vec<String>,
}

impl Session {
    /// The type of the value that `source` ends in, such as `List<Number>`. It fails as [`Session::run`]
    /// would on an error of syntax, names or types.
    pub fn type_of(&self, source: &str) -> Result<String, Error> {
        guarded(|| Ok(self.last_type(source)?.to_string()))
    }

    /// The page of a command or a type, or a search for a topic. An empty text gives the list of commands.
    pub fn help(&self, topic: &str) -> Result<Report, Error> {
        Ok(Report(help::page(&self.checker, topic)?))
    }

    /// A table of the variables and functions that have been defined.
    pub fn overview(&self) -> Report {
        Report(self.table_of_variables())
    }

    /// The commands, options, choices, variables or fields that fit between `before` and `after` the cursor.
    pub fn complete(&self, before: &str, after: &str) -> Completions {
        let (text, cursor) = around_cursor(before, after);
        let script = Script { text: &text, folder: Path::new("") };
        match guarded(|| {
            Ok(self.with_context(|context| assist::complete_in(script, cursor, context)))
        }) {
            Ok(Completion::Words(start, words)) => Completions {
                start: before.len() - (cursor - start),
                words: words.into_iter().map(|word| word.text).collect(),
            },
            _ => Completions { start: before.len(), words: Vec::new() },
        }
    }

    /// The type and the help of the name that stands between `before` and `after` the cursor.
    pub fn describe(&self, before: &str, after: &str) -> Option<Report> {
        let (text, cursor) = around_cursor(before, after);
        let script = Script { text: &text, folder: Path::new("") };
        let description = guarded(|| Ok(Survey::of(script, &self.checker).description_at(cursor)));
        description.ok()?.map(|(_, document)| Report(document))
    }

    /// Whether `source` stops in the middle of a statement, so that more lines could complete it.
    pub fn is_unfinished(source: &str) -> bool {
        // A doc comment belongs to the function that follows it.
        let awaits_function =
            !source.is_empty() && source.lines().all(|line| line.trim_start().starts_with("##"));
        let source = Sources::default().add("", source, Path::new(""), false);
        awaits_function || guarded(|| Ok(syntax::parse(&source).is_unfinished)).unwrap_or(false)
    }

    /// The standard library's `commands`, `constants` and `types` with their help, as JSON, from which
    /// bindings for another language can be made. `docs/architecture.md` describes it.
    pub fn declarations(&self) -> String {
        help::declarations(&self.checker).to_string()
    }

    pub(crate) fn with_context<T>(&self, action: impl FnOnce(&Context) -> T) -> T {
        let members_of = |slot: Slot| {
            let names = match self.value_in(slot)? {
                Value::Panel(panel) => panel.names(),
                Value::ByMember(members) => members.names(),
                _ => return None,
            };
            Some(names.into_iter().map(String::from).collect())
        };
        action(&Context { checker: &self.checker, members_of: &members_of })
    }

    pub(crate) fn last_type(&self, code: &str) -> Result<Type, Failure> {
        // An `if` has a type only where its value is used.
        let code = if code.starts_with("if ") { format!("print {code}") } else { code.to_string() };
        Ok(self.check_inputs(&[Input::typed("<input>", &code)])?.0.last_type())
    }

    pub(crate) fn table_of_variables(&self) -> Document {
        let mut table = Table::new(["name", "type", "value"]);
        for (name, ty, slot) in self.checker().variables() {
            let brief = match self.value_in(slot) {
                Some(Value::Outcome(outcome)) if let Some(model) = outcome.as_forecaster() => {
                    model.description()
                }
                Some(value) if value.is_long() => "…".into(),
                value => value.map(Value::to_string).unwrap_or_default(),
            };
            table.row(name, [Cell::text(ty), Cell::text(shortened(&brief, 64))]);
        }
        for function in self.checker().own_commands() {
            table.row(&function.name, [Cell::text("function"), Cell::text(help::usage(function))]);
        }
        if table.rows.is_empty() {
            Document::plain("nothing is defined yet")
        } else {
            Document::default().table(table)
        }
    }
}

/// The text as the lexer sees it, and the cursor's byte in that.
fn around_cursor(before: &str, after: &str) -> (String, usize) {
    let before = as_lexed_in_editor(before);
    (format!("{before}{}", as_lexed(after)), before.len())
}
