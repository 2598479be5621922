//! Reduced-rank regression, real and complex, on one sample or in every lane at once.
//!
//! It starts from the factorised cross-products of an unrestricted regression of several responses.
//! If Π is a block of its coefficients, W their block of (X′X)⁻¹ and Ω the residuals' products, the
//! squared canonical correlations λ, given all other regressors, have the odds λ/(1 − λ) that are the
//! eigenvalues of Ω⁻¹Π*W⁻¹Π. A complex matrix A + iB is handled as the real [A, −B; B, A].

use std::ops::Range;

use nalgebra::{Complex, DMatrix};

use super::lanes::{Real, Sparse, inner, vectorised};
use super::symmetric::{Symmetric, grow, zeros};

pub type ComplexMatrix = DMatrix<Complex<f64>>;

/// Which coefficients are to have a low rank.
#[derive(Debug, Clone)]
pub struct Block {
    /// The regression is on so many leading columns.
    pub regressors: usize,
    pub responses: Range<usize>,
    /// Each row of Π as weights on the regression's coefficients: all the real parts, then any
    /// imaginary ones.
    pub rows: Vec<Sparse>,
    pub is_complex: bool,
}

impl Block {
    /// The coefficients of these columns.
    pub fn of(
        columns: impl IntoIterator<Item = usize>,
        regressors: usize,
        responses: Range<usize>,
    ) -> Self {
        let rows = columns.into_iter().map(Sparse::unit).collect();
        Self { regressors, responses, rows, is_complex: false }
    }

    fn parts(&self) -> usize {
        1 + usize::from(self.is_complex)
    }

    /// The highest rank that Π can have.
    pub fn full_rank(&self) -> usize {
        self.responses.len().min(self.rows.len() / self.parts())
    }
}

/// Scratch space for one thread.
#[derive(Debug, Clone, Default)]
pub struct ReducedRank<R> {
    /// Each row's weights, solved through the factors.
    solved: Vec<R>,
    /// Π by rows, as the block lists them.
    estimates: Vec<R>,
    whitened: Vec<R>,
    /// W and Ω, factorised.
    covariance: Symmetric<R>,
    residual: Symmetric<R>,
    columns: Vec<R>,
    /// Π*W⁻¹Π, of the whitened responses.
    explained: Vec<R>,
    rotations: Vec<R>,
    odds: Vec<R>,
}

impl<R: Real> ReducedRank<R> {
    /// λ/(1 − λ) for each response, largest first.
    #[inline(always)]
    pub fn odds(&mut self, factors: &Symmetric<R>, block: &Block) -> &[R] {
        let size = self.explain(factors, block);
        diagonalise(&mut self.explained, &mut [], size);
        let odds = grow(&mut self.odds, size);
        for i in 0..size {
            odds[i] = self.explained[i * (size + 1)].map(|x| if x < 0.0 { 0.0 } else { x });
            for j in (0..i).rev() {
                let a = odds[j];
                let b = odds[j + 1];
                odds[j] = a.zip(b, |a, b| if a < b { b } else { a });
                odds[j + 1] = a.zip(b, |a, b| if a < b { a } else { b });
            }
        }
        // A complex matrix has each of its eigenvalues twice.
        (0..block.responses.len()).for_each(|k| odds[k] = odds[k * block.parts()]);
        &odds[..block.responses.len()]
    }

    /// How much the block lowers the residual sum of squares of each response.
    #[inline(always)]
    pub fn gains(&mut self, factors: &Symmetric<R>, block: &Block) -> &[R] {
        self.estimate(factors, block);
        let rows = block.rows.len();
        let count = block.responses.len();
        let gains = grow(&mut self.odds, count);
        let column = grow(&mut self.columns, rows);
        for (response, gain) in gains.iter_mut().enumerate() {
            (0..rows).for_each(|row| column[row] = self.estimates[row * count + response]);
            self.covariance.solve_lower(0, column);
            *gain = self.covariance.weighted_product(0, column, column);
        }
        gains
    }

