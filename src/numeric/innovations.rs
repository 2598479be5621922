//! The exact one-step prediction errors of a stationary ARMA process.
//!
//! A Kalman filter that starts from the stationary distribution changes its covariance by a matrix
//! of rank one each period (Morf, Sidhu and Kailath 1974), so a step costs as much as there are
//! lags and not their square. The state holds the predictions of the coming values.

use super::lanes::{Real, inner, products_with_each, vectorised};

/// A partial autocorrelation that leaves less than this share of the variance is a unit root.
const LEAST_UNEXPLAINED: f64 = 1e-13;

/// With so many columns and at most so many lags, it pays to keep each period's weights.
const MANY_COLUMNS: usize = 3;
const MOST_WEIGHTED_LAGS: usize = 26;

/// For shocks of variance one.
#[derive(Debug, Clone)]
pub struct Innovations<R = f64> {
    /// The places and weights, other than zero, that extend a state by one more prediction.
    recursion: Vec<(usize, R)>,
    /// This is the variance of the next prediction error.
    pub variance: R,
    /// The covariance of that error with each later value.
    gain: Vec<R>,
    /// The rank-one change, with a spare entry. Empty once it has died out.
    change: Vec<R>,
    steps: usize,
}

/// The autoregressive coefficients that have these partial autocorrelations.
pub fn from_partial_correlations<R: Real>(partials: impl IntoIterator<Item = R>) -> Vec<R> {
    let mut ar = Vec::new();
    partials.into_iter().for_each(|partial| add_partial(&mut ar, partial));
    ar
}

/// The Yule–Walker autoregression, from the autocorrelations at lags 0 up to its order.
pub fn yule_walker(correlations: &[f64]) -> Vec<f64> {
    let mut ar = Vec::new();
    let mut variance = 1.0;
    for lag in 1..correlations.len() {
        let known: f64 =
            ar.iter().zip(correlations[..lag].iter().rev()).map(|(phi, r)| phi * r).sum();
        let partial = (correlations[lag] - known) / variance;
        add_partial(&mut ar, partial);
        variance *= 1.0 - partial * partial;
    }
    ar
}

/// One step of the Durbin–Levinson recursion.
pub fn add_partial<R: Real>(ar: &mut Vec<R>, partial: R) {
    mix_with_reverse(ar, R::from(1.0), partial * -1.0);
    ar.push(partial);
}

fn mix_with_reverse<R: Real>(values: &mut [R], direct: R, mirrored: R) {
    for i in 0..values.len().div_ceil(2) {
        let j = values.len() - 1 - i;
        (values[i], values[j]) =
            (direct * values[i] + mirrored * values[j], direct * values[j] + mirrored * values[i]);
    }
}

pub fn is_stationary(ar: &[f64]) -> bool {
    !autoregressive_covariances(ar, 0)[0].is_nan()
}

/// At lags 0 to `last`, which is at least the order. NaN if the process is not stationary.
fn autoregressive_covariances<R: Real>(ar: &[R], last: usize) -> Vec<R> {
    let one = R::from(1.0);
    let mut lower = ar.to_vec();
    let mut partials = Vec::with_capacity(ar.len());
    let mut variance = one;
    while let Some(partial) = lower.pop() {
        let left = (one - partial * partial)
            .map(|left| if left > LEAST_UNEXPLAINED { left } else { f64::NAN });
        mix_with_reverse(&mut lower, one / left, partial / left);
        partials.push(partial);
        variance = variance / left;
    }
    let mut covariances = Vec::with_capacity(last + 1);
    covariances.push(variance);
    for _ in 0..last {
        partials.pop().into_iter().for_each(|partial| add_partial(&mut lower, partial));
        let earlier = lower.iter().zip(covariances.iter().rev());
        covariances.push(earlier.fold(R::default(), |sum, (&phi, &known)| sum + phi * known));
    }
    covariances
}

