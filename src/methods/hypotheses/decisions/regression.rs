//! The regression that both papers decide by: equation 3 of Franses and Kunst, 11 of Kunst.
//!
//! It has no regressor at frequency zero, so all its columns are sums of first differences.

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::sample::{require_length, require_random_part};
use crate::numeric::innovations::from_partial_correlations;
use crate::numeric::lag_products::Filters;
use crate::numeric::lanes::Sparse;
use crate::numeric::least_squares::LEAST_DEGREES_OF_FREEDOM;
use crate::numeric::monte_carlo::Stream;

pub const QUARTERS: usize = 4;

/// A constant, cos πt, cos(πt/2) and cos(π(t − 1)/2) over a year.
pub const WAVES: [[f64; QUARTERS]; QUARTERS] =
    [[1.0, 1.0, 1.0, 1.0], [1.0, -1.0, 1.0, -1.0], [1.0, 0.0, -1.0, 0.0], [0.0, 1.0, 0.0, -1.0]];

/// No statistic depends on the season in which they start.
pub fn wave_columns(rows: usize) -> Vec<Vec<f64>> {
    WAVES.iter().map(|wave| wave.iter().copied().cycle().take(rows).collect()).collect()
}

/// The year's intercepts, given the coefficients of [`WAVES`].
pub fn intercepts(coefficients: [f64; QUARTERS]) -> [f64; QUARTERS] {
    std::array::from_fn(|season| (0..QUARTERS).map(|k| coefficients[k] * WAVES[k][season]).sum())
}

/// On Δy: the lags of Δ₄y, then (1 − L + L² − L³)y[t − 1], Δ₂y[t − 1], Δ₂y[t − 2] and Δ₄y.
pub fn filters(lags: usize) -> Filters {
    let annual = |lag: usize| Sparse::sum(lag..lag + QUARTERS);
    let levels = [[1, 3], [1, 2], [2, 3]].map(Sparse::sum);
    Filters::of_each(1, (1..=lags).map(annual).chain(levels).chain([annual(0)]))
}

/// For a regression on so many series.
pub fn fewest_rows(series: usize, lags: usize) -> usize {
    let level_terms = if series == 1 { 3 } else { QUARTERS + 1 };
    QUARTERS + series * (level_terms + lags) + LEAST_DEGREES_OF_FREEDOM
}

pub fn require_quarterly(y: &Series, rule: &str) -> Result<()> {
    match y.frequency() {
        QUARTERS => Ok(()),
        frequency => {
            let error = Error::new(format!(
                "{rule} is for quarterly data, but {} is {}",
                y.name(),
                y.calendar().adjective()
            ));
            Err(error.hint(match frequency > QUARTERS {
                true => {
                    "make quarters with `aggregate(y, frequency: 4)`, or use `test hegy`, which \
                     takes any frequency"
                }
                false => {
                    "`test hegy` takes any frequency from 2; `aggregate` makes quarters only \
                     from more frequent data"
                }
            }))
        }
    }
}

pub fn require_usable(y: &Series, rule: &str, series: usize, lags: usize) -> Result<()> {
    require_quarterly(y, rule)?;
    y.require_no_gaps()?;
    let method = format!("{rule} with {}", counted(lags, "lag"));
    require_length(
        y,
        QUARTERS + lags + fewest_rows(series, lags),
        &method,
        [Advice::LONGER_SAMPLE, Advice::FEWER_LAGS.than(lags)],
    )?;
    require_random_part(y)
}

pub fn require_draws(draws: usize, classes: usize) -> Result<()> {
    if draws < classes {
        bail!("`reps` must be at least {classes}, to draw once from each class");
    }
    Ok(())
}

/// Coefficients that are uniform on the stationary region. Their partial autocorrelations are then
/// independent, and the kth is the middle one of k uniform draws (Jones 1987).
pub fn stationary_coefficients(order: usize, stream: &mut Stream) -> Vec<f64> {
    from_partial_correlations((1..=order).map(|count| {
        let mut draws = [f64::INFINITY; 3];
        draws[..count].fill_with(|| stream.uniform());
        draws.sort_unstable_by(f64::total_cmp);
        2.0 * draws[(count - 1) / 2] - 1.0
    }))
}
