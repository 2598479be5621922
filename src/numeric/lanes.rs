//! Several replications side by side, so that their arithmetic vectorises.
//!
//! Lanes never mix and no operation is fused or reordered, so a replication's result is the same
//! in any lane, on any processor, and as a plain `f64`.

use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

pub const LANES: usize = 8;
/// For a batch that would leave half of those empty.
pub const FEW_LANES: usize = 4;

#[derive(Debug, Clone, Copy)]
#[repr(align(32))]
pub struct SideBySide<const N: usize>(pub [f64; N]);

pub type Lanes = SideBySide<LANES>;

impl<const N: usize> Default for SideBySide<N> {
    #[inline(always)]
    fn default() -> Self {
        Self([0.0; N])
    }
}

/// One number, or one for each lane.
pub trait Real:
    Copy
    + Default
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Mul<f64, Output = Self>
    + Div<Output = Self>
    + AddAssign
    + SubAssign
{
    fn zip(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self;

    fn any(self, test: impl Fn(f64) -> bool) -> bool;

    #[inline(always)]
    fn map(self, function: impl Fn(f64) -> f64) -> Self {
        self.zip(self, |value, _| function(value))
    }
}

impl Real for f64 {
    #[inline(always)]
    fn zip(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        function(self, other)
    }

    #[inline(always)]
    fn any(self, test: impl Fn(f64) -> bool) -> bool {
        test(self)
    }
}

impl<const N: usize> Real for SideBySide<N> {
    #[inline(always)]
    fn zip(mut self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..N {
            self.0[lane] = function(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    fn any(self, test: impl Fn(f64) -> bool) -> bool {
        self.0.into_iter().fold(false, |found, value| found | test(value))
    }
}

impl Lanes {
    #[inline(always)]
    pub fn set_where(&mut self, is_wanted: [bool; LANES], value: Self) {
        self.0 =
            std::array::from_fn(|lane| if is_wanted[lane] { value.0[lane] } else { self.0[lane] });
    }
}

impl<const N: usize> From<f64> for SideBySide<N> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self([value; N])
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:tt $(, $assigning:ident $assign:ident)?;)*) => {$(
        impl<const N: usize, T: Into<Self>> $name<T> for SideBySide<N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: T) -> Self {
                self.zip(other.into(), |a, b| a $sign b)
            }
        }
        $(impl<const N: usize> $assigning for SideBySide<N> {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                *self = *self $sign other;
            }
        })?
    )*};
}

operators! {
    Add add +, AddAssign add_assign;
    Sub sub -, SubAssign sub_assign;
    Mul mul *;
    Div div /;
}

