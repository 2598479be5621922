//! The null distributions of several statistics, from replications that run in batches.

use std::sync::{Arc, Mutex, PoisonError};

use super::stat::{NullDistribution, Stat, Tail};
use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::words::grouped;
use crate::numeric::monte_carlo::{Engine, Key, Stream};

/// More failed replications than one in this many would bias a p-value.
pub const REPS_PER_FAILURE: usize = 20;

/// `usual`, or fewer if so many samples would take over half a minute on one thread. A sample has `length`
/// values and is tested at the frequencies of so many `seasons`. The cost is reckoned, not timed, so that
/// every machine draws the same number.
pub fn affordable_reps(usual: usize, length: usize, seasons: usize, level: f64) -> usize {
    const NANOSECONDS_ALLOWED: usize = 30_000_000_000;
    /// The fewest draws that are expected beyond the critical value.
    const FEWEST_IN_TAIL: f64 = 10.0;
    let nanoseconds_each = 100 * length + 3 * seasons.pow(3);
    let fewest = (FEWEST_IN_TAIL / level).ceil() as usize - 1;
    (NANOSECONDS_ALLOWED / nanoseconds_each.max(1)).max(fewest).min(usual)
}

fn require_few_failures(tried: usize, succeeded: usize) -> Result<()> {
    if tried - succeeded > tried / REPS_PER_FAILURE {
        bail!(
            "too many of the simulated samples fail, so there is no p-value";
            [
                Advice::remark("the design is too large for the sample"),
                Advice::FEWER_LAGS,
                Advice::LOWER_ORDER,
                Advice::FEWER_TERMS,
            ]
        );
    }
    Ok(())
}

/// The p-values at which a decision changes, for a caller that needs no digits beyond them.
#[derive(Debug, Clone, Copy)]
pub struct Thresholds {
    pub lowest: f64,
    pub highest: f64,
}

pub struct Simulation<'a> {
    pub label: &'a str,
    /// Chooses the random streams.
    pub streams: Key,
    /// With `streams` and `reps`, all that the draws depend on.
    pub design: Key,
    pub reps: usize,
    /// Replications that one call of the job makes.
    pub batch: usize,
    /// One for each statistic.
    pub tails: &'a [Tail],
}

pub struct Nulls(Arc<Vec<NullDistribution>>);

impl Nulls {
    pub fn test(&self, statistics: &[f64]) -> Vec<Stat> {
        self.0.iter().zip(statistics).map(|(null, &statistic)| null.test(statistic)).collect()
    }
}

/// Each statistic's values, in the order of the replications.
struct Draws(Mutex<Vec<Vec<f64>>>);

impl Draws {
    fn new(statistics: usize, reps: usize) -> Self {
        Self(Mutex::new(vec![vec![f64::NAN; reps]; statistics]))
    }

    /// `batch` holds the statistics of one replication after another, from the `first` on.
    fn record(&self, first: usize, batch: &[f64]) {
        let mut by_statistic = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let width = by_statistic.len();
        for (k, draws) in by_statistic.iter_mut().enumerate() {
            for (draw, statistics) in draws[first..].iter_mut().zip(batch.chunks_exact(width)) {
                *draw = statistics[k];
            }
        }
    }

    fn into_distributions(
        self,
        label: &str,
        tails: &[Tail],
        engine: &Engine,
    ) -> Result<Vec<NullDistribution>> {
        let distribution = |(): &mut (), k: usize| {
            let mut draws =
                std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner)[k]);
            let tried = draws.len();
            draws.retain(|draw| draw.is_finite());
            require_few_failures(tried, draws.len())?;
            Ok(NullDistribution::new(draws, tails[k]))
        };
        engine.try_map(label, tails.len(), || (), distribution)
    }
}

