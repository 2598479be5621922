//! Finds a long slump or boom that is over, such as 2020 and 2021 in tourism.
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

/// The indices of each crisis. Daily data, whose seasons are not a year, have none.
pub fn crises(y: &Series) -> Result<Vec<Range<i64>>> {
    let year = y.frequency();
    if y.len() < MOST_YEARS * year + FEWEST_PERIODS || y.calendar().cycle_name() != "year" {
        return Ok(Vec::new());
    }
    let complete = interpolated(y)?;
    let mut values = complete.values().to_vec();
    if complete.is_positive() {
        values.iter_mut().for_each(|value| *value = value.ln());
    }
    let changes: Vec<f64> =
        values[year..].iter().zip(&values).map(|(now, before)| now - before).collect();
    let usual = median(&mut changes.clone());
    let surprises: Vec<f64> = changes.iter().map(|change| change - usual).collect();
    let limit = WILD * robust_scale(&surprises);
    let wild: Vec<usize> =
        (year..values.len()).filter(|t| surprises[t - year].abs() > limit).collect();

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

/// With the usual pattern on a straight line in place of each crisis.
pub fn bridged(y: &Series, crises: &[Range<i64>]) -> Result<Series> {
    let inside = y.indices().start + 1..y.indices().end - 1;
    let is_bridged =
        |index: i64| inside.contains(&index) && crises.iter().any(|crisis| crisis.contains(&index));
    if !y.indices().any(is_bridged) {
        return Ok(y.clone());
    }
    let with = |during: &dyn Fn(i64) -> f64| {
        let values: Vec<f64> = y
            .indices()
            .map(|index| if is_bridged(index) { during(index) } else { y.at(index) })
            .collect();
        y.sibling(y.label().clone(), 0, &values)
    };
    let filled = interpolated(&with(&|_| f64::NAN)?)?;
    with(&|index| filled.at(index))
}
