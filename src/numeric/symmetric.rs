//! A matrix of cross-products and its LDL′ factors, in every lane at once.
//!
//! This is the least squares of simulations, whose data is well scaled. A lane whose matrix is
//! singular turns to NaN and leaves the others alone.

use super::lanes::{Real, inner};

/// Less than this share of a column's square is rounding.
const ROUNDING: f64 = 1e-12;

/// Holds the lower triangle by rows; once factorised, L below the diagonal and D on it.
#[derive(Debug, Clone, Default)]
pub struct Symmetric<R> {
    size: usize,
    entries: Vec<R>,
    inverse_pivots: Vec<R>,
}

impl<R: Real> Symmetric<R> {
    /// The entries must all be set again afterwards.
    #[inline(always)]
    pub fn resize(&mut self, size: usize) {
        self.size = size;
        grow(&mut self.entries, size * size);
        grow(&mut self.inverse_pivots, size);
    }

    /// Up to and including the diagonal.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[R] {
        &self.entries[row * self.size..][..=row]
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, value: R) {
        self.entries[row * self.size + column] = value;
    }

    /// What the earlier columns leave of this one's square.
    #[inline(always)]
    pub fn pivot(&self, column: usize) -> R {
        self.entries[column * (self.size + 1)]
    }

    #[inline(always)]
    pub fn inverse_pivots(&self) -> &[R] {
        &self.inverse_pivots[..self.size]
    }

    #[inline(always)]
    pub fn factorise(&mut self) {
        let size = self.size;
        for i in 0..size {
            let (done, rest) = self.entries.split_at_mut(i * size);
            let row = &mut rest[..=i];
            for j in 1..i {
                let known = inner(&row[..j], &done[j * size..]);
                row[j] -= known;
            }
            let mut pivot = row[i];
            for (entry, &inverse) in row[..i].iter_mut().zip(&self.inverse_pivots) {
                pivot -= *entry * *entry * inverse;
                *entry = *entry * inverse;
            }
            row[i] =
                pivot.zip(row[i], |left, all| if left > ROUNDING * all { left } else { f64::NAN });
            self.inverse_pivots[i] = R::from(1.0) / row[i];
        }
    }

    /// Solves Lx = b in place, in the rows and columns from `first` on.
    #[inline(always)]
    pub fn solve_lower(&self, first: usize, b: &mut [R]) {
        for i in 1..b.len() {
            let known = inner(&b[..i], &self.row(first + i)[first..]);
            b[i] -= known;
        }
    }

    /// Solves L′x = b in place, in as many leading rows and columns as `b` has.
    #[inline(always)]
    pub fn solve_upper(&self, b: &mut [R]) {
        for i in (1..b.len()).rev() {
            let solved = b[i];
            for (value, &entry) in b[..i].iter_mut().zip(self.row(i)) {
                *value -= solved * entry;
            }
        }
    }

    /// a′D⁻¹b, where both begin at row `first`.
    #[inline(always)]
    pub fn weighted_product(&self, first: usize, a: &[R], b: &[R]) -> R {
        let mut sum = R::default();
        for ((&a, &b), &inverse) in a.iter().zip(b).zip(&self.inverse_pivots[first..]) {
            sum += a * b * inverse;
        }
        sum
    }

    /// tr(M⁻¹A), where M is this matrix, factorised, and A is not factorised.
    #[inline(always)]
    pub fn trace_of_ratio(&self, other: &Self, scratch: &mut Vec<R>) -> R {
        let mut trace = R::default();
        for k in 0..self.size {
            let direction = zeros(scratch, k + 1);
            direction[k] = R::from(1.0);
            self.solve_upper(direction);
            let mut form = R::default();
            for i in 0..=k {
                let row = other.row(i);
                form += (inner(&row[..i], direction) * 2.0 + row[i] * direction[i]) * direction[i];
            }
            trace += form * self.inverse_pivots[k];
        }
        trace
    }
}

/// Makes room in scratch space, which allocates only on its first use.
#[inline(always)]
pub fn grow<R: Real>(scratch: &mut Vec<R>, length: usize) -> &mut [R] {
    if scratch.len() < length {
        scratch.resize(length, R::default());
    }
    &mut scratch[..length]
}

#[inline(always)]
pub fn zeros<R: Real>(scratch: &mut Vec<R>, length: usize) -> &mut [R] {
    let room = grow(scratch, length);
    room.fill(R::default());
    room
}
