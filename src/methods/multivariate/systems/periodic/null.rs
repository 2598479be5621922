//! The Wald statistics of independent seasonal random walks, in lanes.

use super::filters;
use crate::base::error::Result;
use crate::methods::core::lags::Lags;
use crate::methods::core::sample::require_simulable;
use crate::methods::core::simulation::{Nulls, Simulation};
use crate::methods::core::stat::Tail;
use crate::methods::multivariate::systems::kernel::{BATCH, best_in_lanes, scatter, shape_of};
use crate::methods::multivariate::systems::regression::Regression;
use crate::numeric::dense::largest_magnitude;
use crate::numeric::lag_products::Filters;
use crate::numeric::lanes::{LANES, Lanes, inner, vectorised};
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::samples::{Recursion, Samples};
use crate::numeric::symmetric::{Symmetric, grow};

/// One season's rows.
struct Season {
    first_row: usize,
    rows: usize,
    own_terms: usize,
    /// Its own terms, then the common ones, one after another.
    terms: Vec<f64>,
}

/// The model with some number of lags.
struct Step {
    lags: usize,
    filters: Filters,
    common_terms: usize,
    seasons: Vec<Season>,
    rows: usize,
    df: usize,
}

pub struct Kernel<'a> {
    regression: &'a Regression,
    steps: Vec<Step>,
}

#[derive(Default)]
pub struct Scratch {
    columns: Vec<Lanes>,
    /// Each season has the cross-products of its terms, the levels, and the common columns with the
    /// response.
    seasons: Vec<Symmetric<Lanes>>,
    /// The common columns' products net of each season's own columns, and then their factors.
    net: Symmetric<Lanes>,
    factors: Symmetric<Lanes>,
    statistics: Vec<Lanes>,
}

impl Step {
    fn new(regression: &Regression, lags: usize) -> Result<Self> {
        let fixed = regression.fixed(lags)?;
        let shape = shape_of(regression);
        let filters = filters(shape.series, shape.seasons, lags);
        let rows = fixed.row_count();
        let season = |season: usize| {
            let first_row =
                (season + shape.seasons - fixed.calendar.season(fixed.rows.start)) % shape.seasons;
            let in_season = |values: &[f64]| -> Vec<f64> {
                let scale = largest_magnitude(values);
                values[first_row..]
                    .iter()
                    .step_by(shape.seasons)
                    .map(|value| value / scale)
                    .collect()
            };
            let mut terms: Vec<Vec<f64>> =
                fixed.by_season.iter().map(|column| in_season(&column.values)).collect();
            terms.retain(|column| largest_magnitude(column) > 0.0);
            let own_terms = terms.len();
            terms.extend(fixed.common.iter().map(|column| in_season(&column.values)));
            Season {
                first_row,
                rows: (rows - first_row).div_ceil(shape.seasons),
                own_terms,
                terms: terms.concat(),
            }
        };
        let seasons: Vec<Season> = (0..shape.seasons).map(season).collect();
        let in_season: usize = seasons.iter().map(|season| season.own_terms + shape.series).sum();
        let df = rows - in_season - fixed.common.len() - (filters.columns.len() - shape.series - 1);
        Ok(Self { lags, filters, common_terms: fixed.common.len(), seasons, rows, df })
    }

    /// Leaves the factors of the unrestricted model in `factors`.
    #[inline(always)]
    fn factorise(&self, samples: &Samples, scratch: &mut Scratch) {
        let x = samples.values();
        let count = samples.shape().series;
        let common = self.common_terms + self.filters.columns.len() - count;
        scratch.seasons.resize_with(self.seasons.len(), Symmetric::default);
        scratch.net.clear(common);
        for (season, products) in self.seasons.iter().zip(&mut scratch.seasons) {
            let individual = season.own_terms + count;
            let rows = season.rows;
            let columns = grow(&mut scratch.columns, (individual + common) * rows);
            let mut terms = season.terms.chunks_exact(rows);
            let mut filters = self.filters.columns.iter();
            for (k, column) in columns.chunks_exact_mut(rows).enumerate() {
                let is_term = k < season.own_terms
                    || (individual..individual + self.common_terms).contains(&k);
                if let Some(values) = is_term.then(|| terms.next()).flatten() {
                    column.iter_mut().zip(values).for_each(|(lanes, &value)| *lanes = value.into());
                } else if let Some(filter) = filters.next() {
                    for (row, value) in (season.first_row..).step_by(self.seasons.len()).zip(column)
                    {
                        *value = Lanes::default();
                        for &(back, weight) in &filter.0 {
                            *value += x[row * count + self.filters.depth - back] * weight;
                        }
                    }
                }
            }
            products.resize(individual + common);
            for i in 0..individual + common {
                for j in 0..=i {
                    products.set(i, j, inner(&columns[i * rows..][..rows], &columns[j * rows..]));
                }
            }
            // A season has too few rows for the common columns, so only its own are factorised.
            products.factorise_leading(individual);
            for i in 0..common {
                for j in 0..=i {
                    scratch.net.add(i, j, products.entry(individual + i, individual + j));
                }
            }
        }
        self.without_levels(0..0, count, scratch);
    }

