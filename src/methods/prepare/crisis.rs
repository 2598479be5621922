//! Finds a long slump or boom, such as 2020 and 2021 in tourism.
//!
//! A search for outliers would need an event for every other date of it. The changes over a year show it as a
//! whole: they are wild from its start until a year after its end.

use std::ops::Range;

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::pattern::interpolated;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::robust::{median, robust_scale};
use crate::numeric::summary::mean;

/// In robust standard deviations of the changes over a year.
const WILD: f64 = 5.0;
/// A crisis has at least so many periods and over half a year, and at most so many years and a quarter of
/// the sample.
const FEWEST_PERIODS: usize = 3;
const MOST_YEARS: usize = 4;
/// It is over if the year after it is back to within this share of its depth.
const LEFT_OVER: f64 = 1.0 / 3.0;

/// A calm stretch that is shorter than so many years says too little by itself.
const FEWEST_CALM_YEARS: usize = 4;

/// Daily data, whose seasons are not a year, have no crises.
fn can_show_a_crisis(y: &Series) -> bool {
    y.len() >= MOST_YEARS * y.frequency() + FEWEST_PERIODS && y.calendar().cycle_name() == "year"
}

/// The positions at which the change over a year is wild.
fn wild_changes(values: &[f64], year: usize) -> Vec<usize> {
    let changes: Vec<f64> =
        values[year..].iter().zip(values).map(|(now, before)| now - before).collect();
    let usual = median(&mut changes.clone());
    let surprises: Vec<f64> = changes.iter().map(|change| change - usual).collect();
    let limit = WILD * robust_scale(&surprises);
    (year..values.len()).filter(|t| surprises[t - year].abs() > limit).collect()
}

fn in_logs_if_positive(y: &Series) -> Vec<f64> {
    let is_positive = y.is_positive();
    y.values().iter().map(|&value| if is_positive { value.ln() } else { value }).collect()
}

/// The parts of `y` between its crises, whether those are over or not. That is all of it if there is none, or if
/// no part is long enough. A crisis is wild in levels and in logarithms, so that it is no mere sign of the wrong scale.
pub fn calm_stretches(y: &Series) -> Result<Vec<Series>> {
    if !can_show_a_crisis(y) {
        return Ok(vec![y.clone()]);
    }
    let year = y.frequency();
    let complete = interpolated(y)?;
    let in_levels = wild_changes(complete.values(), year);
    let mut wild = wild_changes(&in_logs_if_positive(&complete), year);
    wild.retain(|position| in_levels.binary_search(position).is_ok());

    let index = |position: usize| y.indices().start + position as i64;
    let mut stretches = Vec::new();
    let mut start = 0;
    for run in wild.chunk_by(|a, b| b - a <= year).filter(|run| run.len() >= FEWEST_PERIODS) {
        stretches.extend(y.window(index(start)..index(run[0])));
        start = run[run.len() - 1] + 1;
    }
    stretches.extend(y.window(index(start)..index(y.len())));
    stretches.retain(|stretch| stretch.len() >= FEWEST_CALM_YEARS * year);
    Ok(if stretches.is_empty() { vec![y.clone()] } else { stretches })
}

/// The indices of each long crisis that is over.
pub fn crises(y: &Series) -> Result<Vec<Range<i64>>> {
    if !can_show_a_crisis(y) {
        return Ok(Vec::new());
    }
    let year = y.frequency();
    let values = in_logs_if_positive(&interpolated(y)?);
    let wild = wild_changes(&values, year);

    let is_crisis = |&Range { start, end }: &Range<usize>| {
        let lengths = FEWEST_PERIODS.max(year / 2 + 1)..=(MOST_YEARS * year).min(values.len() / 4);
        let from_before = |span: Range<usize>| -> Vec<f64> {
            span.map(|t| values[t] - values[start - year + (t - start) % year]).collect()
        };
        start >= 2 * year
            && lengths.contains(&end.saturating_sub(start))
            && mean(&from_before(end..end + year)).abs()
                < LEFT_OVER * largest_magnitude(&from_before(start..end))
    };
    let spans =
        wild.chunk_by(|a, b| b - a <= year).map(|run| run[0]..run[run.len() - 1] + 1 - year);
    let index = |position: usize| y.indices().start + position as i64;
    Ok(spans.filter(is_crisis).map(|span| index(span.start)..index(span.end)).collect())
}

/// With the usual pattern on a straight line at the indices that `is_bridged` picks. At either end of the series,
/// the nearest value of the same season stands in.
pub fn bridged(y: &Series, is_bridged: impl Fn(i64) -> bool) -> Result<Series> {
    let bridged: Vec<usize> =
        (0..y.len()).filter(|&t| is_bridged(y.indices().start + t as i64)).collect();
    if bridged.is_empty() {
        return Ok(y.clone());
    }
    let mut open = y.values().to_vec();
    bridged.iter().for_each(|&t| open[t] = f64::NAN);
    let last = y.len() - 1;
    let first_known = open.iter().step_by(y.frequency()).find(|value| !value.is_nan());
    open[0] = first_known.copied().unwrap_or(y.values()[0]);
    let last_known = open.iter().rev().step_by(y.frequency()).find(|value| !value.is_nan());
    open[last] = last_known.copied().unwrap_or(y.values()[last]);

    let filled = interpolated(&y.sibling(y.label().clone(), 0, &open)?)?;
    let mut values = y.values().to_vec();
    bridged.iter().for_each(|&t| values[t] = filled.values()[t]);
    y.sibling(y.label().clone(), 0, &values)
}
