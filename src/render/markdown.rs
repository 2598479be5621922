//! Documents as GitHub-flavoured Markdown.

use super::document::{Block, Cell, Document, Table, UNWRITTEN_PLOT, in_code_spans};
use crate::base::words::{joined, printable};

pub fn render(document: &Document) -> String {
    printable(&joined(document.0.iter().map(block), "\n\n")) + "\n"
}

/// Whether `text` begins like an HTML tag.
fn opens_tag(text: &str) -> bool {
    text.strip_prefix('<').is_some_and(|rest| {
        rest.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '/' | '!' | '?'))
    })
}

/// GitHub makes a link of a bare address, and that link swallows the backslash or backtick after it.
/// So addresses are broken up, and no tag is left to depend on either.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let before = &text[..at];
        let after = &text[at + c.len_utf8()..];
        if opens_tag(&text[at..]) {
            escaped += "&lt;";
            continue;
        }
        let is_in_word =
            before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        let is_in_address =
            (c == ':' && after.starts_with("//")) || (c == '.' && before.ends_with("www"));
        if "\\`*[]<>|#~&$".contains(c) || (c == '_' && !is_in_word) || is_in_address {
            escaped.push('\\');
        }
        escaped.push(if c == '\n' { ' ' } else { c });
    }
    escaped
}

fn code_span(code: &str) -> String {
    if code.match_indices('<').any(|(at, _)| opens_tag(&code[at..])) {
        return escaped(&format!("`{code}`"));
    }
    format!("`{}`", code.replace('\n', " "))
}

/// Keeps the code spans, and whatever begins the text from beginning a list.
fn prose(text: &str) -> String {
    let line = in_code_spans(text.trim_start(), escaped, code_span);
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    let is_marker = match line.as_bytes()[digits..] {
        [b'.' | b')', b' ', ..] | [b'.' | b')'] => digits > 0,
        [b'-' | b'+' | b'=', ref rest @ ..] => {
            digits == 0 && !rest.first().is_some_and(u8::is_ascii_alphanumeric)
        }
        _ => false,
    };
    if is_marker { format!("{}\\{}", &line[..digits], &line[digits..]) } else { line }
}

fn fenced(code: &str) -> String {
    let fence = "`".repeat(code.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}\n{code}\n{fence}")
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(heading) => format!("### {}", escaped(heading)),
        Block::Facts(facts) => joined(
            facts.iter().map(|(label, statement)| {
                format!("- **{}:** {}", escaped(label), prose(statement))
            }),
            "\n",
        ),
        Block::Table(rows) => table(rows),
        Block::Paragraph(text) | Block::Conclusion(text) => prose(text),
        Block::Plain(text) if text.contains('\n') || text.contains("  ") => fenced(text),
        Block::Plain(text) => prose(text),
        Block::Code(code) => fenced(code),
        Block::Plot { path: None, .. } => UNWRITTEN_PLOT.into(),
        Block::Plot { path: Some(path), .. } => format!("![{0}](<{0}>)", escaped(path)),
    }
}

fn table(table: &Table) -> String {
    let count = table.columns();
    let line = |cells: Vec<String>| {
        format!(
            "| {} |",
            joined(cells.into_iter().chain(std::iter::repeat(String::new())).take(count), " | ")
        )
    };
    let cell = |text: &str| {
        if text.contains('|') { escaped(text) } else { in_code_spans(text, escaped, code_span) }
    };
    let header = line(table.header.iter().map(|heading| cell(heading)).collect());
    let rule = line(
        (0..count)
            .map(|column| if table.is_numeric(column) { "---:" } else { "---" }.into())
            .collect(),
    );
    let rows = table.rows.iter().map(|row| line(row.iter().map(Cell::content).map(cell).collect()));
    let caption = table.caption.as_ref().map(|caption| prose(caption) + "\n");
    joined(caption.into_iter().chain([header, rule]).chain(rows), "\n")
}