/// Runs a block with AVX2 where the processor has it.
///
/// That reaches only code that is inlined, so small helpers are `#[inline(always)]`. A large step is instead
/// `#[inline(never)]` and uses this macro itself: a copy of it in every kernel would take minutes to compile.
macro_rules! vectorised {
    ($work:expr) => {
        $crate::numeric::lanes::with_best_instructions(
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use vectorised;

#[inline(always)]
pub fn with_best_instructions<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: the processor has just been found to support AVX2.
        return unsafe { with_avx2(kernel) };
    }
    kernel()
}

/// Over the length of `a`. Two running sums let the additions overlap.
#[inline(always)]
pub fn inner<R: Real>(a: &[R], b: &[R]) -> R {
    let (a_pairs, a_rest) = a.as_chunks::<2>();
    let (b_pairs, b_rest) = b[..a.len()].as_chunks::<2>();
    let mut even = R::default();
    let mut odd = R::default();
    for (x, y) in a_pairs.iter().zip(b_pairs) {
        even += x[0] * y[0];
        odd += x[1] * y[1];
    }
    if let ([x], [y]) = (a_rest, b_rest) {
        even += *x * *y;
    }
    even + odd
}

/// Sets `products[k]` to the inner product of `column` with `other(k)`. Three at a time share their loads, which is
/// what limits the speed.
#[inline(always)]
pub fn products_with_each<'a, R: Real + 'a>(
    column: &[R],
    other: impl Fn(usize) -> &'a [R],
    products: &mut [R],
) {
    let (threes, rest) = products.as_chunks_mut::<3>();
    let mut first = 0;
    for three in threes {
        let a = &other(first)[..column.len()];
        let b = &other(first + 1)[..column.len()];
        let c = &other(first + 2)[..column.len()];
        let mut sums = [R::default(); 3];
        for t in 0..column.len() {
            sums[0] += column[t] * a[t];
            sums[1] += column[t] * b[t];
            sums[2] += column[t] * c[t];
        }
        *three = sums;
        first += 3;
    }
    for (k, product) in (first..).zip(rest) {
        *product = inner(column, other(k));
    }
}

/// `target += factor × source`.
#[inline(always)]
pub fn accumulate<R: Real>(target: &mut [R], factor: R, source: &[R]) {
    for (sum, &value) in target.iter_mut().zip(source) {
        *sum += factor * value;
    }
}

/// Takes the first so many columns out of the later ones, by modified Gram–Schmidt, and gives their squared lengths.
#[inline(never)]
pub fn sweep_out<R: Real>(columns: &mut [R], rows: usize, count: usize) -> Vec<R> {
    let mut lengths = Vec::with_capacity(count);
    vectorised!(for done in 0..count {
        let (first, later) = columns[done * rows..].split_at_mut(rows);
        let squares = inner(first, first);
        lengths.push(squares);
        for column in later.chunks_exact_mut(rows) {
            let factor = inner(first, column) / squares;
            for (value, &direction) in column.iter_mut().zip(&*first) {
                *value -= factor * direction;
            }
        }
    });
    lengths
}

/// The squared length of what the other columns leave of the last. It overwrites them.
pub fn residual_squares<R: Real>(columns: &mut [R], rows: usize) -> R {
    let count = columns.len() / rows;
    sweep_out(columns, rows, count)[count - 1]
}

/// The positions and values of what is not zero in a vector.
#[derive(Debug, Clone, Default)]
pub struct Sparse(pub Vec<(usize, f64)>);

impl Sparse {
    /// `values` begin at position `first`.
    pub fn new(first: usize, values: impl IntoIterator<Item = f64>) -> Self {
        Self((first..).zip(values).filter(|(_, value)| *value != 0.0).collect())
    }

    pub fn unit(position: usize) -> Self {
        Self(vec![(position, 1.0)])
    }

    /// Ones at these positions.
    pub fn sum(positions: impl IntoIterator<Item = usize>) -> Self {
        Self(positions.into_iter().map(|position| (position, 1.0)).collect())
    }

    pub fn difference(first: usize, second: usize) -> Self {
        Self(vec![(first, 1.0), (second, -1.0)])
    }

    /// Σ weight × values[position × stride].
    #[inline(always)]
    pub fn times<R: Real>(&self, values: &[R], stride: usize) -> R {
        let mut sum = R::default();
        for &(position, weight) in &self.0 {
            sum += values[position * stride] * weight;
        }
        sum
    }

    /// Sets `products[k]` to Σ weight × values[position × stride + k]. Three at a time share their weights.
    #[inline(always)]
    pub fn times_each<R: Real>(&self, values: &[R], stride: usize, products: &mut [R]) {
        let (threes, rest) = products.as_chunks_mut::<3>();
        let mut first = 0;
        for three in threes {
            let mut sums = [R::default(); 3];
            for &(position, weight) in &self.0 {
                let values = &values[position * stride + first..][..3];
                for k in 0..3 {
                    sums[k] += values[k] * weight;
                }
            }
            *three = sums;
            first += 3;
        }
        for (k, product) in (first..).zip(rest) {
            *product = self.times(&values[k..], stride);
        }
    }

    /// `target += factor × self`.
    #[inline(always)]
    pub fn add_to<R: Real>(&self, target: &mut [R], factor: R) {
        for &(position, weight) in &self.0 {
            target[position] += factor * weight;
        }
    }
}
