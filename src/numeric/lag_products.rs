//! The cross-products of filters of simulated series, net of fixed terms, in every lane at once.
//!
//! Products of lags differ from their neighbours on a diagonal only at the ends of the sample, so
//! a regression with p lags needs p passes over the data and not p². Products with dummies and
//! trends need none: they are a few entries of the series' running sums by season.

use std::ops::Range;

use super::dense::{add_scaled, dot};
use super::lanes::{Lanes, Sparse, inner, products_with_each, vectorised};
use super::least_squares::Design;
use super::projection::Projection;
use super::samples::{SUMS, Samples, Shape};
use super::symmetric::{Symmetric, grow, zeros};

/// The weights on the running sums that give a column's product with the longest lag.
fn shortcut(column: &Sparse, rows: usize, shape: Shape) -> Sparse {
    // Summation by parts: each seasonal difference of the weights moves on to the next sum.
    let cycle = shape.seasons * shape.series;
    let before = (SUMS - 1) * cycle;
    let mut weights = vec![0.0; before + rows * shape.series];
    column.0.iter().for_each(|&(row, value)| weights[before + row * shape.series] = value);
    let candidates = (0..SUMS).map(|order| {
        let candidate = Sparse::new(shape.start_of_sum(order) - before, weights.iter().copied());
        (0..weights.len() - cycle).for_each(|t| weights[t] -= weights[t + cycle]);
        candidate
    });
    candidates.min_by_key(|candidate| candidate.0.len()).unwrap_or_default()
}

/// Fixed columns to take out of a regression whose rows are the last of the samples.
#[derive(Debug, Clone)]
pub struct FixedTerms {
    pub projection: Projection,
    shortcuts: Vec<Sparse>,
}

impl FixedTerms {
    /// The columns of `design`, which has so many rows.
    pub fn new(design: &Design, rows: usize, shape: Shape) -> Self {
        let projection = Projection::new(design, rows);
        let shortcuts = projection.columns().iter().map(|column| shortcut(column, rows, shape));
        Self { shortcuts: shortcuts.collect(), projection }
    }

    pub fn count(&self) -> usize {
        self.shortcuts.len()
    }

    /// The positions around the middle of a sample whose running sums the products with `filters` do not read.
    /// Dummies and trends read only those at its ends.
    pub fn unread_sums(&self, filters: &Filters, shape: Shape) -> Range<usize> {
        let mut is_read = vec![false; shape.start_of_sum(SUMS - 1) + shape.values()];
        for (position, _) in self.shortcuts.iter().flat_map(|shortcut| &shortcut.0) {
            is_read[*position..][..=filters.depth].fill(true);
        }
        let has_read_sum =
            |t: &usize| (1..SUMS).any(|order| is_read[shape.start_of_sum(order) + t]);
        let middle = shape.values() / 2;
        let start = (0..middle).rfind(has_read_sum).map_or(0, |last| last + 1);
        start..(middle..shape.values()).find(has_read_sum).unwrap_or(shape.values())
    }
}

/// Fixed columns whose own coefficients are wanted.
#[derive(Debug, Clone)]
pub struct KeptTerms {
    shortcuts: Vec<Sparse>,
    /// With one another, by rows of the lower triangle.
    products: Vec<Vec<f64>>,
}

impl KeptTerms {
    pub fn new(columns: &[impl AsRef<[f64]>], shape: Shape) -> Self {
        let columns: Vec<&[f64]> = columns.iter().map(AsRef::as_ref).collect();
        let shortcut_of = |column: &&[f64]| {
            shortcut(&Sparse::new(0, column.iter().copied()), column.len(), shape)
        };
        let with_earlier =
            |k: usize| columns[..=k].iter().map(|earlier| dot(earlier, columns[k])).collect();
        Self {
            shortcuts: columns.iter().map(shortcut_of).collect(),
            products: (0..columns.len()).map(with_earlier).collect(),
        }
    }
}

/// The columns of a regression, each as weights on the values 0 to `depth` places before the last
/// of a row. For one series those are its lags.
#[derive(Debug, Clone)]
pub struct Filters {
    pub depth: usize,
    pub columns: Vec<Sparse>,
}

