//! The values that go into a session and come out of it.

use std::fmt;
use std::sync::Arc;

use super::{Error, Period, Report, Series, guarded, stdlib};
use crate::base::budget::{Budget, MemoryLimit};
use crate::base::error::{Error as Cause, Result, bail};
use crate::base::limits::TYPE_SIZE;
use crate::data::Panel;
use crate::plan::Type;
use crate::source::names::is_name;
use crate::value::Value as Inner;

/// Any value of the language. It is cheap to copy, and can be bound in any session.
#[derive(Clone, Default)]
pub struct Value {
    pub(super) inner: Inner,
    /// It keeps the limit of the session that made it, since a small value can be very large once
    /// it is written out.
    pub(super) limit: Option<MemoryLimit>,
}

/// What a [`Value`] holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Contents {
    /// No value.
    Nothing,
    /// A whole number.
    Int(i64),
    /// NaN is a missing value.
    Number(f64),
    /// `true` or `false`.
    Bool(bool),
    /// A text, or the word of a choice.
    Text(String),
    /// A date.
    Period(Period),
    /// Items of one type.
    List(Vec<Value>),
    /// Its rows.
    Matrix(Vec<Vec<f64>>),
    /// Its fields, in order.
    Record(Vec<(String, Value)>),
    /// One series.
    Series(Series),
    /// Its members, which have one frequency.
    Panel(Vec<Series>),
    /// For each member of a panel its result, or the reason why it has none.
    ByMember(Vec<(String, Result<Value, Error>)>),
    /// A model, a test or another result, which [`Value::field`] reads. Terms and ranges are also here.
    Other,
}

impl Value {
    /// The items must have one type, but whole numbers may stand among other numbers.
    pub fn list(items: impl IntoIterator<Item = Value>) -> Result<Self, Error> {
        let items: Vec<Inner> = items.into_iter().map(|item| item.inner).collect();
        Inner::require_length(items.len())?;
        Self::typed(Inner::List(items.into()))
    }

    /// Each field needs a name of its own that a script could write.
    pub fn record(fields: impl IntoIterator<Item = (String, Value)>) -> Result<Self, Error> {
        let mut all: Vec<(Arc<str>, Inner)> = Vec::new();
        for (name, value) in fields {
            if !is_name(&name) || all.iter().any(|(earlier, _)| **earlier == *name) {
                return Err(
                    Cause::new(format!("`{name}` cannot name a field of this record")).into()
                );
            }
            all.push((name.into(), value.inner));
        }
        Self::typed(Inner::Record(all.into()))
    }

    /// The members need one frequency and different names.
    pub fn panel(members: impl IntoIterator<Item = Series>) -> Result<Self, Error> {
        Ok(Self::of(Panel::new(members.into_iter().map(|y| y.0).collect())?))
    }

    /// As the JSON output has it: `Series`, `List`, `HegyTest`.
    pub fn type_name(&self) -> &str {
        self.inner.type_name()
    }

    /// It fails if a list is too large for the limit on memory once its shared parts are counted.
    pub fn contents(&self) -> Result<Contents, Error> {
        let part = |inner: &Inner| self.part(inner.clone());
        Ok(match &self.inner {
            Inner::Nothing | Inner::Absent(_) => Contents::Nothing,
            Inner::Int(int) => Contents::Int(*int),
            Inner::Number(number) => Contents::Number(*number),
            Inner::Bool(truth) => Contents::Bool(*truth),
            Inner::Text(text) | Inner::Choice(text) => Contents::Text(text.to_string()),
            Inner::Period(period) => Contents::Period(Period(**period)),
            Inner::List(items) => {
                self.inner.require_room_as_text(&self.budget())?;
                Contents::List(items.iter().map(part).collect())
            }
            Inner::Matrix(matrix) => Contents::Matrix(
                matrix.row_iter().map(|row| row.iter().copied().collect()).collect(),
            ),
            Inner::Record(fields) => Contents::Record(
                fields.iter().map(|(name, value)| (name.to_string(), part(value))).collect(),
            ),
            Inner::Series(y) => Contents::Series(Series((**y).clone())),
            Inner::Panel(panel) => {
                Contents::Panel(panel.members().iter().cloned().map(Series).collect())
            }
            Inner::ByMember(members) => {
                let row = |(name, result): &(Arc<str>, Result<Inner>)| {
                    (
                        name.to_string(),
                        result.as_ref().map(part).map_err(|cause| cause.clone().into()),
                    )
                };
                Contents::ByMember(members.rows.iter().map(row).collect())
            }
            Inner::Range(_) | Inner::DateRange(_) | Inner::Terms(_) | Inner::Outcome(_) => {
                Contents::Other
            }
        })
    }