    /// The first response's estimate of each row, over the root of its entry of (X′X)⁻¹.
    #[inline(always)]
    pub fn standardised(&mut self, factors: &Symmetric<R>, block: &Block) -> &[R] {
        self.solve(factors, block);
        let ratios = grow(&mut self.odds, block.rows.len());
        for (row, ratio) in ratios.iter_mut().enumerate() {
            let solved = &self.solved[row * block.regressors..][..block.regressors];
            let variance = factors.weighted_product(0, solved, solved);
            *ratio = self.estimates[row * block.responses.len()] / variance.map(f64::sqrt);
        }
        ratios
    }

    #[inline(never)]
    fn solve(&mut self, factors: &Symmetric<R>, block: &Block) {
        vectorised!({
            let width = block.regressors;
            let count = block.responses.len();
            let solved = zeros(&mut self.solved, block.rows.len() * width);
            let estimates = grow(&mut self.estimates, block.rows.len() * count);
            for (row, weights) in block.rows.iter().enumerate() {
                let solved = &mut solved[row * width..][..width];
                let first = weights.0.first().map_or(0, |&(column, _)| column);
                weights.add_to(solved, R::from(1.0));
                factors.solve_lower(first, &mut solved[first..]);
                for (k, response) in block.responses.clone().enumerate() {
                    estimates[row * count + k] =
                        inner(&solved[first..], &factors.row(response)[first..]);
                }
            }
        })
    }

    /// Finds Π, and factorises W.
    #[inline(never)]
    fn estimate(&mut self, factors: &Symmetric<R>, block: &Block) {
        vectorised!({
            self.solve(factors, block);
            let width = block.regressors;
            let half = block.rows.len() / block.parts();
            let row = |number: usize| &self.solved[number * width..][..width];
            self.covariance.resize(block.rows.len());
            for i in 0..half {
                for j in 0..=i {
                    let mut real = factors.weighted_product(0, row(i), row(j));
                    if block.is_complex {
                        real += factors.weighted_product(0, row(half + i), row(half + j));
                        let imaginary = factors.weighted_product(0, row(half + i), row(j))
                            - factors.weighted_product(0, row(i), row(half + j));
                        self.covariance.set(half + i, half + j, real);
                        self.covariance.set(half + j, i, imaginary * -1.0);
                        self.covariance.set(half + i, j, imaginary);
                    }
                    self.covariance.set(i, j, real);
                }
            }
            self.covariance.factorise();
        })
    }

    /// Fills `explained`, and gives its size.
    #[inline(never)]
    fn explain(&mut self, factors: &Symmetric<R>, block: &Block) -> usize {
        vectorised!({
            self.estimate(factors, block);
            let rows = block.rows.len();
            let count = block.responses.len();
            let first = block.responses.start;
            self.residual.resize(count);
            for i in 0..count {
                for j in 0..=i {
                    self.residual.set(
                        i,
                        j,
                        factors.remainder(block.regressors, first + i, first + j),
                    );
                }
            }
            self.residual.factorise();
            let whitened = grow(&mut self.whitened, rows * count);
            whitened.copy_from_slice(&self.estimates[..rows * count]);
            whitened.chunks_exact_mut(count).for_each(|row| self.residual.solve_lower(0, row));

            let size = count * block.parts();
            let half = rows / block.parts();
            let columns = grow(&mut self.columns, size * rows);
            for (k, column) in columns.chunks_exact_mut(rows).enumerate() {
                let scale = self.residual.inverse_pivots()[k % count].map(f64::sqrt);
                for (row, value) in column.iter_mut().enumerate() {
                    let (source, sign) = match (k < count, row < half) {
                        (true, _) => (row, 1.0),
                        (false, true) => (row + half, -1.0),
                        (false, false) => (row - half, 1.0),
                    };
                    *value = whitened[source * count + k % count] * scale * sign;
                }
                self.covariance.solve_lower(0, column);
            }
            let explained = grow(&mut self.explained, size * size);
            for i in 0..size {
                for j in 0..=i {
                    let product = self.covariance.weighted_product(
                        0,
                        &columns[i * rows..][..rows],
                        &columns[j * rows..],
                    );
                    (explained[i * size + j], explained[j * size + i]) = (product, product);
                }
            }
            size
        })
    }
}

