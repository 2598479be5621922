//! Between values and Rust types, and from one type of the language to a wider one.

use std::any::Any;
use std::sync::Arc;

use super::composed::Composed;
use super::{Members, Outcome, Value};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::data::{Panel, Period, Series};
use crate::methods::core::terms::Terms;
use crate::numeric::Matrix;
use crate::plan::Type;

/// A Rust type that a value can be read as.
pub trait FromValue<'a>: Sized {
    fn from_value(value: &'a Value) -> Option<Self>;
}

macro_rules! conversions {
    ($($rust:ty => $variant:ident, read as $read:ty: |$inner:ident| $get:expr;)*) => {$(
        impl From<$rust> for Value {
            fn from(value: $rust) -> Self {
                Value::$variant(value.into())
            }
        }

        impl<'a> FromValue<'a> for $read {
            fn from_value(value: &'a Value) -> Option<Self> {
                if let Value::$variant($inner) = value { Some($get) } else { None }
            }
        }
    )*};
}

conversions! {
    i64 => Int, read as i64: |int| *int;
    bool => Bool, read as bool: |truth| *truth;
    String => Text, read as &'a str: |text| text;
    Period => Period, read as Period: |period| **period;
    Matrix => Matrix, read as &'a Matrix: |matrix| matrix;
    Series => Series, read as &'a Series: |series| series;
    Panel => Panel, read as &'a Panel: |panel| panel;
    Terms => Terms, read as &'a Terms: |terms| terms;
    Members => ByMember, read as &'a Members: |members| members;
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Value::Number(if number.is_finite() { number } else { f64::NAN })
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Value::Int(count as i64)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Value::Text(text.into())
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Value::list(items)
    }
}

impl<T: Into<Value>> From<Result<T>> for Value {
    fn from(result: Result<T>) -> Self {
        result.map_or_else(|reason| Value::Absent(Arc::new(reason)), Into::into)
    }
}

impl<T: Outcome> From<T> for Value {
    fn from(outcome: T) -> Self {
        Value::Outcome(Arc::new(outcome))
    }
}

impl FromValue<'_> for f64 {
    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::Number(number) => Some(*number),
            Value::Int(int) => Some(*int as f64),
            _ => None,
        }
    }
}

impl<'a> FromValue<'a> for &'a Value {
    fn from_value(value: &'a Value) -> Option<Self> {
        Some(value)
    }
}

impl<'a> FromValue<'a> for &'a [Value] {
    fn from_value(value: &'a Value) -> Option<Self> {
        if let Value::List(items) = value { Some(items) } else { None }
    }
}

impl<'a, T: FromValue<'a>> FromValue<'a> for Vec<T> {
    fn from_value(value: &'a Value) -> Option<Self> {
        <&[Value]>::from_value(value)?.iter().map(T::from_value).collect()
    }
}

/// For `Int | auto` and the like: `None` is the choice.
impl<'a, T: FromValue<'a>> FromValue<'a> for Option<T> {
    fn from_value(value: &'a Value) -> Option<Self> {
        if let Value::Choice(_) = value { Some(None) } else { T::from_value(value).map(Some) }
    }
}

impl<'a> FromValue<'a> for &'a dyn Outcome {
    fn from_value(value: &'a Value) -> Option<Self> {
        if let Value::Outcome(outcome) = value { Some(&**outcome) } else { None }
    }
}

impl<'a, T: Outcome> FromValue<'a> for &'a T {
    fn from_value(value: &'a Value) -> Option<Self> {
        (<&dyn Outcome>::from_value(value)? as &dyn Any).downcast_ref()
    }
}

impl Value {
    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Self {
        Value::List(items.into_iter().map(Into::into).collect())
    }

    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        Value::Record(fields.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }

    /// Reads it as the type that the checker has promised.
    pub fn get<'a, T: FromValue<'a>>(&'a self) -> Result<T> {
        T::from_value(self)
            .ok_or_else(|| Error::internal(format!("a {} has the wrong type", self.type_name())))
    }

    /// Refuses a list or text of more than the allowed length.
    pub fn require_length(length: impl TryInto<usize>) -> Result<usize> {
        length.try_into().ok().filter(|&length| length <= limits::LENGTH).ok_or_else(|| {
            Error::new(format!(
                "this would be longer than the limit of {} items",
                grouped(limits::LENGTH)
            ))
        })
    }

