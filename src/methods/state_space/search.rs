//! Maximises the diffuse likelihood, from several starts.
//!
//! A point holds each standard deviation, so that zero is an ordinary value, and an angle for each
//! autoregressive coefficient. The common scale is concentrated out by holding one deviation at 1.

use super::system::{Parameters, System};
use crate::error::Result;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::kalman::likelihood;
use crate::numeric::lanes::{LANES, Lanes, Real, Sparse, vectorised};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::smooth::Smooth;
use crate::numeric::summary::position_of_least;

/// A stationary start needs a coefficient below 1.
pub const LARGEST_PERSISTENCE: f64 = 0.9999;
/// Each of the first so many variances dominates one start.
const MOST_LEADING: usize = 4;

pub struct Search<'a> {
    pub system: &'a System,
    pub observations: &'a [f64],
    pub loadings: &'a [Sparse],
    pub engine: &'a Engine,
}

impl Search<'_> {
    #[inline(always)]
    fn parameters<R: Real>(&self, point: &[R]) -> Parameters<R> {
        let (deviations, angles) = point.split_at(self.system.variances.len());
        Parameters {
            variances: deviations
                .iter()
                .zip(&self.system.variances)
                .map(|(&x, (_, size))| x * x * (size * size))
                .collect(),
            persistences: angles
                .iter()
                .map(|angle| angle.map(|angle| LARGEST_PERSISTENCE * angle.sin().powi(2)))
                .collect(),
        }
    }

    /// −2/n times the log-likelihood, less a constant.
    #[inline(always)]
    fn value<R: Real>(&self, point: &[R]) -> R {
        let found = likelihood(
            &self.system.with(&self.parameters(point)),
            self.observations,
            self.loadings,
        );
        found.scale.map(f64::ln) + found.log_determinant * (1.0 / found.rows as f64)
    }

    /// At points of `size` entries that lack the deviation which is `held`.
    fn values(&self, held: usize, size: usize, points: &[f64], values: &mut [f64]) {
        for (group, values) in values.chunks_mut(LANES).enumerate() {
            let entry = |k| {
                Lanes(std::array::from_fn(|lane| {
                    points[(group * LANES + lane.min(values.len() - 1)) * size + k]
                }))
            };
            let mut point: Vec<Lanes> = (0..size).map(entry).collect();
            point.insert(held, Lanes::from(1.0));
            match self.engine.check_interrupt() {
                Ok(()) => values.copy_from_slice(
                    &vectorised(
                        #[inline(always)]
                        || self.value(&point),
                    )
                    .0[..values.len()],
                ),
                Err(_) => values.fill(f64::INFINITY),
            }
        }
    }

    /// The value and the point of the local maximum. The deviation that is held must stay large,
    /// so it is chosen again every few steps.
    fn climb(&self, mut point: Vec<f64>) -> Option<(f64, Vec<f64>)> {
        let (count, size) = (self.system.variances.len(), point.len() - 1);
        for _ in 0..30 {
            let (held, largest) = (
                position_of_least(point[..count].iter().map(|x| -x.abs())),
                largest_magnitude(&point[..count]),
            );
            point[..count].iter_mut().for_each(|deviation| *deviation /= largest);
            point.remove(held);
            let mut smooth = Smooth::new(
                |points: &[f64], values: &mut [f64]| self.values(held, size, points, values),
                point,
            );
            let has_converged = smooth.descend(10);
            point = smooth.point;
            point.insert(held, 1.0);
            if has_converged && largest_magnitude(&point[..count]) < 30.0 {
                return Some((smooth.value, point));
            }
        }
        None
    }

    /// `None` if no start converges. The variances are on the scale of the observations.
    pub fn maximise(&self) -> Result<Option<Parameters<f64>>> {
        let count = self.system.variances.len();
        let leaders =
            [None].into_iter().chain((0..count.min(MOST_LEADING)).filter(|_| count > 1).map(Some));
        let starts = leaders.enumerate().map(|(number, leader)| {
            let deviations =
                (0..count).map(|k| if leader.is_none_or(|leader| leader == k) { 1.0 } else { 0.2 });
            deviations.chain(vec![[1.3, 0.9, 1.45][number % 3]; self.system.persistences]).collect()
        });
        let best = starts.filter_map(|start| self.climb(start)).min_by(|a, b| a.0.total_cmp(&b.0));
        self.engine.check_interrupt()?;
        let Some((value, mut point)) = best else { return Ok(None) };
        for k in 0..count {
            if point[k].abs() < 0.01 {
                let near_zero = std::mem::take(&mut point[k]);
                point[k] = if self.value(&point) <= value + 1e-10 { 0.0 } else { near_zero };
            }
        }
        let mut parameters = self.parameters(&point);
        let scale =
            likelihood(&self.system.with(&parameters), self.observations, self.loadings).scale;
        parameters.variances.iter_mut().for_each(|variance| *variance *= scale);
        Ok(Some(parameters))
    }
}
