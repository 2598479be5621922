//! The one Monte Carlo engine. Replication `i` of a design always gets the same random stream,
//! so results depend on neither the number of threads nor what ran before.

use std::any::Any;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::normals::fill_normal;
use super::work_queue::{Progress, Threads, WorkQueue};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};

/// Shared simulations are forgotten beyond this many numbers, about 128 MB.
const MOST_NUMBERS_KEPT: usize = 16_000_000;

/// Identifies a design. The hash is written out here so that no release of Rust can change it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Key {
    pub fn new(name: &str) -> Self {
        Self(0).all(name.bytes().map(u64::from))
    }

    /// One round of SplitMix64.
    pub fn and(self, part: u64) -> Self {
        let mut z = (self.0.rotate_left(23) ^ part).wrapping_add(0x9e37_79b9_7f4a_7c15);
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(z ^ (z >> 31))
    }

    pub fn with(self, other: Key) -> Self {
        self.and(other.0)
    }

    pub fn all(self, parts: impl IntoIterator<Item = u64>) -> Self {
        parts.into_iter().fold(self, Self::and)
    }

    pub fn sizes(self, sizes: impl IntoIterator<Item = usize>) -> Self {
        self.all(sizes.into_iter().map(|size| size as u64))
    }

    pub fn numbers<'a>(self, numbers: impl IntoIterator<Item = &'a f64>) -> Self {
        self.all(numbers.into_iter().map(|number| number.to_bits()))
    }
}

#[derive(Debug, Clone)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    pub fn new(key: Key) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(key.0))
    }

    pub fn normal(&mut self) -> f64 {
        let mut one = [0.0];
        self.fill_normal(&mut one);
        one[0]
    }

    pub fn fill_normal(&mut self, values: &mut [f64]) {
        fill_normal(&mut self.0, values);
    }

    pub fn normals(&mut self, count: usize) -> Vec<f64> {
        let mut values = vec![0.0; count];
        self.fill_normal(&mut values);
        values
    }

    /// One of `0..count`, each equally likely.
    pub fn index(&mut self, count: usize) -> usize {
        self.0.random_range(0..count as u64) as usize
    }

    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// A key for streams that are independent of this one.
    pub fn branch(&mut self) -> Key {
        Key(self.0.next_u64())
    }
}

type AnyResult = Arc<dyn Any + Send + Sync>;
type Shared = Arc<OnceLock<Result<AnyResult>>>;

#[derive(Default)]
struct Memory {
    results: HashMap<Key, Shared>,
    numbers: usize,
}

#[derive(Default)]
pub struct Engine {
    seed: u64,
    budget: Budget,
    threads: Threads,
    progress: Option<Box<dyn Progress>>,
    memory: Mutex<Memory>,
}

impl Engine {
    pub fn new(seed: u64, budget: Budget, progress: Option<Box<dyn Progress>>) -> Self {
        Self { seed, budget, progress, ..Self::default() }
    }

