//! The filter of Hodrick and Prescott (1997).
//!
//! The trend τ minimises Σ (y − τ)² + λ·Σ (Δ²τ)², with the first sum over the values that are present. So
//! (W + λD′D)τ = Wy, where W marks those values and D takes second differences.

use crate::base::advice::Advice;
use crate::base::error::{Error, Result, bail};
use crate::data::Series;
use crate::methods::descriptive::SeasonalMeans;
use crate::numeric::banded::BandFactor;
use crate::numeric::dense::{add_scaled, dot, largest_magnitude};
use crate::numeric::summary::line;

const SECOND_DIFFERENCE: [f64; 3] = [1.0, -2.0, 1.0];
const QUARTERLY_LAMBDA: f64 = 1600.0;
/// Beyond this the data are lost in the rounding of the penalty.
const LARGEST_LAMBDA: f64 = 1e13;
/// The trend is corrected until it moves by less than this share of the data, at most so often.
const SETTLED: f64 = 1e-10;
const MOST_CORRECTIONS: usize = 30;

#[derive(Debug, Clone)]
pub struct HodrickPrescott {
    pub series: Series,
    pub lambda: f64,
    pub trend: Series,
    pub cycle: Series,
    /// These are the seasonal means of the cycle, which keeps any seasonal pattern.
    pub seasons: Option<SeasonalMeans>,
}

pub fn periods_a_year(y: &Series) -> f64 {
    /// Whole weeks of five, six and seven days, and long enough to even out the leap years.
    const PERIODS_MEASURED: i64 = 1260;
    let calendar = y.calendar();
    let last = y.indices().end - 1;
    if !calendar.has_days() {
        return y.frequency() as f64;
    }
    (PERIODS_MEASURED as f64 / (calendar.time(last) - calendar.time(last - PERIODS_MEASURED)))
        .round()
}

/// Row `row` of D′D, `back` places to the left of its diagonal.
fn penalty_entry(row: usize, back: usize, length: usize) -> f64 {
    // The difference that starts at s gives the value at s + k the weight `SECOND_DIFFERENCE[k]`.
    (back..=2)
        .filter(|&k| row >= k && row - k + 2 < length)
        .map(|k| SECOND_DIFFERENCE[k] * SECOND_DIFFERENCE[k - back])
        .sum()
}

/// W(y − τ) − λD′Dτ, which is zero at the solution.
fn imbalance(values: &[f64], trend: &[f64], lambda: f64) -> Vec<f64> {
    let mut left: Vec<f64> = values
        .iter()
        .zip(trend)
        .map(|(y, trend)| if y.is_nan() { 0.0 } else { y - trend })
        .collect();
    for (start, three) in trend.windows(3).enumerate() {
        add_scaled(
            &mut left[start..start + 3],
            -lambda * dot(three, &SECOND_DIFFERENCE),
            &SECOND_DIFFERENCE,
        );
    }
    left
}

/// One solve loses about as many digits as λ has, so it is repeated on what is left.
fn trend_of(values: &[f64], lambda: f64) -> Option<Vec<f64>> {
    let factor = BandFactor::new(values.len(), 2, |row, back| {
        f64::from(back == 0 && !values[row].is_nan())
            + lambda * penalty_entry(row, back, values.len())
    })?;
    let mut trend = vec![0.0; values.len()];
    for _ in 0..MOST_CORRECTIONS {
        let mut correction = imbalance(values, &trend, lambda);
        factor.solve(&mut correction);
        add_scaled(&mut trend, 1.0, &correction);
        if largest_magnitude(&correction) <= SETTLED {
            return Some(trend);
        }
    }
    None
}

/// Without a `lambda`, that for quarters is scaled by the fourth power of the frequency (Ravn and Uhlig 2002).
pub fn hodrick_prescott(y: &Series, lambda: Option<f64>) -> Result<HodrickPrescott> {
    let lambda = lambda.unwrap_or(QUARTERLY_LAMBDA * (periods_a_year(y) / 4.0).powi(4));
    if !(lambda > 0.0 && lambda <= LARGEST_LAMBDA) {
        bail!(
            "`lambda` must be positive and within the limit of {LARGEST_LAMBDA:e}";
            "1600 is usual for quarters, and 129600 for months"
        );
    }
    let present = y.present();
    if present.len() < 3 {
        bail!(
            "the Hodrick–Prescott filter needs at least 3 observations, but {} has {}",
            y.name(),
            present.len()
        );
    }

    // A straight line passes the filter unchanged, and taking it out leaves more digits for the rest.
    let unit = largest_magnitude(&present).max(f64::MIN_POSITIVE);
    let scaled: Vec<f64> = y.values().iter().map(|value| value / unit).collect();
    let [intercept, slope] = line(&scaled);
    let on_line = |position: usize| intercept + slope * (position + 1) as f64;
    let around_line: Vec<f64> =
        scaled.iter().enumerate().map(|(t, value)| value - on_line(t)).collect();
    let bends = trend_of(&around_line, lambda).ok_or_else(|| {
        Error::numerics("the Hodrick–Prescott trend did not converge").advise([
            Advice::option("lambda", "use a `lambda` nearer to the usual one"),
            Advice::plain("fill the longest gaps"),
        ])
    })?;

    let trend: Vec<f64> =
        bends.iter().enumerate().map(|(t, bend)| unit * (on_line(t) + bend)).collect();
    let cycle: Vec<f64> = y.values().iter().zip(&trend).map(|(y, trend)| y - trend).collect();
    let is_rounding = cycle.iter().all(|value| value.is_nan() || value.abs() <= SETTLED * unit);
    Ok(HodrickPrescott {
        series: y.clone(),
        lambda,
        trend: y.sibling(y.label().derived(|y| format!("trend({y})")), 0, &trend)?,
        seasons: SeasonalMeans::of(&cycle, y).filter(|_| !is_rounding),
        cycle: y.sibling(y.label().derived(|y| format!("cycle({y})")), 0, &cycle)?,
    })
}
