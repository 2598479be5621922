//! The distribution of each coming value of a series.
//!
//! A distribution is given by its value at each normal score z, which is its quantile at Φ(z). A
//! monotone map of the values then needs no more than the map itself.

use super::transform::Transform;
use crate::numeric::Matrix;
use crate::numeric::summary::{mean, quantile, sorted};

/// Moments without a formula are sums over scores this far apart, out to so many steps.
const SCORE_STEP: f64 = 0.25;
const SCORE_STEPS: i32 = 28;

/// The normal score at the upper end of a 95% interval.
pub const USUAL_SCORE: f64 = 1.959_963_984_540_054;
/// Errors out of sample have heavier tails than the normal: their size grows as sinh(this × score).
const TAIL_WEIGHT: f64 = 0.5;
const LARGEST_SCORE: f64 = 40.0;
const BISECTIONS: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Average {
    Mean,
    Median,
}

/// A median with its 95% interval.
#[derive(Debug, Clone, Copy)]
pub struct Band {
    pub lower: f64,
    pub median: f64,
    pub upper: f64,
}

/// For each period ahead.
#[derive(Debug, Clone)]
pub struct Normal {
    pub mean: Vec<f64>,
    pub se: Vec<f64>,
}

#[derive(Debug, Clone)]
pub enum Prediction {
    Normal(Normal),
    /// The transform of the series has the inner distribution.
    Restored(Box<Prediction>, Transform),
    /// `factor` times the inner values, plus `offset`.
    Scaled {
        inner: Box<Prediction>,
        factor: f64,
        offset: f64,
    },
    /// The average of the members' medians, and of their quantiles' distances from those.
    Averaged(Vec<Prediction>, Average),
    /// With heavy tails through the band of each period, and no value below `floor`. The band's median also
    /// stands for its mean, which would mostly show how the tails were drawn.
    Banded {
        bands: Vec<Band>,
        floor: f64,
    },
}

