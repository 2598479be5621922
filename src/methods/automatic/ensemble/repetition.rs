//! The method that fits any series of two values: it repeats the last value, or the last year.

use std::sync::Arc;

use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::model::Forecaster;
use crate::methods::core::pattern::interpolated;
use crate::methods::core::prediction::{Normal, Prediction};
use crate::methods::core::sample::require_length;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::summary::mean;

/// Changes that differ by less than this share of the values are all the same.
const ROUNDING: f64 = 1e-13;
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
    /// `y` has two values or more.
    pub fn new(y: &Series) -> Self {
        let last_value = Self::of_changes(y, 1, &changes(y, 1));
        let yearly = changes(y, y.frequency());
        let last_year = (yearly.len() > 1).then(|| Self::of_changes(y, y.frequency(), &yearly));
        last_year.filter(|last_year| last_year.sigma < last_value.sigma).unwrap_or(last_value)
    }

    fn of_changes(y: &Series, lag: usize, changes: &[Change]) -> Self {
        let paces: Vec<f64> = changes.iter().map(|change| change.size / change.steps).collect();
        let usual = mean(&paces);
        let negligible = ROUNDING * largest_magnitude(&y.present());
        let is_rule = paces.len() >= FEWEST_FOR_A_RULE
            && paces.iter().all(|pace| (pace - usual).abs() <= negligible);
        let total = changes
            .iter()
            .fold(0.0, |sum: f64, change| sum.hypot(change.size / change.steps.sqrt()));
        let (step, sigma) =
            if is_rule { (usual, 0.0) } else { (0.0, total / (changes.len() as f64).sqrt()) };
        Self { series: y.clone(), lag, step, sigma }
    }
}

/// From one observed value to the next that is a whole number of lags later.
struct Change {
    size: f64,
    steps: f64,
}

fn changes(y: &Series, lag: usize) -> Vec<Change> {
    let mut latest = vec![None; lag];
    let mut changes = Vec::new();
    for (t, &value) in y.values().iter().enumerate().filter(|(_, value)| !value.is_nan()) {
        if let Some((then, before)) = latest[t % lag].replace((t, value)) {
            changes.push(Change { size: value - before, steps: ((t - then) / lag) as f64 });
        }
    }
    changes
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
        Ok(Arc::new(Self::new(y)))
    }

    fn regressors(&self) -> Vec<Series> {
        Vec::new()
    }

    fn warnings(&self, y: &Series, _: usize) -> Vec<String> {
        let warning = || {
            format!(
                "{} has never departed from its rule, so the intervals have no width; that does \
                 not make the future certain",
                y.name()
            )
        };
        (self.sigma == 0.0).then(warning).into_iter().collect()
    }

    fn shared(&self) -> Arc<dyn Forecaster> {
        Arc::new(self.clone())
    }
}
