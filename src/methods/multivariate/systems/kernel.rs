//! The steps of a [`Regression`] on simulated samples, in lanes and by cross-products.

use super::regression::{Layout, Regression};
use crate::base::error::Result;
use crate::methods::core::lags::Lags;
use crate::methods::core::sample::require_simulable;
use crate::methods::core::simulation::{Nulls, Simulation};
use crate::numeric::lag_products::{Filters, FixedTerms, KeptTerms, LagProducts};
use crate::numeric::lanes::{LANES, Lanes, Real, vectorised};
use crate::numeric::monte_carlo::Engine;
use crate::numeric::reduced_rank::ReducedRank;
use crate::numeric::samples::{Recursion, Samples, Shape};
use crate::numeric::symmetric::{Symmetric, grow};

/// Replications that one job makes.
pub const BATCH: usize = 4 * LANES;

/// Scratch space for computing statistics.
#[derive(Default)]
pub struct Work<R> {
    pub rank: ReducedRank<R>,
    pub small: Symmetric<R>,
}

/// A test's statistics, prepared for one layout of the factors.
pub trait Statistics: Sync {
    fn compute<R: Real>(&self, factors: &Symmetric<R>, work: &mut Work<R>, statistics: &mut [R]);
}

/// rows·Σ ln(1 + odds), which is −rows·Σ ln(1 − λ).
#[inline(always)]
pub fn trace<R: Real>(odds: &[R], rows: usize) -> R {
    let mut sum = R::default();
    odds.iter().for_each(|odds| sum += odds.map(f64::ln_1p));
    sum * rows as f64
}

enum Fixed {
    Removed(FixedTerms),
    Kept(KeptTerms),
}

struct Step {
    filters: Filters,
    fixed: Fixed,
    size: usize,
}

impl Step {
    fn new(regression: &Regression, lags: usize, is_search: bool) -> Result<Self> {
        let filters = regression.filters(lags, is_search);
        let terms = regression.fixed(lags)?;
        let shape = shape_of(regression);
        let design = terms.design(&[]);
        let rows = terms.row_count();
        let size = filters.columns.len();
        if regression.waves.is_empty() {
            return Ok(Self {
                filters,
                fixed: Fixed::Removed(FixedTerms::new(&design, rows, shape)),
                size,
            });
        }
        let columns: Vec<Vec<f64>> = design.dense_columns(rows).collect();
        Ok(Self {
            filters,
            fixed: Fixed::Kept(KeptTerms::new(&columns, shape)),
            size: size + columns.len(),
        })
    }

    #[inline(always)]
    fn factorise(
        &self,
        samples: &Samples,
        products: &mut LagProducts,
        factors: &mut Symmetric<Lanes>,
    ) {
        products.load(samples, &self.filters);
        match &self.fixed {
            Fixed::Removed(terms) => products.net(samples, &self.filters, terms, factors),
            Fixed::Kept(terms) => products.with_terms(samples, &self.filters, terms, factors),
        }
        factors.factorise();
    }
}

pub fn shape_of(regression: &Regression) -> Shape {
    Shape {
        periods: regression.series[0].len(),
        seasons: regression.series[0].frequency(),
        series: regression.series.len(),
    }
}

pub struct Kernel<'a, T> {
    regression: &'a Regression,
    search: Option<Step>,
    /// For each number of lags that may be chosen.
    steps: Vec<(usize, Step, T)>,
}

#[derive(Default)]
pub struct Scratch {
    products: LagProducts,
    factors: Symmetric<Lanes>,
    work: Work<Lanes>,
    statistics: Vec<Lanes>,
}

/// For each lane, the first of the candidates with the lowest score.
#[inline(always)]
pub fn best_in_lanes(candidates: usize, mut score: impl FnMut(usize) -> Lanes) -> [usize; LANES] {
    let mut chosen = [0; LANES];
    let mut best = [f64::INFINITY; LANES];
    for candidate in 0..candidates {
        for (lane, score) in score(candidate).0.into_iter().enumerate() {
            if score < best[lane] {
                (best[lane], chosen[lane]) = (score, candidate);
            }
        }
    }
    chosen
}

/// Copies the lanes that chose `candidate` into `draws`, which has `width` places for each.
#[inline(always)]
pub fn scatter(
    statistics: &[Lanes],
    chosen: [usize; LANES],
    candidate: usize,
    draws: &mut [f64],
    width: usize,
) {
    for (lane, draws) in
        draws.chunks_mut(width).enumerate().filter(|(lane, _)| chosen[*lane] == candidate)
    {
        draws.iter_mut().zip(statistics).for_each(|(draw, statistic)| *draw = statistic.0[lane]);
    }
}

impl<'a, T: Statistics> Kernel<'a, T> {
    pub fn new(regression: &'a Regression, prepare: impl Fn(&Layout) -> T) -> Result<Self> {
        require_simulable(shape_of(regression).values())?;
        let most = regression.lags.most();
        let fewest = if regression.lags == Lags::Fixed(most) { most } else { 0 };
        let step = |lags: usize| {
            let step = Step::new(regression, lags, false)?;
            let statistics = prepare(&regression.layout(lags, step.size));
            Ok((lags, step, statistics))
        };
        let search = (fewest < most).then(|| Step::new(regression, most, true)).transpose()?;
        Ok(Self { regression, search, steps: (fewest..=most).map(step).collect::<Result<_>>()? })
    }

    /// Writes `count` statistics at the start of each lane's `width` places in `draws`.
    #[inline(always)]
    pub fn run(
        &self,
        samples: &Samples,
        scratch: &mut Scratch,
        count: usize,
        draws: &mut [f64],
        width: usize,
    ) {
        let Scratch { products, factors, work, statistics } = scratch;
        let mut chosen = [self.steps[0].0; LANES];
        if let Some(search) = &self.search {
            search.factorise(samples, products, factors);
            chosen = best_in_lanes(
                self.steps.len(),
                #[inline(always)]
                |lags| self.regression.score(factors, lags, &mut work.small),
            );
        }
        for (lags, step, prepared) in self.steps.iter().filter(|(lags, ..)| chosen.contains(lags)) {
            step.factorise(samples, products, factors);
            prepared.compute(factors, work, grow(statistics, count));
            scatter(&statistics[..count], chosen, *lags, draws, width);
        }
    }
}

/// Tests samples of `process` as the user's was tested. `mix` turns independent standard normal
/// shocks into those of the process.
pub fn simulate<T: Statistics>(
    regression: &Regression,
    simulation: Simulation,
    (process, mix): (&Recursion, impl Fn(&mut [f64]) + Sync),
    prepare: impl Fn(&Layout) -> T,
    engine: &Engine,
) -> Result<Nulls> {
    let width = simulation.tails.len();
    simulation.run(
        engine,
        || Kernel::new(regression, prepare),
        |_| (Samples::new(shape_of(regression)), Scratch::default()),
        |kernel, (samples, scratch), streams, draws| {
            for (streams, draws) in streams.chunks_mut(LANES).zip(draws.chunks_mut(LANES * width)) {
                vectorised!({
                    samples.draw(process, streams, |stream, shocks| {
                        stream.fill_normal(shocks);
                        mix(shocks);
                    });
                    kernel.run(samples, scratch, width, draws, width);
                });
            }
        },
    )
}
