//! The values of a running script.

mod composed;
mod convert;
mod field;
mod json;
mod members;
mod outcome;
mod show;
mod size;
mod text;

use std::cmp::Ordering;
use std::sync::Arc;

pub use composed::Part;
pub use convert::FromValue;
pub use members::Members;
pub(crate) use outcome::fields;
pub use outcome::{Fields, Outcome, Summary};
pub use show::season_table;

use crate::base::error::{Error, Result};
use crate::data::{Panel, Period, Series};
use crate::methods::core::terms::Terms;
use crate::numeric::Matrix;

/// Cheap to copy: whatever is large is shared and never changed.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Nothing,
    Int(i64),
    /// NaN is a missing value; infinities never occur.
    Number(f64),
    Bool(bool),
    Text(Arc<str>),
    Choice(Arc<str>),
    Period(Arc<Period>),
    /// Both ends are included; an open end is `None`.
    Range(Arc<[Option<i64>; 2]>),
    DateRange(Arc<[Option<Period>; 2]>),
    List(Arc<[Value]>),
    Matrix(Arc<Matrix>),
    /// In the order of its type's fields.
    Record(Arc<[(Arc<str>, Value)]>),
    Series(Arc<Series>),
    Panel(Arc<Panel>),
    Terms(Arc<Terms>),
    ByMember(Arc<Members>),
    Outcome(Arc<dyn Outcome>),
    /// A field that does not apply, with the reason. Reading it is an error.
    Absent(Arc<Error>),
}

impl Value {
    /// Orders two numbers, texts or periods.
    pub fn compare(&self, other: &Value) -> Result<Ordering> {
        match (self, other) {
            (Value::Int(a), Value::Int(b)) => Ok(a.cmp(b)),
            (Value::Text(a), Value::Text(b)) => Ok(a.cmp(b)),
            (Value::Period(a), Value::Period(b)) => a.compare(**b),
            _ => self.get::<f64>()?.partial_cmp(&other.get()?).ok_or_else(|| {
                Error::new("a missing value cannot be compared").hint("ask `is_missing(x)` first")
            }),
        }
    }
}
