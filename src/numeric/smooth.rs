//! A smooth function known only by its values, as an [`Objective`].

use super::Matrix;
use super::dense::largest_magnitude;
use super::newton::{Objective, bfgs, difference, minimise};

/// Each width is kept so that the second difference is about this, far above rounding.
const SECOND_DIFFERENCE: f64 = 1e-7;
const TOLERANCE: f64 = 1e-11;
const WIDEST: f64 = 1e-2;
/// Beyond this many parameters the Hessian is updated (BFGS) and not measured.
const MOST_MEASURED: usize = 8;

/// `function` takes points one after another and writes each one's value. Values and parameters
/// should be of order one, and a value that is not finite marks a point outside the domain.
pub struct Smooth<F> {
    function: F,
    pub point: Vec<f64>,
    pub value: f64,
    widths: Vec<f64>,
    /// The last point at which derivatives were taken, with its gradient and Hessian.
    last: Option<(Vec<f64>, Vec<f64>, Matrix)>,
}

impl<F: FnMut(&[f64], &mut [f64])> Smooth<F> {
    pub fn new(function: F, start: Vec<f64>) -> Self {
        let widths = vec![3e-4; start.len()];
        let mut smooth = Self { function, point: start, value: f64::INFINITY, widths, last: None };
        smooth.move_to_if(smooth.point.clone(), f64::is_finite);
        smooth
    }

    /// Says whether it reached a local minimum.
    #[must_use]
    pub fn descend(&mut self, most_steps: usize) -> bool {
        let most_steps =
            if self.point.len() > MOST_MEASURED { 10 * most_steps } else { most_steps };
        minimise(self, TOLERANCE, most_steps)
    }

    pub fn move_to_if(&mut self, point: Vec<f64>, accepts: impl Fn(f64) -> bool) -> bool {
        let mut value = [f64::NAN];
        (self.function)(&point, &mut value);
        if accepts(value[0]) {
            (self.point, self.value) = (point, value[0]);
        }
        accepts(value[0])
    }

    /// The values ahead of and behind the point, along each pair of axes; one axis if they are equal.
    fn probe(&mut self, axes: &[(usize, usize)]) -> Vec<[f64; 2]> {
        let mut points = Vec::with_capacity(2 * axes.len() * self.point.len());
        for &(i, j) in axes {
            for sign in [1.0, -1.0] {
                let moved = |k: usize| {
                    self.point[k] + if k == i || k == j { sign * self.widths[k] } else { 0.0 }
                };
                points.extend((0..self.point.len()).map(moved));
            }
        }
        let mut values = vec![[f64::NAN; 2]; axes.len()];
        (self.function)(&points, values.as_flattened_mut());
        values
    }

    /// The gradient and the Hessian, or only its diagonal, by central differences.
    fn measure(&mut self, is_whole: bool) -> (Vec<f64>, Matrix) {
        let size = self.point.len();
        let pairs = (0..size).filter(|_| is_whole).flat_map(|i| (0..i).map(move |j| (i, j)));
        let (axes, value): (Vec<_>, _) =
            ((0..size).map(|i| (i, i)).chain(pairs).collect(), self.value);
        let bend = |[ahead, behind]: [f64; 2]| ahead + behind - 2.0 * value;
        let mut probes = self.probe(&axes);
        for _ in 0..8 {
            let is_too_wide =
                |i: &usize| !(0.0..1e3 * SECOND_DIFFERENCE).contains(&bend(probes[*i]).abs());
            if (0..size).filter(is_too_wide).map(|i| self.widths[i] /= 10.0).count() == 0 {
                break;
            }
            probes = self.probe(&axes);
        }
        let mut hessian = Matrix::zeros(size, size);
        for (&(i, j), &probe) in axes.iter().zip(&probes) {
            let difference = if i == j {
                bend(probe)
            } else {
                (bend(probe) - bend(probes[i]) - bend(probes[j])) / 2.0
            };
            let entry = if difference.is_finite() {
                difference / (self.widths[i] * self.widths[j])
            } else {
                0.0
            };
            (hessian[(i, j)], hessian[(j, i)]) = (entry, entry);
        }
        let gradient = probes
            .iter()
            .zip(&self.widths)
            .map(|([ahead, behind], width)| (ahead - behind) / (2.0 * width))
            .collect();
        for (i, width) in self.widths.iter_mut().enumerate() {
            *width =
                (SECOND_DIFFERENCE / hessian[(i, i)].abs()).sqrt().min(10.0 * *width).min(WIDEST);
        }
        (gradient, hessian)
    }

    pub fn hessian(&mut self) -> Matrix {
        match &self.last {
            Some((point, _, hessian)) if *point == self.point && point.len() <= MOST_MEASURED => {
                hessian.clone()
            }
            _ => self.measure(true).1,
        }
    }
}

impl<F: FnMut(&[f64], &mut [f64])> Objective for Smooth<F> {
    fn dimension(&self) -> usize {
        self.point.len()
    }

    fn value(&self) -> f64 {
        self.value
    }

    fn add_derivatives(&mut self, half_gradient: &mut [f64], half_hessian: &mut [f64]) {
        let is_measured = self.point.len() <= MOST_MEASURED;
        let (gradient, mut hessian) = self.measure(is_measured);
        if !is_measured {
            hessian = match self.last.take() {
                Some((point, slope, known)) => {
                    bfgs(known, &difference(&self.point, &point), &difference(&gradient, &slope))
                }
                None => Matrix::from_diagonal(&hessian.diagonal().map(|bend| bend.abs().max(1e-3))),
            };
        }
        half_gradient.iter_mut().zip(&gradient).for_each(|(half, whole)| *half += whole / 2.0);
        half_hessian.iter_mut().zip(&hessian).for_each(|(half, whole)| *half += whole / 2.0);
        self.last = Some((self.point.clone(), gradient, hessian));
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        let (value, point) =
            (self.value, self.point.iter().zip(step).map(|(x, step)| x + step).collect());
        largest_magnitude(step) <= 1.0
            && self.move_to_if(point, |new| new.is_finite() && new < value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kinds_of_hessian_reach_the_end_of_a_curved_valley() {
        for size in [2, MOST_MEASURED + 4] {
            let valley = |x: &[f64]| {
                x.windows(2)
                    .map(|x| 10.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2))
                    .sum()
            };
            let function = |points: &[f64], values: &mut [f64]| {
                values.iter_mut().zip(points.chunks(size)).for_each(|(value, x)| *value = valley(x))
            };
            let mut smooth = Smooth::new(function, vec![0.0; size]);
            assert!(smooth.descend(100));
            assert!(smooth.point.iter().all(|x| (x - 1.0).abs() < 1e-3), "{:?}", smooth.point);
            assert!((smooth.hessian()[(0, 1)] + 40.0).abs() < 0.01);
        }
    }
}
