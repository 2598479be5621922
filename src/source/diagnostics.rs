//! Source texts, places in them, and errors that point at those places.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};

use crate::base::error::Error;
use crate::base::words::{is_harmful, printable};

/// A range of bytes. All sources share one numbering, so a span also tells its source.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    pub span: Span,
    pub error: Error,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, error: Error::new(message) }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { span: self.span, error: self.error.hint(hint) }
    }

    /// `last` is the end of the statement that should have been closed.
    pub fn missing_semicolon(last: Span) -> Self {
        Self::new(last, "missing `;` at the end of this statement")
            .hint("a statement may span lines, so each one ends in `;`")
    }
}

#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// What the paths in this source are relative to.
    pub folder: PathBuf,
    /// The number of its first byte.
    pub base: usize,
    pub is_library: bool,
    line_starts: Vec<usize>,
}

#[derive(Debug, Clone, Default)]
pub struct Sources(Vec<Arc<Source>>);

impl Sources {
    pub fn add(&mut self, name: &str, text: &str, folder: &Path, is_library: bool) -> Arc<Source> {
        let text = as_lexed(text);
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let source = Arc::new(Source {
            name: name.to_string(),
            line_starts: std::iter::once(0).chain(after_breaks).collect(),
            text,
            folder: folder.to_path_buf(),
            base: self.0.last().map_or(0, |last| last.base + last.text.len() + 1),
            is_library,
        });
        self.0.push(source.clone());
        source
    }

    pub fn of(&self, span: Span) -> &Source {
        &self.0[self.0.partition_point(|source| source.base <= span.start) - 1]
    }

    pub fn line(&self, span: Span) -> usize {
        self.of(span).line(span)
    }

    pub fn text(&self, span: Span) -> &str {
        let source = self.of(span);
        &source.text[span.start - source.base..span.end - source.base]
    }

    /// The `##` comment that stands directly above the line on which `span` comes first.
    pub fn documentation(&self, span: Span) -> String {
        let source = self.of(span);
        if !["", "let", "type"].contains(&source.before_on_line(span).trim()) {
            return String::new();
        }
        let above = &source.text[..source.line_starts[source.line(span) - 1]];
        let mut lines: Vec<&str> =
            above.lines().rev().map_while(|line| line.trim_start().strip_prefix("##")).collect();
        lines.reverse();
        let lines = lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line));
        lines.collect::<Vec<_>>().join("\n")
    }

    pub fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        self.of(diagnostic.span).render(diagnostic, colour)
    }
}

/// A script without its byte-order mark, and with `\n` for each line end.
pub fn as_lexed(text: &str) -> String {
    text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n")
}

/// The same for an editor, which counts the mark as a column: a blank stands in for it.
pub fn as_lexed_in_editor(text: &str) -> String {
    match text.strip_prefix('\u{feff}') {
        Some(rest) => as_lexed(&format!(" {rest}")),
        None => as_lexed(text),
    }
}

/// Lines longer than this are not quoted in an error.
const LONGEST_QUOTED_LINE: usize = 400;

impl Source {
    pub fn line(&self, span: Span) -> usize {
        self.line_starts.partition_point(|&start| start <= span.start - self.base)
    }

    /// The text between the start of the line and `span`.
    pub fn before_on_line(&self, span: Span) -> &str {
        &self.text[self.line_starts[self.line(span) - 1]..span.start - self.base]
    }

    pub fn starts_line(&self, span: Span) -> bool {
        self.before_on_line(span).chars().all(char::is_whitespace)
    }

    fn render(&self, diagnostic: &Diagnostic, colour: bool) -> String {
        let Diagnostic { span, error } = diagnostic;
        let line = self.line(*span);
        let line_start = self.line_starts[line - 1];
        let line_end = self.line_starts.get(line).map_or(self.text.len(), |next| next - 1);
        if line_end - line_start > LONGEST_QUOTED_LINE || self.text.is_empty() {
            return plain_error(&error.clone().within(format!("{}:{line}", self.name)));
        }
        // Marking the first line only keeps the quotation short.
        let place =
            (printable(&self.name), span.start - self.base..(span.end - self.base).min(line_end));
        let mut report = Report::build(ReportKind::Custom("error", Color::Red), place.clone())
            .with_config(Config::new().with_index_type(IndexType::Byte).with_color(colour))
            .with_message(printable(&error.message))
            .with_label(Label::new(place.clone()).with_color(Color::Red).with_message("here"));
        if let Some(hint) = &error.hint {
            report.set_help(printable(hint));
        }
        // Blanks of the same width keep the byte offsets valid.
        let blank = |c: char| " ".repeat(c.len_utf8());
        let breaks_line = |c: char| is_harmful(c) || matches!(c, '\t' | '\u{2028}' | '\u{2029}');
        let quoted: String = (self.text[..line_end].chars())
            .map(|c| if c != '\n' && breaks_line(c) { blank(c) } else { c.to_string() })
            .collect();
        let mut bytes = Vec::new();
        match report.finish().write((place.0, ariadne::Source::from(quoted)), &mut bytes) {
            Ok(()) if colour => String::from_utf8_lossy(&bytes).into_owned(),
            // ariadne colours a custom heading whatever its configuration says.
            Ok(()) => {
                let text = String::from_utf8_lossy(&bytes);
                let rest = text.split_once(' ').map_or("", |(_, rest)| rest);
                format!("error: {rest}")
            }
            Err(_) => plain_error(error),
        }
    }
}

/// An error that has no place in a script.
pub fn plain_error(error: &Error) -> String {
    let hint = error.hint.as_ref().map(|hint| format!("  Help: {hint}\n")).unwrap_or_default();
    printable(&format!("error: {}\n{hint}", error.message))
}
