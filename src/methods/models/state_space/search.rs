//! Maximises the diffuse likelihood by Fisher scoring, from several starts and within the parameters' bounds.

use super::evaluation::{Evaluation, Likelihood};
use super::system::Parameters;
use crate::base::error::Result;
use crate::numeric::Matrix;
use crate::numeric::dense::{cholesky, dot, solve_cholesky, sum_of_squares};
use crate::numeric::optimise::newton::{Objective, bfgs, difference, minimise};
use crate::numeric::summary::position_of_least;

/// A stationary start needs a coefficient below 1.
const LARGEST_PERSISTENCE: f64 = 0.9999;
const MOST_STEPS: usize = 500;
/// The starts are compared at the first tolerance. The best is then refined to the next, or failing that the last.
const ROUGH_TOLERANCE: f64 = 1e-6;
const FINE_TOLERANCES: [f64; 2] = [1e-10, 1e-8];
/// For the restricted model of a likelihood ratio test.
const TEST_TOLERANCE: f64 = 1e-7;

/// At the first start every variance is this, for prediction errors of order one.
const STARTING_VARIANCE: f64 = 0.1;
/// Each of the first so many variances leads one further start, where the others have this share of it.
const MOST_LEADING: usize = 4;
const SHARE_OF_FOLLOWERS: f64 = 0.02;
/// The starts take these in turn.
const STARTING_PERSISTENCES: [f64; 3] = [0.9, 0.5, 0.99];

/// A parameter within so many standard errors of a bound is on it; else steps would jam there.
const ON_BOUND: f64 = 1e-4;
/// With less information than this, the likelihood does not depend on a parameter.
const LEAST_INFORMATION: f64 = 1e-10;
/// Keeps the scaled information invertible where two parameters have the same effect.
const RIDGE: f64 = 1e-10;

impl Likelihood<'_> {
    /// The deviance at the local maximum near `start`.
    pub fn deviance_near(&self, start: Vec<f64>) -> Option<f64> {
        Some(self.climb(start, TEST_TOLERANCE, &[])?.deviance)
    }

    /// `None` if no start converges. The observations' prediction errors should be of order one.
    pub fn maximise(&self, known_start: Option<Vec<f64>>) -> Result<Option<Parameters<f64>>> {
        let near_known = known_start.and_then(|start| self.climb(start, ROUGH_TOLERANCE, &[]));
        let best = near_known.or_else(|| self.best_of_all_starts());
        self.engine.check_interrupt()?;
        Ok(best.map(|best| self.parameters(&best.point)))
    }

    fn best_of_all_starts(&self) -> Option<Evaluation> {
        let mut maxima: Vec<Evaluation> = Vec::new();
        for start in self.starts() {
            maxima.extend(self.climb(start, ROUGH_TOLERANCE, &maxima));
        }
        let best = maxima.get(position_of_least(maxima.iter().map(|maximum| maximum.deviance)))?;
        FINE_TOLERANCES
            .into_iter()
            .find_map(|tolerance| self.climb(best.point.clone(), tolerance, &[]))
    }

    /// Local maxima differ in which component takes up most of the movement.
    fn starts(&self) -> Vec<Vec<f64>> {
        let variances = &self.system.variances;
        let mut leaders = vec![None];
        if variances.len() > 1 {
            leaders.extend((0..variances.len().min(MOST_LEADING)).map(Some));
        }
        let mut starts = Vec::new();
        for (leader, persistence) in
            leaders.into_iter().zip(STARTING_PERSISTENCES.into_iter().cycle())
        {
            let mut start = Vec::new();
            for (k, (_, size)) in variances.iter().enumerate() {
                let share =
                    if leader.is_none_or(|leader| leader == k) { 1.0 } else { SHARE_OF_FOLLOWERS };
                start.push(STARTING_VARIANCE * size * size * share);
            }
            start.resize(variances.len() + self.system.persistences, persistence);
            starts.push(start);
        }
        starts
    }

    /// `None` if the search does not converge, or is on its way to one of the `known` maxima.
    fn climb(&self, start: Vec<f64>, tolerance: f64, known: &[Evaluation]) -> Option<Evaluation> {
        let at = self.evaluate(start, f64::INFINITY)?;
        let mut scoring =
            Scoring { likelihood: self, at, known, units: Vec::new(), previous: None };
        (minimise(&mut scoring, tolerance, MOST_STEPS) && !scoring.is_near_known_maximum())
            .then_some(scoring.at)
    }

    /// The bound that a parameter meets if it moves in this direction.
    fn bound(&self, parameter: usize, direction: f64) -> f64 {
        let is_variance = parameter < self.system.variances.len();
        match (direction < 0.0, is_variance) {
            (true, _) => 0.0,
            (false, true) => f64::INFINITY,
            (false, false) => LARGEST_PERSISTENCE,
        }
    }
}

