//! Seasonal-trend decomposition by loess (Cleveland, Cleveland, McRae and Terpenning 1990), for several periods
//! in turn (Bandara, Hyndman and Bergmeir 2021).

use super::Parts;
use crate::base::error::{Error, Result};
use crate::numeric::dense::{add_scaled, largest_magnitude};
use crate::numeric::monte_carlo::Engine;

/// Several periods are each estimated so many times, net of the others.
const ROUNDS_OVER_PERIODS: usize = 2;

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

/// The seasonal and the trend for one period. Every point gets its own local fit, where the defaults
/// of the method would interpolate between some.
fn seasonal_and_trend(
    values: &[f64],
    period: usize,
    options: &StlOptions,
) -> Result<(Vec<f64>, Vec<f64>)> {
    let trend_span = (1.5 * period as f64 / (1.0 - 1.5 / options.window as f64)).ceil() as usize;
    // The crate cannot sort residuals that have overflowed, so it gets values of order one.
    let unit = largest_magnitude(values).max(f64::MIN_POSITIVE);
    let scaled: Vec<f64> = values.iter().map(|value| value / unit).collect();
    let fit = stlrs::params()
        .seasonal_length(options.window)
        .trend_length(trend_span)
        .seasonal_degree(0)
        .seasonal_jump(1)
        .trend_jump(1)
        .low_pass_jump(1)
        .robust(options.is_robust)
        .fit(&scaled, period)
        .map_err(Error::internal)?;
    let in_units = |part: &[f64]| part.iter().map(|value| value * unit).collect();
    Ok((in_units(fit.seasonal()), in_units(fit.trend())))
}

pub(super) fn parts(values: &[f64], options: &StlOptions, engine: &Engine) -> Result<Parts> {
    let mut seasonals = vec![vec![0.0; values.len()]; options.periods.len()];
    let mut adjusted = values.to_vec();
    let mut trend = Vec::new();
    let rounds = if seasonals.len() > 1 { ROUNDS_OVER_PERIODS } else { 1 };
    for _ in 0..rounds {
        for (seasonal, &period) in seasonals.iter_mut().zip(&options.periods) {
            engine.check_interrupt()?;
            add_scaled(&mut adjusted, 1.0, seasonal);
            (*seasonal, trend) = seasonal_and_trend(&adjusted, period, options)?;
            add_scaled(&mut adjusted, -1.0, seasonal);
        }
    }
    let seasonal = values.iter().zip(adjusted).map(|(value, adjusted)| value - adjusted).collect();
    Ok(Parts { trend, seasonal, trading_days: None, filters: None })
}
