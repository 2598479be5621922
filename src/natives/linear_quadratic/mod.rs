//! `periodic_lq`.

mod report;

pub use report::PeriodicLq;

use super::periodic::first_index;
use super::{Arguments, Native};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::counted;
use crate::methods::models::linear_quadratic::{Season, solve};
use crate::numeric::Matrix;
use crate::value::Value;

pub const NATIVES: &[Native] = &[("periodic_lq", adapter)];

/// One matrix, or one for each season. `none` gives no matrix.
fn matrices(args: &Arguments, name: &str) -> Result<Vec<Matrix>> {
    Ok(match args.get::<&Value>(name)? {
        Value::Matrix(one) => vec![(**one).clone()],
        Value::Choice(_) => Vec::new(),
        each => match each.get::<Vec<&Matrix>>()? {
            none if none.is_empty() => bail!("`{name}` needs at least one matrix"),
            each => each.into_iter().cloned().collect(),
        },
    })
}

fn seasons(args: &Arguments) -> Result<Vec<Season>> {
    let mut longest = 1;
    for name in ["a", "b", "q", "r", "n", "c"] {
        longest = longest.max(matrices(args, name)?.len());
    }
    let count = args.optional_count("frequency", 1..=limits::FREQUENCY)?.unwrap_or(longest);
    let states = matrices(args, "a")?[0].nrows();
    let controls = matrices(args, "b")?[0].ncols();
    let shocks = matrices(args, "c")?.first().map_or(1, Matrix::ncols);
    if states + controls + shocks > limits::STATES {
        bail!(
            "the problem is past the limit of {} states, controls and shocks together",
            limits::STATES
        );
    }
    args.budget().require(8 * count * (states + controls + shocks).pow(2) * size_of::<f64>())?;

    let by_season = |name: &str, (rows, columns): (usize, usize)| {
        let given = matrices(args, name)?;
        if let Some(odd) = given.iter().find(|matrix| matrix.shape() != (rows, columns)) {
            bail!(
                "`{name}` must be {rows} by {columns}, but is {} by {}", odd.nrows(), odd.ncols();
                "`a` gives {}, and `b` gives {}",
                counted(states, "state"),
                counted(controls, "control")
            );
        }
        if given.iter().flatten().any(|value| value.is_nan()) {
            bail!("`{name}` must have no missing values");
        }
        match given.len() {
            0 => Ok(vec![Matrix::zeros(rows, columns); count]),
            1 => Ok(vec![given[0].clone(); count]),
            length if length == count => Ok(given),
            length => bail!(
                "`{name}` needs one matrix, or one for each of the {count} seasons, but has \
                 {length}"
            ),
        }
    };
    let a = by_season("a", (states, states))?;
    let q = by_season("q", (states, states))?;
    let b = by_season("b", (states, controls))?;
    let n = by_season("n", (states, controls))?;
    let r = by_season("r", (controls, controls))?;
    let c = by_season("c", (states, shocks))?;
    let season = |s: usize| Season {
        a: a[s].clone(),
        b: b[s].clone(),
        c: c[s].clone(),
        q: q[s].clone(),
        r: r[s].clone(),
        n: n[s].clone(),
    };
    Ok((0..count).map(season).collect())
}

fn adapter(args: &Arguments) -> Result<Value> {
    let seasons = seasons(args)?;
    let discount = args.get::<f64>("beta")?;
    let (states, controls) = seasons[0].b.shape();
    if !(discount > 0.0 && discount <= 1.0) {
        bail!(
            "`beta` is the discount factor for one period, above 0 and at most 1, not {}",
            Value::Number(discount)
        );
    }
    let numbered_names =
        |letter: char, count: usize| (1..=count).map(move |number| format!("{letter}{number}"));
    let names: Vec<String> = match args.get::<Option<Vec<&str>>>("names")? {
        None => numbered_names('x', states).chain(numbered_names('u', controls)).collect(),
        Some(given) if given.len() == states + controls => {
            given.into_iter().map(String::from).collect()
        }
        Some(given) => bail!(
            "`names` needs one for each of {} and then of {}, but has {}",
            counted(states, "state"),
            counted(controls, "control"),
            given.len()
        ),
    };
    let initial = args.get::<Option<Vec<f64>>>("initial")?.unwrap_or(vec![0.0; states]);
    if initial.len() != states || initial.iter().any(|value| value.is_nan()) {
        bail!("`initial` needs a number for each of {}", counted(states, "state"));
    }
    let (calendar, start) = first_index(args, seasons.len())?;
    Ok(PeriodicLq {
        solution: solve(seasons, discount, args.engine())?,
        names,
        initial,
        calendar,
        start,
    }
    .into())
}