    pub fn on(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    pub fn stream(&self, design: Key, replication: usize) -> Stream {
        Stream::new(design.and(self.seed).and(replication as u64))
    }

    pub fn streams(&self, design: Key, replications: Range<usize>) -> Vec<Stream> {
        replications.map(|replication| self.stream(design, replication)).collect()
    }

    /// Fails if the user has interrupted the run, or if it holds too much memory.
    pub fn check_interrupt(&self) -> Result<()> {
        self.budget.check()
    }

    /// Runs `job` for each of `0..count` and keeps the order. `prepare` makes scratch space,
    /// which several jobs share one after another.
    pub fn map<Scratch, T: Send>(
        &self,
        label: &str,
        count: usize,
        prepare: impl Fn() -> Scratch + Sync,
        job: impl Fn(&mut Scratch, usize) -> T + Sync,
    ) -> Result<Vec<T>> {
        let queue = WorkQueue::new(count, &self.threads, self.progress.as_deref());
        let mut by_chunk: Vec<Vec<T>> = Vec::new();
        by_chunk.resize_with(queue.chunk_count(), Vec::new);
        let by_chunk = Mutex::new(by_chunk);
        queue.run(label, &self.budget, &|| {
            let mut scratch = None;
            while let Some(chunk) = queue.take() {
                let scratch = scratch.get_or_insert_with(&prepare);
                let mut results = Vec::with_capacity(chunk.jobs.len());
                for index in chunk.jobs.clone() {
                    self.check_interrupt()?;
                    results.push(job(scratch, index));
                    queue.report(&chunk, results.len());
                }
                by_chunk.lock().unwrap_or_else(PoisonError::into_inner)[chunk.number] = results;
            }
            Ok(())
        })?;

        let by_chunk = by_chunk.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut all = Vec::with_capacity(count);
        all.extend(by_chunk.into_iter().flatten());
        Ok(all)
    }

    /// Like [`Self::map`], but gives the first failure, and skips the jobs after a known one.
    pub fn try_map<Scratch, T: Send>(
        &self,
        label: &str,
        count: usize,
        prepare: impl Fn() -> Scratch + Sync,
        job: impl Fn(&mut Scratch, usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let first_failure = AtomicUsize::new(usize::MAX);
        let unless_late = |scratch: &mut Scratch, index: usize| {
            let result =
                (index < first_failure.load(Ordering::Relaxed)).then(|| job(scratch, index))?;
            Some(result.inspect_err(|_| _ = first_failure.fetch_min(index, Ordering::Relaxed)))
        };
        self.map(label, count, prepare, unless_late)?.into_iter().flatten().collect()
    }

    /// Runs `draw` once for each replication, on that replication's stream.
    pub fn replicate<T: Send>(
        &self,
        label: &str,
        design: Key,
        reps: usize,
        draw: impl Fn(&mut Stream) -> T + Sync,
    ) -> Result<Vec<T>> {
        self.map(label, reps, || (), |(), index| draw(&mut self.stream(design, index)))
    }

    /// Computes a design's simulation once a run. `numbers` is about how many it holds.
    pub fn shared<T: Any + Send + Sync>(
        &self,
        design: Key,
        numbers: usize,
        simulate: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let memory = || self.memory.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = {
            let mut memory = memory();
            if !memory.results.contains_key(&design) {
                if memory.numbers + numbers > MOST_NUMBERS_KEPT {
                    *memory = Memory::default();
                }
                memory.numbers += numbers;
            }
            memory.results.entry(design).or_default().clone()
        };
        let result = slot.get_or_init(|| Ok(Arc::new(simulate()?))).clone();
        let result = result.inspect_err(|_| _ = memory().results.remove(&design))?;
        result.downcast().map_err(|_| Error::internal("two designs share a key"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replications_get_the_same_streams_in_parallel_and_in_sequence() {
        let engine = Engine::default();
        let draw = || engine.replicate("", Key::new("a"), 1000, Stream::normal).unwrap();
        let nested = engine.map("", 2, || (), |(), _| draw()).unwrap();
        assert_eq!(draw(), nested[1]);
        assert_ne!(draw(), engine.replicate("", Key::new("b"), 1000, Stream::normal).unwrap());
    }

    #[test]
    fn a_design_is_simulated_once_and_an_interrupted_one_is_not_kept() {
        let engine = Engine::default();
        let key = Key::new("design");
        assert!(engine.shared::<i32>(key, 1, || Err(Error::interrupted())).is_err());
        assert_eq!(*engine.shared(key, 1, || Ok(1)).unwrap(), 1);
        assert_eq!(*engine.shared(key, 1, || Ok(2)).unwrap(), 1);
    }

    #[test]
    fn an_interrupt_stops_the_remaining_jobs() {
        let interrupt = Arc::new(std::sync::atomic::AtomicBool::new(false));
        let engine = Engine::new(0, Budget::new(interrupt.clone(), None), None);
        let stop = |(): &mut (), _| interrupt.store(true, Ordering::Relaxed);
        assert_eq!(engine.map("", 1000, || (), stop), Err(Error::interrupted()));
    }
}
