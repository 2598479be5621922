//! Johansen's trace test on the vector of a series' seasons (Franses 1994; the survey's equation 51).

use super::kernel::{BATCH, Statistics, Work, simulate, trace};
use super::regression::{Layout, Regression};
use super::{RankTests, Sample, SystemOptions, usual_reps};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::counted;
use crate::data::{Calendar, Label, Series};
use crate::methods::core::sample::{require_length, require_random_part, require_seasons};
use crate::methods::core::simulation::Simulation;
use crate::methods::core::stat::{Stat, Tail};
use crate::methods::core::terms::{Presence, Terms};
use crate::methods::hypotheses::periodic::Class;
use crate::numeric::lag_products::Filters;
use crate::numeric::lanes::{Real, Sparse};
use crate::numeric::monte_carlo::{Engine, Key};
use crate::numeric::reduced_rank::{Block, Canonical};
use crate::numeric::samples::Recursion;
use crate::numeric::symmetric::Symmetric;

#[derive(Debug, Clone)]
pub struct SeasonRank {
    /// Its one series is cut to complete years.
    pub sample: Sample,
    pub tests: RankTests,
    /// At rank S − 1, that the cointegrating relations are the differences between the seasons.
    pub differences: Stat,
    pub class: Class,
}

/// The trace statistic of one rank, and the likelihood ratio of the differences.
struct Ratios {
    block: Block,
    rows: usize,
    rank: usize,
}

impl Ratios {
    fn new(layout: &Layout, rank: usize) -> Self {
        Self {
            block: Block::of(layout.levels.clone(), layout.levels.end, layout.responses.clone()),
            rows: layout.rows,
            rank,
        }
    }
}

impl Statistics for Ratios {
    #[inline(always)]
    fn compute<R: Real>(&self, factors: &Symmetric<R>, work: &mut Work<R>, statistics: &mut [R]) {
        let odds = work.rank.odds(factors, &self.block);
        let seasons = self.block.responses.len();
        statistics[0] = trace(&odds[self.rank..], self.rows);
        let without_level =
            factors.determinant_ratio(self.block.regressors - 1, seasons, &mut work.small);
        statistics[1] = (without_level.map(f64::ln) * self.rows as f64
            - trace(&odds[seasons - 1..], self.rows))
        .map(f64::abs);
    }
}

/// The yearly changes on last year's differences between the seasons and, last, its final level.
fn regression(y: &Series, options: &SystemOptions) -> Result<Regression> {
    let seasons = y.frequency();
    let annual = Calendar::yearly(1)?;
    let of_season = |season: usize| {
        let values: Vec<f64> = y.values()[season..].iter().step_by(seasons).copied().collect();
        Series::new(
            Label::new(&format!("{} in {}", y.name(), y.calendar().season_name(season))),
            annual,
            1,
            &values,
        )
    };
    let differences = (seasons..2 * seasons - 1).map(|back| Sparse::difference(back, back + 1));
    let regression = Regression {
        series: (0..seasons).map(of_season).collect::<Result<_>>()?,
        terms: Terms::new(Presence::Common, Presence::Absent),
        waves: Vec::new(),
        levels: Filters {
            depth: 2 * seasons - 1,
            columns: differences.chain([Sparse::unit(seasons)]).collect(),
        },
        responses: Filters::of_each(seasons, [Sparse::difference(0, 1)]),
        lags: options.lags,
    };
    Ok(regression.with_lags_up_to(seasons))
}

/// It has a constant, whatever the terms of `options`.
pub fn test_season_rank(
    y: &Series,
    options: &SystemOptions,
    engine: &Engine,
) -> Result<SeasonRank> {
    let (seasons, method) = (y.frequency(), "the rank test of the seasons");
    require_seasons(y, method)?;
    if seasons > limits::SYSTEM_SERIES {
        bail!(
            "{method} takes each season as a series, and {seasons} are past the limit of {}",
            limits::SYSTEM_SERIES;
            "use `test periodic_integration`, or `aggregate` the series"
        );
    }
    y.require_no_gaps()?;
    let other_test = Advice::plain("use `test periodic_integration`, which needs less data");
    require_length(y, 2 * seasons, method, other_test.clone())?;
    let first = y.indices().start + ((seasons - y.season(0)) % seasons) as i64;
    let end = y.indices().end - y.season(y.len()) as i64;
    let years =
        y.sibling(y.label().clone(), (first - y.indices().start) as usize, y.slice(first..end))?;
    let regression = regression(&years, options)?;
    let most = regression.lags.most();
    let cycle = y.calendar().cycle_name();
    if years.len() / seasons < regression.needed(most) {
        bail!(
            "{method} with {} needs at least {} complete {cycle}s, but {} has {}",
            counted(most, "lag"),
            regression.needed(most),
            y.name(),
            years.len() / seasons;
            [Advice::FEWER_LAGS.than(most), other_test]
        );
    }
    require_random_part(&years)?;
    regression.require_room(method, 0)?;
    let (lags, factors, layout) = regression.fit()?;
    let solution = Canonical::new(&factors, &Ratios::new(&layout, 0).block)
        .ok_or_else(|| regression.singular())?;

    let reps = options
        .reps
        .unwrap_or_else(|| usual_reps(4 * seasons, regression.regressors(most), layout.rows));
    let test = |rank: usize| {
        let streams = Key::new("season rank").sizes([years.len(), seasons, rank]);
        let simulation = Simulation {
            label: "simulating the rank tests",
            streams,
            design: regression.key()?,
            reps,
            batch: BATCH,
            tails: &[Tail::Right; 2],
        };
        // With one trend the series is a random walk through the seasons.
        let is_one_walk = rank == seasons - 1;
        let mut process =
            Recursion::of_walks(seasons, if is_one_walk { 0 } else { seasons - rank }, 1);
        (0..seasons)
            .filter(|_| is_one_walk)
            .for_each(|season| *process.weight(season, seasons - 1, 1) = 1.0.into());
        let mix = |shocks: &mut [f64]| {
            for year in shocks.chunks_exact_mut(seasons).filter(|_| is_one_walk) {
                (1..seasons).for_each(|season| year[season] += year[season - 1]);
            }
        };
        let mut observed = [0.0; 2];
        Ratios::new(&layout, rank).compute(&factors, &mut Work::default(), &mut observed);
        Ok(simulate(
            &regression,
            simulation,
            (&process, mix),
            |layout| Ratios::new(layout, rank),
            engine,
        )?
        .test(&observed))
    };
    let by_rank = (0..seasons).map(test).collect::<Result<Vec<_>>>()?;
    let tests = RankTests::new(
        solution.correlations(),
        by_rank.iter().map(|both| both[0]).collect(),
        options.level,
    );
    let differences = by_rank[seasons - 1][1];
    let class = match seasons - tests.rank {
        0 => Class::Stationary,
        1 if differences.rejects(options.level) => Class::PeriodicallyIntegrated,
        1 => Class::Integrated,
        roots if roots == seasons => Class::SeasonallyIntegrated,
        _ => Class::MultipleRoots,
    };
    let options = SystemOptions {
        lags: regression.lags,
        terms: regression.terms,
        reps: Some(reps),
        ..options.clone()
    };
    Ok(SeasonRank {
        sample: Sample { series: vec![years], rows: layout.rows, lags, options },
        tests,
        differences,
        class,
    })
}