/// The same for an ARMA process.
fn covariances_or_nan<R: Real>(ar: &[R], ma: &[R], last: usize) -> Vec<R> {
    let of_ar_part = autoregressive_covariances(ar, last + ma.len());
    let mut covariances = vec![R::default(); last + 1];
    for gap in 0..ma.len() {
        let weight = inner(&ma[gap..], ma) * if gap == 0 { 0.5 } else { 1.0 };
        if weight.any(|weight| weight != 0.0) {
            for (lag, covariance) in covariances.iter_mut().enumerate() {
                *covariance += weight * (of_ar_part[lag + gap] + of_ar_part[lag.abs_diff(gap)]);
            }
        }
    }
    covariances
}

/// At lags 0 to `last`, which is at least the AR order. `None` if the process is not stationary.
pub fn arma_covariances(ar: &[f64], ma: &[f64], last: usize) -> Option<Vec<f64>> {
    Some(covariances_or_nan(ar, ma, last)).filter(|covariances| !covariances[0].is_nan())
}

impl<R: Real> Innovations<R> {
    /// Starts the recursion for w[t] = Σ ar[j]·w[t − 1 − j] + Σ ma[j]·ε[t − j]. Gives `None` if
    /// that is not stationary in every lane.
    pub fn new(ar: &[R], ma: &[R]) -> Option<Self> {
        let size = ar.len().max(ma.len() - 1).max(1);
        let covariances = covariances_or_nan(ar, ma, size);
        (!covariances[0].any(f64::is_nan)).then(|| Self::of_covariances(ar, covariances))
    }

    /// Starts the recursion for a process with these autocovariances from lag 0, whose later ones
    /// follow the recursion of `ar`.
    pub fn of_covariances(ar: &[R], mut covariances: Vec<R>) -> Self {
        let variance = covariances[0];
        let gain = covariances[1..].to_vec();
        // Each moves up by one place.
        covariances.copy_within(1.., 0);
        let weights = (gain.len() - ar.len()..).zip(ar.iter().rev().copied());
        Self {
            recursion: weights.filter(|(_, weight)| weight.any(|lane| lane != 0.0)).collect(),
            variance,
            gain,
            change: covariances,
            steps: 0,
        }
    }

    /// The state before any observation. Its first entry is always the next prediction.
    pub fn state(&self) -> Vec<R> {
        vec![R::default(); self.gain.len() + 1]
    }

    /// Moves a state on by one period, given that period's prediction error.
    pub fn update(&self, state: &mut [R], error: R) {
        self.shift(state, error / self.variance);
    }

    #[inline(always)]
    fn shift(&self, state: &mut [R], weight: R) {
        let size = self.gain.len();
        let state = &mut state[..=size];
        state[size] = extension(&self.recursion, state);
        for i in 0..size {
            state[i] = state[i + 1] + weight * self.gain[i];
        }
    }

    /// Moves on to the next period, after all states have been updated.
    #[inline(always)]
    pub fn advance(&mut self) {
        let size = self.gain.len();
        let Some(change) = self.change.get_mut(..=size) else { return };
        let ratio = change[0] / self.variance;
        self.variance -= ratio * change[0];
        change[size] = extension(&self.recursion, change);
        for (i, gain) in self.gain.iter_mut().enumerate() {
            (change[i], *gain) = (change[i + 1] - ratio * *gain, *gain - ratio * change[i + 1]);
        }
        self.steps += 1;
        let is_alive = |entry: &R| entry.any(|value| value.abs() >= 1e-12);
        if self.steps.is_multiple_of(16) && !change.iter().any(is_alive) {
            self.change.clear();
        }
    }

    /// Each value's prediction error and its variance.
    #[inline(never)]
    pub fn prediction_errors(mut self, values: &[f64]) -> Vec<(R, R)> {
        let mut state = self.state();
        let mut errors = Vec::with_capacity(values.len());
        vectorised!(for &value in values {
            let error = R::from(value) - state[0];
            errors.push((error, self.variance));
            self.shift(&mut state, error / self.variance);
            self.advance();
        });
        errors
    }

