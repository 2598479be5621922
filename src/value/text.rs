//! A value in one line: inside a text, a list or a table.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::Value;
use crate::base::words::{counted, joined};
use crate::plan::Format;
use crate::render::number;

fn ends<T: fmt::Display + Copy>(ends: &[Option<T>; 2]) -> String {
    joined(ends.map(|end| end.map(|end| end.to_string()).unwrap_or_default()), "..")
}

impl Value {
    /// Inside a list or record, texts keep their quotes.
    fn quoted(&self) -> String {
        match self {
            Value::Text(text) => format!("\"{text}\""),
            other => other.to_string(),
        }
    }

    pub fn formatted(&self, format: Format) -> String {
        let number = self.get::<f64>().ok();
        let text =
            match (self, number.filter(|number| !number.is_nan()), format.decimals, format.style) {
                (_, _, None, None) => self.to_string(),
                (_, Some(number), decimals, Some('e')) => {
                    format!("{number:.*e}", decimals.unwrap_or(3))
                }
                (_, Some(number), decimals, Some(_)) => {
                    number::fixed(100.0 * number, decimals.unwrap_or(1)) + "%"
                }
                (_, Some(number), Some(decimals), None) => number::fixed(number, decimals),
                (Value::List(items), ..) => {
                    return format!(
                        "[{}]",
                        joined(items.iter().map(|item| item.formatted(format)), ", ")
                    );
                }
                _ => self.to_string(),
            };
        let blanks = " ".repeat(format.width.saturating_sub(text.width()));
        if format.aligns_left.unwrap_or(number.is_none()) { text + &blanks } else { blanks + &text }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Nothing | Value::Absent(_) => Ok(()),
            Value::Int(int) => write!(f, "{int}"),
            Value::Number(value) => f.write_str(&number::general(*value)),
            Value::Bool(truth) => write!(f, "{truth}"),
            Value::Text(text) | Value::Choice(text) => f.write_str(text),
            Value::Period(period) => write!(f, "{period}"),
            Value::Range(range) => f.write_str(&ends(range)),
            Value::DateRange(range) => f.write_str(&ends(range)),
            Value::List(items) => write!(f, "[{}]", joined(items.iter().map(Value::quoted), ", ")),
            Value::Matrix(matrix) => {
                let rows = matrix.row_iter().map(|row| Value::list(row.iter().copied()));
                write!(f, "{}", Value::list(rows))
            }
            Value::Record(fields) => {
                write!(
                    f,
                    "{{{}}}",
                    joined(
                        fields.iter().map(|(name, value)| format!("{name}: {}", value.quoted())),
                        ", "
                    )
                )
            }
            Value::Series(y) => write!(f, "{}, {}", y.label(), y.span()),
            Value::Panel(panel) => {
                write!(f, "{} {} series", panel.members().len(), panel.calendar().adjective())
            }
            Value::Terms(terms) => write!(f, "{terms}"),
            Value::ByMember(members) => {
                write!(f, "results for {}", counted(members.rows.len(), "member"))
            }
            Value::Outcome(outcome) => {
                let cells = outcome.summary().cells;
                f.write_str(&joined(
                    cells.iter().map(|(heading, cell)| format!("{heading} {}", cell.content())),
                    ", ",
                ))
            }
        }
    }
}
