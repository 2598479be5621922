//! Slopes that change with the season (Brendstrup and others 2001, section 2.2.3).
//!
//! A slope is a constant plus waves over the year. Its circular second differences multiply the wave at ω by
//! 2 − 2cos ω, so the smoothness prior of Gersovitz and MacKinnon (1978) is a ridge penalty on each wave.

use super::regressors::{Column, Regressors};
use super::stat::Stat;
use crate::base::error::Result;
use crate::data::Series;
use crate::numeric::Matrix;
use crate::numeric::dense::sum_of_squares;
use crate::numeric::fourier::{radians, waves};
use crate::numeric::least_squares::Fit;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::optimise::line_search::least_in_interval;
use crate::numeric::summary::standard_deviation;

/// The search for a penalty runs from where it is this share of the data's weight on the roughest wave to
/// where the data's is this share of it on the smoothest.
const NEGLIGIBLE_SHARE: f64 = 1e-5;
const GRID_POINTS: usize = 25;
const LOG_PENALTY_TOLERANCE: f64 = 1e-4;
/// Several regressors' penalties are found in turn, until a round gains less than this or so many have passed.
const SETTLED_DEVIANCE: f64 = 1e-7;
const MOST_ROUNDS: usize = 50;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Slopes {
    Common,
    Seasonal,
    Smooth,
}

/// Each matrix has a row for each regressor and a column for each season.
#[derive(Debug, Clone)]
pub struct SeasonalSlopes {
    pub values: Matrix,
    pub se: Matrix,
    /// That no slope differs between seasons, without any penalty. `None` if its covariance is singular.
    pub equal: Option<Stat>,
    pub harmonics: Option<usize>,
    /// For each regressor, if the slopes are smooth.
    pub smoothing: Vec<Smoothing>,
}

#[derive(Debug, Clone, Copy)]
pub struct Smoothing {
    /// From 1 for a common slope up to the number of waves.
    pub effective_coefficients: f64,
    /// The penalty is at an end of its search: it flattens the slopes wholly, or not at all.
    pub is_on_boundary: bool,
}

/// The constant and the waves that each slope is made of.
pub struct SlopeWaves {
    /// Each one's value in every season.
    waves: Vec<Vec<f64>>,
    /// The sum of the squares of each one's second differences.
    roughness: Vec<f64>,
}

/// A regression with a row added for each penalised coefficient.
pub struct Penalised {
    pub fit: Fit,
    pub smoothing: Vec<Smoothing>,
}

impl SlopeWaves {
    pub fn new(harmonics: usize, seasons: usize) -> Self {
        let of_frequency = |cycles: usize| {
            let gain = 2.0 - 2.0 * radians(cycles, seasons).cos();
            waves(cycles, seasons)
                .into_iter()
                .map(move |wave| (gain * gain * sum_of_squares(&wave), wave))
        };
        let (roughness, waves) = (0..=harmonics).flat_map(of_frequency).unzip();
        Self { waves, roughness }
    }

    pub fn count(&self) -> usize {
        self.waves.len()
    }

    /// Replaces each of the last so many columns by its products with the waves.
    pub fn spread(&self, regressors: &mut Regressors, count: usize) {
        let calendar = regressors.calendar;
        let rows = regressors.rows.clone();
        for x in regressors.common.split_off(regressors.common.len() - count) {
            for wave in &self.waves {
                let values = x
                    .values
                    .iter()
                    .zip(rows.clone())
                    .map(|(x, index)| x * wave[calendar.season(index)]);
                regressors.common.push(Column::new(
                    format!("the seasonal slope of {}", x.name),
                    values.collect(),
                ));
            }
        }
    }

    /// Each season's slope and its standard error, from the waves' coefficients at `first` and after.
    pub fn by_season(&self, values: &[f64], covariance: &Matrix, first: usize) -> [Matrix; 2] {
        let count = self.count();
        let seasons = self.waves[0].len();
        let table = |entry: &dyn Fn(usize, Matrix) -> f64| {
            let weights =
                |season: usize| Matrix::from_fn(count, 1, |wave, _| self.waves[wave][season]);
            Matrix::from_fn((values.len() - first) / count, seasons, |x, season| {
                entry(first + x * count, weights(season))
            })
        };
        [
            table(&|first, weights| {
                weights.iter().zip(&values[first..]).map(|(weight, value)| weight * value).sum()
            }),
            table(&|first, weights| {
                (covariance.view((first, first), (count, count)) * &weights).dot(&weights).sqrt()
            }),
        ]
    }

