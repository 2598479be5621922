//! One series as a regression under any of the models.
//!
//! A seasonal difference of the changes removes their seasonal means, as a flat prior on those would, and leaves a
//! stationary process under every drift.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::priors::{self, Drift, Noise, Spreads};
use super::regression::{Posterior, Whitened, log_sum};
use crate::numeric::dense::{add_scaled, largest_magnitude};
use crate::numeric::fourier::waves;
use crate::numeric::innovations::{Innovations, arma_covariances};
use crate::numeric::polynomial::{difference, filtered, product};
use crate::numeric::robust::robust_scale;

/// The prior standard deviation of an effect or a mean, which is next to flat.
const VAGUE: f64 = 100.0;
/// How a calendar effect is centred is a convention, so its seasonal means are no pattern. This is their prior.
const CENTRING: f64 = 1.5;
/// A fixed pattern is looked for at so many frequencies at most.
const MOST_PATTERN_WAVES: usize = 13;
/// With more seasons than this, a pattern may also be a smooth one, of one or of two pairs of waves.
const MOST_ROUGH_SEASONS: usize = 7;
const SMOOTH_COLUMNS: [usize; 2] = [2, 4];

/// A series on one scale, without its effects and with a value in each gap.
pub struct Sample {
    pub values: Vec<f64>,
    pub is_observed: Vec<bool>,
    pub seasons: usize,
    /// The columns of the effects, which every model estimates again.
    pub effects: Vec<Vec<f64>>,
    /// The sum of the calendar effects that were taken out.
    pub calendar: Vec<f64>,
}

/// Every column is for the changes, from the second date on.
pub struct Design {
    pub seasons: usize,
    /// The series' size, which everything else is divided by.
    pub unit: f64,
    changes: Vec<f64>,
    effects: Vec<Vec<f64>>,
    /// The last level and the last three changes, each less its seasonal means.
    lags: [Vec<f64>; 4],
    /// The mean change of each date's season, less the mean of all.
    usual_changes: Vec<f64>,
    /// What the changes of the calendar effects come to in each season, on average.
    usual_calendar: Vec<f64>,
}

/// The columns that a model has beside those of all models.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Plain,
    Periodic,
}

/// A series under one noise and one drift.
pub struct Fitted {
    regression: Whitened,
    /// For the columns that all such models have.
    priors: Vec<f64>,
    /// The columns of each lag whose coefficients may differ by season.
    columns_per_lag: usize,
    pub plain: Posterior,
}

/// At each date, the mean of its season.
fn seasonal_means(values: &[f64], seasons: usize) -> Vec<f64> {
    let mean_from = |first: usize| {
        let of_season = values[first..].iter().step_by(seasons);
        of_season.clone().sum::<f64>() / of_season.len() as f64
    };
    let means: Vec<f64> = (0..seasons).map(mean_from).collect();
    means.iter().copied().cycle().take(values.len()).collect()
}

fn less_seasonal_means(values: &[f64], seasons: usize) -> Vec<f64> {
    values.iter().zip(seasonal_means(values, seasons)).map(|(value, mean)| value - mean).collect()
}

/// The waves of up to so many cycles a year, each with a mean square of one. Independent coefficients of variance
/// one over their number give a pattern of variance one.
fn patterns(seasons: usize, most_cycles: usize) -> Vec<Vec<f64>> {
    let normalised = |wave: Vec<f64>| {
        let size = (wave.iter().map(|value| value * value).sum::<f64>() / seasons as f64).sqrt();
        wave.iter().map(|value| value / size).collect()
    };
    (1..=(seasons / 2).min(most_cycles))
        .flat_map(|cycles| waves(cycles, seasons))
        .map(normalised)
        .collect()
}

/// The autocovariances, from lag 0, of the change over a year in waves that drift. That change is the sum of a year's
/// shocks, each turned by its frequency.
fn covariances_of_waves(cycles: RangeInclusive<usize>, size: f64, seasons: usize) -> Vec<f64> {
    let at = |lag: usize| {
        let turned =
            cycles.clone().map(|cycles| (TAU * (cycles * lag) as f64 / seasons as f64).cos());
        size * size * (1.0 - lag as f64 / seasons as f64) * turned.sum::<f64>()
            / cycles.clone().count() as f64
    };
    (0..=seasons).map(at).collect()
}

/// The autocovariances of the first difference, for a process whose last one is zero.
fn of_changes(covariances: &[f64]) -> Vec<f64> {
    let at = |lag: usize| covariances.get(lag).copied().unwrap_or(0.0);
    (0..covariances.len()).map(|lag| 2.0 * at(lag) - at(lag.abs_diff(1)) - at(lag + 1)).collect()
}

