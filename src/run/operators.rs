//! Arithmetic and comparison.

use std::cmp::Ordering;

use crate::base::budget::Budget;
use crate::base::error::{Error, Result, bail};
use crate::base::words::some_of;
use crate::data::{Panel, Series};
use crate::natives::map_forecasts;
use crate::render::number::general;
use crate::source::operator::Operator::{self, *};
use crate::value::Value;

pub fn negate(value: &Value, budget: &Budget) -> Result<Value> {
    require_room_for_copy(value, budget)?;
    let series =
        |y: &Series| y.map(y.label().derived(|y| format!("-{}", bracketed(y))), |x| Ok(-x));
    Ok(match value {
        Value::Int(int) => Value::Int(int.checked_neg().ok_or_else(overflow)?),
        Value::Series(y) => series(y)?.into(),
        Value::Panel(panel) => panel.map(series)?.into(),
        Value::Outcome(_) | Value::ByMember(_) => {
            on_forecasts(value, -1.0, 0.0, &|y| format!("-{}", bracketed(y)))?
        }
        number => Value::Number(-number.get::<f64>()?),
    })
}

pub fn binary(operator: Operator, left: &Value, right: &Value, budget: &Budget) -> Result<Value> {
    let holds = match operator {
        Equal => return equal(left, right, budget).map(Value::Bool),
        NotEqual => return equal(left, right, budget).map(|equal| Value::Bool(!equal)),
        Less => Ordering::is_lt,
        LessOrEqual => Ordering::is_le,
        Greater => Ordering::is_gt,
        GreaterOrEqual => Ordering::is_ge,
        _ => {
            require_room_for_copy(left, budget)?;
            require_room_for_copy(right, budget)?;
            return arithmetic(operator, left, right);
        }
    };
    Ok(Value::Bool(holds(left.compare(right)?)))
}

/// The members of a panel may share their values, which arithmetic then makes anew for each.
fn require_room_for_copy(value: &Value, budget: &Budget) -> Result<()> {
    let Value::Panel(panel) = value else { return Ok(()) };
    budget.require(panel.members().iter().map(|y| size_of_val(y.values())).sum())
}

fn overflow() -> Error {
    Error::new("the result is too large for a whole number")
        .hint("work with Numbers, such as `2.0`")
}

fn division_by_zero() -> Error {
    Error::new("division by zero")
}

fn arithmetic(operator: Operator, left: &Value, right: &Value) -> Result<Value> {
    Ok(match (left, operator, right) {
        (Value::Int(_), Remainder, Value::Int(0)) => return Err(division_by_zero()),
        (Value::Int(a), Add | Subtract | Multiply | Remainder, Value::Int(b)) => {
            let exact = match operator {
                Add => a.checked_add(*b),
                Subtract => a.checked_sub(*b),
                Multiply => a.checked_mul(*b),
                _ => a.checked_rem_euclid(*b),
            };
            Value::Int(exact.ok_or_else(overflow)?)
        }
        (Value::Text(a), _, Value::Text(b)) => {
            Value::require_length(a.len() + b.len())?;
            format!("{a}{b}").into()
        }
        (Value::Terms(a), _, Value::Terms(b)) => a.and(b).into(),
        (Value::Period(a), _, Value::Period(b)) => Value::Int(a.steps_after(**b)?),
        (Value::Period(date), Subtract, Value::Int(steps)) => {
            date.moved(steps.saturating_neg())?.into()
        }
        (Value::Period(date), _, Value::Int(steps))
        | (Value::Int(steps), _, Value::Period(date)) => date.moved(*steps)?.into(),
        (Value::Panel(a), _, Value::Panel(b)) => {
            require_same_members(a, b)?;
            a.map(|y| on_series(operator, &y.clone().into(), &b.get(y.name())?.clone().into()))?
                .into()
        }
        (Value::Panel(panel), ..) => {
            panel.map(|y| on_series(operator, &y.clone().into(), right))?.into()
        }
        (.., Value::Panel(panel)) => {
            panel.map(|y| on_series(operator, left, &y.clone().into()))?.into()
        }
        (Value::Outcome(_) | Value::ByMember(_), ..) => {
            let number: f64 = right.get()?;
            let [factor, offset] = match operator {
                Add | Subtract => [1.0, on_numbers(operator, 0.0, number)?],
                _ => [on_numbers(operator, 1.0, number)?, 0.0],
            };
            on_forecasts(left, factor, offset, &|y| formula(operator, y, &general(number)))?
        }
        (.., Value::Outcome(_) | Value::ByMember(_)) => {
            let number: f64 = left.get()?;
            let [factor, offset] = match operator {
                Add => [1.0, number],
                Subtract => [-1.0, number],
                _ => [number, 0.0],
            };
            on_forecasts(right, factor, offset, &|y| formula(operator, &general(number), y))?
        }
        (Value::Series(_), ..) | (.., Value::Series(_)) => on_series(operator, left, right)?.into(),
        _ => Value::Number(on_numbers(operator, left.get()?, right.get()?)?),
    })
}

