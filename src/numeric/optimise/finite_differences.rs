//! A smooth function known only by its values, as an [`Objective`].

use super::newton::{Objective, bfgs, difference, minimise};
use crate::numeric::Matrix;
use crate::numeric::dense::{add_scaled, largest_magnitude};

/// Each width is kept so that the second difference is about this, far above rounding.
const SECOND_DIFFERENCE: f64 = 1e-7;
/// A larger second difference no longer shows the curvature at the point itself.
const LARGEST_SECOND_DIFFERENCE: f64 = 1e3 * SECOND_DIFFERENCE;
const FIRST_WIDTH: f64 = 3e-4;
const WIDEST: f64 = 1e-2;
/// A width changes by at most this factor at a time, and is narrowed at most so often at one point.
const WIDTH_FACTOR: f64 = 10.0;
const MOST_NARROWINGS: usize = 8;

const TOLERANCE: f64 = 1e-11;
/// A longer step in any parameter leaves the region that the derivatives describe.
const LONGEST_STEP: f64 = 1.0;
/// Beyond this many parameters the Hessian is updated (BFGS) and not measured. That needs so many times the steps.
pub const MOST_MEASURED: usize = 8;
const STEPS_WHEN_UPDATED: usize = 10;
/// The updates start from the measured diagonal, raised to at least this.
const LEAST_FIRST_CURVATURE: f64 = 1e-3;

struct Derivatives {
    point: Vec<f64>,
    gradient: Vec<f64>,
    hessian: Matrix,
}

/// The values one width ahead of the point and one behind it.
type Probe = [f64; 2];

/// Each axis paired with itself, and then for the whole Hessian with each earlier one.
fn axes(size: usize, is_whole: bool) -> Vec<(usize, usize)> {
    let mut axes: Vec<(usize, usize)> = (0..size).map(|i| (i, i)).collect();
    if is_whole {
        axes.extend((0..size).flat_map(|i| (0..i).map(move |j| (i, j))));
    }
    axes
}

/// `function` takes points one after another and writes each one's value. Values and parameters
/// should be of order one, and a value that is not finite marks a point outside the domain.
pub struct FiniteDifferences<F> {
    function: F,
    pub point: Vec<f64>,
    pub value: f64,
    /// A search ends where a step promises less than this share of 1 + |value|.
    pub tolerance: f64,
    /// For each parameter, how far the probes lie from the point.
    widths: Vec<f64>,
    latest: Option<Derivatives>,
    /// Each point that is tried goes to the function with its probes, since that costs no more.
    probes_ahead: bool,
    /// Those of the current point, until they are used.
    known_probes: Option<Vec<Probe>>,
}

impl<F: FnMut(&[f64], &mut [f64])> FiniteDifferences<F> {
    pub fn new(function: F, start: Vec<f64>) -> Self {
        Self::side_by_side(function, start, 1)
    }

    /// For a function that takes no longer for so many points than for one.
    pub fn side_by_side(function: F, start: Vec<f64>, points_at_once: usize) -> Self {
        let size = start.len();
        let mut smooth = Self {
            function,
            point: start,
            value: f64::INFINITY,
            tolerance: TOLERANCE,
            widths: vec![FIRST_WIDTH; size],
            latest: None,
            probes_ahead: size * (size + 1) < points_at_once,
            known_probes: None,
        };
        smooth.move_to_if(smooth.point.clone(), f64::is_finite);
        smooth
    }

    fn measures_whole_hessian(&self) -> bool {
        self.point.len() <= MOST_MEASURED
    }

    /// Says whether it reached a local minimum.
    #[must_use]
    pub fn descend(&mut self, most_steps: usize) -> bool {
        let most_steps = if self.measures_whole_hessian() {
            most_steps
        } else {
            STEPS_WHEN_UPDATED * most_steps
        };
        let tolerance = self.tolerance;
        minimise(self, tolerance, most_steps)
    }

    pub fn move_to_if(&mut self, point: Vec<f64>, accepts: impl Fn(f64) -> bool) -> bool {
        let axes = if self.probes_ahead { axes(point.len(), true) } else { Vec::new() };
        let mut points = self.probing_points(&point, &axes);
        points.extend_from_slice(&point);
        let mut values = vec![f64::NAN; 2 * axes.len() + 1];
        (self.function)(&points, &mut values);
        let (probes, value) = values.as_chunks();
        let is_accepted = accepts(value[0]);
        if is_accepted {
            self.point = point;
            self.value = value[0];
            self.known_probes = self.probes_ahead.then(|| probes.to_vec());
        }
        is_accepted
    }

    /// Along each pair of axes at once; along one axis if the two are equal.
    fn probing_points(&self, centre: &[f64], axes: &[(usize, usize)]) -> Vec<f64> {
        let mut points = Vec::with_capacity((2 * axes.len() + 1) * centre.len());
        for &(i, j) in axes {
            for sign in [1.0, -1.0] {
                let moved = |k: usize| {
                    centre[k] + if k == i || k == j { sign * self.widths[k] } else { 0.0 }
                };
                points.extend((0..centre.len()).map(moved));
            }
        }
        points
    }

