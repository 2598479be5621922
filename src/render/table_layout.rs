//! Fits a table into a width, for the formats that cannot scroll.

use unicode_width::UnicodeWidthStr;

use super::document::{Cell, Table};

/// Between two columns, and before the first.
pub const GAP: usize = 2;
/// A column of words is wrapped to make a table fit, but to no less than this.
pub const NARROWEST_WRAPPED: usize = 24;

pub struct TableLayout {
    /// In characters.
    pub widths: Vec<usize>,
    pub is_numeric: Vec<bool>,
    pub is_wrapped: Vec<bool>,
    /// The columns of each part. What does not fit goes into further parts, each with the rows' names.
    pub parts: Vec<Vec<usize>>,
}

impl TableLayout {
    pub fn new(table: &Table, width: usize) -> Self {
        let count = table.columns();
        let is_numeric: Vec<bool> = (0..count).map(|column| table.is_numeric(column)).collect();
        let natural = |column: usize| {
            let cells = table
                .rows
                .iter()
                .filter_map(|row| row.get(column))
                .filter(|cell| !matches!(cell, Cell::Remark(_)));
            cells
                .map(Cell::content)
                .chain(table.header.get(column).map(String::as_str))
                .map(str::width)
                .max()
                .unwrap_or(0)
        };
        let natural: Vec<usize> = (0..count).map(natural).collect();
        let mut widths: Vec<usize> = natural
            .iter()
            .map(|&column_width| column_width.min(width - NARROWEST_WRAPPED - 2 * GAP))
            .collect();
        let mut total: usize = widths.iter().map(|column_width| column_width + GAP).sum();
        while total > width {
            let wrappable = (0..count)
                .filter(|&column| !is_numeric[column] && widths[column] > NARROWEST_WRAPPED);
            let Some(widest) = wrappable.max_by_key(|&column| widths[column]) else { break };
            let cut = if total > 10 * width { widths[widest] - NARROWEST_WRAPPED } else { 1 };
            (widths[widest], total) = (widths[widest] - cut, total - cut);
        }
        let mut parts = vec![vec![0]];
        for column in 1..count {
            let last = parts.len() - 1;
            match parts[last]
                .iter()
                .chain([&column])
                .map(|&column_width| widths[column_width] + GAP)
                .sum::<usize>()
                > width
                && parts[last].len() > 1
            {
                true => parts.push(vec![0, column]),
                false => parts[last].push(column),
            }
        }
        Self {
            is_wrapped: widths
                .iter()
                .zip(natural)
                .map(|(&column_width, natural)| column_width < natural)
                .collect(),
            widths,
            is_numeric,
            parts,
        }
    }
}
