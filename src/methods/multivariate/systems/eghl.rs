//! The two-step test of Engle, Granger, Hylleberg and Lee (1993).
//!
//! At each frequency the series are rid of the roots at all others, the first is regressed on the
//! rest and, inside (0, π), on their first lags, and the residuals are tested for the root.

use super::kernel::{BATCH, Kernel, Scratch, Statistics, Work};
use super::regression::{Layout, Regression};
use super::{Polynomials, Sample, SystemOptions, prepared};
use crate::base::advice::Advice;
use crate::base::error::Result;
use crate::base::words::angle;
use crate::data::{Label, Series};
use crate::methods::core::lags::Lags;
use crate::methods::core::sample::require_simulable;
use crate::methods::core::simulation::{Nulls, Simulation};
use crate::methods::core::stat::{Criterion, Stat, Tail};
use crate::methods::core::terms::{Event, Terms};
use crate::methods::hypotheses::unit_roots::{UnitRootOptions, test_hegy};
use crate::numeric::fourier::{is_real, radians};
use crate::numeric::lag_products::{Filters, FixedTerms, LagProducts};
use crate::numeric::lanes::{LANES, Lanes, Real, Sparse, vectorised};
use crate::numeric::monte_carlo::{Engine, Key, Stream};
use crate::numeric::polynomial::{seasonal_factor, unit_root_filter};
use crate::numeric::reduced_rank::Block;
use crate::numeric::samples::{Recursion, Samples, Shape};
use crate::numeric::symmetric::{Symmetric, grow};

#[derive(Debug, Clone)]
pub struct Relation {
    /// t at 0 and π, else F. Its null is no cointegration.
    pub stat: Stat,
    /// One vector, with a 1 for the first series.
    pub vector: Polynomials,
    pub residuals: Series,
    pub lags: usize,
}

#[derive(Debug, Clone)]
pub struct Eghl {
    /// Its rows are those of the first step, and its lags the most that were chosen.
    pub sample: Sample,
    /// By cycles a year from zero.
    pub by_frequency: Vec<Relation>,
    /// The series for which the HEGY test rejects some root. The null gives each series all roots.
    pub lacking_roots: Vec<String>,
}

struct UnitRoot {
    block: Block,
    df: usize,
}

impl UnitRoot {
    fn new(layout: &Layout) -> Self {
        Self {
            block: Block::of(layout.levels.clone(), layout.levels.end, layout.responses.clone()),
            df: layout.rows - layout.levels.end,
        }
    }
}

impl Statistics for UnitRoot {
    #[inline(always)]
    fn compute<R: Real>(&self, factors: &Symmetric<R>, work: &mut Work<R>, statistics: &mut [R]) {
        let variance = factors.pivot(self.block.regressors) * (1.0 / self.df as f64);
        statistics[0] = match self.block.rows.len() {
            1 => work.rank.standardised(factors, &self.block)[0] / variance.map(f64::sqrt),
            _ => work.rank.gains(factors, &self.block)[0] / variance * 0.5,
        };
    }
}

/// The filtered regressors, any lags of them, and the filtered first series.
fn first_step(series: &[Series], terms: &Terms, cycles: usize) -> Result<Regression> {
    let count = series.len();
    let seasons = series[0].frequency();
    let others = unit_root_filter((0..=seasons / 2).filter(|&other| other != cycles), seasons);
    let mut levels = Filters::of_each(count, []);
    let mut responses = Filters::of_each(count, []);
    for lag in 0..=usize::from(!is_real(cycles, seasons)) {
        (1..count).for_each(|member| {
            levels.add(count, member, &Sparse::new(lag, others.iter().copied()))
        });
    }
    // The filter spreads an event over a year, and the terms must follow the series through it.
    let y = &series[0];
    let mut filtered = terms.filtered_but_for_events(&others)?;
    for (_, date) in terms.events() {
        let first = y.position_of(date)?;
        let spread = (first..y.len().min(first + seasons))
            .map(|at| Terms::event(Event::Outlier, y.period(at)));
        filtered = spread.fold(filtered, |all, pulse| all.and(&pulse));
    }
    responses.add(count, 0, &Sparse::new(0, others));
    Ok(Regression {
        series: series.to_vec(),
        terms: filtered,
        waves: Vec::new(),
        levels,
        responses,
        lags: Lags::Fixed(0),
    })
}

fn second_step(residuals: Series, cycles: usize, lags: Lags) -> Regression {
    let seasons = residuals.frequency();
    let levels = match is_real(cycles, seasons) {
        true => vec![Sparse::new(1, [radians(cycles, seasons).cos()])],
        false => vec![Sparse::unit(1), Sparse::unit(2)],
    };
    let responses = Filters::of_each(1, [Sparse::new(0, seasonal_factor(cycles, seasons, 1.0))]);
    Regression {
        series: vec![residuals],
        terms: Terms::default(),
        waves: Vec::new(),
        levels: Filters::of_each(1, levels),
        responses,
        lags,
    }
}

