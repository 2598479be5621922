//! The null distributions of several statistics, from replications that run in batches.

use std::sync::Arc;

use super::stat::{NullDistribution, Stat, Tail};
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
                "{} replications of {} statistics are past the limit of {} values", grouped(reps), tails.len(), grouped(limits::CELLS);
                "lower `reps`"
            );
        }
        let simulate = || {
            let plan = plan()?;
            let batches = engine.map(
                label,
                reps.div_ceil(batch),
                || prepare(&plan),
                |scratch, number| {
                    let replications = number * batch..reps.min((number + 1) * batch);
                    let mut streams: Vec<Stream> =
                        replications.map(|index| engine.stream(streams, index)).collect();
                    let mut draws = vec![f64::NAN; streams.len() * tails.len()];
                    job(&plan, scratch, &mut streams, &mut draws);
                    draws
                },
            )?;
            let distribution = |(): &mut (), k: usize| {
                let mut draws = Vec::with_capacity(reps);
                for batch in &batches {
                    draws.extend(
                        batch[k..].iter().step_by(tails.len()).filter(|draw| draw.is_finite()),
                    );
                }
                if reps - draws.len() > reps / REPS_PER_FAILURE {
                    bail!(
                        "too many simulated samples cannot be analysed, so there is no p-value";
                        "the design is too large for the sample; use fewer lags or terms"
                    );
                }
                Ok(NullDistribution::new(draws, tails[k]))
            };
            engine.try_map(label, tails.len(), || (), distribution)
        };
        engine.shared(design.with(streams).sizes([reps]), reps * tails.len(), simulate).map(Nulls)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_costly_samples_are_drawn_less_often_and_never_too_seldom_for_the_level() {
        assert_eq!(affordable_reps(20_000, 1200, 12, 0.05), 20_000);
        assert_eq!(affordable_reps(20_000, 1700, 52, 0.05), 20_000);
        assert!((199..300).contains(&affordable_reps(20_000, 3650, 365, 0.05)));
        assert_eq!(affordable_reps(20_000, 3650, 365, 0.01), 999);
    }
}
