//! The diffuse likelihood at one point, with what its score and information are made of.
//!
//! A point holds the variances and then the autoregressive coefficients. One pass of the filter
//! carries the point in its first lane and a slightly moved parameter in each other, which gives
//! the derivatives of every prediction error and variance. Those for the largest variance follow
//! from the others, so the usual model of four variances needs only four lanes.

use std::f64::consts::FRAC_1_SQRT_2;

use super::differenced::Differenced;
use super::system::{Parameters, System};
use crate::numeric::dense::{add_scaled, sum_of_squares};
use crate::numeric::kalman::prediction_errors;
use crate::numeric::lanes::{FEW_LANES, LANES, SideBySide, Sparse};
use crate::numeric::monte_carlo::Engine;

/// A variance is moved by this share of its size.
const VARIANCE_STEP: f64 = 1e-6;
/// A variance at zero counts for that as this share of all of them together.
const LEAST_VARIANCE_SHARE: f64 = 0.1;
/// A coefficient is moved down, away from the unit root.
const PERSISTENCE_STEP: f64 = -1e-7;

pub struct Likelihood<'a> {
    pub system: &'a System,
    observations: &'a [f64],
    loadings: &'a [Sparse],
    differenced: Option<Differenced>,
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

impl<'a> Likelihood<'a> {
    pub fn new(
        system: &'a System,
        observations: &'a [f64],
        loadings: &'a [Sparse],
        engine: &'a Engine,
    ) -> Self {
        let differenced = Differenced::new(system, observations, loadings);
        Self { system, observations, loadings, differenced, engine }
    }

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
        let count = point.len();
        let largest = self.largest_variance(&point)?;
        let moved: Vec<(usize, f64)> =
            (0..count).zip(steps).filter(|&(k, _)| k != largest).collect();
        let mut evaluation = Evaluation {
            point,
            deviance: 0.0,
            surprises: Vec::new(),
            slopes: vec![Vec::new(); count],
        };
        if moved.len() < FEW_LANES {
            self.filter_once::<FEW_LANES>(&mut evaluation, &moved, ceiling)?;
        } else {
            for moved in moved.chunks(LANES - 1) {
                self.filter_once::<LANES>(&mut evaluation, moved, ceiling)?;
            }
        }
        evaluation.slopes[largest] = self.slopes_by_scaling(&evaluation, largest);
        Some(evaluation)
    }

    /// Finds the largest of the variances that the model uses, each against its usual size.
    fn largest_variance(&self, point: &[f64]) -> Option<usize> {
        let System { states, variances, irregular, .. } = self.system;
        let size = |k: usize| point[k] / variances[k].1.powi(2);
        let used = states.iter().filter_map(|state| state.variance).chain(*irregular);
        used.max_by(|&a, &b| size(a).total_cmp(&size(b)))
    }

    /// Adds the slopes for the `moved` parameters, each with its step. The first pass also adds the deviance.
    fn filter_once<const N: usize>(
        &self,
        evaluation: &mut Evaluation,
        moved: &[(usize, f64)],
        ceiling: f64,
    ) -> Option<()> {
        self.engine.check_interrupt().ok()?;
        let mut points: Vec<SideBySide<N>> =
            evaluation.point.iter().map(|&value| value.into()).collect();
        for (lane, &(parameter, step)) in (1..).zip(moved) {
            points[parameter].0[lane] += step;
        }
        let errors = match &self.differenced {
            Some(differenced) => differenced.prediction_errors(&points),
            None => prediction_errors(
                &self.system.with(&self.parameters(&points)),
                self.observations,
                self.loadings,
            ),
        };
        let precisions: Vec<f64> =
            errors.iter().map(|(_, variance)| variance.0[0].sqrt().recip()).collect();

        if evaluation.surprises.is_empty() {
            evaluation.surprises.reserve(2 * errors.len());
            for ((error, variance), precision) in errors.iter().zip(&precisions) {
                let surprise = error.0[0] * precision;
                evaluation.deviance += variance.0[0].ln() + surprise * surprise;
                evaluation
                    .surprises
                    .extend([surprise, (surprise * surprise - 1.0) * FRAC_1_SQRT_2]);
            }
            if !(evaluation.deviance.is_finite() && evaluation.deviance < ceiling) {
                return None;
            }
        }
        for (lane, &(parameter, step)) in (1..).zip(moved) {
            let mut slopes = Vec::with_capacity(2 * errors.len());
            let per_step = step.recip();
            for ((error, variance), precision) in errors.iter().zip(&precisions) {
                let relative_fall = (variance.0[0] - variance.0[lane]) * precision * precision;
                slopes.push((error.0[lane] - error.0[0]) * precision * per_step);
                slopes.push(relative_fall * FRAC_1_SQRT_2 * per_step);
            }
            evaluation.slopes[parameter] = slopes;
        }
        Some(())
    }

    /// Scaling all the variances leaves each v as it is, and scales each F. By Euler's theorem their slopes,
    /// weighted by the variances, then sum to 0 and to −1/√2.
    fn slopes_by_scaling(&self, evaluation: &Evaluation, wanted: usize) -> Vec<f64> {
        let Evaluation { point, slopes, surprises, .. } = evaluation;
        let mut rest = [0.0, -FRAC_1_SQRT_2 / point[wanted]].repeat(surprises.len() / 2);
        for other in (0..self.system.variances.len()).filter(|&other| other != wanted) {
            add_scaled(&mut rest, -point[other] / point[wanted], &slopes[other]);
        }
        rest
    }

    /// Twice the negative log-likelihood at a point, but for a constant.
    pub fn deviance_at(&self, point: Vec<f64>) -> Option<f64> {
        Some(self.evaluate(point, f64::INFINITY)?.deviance)
    }
}