    fn probe(&mut self, axes: &[(usize, usize)]) -> Vec<Probe> {
        self.known_probes.take().unwrap_or_else(|| {
            let points = self.probing_points(&self.point, axes);
            let mut probes = vec![[f64::NAN; 2]; axes.len()];
            (self.function)(&points, probes.as_flattened_mut());
            probes
        })
    }

    fn second_difference(&self, [ahead, behind]: Probe) -> f64 {
        ahead + behind - 2.0 * self.value
    }

    /// Probes again, nearer, while one of the single axes bends too much or leaves the domain. Those come first.
    fn probe_near_enough(&mut self, axes: &[(usize, usize)]) -> Vec<Probe> {
        let mut probes = self.probe(axes);
        for _ in 0..MOST_NARROWINGS {
            let mut was_too_wide = false;
            for (axis, &probe) in probes[..self.point.len()].iter().enumerate() {
                if !(0.0..LARGEST_SECOND_DIFFERENCE).contains(&self.second_difference(probe).abs())
                {
                    self.widths[axis] /= WIDTH_FACTOR;
                    was_too_wide = true;
                }
            }
            if !was_too_wide {
                break;
            }
            probes = self.probe(axes);
        }
        probes
    }

    /// The gradient and the Hessian, or only its diagonal, by central differences.
    fn measure(&mut self, is_whole: bool) -> Derivatives {
        let size = self.point.len();
        let axes = axes(size, is_whole);
        let probes = self.probe_near_enough(&axes);

        let mut hessian = Matrix::zeros(size, size);
        for (&(i, j), &probe) in axes.iter().zip(&probes) {
            // Along two axes the second difference holds those of both, and twice the mixed one.
            let mut bend = self.second_difference(probe);
            if i != j {
                bend =
                    (bend - self.second_difference(probes[i]) - self.second_difference(probes[j]))
                        / 2.0;
            }
            let entry =
                if bend.is_finite() { bend / (self.widths[i] * self.widths[j]) } else { 0.0 };
            hessian[(i, j)] = entry;
            hessian[(j, i)] = entry;
        }
        let slope = |([ahead, behind], width): (&Probe, &f64)| (ahead - behind) / (2.0 * width);
        let gradient = probes.iter().zip(&self.widths).map(slope).collect();

        // The curvature here is the best guide to the widths at the next point.
        for (i, width) in self.widths.iter_mut().enumerate() {
            let suitable = (SECOND_DIFFERENCE / hessian[(i, i)].abs()).sqrt();
            *width = suitable.min(WIDTH_FACTOR * *width).min(WIDEST);
        }
        Derivatives { point: self.point.clone(), gradient, hessian }
    }

    /// The measured gradient, with a Hessian that is corrected by its change since the last point.
    fn measure_and_update(&mut self) -> Derivatives {
        let mut here = self.measure(false);
        here.hessian = match self.latest.take() {
            Some(before) => bfgs(
                before.hessian,
                &difference(&here.point, &before.point),
                &difference(&here.gradient, &before.gradient),
            ),
            None => Matrix::from_diagonal(
                &here.hessian.diagonal().map(|bend| bend.abs().max(LEAST_FIRST_CURVATURE)),
            ),
        };
        here
    }

    pub fn hessian(&mut self) -> Matrix {
        match &self.latest {
            Some(known) if known.point == self.point && self.measures_whole_hessian() => {
                known.hessian.clone()
            }
            _ => self.measure(true).hessian,
        }
    }
}

impl<F: FnMut(&[f64], &mut [f64])> Objective for FiniteDifferences<F> {
    fn dimension(&self) -> usize {
        self.point.len()
    }

    fn value(&self) -> f64 {
        self.value
    }

    fn add_derivatives(&mut self, half_gradient: &mut [f64], half_hessian: &mut [f64]) {
        let here = if self.measures_whole_hessian() {
            self.measure(true)
        } else {
            self.measure_and_update()
        };
        add_scaled(half_gradient, 0.5, &here.gradient);
        add_scaled(half_hessian, 0.5, here.hessian.as_slice());
        self.latest = Some(here);
    }

    fn try_step(&mut self, step: &[f64]) -> bool {
        let current = self.value;
        let trial = self.point.iter().zip(step).map(|(x, step)| x + step).collect();
        largest_magnitude(step) <= LONGEST_STEP
            && self.move_to_if(trial, |new| new.is_finite() && new < current)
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
            let mut smooth = FiniteDifferences::new(function, vec![0.0; size]);
            assert!(smooth.descend(100));
            assert!(smooth.point.iter().all(|x| (x - 1.0).abs() < 1e-3), "{:?}", smooth.point);
            assert!((smooth.hessian()[(0, 1)] + 40.0).abs() < 0.01);
        }
    }
}
