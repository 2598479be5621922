//! Minimisation by Newton steps, damped as in Levenberg–Marquardt.

use super::Matrix;
use super::dense::{cholesky, dot, solve_cholesky, sum_of_squares};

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

/// Moves to a local minimum, and says whether it reached one. It stops where a Newton step
/// promises to gain less than `tolerance` × (1 + value).
#[must_use]
pub fn minimise(objective: &mut impl Objective, tolerance: f64, most_steps: usize) -> bool {
    const LEAST_DAMPING: f64 = 1e-12;
    let size = objective.dimension();
    if size == 0 || !objective.value().is_finite() {
        return objective.value().is_finite();
    }
    let (mut gradient, mut step) = (vec![0.0; size], vec![0.0; size]);
    let (mut hessian, mut factor) = (vec![0.0; size * size], vec![0.0; size * size]);
    let mut damping = 1e-6;
    for _ in 0..most_steps {
        gradient.fill(0.0);
        hessian.fill(0.0);
        objective.add_derivatives(&mut gradient, &mut hessian);
        let floor = 1e-9 * (0..size).map(|i| hessian[i * size + i].abs()).fold(1e-100, f64::max);
        let negligible = tolerance * (1.0 + objective.value().abs());
        let mut first_promise = None;
        loop {
            factor.copy_from_slice(&hessian);
            for diagonal in factor.iter_mut().step_by(size + 1) {
                *diagonal += damping * diagonal.abs().max(floor);
            }
            if cholesky(&mut factor, size) {
                step.iter_mut().zip(&gradient).for_each(|(step, slope)| *step = -slope);
                solve_cholesky(&factor, &mut step);
                let promise = -dot(&step, &gradient);
                if promise <= negligible && damping <= 1e-3 {
                    return true;
                }
                first_promise.get_or_insert(promise);
                if objective.try_step(&step) {
                    damping = (damping / 10.0).max(LEAST_DAMPING);
                    break;
                }
            }
            damping = (damping * 8.0).max(1e-4);
            if damping > 1e10 {
                // No step helps: this is a minimum if only rounding is left to gain.
                return first_promise.is_some_and(|promise| promise <= 1e3 * negligible);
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

/// A sum of squared residuals, with a Gauss–Newton Hessian from central differences.
///
/// The residuals come in blocks that each depend on a few parameters, which should be of order
/// one. `residuals(block, point)` gives `None` outside its domain.
pub struct SumOfSquares<'a, F> {
    /// For each block, the distinct parameters that it depends on.
    blocks: &'a [Vec<usize>],
    residuals: F,
    pub point: Vec<f64>,
    value: f64,
}

impl<'a, F: Fn(usize, &[f64]) -> Option<Vec<f64>>> SumOfSquares<'a, F> {
    pub fn new(blocks: &'a [Vec<usize>], residuals: F, start: Vec<f64>) -> Self {
        let mut objective = Self { blocks, residuals, point: start, value: f64::INFINITY };
        objective.value = objective.value_at(&objective.point);
        objective
    }

    fn value_at(&self, point: &[f64]) -> f64 {
        let squares =
            |block| (self.residuals)(block, point).map_or(f64::INFINITY, |r| sum_of_squares(&r));
        (0..self.blocks.len()).map(squares).sum()
    }
}

impl<F: Fn(usize, &[f64]) -> Option<Vec<f64>>> Objective for SumOfSquares<'_, F> {
    fn dimension(&self) -> usize {
        self.point.len()
    }

    fn value(&self) -> f64 {
        self.value
    }

    fn add_derivatives(&mut self, gradient: &mut [f64], hessian: &mut [f64]) {
        let mut probe = self.point.clone();
        for (block, parameters) in self.blocks.iter().enumerate() {
            let Some(current) = (self.residuals)(block, &self.point) else { continue };
            let slope = |&i: &usize| {
                let width = 1e-6 * (1.0 + self.point[i].abs());
                let [above, below] = [width, -width].map(|offset| {
                    probe[i] = self.point[i] + offset;
                    (self.residuals)(block, &probe).unwrap_or_else(|| current.clone())
                });
                probe[i] = self.point[i];
                above
                    .iter()
                    .zip(below)
                    .map(|(above, below)| (above - below) / (2.0 * width))
                    .collect()
            };
            let slopes: Vec<Vec<f64>> = parameters.iter().map(slope).collect();
            for (&i, first) in parameters.iter().zip(&slopes) {
                gradient[i] += dot(first, &current);
                for (&j, second) in parameters.iter().zip(&slopes) {
                    hessian[j * gradient.len() + i] += dot(first, second);
                }
            }
        }
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        let point: Vec<f64> = self.point.iter().zip(step).map(|(x, step)| x + step).collect();
        let value = self.value_at(&point);
        let is_better = value < self.value;
        if is_better {
            (self.point, self.value) = (point, value);
        }
        is_better
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rosenbrock(block: usize, x: &[f64]) -> Option<Vec<f64>> {
        Some(vec![[10.0 * (x[1] - x[0] * x[0]), 1.0 - x[0]][block]])
    }

    #[test]
    fn finds_the_end_of_rosenbrocks_valley_and_says_when_it_has_not() {
        let blocks = [vec![0, 1], vec![0]];
        let mut objective = SumOfSquares::new(&blocks, rosenbrock, vec![-1.2, 1.0]);
        assert!(!minimise(&mut objective, 1e-16, 2));
        assert!(minimise(&mut objective, 1e-16, 200));
        assert!(objective.point.iter().all(|x| (x - 1.0).abs() < 1e-6));
    }
}
