//! The Kalman filter and smoother for one observed series, with missing values and an exact
//! diffuse start (Durbin and Koopman 2012, chapters 5 and 6.4).
//!
//! The diffuse covariance is kept as a factor that loses one column with each observation that
//! it affects, so the diffuse phase ends exactly.

mod smoother;
#[cfg(test)]
mod tests;

pub use smoother::{Smoothed, smooth};

use super::dense::{add_scaled, sum_of_squares};
use super::lanes::{Real, Sparse, accumulate, vectorised};

/// An observation that tells less than this of the diffuse states, for loadings of order one,
/// tells nothing of them.
const NEGLIGIBLE: f64 = 1e-7;

/// y[t] = z[t]′α[t] + ε and α[t + 1] = diag(damping)·Tα[t] + η, with independent shocks.
#[derive(Debug, Clone)]
pub struct StateSpace<'a, R> {
    /// The rows of T.
    pub transition: &'a [Sparse],
    /// `None` for a diffuse state. Any other is a first-order autoregression on its own, and
    /// starts from its stationary distribution.
    pub damping: Vec<Option<R>>,
    pub state_variances: Vec<R>,
    pub irregular_variance: R,
}

#[derive(Debug, Clone)]
pub enum Update<R> {
    Missing,
    Regular {
        error: R,
        variance: R,
    },
    /// The error's variance is `variance` + κ·`size` with κ infinite, and its gain is `gain`.
    Diffuse {
        error: R,
        variance: R,
        size: f64,
        gain: Vec<f64>,
    },
}

#[derive(Debug, Clone)]
pub struct Filter<'a, R> {
    model: &'a StateSpace<'a, R>,
    mean: Vec<R>,
    covariance: Vec<R>,
    /// The columns of the factor of the diffuse covariance.
    diffuse: Vec<Vec<f64>>,
    /// The covariance times the last loading.
    covariance_with_error: Vec<R>,
    /// For each row of T that only copies a state, that state. Most rows do.
    copied: Vec<Option<usize>>,
    /// Each state's damping, with 1 for a diffuse one. Empty if all are diffuse.
    damping: Vec<R>,
    /// T times `covariance_with_error`.
    next_with_error: Vec<R>,
    product: Vec<R>,
    scratch: Vec<R>,
}

impl<'a, R: Real> Filter<'a, R> {
    pub fn new(model: &'a StateSpace<'a, R>) -> Self {
        let size = model.transition.len();
        let mut covariance = vec![R::default(); size * size];
        let mut diffuse = Vec::new();
        for (i, damping) in model.damping.iter().enumerate() {
            match *damping {
                Some(rho) => {
                    covariance[i * (size + 1)] =
                        model.state_variances[i] / (R::from(1.0) - rho * rho)
                }
                None => diffuse.push((0..size).map(|j| f64::from(i == j)).collect()),
            }
        }
        let zeros = |length| vec![R::default(); length];
        Self {
            model,
            mean: zeros(size),
            covariance,
            diffuse,
            covariance_with_error: zeros(size),
            copied: model
                .transition
                .iter()
                .map(|row| if let [(state, 1.0)] = row.0[..] { Some(state) } else { None })
                .collect(),
            damping: match model.damping.iter().any(Option::is_some) {
                true => model.damping.iter().map(|rho| rho.unwrap_or(R::from(1.0))).collect(),
                false => Vec::new(),
            },
            next_with_error: zeros(size),
            product: zeros(size),
            scratch: zeros(size * size),
        }
    }

    /// A state that the observations so far leave undetermined.
    pub fn undetermined(&self) -> Option<usize> {
        self.diffuse.first().and_then(|column| {
            column.iter().rposition(|entry| entry.abs() > 1e-3 * sum_of_squares(column).sqrt())
        })
    }

    /// The mean and the finite variance of the next observation.
    #[inline(always)]
    pub fn predict(&mut self, loading: &Sparse) -> (R, R) {
        for (product, row) in
            self.covariance_with_error.iter_mut().zip(self.covariance.chunks_exact(self.mean.len()))
        {
            *product = loading.times(row, 1);
        }
        (
            loading.times(&self.mean, 1),
            loading.times(&self.covariance_with_error, 1) + self.model.irregular_variance,
        )
    }

    /// Takes in one observation, NaN if it is missing, and moves on to the next period.
    #[inline(never)]
    pub fn step(&mut self, observation: f64, loading: &Sparse) -> Update<R> {
        vectorised!({
            let update = if observation.is_nan() {
                Update::Missing
            } else {
                self.observe(observation, loading)
            };
            self.advance(match update {
                Update::Regular { variance, .. } => R::from(1.0) / variance,
                Update::Missing | Update::Diffuse { .. } => R::default(),
            });
            update
        })
    }

