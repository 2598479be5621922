//! The method that fits any series of two values: it repeats the last value, or the last year.

use std::sync::Arc;

use crate::data::Series;
use crate::error::Result;
use crate::methods::model::Forecaster;
use crate::methods::prediction::{Normal, Prediction};
use crate::methods::sample::require_length;
use crate::methods::smoothing::interpolated;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::mean;

/// Changes that differ by less than this share of the values are all the same.
const ROUNDING: f64 = 1e-10;
/// Fewer equal changes than this are no rule.
const FEWEST_FOR_A_RULE: usize = 3;

#[derive(Debug, Clone)]
pub struct Repetition {
    series: Series,
    lag: usize,
    /// The change over `lag` periods, if that is always the same; otherwise zero.
    step: f64,
    sigma: f64,
}

impl Repetition {
    /// `y` has no gaps, and two values or more.
    pub fn new(y: &Series) -> Self {
        let last_value = Self::at_lag(y, 1);
        let last_year = (y.len() >= y.frequency() + 2).then(|| Self::at_lag(y, y.frequency()));
        last_year.filter(|last_year| last_year.sigma < last_value.sigma).unwrap_or(last_value)
    }

    fn at_lag(y: &Series, lag: usize) -> Self {
        let changes: Vec<f64> =
            y.values()[lag..].iter().zip(y.values()).map(|(now, before)| now - before).collect();
        let (usual, negligible) = (mean(&changes), ROUNDING * largest_magnitude(y.values()));
        let is_rule = changes.len() >= FEWEST_FOR_A_RULE
            && changes.iter().all(|change| (change - usual).abs() <= negligible);
        let size = changes.iter().fold(0.0, |sum: f64, change| sum.hypot(*change))
            / (changes.len() as f64).sqrt();
        let (step, sigma) = if is_rule { (usual, 0.0) } else { (0.0, size) };
        Self { series: y.clone(), lag, step, sigma }
    }
}

impl Forecaster for Repetition {
    fn series(&self) -> &Series {
        &self.series
    }

    fn description(&self) -> String {
        let repeated = if self.lag == 1 { "value" } else { self.series.calendar().cycle_name() };
        format!(
            "the last {repeated}{}",
            if self.step == 0.0 { "" } else { " plus the change that never varied" }
        )
    }

    fn predict(&self, y: &Series, horizon: usize) -> Result<Prediction> {
        require_length(y, self.lag, "this forecast", "give more data")?;
        let y = interpolated(y)?;
        let last = &y.values()[y.len() - self.lag..];
        let rounds = |ahead: usize| (ahead / self.lag + 1) as f64;
        Ok(Prediction::Normal(Normal {
            mean: (0..horizon)
                .map(|ahead| last[ahead % self.lag] + self.step * rounds(ahead))
                .collect(),
            se: (0..horizon).map(|ahead| self.sigma * rounds(ahead).sqrt()).collect(),
        }))
    }

    fn refit(&self, y: &Series, _: &Engine) -> Result<Arc<dyn Forecaster>> {
        require_length(y, 2, "a forecast", "give more data")?;
        Ok(Arc::new(Self::new(&interpolated(y)?)))
    }

    fn regressors(&self) -> Vec<Series> {
        Vec::new()
    }

    fn warnings(&self, _: &Series, _: usize) -> Vec<String> {
        Vec::new()
    }

    fn shared(&self) -> Arc<dyn Forecaster> {
        Arc::new(self.clone())
    }
}