    /// The residual sum of squares without the levels of these seasons.
    #[inline(always)]
    fn without_levels(
        &self,
        seasons: std::ops::Range<usize>,
        count: usize,
        scratch: &mut Scratch,
    ) -> Lanes {
        let Scratch { net, factors, .. } = scratch;
        factors.resize(net.size());
        for i in 0..net.size() {
            for j in 0..=i {
                let mut product = net.entry(i, j);
                for (season, products) in
                    self.seasons[seasons.clone()].iter().zip(&scratch.seasons[seasons.clone()])
                {
                    let individual = season.own_terms + count;
                    for level in season.own_terms..individual {
                        product += products.entry(individual + i, level)
                            * products.entry(individual + j, level)
                            * products.pivot(level);
                    }
                }
                factors.set(i, j, product);
            }
        }
        factors.factorise();
        factors.pivot(net.size() - 1)
    }
}

impl<'a> Kernel<'a> {
    pub fn new(regression: &'a Regression) -> Result<Self> {
        require_simulable(shape_of(regression).values())?;
        let most = regression.lags.most();
        let fewest = if regression.lags == Lags::Fixed(most) { most } else { 0 };
        Ok(Self {
            regression,
            steps: (fewest..=most)
                .map(|lags| Step::new(regression, lags))
                .collect::<Result<_>>()?,
        })
    }

    /// Writes each lane's statistic for each season and for all.
    #[inline(always)]
    pub fn run(&self, samples: &Samples, scratch: &mut Scratch, draws: &mut [f64]) {
        let count = samples.shape().series;
        let seasons = samples.shape().seasons;
        let largest = &self.steps[self.steps.len() - 1];
        let mut chosen = [largest.lags; LANES];
        if let Lags::Auto { criterion, .. } = self.regression.lags {
            largest.factorise(samples, scratch);
            let factors = &scratch.factors;
            let last = scratch.factors.size() - 1;
            chosen = best_in_lanes(
                self.steps.len(),
                #[inline(always)]
                |lags| {
                    let penalty = criterion.penalty(largest.rows) * (lags * count) as f64
                        / largest.rows as f64;
                    factors.remainder(last - (largest.lags - lags) * count, last, last)
                        * penalty.exp()
                },
            );
        }
        for step in self.steps.iter().filter(|step| chosen.contains(&step.lags)) {
            step.factorise(samples, scratch);
            let rss = scratch.factors.pivot(scratch.factors.size() - 1);
            for (k, tested) in (0..seasons)
                .map(|season| season..season + 1)
                .chain(std::iter::once(0..seasons))
                .enumerate()
            {
                let statistic =
                    (step.without_levels(tested, count, scratch) / rss - 1.0) * step.df as f64;
                grow(&mut scratch.statistics, seasons + 1)[k] = statistic;
            }
            scatter(&scratch.statistics, chosen, step.lags, draws, seasons + 1);
        }
    }
}

pub fn simulate(regression: &Regression, reps: usize, engine: &Engine) -> Result<Nulls> {
    let shape = shape_of(regression);
    let process = Recursion::of_walks(shape.series, shape.series, shape.seasons);
    let width = shape.seasons + 1;
    let streams =
        Key::new("periodic cointegration").sizes([shape.periods, shape.seasons, shape.series]);
    let design = regression.key()?.sizes([regression.series[0].season(0)]);
    let tails = &vec![Tail::Right; width];
    Simulation {
        label: "simulating the periodic cointegration test",
        streams,
        design,
        reps,
        batch: BATCH,
        tails,
    }
    .run(
        engine,
        || Kernel::new(regression),
        |_| (Samples::new(shape), Scratch::default()),
        |kernel, (samples, scratch), streams, draws| {
            for (streams, draws) in streams.chunks_mut(LANES).zip(draws.chunks_mut(LANES * width)) {
                vectorised!({
                    samples.draw(&process, streams, Stream::fill_normal);
                    kernel.run(samples, scratch, draws);
                });
            }
        },
    )
}
