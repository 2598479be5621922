//! Help pages, made from the declarations and their `##` comments.

mod declarations;
#[cfg(test)]
mod tests;

pub use declarations::declarations;

use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::words::{joined, nearest};
use crate::check::Checker;
use crate::check::topics::known_elsewhere;
use crate::plan::{NamedType, Parameter, Signature, Type};
use crate::render::document::{Block, Cell, Document, Table};
use crate::source::diagnostics::Span;

/// The page of a command or a type, or else a search for `name` as a topic. The overview if it is empty.
pub fn page(checker: &Checker, name: &str) -> Result<Document> {
    let library = checker.library();
    if name.is_empty() {
        return Ok(overview(checker));
    }
    if name == "test" {
        let tests = library
            .commands
            .values()
            .map(|overloads| &overloads[0])
            .filter(|s| s.name.starts_with("test "));
        return Ok(Document::titled("Tests").table(index(checker, tests)));
    }
    if let Some(overloads) =
        checker.command(name).or_else(|| checker.command(&format!("test {name}")))
    {
        let page = command(checker, overloads);
        return Ok(match &overloads[0].result {
            Type::Named(result) => page.table(
                fields(checker, result, 0)
                    .captioned(format!("Fields of the result, {}", result.name)),
            ),
            _ => page,
        });
    }
    if let Some(constant) = library.constants.get(name) {
        return Ok(Document::titled(format!("{name}: {}", constant.result))
            .paragraph(summary(checker, constant.span)));
    }
    if let Some(named) = library.types.get(name) {
        return Ok(Document::titled(name)
            .paragraph(summary(checker, named.span))
            .table(fields(checker, named, 0)));
    }
    if let Some(found) = search(checker, name) {
        return Ok(found);
    }
    let known = checker.command_names().map(|name| name.trim_start_matches("test "));
    let known =
        known.chain(library.constants.keys().chain(library.types.keys()).map(String::as_str));
    Err(Error::new(format!("there is no command, type or topic `{name}`")).hint(
        match nearest(name.trim_start_matches("test "), known) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "help without a name lists them all".into(),
        },
    ))
}

/// The commands that have to do with a topic, if there are any.
fn search(checker: &Checker, topic: &str) -> Option<Document> {
    const MOST_LISTED: usize = 15;
    let code = known_elsewhere(topic);
    let mut related = checker.commands_about(topic);
    if let Some(code) = code {
        // The command of that code comes first, whatever words its help uses.
        let is_used =
            |name: &&str| code.strip_prefix(name).is_some_and(|rest| rest.starts_with([' ', '(']));
        let used = &checker.command(checker.command_names().find(is_used)?)?[0];
        related.retain(|signature| signature.name != used.name);
        related.insert(0, used);
    }
    if related.is_empty() {
        return None;
    }
    let unlisted = match related.len().saturating_sub(MOST_LISTED) {
        0 => String::new(),
        more => format!(" Another word would narrow the search, which found {more} more."),
    };
    let page = Document::titled(format!("Commands for \"{topic}\""))
        .paragraph(code.map(|code| format!("In sezon that is `{code}`.")).unwrap_or_default())
        .table(index(checker, related.into_iter().take(MOST_LISTED)));
    Some(page.paragraph(format!(
        "`sezon help NAME` gives a command's options and an example.{unlisted}"
    )))
}

/// The first line of the library's file that has this declaration.
fn topic_of(checker: &Checker, span: Span) -> &str {
    checker.sources.of(span).text.lines().next().unwrap_or("").trim_start_matches("# ")
}

/// The library's commands and constants in the order of their declaration, under their topics.
fn topics(checker: &Checker) -> Vec<(&str, Vec<&Arc<Signature>>)> {
    let library = checker.library();
    let mut all: Vec<_> = library
        .commands
        .values()
        .map(|overloads| &overloads[0])
        .chain(library.constants.values())
        .collect();
    // A command without a comment is one of the library's own helpers.
    all.retain(|signature| !summary(checker, signature.span).is_empty());
    all.sort_by_key(|signature| signature.span.start);
    let topic = |signature: &Signature| topic_of(checker, signature.span);
    all.chunk_by(|a, b| topic(a) == topic(b))
        .map(|group| (topic(group[0]), group.to_vec()))
        .collect()
}

fn index<'a>(checker: &Checker, signatures: impl IntoIterator<Item = &'a Arc<Signature>>) -> Table {
    let mut table = Table::default();
    for signature in signatures {
        table.row(&signature.name, [Cell::text(summary(checker, signature.span))]);
    }
    table
}

fn overview(checker: &Checker) -> Document {
    let tables = topics(checker)
        .into_iter()
        .map(|(topic, signatures)| index(checker, signatures).captioned(topic));
    tables.fold(Document::titled("The commands of sezon"), Document::table).paragraph(
        "`sezon help NAME`, or `:help NAME` in the REPL, gives a command's options, fields and \
         an example. `sezon help TOPIC` searches them, as in `sezon help unit root`. `sezon \
         --help` lists the program's flags.",
    )
}

/// The paragraphs of a `##` comment, and its example.
pub fn comment(checker: &Checker, span: Span) -> (Vec<String>, Option<String>) {
    let text = checker.sources.documentation(span);
    let mut parts = text.split("```");
    let paragraphs = parts
        .next()
        .unwrap_or("")
        .split("\n\n")
        .map(|paragraph| paragraph.trim().replace('\n', " "));
    (
        paragraphs.filter(|paragraph| !paragraph.is_empty()).collect(),
        parts.next().map(|example| example.trim().to_string()),
    )
}

pub fn summary(checker: &Checker, span: Span) -> String {
    comment(checker, span).0.into_iter().next().unwrap_or_default()
}

pub fn usage(signature: &Signature) -> String {
    let required = signature.parameters.iter().filter(|parameter| parameter.default.is_none());
    let required = required.map(|Parameter { name, ty, is_variadic, .. }| {
        format!("{name}: {}{ty}", if *is_variadic { ".." } else { "" })
    });
    let options = signature
        .parameters
        .iter()
        .any(|parameter| parameter.default.is_some())
        .then(|| "options".to_string());
    format!("{}({}) -> {}", signature.name, joined(required.chain(options), ", "), signature.result)
}

fn command(checker: &Checker, overloads: &[Arc<Signature>]) -> Document {
    let first = &overloads[0];
    let (paragraphs, example) = comment(checker, first.span);
    let page = Document::titled(&first.name)
        .with(Block::Code(joined(overloads.iter().map(|signature| usage(signature)), "\n")));
    let mut page = paragraphs.into_iter().fold(page, Document::paragraph);

    let mut options = Table::new(["option", "takes", "default", ""]);
    for parameter in &first.parameters {
        let default =
            parameter.default.as_ref().map_or("", |default| checker.sources.text(default.span));
        let meaning = summary(checker, parameter.span);
        if !default.is_empty() || !meaning.is_empty() {
            options.row(
                &parameter.name,
                [Cell::text(&parameter.ty), Cell::text(default), Cell::text(meaning)],
            );
        }
    }
    if !options.rows.is_empty() {
        page = page.table(options);
    }
    example
        .into_iter()
        .fold(page, |page, example| page.paragraph("Example:").with(Block::Code(example)))
}

/// Without the first `skipped`.
fn fields(checker: &Checker, named: &NamedType, skipped: usize) -> Table {
    let mut table = Table::new(["field", "type", ""]);
    for field in &named.fields[skipped..] {
        table.row(&field.name, [Cell::text(&field.ty), Cell::text(summary(checker, field.span))]);
    }
    table
}