/// On independent seasonal random walks.
fn simulate(steps: &[(Regression, Regression)], reps: usize, engine: &Engine) -> Result<Nulls> {
    let shape = super::kernel::shape_of(&steps[0].0);
    let width = steps.len();
    require_simulable(shape.values())?;
    let fixed = steps[0].0.fixed(0)?;
    let process = Recursion::of_walks(shape.series, shape.series, shape.seasons);
    let rows = fixed.row_count();
    let tails: Vec<Tail> = (0..width)
        .map(|cycles| if is_real(cycles, shape.seasons) { Tail::Left } else { Tail::Right })
        .collect();
    let streams = Key::new("eghl").sizes([shape.periods, shape.seasons, shape.series]);
    let design = steps[0].0.key()?.with(steps[0].1.key()?);
    Simulation {
        label: "simulating the EGHL test",
        streams,
        design,
        reps,
        batch: BATCH,
        tails: &tails,
    }
    .run(
        engine,
        || {
            let kernels = steps.iter().map(|(first, second)| {
                Ok((first.filters(0, false), Kernel::new(second, UnitRoot::new)?))
            });
            Ok((
                FixedTerms::new(&fixed.design(&[]), rows, shape),
                kernels.collect::<Result<Vec<_>>>()?,
            ))
        },
        |_| {
            (
                Samples::new(shape),
                Samples::new(Shape::single(rows, shape.seasons)),
                <(LagProducts, Symmetric<Lanes>, [Vec<Lanes>; 2], Scratch)>::default(),
            )
        },
        |(terms, kernels),
         (samples, residuals, (products, factors, [coefficients, values], scratch)),
         streams,
         draws| {
            for (streams, draws) in streams.chunks_mut(LANES).zip(draws.chunks_mut(LANES * width)) {
                vectorised!({
                    samples.draw(&process, streams, Stream::fill_normal);
                    for (cycles, (filters, kernel)) in kernels.iter().enumerate() {
                        products.load(samples, filters);
                        products.factorise(samples, filters, terms, factors);
                        let last = filters.columns.len() - 1;
                        let coefficients = grow(coefficients, filters.columns.len());
                        factors.coefficients(last, &mut coefficients[..last]);
                        coefficients[last] = Lanes::from(-1.0);
                        products.combine(samples, filters, terms, coefficients, grow(values, rows));
                        residuals.set(&values[..rows]);
                        kernel.run(residuals, scratch, 1, &mut draws[cycles..], width);
                    }
                });
            }
        },
    )
}

pub fn test_eghl(series: &[Series], options: &SystemOptions, engine: &Engine) -> Result<Eghl> {
    let method = "the EGHL test";
    let series = prepared(series, &options.terms, method)?;
    let y = &series[0];
    let seasons = series[0].frequency();
    let others = series.len() - 1;
    let mut steps = Vec::new();
    let mut vectors = Vec::new();
    for cycles in 0..=seasons / 2 {
        let first = first_step(&series, &options.terms, cycles)?;
        first.require_room(method, 0)?;
        let fixed = first.fixed(0)?;
        let columns = first.columns(0, false);
        let mut design = fixed.design(&columns[columns.len() - 1]);
        design.common.extend(columns[..columns.len() - 1].iter().map(Vec::as_slice));
        let fit = design.fit().map_err(|_| first.singular())?;
        let part = |entry: f64, lag: usize| {
            let slopes = (0..others).map(|k| {
                fit.common.get(fixed.common.len() + lag * others + k).map_or(0.0, |slope| -slope)
            });
            vec![[entry].into_iter().chain(slopes).collect()]
        };
        vectors.push(Polynomials { current: part(1.0, 0), lagged: part(0.0, 1) });
        let residuals = y.sibling(
            Label::new(&format!("at {}", angle(cycles, seasons))),
            seasons - 1,
            &fit.residuals(&design),
        )?;
        steps.push((first, second_step(residuals, cycles, options.lags)));
    }
    // The frequencies inside (0, π) have the most regressors, and set the largest lag for all.
    let lags = steps[1].1.clone().with_lags_up_to(seasons).lags;
    let mut found = Vec::new();
    for (first, second) in &mut steps {
        second.lags = lags;
        let needed = second.needed(lags.most()) + seasons - 1;
        let method = format!(
            "{method} of {} with {}",
            first.names(),
            crate::base::words::counted(lags.most(), "lag")
        );
        crate::methods::core::sample::require_length(
            y,
            needed,
            &method,
            [Advice::LONGER_SAMPLE, Advice::FEWER_LAGS.than(lags.most())],
        )?;
        let (chosen, factors, layout) = second.fit()?;
        let mut statistic = [0.0];
        UnitRoot::new(&layout).compute(&factors, &mut Work::default(), &mut statistic);
        found.push((statistic[0], chosen));
    }
    let reps = options.reps.unwrap_or((20_000_000 / (seasons * y.len())).clamp(2000, 20_000));
    let stats = simulate(&steps, reps, engine)?
        .test(&found.iter().map(|entry| entry.0).collect::<Vec<_>>());
    let relation = |(k, vector): (usize, _)| Relation {
        stat: stats[k],
        vector,
        residuals: Series::clone(&steps[k].1.series[0]),
        lags: found[k].1,
    };
    let by_frequency: Vec<Relation> = vectors.into_iter().enumerate().map(relation).collect();
    let options = SystemOptions { lags, reps: Some(reps), ..options.clone() };
    let rows = y.len() + 1 - seasons;
    let lags = by_frequency.iter().map(|entry| entry.lags).max().unwrap_or(0);
    let hegy = UnitRootOptions::plain(
        Lags::Auto { max: None, criterion: Criterion::Bic },
        options.terms.clone(),
        reps.min(2000),
        options.level,
    );
    let lacks_roots = |y: &&Series| {
        test_hegy(y, &hegy, engine).is_ok_and(|test| test.unit_roots().len() <= seasons / 2)
    };
    let lacking_roots = series.iter().filter(lacks_roots).map(|y| y.name().into()).collect();
    engine.check_interrupt()?;
    Ok(Eghl { sample: Sample { series, rows, lags, options }, by_frequency, lacking_roots })
}