    /// What `value.name` reads in a result, a record, or the results for a panel. It fails with the reason
    /// if the field does not apply to this result.
    pub fn field(&self, name: &str) -> Result<Value, Error> {
        guarded(|| Ok(self.part(self.inner.field_named(name)?)))
    }

    /// What the program would print.
    pub fn report(&self) -> Result<Report, Error> {
        guarded(|| Ok(Report(self.inner.document_within(&self.budget())?)))
    }

    /// With every digit, as the `value` in the output of `--format json`.
    pub fn json(&self) -> Result<String, Error> {
        guarded(|| Ok(String::from_utf8_lossy(&self.inner.json(&self.budget())?).into_owned()))
    }

    pub(super) fn ty(&self) -> Result<Type> {
        let ty = type_of(&self.inner)?;
        if ty.size() > TYPE_SIZE {
            bail!("this value's lists and records are past the limit of {TYPE_SIZE} parts");
        }
        Ok(ty)
    }

    fn of(inner: impl Into<Inner>) -> Self {
        Self { inner: inner.into(), limit: None }
    }

    /// With all its parts in the type that they have in common.
    fn typed(inner: Inner) -> Result<Self, Error> {
        let value = Self::of(inner);
        Ok(Self::of(value.inner.converted(&value.ty()?, &Budget::default())?))
    }

    fn part(&self, inner: Inner) -> Self {
        Self { inner, limit: self.limit }
    }

    fn budget(&self) -> Budget {
        Budget::new(Arc::default(), self.limit)
    }
}

/// The narrowest type that the value has.
fn type_of(value: &Inner) -> Result<Type> {
    let common = |items: &mut dyn Iterator<Item = &Inner>| {
        let mut common = Type::Never;
        for item in items {
            let ty = type_of(item)?;
            let Some(joined) = common.join(&ty) else {
                bail!(
                    "a list holds one type, but this has {} after {}",
                    ty.with_article(),
                    common.with_article()
                );
            };
            common = joined;
        }
        Ok(common)
    };
    Ok(match value {
        Inner::Nothing | Inner::Absent(_) => bail!("there is no value here"),
        Inner::Int(_) => Type::Int,
        Inner::Number(_) => Type::Number,
        Inner::Bool(_) => Type::Bool,
        Inner::Text(_) => Type::Text,
        Inner::Choice(word) => Type::Choice(word.clone()),
        Inner::Period(_) => Type::Period,
        Inner::Range(_) => Type::Range,
        Inner::DateRange(_) => Type::DateRange,
        Inner::Matrix(_) => Type::Matrix,
        Inner::Series(_) => Type::Series,
        Inner::Panel(_) => Type::Panel,
        Inner::Terms(_) => Type::Terms,
        Inner::List(items) => Type::list(common(&mut items.iter())?),
        Inner::ByMember(members) => {
            Type::by_member(common(&mut members.successes().map(|(_, item)| item))?)
        }
        Inner::Record(fields) => {
            let field = |(name, value): &(Arc<str>, Inner)| Ok((name.clone(), type_of(value)?));
            Type::Record(fields.iter().map(field).collect::<Result<_>>()?)
        }
        Inner::Outcome(outcome) => stdlib::named_type(outcome.type_name())?,
    })
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Value({})", self.type_name())
    }
}

impl From<i64> for Value {
    fn from(int: i64) -> Self {
        Self::of(int)
    }
}

/// A number that is not finite becomes a missing value.
impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::of(number)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::of(truth)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::of(text)
    }
}

impl From<Period> for Value {
    fn from(period: Period) -> Self {
        Self::of(period.0)
    }
}

impl From<Series> for Value {
    fn from(y: Series) -> Self {
        Self::of(y.0)
    }
}
