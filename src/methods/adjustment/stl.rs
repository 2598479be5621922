//! Seasonal-trend decomposition by loess (Cleveland, Cleveland, McRae and Terpenning 1990), for several periods
//! in turn (Bandara, Hyndman and Bergmeir 2021).

use super::Parts;
use crate::base::error::Result;
use crate::numeric::dense::add_scaled;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::{quantile, sorted};

/// The rounds of the inner loop, and those that are repeated with new robustness weights.
const PLAIN_ROUNDS: usize = 2;
const ROBUST_ROUNDS: usize = 15;
/// Several periods are each estimated so many times, net of the others.
const ROUNDS_OVER_PERIODS: usize = 2;
/// A residual loses all its weight at so many times the median one.
const ROBUST_REACH: f64 = 6.0;
/// Within this share of its reach a weight is whole, and within this share of the end it is zero.
const NEGLIGIBLE: f64 = 0.001;

#[derive(Debug, Clone)]
pub struct StlOptions {
    /// In observations, rising.
    pub periods: Vec<usize>,
    /// The cycles over which each season is smoothed; odd.
    pub window: usize,
    pub is_robust: bool,
}

impl StlOptions {
    pub fn longest_period(&self) -> usize {
        self.periods.iter().copied().max().unwrap_or(0)
    }

    pub fn fewest_values(&self) -> usize {
        2 * self.longest_period() + 1
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Degree {
    Constant,
    Linear,
}

/// (1 − (distance/reach)^power)^power: the bisquare at 2, and the tricube at 3.
fn taper(distance: f64, reach: f64, power: i32) -> f64 {
    match distance {
        near if near <= NEGLIGIBLE * reach => 1.0,
        far if far > (1.0 - NEGLIGIBLE) * reach => 0.0,
        _ => (1.0 - (distance / reach).powi(power)).powi(power),
    }
}

struct Loess<'a> {
    values: &'a [f64],
    robustness: &'a [f64],
    span: usize,
    degree: Degree,
}

impl Loess<'_> {
    /// The local fit at a position, which may lie one past either end. `None` if no neighbour has any weight.
    fn at(&self, position: isize) -> Option<f64> {
        let (length, count) = (self.values.len(), self.span.min(self.values.len()));
        let first =
            (position - (self.span / 2) as isize).clamp(0, (length - count) as isize) as usize;
        let offset = |t: usize| t as f64 - position as f64;
        let reach =
            (-offset(first)).max(offset(first + count - 1)) + ((self.span - count) / 2) as f64;

        let (mut total, mut moment, mut second_moment, mut level, mut cross) =
            (0.0, 0.0, 0.0, 0.0, 0.0);
        for t in first..first + count {
            let weight = taper(offset(t).abs(), reach, 3) * self.robustness[t];
            total += weight;
            moment += weight * offset(t);
            second_moment += weight * offset(t) * offset(t);
            level += weight * self.values[t];
            cross += weight * offset(t) * self.values[t];
        }
        (total > 0.0).then(|| {
            let (centre, level) = (moment / total, level / total);
            let spread = second_moment / total - centre * centre;
            // Weights that are all but on one point give no slope.
            let has_slope =
                self.degree == Degree::Linear && spread.sqrt() > NEGLIGIBLE * (length - 1) as f64;
            if has_slope {
                level - centre * (cross / total - centre * level) / spread
            } else {
                level
            }
        })
    }

    fn smoothed(&self) -> Vec<f64> {
        (0..self.values.len()).map(|t| self.at(t as isize).unwrap_or(self.values[t])).collect()
    }
}

fn moving_average(values: &[f64], terms: usize) -> Vec<f64> {
    values.windows(terms).map(|window| window.iter().sum::<f64>() / terms as f64).collect()
}

/// One period's seasonal, given the series less its trend.
fn seasonal_of(detrended: &[f64], robustness: &[f64], period: usize, window: usize) -> Vec<f64> {
    // Each season is smoothed alone, and extended by a cycle at each end.
    let mut cycles = vec![0.0; detrended.len() + 2 * period];
    for first in 0..period {
        let [values, weights] = [detrended, robustness]
            .map(|all| all[first..].iter().step_by(period).copied().collect::<Vec<_>>());
        let loess =
            Loess { values: &values, robustness: &weights, span: window, degree: Degree::Constant };
        let inner = loess.smoothed();
        let (before, after) = (
            loess.at(-1).unwrap_or(inner[0]),
            loess.at(inner.len() as isize).unwrap_or(inner[inner.len() - 1]),
        );
        cycles[first..]
            .iter_mut()
            .step_by(period)
            .zip([before].into_iter().chain(inner).chain([after]))
            .for_each(|(place, value)| *place = value);
    }
    // What a low-pass filter finds in them belongs to the trend.
    let averaged = moving_average(&moving_average(&moving_average(&cycles, period), period), 3);
    let low = Loess {
        values: &averaged,
        robustness: &vec![1.0; averaged.len()],
        span: period | 1,
        degree: Degree::Linear,
    }
    .smoothed();
    cycles[period..].iter().zip(low).map(|(cycle, low)| cycle - low).collect()
}

fn less(whole: &[f64], part: &[f64]) -> Vec<f64> {
    whole.iter().zip(part).map(|(whole, part)| whole - part).collect()
}

fn of_period(
    values: &[f64],
    period: usize,
    options: &StlOptions,
    engine: &Engine,
) -> Result<Parts> {
    let trend_span =
        (1.5 * period as f64 / (1.0 - 1.5 / options.window as f64)).ceil() as usize | 1;
    let mut parts = Parts {
        trend: vec![0.0; values.len()],
        seasonal: Vec::new(),
        trading_days: None,
        filters: None,
    };
    let mut robustness = vec![1.0; values.len()];
    for _ in 0..if options.is_robust { 1 + ROBUST_ROUNDS } else { PLAIN_ROUNDS } {
        engine.check_interrupt()?;
        parts.seasonal =
            seasonal_of(&less(values, &parts.trend), &robustness, period, options.window);
        let adjusted = less(values, &parts.seasonal);
        parts.trend = Loess {
            values: &adjusted,
            robustness: &robustness,
            span: trend_span,
            degree: Degree::Linear,
        }
        .smoothed();
        if options.is_robust {
            let sizes: Vec<f64> =
                less(&adjusted, &parts.trend).iter().map(|residual| residual.abs()).collect();
            let reach = ROBUST_REACH * quantile(&sorted(sizes.clone()), 0.5);
            robustness = sizes.iter().map(|&size| taper(size, reach, 2)).collect();
        }
    }
    Ok(parts)
}

pub(super) fn parts(values: &[f64], options: &StlOptions, engine: &Engine) -> Result<Parts> {
    let mut each = vec![vec![0.0; values.len()]; options.periods.len()];
    let (mut adjusted, mut trend) = (values.to_vec(), Vec::new());
    for _ in 0..if each.len() > 1 { ROUNDS_OVER_PERIODS } else { 1 } {
        for (seasonal, &period) in each.iter_mut().zip(&options.periods) {
            add_scaled(&mut adjusted, 1.0, seasonal);
            Parts { trend, seasonal: *seasonal, .. } =
                of_period(&adjusted, period, options, engine)?;
            add_scaled(&mut adjusted, -1.0, seasonal);
        }
    }
    Ok(Parts { trend, seasonal: less(values, &adjusted), trading_days: None, filters: None })
}
