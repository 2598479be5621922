//! Between bytes and the protocol's positions, whose columns count UTF-16 code units.

use std::ops::Range;

use serde_json::{Value as Json, json};

use crate::source::diagnostics::{Source, Span};

/// A position past the end of its line, or of the text, is that end.
pub fn byte_at(text: &str, position: &Json) -> Option<usize> {
    let line = position["line"].as_u64()? as usize;
    let column = position["character"].as_u64()? as usize;
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let mut units = 0;
    let before_cursor = text[start..].chars().take_while(|&c| {
        units += c.len_utf16();
        c != '\n' && units <= column
    });
    Some(start + before_cursor.map(char::len_utf8).sum::<usize>())
}

fn position(line: usize, before_on_line: &str) -> Json {
    json!({"line": line, "character": before_on_line.encode_utf16().count()})
}

pub fn range_in(text: &str, bytes: Range<usize>) -> Json {
    let at = |byte: usize| {
        let before = &text[..byte];
        position(before.matches('\n').count(), before.rsplit('\n').next().unwrap_or(before))
    };
    json!({"start": at(bytes.start), "end": at(bytes.end)})
}

pub fn range_of(source: &Source, span: Span) -> Json {
    let at = |byte: usize| {
        let point = Span { start: byte, end: byte };
        position(source.line(point) - 1, source.before_on_line(point))
    };
    json!({"start": at(span.start), "end": at(span.end)})
}