    /// What `for` takes out of it.
    pub fn items(&self) -> Result<Box<dyn Iterator<Item = Value> + '_>> {
        Ok(match self {
            Value::Panel(panel) => Box::new(panel.members().iter().cloned().map(Value::from)),
            Value::Range(ends) if let [Some(first), Some(last)] = **ends => {
                Value::require_length((i128::from(last) - i128::from(first) + 1).max(0))?;
                Box::new((first..=last).map(Value::Int))
            }
            Value::DateRange(ends) if let [Some(first), Some(last)] = **ends => {
                let count = Value::require_length((last.steps_after(first)? + 1).max(0))?;
                let dates = (0..count as i64).map(|steps| first.moved(steps).map(Value::from));
                Box::new(dates.collect::<Result<Vec<_>>>()?.into_iter())
            }
            Value::Range(_) | Value::DateRange(_) => {
                bail!("this range has an open end, so it cannot be listed"; "give both ends")
            }
            _ => Box::new(self.get::<&[Value]>()?.iter().cloned()),
        })
    }

    /// As a value of `ty`, which the checker has found to accept it.
    pub fn converted(&self, ty: &Type, budget: &Budget) -> Result<Value> {
        let all = ty.alternatives();
        let is_kept = |wanted: Type| all.contains(&wanted) || all.contains(&Type::Variable);
        match self {
            Value::Int(_) if is_kept(Type::Int) => return Ok(self.clone()),
            Value::Range(_) if is_kept(Type::Range) => return Ok(self.clone()),
            _ => {}
        }
        let attempts = all.iter().filter_map(|ty| self.reshaped(ty, budget));
        attempts.reduce(Result::or).unwrap_or_else(|| Ok(self.clone()))
    }

    /// `None` if `ty` asks for no change in this kind of value.
    fn reshaped(&self, ty: &Type, budget: &Budget) -> Option<Result<Value>> {
        let is_row = |item: &Value| matches!(item, Value::List(_) | Value::Range(_));
        let has_rows = matches!(self, Value::List(items) if items.first().is_some_and(is_row));
        Some(match (self, ty) {
            (_, Type::List(item)) if has_rows && matches!(**item, Type::Int | Type::Number) => {
                return None;
            }
            (Value::Int(int), Type::Number) => Ok(Value::Number(*int as f64)),
            (Value::List(_) | Value::Range(_), Type::List(item)) => self.list_of(item, budget),
            (Value::List(rows), Type::Matrix) => matrix(rows, budget),
            (Value::ByMember(members), Type::ByMember(item)) => {
                Ok(members.map(|value| value.converted(item, budget)).into())
            }
            (Value::Record(given), Type::Named(named)) => {
                Composed::new(named, given).map(Value::from)
            }
            (Value::Record(given), Type::Record(wanted)) if given.len() == wanted.len() => {
                let field = |(name, ty): &(Arc<str>, Type)| {
                    let (_, value) = given.iter().find(|field| field.0 == *name)?;
                    Some(value.converted(ty, budget).map(|value| (name.clone(), value)))
                };
                wanted.iter().map(field).collect::<Option<Result<_>>>()?.map(Value::Record)
            }
            _ => return None,
        })
    }

    fn list_of(&self, item: &Type, budget: &Budget) -> Result<Value> {
        let items = self.items()?;
        Value::require_list(items.size_hint().0, budget)?;
        items.map(|value| value.converted(item, budget)).collect::<Result<_>>().map(Value::List)
    }

    /// Refuses a list that would be too long, or that there is no memory for.
    pub fn require_list(length: usize, budget: &Budget) -> Result<()> {
        budget.require(Value::require_length(length)? * size_of::<Value>())
    }

    pub fn type_name(&self) -> &str {
        match self {
            Value::Nothing | Value::Absent(_) => "Nothing",
            Value::Int(_) => "Int",
            Value::Number(_) => "Number",
            Value::Bool(_) => "Bool",
            Value::Text(_) => "Text",
            Value::Choice(_) => "Choice",
            Value::Period(_) => "Period",
            Value::Range(_) => "Range",
            Value::DateRange(_) => "DateRange",
            Value::List(_) => "List",
            Value::Matrix(_) => "Matrix",
            Value::Record(_) => "Record",
            Value::Series(_) => "Series",
            Value::Panel(_) => "Panel",
            Value::Terms(_) => "Terms",
            Value::ByMember(_) => "ByMember",
            Value::Outcome(outcome) => outcome.type_name(),
        }
    }
}

fn matrix(rows: &[Value], budget: &Budget) -> Result<Value> {
    let numbers = |row: &Value| row.list_of(&Type::Number, budget)?.get::<Vec<f64>>();
    let uneven = || Error::new("the rows of a matrix must have one length, and not be empty");
    let columns = rows.first().map(numbers).transpose()?.map_or(0, |first| first.len());
    if columns == 0 {
        return Err(uneven());
    }
    budget.require(rows.len() * columns * size_of::<f64>())?;
    let mut matrix = Matrix::zeros(rows.len(), columns);
    for (at, row) in rows.iter().enumerate() {
        let row = numbers(row)?;
        if row.len() != columns {
            return Err(uneven());
        }
        matrix.row_mut(at).copy_from_slice(&row);
    }
    Ok(matrix.into())
}
