//! Values as JSON, with every digit. They are written straight out, since a tree of JSON would take
//! nine times the memory of a series.

use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::ser::Formatter;

use super::Value;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::words::is_harmful;
use crate::data::Series;

impl Value {
    pub fn json(&self, budget: &Budget) -> Result<Vec<u8>> {
        self.require_room_to_write(budget)?;
        budget.written(|buffer| {
            Ok(self.serialize(&mut serde_json::Serializer::with_formatter(buffer, SafeText))?)
        })
    }

    /// One line: an object of the `first` entry, then the type and the value.
    pub fn json_line(&self, first: (&str, u64), budget: &Budget) -> Result<Vec<u8>> {
        self.require_room_to_write(budget)?;
        budget.written(|buffer| {
            let mut json = serde_json::Serializer::with_formatter(&mut *buffer, SafeText);
            let mut object = json.serialize_map(None)?;
            object.serialize_entry(first.0, &first.1)?;
            object.serialize_entry("type", self.type_name())?;
            object.serialize_entry("value", self)?;
            object.end()?;
            buffer.write_all(b"\n")
        })
    }
}

/// Also escapes the characters that JSON allows but that would drive a terminal.
struct SafeText;

impl Formatter for SafeText {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut rest = text;
        while let Some((at, harmful)) = rest.char_indices().find(|&(_, c)| is_harmful(c)) {
            write!(out, "{}\\u{:04x}", &rest[..at], u32::from(harmful))?;
            rest = &rest[at + harmful.len_utf8()..];
        }
        out.write_all(rest.as_bytes())
    }
}

struct SeriesObject<'a>(&'a Series);

impl Serialize for SeriesObject<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        let y = self.0;
        let mut object = json.serialize_map(None)?;
        object.serialize_entry("name", y.name())?;
        object.serialize_entry("frequency", &y.frequency())?;
        object.serialize_entry("start", &y.first().to_string())?;
        object.serialize_entry("end", &y.last().to_string())?;
        object.serialize_entry("first_season", &(y.season(0) + 1))?;
        object.serialize_entry("values", y.values())?;
        object.end()
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Nothing | Value::Absent(_) => json.serialize_none(),
            Value::Int(int) => json.serialize_i64(*int),
            Value::Number(number) => json.serialize_f64(*number),
            Value::Bool(truth) => json.serialize_bool(*truth),
            Value::Text(text) | Value::Choice(text) => json.serialize_str(text),
            Value::Period(period) => json.collect_str(period),
            Value::Range(ends) => json.collect_map([("first", ends[0]), ("last", ends[1])]),
            Value::DateRange(ends) => {
                let [first, last] = ends.map(|end| end.map(|period| period.to_string()));
                json.collect_map([("first", first), ("last", last)])
            }
            Value::List(items) => json.collect_seq(items.iter()),
            Value::Matrix(matrix) => json
                .collect_seq(matrix.row_iter().map(|row| row.iter().copied().collect::<Vec<_>>())),
            Value::Record(fields) => {
                json.collect_map(fields.iter().map(|(name, value)| (&**name, value)))
            }
            Value::Series(y) => SeriesObject(y).serialize(json),
            Value::Panel(panel) => {
                json.collect_map(panel.members().iter().map(|y| (y.name(), SeriesObject(y))))
            }
            Value::Terms(terms) => json.collect_str(terms),
            Value::ByMember(members) => {
                json.collect_map(members.rows.iter().map(|(name, result)| {
                    let value = result.clone().unwrap_or_else(|error| {
                        Value::record([("error", error.message.clone().into())])
                    });
                    (&**name, value)
                }))
            }
            Value::Outcome(outcome) => {
                json.collect_map(outcome.fields().iter().map(|(name, value)| (*name, value())))
            }
        }
    }
}
