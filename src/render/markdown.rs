//! Documents as GitHub-flavoured Markdown.

use super::document::{Block, Cell, Document, Table, in_code_spans};
use crate::words::{joined, printable};

pub fn render(document: &Document) -> String {
    printable(&joined(document.0.iter().map(block), "\n\n")) + "\n"
}

fn escaped(text: &str) -> String {
    let (mut escaped, characters) = (String::new(), text.chars().collect::<Vec<_>>());
    for (at, &c) in characters.iter().enumerate() {
        let is_in_word = at > 0
            && characters[at - 1].is_alphanumeric()
            && characters.get(at + 1).is_some_and(|next| next.is_alphanumeric());
        if "\\`*[]<>|#~&$".contains(c) || (c == '_' && !is_in_word) {
            escaped.push('\\');
        }
        escaped.push(if c == '\n' { ' ' } else { c });
    }
    escaped
}

/// Keeps the code spans, and whatever begins the text from beginning a list.
fn prose(text: &str) -> String {
    let line =
        in_code_spans(text.trim_start(), escaped, |code| format!("`{}`", code.replace('\n', " ")));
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
        Block::Table(own) => table(own),
        Block::Paragraph(text) | Block::Conclusion(text) => prose(text),
        Block::Plain(text) if text.contains('\n') || text.contains("  ") => fenced(text),
        Block::Plain(text) => prose(text),
        Block::Code(code) => fenced(code),
        Block::Plot { path, .. } => format!("![{0}](<{0}>)", escaped(path)),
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
        if text.contains('|') {
            escaped(text)
        } else {
            in_code_spans(text, escaped, |code| format!("`{}`", code.replace('\n', " ")))
        }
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