    /// Replaces each column of `rows` values by its standardised prediction errors, and gives the
    /// logarithm of the determinant of their covariance.
    #[inline(always)]
    pub fn whiten(mut self, columns: &mut [R], rows: usize) -> R {
        if self.recursion.is_empty()
            && self.gain.len() <= MOST_WEIGHTED_LAGS
            && columns.len() >= MANY_COLUMNS * rows
        {
            return self.whiten_moving_average(columns, rows);
        }
        let width = self.gain.len() + 1;
        let mut determinant = Determinant::new();
        let mut states = vec![R::default(); columns.len() / rows * width];
        for t in 0..rows {
            let precision = R::from(1.0) / self.variance;
            let scale = precision.map(f64::sqrt);
            for (column, state) in states.chunks_exact_mut(width).enumerate() {
                let value = &mut columns[column * rows + t];
                let error = *value - state[0];
                self.shift(state, error * precision);
                *value = error * scale;
            }
            determinant.multiply(self.variance);
            self.advance();
        }
        determinant.logarithm()
    }

    /// Without an AR part a prediction is a weighted sum of the last errors, so the columns need no states.
    #[inline(never)]
    fn whiten_moving_average(mut self, columns: &mut [R], rows: usize) -> R {
        let size = self.gain.len();
        let mut determinant = Determinant::new();
        // For each of the coming periods in turn, the weights of the errors before it, from the earliest.
        let mut weights = vec![R::default(); size * size];
        let mut predictions = vec![R::default(); columns.len() / rows];
        vectorised!(for (t, slot) in (0..rows).zip((0..size).cycle()) {
            let known = t.min(size);
            let of_known = &weights[(slot + 1) * size - known..][..known];
            products_with_each(
                of_known,
                |column| &columns[column * rows + t - known..],
                &mut predictions,
            );
            let scale = (R::from(1.0) / self.variance).map(f64::sqrt);
            for (column, &prediction) in predictions.iter().enumerate() {
                let value = &mut columns[column * rows + t];
                *value = (*value - prediction) * scale;
            }
            for (ahead, &gain) in (1..).zip(&self.gain) {
                let later = if slot + ahead < size { slot + ahead } else { slot + ahead - size };
                weights[(later + 1) * size - ahead] = gain * scale;
            }
            determinant.multiply(self.variance);
            self.advance();
        });
        determinant.logarithm()
    }
}

/// A product of variances, which takes a logarithm only when it grows large.
struct Determinant<R> {
    logarithm_so_far: R,
    product: R,
}

impl<R: Real> Determinant<R> {
    #[inline(always)]
    fn new() -> Self {
        Self { logarithm_so_far: R::default(), product: R::from(1.0) }
    }

    #[inline(always)]
    fn multiply(&mut self, variance: R) {
        self.product = self.product * variance;
        if self.product.any(|value| value > 1e100) {
            *self = Self { logarithm_so_far: self.logarithm(), product: R::from(1.0) };
        }
    }

    #[inline(always)]
    fn logarithm(&self) -> R {
        self.logarithm_so_far + self.product.map(f64::ln)
    }
}

#[inline(always)]
fn extension<R: Real>(recursion: &[(usize, R)], state: &[R]) -> R {
    let mut sum = R::default();
    for &(place, weight) in recursion {
        sum += state[place] * weight;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::monte_carlo::{Key, Stream};

    #[test]
    fn many_columns_are_whitened_as_each_is_alone() {
        let rows = 60;
        let mut stream = Stream::new(Key::new("innovations"));
        for ma in [&[1.0][..], &[1.0, -1.0], &[1.0, -0.4, 0.0, 0.0, -0.6, 0.24]] {
            let process = Innovations::new(&[], ma).unwrap();
            let mut alone = stream.normals(rows * (MANY_COLUMNS + 1));
            let mut together = alone.clone();
            let log_determinant = process.clone().whiten(&mut together, rows);
            for column in alone.chunks_mut(rows) {
                assert_eq!(process.clone().whiten(column, rows), log_determinant);
            }
            assert!(alone.iter().zip(&together).all(|(a, b)| (a - b).abs() < 1e-10));
        }
    }
}
