//! Maximises the diffuse likelihood by scoring, from several starts.
//!
//! A point holds the variances and then the autoregressive coefficients. One pass of the filter
//! carries the point in its first lane and a slightly moved parameter in each other, which gives
//! the derivatives of every prediction error and variance, and so the score and the information.

use std::f64::consts::SQRT_2;

use super::system::{Parameters, System};
use crate::base::error::Result;
use crate::base::sorting::Sorting;
use crate::numeric::Matrix;
use crate::numeric::dense::{cholesky, dot, solve_cholesky};
use crate::numeric::kalman::prediction_errors;
use crate::numeric::lanes::{LANES, Lanes, Sparse, vectorised};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::newton::{Objective, bfgs, difference, minimise};

/// A stationary start needs a coefficient below 1.
const LARGEST_PERSISTENCE: f64 = 0.9999;
/// Each of the first so many variances dominates one start.
const MOST_LEADING: usize = 4;
const MOST_STEPS: usize = 500;
/// A parameter within so many standard errors of a bound is on it; else steps would jam there.
const NEAR: f64 = 1e-4;

pub struct Search<'a> {
    pub system: &'a System,
    pub observations: &'a [f64],
    pub loadings: &'a [Sparse],
    pub engine: &'a Engine,
}

struct Evaluation {
    point: Vec<f64>,
    /// Σ ln F + v²/F over the prediction errors v and their variances F.
    deviance: f64,
    /// v/√F and (v²/F − 1)/√2 for each period.
    surprises: Vec<f64>,
    /// For each parameter, the slopes of their expectations: ∂v/√F and −∂F/(F√2).
    slopes: Vec<Vec<f64>>,
}

struct Scoring<'a> {
    search: &'a Search<'a>,
    at: Evaluation,
    /// What one unit of a step means for each parameter; zero for one that rests on its bound.
    units: Vec<f64>,
    /// The point before this one, and its score.
    last: Option<(Vec<f64>, Vec<f64>)>,
}

impl Search<'_> {
    fn parameters<R: Clone>(&self, point: &[R]) -> Parameters<R> {
        let (variances, persistences) = point.split_at(self.system.variances.len());
        Parameters { variances: variances.to_vec(), persistences: persistences.to_vec() }
    }

    /// The bound that a parameter meets if it moves in this direction.
    fn bound(&self, parameter: usize, direction: f64) -> f64 {
        match parameter < self.system.variances.len() {
            _ if direction < 0.0 => 0.0,
            true => f64::INFINITY,
            false => LARGEST_PERSISTENCE,
        }
    }

    /// `None` unless the deviance is below `ceiling`.
    fn evaluate(&self, point: Vec<f64>, ceiling: f64) -> Option<Evaluation> {
        let variances = &self.system.variances;
        let total: f64 = point[..variances.len()].iter().sum();
        let width = |k: usize| {
            variances
                .get(k)
                .map_or(-1e-7, |(_, size)| 1e-6 * (point[k] + 0.1 * size * size * total))
        };
        let (mut deviance, mut surprises, mut slopes) = (0.0, Vec::new(), Vec::new());
        for first in (0..point.len()).step_by(LANES - 1) {
            self.engine.check_interrupt().ok()?;
            let moved = |k: usize| {
                Lanes(std::array::from_fn(|lane| {
                    point[k] + if lane > 0 && first + lane - 1 == k { width(k) } else { 0.0 }
                }))
            };
            let model = self
                .system
                .with(&self.parameters(&(0..point.len()).map(moved).collect::<Vec<_>>()));
            let errors = vectorised!(prediction_errors(&model, self.observations, self.loadings));
            if first == 0 {
                deviance = errors.iter().map(|(v, f)| f.0[0].ln() + v.0[0] * v.0[0] / f.0[0]).sum();
                (deviance.is_finite() && deviance < ceiling).then_some(())?;
                surprises = errors
                    .iter()
                    .flat_map(|(v, f)| {
                        [v.0[0] / f.0[0].sqrt(), (v.0[0] * v.0[0] / f.0[0] - 1.0) / SQRT_2]
                    })
                    .collect();
            }
            for (lane, k) in (1..LANES).zip(first..point.len()) {
                let changes = errors.iter().flat_map(|(v, f)| {
                    [(v.0[lane] - v.0[0]) / f.0[0].sqrt(), (1.0 - f.0[lane] / f.0[0]) / SQRT_2]
                });
                let per_unit = 1.0 / width(k);
                slopes.push(changes.map(|change| change * per_unit).collect());
            }
        }
        Some(Evaluation { point, deviance, surprises, slopes })
    }

    /// Twice the negative log-likelihood at a point, but for a constant.
    pub fn deviance_at(&self, point: Vec<f64>) -> Option<f64> {
        Some(self.evaluate(point, f64::INFINITY)?.deviance)
    }

    /// The same at the local maximum near `start`.
    pub fn deviance_near(&self, start: Vec<f64>) -> Option<f64> {
        Some(self.climb(start, 1e-7)?.deviance)
    }

    fn climb(&self, start: Vec<f64>, tolerance: f64) -> Option<Evaluation> {
        let mut scoring = Scoring {
            search: self,
            at: self.evaluate(start, f64::INFINITY)?,
            units: Vec::new(),
            last: None,
        };
        minimise(&mut scoring, tolerance, MOST_STEPS).then_some(scoring.at)
    }

    /// `None` if no start converges. The observations' prediction errors should be of order one.
    pub fn maximise(&self, known_start: Option<Vec<f64>>) -> Result<Option<Parameters<f64>>> {
        if let Some(found) = known_start.and_then(|start| self.climb(start, 1e-6)) {
            return Ok(Some(self.parameters(&found.point)));
        }
        let variances = &self.system.variances;
        let leaders = [None].into_iter().chain(
            (0..variances.len().min(MOST_LEADING)).filter(|_| variances.len() > 1).map(Some),
        );
        let starts = leaders.enumerate().map(|(number, leader)| {
            let share = |k| if leader.is_none_or(|leader| leader == k) { 1.0 } else { 0.02 };
            let shares =
                variances.iter().enumerate().map(|(k, (_, size))| 0.1 * size * size * share(k));
            shares.chain(vec![[0.9, 0.5, 0.99][number % 3]; self.system.persistences]).collect()
        });
        let mut rough: Vec<Evaluation> =
            starts.filter_map(|start| self.climb(start, 1e-6)).collect();
        rough.order_by_number(|entry| entry.deviance);
        let best = rough.into_iter().next().and_then(|best| {
            [1e-10, 1e-8]
                .into_iter()
                .find_map(|tolerance| self.climb(best.point.clone(), tolerance))
        });
        self.engine.check_interrupt()?;
        Ok(best.map(|best| self.parameters(&best.point)))
    }
}

