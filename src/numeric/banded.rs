//! The Cholesky factor of a symmetric banded matrix, at a cost that is linear in its size.

use super::dense::{add_scaled, dot, sum_of_squares};

/// The lower triangle L, where LL′ is the matrix.
#[derive(Debug, Clone)]
pub struct BandFactor {
    /// The diagonals below the main one.
    width: usize,
    /// Each row from `width` places before its diagonal up to that, with zeros outside the matrix.
    entries: Vec<f64>,
}

impl BandFactor {
    /// `entry(row, back)` lies so many places to the left of the diagonal. `None` if the matrix is not
    /// positive definite.
    pub fn new(size: usize, width: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Self> {
        let mut entries = vec![0.0; size * (width + 1)];
        for row in 0..size {
            let (above, rest) = entries.split_at_mut(row * (width + 1));
            let current = &mut rest[..=width];
            for back in (1..=width.min(row)).rev() {
                let other = &above[(row - back) * (width + 1)..][..=width];
                let known = dot(&current[..width - back], &other[back..]);
                current[width - back] = (entry(row, back) - known) / other[width];
            }
            let pivot = entry(row, 0) - sum_of_squares(&current[..width]);
            if !(pivot > 0.0 && pivot.is_finite()) {
                return None;
            }
            current[width] = pivot.sqrt();
        }
        Some(Self { width, entries })
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.entries.chunks_exact(self.width + 1)
    }

    /// Gives the entry of L that lies so many places to the left of the diagonal.
    pub fn entry(&self, row: usize, back: usize) -> f64 {
        match self.width.checked_sub(back) {
            Some(place) => self.entries[row * (self.width + 1) + place],
            None => 0.0,
        }
    }

    /// Gives the log-determinant of the matrix that was factorised.
    pub fn log_determinant(&self) -> f64 {
        2.0 * self.rows().map(|row| row[self.width].ln()).sum::<f64>()
    }

    /// Solves Lx = b in place, in as many leading rows as `b` has. If the matrix is the covariance of b,
    /// x holds its standardised prediction errors.
    pub fn whiten(&self, b: &mut [f64]) {
        for (at, row) in self.rows().enumerate().take(b.len()) {
            let reach = self.width.min(at);
            let known: f64 =
                b[at - reach..at].iter().zip(&row[self.width - reach..]).map(|(x, l)| x * l).sum();
            b[at] = (b[at] - known) / row[self.width];
        }
    }

    /// Solves LL′x = b in place.
    pub fn solve(&self, b: &mut [f64]) {
        self.whiten(b);
        for (at, row) in self.rows().enumerate().rev() {
            b[at] /= row[self.width];
            let reach = self.width.min(at);
            let solved = b[at];
            add_scaled(&mut b[at - reach..at], -solved, &row[self.width - reach..]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Matrix;

    #[test]
    fn it_agrees_with_dense_algebra() {
        let size = 12;
        let width = 3;
        let entry =
            |row: usize, back: usize| [9.0, 2.0, -1.0, 0.5][back] + (row as f64).sin() / 2.0;
        let dense = Matrix::from_fn(size, size, |i, j| {
            if i.abs_diff(j) <= width { entry(i.max(j), i.abs_diff(j)) } else { 0.0 }
        });
        let factor = BandFactor::new(size, width, entry).unwrap();
        let lower = dense.cholesky().unwrap().l();
        assert!(
            (factor.log_determinant() - 2.0 * lower.diagonal().map(f64::ln).sum()).abs() < 1e-12
        );

        let b = Matrix::from_fn(size, 1, |row, _| (row as f64).cos());
        let mut x = b.clone();
        factor.whiten(x.as_mut_slice());
        assert!((&lower * &x - &b).amax() < 1e-12);
        x.copy_from(&b);
        factor.solve(x.as_mut_slice());
        assert!((&lower * lower.transpose() * x - b).amax() < 1e-12);
        assert!(BandFactor::new(size, 1, |_, back| [1.0, 0.9][back]).is_none());
    }
}