impl Filters {
    /// For several series: each polynomial, given by its lags and weights, on each series in turn.
    pub fn of_each(series: usize, polynomials: impl IntoIterator<Item = Sparse>) -> Self {
        let mut filters = Self { depth: series - 1, columns: Vec::new() };
        for polynomial in polynomials {
            (0..series).for_each(|member| filters.add(series, member, &polynomial));
        }
        filters
    }

    /// Adds a polynomial in the lags of series `member` of so many.
    pub fn add(&mut self, series: usize, member: usize, polynomial: &Sparse) {
        let ends = polynomial.0.iter().map(|&(lag, weight)| (lag * series + series - 1, weight));
        self.depth = ends.clone().fold(self.depth, |depth, (end, _)| depth.max(end));
        self.columns.push(Sparse(ends.map(|(end, weight)| (end - member, weight)).collect()));
    }

    /// The columns for real series of one length.
    pub fn apply(&self, series: &[&[f64]]) -> Vec<Vec<f64>> {
        let count = series.len();
        let column = |filter: &Sparse| {
            let mut values = vec![0.0; series[0].len() - self.depth / count];
            for &(back, weight) in &filter.0 {
                let source = &series[count - 1 - back % count][self.depth / count - back / count..];
                add_scaled(&mut values, weight, source);
            }
            values
        };
        self.columns.iter().map(column).collect()
    }
}

/// Gives the inner product of every `step`th value, over the length of `a`.
#[inline(always)]
fn inner_by(step: usize, a: &[Lanes], b: &[Lanes]) -> Lanes {
    let mut even = Lanes::default();
    let mut odd = Lanes::default();
    let mut t = 0;
    while t + step < a.len() {
        even += a[t] * b[t];
        odd += a[t + step] * b[t + step];
        t += 2 * step;
    }
    if t < a.len() {
        even += a[t] * b[t];
    }
    even + odd
}

/// Scratch space for one thread.
#[derive(Debug, Clone, Default)]
pub struct LagProducts {
    of_lags: Vec<Lanes>,
    of_filters: Vec<Lanes>,
    scores: Vec<Lanes>,
    scratch: Vec<Lanes>,
}

impl LagProducts {
    #[inline(never)]
    pub fn load(&mut self, samples: &Samples, filters: &Filters) {
        vectorised!({
            let x = samples.values();
            let depth = filters.depth;
            let width = depth + 1;
            let count = filters.columns.len();
            let end = x.len() + samples.shape().series - 1;
            let of_lags = grow(&mut self.of_lags, width * width);
            let step = samples.shape().series;
            for first in 0..step.min(width) {
                let current = &x[depth - first..];
                let row = &mut of_lags[first * width..][first..width];
                if step == 1 {
                    products_with_each(current, |gap| &x[depth - gap..], row);
                } else {
                    for (gap, product) in row.iter_mut().enumerate() {
                        *product = inner_by(step, current, &x[depth - first - gap..]);
                    }
                }
            }
            for near in 0..width {
                let (earlier, row) = of_lags.split_at_mut(near * width);
                for (far, product) in row[..near].iter_mut().enumerate() {
                    *product = earlier[far * width + near];
                }
                if near >= step {
                    // The sum one period later gains a product at the start of the sample, and loses one at its end.
                    let later = &earlier[(near - step) * (width + 1)..][..width - near];
                    let starts = &x[..=depth - near];
                    let ends = &x[end - depth..=end - near];
                    let start = starts[depth - near];
                    let last = ends[depth - near];
                    let lagged = starts.iter().zip(ends).rev();
                    for ((product, &later), (&gained, &lost)) in
                        row[near..].iter_mut().zip(later).zip(lagged)
                    {
                        *product = later + (start * gained - last * lost);
                    }
                }
            }
            let of_filters = grow(&mut self.of_filters, count * count);
            for (i, filter) in filters.columns.iter().enumerate() {
                let with_lags = grow(&mut self.scratch, width);
                filter.times_each(of_lags, width, with_lags);
                for (product, other) in
                    of_filters[i * count..].iter_mut().zip(&filters.columns[..=i])
                {
                    *product = other.times(with_lags, 1);
                }
            }
        })
    }