impl Objective for Scoring<'_> {
    fn dimension(&self) -> usize {
        self.at.point.len()
    }

    fn value(&self) -> f64 {
        self.at.deviance
    }

    fn add_derivatives(&mut self, gradient: &mut [f64], hessian: &mut [f64]) {
        let (Evaluation { point, surprises, slopes, .. }, size) = (&self.at, gradient.len());
        let score: Vec<f64> = slopes.iter().map(|slope| dot(slope, surprises)).collect();
        let mut information = Matrix::from_fn(size, size, |i, j| dot(&slopes[i], &slopes[j]));
        // Where the model is wrong the information misjudges the curvature, and scoring crawls.
        if let Some((before, earlier)) = self.last.replace((point.clone(), score.clone())) {
            let (step, change) = (difference(point, &before), difference(&score, &earlier));
            if (&information * &step).dot(&step) < 1.0 {
                information = bfgs(information, &step, &change);
            }
        }
        let leaves = |i: usize, direction: f64| {
            direction != 0.0
                && (point[i] - self.search.bound(i, direction)).abs() * information[(i, i)].sqrt()
                    < NEAR
        };
        let unit = |i: usize| {
            if leaves(i, -score[i]) || dot(&slopes[i], &slopes[i]) < 1e-10 {
                0.0
            } else {
                information[(i, i)].sqrt().recip()
            }
        };
        let mut units: Vec<f64> = (0..size).map(unit).collect();
        loop {
            for i in 0..size {
                gradient[i] = score[i] * units[i];
                (0..size).for_each(|j| {
                    hessian[i * size + j] =
                        if i == j { 1.0 + 1e-10 } else { information[(i, j)] * units[i] * units[j] }
                });
            }
            // A parameter also rests if the others would drag it past its bound.
            let (mut factor, mut ascent) = (hessian.to_vec(), gradient.to_vec());
            if cholesky(&mut factor, size) {
                solve_cholesky(&factor, &mut ascent);
            }
            match (0..size).find(|&i| units[i] > 0.0 && leaves(i, -ascent[i])) {
                Some(dragged) => units[dragged] = 0.0,
                None => break self.units = units,
            }
        }
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        let moved = |k: usize| {
            let (moved, bound) =
                (self.at.point[k] + step[k] * self.units[k], self.search.bound(k, step[k]));
            if self.units[k] > 0.0 && (bound - moved) * step[k].signum() < NEAR * self.units[k] {
                bound
            } else {
                moved
            }
        };
        let better = self.search.evaluate((0..step.len()).map(moved).collect(), self.at.deviance);
        better.map(|better| self.at = better).is_some()
    }
}
