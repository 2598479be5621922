//! Minimisation by Newton steps, damped as in Levenberg–Marquardt.

use crate::numeric::Matrix;
use crate::numeric::dense::{cholesky, dot, solve_cholesky};

/// A function and a current point. Steps are relative to that point, so it may lie on a manifold.
pub trait Objective {
    fn dimension(&self) -> usize;
    fn value(&self) -> f64;
    /// Adds half the gradient and half the Hessian at the current point to zeroed buffers. Only the
    /// upper triangle is read.
    fn add_derivatives(&mut self, gradient: &mut [f64], hessian: &mut [f64]);
    /// Takes the step if it lowers the value, and says whether it did.
    fn try_step(&mut self, step: &[f64]) -> bool;
}

/// The share by which the Hessian's diagonal is raised, which shortens a step and turns it downhill.
#[derive(Clone, Copy)]
pub struct Damping(f64);

impl Damping {
    pub const INITIAL: Self = Self(1e-6);

    pub fn weight(self) -> f64 {
        self.0
    }

    /// After a step that gained.
    pub fn eased(self) -> Self {
        Self((self.0 / 10.0).max(1e-12))
    }

    /// After a step that failed.
    pub fn tightened(self) -> Self {
        Self((self.0 * 8.0).max(1e-4))
    }

    /// The step is then nearly Newton's, so that a small promise means a minimum.
    pub fn is_slight(self) -> bool {
        self.0 <= 1e-3
    }

    fn stops_all_movement(self) -> bool {
        self.0 > 1e10
    }
}

/// A direction with no curvature is damped as if it had this share of the largest.
const LEAST_CURVATURE: f64 = 1e-9;
/// Where no step gains, a promise of up to so many tolerances is put down to rounding.
const ROUNDING_ALLOWANCE: f64 = 1e3;

/// Moves to a local minimum, and says whether it reached one. It stops where a Newton step
/// promises to gain less than `tolerance` × (1 + value).
#[must_use]
pub fn minimise(objective: &mut dyn Objective, tolerance: f64, most_steps: usize) -> bool {
    let size = objective.dimension();
    if size == 0 || !objective.value().is_finite() {
        return objective.value().is_finite();
    }
    let mut gradient = vec![0.0; size];
    let mut step = vec![0.0; size];
    let mut hessian = vec![0.0; size * size];
    let mut factor = vec![0.0; size * size];
    let mut damping = Damping::INITIAL;
    for _ in 0..most_steps {
        gradient.fill(0.0);
        hessian.fill(0.0);
        objective.add_derivatives(&mut gradient, &mut hessian);
        let least_curvature =
            LEAST_CURVATURE * (0..size).map(|i| hessian[i * size + i].abs()).fold(1e-100, f64::max);
        let negligible = tolerance * (1.0 + objective.value().abs());

        // Damp ever more until a step gains.
        let mut first_promise = None;
        loop {
            factor.copy_from_slice(&hessian);
            for diagonal in factor.iter_mut().step_by(size + 1) {
                *diagonal += damping.weight() * diagonal.abs().max(least_curvature);
            }
            if cholesky(&mut factor, size) {
                step.iter_mut().zip(&gradient).for_each(|(step, slope)| *step = -slope);
                solve_cholesky(&factor, &mut step);
                let promise = -dot(&step, &gradient);
                if promise <= negligible && damping.is_slight() {
                    return true;
                }
                first_promise.get_or_insert(promise);
                if objective.try_step(&step) {
                    damping = damping.eased();
                    break;
                }
            }
            damping = damping.tightened();
            if damping.stops_all_movement() {
                return first_promise
                    .is_some_and(|promise| promise <= ROUNDING_ALLOWANCE * negligible);
            }
        }
    }
    false
}

pub fn difference(a: &[f64], b: &[f64]) -> Matrix {
    Matrix::from_iterator(a.len(), 1, a.iter().zip(b).map(|(a, b)| a - b))
}

/// Corrects a Hessian by the change in the gradient over a step. Powell's damping keeps it
/// positive definite.
pub fn bfgs(hessian: Matrix, step: &Matrix, change: &Matrix) -> Matrix {
    let expected = &hessian * step;
    let [known, found] = [&expected, change].map(|change| dot(step.as_slice(), change.as_slice()));
    if known <= 0.0 {
        return hessian;
    }
    let share = if found < 0.2 * known { 0.8 * known / (known - found) } else { 1.0 };
    let change = share * change + (1.0 - share) * &expected;
    hessian + &change * change.transpose() / change.dot(step)
        - &expected * expected.transpose() / known
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 100(y − x²)² + (1 − x)².
    struct Rosenbrock([f64; 2]);

    impl Objective for Rosenbrock {
        fn dimension(&self) -> usize {
            2
        }

        fn value(&self) -> f64 {
            let [x, y] = self.0;
            100.0 * (y - x * x).powi(2) + (1.0 - x).powi(2)
        }

        fn add_derivatives(&mut self, gradient: &mut [f64], hessian: &mut [f64]) {
            let [x, y] = self.0;
            gradient.copy_from_slice(&[-200.0 * x * (y - x * x) - (1.0 - x), 100.0 * (y - x * x)]);
            hessian.copy_from_slice(&[
                600.0 * x * x - 200.0 * y + 1.0,
                -200.0 * x,
                -200.0 * x,
                100.0,
            ]);
        }

        fn try_step(&mut self, step: &[f64]) -> bool {
            let trial = Self([self.0[0] + step[0], self.0[1] + step[1]]);
            let is_better = trial.value() < self.value();
            if is_better {
                *self = trial;
            }
            is_better
        }
    }

    #[test]
    fn finds_the_end_of_rosenbrocks_valley_and_says_when_it_has_not() {
        let mut objective = Rosenbrock([-1.2, 1.0]);
        assert!(!minimise(&mut objective, 1e-16, 2));
        assert!(minimise(&mut objective, 1e-16, 200));
        assert!(objective.0.iter().all(|x| (x - 1.0).abs() < 1e-6));
    }
}
