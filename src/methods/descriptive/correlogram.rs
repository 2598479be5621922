//! Autocorrelations: ordinary, partial and by season.

use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::words::counted;
use crate::data::Series;
use crate::methods::core::pattern::season_values;
use crate::methods::core::residuals::ljung_box;
use crate::methods::core::sample::{
    is_constant, require_length, require_seasons, require_variation,
};
use crate::methods::core::stat::Stat;
use crate::numeric::Matrix;
use crate::numeric::dense::{dot, sum_of_squares};
use crate::numeric::distribution::normal_quantile;
use crate::numeric::innovations::add_partial;
use crate::numeric::summary::{autocorrelations, standardised};

#[derive(Debug, Clone)]
pub struct Correlogram {
    pub series: Series,
    pub is_partial: bool,
    /// From lag 1.
    pub values: Vec<f64>,
    pub ljung_box: Stat,
}

#[derive(Debug, Clone)]
pub struct PeriodicCorrelogram {
    pub series: Series,
    /// A row for each lag, a column for each season.
    pub values: Matrix,
}

/// White noise stays within plus or minus this 95% of the time.
pub fn white_noise_band(observations: usize) -> f64 {
    normal_quantile(0.975) / (observations as f64).sqrt()
}

/// `lags` defaults to three years, at least 12, and at most half the sample.
pub fn acf(y: &Series, lags: Option<usize>) -> Result<Correlogram> {
    let lags = lags.unwrap_or((3 * y.frequency()).max(12).min(y.len() / 2).max(1));
    let method = format!("a correlogram of {}", counted(lags, "lag"));
    require_length(
        y,
        lags + 3,
        &method,
        [Advice::LONGER_SAMPLE, Advice::FEWER_LAGS.than(lags).down_to(1)],
    )?;
    require_variation(y)?;
    let values = autocorrelations(y.values(), lags).split_off(1);
    Ok(Correlogram {
        series: y.clone(),
        is_partial: false,
        values,
        ljung_box: ljung_box(y.values(), lags, 0)?,
    })
}

/// By the Durbin–Levinson recursion.
pub fn pacf(y: &Series, lags: Option<usize>) -> Result<Correlogram> {
    let ordinary = acf(y, lags)?;
    let r = &ordinary.values;
    let mut phi = Vec::new();
    let mut values = Vec::new();
    for k in 0..r.len() {
        let reversed: Vec<f64> = phi.iter().rev().copied().collect();
        let partial = (r[k] - dot(&reversed, r)) / (1.0 - dot(&phi, r));
        add_partial(&mut phi, partial);
        values.push(partial);
    }
    Ok(Correlogram { is_partial: true, values, ..ordinary })
}

/// The correlation of each season's values with those `lag` periods before. Each season has its
/// own mean and variance, so the values lie between −1 and 1.
pub fn periodic_acf(y: &Series, lags: Option<usize>) -> Result<PeriodicCorrelogram> {
    require_seasons(y, "a periodic correlogram")?;
    let seasons = y.frequency();
    let lags =
        lags.unwrap_or((2 * seasons).min(24).min(y.len().saturating_sub(3 * seasons)).max(1));
    let method = format!("a periodic correlogram of {}", counted(lags, "lag"));
    require_length(
        y,
        lags + 3 * seasons,
        &method,
        [Advice::LONGER_SAMPLE, Advice::FEWER_LAGS.than(lags).down_to(1)],
    )?;
    require_variation(y)?;
    let mut scaled = vec![0.0; y.len()];
    for first in 0..seasons {
        let values = season_values(y, y.season(first));
        if is_constant(&values) {
            let season = y.calendar().season_name(y.season(first));
            bail!(
                "{} is constant in {season}, so that season has no correlations", y.name();
                "`acf` pools the seasons"
            );
        }
        let deviations = standardised(&values);
        let length = sum_of_squares(&deviations).sqrt();
        scaled[first..]
            .iter_mut()
            .step_by(seasons)
            .zip(deviations)
            .for_each(|(x, d)| *x = d / length);
    }
    let mut values = Matrix::zeros(lags, seasons);
    for lag in 1..=lags {
        for t in lag..y.len() {
            values[(lag - 1, y.season(t))] += scaled[t] * scaled[t - lag];
        }
    }
    Ok(PeriodicCorrelogram { series: y.clone(), values })
}
