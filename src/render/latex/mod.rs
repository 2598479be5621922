//! Documents as LaTeX that needs only the booktabs package.

mod characters;

use super::document::{Block, Cell, Document, Table, UNWRITTEN_PLOT, in_code_spans};
use super::table_layout::TableLayout;
use crate::base::words::joined;
use characters::escaped;

/// The output compiles by itself, and skips this preamble where another document inputs it.
pub const OPENING: &str = r"\expandafter\ifx\csname @nodocument\endcsname\relax
  \let\sezonend\relax
\else
  \documentclass{article}
  \usepackage{booktabs}
  \usepackage[margin=2cm]{geometry}
  \def\sezonend{\end{document}}
  \begin{document}
  \null
\fi
";
pub const CLOSING: &str = "\\sezonend\n";

/// The digits of a small font in a line of the standard article class, which is 345 points wide.
const WIDTH: usize = 70;
/// A table cannot break across pages, so a longer one is cut into pieces.
const MOST_ROWS: usize = 45;

pub fn render(document: &Document) -> String {
    joined(document.0.iter().map(block), "\n\n") + "\n"
}

fn prose(text: &str) -> String {
    in_code_spans(text, escaped, |code| format!("\\texttt{{{}}}", escaped(code)))
}

fn lines(text: &str) -> String {
    let line = |line: &str| format!("\\mbox{{}}{}", escaped(line).replace(' ', "\\ "));
    format!(
        "\\smallskip\\noindent{{\\small\\ttfamily\\raggedright {}\\par}}",
        joined(text.split('\n').map(line), "\\newline\n")
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(heading) => format!("\\subsection*{{{}}}", escaped(heading)),
        Block::Facts(facts) => {
            let fact = |(label, statement): &(String, String)| {
                format!("\\noindent\\textit{{{}:}} {}\\par", escaped(label), prose(statement))
            };
            format!("\\smallskip\n{}", joined(facts.iter().map(fact), "\n"))
        }
        Block::Table(rows) => table(rows),
        Block::Paragraph(text) | Block::Conclusion(text) => {
            // A long command cannot be hyphenated, so the blanks must be free to stretch.
            format!("\\medskip\\noindent {}{{\\sloppy\\par}}", prose(text))
        }
        Block::Plain(text) | Block::Code(text) => lines(text),
        Block::Plot { path: None, .. } => UNWRITTEN_PLOT.into(),
        Block::Plot { path: Some(path), .. } => {
            format!("\\smallskip\\noindent The plot is in \\texttt{{{}}}.", escaped(path))
        }
    }
}

fn cell(cell: &Cell, columns_left: usize) -> String {
    match cell {
        Cell::Remark(text) => {
            format!("\\multicolumn{{{columns_left}}}{{p{{0.6\\linewidth}}}}{{{}}}", prose(text))
        }
        Cell::Text(text) => prose(text),
        // Stars hang in the margin, so that the digits stay in line.
        Cell::Number(number) => match number.trim_end_matches('*') {
            bare if bare.len() < number.len() => {
                format!("{}\\rlap{{$^{{{}}}$}}", escaped(bare), &number[bare.len()..])
            }
            _ => escaped(number),
        },
    }
}

fn table(table: &Table) -> String {
    let layout = TableLayout::new(table, WIDTH);
    let header: Vec<Cell> = table.header.iter().map(Cell::text).collect();
    let mut pieces = Vec::new();
    for columns in &layout.parts {
        let alignment = columns.iter().map(|&column| {
            match (layout.is_wrapped[column], layout.is_numeric[column]) {
                (true, _) => {
                    format!("p{{{:.2}\\linewidth}}", layout.widths[column] as f64 / WIDTH as f64)
                }
                (_, is_numeric) => if is_numeric { "r" } else { "l" }.into(),
            }
        });
        let alignment: String = alignment.collect();
        let line = |row: &[Cell]| {
            let cells = columns
                .iter()
                .enumerate()
                .filter_map(|(k, &column)| Some(cell(row.get(column)?, columns.len() - k)));
            format!("{} \\\\\n", joined(cells, " & "))
        };
        let head = if header.is_empty() { String::new() } else { line(&header) + "\\midrule\n" };
        for first in (0..table.rows.len().max(1)).step_by(MOST_ROWS) {
            let rows: String =
                table.rows.iter().skip(first).take(MOST_ROWS).map(|row| line(row)).collect();
            pieces.push(format!(
                "\\medskip\\noindent{{\\small\\setlength{{\\tabcolsep}}{{4pt}}\n\
                 \\begin{{tabular}}{{{alignment}}}\n\\toprule\n\
                 {head}{rows}\\bottomrule\n\\end{{tabular}}}}"
            ));
        }
    }
    let caption = table.caption.as_ref().map(|caption| {
        format!("\\medskip\\noindent\\textit{{{}}}\\par\\nopagebreak", prose(caption))
    });
    joined(caption.into_iter().chain(pieces), "\n\n")
}
