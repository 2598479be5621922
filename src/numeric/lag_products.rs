//! The cross-products of filters of one series, net of fixed terms, in every lane at once.
//!
//! Products of lags differ from their neighbours on a diagonal only at the ends of the sample, so
//! a regression with p lags needs p passes over the data and not p². Products with dummies and
//! trends need none: they are a few entries of the series' running sums by season.

use super::lanes::{Lanes, Sparse, inner};
use super::projection::Projection;
use super::symmetric::{Symmetric, grow, zeros};

/// The series, its running sum by season, and the running sum of that.
const SUMS: usize = 3;

/// Simulated series, one in each lane.
#[derive(Debug, Clone)]
pub struct Samples {
    length: usize,
    seasons: usize,
    /// Each of the [`SUMS`], after zeros that stand for the time before the sample.
    sums: Vec<Lanes>,
}

fn start_of_sum(order: usize, length: usize, seasons: usize) -> usize {
    order * length + (order + 1) * (SUMS - 1) * seasons
}

impl Samples {
    pub fn new(length: usize, seasons: usize) -> Self {
        let room = start_of_sum(SUMS - 1, length, seasons) + length;
        Self { length, seasons, sums: vec![Lanes::default(); room] }
    }

    /// Takes one series for each lane.
    #[inline(always)]
    pub fn load(&mut self, series: [&[f64]; super::lanes::LANES]) {
        let (length, seasons) = (self.length, self.seasons);
        let series = series.map(|values| &values[..length]);
        for (t, lanes) in
            self.sums[start_of_sum(0, length, seasons)..][..length].iter_mut().enumerate()
        {
            *lanes = Lanes(std::array::from_fn(|lane| series[lane][t]));
        }
        for order in 1..SUMS {
            let (before, own) = self.sums.split_at_mut(start_of_sum(order, length, seasons));
            let before = &before[start_of_sum(order - 1, length, seasons)..][..length];
            for season in 0..seasons {
                let mut sum = Lanes::default();
                for (own, &value) in
                    own[season..].iter_mut().zip(&before[season.min(length)..]).step_by(seasons)
                {
                    sum += value;
                    *own = sum;
                }
            }
        }
    }

    #[inline(always)]
    fn values(&self) -> &[Lanes] {
        &self.sums[start_of_sum(0, self.length, self.seasons)..][..self.length]
    }
}

/// The fixed columns of a regression whose rows are the last of the samples.
#[derive(Debug, Clone)]
pub struct FixedTerms {
    pub projection: Projection,
    /// For each column, the weights on the running sums that give its product with the longest lag.
    shortcuts: Vec<Sparse>,
}

impl FixedTerms {
    pub fn new(projection: Projection, rows: usize, length: usize, seasons: usize) -> Self {
        let shortcut = |column: &Sparse| {
            // Summation by parts: each seasonal difference of the weights moves on to the next sum.
            let before = (SUMS - 1) * seasons;
            let mut weights = vec![0.0; before + rows];
            column.add_to(&mut weights[before..], 1.0);
            let candidates = (0..SUMS).map(|order| {
                let first = start_of_sum(order, length, seasons) - before;
                let candidate = Sparse::new(first, weights.iter().copied());
                (0..weights.len() - seasons).for_each(|t| weights[t] -= weights[t + seasons]);
                candidate
            });
            candidates.min_by_key(|candidate| candidate.0.len()).unwrap_or_default()
        };
        Self { shortcuts: projection.columns().iter().map(shortcut).collect(), projection }
    }

    pub fn count(&self) -> usize {
        self.shortcuts.len()
    }
}

/// The columns of a regression, each as weights on lags 0 to `depth`.
#[derive(Debug, Clone)]
pub struct Filters {
    pub depth: usize,
    pub columns: Vec<Sparse>,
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
    #[inline(always)]
    pub fn load(&mut self, samples: &Samples, filters: &Filters) {
        let (x, depth) = (samples.values(), filters.depth);
        let (width, count, end) = (depth + 1, filters.columns.len(), x.len());
        let of_lags = grow(&mut self.of_lags, width * width);
        for gap in 0..width {
            let mut sum = inner(&x[depth..], &x[depth - gap..]);
            for near in 0..width - gap {
                let far = near + gap;
                if near > 0 {
                    sum += x[depth - near] * x[depth - far] - x[end - near] * x[end - far];
                }
                (of_lags[near * width + far], of_lags[far * width + near]) = (sum, sum);
            }
        }
        let of_filters = grow(&mut self.of_filters, count * count);
        for (i, filter) in filters.columns.iter().enumerate() {
            let with_lags = zeros(&mut self.scratch, width);
            for &(lag, weight) in &filter.0 {
                for (sum, &product) in with_lags.iter_mut().zip(&of_lags[lag * width..]) {
                    *sum += product * weight;
                }
            }
            for (product, other) in of_filters[i * count..].iter_mut().zip(&filters.columns[..=i]) {
                *product = other.times(with_lags, 1);
            }
        }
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
        let (width, count, fixed) = (filters.depth + 1, filters.columns.len(), terms.count());
        let scores = grow(&mut self.scores, count * fixed);
        for (k, shortcut) in terms.shortcuts.iter().enumerate() {
            let with_lags = grow(&mut self.scratch, width);
            for (lag, product) in with_lags.iter_mut().enumerate() {
                *product = shortcut.times(&samples.sums[filters.depth - lag..], 1);
            }
            for (i, filter) in filters.columns.iter().enumerate() {
                scores[i * fixed + k] = filter.times(with_lags, 1);
            }
        }
        factors.resize(count);
        for i in 0..count {
            terms.projection.orthonormalise(&mut scores[i * fixed..][..fixed]);
            for j in 0..=i {
                let explained = inner(&scores[i * fixed..][..fixed], &scores[j * fixed..]);
                factors.set(i, j, self.of_filters[i * count + j] - explained);
            }
        }
        factors.factorise();
    }

    /// Writes the combination of the first columns with these `coefficients`, net of `terms`.
    #[inline(always)]
    pub fn combine(
        &mut self,
        samples: &Samples,
        filters: &Filters,
        terms: &FixedTerms,
        coefficients: &[Lanes],
        rows: &mut [Lanes],
    ) {
        let weights = zeros(&mut self.scratch, filters.depth + 1);
        for (filter, &coefficient) in filters.columns.iter().zip(coefficients) {
            filter.add_to(weights, coefficient);
        }
        weights.reverse();
        for (t, row) in rows.iter_mut().enumerate() {
            *row = inner(weights, &samples.values()[t..]);
        }
        terms.projection.remove_from(rows, &mut self.scratch);
    }
}
