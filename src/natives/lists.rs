//! Lists, and summaries of lists and series.

use std::cmp::Ordering;

use super::{Arguments, Native};
use crate::base::error::{Error, Result, bail};
use crate::base::words::counted;
use crate::numeric::{Matrix, summary};
use crate::value::Value;

pub const NATIVES: &[Native] = &[
    ("len", len),
    ("sum", sum),
    ("mean", |args| finite(summary::mean(&numbers(args, "mean", 1)?))),
    ("sd", |args| finite(summary::standard_deviation(&numbers(args, "standard deviation", 2)?))),
    ("quantile", quantile),
    ("min", |args| extreme(args, "minimum", Ordering::Less)),
    ("max", |args| extreme(args, "maximum", Ordering::Greater)),
    ("sort", sort),
    ("concat", concat),
    ("join", join),
    ("rows", |args| columns(&args.subject::<&Matrix>()?.transpose(), args)),
    ("columns", |args| columns(args.subject()?, args)),
];

/// The items of a list or series, or the two numbers that were given, without missing values.
fn present(args: &Arguments, what: &str, fewest: usize) -> Result<Vec<Value>> {
    let mut items = match &args.values[0] {
        Value::Series(y) => y.values().iter().copied().map(Value::from).collect(),
        Value::List(items) => items.to_vec(),
        _ => args.values.clone(),
    };
    items.retain(|item| !matches!(item, Value::Number(x) if x.is_nan()));
    if items.len() < fewest {
        bail!(
            "a {what} needs at least {}, but there {}",
            counted(fewest, "value"),
            ["are none", "is one"][items.len().min(1)]
        );
    }
    Ok(items)
}

fn numbers(args: &Arguments, what: &str, fewest: usize) -> Result<Vec<f64>> {
    present(args, what, fewest)?
        .iter()
        .map(|item| if let Value::Bool(truth) = item { Ok(f64::from(*truth)) } else { item.get() })
        .collect()
}

fn finite(number: f64) -> Result<Value> {
    if !number.is_finite() {
        bail!("the result is too large to represent"; "change the units");
    }
    Ok(number.into())
}

fn len(args: &Arguments) -> Result<Value> {
    Ok(match &args.values[0] {
        Value::Series(y) => y.len(),
        Value::Text(text) => text.chars().count(),
        list => list.get::<&[Value]>()?.len(),
    }
    .into())
}

fn sum(args: &Arguments) -> Result<Value> {
    match args.subject::<Vec<i64>>() {
        Ok(ints) if args.gives_int() => {
            let total = ints.into_iter().try_fold(0, i64::checked_add);
            total
                .map(Value::Int)
                .ok_or_else(|| Error::new("the sum is too large for a whole number"))
        }
        _ => finite(numbers(args, "sum", 0)?.iter().fold(0.0, |total, x| total + x)),
    }
}

fn quantile(args: &Arguments) -> Result<Value> {
    let share: f64 = args.get("share")?;
    if !(0.0..=1.0).contains(&share) {
        bail!("`share` must lie between 0 and 1, not {}", Value::Number(share); "write 5% as 0.05");
    }
    finite(summary::quantile(&summary::sorted(numbers(args, "quantile", 1)?), share))
}

fn extreme(args: &Arguments, what: &str, wanted: Ordering) -> Result<Value> {
    let items = present(args, what, 1)?;
    let best = items.iter().try_fold(&items[0], |best, item| {
        Ok(if item.compare(best)? == wanted { item } else { best })
    });
    best.cloned()
}

fn sort(args: &Arguments) -> Result<Value> {
    let mut items = args.subject::<&[Value]>()?.to_vec();
    items.iter().try_for_each(|item| item.compare(item).map(drop))?;
    items.sort_by(|a, b| a.compare(b).unwrap_or(Ordering::Equal));
    Ok(items.into())
}

fn concat(args: &Arguments) -> Result<Value> {
    let both: [&[Value]; 2] = [args.get("first")?, args.get("second")?];
    Value::require_list(both[0].len() + both[1].len(), args.budget())?;
    Ok(Value::List(both[0].iter().chain(both[1]).cloned().collect()))
}

fn join(args: &Arguments) -> Result<Value> {
    let texts: Vec<&str> = args.subject()?;
    let separator: &str = args.get("separator")?;
    Value::require_length(texts.iter().map(|text| text.len() + separator.len()).sum::<usize>())?;
    Ok(texts.join(separator).into())
}

fn columns(matrix: &Matrix, args: &Arguments) -> Result<Value> {
    args.budget().require(matrix.len() * size_of::<Value>())?;
    Ok(Value::list(matrix.column_iter().map(|column| Value::list(column.iter().copied()))))
}
