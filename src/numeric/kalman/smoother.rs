//! The backward pass: combinations of the states, given all the observations.

use nalgebra::DVector;

use super::{Filter, Moments, StateSpace, Update};
use crate::numeric::Matrix;
use crate::numeric::dense::dot;
use crate::numeric::lanes::Sparse;

type Vector = DVector<f64>;

pub struct Smoothed {
    pub updates: Vec<Update<f64>>,
    /// A row for each period, a column for each combination.
    pub means: Matrix,
    pub variances: Matrix,
    pub first_state: Vec<f64>,
}

/// The sums r and N of the smoother, expanded in powers of 1/κ.
struct Sums {
    r: [Vector; 2],
    n: [Matrix; 3],
}

/// What the forward pass keeps of one period.
struct Period {
    /// Each combination that is wanted has its moments here.
    moments: Vec<Moments>,
    /// The covariance of the states with the prediction error.
    with_error: Vector,
}

/// `combinations` gives those that are wanted in each period, always as many.
pub fn smooth(
    model: &StateSpace<f64>,
    observations: &[f64],
    loadings: &[Sparse],
    combinations: impl Fn(usize) -> Vec<Sparse>,
) -> Smoothed {
    let size = model.transition.len();
    let mut filter = Filter::new(model);
    let first_variances: Vec<f64> = filter.covariance.iter().step_by(size + 1).copied().collect();
    let mut updates = Vec::new();
    let mut periods = Vec::new();
    for (t, (&observation, loading)) in observations.iter().zip(loadings).enumerate() {
        let moments =
            combinations(t).iter().map(|combination| filter.moments(combination)).collect();
        updates.push(filter.step(observation, loading));
        periods.push(Period {
            moments,
            with_error: Vector::from_column_slice(&filter.covariance_with_error),
        });
    }

    // Going back, the sums gather what the later observations say of each period's states.
    let mut sums = Sums {
        r: [(); 2].map(|()| Vector::zeros(size)),
        n: [(); 3].map(|()| Matrix::zeros(size, size)),
    };
    let mut means = Matrix::zeros(observations.len(), periods[0].moments.len());
    let mut variances = means.clone();
    for (t, period) in periods.into_iter().enumerate().rev() {
        let mut loading = Vector::zeros(size);
        loadings[t].add_to(loading.as_mut_slice(), 1.0);
        sums.go_back(model);
        sums.observe(&updates[t], &loading, period.with_error);
        for (k, Moments { mean, variance, finite, diffuse }) in period.moments.iter().enumerate() {
            means[(t, k)] =
                mean + dot(finite, sums.r[0].as_slice()) + dot(diffuse, sums.r[1].as_slice());
            let explained = sums.form(0, finite, finite)
                + 2.0 * sums.form(1, diffuse, finite)
                + sums.form(2, diffuse, diffuse);
            variances[(t, k)] = (variance - explained).max(0.0);
        }
    }

    // A stationary state starts from its finite variance, and any other from a diffuse one.
    let first_state = |i: usize| {
        if model.damping[i].is_some() { first_variances[i] * sums.r[0][i] } else { sums.r[1][i] }
    };
    Smoothed { updates, means, variances, first_state: (0..size).map(first_state).collect() }
}

impl Sums {
    /// a′Nb, for the part of N with this power of 1/κ. An empty `a` stands for zeros.
    fn form(&self, power: usize, a: &[f64], b: &[f64]) -> f64 {
        let columns = self.n[power].as_slice().chunks(self.r[0].len());
        a.iter().zip(columns).map(|(a, column)| a * dot(b, column)).sum()
    }

    /// r ← T′r and N ← T′NT.
    fn go_back(&mut self, model: &StateSpace<f64>) {
        let times_transposed = |columns: &mut [f64]| {
            let mut product = vec![0.0; model.transition.len()];
            for column in columns.chunks_exact_mut(product.len()) {
                product.fill(0.0);
                for ((row, value), damping) in
                    model.transition.iter().zip(&*column).zip(&model.damping)
                {
                    row.add_to(&mut product, value * damping.unwrap_or(1.0));
                }
                column.copy_from_slice(&product);
            }
        };
        self.r.iter_mut().for_each(|r| times_transposed(r.as_mut_slice()));
        for n in self.n.iter_mut().filter(|n| n.iter().any(|&entry| entry != 0.0)) {
            times_transposed(n.as_mut_slice());
            n.transpose_mut();
            times_transposed(n.as_mut_slice());
        }
    }

    /// r ← L′r and N ← L′NL, with L = I − gain·z′.
    fn pass(&mut self, gain: &Vector, z: &Vector) {
        self.r.iter_mut().for_each(|r| r.axpy(-gain.dot(r), z, 1.0));
        for n in &mut self.n {
            let moved = &*n * gain;
            subtract_crossed(n, z, &(&moved - z * (gain.dot(&moved) / 2.0)));
        }
    }

    fn observe(&mut self, update: &Update<f64>, z: &Vector, moved: Vector) {
        match *update {
            Update::Missing => {}
            Update::Regular { error, variance } => {
                self.pass(&(moved / variance), z);
                self.r[0].axpy(error / variance, z, 1.0);
                self.n[0].ger(1.0 / variance, z, z, 1.0);
            }
            Update::Diffuse { error, variance, size, ref gain } => {
                let gain = Vector::from_column_slice(gain);
                let next_gain = (moved - &gain * variance) / size;
                let [first, second] = [0, 1].map(|order| &self.n[order] * &next_gain);
                let from_r = next_gain.dot(&self.r[0]);
                let from_n = next_gain.dot(&first);
                self.pass(&gain, z);
                self.r[1].axpy(error / size - from_r, z, 1.0);
                for (n, crossed, square) in
                    [(1, first, 1.0 / size), (2, second, from_n - variance / (size * size))]
                {
                    subtract_crossed(
                        &mut self.n[n],
                        z,
                        &(&crossed - z * (gain.dot(&crossed) + square / 2.0)),
                    );
                }
            }
        }
    }
}

/// N ← N − ab′ − ba′.
fn subtract_crossed(n: &mut Matrix, a: &Vector, b: &Vector) {
    n.ger(-1.0, a, b, 1.0);
    n.ger(-1.0, b, a, 1.0);
}
