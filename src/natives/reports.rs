//! The pieces from which the standard library's own commands write their reports.

use super::{Arguments, Native};
use crate::base::error::{Error, Result};
use crate::base::words::percent;
use crate::methods::core::terms::Terms;
use crate::render::document::{Block, Cell, Document, Table};
use crate::render::number::PValue;
use crate::render::number::{p_clause, p_value};
use crate::source::names::name_or_y;
use crate::value::Outcome;
use crate::value::{Part, Summary, Value};

pub const NATIVES: &[Native] = &[
    ("_heading", |args| part(Document::titled(args.subject::<&str>()?))),
    ("_fact", |args| part(Document::default().fact(args.subject()?, args.get::<&str>("text")?))),
    ("_paragraph", |args| part(Document::default().paragraph(args.subject::<&str>()?))),
    ("_conclusion", |args| part(Document::default().conclusion(args.subject::<&str>()?))),
    ("_code", |args| part(Document::default().with(Block::Code(args.subject::<&str>()?.into())))),
    ("_plot", |args| match &args.values[0] {
        Value::Outcome(plotted) => {
            Ok(Part { plotted: Some(plotted.clone()), ..Part::default() }.into())
        }
        _ => Err(Error::internal("only a result has a plot")),
    }),
    ("_table", table),
    ("_row", row),
    ("_label", |args| Ok(args.series()?.label().to_string().into())),
    ("_identifier", |args| Ok(name_or_y(args.series()?.name()).into())),
    ("_terms_in_words", |args| Ok(args.subject::<&Terms>()?.in_a_sentence().into())),
    ("_in_words", |args| Ok(args.subject::<&str>()?.replace('_', " ").into())),
    ("_count_or", |args| {
        Ok(args.subject::<Option<i64>>()?.unwrap_or(args.get("automatic")?).into())
    }),
    ("_p_value", |args| Ok(p_value(shown_p(args)?).into())),
    ("_p_clause", |args| Ok(p_clause(shown_p(args)?).into())),
    ("_percent", |args| Ok(percent(args.subject()?).into())),
];

fn shown_p(args: &Arguments) -> Result<PValue> {
    match args.subject::<&dyn Outcome>() {
        Ok(test) => test.shown_p().ok_or_else(|| Error::internal("this result has no one p-value")),
        Err(_) => Ok(args.subject::<f64>()?.into()),
    }
}

fn part(document: Document) -> Result<Value> {
    Ok(Part { document, ..Part::default() }.into())
}

fn cell(text: &str) -> Cell {
    match text.trim_start_matches(['<', '≤']).parse::<f64>() {
        Ok(_) => Cell::Number(text.into()),
        Err(_) => Cell::text(text),
    }
}

fn table(args: &Arguments) -> Result<Value> {
    let mut table = Table::new(args.get::<Vec<&str>>("header")?);
    table.caption = Some(args.subject::<&str>()?.to_string()).filter(|caption| !caption.is_empty());
    table.rows = args
        .get::<Vec<Vec<&str>>>("rows")?
        .into_iter()
        .map(|row| row.into_iter().map(cell).collect())
        .collect();
    part(Document::default().table(table))
}

fn row(args: &Arguments) -> Result<Value> {
    let cells = args.get::<Vec<&str>>("header")?.into_iter().zip(args.get::<Vec<&str>>("cells")?);
    let row = cells.fold(Summary::new(args.subject::<&str>()?), |row, (heading, text)| {
        row.cell(heading, cell(text))
    });
    Ok(Part { row, ..Part::default() }.into())
}
