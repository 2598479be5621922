//! How large a value is once it is written out. A list may hold one long list many times over, which
//! takes no memory until then.

use super::Value;
use super::show::{MOST_ITEMS, MOST_ROWS};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::render::document::Document;

/// The memory that one part takes while it is put into words, and while it is laid out in a report.
const BYTES_AS_TEXT: usize = 64;
const BYTES_IN_REPORT: usize = 160;
/// No part is written in less than a digit and a comma.
const FEWEST_BYTES: usize = 2;
const LETTERS_IN_A_PART: usize = 8;

impl Value {
    /// Counts the numbers and the like, at every depth, but stops soon after `most`.
    fn parts(&self, most: usize) -> usize {
        match self {
            Value::List(items) => parts_of_list(items, most),
            Value::Record(fields) => parts_of_all(fields.iter().map(|(_, value)| value), most),
            Value::ByMember(members) => {
                parts_of_all(members.successes().map(|(_, value)| value), most)
            }
            Value::Matrix(matrix) => matrix.len(),
            Value::Text(text) => 1 + text.len() / LETTERS_IN_A_PART,
            _ => 1,
        }
    }

    fn require_room(&self, bytes_each: usize, budget: &Budget) -> Result<()> {
        budget.require(self.parts(budget.room() / bytes_each).saturating_mul(bytes_each))
    }

    /// Refuses at once a value whose file could not fit in memory even at its shortest.
    pub fn require_room_to_write(&self, budget: &Budget) -> Result<()> {
        self.require_room(FEWEST_BYTES, budget)
    }

    pub fn require_room_as_text(&self, budget: &Budget) -> Result<()> {
        self.require_room(BYTES_AS_TEXT, budget)
    }

    /// Whether it is too long to be worth putting into words for one line.
    pub fn is_long(&self) -> bool {
        self.parts(MOST_ITEMS) > MOST_ITEMS
    }

    /// The document, if there is room for the parts that it shows.
    pub fn document_within(&self, budget: &Budget) -> Result<Document> {
        let most = budget.room() / BYTES_IN_REPORT;
        let shown = match self {
            Value::Matrix(matrix) => matrix.nrows().min(MOST_ROWS) * matrix.ncols(),
            Value::List(items) if !self.is_shown_as_table() => {
                parts_of_list(&items[..items.len().min(MOST_ITEMS)], most)
            }
            _ => self.parts(most),
        };
        budget.require(shown.saturating_mul(BYTES_IN_REPORT))?;
        Ok(self.document())
    }

    fn is_shown_as_table(&self) -> bool {
        let Value::List(items) = self else { return false };
        matches!(items.first(), Some(Value::Record(_) | Value::Outcome(_) | Value::Series(_)))
    }
}

fn parts_of_list(items: &[Value], most: usize) -> usize {
    match items.first() {
        // All the items of a list have one type.
        Some(Value::Int(_) | Value::Number(_) | Value::Bool(_)) => items.len(),
        _ => parts_of_all(items.iter(), most),
    }
}

fn parts_of_all<'a>(values: impl Iterator<Item = &'a Value>, most: usize) -> usize {
    let mut count = 0;
    for value in values {
        count += value.parts(most - count);
        if count > most {
            break;
        }
    }
    count.max(1)
}
