//! A matrix of cross-products and its LDL′ factors, in every lane at once.
//!
//! This is the least squares of simulations, whose data is well scaled. A lane whose matrix is
//! singular turns to NaN and leaves the others alone.

use super::Matrix;
use super::lanes::{Real, inner, products_with_each, residual_squares, vectorised};

/// Less than this share of a column's square is rounding.
const ROUNDING: f64 = 1e-12;

#[inline(always)]
fn or_singular(left: f64, all: f64) -> f64 {
    if left > ROUNDING * all { left } else { f64::NAN }
}

/// As [`residual_squares`], but by cross-products where those lose no more than three digits.
#[inline(never)]
pub fn quick_residual_squares<R: Real>(columns: &mut [R], rows: usize) -> R {
    const LEAST_SHARE_LEFT: f64 = 1e-3;
    let count = columns.len() / rows;
    let mut products = Symmetric::default();
    if count <= 2 {
        return residual_squares(columns, rows);
    }
    products.set_to_products(&columns.chunks_exact(rows).collect::<Vec<_>>());
    let squares: Vec<R> = (0..count).map(|k| products.entry(k, k)).collect();
    products.factorise_leading(count);
    let loses_digits = |k: usize| {
        (products.pivot(k) / squares[k]).any(|share| share.is_nan() || share < LEAST_SHARE_LEFT)
    };
    if (0..count).any(loses_digits) {
        residual_squares(columns, rows)
    } else {
        products.pivot(count - 1)
    }
}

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
    pub fn row_mut(&mut self, row: usize) -> &mut [R] {
        &mut self.entries[row * self.size..][..=row]
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, value: R) {
        self.entries[row * self.size + column] = value;
    }

    /// Sets it to the cross-products of columns of one length.
    #[inline(never)]
    pub fn set_to_products(&mut self, columns: &[&[R]]) {
        self.resize(columns.len());
        vectorised!(for (i, column) in columns.iter().enumerate() {
            products_with_each(column, |j| columns[j], self.row_mut(i));
        })
    }

    /// Sets every entry to zero.
    #[inline(always)]
    pub fn clear(&mut self, size: usize) {
        self.resize(size);
        self.entries[..size * size].fill(R::default());
    }

    #[inline(always)]
    pub fn size(&self) -> usize {
        self.size
    }

    /// In either triangle.
    #[inline(always)]
    pub fn entry(&self, row: usize, column: usize) -> R {
        self.entries[row.max(column) * self.size + row.min(column)]
    }

    /// In either triangle.
    #[inline(always)]
    pub fn add(&mut self, row: usize, column: usize, value: R) {
        self.entries[row.max(column) * self.size + row.min(column)] += value;
    }

    /// Once factorised: the product of two columns, net of the first so many.
    #[inline(always)]
    pub fn remainder(&self, first: usize, row: usize, column: usize) -> R {
        let long = self.row(row.max(column));
        let short = self.row(row.min(column));
        let last = short.len() - 1;
        let mut sum = if row == column { short[last] } else { long[last] * short[last] };
        for k in first..last {
            sum += long[k] * short[k] * self.pivot(k);
        }
        sum
    }

    /// Once factorised: how many times larger the determinant of the products of the last `count`
    /// columns is net of the `first` so many than net of all the others.
    #[inline(never)]
    pub fn determinant_ratio(&self, first: usize, count: usize, scratch: &mut Self) -> R {
        vectorised!({
            let last = self.size - count;
            let mut ratio = R::from(1.0);
            scratch.resize(count);
            for i in 0..count {
                for j in 0..=i {
                    scratch.set(i, j, self.remainder(first, last + i, last + j));
                }
            }
            scratch.factorise();
            for k in 0..count {
                ratio = ratio * scratch.pivot(k) * self.inverse_pivots[last + k];
            }
            ratio
        })
    }

    /// Once factorised: the coefficients of column `response` on as many leading columns as fit.
    #[inline(always)]
    pub fn coefficients(&self, response: usize, estimates: &mut [R]) {
        estimates.copy_from_slice(&self.row(response)[..estimates.len()]);
        self.solve_upper(estimates);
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
        if self.size == 1 {
            self.eliminate(1, or_singular);
        } else {
            self.factorise_leading(self.size);
        }
    }

    /// Factorises the first `count` columns, and leaves the products of the others net of those.
    #[inline(never)]
    pub fn factorise_leading(&mut self, count: usize) {
        vectorised!(self.eliminate(count, or_singular))
    }

    /// A column of which the earlier ones leave less than `least` counts for nothing in later solutions.
    #[inline(never)]
    pub fn factorise_skipping(&mut self, least: f64) {
        let or_skipped = |left: f64, _| if left < least { f64::INFINITY } else { left };
        vectorised!(self.eliminate(self.size, or_skipped))
    }

    /// `checked` gives a pivot, from what the earlier columns leave of a square and the whole of it.
    #[inline(always)]
    fn eliminate(&mut self, count: usize, checked: impl Fn(f64, f64) -> f64 + Copy) {
        let size = self.size;
        // A column at a time, since its entries do not wait for one another as those of a row do.
        for i in 0..size {
            let (row, later_rows) = self.entries[i * size..size * size].split_at_mut(size);
            let leading = i.min(count);
            let mut pivot = row[i];
            for (entry, &inverse) in row[..leading].iter_mut().zip(&self.inverse_pivots) {
                pivot -= *entry * *entry * inverse;
                *entry = *entry * inverse;
            }
            if i < count {
                pivot = pivot.zip(row[i], checked);
                self.inverse_pivots[i] = R::from(1.0) / pivot;
            }
            row[i] = pivot;
            for later in later_rows.chunks_exact_mut(size).filter(|_| leading > 0) {
                let known = inner(&later[..leading], row);
                later[i] -= known;
            }
        }
    }

    /// Solves Lx = b in place, in the rows and columns from `first` on.
    #[inline(never)]
    pub fn solve_lower(&self, first: usize, b: &mut [R]) {
        vectorised!({
            for i in 1..b.len() {
                let known = inner(&b[..i], &self.row(first + i)[first..]);
                b[i] -= known;
            }
        })
    }

    /// Solves L′x = b in place, in as many leading rows and columns as `b` has.
    #[inline(never)]
    pub fn solve_upper(&self, b: &mut [R]) {
        vectorised!({
            for i in (1..b.len()).rev() {
                let solved = b[i];
                for (value, &entry) in b[..i].iter_mut().zip(self.row(i)) {
                    *value -= solved * entry;
                }
            }
        })
    }

    /// Once factorised: solves Mx = b in place.
    #[inline(always)]
    pub fn solve(&self, b: &mut [R]) {
        if let [only] = b {
            *only = *only * self.inverse_pivots[0];
            return;
        }
        self.solve_lower(0, b);
        b.iter_mut()
            .zip(&self.inverse_pivots)
            .for_each(|(value, &inverse)| *value = *value * inverse);
        self.solve_upper(b);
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
    #[inline(never)]
    pub fn trace_of_ratio(&self, other: &Self, scratch: &mut Vec<R>) -> R {
        vectorised!({
            let mut trace = R::default();
            for k in 0..self.size {
                let direction = zeros(scratch, k + 1);
                direction[k] = R::from(1.0);
                self.solve_upper(direction);
                let mut form = R::default();
                for i in 0..=k {
                    let row = other.row(i);
                    form +=
                        (inner(&row[..i], direction) * 2.0 + row[i] * direction[i]) * direction[i];
                }
                trace += form * self.inverse_pivots[k];
            }
            trace
        })
    }
}