impl Average {
    pub fn of(self, values: impl Iterator<Item = f64>) -> f64 {
        let values: Vec<f64> = values.collect();
        match self {
            Self::Mean => mean(&values),
            Self::Median => quantile(&sorted(values), 0.5),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Moments {
    pub mean: f64,
    pub se: f64,
}

impl Normal {
    /// Adds the variance that comes from estimated coefficients. `slopes` has a row for each period
    /// ahead, with the change in its error for each coefficient.
    pub fn allow_for(&mut self, slopes: &Matrix, covariance: &Matrix) {
        for (se, slope) in self.se.iter_mut().zip(slopes.row_iter()) {
            *se = se.hypot((slope * covariance).dot(&slope).max(0.0).sqrt());
        }
    }
}

impl Prediction {
    /// Averages the predictions of one member or more, which have one horizon.
    pub fn averaged(members: Vec<Self>, average: Average) -> Self {
        if !members.iter().all(Self::is_normal) {
            return Self::Averaged(members, average);
        }
        let averaged = |part: fn(Moments) -> f64| {
            let at =
                |ahead| average.of(members.iter().map(|member| part(member.moments(ahead, 1.0))));
            (0..members[0].horizon()).map(at).collect()
        };
        Self::Normal(Normal {
            mean: averaged(|moments| moments.mean),
            se: averaged(|moments| moments.se),
        })
    }

    pub fn horizon(&self) -> usize {
        match self {
            Self::Normal(normal) => normal.mean.len(),
            Self::Restored(inner, _) | Self::Scaled { inner, .. } => inner.horizon(),
            Self::Averaged(members, _) => members[0].horizon(),
            Self::Banded { bands, .. } => bands.len(),
        }
    }

    pub fn is_normal(&self) -> bool {
        matches!(self, Self::Normal(_))
    }

    /// Whether the mean and the median differ.
    pub fn is_skewed(&self) -> bool {
        match self {
            Self::Normal(_) | Self::Banded { .. } => false,
            Self::Restored(..) | Self::Averaged(..) => true,
            Self::Scaled { inner, .. } => inner.is_skewed(),
        }
    }

    /// In the units of the data, given that it is one of their transform.
    pub fn restored(self, transform: Transform) -> Self {
        if transform == Transform::Identity {
            self
        } else {
            Self::Restored(Box::new(self), transform)
        }
    }

    /// `factor` must not be zero.
    pub fn scaled(self, factor: f64, offset: f64) -> Self {
        match self {
            Self::Normal(Normal { mean, se }) => Self::Normal(Normal {
                mean: mean.iter().map(|mean| factor * mean + offset).collect(),
                se: se.iter().map(|se| factor.abs() * se).collect(),
            }),
            Self::Scaled { inner, factor: earlier, offset: shift } => {
                Self::Scaled { inner, factor: factor * earlier, offset: factor * shift + offset }
            }
            other => Self::Scaled { inner: Box::new(other), factor, offset },
        }
    }

    /// `ahead` is counted from 0.
    pub fn at_score(&self, ahead: usize, score: f64) -> f64 {
        match self {
            Self::Normal(normal) => normal.mean[ahead] + normal.se[ahead] * score,
            Self::Restored(inner, transform) => transform.undo(inner.at_score(ahead, score)),
            Self::Scaled { inner, factor, offset } => {
                factor * inner.at_score(ahead, score * factor.signum()) + offset
            }
            Self::Averaged(members, average) => {
                let median = |member: &Self| member.at_score(ahead, 0.0);
                let distance = |member: &Self| member.at_score(ahead, score) - median(member);
                average.of(members.iter().map(median)) + average.of(members.iter().map(distance))
            }
            Self::Banded { bands, floor } => {
                let Band { lower, median, upper } = bands[ahead];
                let reach = if score < 0.0 { median - lower } else { upper - median };
                let share = (TAIL_WEIGHT * score).sinh() / (TAIL_WEIGHT * USUAL_SCORE).sinh();
                (median + reach * share).max(*floor)
            }
        }
    }

    /// The inverse of [`Self::at_score`].
    pub fn score_of(&self, ahead: usize, value: f64) -> f64 {
        match self {
            Self::Normal(normal) => (value - normal.mean[ahead]) / normal.se[ahead],
            Self::Restored(inner, transform) => inner.score_of(ahead, transform.of(value)),
            Self::Scaled { inner, factor, offset } => {
                factor.signum() * inner.score_of(ahead, (value - offset) / factor)
            }
            Self::Averaged(..) | Self::Banded { .. } => {
                let halve = |[low, high]: [f64; 2], _| {
                    let middle = (low + high) / 2.0;
                    if self.at_score(ahead, middle) < value {
                        [middle, high]
                    } else {
                        [low, middle]
                    }
                };
                (0..BISECTIONS).fold([-LARGEST_SCORE, LARGEST_SCORE], halve)[0]
            }
        }
    }

    pub fn medians(&self) -> Vec<f64> {
        (0..self.horizon()).map(|ahead| self.at_score(ahead, 0.0)).collect()
    }

    /// With the interval that reaches to this score on either side.
    pub fn bands(&self, score: f64) -> Vec<Band> {
        let band = |ahead| {
            let [lower, median, upper] =
                [-score, 0.0, score].map(|score| self.at_score(ahead, score));
            Band { lower, median, upper }
        };
        (0..self.horizon()).map(band).collect()
    }

    /// With scores whose standard deviation is `spread`, which is 1 if the model is taken as true.
    pub fn moments(&self, ahead: usize, spread: f64) -> Moments {
        match self {
            Self::Normal(normal) => {
                Moments { mean: normal.mean[ahead], se: normal.se[ahead] * spread }
            }
            Self::Scaled { inner, factor, offset } => {
                let Moments { mean, se } = inner.moments(ahead, spread);
                Moments { mean: factor * mean + offset, se: factor.abs() * se }
            }
            Self::Restored(inner, Transform::Log) if inner.is_normal() => {
                let logs = inner.moments(ahead, spread);
                let mean = (logs.mean + logs.se.powi(2) / 2.0).exp();
                Moments { mean, se: mean * logs.se.powi(2).exp_m1().sqrt() }
            }
            // With a negative λ the far tail is unbounded and no moment exists. The three-point
            // Gauss–Hermite rule gives the usual second-order approximation.
            Self::Restored(_, transform) if transform.lambda() < 0.0 => {
                let outer = 3f64.sqrt();
                self.weighted_moments(ahead, spread, &[(-outer, 1.0), (0.0, 4.0), (outer, 1.0)])
            }
            Self::Averaged(members, Average::Mean) => Moments {
                mean: Average::Mean
                    .of(members.iter().map(|member| member.moments(ahead, spread).mean)),
                se: self.moments_on_grid(ahead, spread).se,
            },
            Self::Banded { .. } => {
                let median = self.at_score(ahead, 0.0);
                let on_grid = self.moments_on_grid(ahead, spread);
                Moments { mean: median, se: on_grid.se.hypot(on_grid.mean - median) }
            }
            Self::Restored(..) | Self::Averaged(..) => self.moments_on_grid(ahead, spread),
        }
    }

    fn moments_on_grid(&self, ahead: usize, spread: f64) -> Moments {
        let scores = (-SCORE_STEPS..=SCORE_STEPS).map(|step| f64::from(step) * SCORE_STEP);
        let grid: Vec<_> = scores.map(|score| (score, (-score * score / 2.0).exp())).collect();
        self.weighted_moments(ahead, spread, &grid)
    }

    /// `rule` holds scores and their weights.
    fn weighted_moments(&self, ahead: usize, spread: f64, rule: &[(f64, f64)]) -> Moments {
        let total: f64 = rule.iter().map(|(_, weight)| weight).sum();
        let values = rule
            .iter()
            .map(|(score, weight)| (self.at_score(ahead, score * spread), weight / total));
        let values: Vec<_> = values.collect();
        let median = self.at_score(ahead, 0.0);
        let mean =
            median + values.iter().map(|(value, weight)| weight * (value - median)).sum::<f64>();
        let se = values
            .iter()
            .fold(0.0, |se: f64, (value, weight)| se.hypot(weight.sqrt() * (value - mean)));
        Moments { mean, se }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn normal(mean: f64, se: f64) -> Prediction {
        Prediction::Normal(Normal { mean: vec![mean], se: vec![se] })
    }

    #[test]
    fn the_square_of_a_normal_has_its_known_moments() {
        let Moments { mean, se } =
            normal(20.0, 2.0).restored(Transform::SquareRoot).moments(0, 1.0);
        assert!(
            (mean - 404.0).abs() < 1e-6
                && (se * se - (4.0 * 400.0 * 4.0 + 2.0 * 16.0)).abs() < 1e-4
        );
    }

    #[test]
    fn a_banded_prediction_passes_through_its_band_and_stops_at_its_floor() {
        let prediction = Prediction::Banded {
            bands: vec![Band { lower: 1.0, median: 3.0, upper: 9.0 }],
            floor: 0.0,
        };
        let Band { lower, median, upper } = prediction.bands(USUAL_SCORE)[0];
        assert!((lower - 1.0).abs() + (median - 3.0).abs() + (upper - 9.0).abs() < 1e-12);
        assert_eq!(prediction.at_score(0, -5.0), 0.0);
        assert!((prediction.score_of(0, 9.0) - USUAL_SCORE).abs() < 1e-9);
    }

    #[test]
    fn scores_and_values_are_inverse_and_rise_together_under_every_map() {
        let transforms =
            [Transform::Identity, Transform::Log, Transform::SquareRoot, Transform::BoxCox(-0.1)];
        for (transform, factor) in transforms.into_iter().zip([-2.0, -3.0, 5.0, 0.5]) {
            let prediction = normal(3.0, 0.4).restored(transform).scaled(factor, 7.0);
            assert!(prediction.at_score(0, -1.0) < prediction.at_score(0, 1.0));
            assert!((prediction.score_of(0, prediction.at_score(0, 1.3)) - 1.3).abs() < 1e-9);
        }
    }
}
