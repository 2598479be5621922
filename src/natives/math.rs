//! Functions of one number, applied also through lists and series.

use super::{Arguments, Native};
use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::render::number::general;
use crate::value::Value;

pub const NATIVES: &[Native] = &[
    ("pi", |_| Ok(std::f64::consts::PI.into())),
    ("missing", |_| Ok(f64::NAN.into())),
    ("is_missing", |args| Ok(args.subject::<f64>()?.is_nan().into())),
    ("log", |args| each(args, "log", log)),
    ("exp", |args| super::forecast::exponentiated(args).unwrap_or_else(|| each(args, "exp", exp))),
    ("sqrt", |args| each(args, "sqrt", sqrt)),
    ("sin", |args| each(args, "sin", |x| Ok(x.sin()))),
    ("cos", |args| each(args, "cos", |x| Ok(x.cos()))),
    ("abs", abs),
    ("round", round),
    ("floor", |args| whole(args.subject::<f64>()?.floor())),
    ("random_normal", |args| Ok(args.stream().normals(count_of_draws(args)?).into())),
    ("random_uniform", |args| {
        Ok(Value::list((0..count_of_draws(args)?).map(|_| args.stream().uniform())))
    }),
    ("fail", |args| Err(Error::new(args.subject::<&str>()?))),
];

/// Missing values stay missing.
fn each(args: &Arguments, name: &str, function: fn(f64) -> Result<f64>) -> Result<Value> {
    let on_number = |value: &Value| match value.get::<f64>()? {
        x if x.is_nan() => Ok(x),
        x => function(x),
    };
    Ok(match &args.values[0] {
        Value::Series(y) => y.map(y.label().derived(|y| format!("{name}({y})")), function)?.into(),
        Value::List(items) => items.iter().map(on_number).collect::<Result<Vec<_>>>()?.into(),
        number => on_number(number)?.into(),
    })
}

fn log(x: f64) -> Result<f64> {
    if x <= 0.0 {
        bail!(
            "{} is not positive, so it has no logarithm", general(x);
            "keep dates and columns whose values are positive, or work with the level"
        );
    }
    Ok(x.ln())
}

fn exp(x: f64) -> Result<f64> {
    if x.exp().is_infinite() {
        bail!(
            "exp({}) is too large to represent", general(x);
            "check that the value is a logarithm"
        );
    }
    Ok(x.exp())
}

fn sqrt(x: f64) -> Result<f64> {
    if x < 0.0 {
        bail!("{} is negative, so it has no square root", general(x));
    }
    Ok(x.sqrt())
}

fn abs(args: &Arguments) -> Result<Value> {
    match args.values[0] {
        Value::Int(int) => int
            .checked_abs()
            .map(Value::Int)
            .ok_or_else(|| Error::new("the result is too large for a whole number")),
        _ => each(args, "abs", |x| Ok(x.abs())),
    }
}

fn whole(x: f64) -> Result<Value> {
    if x.is_nan() || x.abs() >= 9e18 {
        bail!("{} cannot be made a whole number", Value::Number(x));
    }
    Ok(Value::Int(x as i64))
}

fn round(args: &Arguments) -> Result<Value> {
    let x: f64 = args.subject()?;
    if args.values.len() == 1 {
        return whole(x.round());
    }
    let scale = 10f64.powi(args.count("decimals", 0..=300)? as i32);
    Ok(if (x * scale).is_finite() { (x * scale).round() / scale } else { x }.into())
}

fn count_of_draws(args: &Arguments) -> Result<usize> {
    let count = args.count("count", 0..=limits::LENGTH)?;
    Value::require_list(count, args.budget())?;
    Ok(count)
}
