//! Reads a field of a record, of a result, or of each member's result.

use super::Value;
use crate::base::error::{Error, Result};
use crate::base::words::suggestion;

impl Value {
    /// The checker has found `name` at this position.
    pub fn field(&self, position: usize, name: &str) -> Result<Value> {
        let value = match self {
            Value::ByMember(members) => {
                return Ok(members.map(|member| member.field(position, name)).into());
            }
            Value::Record(fields) => fields.get(position).map(|(_, value)| value.clone()),
            Value::Outcome(outcome) => outcome.fields().get(position).map(|(_, value)| value()),
            _ => None,
        };
        match value {
            Some(Value::Absent(reason)) => {
                Err((*reason).clone().within(format!("`{name}` does not apply here")))
            }
            Some(value) => Ok(value),
            None => {
                Err(Error::internal(format!("a {} lacks the field `{name}`", self.type_name())))
            }
        }
    }

    /// For a name that no checker has seen.
    pub fn field_named(&self, name: &str) -> Result<Value> {
        let names: Vec<&str> = match self {
            Value::ByMember(members) => {
                return Ok(members.map(|member| member.field_named(name)).into());
            }
            Value::Record(fields) => fields.iter().map(|(name, _)| &**name).collect(),
            Value::Outcome(outcome) => outcome.fields().iter().map(|(name, _)| *name).collect(),
            _ => Vec::new(),
        };
        match names.iter().position(|known| *known == name) {
            Some(position) => self.field(position, name),
            None => Err(Error::new(format!("a {} has no field `{name}`", self.type_name()))
                .hint(suggestion(name, "fields", &names))),
        }
    }
}
