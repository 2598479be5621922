//! The exact one-step prediction errors of a stationary ARMA process.
//!
//! A Kalman filter that starts from the stationary distribution changes its covariance by a matrix
//! of rank one each period (Morf, Sidhu and Kailath 1974), so a step costs as much as there are
//! lags and not their square. The state holds the predictions of the coming values.

use super::dense::{dot, largest_magnitude};
use super::lanes::Sparse;

/// For shocks of variance one.
#[derive(Debug, Clone)]
pub struct Innovations {
    /// Extends a state by one more prediction.
    recursion: Sparse,
    /// Of the next prediction error.
    pub variance: f64,
    /// The covariance of that error with each later value.
    gain: Vec<f64>,
    /// The rank-one change, with a spare entry. Empty once it has died out.
    change: Vec<f64>,
    steps: usize,
}

/// The autoregressive coefficients that have these partial autocorrelations.
pub fn from_partial_correlations(partials: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut ar = Vec::new();
    partials.into_iter().for_each(|partial| add_partial(&mut ar, partial));
    ar
}

/// One step of the Durbin–Levinson recursion.
pub fn add_partial(ar: &mut Vec<f64>, partial: f64) {
    mix_with_reverse(ar, 1.0, -partial);
    ar.push(partial);
}

fn mix_with_reverse(values: &mut [f64], own: f64, mirrored: f64) {
    for i in 0..values.len().div_ceil(2) {
        let j = values.len() - 1 - i;
        (values[i], values[j]) =
            (own * values[i] + mirrored * values[j], own * values[j] + mirrored * values[i]);
    }
}

pub fn is_stationary(ar: &[f64]) -> bool {
    autoregressive_covariances(ar, 0).is_some()
}

/// At lags 0 to `last`, which is at least the order. `None` if the process is not stationary.
fn autoregressive_covariances(ar: &[f64], last: usize) -> Option<Vec<f64>> {
    let (mut lower, mut partials, mut variance) = (ar.to_vec(), Vec::with_capacity(ar.len()), 1.0);
    while let Some(partial) = lower.pop() {
        let left = Some(1.0 - partial * partial).filter(|&left| left > 1e-13)?;
        mix_with_reverse(&mut lower, 1.0 / left, partial / left);
        partials.push(partial);
        variance /= left;
    }
    let mut covariances = Vec::with_capacity(last + 1);
    covariances.push(variance);
    for _ in 0..last {
        partials.pop().into_iter().for_each(|partial| add_partial(&mut lower, partial));
        covariances
            .push(lower.iter().zip(covariances.iter().rev()).map(|(phi, known)| phi * known).sum());
    }
    Some(covariances)
}

impl Innovations {
    /// Of w[t] = Σ ar[j]·w[t − 1 − j] + Σ ma[j]·ε[t − j]. `None` if it is not stationary.
    pub fn new(ar: &[f64], ma: &[f64]) -> Option<Self> {
        let size = ar.len().max(ma.len() - 1).max(1);
        let own = autoregressive_covariances(ar, size + ma.len())?;
        let mut covariances = vec![0.0; size + 1];
        for gap in 0..ma.len() {
            let weight = dot(&ma[gap..], ma) * if gap == 0 { 0.5 } else { 1.0 };
            for (lag, covariance) in covariances.iter_mut().enumerate().filter(|_| weight != 0.0) {
                *covariance += weight * (own[lag + gap] + own[lag.abs_diff(gap)]);
            }
        }
        let (variance, gain) = (covariances[0], covariances[1..].to_vec());
        covariances.rotate_left(1);
        Some(Self {
            recursion: Sparse::new(size - ar.len(), ar.iter().rev().copied()),
            variance,
            gain,
            change: covariances,
            steps: 0,
        })
    }

    /// The state before any observation. Its first entry is always the next prediction.
    pub fn state(&self) -> Vec<f64> {
        vec![0.0; self.gain.len() + 1]
    }

    /// Moves a state on by one period, given that period's prediction error.
    #[inline]
    pub fn update(&self, state: &mut [f64], error: f64) {
        let (size, weight) = (self.gain.len(), error / self.variance);
        let state = &mut state[..=size];
        state[size] = self.recursion.times(state, 1);
        for i in 0..size {
            state[i] = state[i + 1] + weight * self.gain[i];
        }
    }

    /// Moves on to the next period, after all states have been updated.
    #[inline]
    pub fn advance(&mut self) {
        let size = self.gain.len();
        let Some(change) = self.change.get_mut(..=size) else { return };
        let ratio = change[0] / self.variance;
        self.variance -= ratio * change[0];
        change[size] = self.recursion.times(change, 1);
        for (i, gain) in self.gain.iter_mut().enumerate() {
            (change[i], *gain) = (change[i + 1] - ratio * *gain, *gain - ratio * change[i + 1]);
        }
        self.steps += 1;
        if self.steps.is_multiple_of(16) && largest_magnitude(change) < 1e-12 {
            self.change.clear();
        }
    }

    /// Replaces each column of `rows` values by its standardised prediction errors, and gives the
    /// logarithm of the determinant of their covariance.
    pub fn whiten(mut self, columns: &mut [f64], rows: usize) -> f64 {
        let width = self.gain.len() + 1;
        let mut states = vec![0.0; columns.len() / rows * width];
        let (mut log_determinant, mut product) = (0.0, 1.0);
        for t in 0..rows {
            let scale = self.variance.sqrt().recip();
            for (state, value) in
                states.chunks_exact_mut(width).zip(columns[t..].iter_mut().step_by(rows))
            {
                let error = *value - state[0];
                self.update(state, error);
                *value = error * scale;
            }
            product *= self.variance;
            if product > 1e100 {
                (log_determinant, product) = (log_determinant + product.ln(), 1.0);
            }
            self.advance();
        }
        log_determinant + product.ln()
    }
}
