//! The rank of the seasonal intercepts of several first differences (Engle and Hylleberg 1996).

use std::f64::consts::TAU;

use super::kernel::{BATCH, Statistics, Work, simulate, trace};
use super::regression::{Layout, Regression};
use super::vectors::{Polynomials, normalised, scales};
use super::{RankTests, Sample, SystemOptions, prepared, usual_reps};
use crate::base::error::{Result, bail};
use crate::data::Series;
use crate::methods::core::simulation::Simulation;
use crate::methods::core::stat::{Stat, Tail};
use crate::methods::core::terms::Presence;
use crate::numeric::Matrix;
use crate::numeric::dense::dot;
use crate::numeric::fourier::{is_real, radians, waves};
use crate::numeric::lag_products::Filters;
use crate::numeric::lanes::{Real, Sparse};
use crate::numeric::least_squares::regress_columns;
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::reduced_rank::{Block, Canonical};
use crate::numeric::samples::Recursion;
use crate::numeric::summary::{mean, standard_deviation};
use crate::numeric::symmetric::Symmetric;

#[derive(Debug, Clone)]
pub struct CommonSeasonals {
    pub sample: Sample,
    pub tests: RankTests,
    /// The seasonal columns that were tested.
    pub waves: usize,
    /// The combinations of the series that have no seasonal intercepts, at the rank that was found.
    pub cofeatures: Vec<Vec<f64>>,
}

struct Trace {
    block: Block,
    rows: usize,
    rank: usize,
}

impl Trace {
    fn new(layout: &Layout, rank: usize) -> Self {
        Self {
            block: Block::of(
                layout.waves.clone(),
                layout.responses.start,
                layout.responses.clone(),
            ),
            rows: layout.rows,
            rank,
        }
    }
}

impl Statistics for Trace {
    #[inline(always)]
    fn compute<R: Real>(&self, factors: &Symmetric<R>, work: &mut Work<R>, statistics: &mut [R]) {
        statistics[0] = trace(
            &work.rank.odds(factors, &self.block)[self.rank..self.block.full_rank()],
            self.rows,
        );
    }
}

/// At each seasonal frequency and `band` Fourier frequencies on either side of it.
fn seasonal_waves(length: usize, seasons: usize, band: usize) -> Vec<Vec<f64>> {
    let mut columns = Vec::new();
    for cycles in 1..=seasons / 2 {
        columns.extend(
            waves(cycles, seasons)
                .iter()
                .map(|wave| wave.iter().copied().cycle().take(length).collect::<Vec<_>>()),
        );
        let sides: &[f64] = if is_real(cycles, seasons) { &[-1.0] } else { &[-1.0, 1.0] };
        for step in (1..=band).flat_map(|j| sides.iter().map(move |side| side * j as f64)) {
            let omega = radians(cycles, seasons) + TAU * step / length as f64;
            columns.extend(
                [f64::cos, f64::sin]
                    .map(|wave| (0..length).map(|t| wave(omega * t as f64)).collect()),
            );
        }
    }
    columns
}

/// The maximum-likelihood fit at this rank as a process, and the triangle R of its shocks' R′R.
fn restricted(
    regression: &Regression,
    lags: usize,
    solution: &Canonical,
    rank: usize,
) -> Result<(Recursion, Matrix)> {
    let fixed = regression.fixed(lags)?;
    let count = regression.series.len();
    let as_matrix =
        |columns: &[Vec<f64>]| Matrix::from_vec(fixed.row_count(), columns.len(), columns.concat());
    let mut columns: Vec<Vec<f64>> = fixed.design(&[]).dense_columns(fixed.row_count()).collect();
    let combined = as_matrix(&columns.split_off(columns.len() - regression.waves.len()))
        * solution.of_regressors.columns(0, rank).map(|z| z.re);
    columns.extend(combined.column_iter().map(|column| column.iter().copied().collect()));
    let terms = columns.len();
    let known = as_matrix(&columns);
    columns.extend(regression.columns(lags, false));
    let fit = regress_columns(as_matrix(&columns), columns.len() - count)
        .ok_or_else(|| regression.singular())?;

    let mut process = Recursion::new(count, lags, 0, 0);
    for (to, k) in (0..count).flat_map(|to| (0..lags * count).map(move |k| (to, k))) {
        *process.weight(to, k % count, 1 + k / count) = fit.coefficients[(terms + k, to)].into();
    }
    let inputs = (known * fit.coefficients.rows(0, terms)).transpose();
    process.inputs =
        std::iter::repeat_n(&0.0, lags * count).chain(&inputs).map(|&input| input.into()).collect();
    process.start =
        (0..lags * count).map(|at| regression.series[at % count].values()[at / count]).collect();
    Ok((process, fit.residuals / (fixed.row_count() as f64).sqrt()))
}

