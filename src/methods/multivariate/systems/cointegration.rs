//! The cointegrating rank at each frequency (Lee 1992; Cubadda 2001).

use super::kernel::{BATCH, Statistics, Work, simulate, trace};
use super::regression::{Layout, Regression};
use super::vectors::{Polynomials, normalised, scales};
use super::{RankTests, Sample, SystemOptions, prepared, usual_reps};
use crate::base::error::Result;
use crate::data::Series;
use crate::methods::core::residuals::usual_ljung_box;
use crate::methods::core::simulation::Simulation;
use crate::methods::core::stat::{Stat, Tail};
use crate::methods::core::terms::Presence;
use crate::numeric::fourier::waves;
use crate::numeric::lanes::{Real, Sparse};
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::reduced_rank::{Block, Canonical, ComplexMatrix};
use crate::numeric::samples::Recursion;
use crate::numeric::symmetric::Symmetric;

#[derive(Debug, Clone)]
pub struct Cointegration {
    pub sample: Sample,
    /// The seasonal intercepts enter only through the cointegrating relations.
    pub restricts_intercepts: bool,
    /// By cycles a year from zero, each with as many vectors as there are series. The first, up to
    /// the rank, are normalised together.
    pub by_frequency: Vec<(RankTests, Polynomials)>,
    /// It tests each equation's residuals, where the sample allows it.
    pub ljung_box: Vec<Option<Stat>>,
}

/// For each frequency, the trace statistic of one rank.
pub(super) struct Traces {
    blocks: Vec<Block>,
    rows: usize,
    rank: usize,
}

impl Traces {
    /// The coefficient of Σ exp(−iωi)·X[t − i] is the transform of those of X[t − 1] to X[t − S].
    pub fn new(layout: &Layout, rank: usize) -> Self {
        let count = layout.responses.len();
        let seasons = layout.levels.len() / count;
        let block = |cycles: usize| {
            let waves = waves(cycles, seasons);
            let row = |wave: &[f64], member: usize| {
                Sparse(
                    (1..=seasons)
                        .map(|lag| {
                            (layout.levels.start + (lag - 1) * count + member, wave[lag % seasons])
                        })
                        .collect(),
                )
            };
            let mut rows = Vec::new();
            for (part, wave) in waves.iter().enumerate() {
                rows.extend((0..count).map(|member| row(wave, member)));
                // The coefficient of exp(−iωt) has those of the cosine and the sine as its parts.
                if cycles > 0 && !layout.waves.is_empty() {
                    rows.push(Sparse::unit(layout.waves.start + 2 * (cycles - 1) + part));
                }
            }
            Block {
                regressors: layout.levels.end,
                responses: layout.responses.clone(),
                rows,
                is_complex: waves.len() == 2,
            }
        };
        Self { blocks: (0..=seasons / 2).map(block).collect(), rows: layout.rows, rank }
    }
}

impl Statistics for Traces {
    #[inline(always)]
    fn compute<R: Real>(&self, factors: &Symmetric<R>, work: &mut Work<R>, statistics: &mut [R]) {
        for (statistic, block) in statistics.iter_mut().zip(&self.blocks) {
            *statistic = trace(
                &work.rank.odds(factors, block)[self.rank..],
                self.rows * (1 + usize::from(block.is_complex)),
            );
        }
    }
}

/// Rank r is set against samples of as many white noises, and seasonal random walks for the rest.
pub fn test_seasonal_cointegration(
    series: &[Series],
    options: &SystemOptions,
    restricts_intercepts: bool,
    engine: &Engine,
) -> Result<Cointegration> {
    let method = "the seasonal cointegration test";
    let series = prepared(series, &options.terms, method)?;
    let count = series.len();
    let seasons = series[0].frequency();
    let mut regression =
        Regression::seasonal(&series, &options.terms, options.lags).with_lags_up_to(seasons);
    let restricts_intercepts =
        restricts_intercepts && options.terms.intercept == Presence::BySeason;
    if restricts_intercepts {
        regression.terms.intercept = Presence::Common;
        let through_sample =
            |wave: Vec<f64>| wave.into_iter().cycle().take(series[0].len()).collect();
        regression.waves = (1..=seasons / 2)
            .flat_map(|cycles| waves(cycles, seasons))
            .map(through_sample)
            .collect();
    }
    regression.require_room(method, 0)?;
    let (lags, factors, layout) = regression.fit()?;
    let blocks = Traces::new(&layout, 0).blocks;
    let solutions = blocks
        .iter()
        .map(|block| Canonical::new(&factors, block).ok_or_else(|| regression.singular()))
        .collect::<Result<Vec<_>>>()?;

    let reps = options.reps.unwrap_or_else(|| {
        usual_reps(count, regression.regressors(regression.lags.most()), layout.rows)
    });
    let test = |rank: usize| {
        let streams =
            Key::new("seasonal cointegration").sizes([series[0].len(), seasons, count, rank]);
        let tails = &vec![Tail::Right; blocks.len()];
        let simulation = Simulation {
            label: "simulating the rank tests",
            streams,
            design: regression.key()?,
            reps,
            batch: BATCH,
            tails,
        };
        let process = Recursion::of_walks(count, count - rank, seasons);
        let nulls = simulate(
            &regression,
            simulation,
            (&process, |_: &mut [f64]| ()),
            |layout| Traces::new(layout, rank),
            engine,
        )?;
        let observed = solutions.iter().zip(&blocks).map(|(observed, block)| {
            trace(&observed.odds[rank..], layout.rows * (1 + usize::from(block.is_complex)))
        });
        Ok(nulls.test(&observed.collect::<Vec<_>>()))
    };
    let by_rank = (0..count).map(test).collect::<Result<Vec<_>>>()?;
    let check = |residuals: &Vec<f64>| usual_ljung_box(residuals, seasons, lags).ok();
    let ljung_box = regression.residuals(lags)?.iter().map(check).collect();
    let scales = scales(&series);
    let frequency = |(cycles, observed): (usize, &Canonical)| {
        let tests = RankTests::new(
            observed.correlations(),
            by_rank.iter().map(|all| all[cycles]).collect(),
            options.level,
        );
        let mut vectors = ComplexMatrix::zeros(count, count);
        for (first, together) in
            [(0, tests.rank)].into_iter().chain((tests.rank..count).map(|k| (k, 1)))
        {
            vectors.columns_mut(first, together).copy_from(&normalised(
                observed.of_regressors.view((0, first), (count, together)).into_owned(),
                &scales,
            ));
        }
        (tests, Polynomials::new(&vectors, count, cycles, seasons))
    };
    let by_frequency = solutions.iter().enumerate().map(frequency).collect();
    let options = SystemOptions { lags: regression.lags, reps: Some(reps), ..options.clone() };
    Ok(Cointegration {
        restricts_intercepts,
        ljung_box,
        sample: Sample { series, rows: layout.rows, lags, options },
        by_frequency,
    })
}
