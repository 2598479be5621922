//! What the server says about one document. `None` is the protocol's "nothing to say".

use std::path::Path;

use serde_json::{Value as Json, json};

use super::documents::{Document, Documents};
use super::{locations, positions};
use crate::assist::{self, Completion, Context, Kind, Word};
use crate::check::Checker;
use crate::render::markdown;
use crate::source::diagnostics::{Diagnostic, Sources};
use crate::{help, syntax};

/// The protocol's number for the severity of an error.
const ERROR: u8 = 1;
/// More errors than this help nobody, and slow the editor.
const MOST_DIAGNOSTICS: usize = 200;

/// A document that has been closed has none.
pub fn diagnostics(uri: &str, documents: &Documents) -> Json {
    let document = documents.get(uri);
    let Some(survey) = document.and_then(|document| document.survey.as_ref()) else {
        return json!({"uri": uri, "diagnostics": []});
    };
    let described = |Diagnostic { span, error }| {
        let hint = error.hint.as_ref().map(|hint| format!("\n{hint}")).unwrap_or_default();
        json!({
            "range": positions::range_of(survey.sources().of(span), span),
            "severity": ERROR,
            "source": "sezon",
            "message": error.message.clone() + &hint,
        })
    };
    let all: Json = survey.errors().take(MOST_DIAGNOSTICS).map(described).collect();
    let version = document.and_then(|document| document.version);
    json!({"uri": uri, "version": version, "diagnostics": all})
}

fn cursor(document: &Document, request: &Json) -> Option<usize> {
    positions::byte_at(&document.text, &request["position"])
}

pub fn completion(document: &Document, request: &Json) -> Option<Json> {
    let cursor = cursor(document, request).filter(|_| document.survey.is_some())?;
    let context = Context { checker: &document.earlier, members_of: &|_| None };
    let Completion::Words(start, words) = assist::complete_in(document.script(), cursor, &context)
    else {
        return None;
    };
    let range = positions::range_in(&document.text, start..cursor);
    let item = |word: Word| {
        let mut item = json!({
            "label": word.text.trim_end(),
            "kind": icon(word.kind),
            "textEdit": {"range": range, "newText": word.text},
        });
        if let Some(summary) = summary(&word, &document.earlier) {
            item["documentation"] = json!({"kind": "markdown", "value": summary});
        }
        item
    };
    // Only the words that begin as typed are sent, so the editor must ask again if a letter is deleted.
    let items: Json = words.into_iter().map(item).collect();
    Some(json!({"isIncomplete": start < cursor, "items": items}))
}

/// The protocol's `CompletionItemKind`.
fn icon(kind: Kind) -> u8 {
    match kind {
        Kind::Command | Kind::Test => 3,
        Kind::Field => 5,
        Kind::Variable => 6,
        Kind::Option => 10,
        Kind::Keyword => 14,
        Kind::Choice => 20,
    }
}

fn summary(word: &Word, checker: &Checker) -> Option<String> {
    let overloads = match word.kind {
        Kind::Command => checker.command(&word.text),
        Kind::Test => checker.command(&format!("test {}", word.text)),
        _ => None,
    };
    Some(help::summary(checker, overloads?[0].span))
}

pub fn hover(document: &Document, request: &Json) -> Option<Json> {
    let survey = document.survey.as_ref()?;
    let (span, description) = survey.description_at(cursor(document, request)?)?;
    Some(json!({
        "contents": {"kind": "markdown", "value": markdown::render(&description)},
        "range": positions::range_of(survey.sources().of(span), span),
    }))
}

pub fn definition(document: &Document, request: &Json) -> Option<Json> {
    let survey = document.survey.as_ref()?;
    let span = survey.declaration_at(cursor(document, request)?)?;
    let source = survey.sources().of(span);
    let uri =
        if survey.is_in_script(span) { document.uri.clone() } else { locations::uri_of(source)? };
    Some(json!({"uri": uri, "range": positions::range_of(source, span)}))
}

/// A script with an error of syntax is left as it is.
pub fn formatting(document: &Document, _: &Json) -> Option<Json> {
    document.survey.as_ref()?;
    let source = Sources::default().add("", &document.text, Path::new(""), false);
    let parsed = Some(syntax::parse(&source)).filter(|parsed| parsed.errors.is_empty())?;
    let formatted = syntax::format(&source, &parsed.statements).ok()?;
    if formatted == document.text {
        return Some(json!([]));
    }
    let line_end = if document.has_windows_line_ends { "\r\n" } else { "\n" };
    let whole = positions::range_in(&document.text, 0..document.text.len());
    Some(json!([{"range": whole, "newText": formatted.replace('\n', line_end)}]))
}
