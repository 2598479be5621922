//! Documents as parts of one HTML page that needs no other file.

use super::document::{Block, Cell, Document, Table, in_code_spans};
use crate::base::words::printable;

const STYLE: &str = include_str!("page.css");

pub fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub fn prose(text: &str) -> String {
    in_code_spans(text, escaped, |code| format!("<code>{}</code>", escaped(code)))
}

/// `body` is HTML. The policy keeps a browser from running or fetching anything.
pub fn page(title: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta \
         name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<meta \
         http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src \
         'unsafe-inline'\">\n<title>{}</title>\n\
         <style>\n{STYLE}</style>\n</head>\n<body>\n{body}</body>\n</html>\n",
        escaped(title)
    )
}

pub fn render(document: &Document) -> String {
    format!(
        "<section>\n{}</section>\n",
        document.0.iter().map(|part| block(part) + "\n").collect::<String>()
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(heading) => format!("<h3>{}</h3>", escaped(heading)),
        Block::Facts(facts) => {
            let fact = |(label, statement): &(String, String)| {
                format!("<dt>{}</dt><dd>{}</dd>\n", escaped(label), prose(statement))
            };
            format!("<dl>\n{}</dl>", facts.iter().map(fact).collect::<String>())
        }
        Block::Table(rows) => table(rows),
        Block::Paragraph(text) => format!("<p>{}</p>", prose(text)),
        Block::Conclusion(text) => format!("<p class=\"conclusion\">{}</p>", prose(text)),
        Block::Plain(text) | Block::Code(text) => format!("<pre>{}</pre>", escaped(text)),
        Block::Plot { svg, .. } => format!("<figure>{svg}</figure>"),
    }
}

fn table(table: &Table) -> String {
    let class: Vec<&str> = (0..table.columns())
        .map(|column| if table.is_numeric(column) { " class=\"number\"" } else { "" })
        .collect();
    let heading = |(column, heading): (usize, &String)| {
        format!("<th{}>{}</th>", class[column], escaped(heading))
    };
    let cell = |(column, cell): (usize, &Cell)| match cell {
        Cell::Remark(text) => {
            format!("<td colspan=\"{}\">{}</td>", class.len() - column, prose(text))
        }
        _ => format!("<td{}>{}</td>", class[column], prose(cell.content())),
    };
    let rows: String = table
        .rows
        .iter()
        .map(|row| format!("<tr>{}</tr>\n", row.iter().enumerate().map(cell).collect::<String>()))
        .collect();
    let caption = table
        .caption
        .as_ref()
        .map_or(String::new(), |caption| format!("<p class=\"caption\">{}</p>\n", prose(caption)));
    let header: String = table.header.iter().enumerate().map(heading).collect();
    format!(
        "{caption}<div class=\"table\"><table>\n<thead><tr>{header}</tr></thead>\n\
         <tbody>\n{rows}</tbody>\n</table></div>"
    )
}
