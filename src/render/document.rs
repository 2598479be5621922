//! What a report says, free of any format.

use std::sync::Arc;

use super::number;

/// Stands for a plot in a format that can only name its file.
pub const UNWRITTEN_PLOT: &str = "(a plot; give `to` to write it to a file)";

#[derive(Debug, Clone, Default)]
pub struct Document(pub Vec<Block>);

#[derive(Debug, Clone)]
pub enum Block {
    Heading(String),
    /// Short labelled statements: the sample, the terms, how a choice was made.
    Facts(Vec<(String, String)>),
    Table(Table),
    Paragraph(String),
    /// What follows from the result; it ends a report.
    Conclusion(String),
    /// A value or a line that the script printed, kept as it is.
    Plain(String),
    Code(String),
    Plot {
        /// `None` if it is not in a file.
        path: Option<String>,
        svg: Arc<str>,
    },
}

#[derive(Debug, Clone, Default)]
pub struct Table {
    pub caption: Option<String>,
    pub header: Vec<String>,
    /// The first cell of a row names it.
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    Text(String),
    Number(String),
    /// Takes up the rest of its row.
    Remark(String),
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn count(count: impl ToString) -> Self {
        Self::Number(count.to_string())
    }

    /// For numbers in the data's units.
    pub fn value(value: f64) -> Self {
        Self::Number(number::significant(value, 4))
    }

    /// For statistics, correlations and other numbers without units.
    pub fn ratio(value: f64) -> Self {
        Self::Number(number::fixed(value, 3))
    }

    pub fn p_value(p: impl Into<number::PValue>) -> Self {
        Self::Number(number::p_value(p))
    }

    pub fn blank() -> Self {
        Self::Number(String::new())
    }

    pub fn content(&self) -> &str {
        let (Self::Text(content) | Self::Number(content) | Self::Remark(content)) = self;
        content
    }
}

impl Table {
    pub fn new<T: ToString>(header: impl IntoIterator<Item = T>) -> Self {
        Self {
            header: header.into_iter().map(|name| name.to_string()).collect(),
            ..Self::default()
        }
    }

    pub fn captioned(self, caption: impl Into<String>) -> Self {
        Self { caption: Some(caption.into()), ..self }
    }

    pub fn row(&mut self, name: impl ToString, cells: impl IntoIterator<Item = Cell>) {
        let mut row = vec![Cell::text(name)];
        row.extend(cells);
        self.rows.push(row);
    }

    /// Adds rows `0..count`, or only the first and last few if there are more than `most`.
    pub fn rows_or_ends(
        &mut self,
        count: usize,
        most: usize,
        row: impl Fn(usize) -> (String, Vec<Cell>),
    ) {
        const AT_EACH_END: usize = 10;
        let skipped = if count > most { AT_EACH_END..count - AT_EACH_END } else { count..count };
        for index in (0..skipped.start).chain(skipped.end..count) {
            if index == skipped.end {
                self.row(
                    "…",
                    [Cell::Remark(format!(
                        "{} more rows",
                        crate::base::words::grouped(skipped.len())
                    ))],
                );
            }
            let (name, cells) = row(index);
            self.row(name, cells);
        }
    }

    pub fn columns(&self) -> usize {
        self.rows.iter().map(Vec::len).chain([self.header.len(), 1]).max().unwrap_or(1)
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows
            .iter()
            .any(|row| matches!(row.get(column), Some(Cell::Number(number)) if !number.is_empty()))
    }
}

impl Document {
    pub fn titled(heading: impl Into<String>) -> Self {
        Self(vec![Block::Heading(heading.into())])
    }

    pub fn plain(text: impl Into<String>) -> Self {
        Self(vec![Block::Plain(text.into())])
    }

    pub fn with(mut self, block: Block) -> Self {
        self.0.push(block);
        self
    }

    pub fn then(mut self, other: Document) -> Self {
        for block in other.0 {
            match (self.0.last_mut(), block) {
                (Some(Block::Facts(facts)), Block::Facts(more)) => facts.extend(more),
                (_, block) => self.0.push(block),
            }
        }
        self
    }

    pub fn fact(mut self, label: &str, statement: impl ToString) -> Self {
        let fact = (label.to_string(), statement.to_string());
        match self.0.last_mut() {
            Some(Block::Facts(facts)) => facts.push(fact),
            _ => self.0.push(Block::Facts(vec![fact])),
        }
        self
    }

    /// Adds to the facts that follow the heading.
    pub fn with_more_facts(mut self, facts: Document) -> Self {
        let first = self.0.iter().position(|block| matches!(block, Block::Facts(_)));
        let rest = self.0.split_off(first.map_or(self.0.len(), |first| first + 1));
        self.then(facts).then(Self(rest))
    }

    /// Without a table, `more` goes before the conclusion.
    pub fn after_last_table(mut self, more: Document) -> Self {
        let after_table =
            self.0.iter().rposition(|block| matches!(block, Block::Table(_))).map(|last| last + 1);
        let conclusion = self.0.iter().position(|block| matches!(block, Block::Conclusion(_)));
        let place = after_table.or(conclusion).unwrap_or(self.0.len());
        self.0.splice(place..place, more.0);
        self
    }

    pub fn table(self, table: Table) -> Self {
        self.with(Block::Table(table))
    }

    /// An empty paragraph is left out.
    pub fn paragraph(self, text: impl Into<String>) -> Self {
        match text.into() {
            text if text.is_empty() => self,
            text => self.with(Block::Paragraph(text)),
        }
    }

    pub fn conclusion(self, text: impl Into<String>) -> Self {
        self.with(Block::Conclusion(text.into()))
    }
}

/// Converts the parts of a text that stand between backticks by `code`, and the rest by `plain`.
pub fn in_code_spans(
    text: &str,
    plain: impl Fn(&str) -> String,
    code: impl Fn(&str) -> String,
) -> String {
    let parts: Vec<&str> = text.split('`').collect();
    if parts.len().is_multiple_of(2)
        || parts.iter().skip(1).take(parts.len().saturating_sub(2)).any(|part| part.is_empty())
    {
        return plain(text);
    }
    parts
        .iter()
        .enumerate()
        .map(|(k, part)| if k % 2 == 1 { code(part) } else { plain(part) })
        .collect()
}
