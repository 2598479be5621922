//! Kunst's prior on the processes of two series (equations 12 and 16).

use nalgebra::{Matrix2, Vector2};

use super::PairPrior;
use super::classes::PAIR_CLASSES;
use super::regression::{QUARTERS, WAVES};
use crate::numeric::innovations::is_stationary;
use crate::numeric::monte_carlo::Stream;
use crate::numeric::polynomial::product;
use crate::numeric::samples::Recursion;

type Square = Matrix2<f64>;

/// The weights on lags 1 to 4 of the regressors at 0, π and π/2.
const LEVELS: [[f64; QUARTERS]; 3] =
    [[1.0, 1.0, 1.0, 1.0], [1.0, -1.0, 1.0, -1.0], [0.0, 1.0, 0.0, -1.0]];

/// The eigenvectors T and the eigenvalues D of Π = TDT⁻¹ at one frequency.
#[derive(Clone, Copy)]
struct Jordan(Square, Vector2<f64>);

impl Jordan {
    fn matrix(self) -> Square {
        let Self(t, d) = self;
        t * Square::from_diagonal(&d) * Square::new(1.0, -t.m12, -t.m21, 1.0)
            / (1.0 - t.m12 * t.m21)
    }
}

fn rotation(stream: &mut Stream) -> Square {
    Square::new(1.0, stream.normal(), stream.normal(), 1.0)
}

fn first(rank: usize, mut draw: impl FnMut() -> f64) -> Vector2<f64> {
    Vector2::from_fn(|k, _| if k < rank { draw() } else { 0.0 })
}

/// Whether every root but the intended unit roots is stable.
fn is_stable(rank: usize, at_pi: Square, at_half_pi: Square) -> bool {
    // The autoregression of the first differences: S(z) − Π₂(z + z³) − Π₃(z² + z³).
    let entry = |i: usize, j: usize| {
        let identity = f64::from(i == j);
        let a = at_pi[(i, j)];
        let b = at_half_pi[(i, j)];
        [identity, identity - a, identity - b, identity - a - b]
    };
    let main = product(&entry(0, 0), &entry(1, 1));
    let cross = product(&entry(0, 1), &entry(1, 0));
    let mut determinant: Vec<f64> =
        main.iter().zip(cross).map(|(main, cross)| main - cross).collect();
    for _ in rank..2 {
        determinant.truncate(determinant.len() - 3);
        for k in 1..determinant.len() {
            determinant[k] -= determinant[k.saturating_sub(3)..k].iter().sum::<f64>();
        }
    }
    is_stationary(&determinant[1..].iter().map(|c| -c).collect::<Vec<_>>())
}

/// Each frequency has its own eigenvectors, and explosive draws are thrown away.
fn separate(rank: usize, stream: &mut Stream) -> [Jordan; 3] {
    loop {
        let [at_pi, at_half_pi] =
            [(); 2].map(|()| Jordan(rotation(stream), first(rank, || 2.0 * stream.uniform())));
        if is_stable(rank, at_pi.matrix(), at_half_pi.matrix()) {
            return [Jordan(Square::identity(), Vector2::zeros()), at_pi, at_half_pi];
        }
    }
}

/// One T, and roots that are uniform where their sizes add up to at most 2.
fn shared(long_run_rank: usize, rank: usize, stream: &mut Stream) -> [Jordan; 3] {
    let t = rotation(stream);
    let mut exponential = || -(1.0 - stream.uniform()).ln();
    let sizes = [long_run_rank, rank, rank].map(|count| first(count, &mut exponential));
    let scale = 2.0 / (sizes.iter().map(Vector2::sum).sum::<f64>() + exponential());
    [Jordan(t, sizes[0] * -scale), Jordan(t, sizes[1] * scale), Jordan(t, sizes[2] * scale)]
}

impl PairPrior {
    /// Writes a process of this class into one lane.
    pub(super) fn draw(
        self,
        class: usize,
        stream: &mut Stream,
        process: &mut Recursion,
        lane: usize,
    ) {
        let [rank, deterministic] = PAIR_CLASSES[class].code;
        let parts = match self.cointegrated > 0.0 {
            true => shared(usize::from(stream.uniform() < self.cointegrated), rank, stream),
            false => separate(rank, stream),
        };
        let matrices = parts.map(Jordan::matrix);
        let drift = first(2, || stream.normal());
        let [a, b, c] =
            [1, 2, 2].map(|part| parts[part].0 * first(rank * deterministic, || stream.normal()));
        for k in 0..QUARTERS {
            let mut weights: Square =
                matrices.iter().zip(LEVELS).map(|(matrix, level)| matrix * level[k]).sum();
            weights += Square::identity() * f64::from(k + 1 == QUARTERS);
            let input = drift + a * WAVES[1][k] + b * WAVES[2][k] + c * WAVES[3][k];
            for to in 0..2 {
                (0..2)
                    .for_each(|from| process.weight(to, from, k + 1).0[lane] = weights[(to, from)]);
                process.inputs[2 * k + to].0[lane] = input[to];
            }
        }
    }
}