    /// Finds the products of each filter with each fixed column.
    #[inline(never)]
    fn score(&mut self, samples: &Samples, filters: &Filters, shortcuts: &[Sparse]) {
        vectorised!({
            let width = filters.depth + 1;
            let fixed = shortcuts.len();
            let scores = grow(&mut self.scores, filters.columns.len() * fixed);
            let (by_lag, of_column) =
                grow(&mut self.scratch, width * (fixed + 1)).split_at_mut(width * fixed);
            for (k, shortcut) in shortcuts.iter().enumerate() {
                shortcut.times_each(samples.sums(), 1, of_column);
                for (lag, &product) in of_column.iter().rev().enumerate() {
                    by_lag[lag * fixed + k] = product;
                }
            }
            for (i, filter) in filters.columns.iter().enumerate() {
                filter.times_each(by_lag, fixed, &mut scores[i * fixed..][..fixed]);
            }
        })
    }

    /// Factorises the loaded cross-products, net of `terms`, into `factors`.
    #[inline(always)]
    pub fn factorise(
        &mut self,
        samples: &Samples,
        filters: &Filters,
        terms: &FixedTerms,
        factors: &mut Symmetric<Lanes>,
    ) {
        self.net(samples, filters, terms, factors);
        factors.factorise();
    }

    /// Writes the loaded cross-products, net of `terms`, into `products`.
    #[inline(never)]
    pub fn net(
        &mut self,
        samples: &Samples,
        filters: &Filters,
        terms: &FixedTerms,
        products: &mut Symmetric<Lanes>,
    ) {
        vectorised!({
            self.score(samples, filters, &terms.shortcuts);
            let scores = &mut self.scores;
            let count = filters.columns.len();
            let fixed = terms.count();
            products.resize(count);
            for i in 0..count {
                terms.projection.orthonormalise(&mut scores[i * fixed..][..fixed]);
                let row = products.row_mut(i);
                let gross = &self.of_filters[i * count..][..=i];
                products_with_each(&scores[i * fixed..][..fixed], |j| &scores[j * fixed..], row);
                for (explained, &gross) in row.iter_mut().zip(gross) {
                    *explained = gross - *explained;
                }
            }
        })
    }

    /// Writes the cross-products of `terms` and, after them, the loaded filters into `products`.
    #[inline(never)]
    pub fn with_terms(
        &mut self,
        samples: &Samples,
        filters: &Filters,
        terms: &KeptTerms,
        products: &mut Symmetric<Lanes>,
    ) {
        vectorised!({
            self.score(samples, filters, &terms.shortcuts);
            let count = filters.columns.len();
            let fixed = terms.shortcuts.len();
            products.resize(fixed + count);
            for (i, row) in terms.products.iter().enumerate() {
                row.iter().enumerate().for_each(|(j, &product)| products.set(i, j, product.into()));
            }
            for i in 0..count {
                let row = self.scores[i * fixed..][..fixed]
                    .iter()
                    .chain(&self.of_filters[i * count..][..=i]);
                row.enumerate().for_each(|(j, &product)| products.set(fixed + i, j, product));
            }
        })
    }

    /// Writes the combination of the first columns with these `coefficients`, net of `terms`.
    #[inline(never)]
    pub fn combine(
        &mut self,
        samples: &Samples,
        filters: &Filters,
        terms: &FixedTerms,
        coefficients: &[Lanes],
        rows: &mut [Lanes],
    ) {
        vectorised!({
            let weights = zeros(&mut self.scratch, filters.depth + 1);
            for (filter, &coefficient) in filters.columns.iter().zip(coefficients) {
                filter.add_to(weights, coefficient);
            }
            weights.reverse();
            for (t, row) in rows.iter_mut().enumerate() {
                *row = inner(weights, &samples.values()[t * samples.shape().series..]);
            }
            terms.projection.remove_from(rows, &mut self.scratch);
        })
    }
}
