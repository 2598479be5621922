//! The models of each kind, and how likely each is beforehand.
//!
//! Every model is for the changes w of the series: w = seasonal means + effects + lags + noise + drift. The lags are
//! three earlier changes with one coefficient in all seasons, and in a periodic model also the last level and two
//! changes with coefficients that differ by season. Sizes are in standard deviations of the shocks.

use crate::numeric::polynomial::product;

/// The prior probabilities of the kinds. A model that both drifts and is periodic counts half for each.
pub const NONE: f64 = 0.25;
pub const FIXED: f64 = 0.25;
pub const DRIFTING: f64 = 0.22;
pub const PERIODIC: f64 = 0.22;
pub const BOTH: f64 = 0.06;

/// The standard deviation of a fixed pattern.
pub const AMPLITUDES: [f64; 4] = [0.7, 1.5, 4.0, 10.0];
/// The standard deviations of the coefficients that all seasons share, which fill the grid of noises in.
pub const COMMON_LAGS: [f64; 3] = [0.1, 0.1, 0.07];
/// In a model that reverts to a trend: the standard deviations of its speed of reversion, and of that trend's slope.
pub const COMMON_LEVEL: f64 = 0.25;
pub const COMMON_SLOPE: f64 = 0.05;
/// The prior of each of the two noises that leave all the dynamics to the lags: with a unit root, and without.
const PURE_AUTOREGRESSION: f64 = 0.12;
/// Seasons differ smoothly where there are many, by at most so many pairs of waves.
pub const MOST_WAVES: usize = 6;

/// The dynamics that all seasons share, as an ARMA model of the changes.
#[derive(Debug, Clone)]
pub struct Noise {
    /// From lag 1.
    pub ar: Vec<f64>,
    /// From lag 0. A root of 1 undoes the difference, so that the series is stationary around a trend.
    pub ma: Vec<f64>,
    /// The expected share of the last level that a change takes back. Only a periodic autoregression needs it.
    pub reversion: f64,
    /// The same in every kind.
    pub prior: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Drift {
    Absent,
    /// Each season moves by so much in a year, through a random walk at every seasonal frequency.
    AllWaves(f64),
    /// The same for each season's change from the one before, so that neighbouring seasons move together.
    SmoothWaves(f64),
    /// The same as the first at this number of cycles a year alone.
    OneWave(usize, f64),
    /// The seasonal difference has this MA coefficient, negated, as in the airline model.
    Airline(f64),
    /// Each season's change from the one before moves in a straight line, by so much over the sample.
    Straight(f64),
    /// The whole pattern grows or shrinks by this share over the sample.
    Amplitude(f64),
}

/// The standard deviations, over the seasons, of the coefficients of the last level and of the last two changes.
pub type Spreads = [f64; 3];

pub const YEARLY_MOVEMENTS: [f64; 5] = [0.2, 0.35, 0.6, 1.2, 2.4];

impl Noise {
    /// Whether the series is stationary around a trend.
    pub fn is_stationary(&self) -> bool {
        self.reversion > 0.0 || self.ma.iter().sum::<f64>().abs() < 1e-9
    }
}

pub fn noises(seasons: usize) -> Vec<Noise> {
    let mut models: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    for ar in [-0.6, -0.3, 0.0, 0.3, 0.6, 0.85] {
        for ma in [-1.0, -0.75, -0.4, 0.0] {
            if ar + ma != 0.0 {
                models.push((vec![ar], vec![1.0, ma]));
            }
        }
    }
    models.push((vec![0.0], vec![1.0, 0.4]));
    // A rate of growth that wanders, under more or less noise.
    for (ar, ma) in [(0.95, -0.8), (0.98, -0.92), (0.95, -1.0)] {
        models.push((vec![ar], vec![1.0, ma]));
    }
    models.push((vec![0.95], product(&[1.0, -0.85], &[1.0, -0.5])));
    // Business cycles of five years, which keep half their size over one, under more or less noise.
    let damping = 0.55f64.powf(1.0 / seasons as f64);
    let angle = std::f64::consts::TAU / (5.0 * seasons as f64);
    for smoothing in [0.0, 0.3, 0.55] {
        let ma = product(&[1.0, -1.0], &product(&[1.0, -smoothing], &[1.0, -smoothing]));
        models.push((vec![2.0 * damping * angle.cos(), -damping * damping], ma));
    }

    let prior = (1.0 - 2.0 * PURE_AUTOREGRESSION) / models.len() as f64;
    let arma = |(ar, ma)| Noise { ar, ma, reversion: 0.0, prior };
    let white =
        |reversion| Noise { ar: Vec::new(), ma: vec![1.0], reversion, prior: PURE_AUTOREGRESSION };
    models.into_iter().map(arma).chain([white(0.0), white(0.4)]).collect()
}

/// Each with its prior probability.
pub fn drifts(seasons: usize) -> Vec<(Drift, f64)> {
    let one_wave = |cycles| [0.35, 0.7, 1.5].map(|size| Drift::OneWave(cycles, size));
    let families: [(f64, Vec<Drift>); 7] = [
        (0.22, YEARLY_MOVEMENTS.map(Drift::AllWaves).to_vec()),
        (0.06, [0.25, 0.6].map(Drift::SmoothWaves).to_vec()),
        (0.42, [0.0, 0.3, 0.45, 0.6, 0.75].map(Drift::Airline).to_vec()),
        (0.12, one_wave(1).to_vec()),
        (0.13, (2..=(seasons / 2).min(MOST_WAVES)).flat_map(one_wave).collect()),
        (0.12, [1.5, 3.0, 7.0].map(Drift::Straight).to_vec()),
        (0.03, [0.3, 0.9].map(Drift::Amplitude).to_vec()),
    ];
    let total: f64 =
        families.iter().filter(|(_, members)| !members.is_empty()).map(|(share, _)| share).sum();
    let shared_out = |(share, members): &(f64, Vec<Drift>)| {
        members
            .iter()
            .map(|&drift| (drift, share / total / members.len() as f64))
            .collect::<Vec<_>>()
    };
    families.iter().flat_map(shared_out).collect()
}

/// Equally likely. The coefficients of an integrated series mostly lie within a few percent of one.
pub fn spreads(noise: &Noise) -> &'static [Spreads] {
    if noise.reversion > 0.0 {
        return &[[0.2, 0.0, 0.0], [0.35, 0.0, 0.0], [0.2, 0.2, 0.0], [0.35, 0.2, 0.15]];
    }
    &[
        [0.035, 0.0, 0.0],
        [0.065, 0.0, 0.0],
        [0.12, 0.0, 0.0],
        [0.25, 0.0, 0.0],
        [0.065, 0.2, 0.0],
        [0.12, 0.2, 0.0],
        [0.065, 0.2, 0.2],
    ]
}
