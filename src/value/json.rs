//! Values as JSON, with every digit.

use serde_json::{Value as Json, json};

use super::Value;
use crate::data::Series;

fn series(y: &Series) -> Json {
    json!({
        "name": y.name(),
        "frequency": y.frequency(),
        "start": y.first().to_string(),
        "end": y.last().to_string(),
        "first_season": y.season(0) + 1,
        "values": y.values(),
    })
}

impl Value {
    pub fn to_json(&self) -> Json {
        match self {
            Value::Nothing | Value::Absent(_) => Json::Null,
            Value::Int(int) => json!(int),
            Value::Number(number) => json!(number),
            Value::Bool(truth) => json!(truth),
            Value::Text(text) | Value::Choice(text) => json!(**text),
            Value::Period(period) => json!(period.to_string()),
            Value::Range(ends) => json!({"first": ends[0], "last": ends[1]}),
            Value::DateRange(ends) => {
                let [first, last] = ends.map(|end| end.map(|period| period.to_string()));
                json!({"first": first, "last": last})
            }
            Value::List(items) => items.iter().map(Value::to_json).collect(),
            Value::Matrix(matrix) => {
                matrix.row_iter().map(|row| row.iter().copied().collect::<Json>()).collect()
            }
            Value::Record(fields) => {
                fields.iter().map(|(name, value)| (&**name, value.to_json())).collect()
            }
            Value::Series(y) => series(y),
            Value::Panel(panel) => panel.members().iter().map(|y| (y.name(), series(y))).collect(),
            Value::Terms(terms) => json!(terms.to_string()),
            Value::ByMember(members) => {
                let rows = members.rows.iter().map(|(name, result)| {
                    (
                        &**name,
                        result
                            .as_ref()
                            .map_or_else(|error| json!({"error": error.message}), Value::to_json),
                    )
                });
                rows.collect()
            }
            Value::Outcome(outcome) => {
                outcome.fields().iter().map(|(name, value)| (*name, value().to_json())).collect()
            }
        }
    }
}
