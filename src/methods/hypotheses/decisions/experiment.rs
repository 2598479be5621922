//! Draws processes from each class in turn, and keeps their statistics.

use crate::base::advice::Advice;
use crate::base::error::{Result, bail};
use crate::numeric::lanes::{LANES, Lanes};
use crate::numeric::monte_carlo::{Engine, Key, Stream};

const MOST_REDRAWS: usize = 50;

pub struct Experiment {
    pub key: Key,
    pub classes: usize,
    /// In all.
    pub draws: usize,
    /// In one draw.
    pub values: usize,
}

impl Experiment {
    pub fn class_of(&self, draw: usize) -> usize {
        draw % self.classes
    }

    /// The draws of each statistic. `job` takes a class and a stream for each lane; a sample
    /// whose statistics are not finite is drawn again.
    pub fn run<Scratch, const COUNT: usize>(
        &self,
        engine: &Engine,
        prepare: impl Fn() -> Scratch + Sync,
        job: impl Fn(&mut Scratch, &[usize], &mut [Stream]) -> [Lanes; COUNT] + Sync,
    ) -> Result<Vec<Vec<f64>>> {
        let batch = LANES * (8192 / self.values).clamp(1, 64);
        let draw_batch = |scratch: &mut Scratch, number: usize| {
            let draws = number * batch..self.draws.min((number + 1) * batch);
            let classes: Vec<usize> = draws.clone().map(|draw| self.class_of(draw)).collect();
            let mut streams = engine.streams(self.key, draws);
            let mut statistics: Vec<[f64; COUNT]> = Vec::with_capacity(classes.len());
            for (classes, streams) in classes.chunks(LANES).zip(streams.chunks_mut(LANES)) {
                let lanes = job(scratch, classes, streams);
                for lane in 0..classes.len() {
                    let again = std::iter::repeat_with(|| {
                        job(scratch, &classes[lane..=lane], &mut streams[lane..=lane])
                            .map(|s| s.0[0])
                    });
                    let mut tries =
                        [lanes.map(|s| s.0[lane])].into_iter().chain(again.take(MOST_REDRAWS));
                    let Some(usable) = tries.find(|draw| draw.iter().all(|s| s.is_finite())) else {
                        bail!(
                            "the simulated samples cannot be analysed";
                            [Advice::FEWER_LAGS, Advice::option("length", "use another length")]
                        );
                    };
                    statistics.push(usable);
                }
            }
            Ok(statistics)
        };
        let batches = engine.try_map(
            "simulating the bounds",
            self.draws.div_ceil(batch),
            prepare,
            draw_batch,
        )?;
        Ok((0..COUNT).map(|k| batches.iter().flatten().map(|draw| draw[k]).collect()).collect())
    }
}