/// The errors of the twice differenced series. `None` if the noise is not stationary.
fn errors(noise: &Noise, drift: Drift, seasons: usize) -> Option<Innovations> {
    let mut seasonal = difference(seasons);
    if let Drift::Airline(coefficient) = drift {
        seasonal[seasons] = -coefficient;
    }
    let ma = product(&noise.ma, &seasonal);
    let mut covariances =
        arma_covariances(&noise.ar, &ma, (ma.len() - 1).max(seasons + noise.ar.len()))?;
    let added = match drift {
        Drift::AllWaves(size) => of_changes(&covariances_of_waves(1..=seasons / 2, size, seasons)),
        Drift::OneWave(cycles, size) => {
            of_changes(&covariances_of_waves(cycles..=cycles, size, seasons))
        }
        Drift::SmoothWaves(size) => covariances_of_waves(1..=seasons / 2, size, seasons),
        _ => Vec::new(),
    };
    add_scaled(&mut covariances[..added.len()], 1.0, &added);
    Some(Innovations::of_covariances(&noise.ar, covariances))
}

impl Design {
    /// `None` if nothing random is left after the two differences.
    pub fn new(sample: &Sample) -> Option<Self> {
        let seasons = sample.seasons;
        let changes = filtered(&sample.values, &difference(1));
        let unit = robust_scale(&filtered(&changes, &difference(seasons)));
        if !unit.is_normal() {
            return None;
        }
        let changes: Vec<f64> = changes.iter().map(|change| change / unit).collect();
        let levels: Vec<f64> =
            sample.values[..changes.len()].iter().map(|value| value / unit).collect();
        let surprises = less_seasonal_means(&changes, seasons);
        let lagged = |lag: usize| [&vec![0.0; lag], &surprises[..surprises.len() - lag]].concat();
        let mut usual_changes = seasonal_means(&changes, seasons);
        let growth = usual_changes[..seasons].iter().sum::<f64>() / seasons as f64;
        usual_changes.iter_mut().for_each(|change| *change -= growth);
        let of_effect = |column: &Vec<f64>| {
            let changes = filtered(column, &difference(1));
            let size = largest_magnitude(&changes);
            (size > 0.0).then(|| changes.iter().map(|change| change / size).collect())
        };
        Some(Self {
            seasons,
            unit,
            effects: sample.effects.iter().filter_map(of_effect).collect(),
            lags: [less_seasonal_means(&levels, seasons), lagged(1), lagged(2), lagged(3)],
            usual_changes,
            usual_calendar: seasonal_means(
                &filtered(&sample.calendar, &[1.0 / unit, -1.0 / unit]),
                seasons,
            ),
            changes,
        })
    }

    /// The column whose value at a date is that of `pattern` for its season, times that of `values`.
    fn by_season(pattern: &[f64], values: &[f64]) -> Vec<f64> {
        values.iter().zip(pattern.iter().cycle()).map(|(value, weight)| value * weight).collect()
    }

    /// The columns of a drift that is a function of time, each with its prior.
    fn drift_columns(&self, drift: Drift) -> Vec<(Vec<f64>, f64)> {
        let length = self.changes.len();
        let time: Vec<f64> = (0..=length).map(|t| t as f64 / length as f64).collect();
        match drift {
            Drift::Straight(size) => {
                let patterns = patterns(self.seasons, priors::MOST_WAVES);
                let prior = size / (patterns.len() as f64).sqrt();
                patterns
                    .iter()
                    .map(|pattern| (Self::by_season(pattern, &time[1..]), prior))
                    .collect()
            }
            Drift::Amplitude(share) => {
                vec![(Self::by_season(&self.usual_changes, &time[1..]), share)]
            }
            _ => Vec::new(),
        }
    }

