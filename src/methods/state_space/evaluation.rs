//! The diffuse likelihood at one point, with what its score and information are made of.
//!
//! A point holds the variances and then the autoregressive coefficients. One pass of the filter
//! carries the point in its first lane and a slightly moved parameter in each other, which gives
//! the derivatives of every prediction error and variance.

use std::f64::consts::SQRT_2;

use super::system::{Parameters, System};
use crate::numeric::dense::{add_scaled, sum_of_squares};
use crate::numeric::kalman::prediction_errors;
use crate::numeric::lanes::{LANES, Lanes, Sparse};
use crate::numeric::monte_carlo::Engine;

/// A variance is moved by this share of its size.
const VARIANCE_STEP: f64 = 1e-6;
/// A variance at zero counts for that as this share of all of them together.
const LEAST_VARIANCE_SHARE: f64 = 0.1;
/// A coefficient is moved down, away from the unit root.
const PERSISTENCE_STEP: f64 = -1e-7;

pub struct Likelihood<'a> {
    pub system: &'a System,
    pub observations: &'a [f64],
    pub loadings: &'a [Sparse],
    pub engine: &'a Engine,
}

/// With v a prediction error and F its variance.
pub(super) struct Evaluation {
    pub point: Vec<f64>,
    /// Σ ln F + v²/F.
    pub deviance: f64,
    /// v/√F and (v²/F − 1)/√2 for each period. Under the model each has mean zero and variance one.
    pub surprises: Vec<f64>,
    /// For each parameter, the slopes of their expectations: ∂v/√F and −∂F/(F√2).
    pub slopes: Vec<Vec<f64>>,
}

impl Evaluation {
    /// The squared number of standard errors from here to another point.
    pub fn squared_distance_to(&self, other: &[f64]) -> f64 {
        let mut change = vec![0.0; self.surprises.len()];
        for (k, slopes) in self.slopes.iter().enumerate() {
            add_scaled(&mut change, other[k] - self.point[k], slopes);
        }
        sum_of_squares(&change)
    }
}

impl Likelihood<'_> {
    pub(super) fn parameters<R: Clone>(&self, point: &[R]) -> Parameters<R> {
        let (variances, persistences) = point.split_at(self.system.variances.len());
        Parameters { variances: variances.to_vec(), persistences: persistences.to_vec() }
    }

    /// By how much each parameter is moved for its derivatives.
    fn steps(&self, point: &[f64]) -> Vec<f64> {
        let variances = &self.system.variances;
        let total: f64 = point[..variances.len()].iter().sum();
        let step = |k: usize| match variances.get(k) {
            Some((_, size)) => {
                VARIANCE_STEP * (point[k] + LEAST_VARIANCE_SHARE * size * size * total)
            }
            None => PERSISTENCE_STEP,
        };
        (0..point.len()).map(step).collect()
    }

    /// `None` unless the deviance is below `ceiling`.
    pub(super) fn evaluate(&self, point: Vec<f64>, ceiling: f64) -> Option<Evaluation> {
        let steps = self.steps(&point);
        let mut evaluation =
            Evaluation { point, deviance: 0.0, surprises: Vec::new(), slopes: Vec::new() };
        for first_moved in (0..steps.len()).step_by(LANES - 1) {
            self.engine.check_interrupt().ok()?;
            let moved_in_lanes = (1..LANES).zip(first_moved..steps.len());
            let mut points: Vec<Lanes> =
                evaluation.point.iter().map(|&value| value.into()).collect();
            for (lane, parameter) in moved_in_lanes.clone() {
                points[parameter].0[lane] += steps[parameter];
            }
            let model = self.system.with(&self.parameters(&points));
            let errors = prediction_errors(&model, self.observations, self.loadings);

            if first_moved == 0 {
                for (error, variance) in &errors {
                    let surprise = error.0[0] / variance.0[0].sqrt();
                    evaluation.deviance += variance.0[0].ln() + surprise * surprise;
                    evaluation.surprises.extend([surprise, (surprise * surprise - 1.0) / SQRT_2]);
                }
                if !(evaluation.deviance.is_finite() && evaluation.deviance < ceiling) {
                    return None;
                }
            }
            for (lane, parameter) in moved_in_lanes {
                let mut slopes = Vec::with_capacity(2 * errors.len());
                for (error, variance) in &errors {
                    slopes.push(
                        (error.0[lane] - error.0[0]) / (variance.0[0].sqrt() * steps[parameter]),
                    );
                    slopes.push(
                        (variance.0[0] - variance.0[lane])
                            / (variance.0[0] * SQRT_2 * steps[parameter]),
                    );
                }
                evaluation.slopes.push(slopes);
            }
        }
        Some(evaluation)
    }

    /// Twice the negative log-likelihood at a point, but for a constant.
    pub fn deviance_at(&self, point: Vec<f64>) -> Option<f64> {
        Some(self.evaluate(point, f64::INFINITY)?.deviance)
    }
}