    /// After a regular observation the covariance is left to [`Self::advance`], which saves a pass over it.
    #[inline(always)]
    fn observe(&mut self, observation: f64, loading: &Sparse) -> Update<R> {
        let (prediction, variance) = self.predict(loading);
        let error = R::from(observation) - prediction;
        let Some((size, gain)) = self.take_diffuse_direction(loading) else {
            accumulate(&mut self.mean, error / variance, &self.covariance_with_error);
            return Update::Regular { error, variance };
        };
        let with_error = &self.covariance_with_error;
        for (i, row) in self.covariance.chunks_exact_mut(gain.len()).enumerate() {
            self.mean[i] += error * gain[i];
            for (j, entry) in row.iter_mut().enumerate() {
                *entry += (variance * gain[i] - with_error[i]) * gain[j] - with_error[j] * gain[i];
            }
        }
        Update::Diffuse { error, variance, size, gain }
    }

    /// Rotates the factor until only its last column affects the observation, and removes that.
    fn take_diffuse_direction(&mut self, loading: &Sparse) -> Option<(f64, Vec<f64>)> {
        if self.diffuse.iter().all(|column| loading.times(column, 1).abs() <= NEGLIGIBLE) {
            return None;
        }
        let mut taken = self.diffuse.pop()?;
        let mut effect = loading.times(&taken, 1);
        for column in &mut self.diffuse {
            let loaded = loading.times(column, 1);
            let both = (loaded * loaded + effect * effect).sqrt();
            if both > 0.0 {
                let cos = effect / both;
                let sin = loaded / both;
                for (a, b) in taken.iter_mut().zip(column) {
                    (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
                }
                effect = both;
            }
        }
        taken.iter_mut().for_each(|entry| *entry /= effect);
        Some((effect * effect, taken))
    }

    /// With m the covariance of the states with the last error, P becomes T(P − precision·mm′)T′ and then gets the
    /// damping and the new shocks.
    #[inline(always)]
    fn advance(&mut self, precision: R) {
        let StateSpace { transition, state_variances, .. } = self.model;
        let size = self.mean.len();
        let copied = &self.copied[..size];
        let next_with_error = &mut self.next_with_error[..size];
        for (i, row) in transition.iter().enumerate() {
            self.scratch[i] = row.times(&self.mean, 1);
            next_with_error[i] = row.times(&self.covariance_with_error, 1);
        }
        self.mean.copy_from_slice(&self.scratch[..size]);

        // The new covariance is built in the scratch space, a row of TP at a time.
        for i in 0..size {
            let row_of_product = match copied[i] {
                Some(state) => &self.covariance[state * size..][..size],
                None => {
                    for (sum, old_row) in
                        self.product.iter_mut().zip(self.covariance.chunks_exact(size))
                    {
                        *sum = transition[i].times(old_row, 1);
                    }
                    &self.product
                }
            };
            let gain = next_with_error[i] * precision;
            for j in i..size {
                let carried = match copied[j] {
                    Some(state) => row_of_product[state],
                    None => transition[j].times(row_of_product, 1),
                };
                let mut entry = carried - gain * next_with_error[j];
                if let Some(&rho) = self.damping.get(j) {
                    entry = entry * self.damping[i] * rho;
                }
                self.scratch[i * size + j] = entry;
                self.scratch[j * size + i] = entry;
            }
        }
        std::mem::swap(&mut self.covariance, &mut self.scratch);
        for (mean, &rho) in self.mean.iter_mut().zip(&self.damping) {
            *mean = *mean * rho;
        }
        for (i, &variance) in state_variances.iter().enumerate() {
            self.covariance[i * (size + 1)] += variance;
        }
        for column in &mut self.diffuse {
            *column = transition.iter().map(|row| row.times(column, 1)).collect();
        }
    }
}

/// These are the moments of a combination c of the states, given the earlier observations.
struct Moments {
    mean: f64,
    /// c′Pc, without the diffuse part.
    variance: f64,
    /// Its finite and its diffuse covariance with each state. The second is empty after the diffuse phase.
    finite: Vec<f64>,
    diffuse: Vec<f64>,
}

impl Filter<'_, f64> {
    fn moments(&self, combination: &Sparse) -> Moments {
        let mut diffuse = vec![0.0; if self.diffuse.is_empty() { 0 } else { self.mean.len() }];
        for column in &self.diffuse {
            add_scaled(&mut diffuse, combination.times(column, 1), column);
        }
        let finite: Vec<f64> = self
            .covariance
            .chunks_exact(self.mean.len())
            .map(|row| combination.times(row, 1))
            .collect();
        Moments {
            mean: combination.times(&self.mean, 1),
            variance: combination.times(&finite, 1),
            finite,
            diffuse,
        }
    }
}

/// Each error and its variance, but for the observations that go to the diffuse start.
pub fn prediction_errors<R: Real>(
    model: &StateSpace<R>,
    observations: &[f64],
    loadings: &[Sparse],
) -> Vec<(R, R)> {
    let mut filter = Filter::new(model);
    let mut errors = Vec::with_capacity(observations.len());
    for (&observation, loading) in observations.iter().zip(loadings) {
        if let Update::Regular { error, variance } = filter.step(observation, loading) {
            errors.push((error, variance));
        }
    }
    errors
}