fn require_same_members(a: &Panel, b: &Panel) -> Result<()> {
    let only_in = |one: &Panel, other: &Panel| -> Vec<String> {
        one.names()
            .into_iter()
            .filter(|name| !other.has(name))
            .map(|name| format!("`{name}`"))
            .collect()
    };
    let unmatched = [only_in(a, b), only_in(b, a)].concat();
    if !unmatched.is_empty() {
        bail!(
            "only one of the panels has {}", some_of(unmatched, 5);
            "arithmetic pairs members by name; select them with `d[[\"a\", \"b\"]]`"
        );
    }
    Ok(())
}

fn on_numbers(operator: Operator, a: f64, b: f64) -> Result<f64> {
    if a.is_nan() || b.is_nan() {
        return Ok(f64::NAN);
    }
    let result = match operator {
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        Divide | Remainder if b == 0.0 => return Err(division_by_zero()),
        Divide => a / b,
        Remainder => a.rem_euclid(b),
        _ if a == 0.0 && b < 0.0 => return Err(division_by_zero()),
        _ => a.powf(b),
    };
    if !result.is_finite() {
        let fault =
            if result.is_nan() { "is not a real number" } else { "is too large to represent" };
        bail!("{} {} {} {fault}", general(a), operator.symbol(), general(b));
    }
    Ok(result)
}

/// In brackets if it holds an operator outside any.
fn bracketed(formula: &str) -> String {
    let mut depth = 0;
    let is_open_space = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ' ' && depth == 0
    };
    if formula.chars().any(is_open_space) { format!("({formula})") } else { formula.to_string() }
}

fn formula(operator: Operator, left: &str, right: &str) -> String {
    let left = if matches!(operator, Add | Subtract) { left.to_string() } else { bracketed(left) };
    format!("{left} {} {}", operator.symbol(), bracketed(right))
}

/// `factor` times each forecast in `value`, plus `offset`.
fn on_forecasts(
    value: &Value,
    factor: f64,
    offset: f64,
    formula: &dyn Fn(&str) -> String,
) -> Result<Value> {
    if let Value::ByMember(members) = value {
        return Ok(members.map(|member| on_forecasts(member, factor, offset, formula)).into());
    }
    let changed = map_forecasts(value, &|forecast| {
        forecast.scaled(factor, offset, forecast.history.label().derived(formula))
    });
    changed.unwrap_or_else(|| Err(Error::internal("a forecast was expected")))
}

fn on_series(operator: Operator, left: &Value, right: &Value) -> Result<Series> {
    let formula = |a: &str, b: &str| formula(operator, a, b);
    match (left, right) {
        (Value::Series(a), Value::Series(b)) => {
            a.zip(b, a.label().combined(b.label(), formula), |a, b| on_numbers(operator, a, b))
        }
        (Value::Series(y), number) => {
            let b: f64 = number.get()?;
            y.map(y.label().derived(|y| formula(y, &general(b))), |a| on_numbers(operator, a, b))
        }
        (number, y) => {
            let a: f64 = number.get()?;
            let y: &Series = y.get()?;
            y.map(y.label().derived(|y| formula(&general(a), y)), |b| on_numbers(operator, a, b))
        }
    }
}

fn equal(left: &Value, right: &Value, budget: &Budget) -> Result<bool> {
    let all_equal = |pairs: &mut dyn Iterator<Item = (&Value, &Value)>| {
        pairs.map(|(a, b)| equal(a, b, budget)).find(|same| *same != Ok(true)).unwrap_or(Ok(true))
    };
    match (left, right) {
        (Value::Bool(a), Value::Bool(b)) => Ok(a == b),
        (Value::Choice(a), Value::Choice(b)) => Ok(a == b),
        (Value::Matrix(a), Value::Matrix(b)) => Ok(a == b),
        (Value::List(a), Value::List(b)) => {
            // Nested lists can take hours, which Ctrl-C must be able to stop.
            budget.check()?;
            Ok(a.len() == b.len() && all_equal(&mut a.iter().zip(b.iter()))?)
        }
        (Value::Record(a), Value::Record(b)) => {
            all_equal(&mut a.iter().zip(b.iter()).map(|(a, b)| (&a.1, &b.1)))
        }
        (Value::Int(_) | Value::Number(_), Value::Int(_) | Value::Number(_))
        | (Value::Text(_), Value::Text(_))
        | (Value::Period(_), Value::Period(_)) => Ok(left.compare(right)?.is_eq()),
        _ => Ok(false),
    }
}
