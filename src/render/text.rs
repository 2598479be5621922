//! Documents as plain text that fits 100 columns.

use textwrap::Options;
use unicode_width::UnicodeWidthStr;

use super::document::{Block, Cell, Document, Table, UNWRITTEN_PLOT};
use super::table_layout::{GAP, NARROWEST_WRAPPED, TableLayout};
use crate::base::words::printable;

const WIDTH: usize = 100;
const INDENT: &str = "  ";

pub fn render(document: &Document) -> String {
    let mut text = String::new();
    let mut follows_heading = true;
    for block in &document.0 {
        if !follows_heading {
            text.push('\n');
        }
        follows_heading = matches!(block, Block::Heading(_));
        for line in lines(block) {
            text += if matches!(block, Block::Plain(_)) { &line } else { line.trim_end() };
            text.push('\n');
        }
    }
    printable(&text)
}

fn wrap(text: &str, width: usize, first: &str, later: &str) -> Vec<String> {
    let options = Options::new(width).initial_indent(first).subsequent_indent(later);
    // "p = 0.03" and "1 − L" stay on one line.
    let joined = ["p = ", "p < ", " − L"]
        .iter()
        .fold(text.to_string(), |text, unit| text.replace(unit, &unit.replace(' ', "\u{a0}")));
    let options = options
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    textwrap::wrap(&joined, options).into_iter().map(|line| line.replace('\u{a0}', " ")).collect()
}

fn lines(block: &Block) -> Vec<String> {
    match block {
        Block::Heading(heading) => {
            let mut lines = wrap(heading, WIDTH, "", "");
            lines.push("─".repeat(heading.width().min(WIDTH)));
            lines
        }
        Block::Facts(facts) => {
            let width =
                facts.iter().map(|(label, _)| label.width()).max().unwrap_or(0).min(WIDTH / 3)
                    + GAP;
            let fact = |(label, statement): &(String, String)| {
                wrap(statement, WIDTH, &pad(&format!("{label} "), width, false), &" ".repeat(width))
            };
            facts.iter().flat_map(fact).collect()
        }
        Block::Table(table) => table_lines(table),
        Block::Paragraph(text) | Block::Conclusion(text) => wrap(text, WIDTH, "", ""),
        Block::Plain(text) => vec![text.clone()],
        Block::Plot { path: Some(path), .. } => vec![format!("wrote {path}")],
        Block::Plot { path: None, .. } => vec![UNWRITTEN_PLOT.into()],
        Block::Code(code) => {
            let fitted = |line: &str| match line {
                "" => vec![String::new()],
                _ => wrap(line, WIDTH, &INDENT.repeat(2), &INDENT.repeat(4)),
            };
            code.lines().flat_map(fitted).collect()
        }
    }
}

fn pad(text: &str, width: usize, aligns_right: bool) -> String {
    let blanks = " ".repeat(width.saturating_sub(text.width()));
    if aligns_right { blanks + text } else { text.to_string() + &blanks }
}

fn table_lines(table: &Table) -> Vec<String> {
    let layout = TableLayout::new(table, WIDTH);
    let header: Vec<Cell> = table.header.iter().map(Cell::text).collect();
    let mut lines =
        table.caption.as_ref().map(|caption| wrap(caption, WIDTH, "", "")).unwrap_or_default();
    for (number, columns) in layout.parts.iter().enumerate() {
        if number > 0 {
            lines.push(String::new());
        }
        let rows = [&header].into_iter().filter(|header| !header.is_empty()).chain(&table.rows);
        lines.extend(
            rows.flat_map(|row| row_lines(row, columns, &layout.widths, &layout.is_numeric)),
        );
    }
    lines
}

fn row_lines(row: &[Cell], columns: &[usize], widths: &[usize], numeric: &[bool]) -> Vec<String> {
    let mut lines = vec![String::new()];
    let mut start = INDENT.len();
    for (column, cell) in columns.iter().filter_map(|&column| Some((column, row.get(column)?))) {
        let parts = match cell {
            Cell::Remark(text) => {
                wrap(text, WIDTH.saturating_sub(start).max(NARROWEST_WRAPPED), "", "")
            }
            _ if cell.content().width() > widths[column] || cell.content().contains('\n') => {
                wrap(cell.content(), widths[column], "", "")
            }
            _ => vec![pad(cell.content(), widths[column], numeric[column])],
        };
        lines.resize(lines.len().max(parts.len()), String::new());
        for (line, part) in lines.iter_mut().zip(parts) {
            *line = pad(line, start, false) + &part;
        }
        start += widths[column] + GAP;
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_tables_are_split_and_long_words_wrapped_without_losing_a_cell() {
        let mut table = Table::new((0..40).map(|column| format!("c{column}")));
        table.row("long name ".repeat(20), (1..40).map(|column| Cell::count(1000 + column)));
        table.row("failed", [Cell::Remark("because ".repeat(30))]);
        let text = render(&Document::titled("Title").table(table));
        assert!(text.lines().all(|line| line.width() <= WIDTH), "{text}");
        assert!((1001..1040).all(|number| text.contains(&number.to_string())));
        assert_eq!(text.matches("because").count(), 30);
    }
}
