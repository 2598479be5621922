//! The bounds on the three t ratios (Franses and Kunst 1999, equations 5, 6, 15 and 16).

use std::sync::Arc;

use super::experiment::Experiment;
use super::regression::{
    QUARTERS, fewest_rows, filters, intercepts, stationary_coefficients, wave_columns,
};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::{counted, grouped};
use crate::methods::core::sample::require_simulable;
use crate::numeric::Matrix;
use crate::numeric::lag_products::{Filters, FixedTerms, LagProducts};
use crate::numeric::lanes::{Lanes, Real, vectorised};
use crate::numeric::least_squares::Design;
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::product;
use crate::numeric::reduced_rank::{Block, ReducedRank};
use crate::numeric::samples::{Recursion, Samples, Shape};
use crate::numeric::summary::{quantile, sorted};
use crate::numeric::symmetric::Symmetric;
use crate::numeric::thresholds::least_loss;

const UNIT_ROOTS: usize = 0;
/// The simulated first differences are an autoregression of this order, and follow six zeros.
const ORDER: usize = 5;
const BINS: usize = 60;

#[derive(Debug, Clone)]
pub struct RootBounds {
    /// The lengths of the members are in rising order.
    pub lengths: Vec<usize>,
    pub lags: usize,
    /// Draws a class.
    pub reps: usize,
    pub bounds: Vec<f64>,
    /// For each ratio, the share of draws with unit roots above its bound, and of the others below.
    pub errors: Vec<[f64; 2]>,
    /// The middles of the bins.
    pub t_values: Vec<f64>,
    /// A row for each ratio: its density with unit roots less that with deterministic seasonality.
    pub density_differences: Matrix,
}

/// From the factors of the columns of [`filters`], net of the intercepts.
#[inline(always)]
pub fn t_ratios<R: Real>(
    factors: &Symmetric<R>,
    block: &Block,
    df: usize,
    work: &mut ReducedRank<R>,
) -> [R; 3] {
    let sigma = (factors.pivot(block.regressors) * (1.0 / df as f64)).map(f64::sqrt);
    let ratios = work.standardised(factors, block);
    [ratios[0] / sigma, ratios[1] / sigma, ratios[2] / sigma]
}

/// The tested coefficients, and the residual degrees of freedom.
pub fn tested(lengths: &[usize], lags: usize) -> (Block, usize) {
    let rows: usize = lengths.iter().map(|length| length - QUARTERS - lags).sum();
    (
        Block::of(lags..lags + 3, lags + 3, lags + 3..lags + 4),
        rows - QUARTERS * lengths.len() - lags - 3,
    )
}

pub(super) struct Kernel {
    filters: Filters,
    /// For the members of each length: their shape, their intercepts and how many there are.
    groups: Vec<(Shape, FixedTerms, usize)>,
    tested: (Block, usize),
}

pub(super) struct Scratch {
    pub samples: Samples,
    process: Recursion,
    products: LagProducts,
    member: Symmetric<Lanes>,
    pooled: Symmetric<Lanes>,
    work: ReducedRank<Lanes>,
}

impl Kernel {
    pub fn new(lengths: &[usize], lags: usize) -> Self {
        let group = |alike: &[usize]| {
            let shape = Shape::single(alike[0] - 1, QUARTERS);
            let rows = alike[0] - QUARTERS - lags;
            let waves = wave_columns(rows);
            let design = Design::plain(waves.iter().map(Vec::as_slice).collect(), &[]);
            (shape, FixedTerms::new(&design, rows, shape), alike.len())
        };
        let groups = lengths.chunk_by(usize::eq).map(group).collect();
        Self { filters: filters(lags), groups, tested: tested(lengths, lags) }
    }

    pub fn scratch(&self) -> Scratch {
        Scratch {
            samples: Samples::new(self.groups[0].0),
            process: Recursion::new(1, ORDER, QUARTERS, ORDER),
            products: LagProducts::default(),
            member: Symmetric::default(),
            pooled: Symmetric::default(),
            work: ReducedRank::default(),
        }
    }