/// Jacobi's method, with a fixed number of sweeps so that lanes do not affect one another. Each
/// row of `rotations`, if there is any, is turned into an eigenvector.
#[inline(never)]
fn diagonalise<R: Real>(matrix: &mut [R], rotations: &mut [R], size: usize) {
    vectorised!({
        let sweeps = match (size, rotations.is_empty()) {
            (..=2, _) => 1,
            (_, true) => 3 + size.ilog2(),
            (_, false) => 10 + 2 * size.ilog2(),
        };
        let one = R::from(1.0);
        for _ in 0..sweeps {
            for (p, q) in (0..size).flat_map(|p| (p + 1..size).map(move |q| (p, q))) {
                let off = matrix[p * size + q];
                let gap = (matrix[q * size + q] - matrix[p * size + p]) * 0.5;
                // Squares of what is left would underflow, which is slow.
                let off = off.zip(matrix[q * size + q] + matrix[p * size + p], |off, diagonal| {
                    if off.abs() < 1e-30 * diagonal { 0.0 } else { off }
                });
                let root = (gap * gap + off * off).map(f64::sqrt);
                let tangent = off / gap.zip(root, |gap, root| gap + (root + 1e-300).copysign(gap));
                let cosine = one / (one + tangent * tangent).map(f64::sqrt);
                let sine = tangent * cosine;
                let turned = |a: R, b: R| (cosine * a - sine * b, sine * a + cosine * b);
                for k in (0..size).filter(|&k| k != p && k != q) {
                    let (a, b) = turned(matrix[p * size + k], matrix[q * size + k]);
                    (matrix[p * size + k], matrix[k * size + p]) = (a, a);
                    (matrix[q * size + k], matrix[k * size + q]) = (b, b);
                }
                matrix[p * size + p] -= tangent * off;
                matrix[q * size + q] += tangent * off;
                (matrix[p * size + q], matrix[q * size + p]) = (R::default(), R::default());
                for k in 0..size.min(rotations.len()) {
                    (rotations[p * size + k], rotations[q * size + k]) =
                        turned(rotations[p * size + k], rotations[q * size + k]);
                }
            }
        }
    })
}

/// A column for each response, by falling correlation.
#[derive(Debug, Clone)]
pub struct Canonical {
    /// λ/(1 − λ).
    pub odds: Vec<f64>,
    /// The combinations of the responses.
    pub of_responses: ComplexMatrix,
    /// The combinations of the block's regressors that predict them. At rank r, Π is spanned by the
    /// first r.
    pub of_regressors: ComplexMatrix,
}

impl Canonical {
    /// `None` if the regression is singular.
    pub fn new(factors: &Symmetric<f64>, block: &Block) -> Option<Self> {
        let mut work = ReducedRank::default();
        let size = work.explain(factors, block);
        let count = block.responses.len();
        work.rotations = (0..size * size).map(|at| f64::from(at % (size + 1) == 0)).collect();
        diagonalise(&mut work.explained, &mut work.rotations, size);
        let value = |k: usize| work.explained[k * (size + 1)];
        let mut order: Vec<usize> = (0..size).collect();
        order.sort_by(|&a, &b| value(b).total_cmp(&value(a)));
        let chosen: Vec<usize> = order.into_iter().step_by(block.parts()).collect();
        for part in work.rotations.chunks_exact_mut(count) {
            part.iter_mut().zip(work.residual.inverse_pivots()).for_each(|(x, d)| *x *= d.sqrt());
            work.residual.solve_upper(part);
        }
        let complex = |parts: &[f64], real: usize, offset: usize| {
            Complex::new(parts[real], if block.is_complex { parts[real + offset] } else { 0.0 })
        };
        let half = block.rows.len() / block.parts();
        let of_responses = ComplexMatrix::from_fn(count, count, |i, k| {
            complex(&work.rotations, chosen[k] * size + i, count)
        });
        let estimates = ComplexMatrix::from_fn(half, count, |i, j| {
            complex(&work.estimates, i * count + j, half * count)
        });
        (0..size).all(|k| value(k).is_finite()).then(|| Self {
            odds: chosen.iter().map(|&k| value(k).max(0.0)).collect(),
            of_regressors: estimates * &of_responses,
            of_responses,
        })
    }

    /// The squared canonical correlations.
    pub fn correlations(&self) -> Vec<f64> {
        self.odds.iter().map(|odds| odds / (1.0 + odds)).collect()
    }
}