struct Visited {
    point: Vec<f64>,
    score: Vec<f64>,
}

/// One search. Its steps are in standard errors, so that all parameters are of one size.
struct Scoring<'a> {
    likelihood: &'a Likelihood<'a>,
    at: Evaluation,
    known: &'a [Evaluation],
    /// What one unit of a step means for each parameter; zero for one that rests.
    units: Vec<f64>,
    previous: Option<Visited>,
}

impl Scoring<'_> {
    /// Within a standard error of a better maximum, the search would only end there too. That does not hold with
    /// autoregressive coefficients: where a variance is near zero its coefficient is free, and can lead elsewhere.
    fn is_near_known_maximum(&self) -> bool {
        let is_near = |maximum: &Evaluation| {
            (0.0..1.0).contains(&(self.at.deviance - maximum.deviance))
                && maximum.squared_distance_to(&self.at.point) < 1.0
        };
        self.likelihood.system.persistences == 0 && self.known.iter().any(is_near)
    }

    /// Where the model is wrong the information misjudges the curvature, and scoring crawls. So once the steps are
    /// shorter than a standard error, the change in the score corrects it.
    fn curvature(&mut self, score: &[f64]) -> Matrix {
        let Evaluation { point, slopes, .. } = &self.at;
        let information =
            Matrix::from_fn(point.len(), point.len(), |i, j| dot(&slopes[i], &slopes[j]));
        let here = Visited { point: point.clone(), score: score.to_vec() };
        let Some(previous) = self.previous.replace(here) else { return information };
        let step = difference(point, &previous.point);
        let squared_standard_errors = (&information * &step).dot(&step);
        if squared_standard_errors < 1.0 {
            bfgs(information, &step, &difference(score, &previous.score))
        } else {
            information
        }
    }

    /// Whether a parameter is on the bound that lies in this direction.
    fn is_blocked(&self, parameter: usize, direction: f64, curvature: &Matrix) -> bool {
        let room = (self.at.point[parameter] - self.likelihood.bound(parameter, direction)).abs();
        direction != 0.0 && room * curvature[(parameter, parameter)].sqrt() < ON_BOUND
    }

    /// In the units of a step. A parameter that rests has no score, and is independent of the others.
    fn write_scaled(
        &self,
        score: &[f64],
        curvature: &Matrix,
        gradient: &mut [f64],
        hessian: &mut [f64],
    ) {
        for (i, column) in hessian.chunks_exact_mut(score.len()).enumerate() {
            gradient[i] = score[i] * self.units[i];
            for (j, entry) in column.iter_mut().enumerate() {
                *entry = curvature[(i, j)] * self.units[i] * self.units[j];
            }
            column[i] = 1.0 + RIDGE;
        }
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
        let size = gradient.len();
        let score: Vec<f64> =
            self.at.slopes.iter().map(|slopes| dot(slopes, &self.at.surprises)).collect();
        let curvature = self.curvature(&score);

        // A parameter rests if it has no effect, or if the score pushes it against its bound. All rest once the
        // search is not worth going on with.
        let is_over = self.is_near_known_maximum();
        let unit = |i: usize| {
            let has_no_effect = sum_of_squares(&self.at.slopes[i]) < LEAST_INFORMATION;
            let rests = is_over || has_no_effect || self.is_blocked(i, -score[i], &curvature);
            if rests { 0.0 } else { curvature[(i, i)].sqrt().recip() }
        };
        self.units = (0..size).map(unit).collect();

        // It also rests if the others would drag it past its bound, which changes their step in turn.
        loop {
            self.write_scaled(&score, &curvature, gradient, hessian);
            let mut factor = hessian.to_vec();
            let mut ascent = gradient.to_vec();
            if cholesky(&mut factor, size) {
                solve_cholesky(&factor, &mut ascent);
            }
            let is_dragged =
                |&i: &usize| self.units[i] > 0.0 && self.is_blocked(i, -ascent[i], &curvature);
            let Some(dragged) = (0..size).find(is_dragged) else { return };
            self.units[dragged] = 0.0;
        }
    }

    /// A parameter that would pass its bound, or all but reach it, stops on it.
    fn try_step(&mut self, step: &[f64]) -> bool {
        let mut point = self.at.point.clone();
        for (k, value) in point.iter_mut().enumerate().filter(|(k, _)| self.units[*k] > 0.0) {
            let bound = self.likelihood.bound(k, step[k]);
            *value += step[k] * self.units[k];
            if (bound - *value) * step[k].signum() < ON_BOUND * self.units[k] {
                *value = bound;
            }
        }
        let Some(better) = self.likelihood.evaluate(point, self.at.deviance) else { return false };
        self.at = better;
        true
    }
}