    #[inline(always)]
    pub fn run(
        &self,
        scratch: &mut Scratch,
        classes: &[usize],
        streams: &mut [Stream],
    ) -> [Lanes; 3] {
        let Scratch { samples, process, products, member, pooled, work } = scratch;
        for (lane, (&class, stream)) in classes.iter().zip(&mut *streams).enumerate() {
            let phi = stationary_coefficients(2, stream);
            let roots = if class == UNIT_ROOTS { [1.0; 4] } else { [1.0, 0.0, 0.0, 0.0] };
            let polynomial = product(&[1.0, -phi[0], -phi[1]], &roots);
            (1..=ORDER).for_each(|lag| process.weight(0, 0, lag).0[lane] = -polynomial[lag]);
        }
        pooled.clear(self.filters.columns.len());
        for (shape, terms, members) in &self.groups {
            samples.reshape(*shape);
            for _ in 0..*members {
                for (lane, (&class, stream)) in classes.iter().zip(&mut *streams).enumerate() {
                    let mut coefficients = [0.0; QUARTERS];
                    stream.fill_normal(
                        &mut coefficients[..if class == UNIT_ROOTS { 1 } else { QUARTERS }],
                    );
                    process
                        .inputs
                        .iter_mut()
                        .zip(intercepts(coefficients))
                        .for_each(|(input, intercept)| input.0[lane] = intercept);
                }
                samples.draw(process, streams, Stream::fill_normal);
                products.load(samples, &self.filters);
                products.net(samples, &self.filters, terms, member);
                for i in 0..member.size() {
                    for j in 0..=i {
                        pooled.add(i, j, member.entry(i, j));
                    }
                }
            }
        }
        pooled.factorise();
        t_ratios(pooled, &self.tested.0, self.tested.1, work)
    }
}

/// 20,000 draws a class, and fewer for a panel so large that they would take seconds.
fn usual_reps(values: usize) -> usize {
    (42_000_000 / values).clamp(50, 20_000)
}

/// For a panel whose members have these lengths.
pub fn root_bounds(
    lengths: &[usize],
    lags: usize,
    reps: Option<usize>,
    engine: &Engine,
) -> Result<Arc<RootBounds>> {
    let mut lengths = lengths.to_vec();
    lengths.sort();
    let needed = QUARTERS + lags + fewest_rows(1, lags);
    let values = lengths.iter().sum::<usize>();
    if lengths[0] < needed {
        bail!(
            "the rule with {} needs at least {needed} observations, not {}",
            counted(lags, "lag"),
            lengths[0]
        );
    }
    require_simulable(lengths[lengths.len() - 1])?;
    if values > limits::LENGTH {
        bail!(
            "a panel of {} values is past the limit of {} for simulated bounds",
            grouped(values),
            grouped(limits::LENGTH);
            [Advice::option("bounds", "give the `bounds`"), Advice::plain("use fewer members")]
        );
    }
    let reps = reps.unwrap_or_else(|| usual_reps(values));
    let key = Key::new("root bounds").sizes(lengths.iter().copied());
    engine.shared(key.sizes([lags, reps]), lengths.len() + 4 * BINS, || {
        let kernel = Kernel::new(&lengths, lags);
        let experiment = Experiment { key, classes: 2, draws: 2 * reps, values };
        let ratios = experiment.run(
            engine,
            || kernel.scratch(),
            |scratch, classes, streams| vectorised!(kernel.run(scratch, classes, streams)),
        )?;
        let classes: Vec<usize> = (0..2 * reps).map(|draw| experiment.class_of(draw)).collect();
        let losses = [0, 1].map(|class| std::array::from_fn(|below| f64::from(below == class)));
        let each =
            ratios.chunks(1).map(|ratio| Ok(least_loss(ratio, &classes, &losses, engine)?[0]));
        let bounds = each.collect::<Result<Vec<f64>>>()?;
        let errors = ratios.iter().zip(&bounds).map(|(draws, &bound)| {
            [0, 1].map(|class| {
                let wrong = draws[class..]
                    .iter()
                    .step_by(2)
                    .filter(|&&t| (t > bound) == (class == UNIT_ROOTS));
                wrong.count() as f64 / reps as f64
            })
        });
        let (t_values, density_differences) = density_differences(&ratios);
        Ok(RootBounds {
            errors: errors.collect(),
            lengths: lengths.clone(),
            lags,
            reps,
            bounds,
            t_values,
            density_differences,
        })
    })
}

/// Histograms over the middle 98% of all the draws, whose classes alternate.
fn density_differences(ratios: &[Vec<f64>]) -> (Vec<f64>, Matrix) {
    let all = sorted(ratios.concat());
    let low = quantile(&all, 0.01) - 1.0;
    let high = quantile(&all, 0.99) + 1.0;
    let width = (high - low) / BINS as f64;
    let mut differences = Matrix::zeros(ratios.len(), BINS);
    for (row, draws) in ratios.iter().enumerate() {
        for (sign, t) in
            [2.0, -2.0].iter().cycle().zip(draws).filter(|(_, t)| (low..high).contains(t))
        {
            differences[(row, (((t - low) / width) as usize).min(BINS - 1))] +=
                sign / (width * draws.len() as f64);
        }
    }
    ((0..BINS).map(|bin| low + (bin as f64 + 0.5) * width).collect(), differences)
}