impl Simulation<'_> {
    /// Tests one statistic, whose replications need no plan and come one at a time from `draw`.
    pub fn test_one(
        &self,
        statistic: f64,
        engine: &Engine,
        draw: impl Fn(&mut Stream) -> Option<f64> + Sync,
    ) -> Result<Stat> {
        let job = |(): &(), (): &mut (), streams: &mut [Stream], draws: &mut [f64]| {
            for (statistic, stream) in draws.iter_mut().zip(streams) {
                *statistic = draw(stream).unwrap_or(f64::NAN);
            }
        };
        Ok(self.run(engine, || Ok(()), |()| (), job)?.test(&[statistic])[0])
    }

    /// Like [`Self::test_one`], but with thresholds it stops once the decision is clear.
    ///
    /// That is so when so many draws are as extreme as the statistic that the p-value from all the replications
    /// would be above the highest (Besag and Clifford 1991). It is also so when none is, although five were expected
    /// at the lowest: that adds a thousandth of the level to the size of the test.
    pub fn test_until_clear(
        &self,
        statistic: f64,
        thresholds: Option<Thresholds>,
        engine: &Engine,
        draw: &(dyn Fn(&mut Stream) -> Option<f64> + Sync),
    ) -> Result<Stat> {
        const EXPECTED_BUT_UNSEEN: f64 = 5.0;
        let Some(Thresholds { lowest, highest }) = thresholds else {
            return self.test_one(statistic, engine, draw);
        };
        let enough_extreme = (highest * (self.reps + 1) as f64).floor() as usize + 1;
        let enough_to_reject = (EXPECTED_BUT_UNSEEN / lowest).round() as usize - 1;
        let tail = self.tails[0];
        let mut draws = Vec::new();
        let mut tried = 0;
        let mut extreme = 0;
        loop {
            // No fewer draws than these could settle it, so none is wasted and the threads change nothing.
            let last = if extreme == 0 { enough_to_reject.min(self.reps) } else { self.reps };
            let round = (enough_extreme - extreme).min(last - tried);
            if round == 0 {
                break;
            }
            let replicate =
                |(): &mut (), k: usize| draw(&mut engine.stream(self.streams, tried + k));
            for found in engine
                .map(self.label, round, || (), replicate)?
                .into_iter()
                .flatten()
                .filter(|found| found.is_finite())
            {
                extreme += usize::from(tail.is_as_extreme(found, statistic));
                draws.push(found);
            }
            tried += round;
        }
        require_few_failures(tried, draws.len())?;
        Ok(NullDistribution::new(draws, tail).test(statistic))
    }

    /// `plan` runs only if this design has not been simulated yet. `job` writes the statistics of
    /// each of its streams in turn, with NaN for a sample that cannot be analysed.
    pub fn run<Plan: Sync, Scratch>(
        &self,
        engine: &Engine,
        plan: impl FnOnce() -> Result<Plan>,
        prepare: impl Fn(&Plan) -> Scratch + Sync,
        job: impl Fn(&Plan, &mut Scratch, &mut [Stream], &mut [f64]) + Sync,
    ) -> Result<Nulls> {
        let Self { label, streams, design, reps, batch, tails } = *self;
        if reps * tails.len() > limits::CELLS {
            bail!(
                "{} replications of {} statistics are past the limit of {} values",
                grouped(reps),
                tails.len(),
                grouped(limits::CELLS);
                [Advice::lower("reps", "lower `reps`")]
            );
        }
        let simulate = || {
            let plan = plan()?;
            let draws = Draws::new(tails.len(), reps);
            let run_batch = |scratch: &mut Scratch, number: usize| {
                let mut streams =
                    engine.streams(streams, number * batch..reps.min((number + 1) * batch));
                let mut statistics = vec![f64::NAN; streams.len() * tails.len()];
                job(&plan, scratch, &mut streams, &mut statistics);
                draws.record(number * batch, &statistics);
            };
            engine.map(label, reps.div_ceil(batch), || prepare(&plan), run_batch)?;
            draws.into_distributions(label, tails, engine)
        };
        engine.shared(design.with(streams).sizes([reps]), reps * tails.len(), simulate).map(Nulls)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::core::stat::Reference;

    #[test]
    fn stopping_early_changes_no_decision() {
        let engine = Engine::default();
        let streams = Key::new("early");
        let simulation = Simulation {
            label: "",
            streams,
            design: streams,
            reps: 499,
            batch: 8,
            tails: &[Tail::Right],
        };
        for statistic in (-20..50).map(|tenths| f64::from(tenths) / 10.0) {
            let [whole, early] =
                [None, Some(Thresholds { lowest: 0.025, highest: 0.1 })].map(|thresholds| {
                    simulation
                        .test_until_clear(statistic, thresholds, &engine, &|stream| {
                            Some(stream.normal())
                        })
                        .unwrap()
                });
            for level in [0.025, 0.05, 0.1] {
                assert_eq!(whole.rejects(level), early.rejects(level), "{statistic}");
            }
            let is_brief = matches!(early.reference, Reference::Simulated { reps: ..200, .. });
            assert!(is_brief || (0.0..4.0).contains(&statistic), "{statistic}");
        }
    }

    #[test]
    fn only_costly_samples_are_drawn_less_often_and_never_too_seldom_for_the_level() {
        assert_eq!(affordable_reps(20_000, 1200, 12, 0.05), 20_000);
        assert_eq!(affordable_reps(20_000, 1700, 52, 0.05), 20_000);
        assert!((199..300).contains(&affordable_reps(20_000, 3650, 365, 0.05)));
        assert_eq!(affordable_reps(20_000, 3650, 365, 0.01), 999);
    }
}