    /// `weights` are for the changes.
    pub fn fit(
        &self,
        noise: &Noise,
        drift: Drift,
        extent: Extent,
        weights: &[f64],
    ) -> Option<Fitted> {
        let [level, changes @ ..] = &self.lags;
        // The priors of these columns are in units of σ.
        let mut in_sigmas: Vec<(Vec<f64>, f64)> =
            self.effects.iter().map(|column| (column.clone(), VAGUE)).collect();
        // The coefficients of these are pure numbers.
        let mut pure: Vec<(Vec<f64>, f64)> =
            changes.iter().cloned().zip(priors::COMMON_LAGS).collect();
        let mut response = self.changes.clone();
        if noise.reversion > 0.0 {
            add_scaled(&mut response, noise.reversion, level);
            pure.push((level.clone(), priors::COMMON_LEVEL));
            in_sigmas.push(((0..level.len()).map(|t| t as f64).collect(), priors::COMMON_SLOPE));
        }
        let of_drift =
            if matches!(drift, Drift::Amplitude(_)) { &mut pure } else { &mut in_sigmas };
        of_drift.extend(self.drift_columns(drift));

        let patterns = if extent == Extent::Periodic {
            patterns(self.seasons, priors::MOST_WAVES)
        } else {
            Vec::new()
        };
        let periodic = self.lags[..3]
            .iter()
            .flat_map(|lag| patterns.iter().map(|pattern| Self::by_season(pattern, lag)));
        let columns = in_sigmas
            .iter()
            .chain(&pure)
            .map(|(column, _)| column.clone())
            .chain(periodic)
            .chain([response]);
        let mut values = Vec::new();
        for column in columns {
            values.extend(
                column[self.seasons..].iter().zip(&column).map(|(now, before)| now - before),
            );
        }
        let regression =
            Whitened::new(values, errors(noise, drift, self.seasons)?, &weights[self.seasons..]);

        // A first estimate of σ turns the pure numbers into its units.
        let mut priors: Vec<f64> = in_sigmas.iter().map(|(_, prior)| *prior).collect();
        let sigma = regression.posterior(&priors).sigma;
        priors.extend(pure.iter().map(|(_, prior)| prior / sigma));
        let plain = regression.posterior(&priors);
        plain.log_evidence.is_finite().then_some(Fitted {
            regression,
            priors,
            columns_per_lag: patterns.len(),
            plain,
        })
    }

    /// The logarithm of the odds of no pattern against a fixed one. The seasonal difference would hide that, so it is
    /// taken from the changes themselves.
    pub fn log_odds_of_no_pattern(&self, noises: &[Noise], weights: &[f64]) -> f64 {
        let length = self.changes.len();
        let ones = vec![1.0; length + 1];
        let patterns = patterns(self.seasons, MOST_PATTERN_WAVES);
        let mut values = ones[1..].to_vec();
        values.extend(self.effects.concat());
        values.extend(&self.usual_calendar);
        let vague = [vec![VAGUE; 1 + self.effects.len()], vec![CENTRING]].concat();
        values.extend(
            patterns
                .iter()
                .flat_map(|pattern| filtered(&Self::by_season(pattern, &ones), &difference(1))),
        );
        values.extend(&self.changes);

        let smooth = SMOOTH_COLUMNS.into_iter().filter(|_| self.seasons > MOST_ROUGH_SEASONS);
        let shapes = [patterns.len()].into_iter().chain(smooth);
        let with_pattern: Vec<Vec<f64>> = shapes
            .flat_map(|count| {
                priors::AMPLITUDES
                    .map(|size| [vague.clone(), vec![size / (count as f64).sqrt(); count]].concat())
            })
            .collect();
        let mut without = Vec::new();
        let mut with = Vec::new();
        for noise in noises.iter().filter(|noise| noise.reversion == 0.0) {
            let Some(errors) = Innovations::new(&noise.ar, &noise.ma) else { continue };
            let regression = Whitened::new(values.clone(), errors, weights);
            let evidence =
                |priors: &Vec<f64>| regression.posterior(priors).log_evidence + noise.prior.ln();
            without.push(evidence(&vague));
            with.extend(with_pattern.iter().map(evidence));
        }
        log_sum(without) - log_sum(with) + (with_pattern.len() as f64).ln()
    }
}

impl Fitted {
    /// It must have been fitted with the periodic columns.
    pub fn with_spreads(&self, spreads: Spreads) -> Posterior {
        let each = |spread: f64| {
            vec![
                spread / self.plain.sigma / (self.columns_per_lag as f64).sqrt();
                self.columns_per_lag
            ]
        };
        self.regression.posterior(&[self.priors.clone(), spreads.map(each).concat()].concat())
    }

    /// From the first date of the second year of changes on.
    pub fn residuals(&self, posterior: &Posterior) -> Vec<f64> {
        self.regression.residuals(posterior)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_at_pi_has_the_autocovariances_of_its_filter() {
        // With (1 + L)γ = ε, the change over a year is (1 − L + L² − L³)ε, and it has variance 4.
        let expected = crate::numeric::polynomial::autocovariances(&product(
            &[1.0, -1.0, 1.0, -1.0],
            &difference(1),
        ));
        let found = of_changes(&covariances_of_waves(2..=2, 2.0, 4));
        assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
    }
}