/// Unless `is_asymptotic`, each rank is set against samples from the fit at that rank.
pub fn test_common_seasonals(
    series: &[Series],
    options: &SystemOptions,
    band: usize,
    is_asymptotic: bool,
    engine: &Engine,
) -> Result<CommonSeasonals> {
    let method = "the test for common seasonal features";
    let series = prepared(series, &options.terms, method)?;
    let count = series.len();
    let seasons = series[0].frequency();
    let length = series[0].len() - 1;
    if band > 0 && 2 * band * seasons >= length {
        bail!(
            "a band of {band} would meet that of the next seasonal frequency";
            "with {length} changes the limit is {}", length.saturating_sub(1) / (2 * seasons)
        );
    }
    // Nothing depends on the level or the units of the changes, and the simulation needs them tame.
    let standardised = |y: &Series| {
        let changes = y.changes();
        let level = mean(&changes);
        let scale = standard_deviation(&changes).max(f64::MIN_POSITIVE);
        y.sibling(
            y.label().clone(),
            1,
            &changes.iter().map(|change| (change - level) / scale).collect::<Vec<_>>(),
        )
    };
    let mut terms = options.terms.clone();
    (terms.intercept, terms.trend) = (Presence::Common, terms.trend.min(Presence::Common));
    let mut regression = Regression {
        series: series.iter().map(standardised).collect::<Result<_>>()?,
        terms,
        waves: vec![Vec::new(); (seasons - 1) * (1 + 2 * band)],
        levels: Filters::of_each(count, []),
        responses: Filters::of_each(count, [Sparse::unit(0)]),
        lags: options.lags,
    }
    .with_lags_up_to(seasons);
    regression.require_room(method, 1)?;
    regression.waves = seasonal_waves(length, seasons, band);
    let (lags, factors, layout) = regression.fit()?;
    let block = Trace::new(&layout, 0).block;
    let waves = regression.waves.len();
    let solution = Canonical::new(&factors, &block).ok_or_else(|| regression.singular())?;

    let full = block.full_rank();
    let reps = options.reps.unwrap_or_else(|| {
        usual_reps(full, regression.regressors(regression.lags.most()), layout.rows)
    });
    let test = |rank: usize| {
        let statistic = trace(&solution.odds[rank..full], layout.rows);
        if is_asymptotic {
            return Ok(Stat::chi_squared(statistic, (count - rank) * (waves - rank)));
        }
        let (process, triangle) = restricted(&regression, lags, &solution, rank)?;
        let mix = |shocks: &mut [f64]| {
            for period in shocks.chunks_exact_mut(count) {
                (0..count).rev().for_each(|member| {
                    period[member] = dot(&period[..=member], &triangle.as_slice()[member * count..])
                });
            }
        };
        let values = regression.series[0].values();
        // Separate samples get separate draws, whatever their units.
        let streams = Key::new("common seasonals")
            .sizes([length, count, rank])
            .all(values.iter().take(64).map(|x| u64::from(*x > 0.0)));
        let design = regression.key()?.numbers(regression.series.iter().flat_map(Series::values));
        let simulation = Simulation {
            label: "simulating the rank tests",
            streams,
            design,
            reps,
            batch: BATCH,
            tails: &[Tail::Right],
        };
        Ok(simulate(
            &regression,
            simulation,
            (&process, mix),
            |layout| Trace::new(layout, rank),
            engine,
        )?
        .test(&[statistic])[0])
    };
    let tests = RankTests::new(
        solution.correlations()[..full].to_vec(),
        (0..full).map(test).collect::<Result<_>>()?,
        options.level,
    );
    let scales = scales(&series);
    let mut vectors = solution.of_responses.columns(tests.rank, count - tests.rank).into_owned();
    vectors.row_iter_mut().zip(&scales).for_each(|(mut row, scale)| row.unscale_mut(*scale));
    let cofeatures = Polynomials::new(&normalised(vectors, &scales), count, 0, seasons).current;
    let options = SystemOptions {
        lags: regression.lags,
        terms: regression.terms,
        reps: (!is_asymptotic).then_some(reps),
        ..options.clone()
    };
    Ok(CommonSeasonals {
        sample: Sample { series, rows: layout.rows, lags, options },
        tests,
        waves,
        cofeatures,
    })
}
