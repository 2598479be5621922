//! The least value of a function of one number, within an interval.

use crate::base::error::Result;
use crate::numeric::summary::position_of_least;

/// Each step of the search keeps this share of the interval.
const GOLDEN_SHARE: f64 = 0.618_033_988_749_895;

#[derive(Debug, Clone, Copy)]
pub struct Least {
    pub at: f64,
    pub value: f64,
    pub is_on_boundary: bool,
}

/// Tries so many evenly spaced `points`, ends included, and narrows in on the best by golden sections
/// until its place is known within `tolerance`. A value that is NaN counts as infinite.
pub fn least_in_interval(
    [low, high]: [f64; 2],
    points: usize,
    tolerance: f64,
    mut function: impl FnMut(f64) -> Result<f64>,
) -> Result<Least> {
    let mut evaluate = |at: f64| -> Result<Least> {
        let value = function(at)?;
        let is_on_boundary = (at - low).min(high - at) <= tolerance;
        Ok(Least { at, value: if value.is_nan() { f64::INFINITY } else { value }, is_on_boundary })
    };
    let spacing = (high - low) / (points - 1) as f64;
    let grid = (0..points)
        .map(|point| evaluate(low + spacing * point as f64))
        .collect::<Result<Vec<_>>>()?;
    let best = grid[position_of_least(grid.iter().map(|point| point.value))];

    let mut from = (best.at - spacing).max(low);
    let mut to = (best.at + spacing).min(high);
    let mut left = evaluate(to - GOLDEN_SHARE * (to - from))?;
    let mut right = evaluate(from + GOLDEN_SHARE * (to - from))?;
    while to - from > tolerance {
        if left.value <= right.value {
            (to, right) = (right.at, left);
            left = evaluate(to - GOLDEN_SHARE * (to - from))?;
        } else {
            (from, left) = (left.at, right);
            right = evaluate(from + GOLDEN_SHARE * (to - from))?;
        }
    }
    let finalists = [best, left, right];
    Ok(finalists[position_of_least(finalists.map(|point| point.value))])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_lower_of_two_valleys_and_knows_an_end() {
        let valleys = |x: f64| Ok(((x - 1.0).powi(2) + 0.5).min((x - 4.3).powi(2)));
        let inside = least_in_interval([0.0, 6.0], 13, 1e-7, valleys).unwrap();
        assert!((inside.at - 4.3).abs() < 1e-6 && !inside.is_on_boundary);

        let end = least_in_interval([0.0, 4.0], 13, 1e-7, valleys).unwrap();
        assert!((end.at - 4.0).abs() < 1e-6 && end.is_on_boundary);
    }
}
