//! The classical decomposition: a fixed seasonal pattern around a centred moving average.

use crate::base::error::Result;
use crate::data::Series;
use crate::numeric::summary::mean;

/// The pattern and the filled gaps depend on each other, and are found in turn so many times.
const INTERPOLATION_ROUNDS: usize = 4;

#[derive(Debug, Clone)]
pub struct Pattern {
    /// For each season. Factors average one, and terms zero.
    pub values: Vec<f64>,
    pub is_multiplicative: bool,
}

/// Over a year around each position; NaN at the ends and near a gap.
pub fn moving_average(values: &[f64], seasons: usize) -> Vec<f64> {
    let reach = seasons / 2;
    let at = |t: usize| {
        let Some(window) = t.checked_sub(reach).and_then(|first| values.get(first..=t + reach))
        else {
            return f64::NAN;
        };
        let ends =
            if seasons.is_multiple_of(2) { (window[0] + window[2 * reach]) / 2.0 } else { 0.0 };
        (window.iter().sum::<f64>() - ends) / seasons as f64
    };
    (0..values.len()).map(at).collect()
}

impl Pattern {
    /// A multiplicative one needs positive values.
    pub fn new(y: &Series, is_multiplicative: bool) -> Self {
        let seasons = y.frequency();
        let overall = mean(&y.present());
        let without =
            |value: f64, part: f64| if is_multiplicative { value / part } else { value - part };
        let trend = moving_average(y.values(), seasons);
        let mut by_season = vec![[Vec::new(), Vec::new()]; seasons];
        for (t, &value) in y.values().iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            let [around_trend, around_mean] = &mut by_season[y.season(t)];
            around_trend
                .extend(Some(without(value, trend[t])).filter(|deviation| !deviation.is_nan()));
            around_mean.push(without(value, overall));
        }
        // In under two years the moving average misses some seasons, and the overall mean stands in for it.
        let source = usize::from(by_season.iter().any(|[around_trend, _]| around_trend.is_empty()));
        let typical = |deviations: &Vec<f64>| {
            if deviations.is_empty() { f64::from(is_multiplicative) } else { mean(deviations) }
        };
        let raw: Vec<f64> = by_season.iter().map(|both| typical(&both[source])).collect();
        let centre = mean(&raw);
        Self {
            values: raw.iter().map(|&value| without(value, centre)).collect(),
            is_multiplicative,
        }
    }

    pub fn remove(&self, value: f64, season: usize) -> f64 {
        if self.is_multiplicative {
            value / self.values[season]
        } else {
            value - self.values[season]
        }
    }

    pub fn restore(&self, value: f64, season: usize) -> f64 {
        if self.is_multiplicative {
            value * self.values[season]
        } else {
            value + self.values[season]
        }
    }

    pub fn removed_from(&self, y: &Series) -> Vec<f64> {
        y.values().iter().enumerate().map(|(t, &value)| self.remove(value, y.season(t))).collect()
    }
}

/// Draws a straight line across each gap.
pub fn bridge_gaps(values: &mut [f64]) {
    let known: Vec<usize> = (0..values.len()).filter(|&t| !values[t].is_nan()).collect();
    for ends in known.windows(2) {
        let slope = (values[ends[1]] - values[ends[0]]) / (ends[1] - ends[0]) as f64;
        (ends[0] + 1..ends[1])
            .for_each(|t| values[t] = values[ends[0]] + slope * (t - ends[0]) as f64);
    }
}

/// Fills each gap from a straight line through the seasonally adjusted series.
pub fn interpolated(y: &Series) -> Result<Series> {
    if y.gaps().next().is_none() {
        return Ok(y.clone());
    }
    let is_positive = y.is_positive();
    let mut values = y.values().to_vec();
    bridge_gaps(&mut values);
    let rounds = if y.len() >= 2 * y.frequency() { INTERPOLATION_ROUNDS } else { 0 };
    for _ in 0..rounds {
        let pattern = Pattern::new(&y.sibling(y.label().clone(), 0, &values)?, is_positive);
        let mut adjusted = pattern.removed_from(y);
        bridge_gaps(&mut adjusted);
        for t in (0..y.len()).filter(|&t| y.values()[t].is_nan()) {
            values[t] = pattern.restore(adjusted[t], y.season(t));
        }
    }
    y.sibling(y.label().clone(), 0, &values)
}

/// The values that are present in one season.
pub fn season_values(y: &Series, season: usize) -> Vec<f64> {
    let first = (season + y.frequency() - y.season(0)) % y.frequency();
    y.values()
        .iter()
        .skip(first)
        .step_by(y.frequency())
        .copied()
        .filter(|value| !value.is_nan())
        .collect()
}