    /// With the penalties that maximise the restricted likelihood. The spread columns are the last ones.
    pub fn smooth(
        &self,
        regressors: &Regressors,
        y: &Series,
        xs: &[Series],
        engine: &Engine,
    ) -> Result<Penalised> {
        let sizes: Vec<f64> = xs
            .iter()
            .map(|x| standard_deviation(x.slice(y.indices())).max(f64::MIN_POSITIVE))
            .collect();
        let weights_at = |log_penalties: &[f64]| -> Vec<f64> {
            let of_regressor = |(size, log_penalty): (&f64, &f64)| {
                let scale = size * (log_penalty / 2.0).exp();
                self.roughness.iter().map(move |roughness| scale * roughness.sqrt())
            };
            sizes.iter().zip(log_penalties).flat_map(of_regressor).collect()
        };
        let smoothest = self.roughness[1];
        let roughest = self.roughness.iter().copied().fold(0.0, f64::max);
        let range = [NEGLIGIBLE_SHARE / roughest, 1.0 / (NEGLIGIBLE_SHARE * smoothest)]
            .map(|share| (share * y.len() as f64).ln());

        let mut log_penalties = vec![range[1]; xs.len()];
        let mut on_boundary = vec![true; xs.len()];
        let mut deviance = f64::INFINITY;
        for _ in 0..MOST_ROUNDS {
            let before = deviance;
            for x in 0..xs.len() {
                let mut trial = log_penalties.clone();
                let least =
                    least_in_interval(range, GRID_POINTS, LOG_PENALTY_TOLERANCE, |log_penalty| {
                        engine.check_interrupt()?;
                        trial[x] = log_penalty;
                        let weights = weights_at(&trial);
                        Ok(restricted_deviance(
                            &fit_with_penalties(regressors, y, &weights)?,
                            &weights,
                        ))
                    })?;
                (log_penalties[x], on_boundary[x], deviance) =
                    (least.at, least.is_on_boundary, least.value);
            }
            if xs.len() == 1 || before - deviance < SETTLED_DEVIANCE {
                break;
            }
        }
        let weights = weights_at(&log_penalties);
        let fit = fit_with_penalties(regressors, y, &weights)?;
        let first = fit.common.len() - weights.len();
        let kept = |place: usize| {
            1.0 - (weights[place] * fit.common_factor.row(first + place).norm()).powi(2)
        };
        let smoothing = |(x, is_on_boundary): (usize, bool)| Smoothing {
            effective_coefficients: (x * self.count()..(x + 1) * self.count()).map(kept).sum(),
            is_on_boundary,
        };
        Ok(Penalised {
            smoothing: on_boundary.into_iter().enumerate().map(smoothing).collect(),
            fit,
        })
    }
}

/// `weights` are the roots of the penalties on the last columns. Each that is not zero adds a row.
fn fit_with_penalties(regressors: &Regressors, y: &Series, weights: &[f64]) -> Result<Fit> {
    let first = regressors.common.len() - weights.len();
    let penalised: Vec<usize> = (0..weights.len()).filter(|&place| weights[place] > 0.0).collect();
    let mut longer = regressors.clone();
    let rows = y.len() + penalised.len();
    longer
        .by_season
        .iter_mut()
        .chain(&mut longer.common)
        .for_each(|column| column.values.resize(rows, 0.0));
    for (row, &place) in (y.len()..).zip(&penalised) {
        longer.common[first + place].values[row] = weights[place];
    }
    longer.fit(y, &[y.values(), &vec![0.0; penalised.len()]].concat())
}

/// (n − k)·ln RSS + ln|X′X + P| − ln|P|, for k coefficients without a penalty.
fn restricted_deviance(fit: &Fit, weights: &[f64]) -> f64 {
    let of_products: f64 =
        fit.common_factor.diagonal().iter().map(|inverse| -2.0 * inverse.abs().ln()).sum();
    let of_penalties: f64 =
        weights.iter().filter(|&&weight| weight > 0.0).map(|weight| 2.0 * weight.ln()).sum();
    fit.degrees_of_freedom() as f64 * fit.rss.ln() + of_products - of_penalties
}