impl Symmetric<f64> {
    /// The factors of R′R, given the entries of an upper triangle R.
    pub fn of_triangle(size: usize, r: impl Fn(usize, usize) -> f64) -> Self {
        let mut factors = Self::default();
        factors.resize(size);
        for i in 0..size {
            (0..i).for_each(|j| factors.set(i, j, r(j, i) / r(j, j)));
            factors.set(i, i, r(i, i).powi(2));
            factors.inverse_pivots[i] = r(i, i).powi(-2);
        }
        factors
    }

    /// A triangle whose columns have the products of those from `first` on, net of the earlier ones.
    pub fn triangle(&self, first: usize) -> Matrix {
        Matrix::from_fn(self.size - first, self.size - first, |i, j| {
            let weight = if i < j { self.entry(first + j, first + i) } else { f64::from(i == j) };
            weight * self.pivot(first + i).sqrt()
        })
    }
}

/// Makes room in scratch space, which allocates only on its first use.
#[inline(always)]
pub fn grow<R: Real>(scratch: &mut Vec<R>, length: usize) -> &mut [R] {
    #[cold]
    #[inline(never)]
    fn allocate<R: Real>(scratch: &mut Vec<R>, length: usize) {
        scratch.resize(length, R::default());
    }

    if scratch.len() < length {
        allocate(scratch, length);
    }
    &mut scratch[..length]
}

#[inline(always)]
pub fn zeros<R: Real>(scratch: &mut Vec<R>, length: usize) -> &mut [R] {
    let room = grow(scratch, length);
    room.fill(R::default());
    room
}
