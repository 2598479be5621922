//! Shares numbered jobs out among the threads.
//!
//! Nothing here is generic, so that the thread pool's code is compiled once and not for every simulation.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};

use crate::base::budget::{ASKING_INTERVAL, Budget};
use crate::base::error::{Error, Result};

/// Enough for the threads to end together, although jobs differ in cost.
const CHUNKS_PER_THREAD: usize = 64;
const MOST_JOBS_IN_CHUNK: usize = 256;

/// Small, so that many threads fit under a cap on address space. A call grows the stack when it must.
const THREAD_STACK_BYTES: usize = 4 << 20;

/// The threads that do the jobs. The default is the pool that the whole process shares.
#[derive(Default)]
pub struct Threads(Option<rayon::ThreadPool>);

impl Threads {
    /// A pool of its own, by default with a thread for each core.
    pub fn start(count: Option<usize>) -> Result<Self> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(count.unwrap_or(0));
        match builder.stack_size(THREAD_STACK_BYTES).build() {
            Ok(pool) => Ok(Self(Some(pool))),
            Err(error) => Err(Error::new(format!("cannot start threads: {error}"))),
        }
    }

    fn count(&self) -> usize {
        self.0.as_ref().map_or_else(rayon::current_num_threads, |pool| pool.current_num_threads())
    }

    fn include_this_thread(&self) -> bool {
        let pool = self.0.as_ref();
        pool.map_or_else(rayon::current_thread_index, |pool| pool.current_thread_index()).is_some()
    }

    fn run_on_each<'a>(&self, count: usize, work: &'a (dyn Fn() + Sync), budget: &Budget) {
        let share_out = |scope: &rayon::Scope<'a>| {
            // Nothing is sent: the channel closes when the last worker ends.
            let (is_working, end) = mpsc::channel::<()>();
            for is_working in vec![is_working; count] {
                scope.spawn(move |_| {
                    work();
                    drop(is_working);
                });
            }
            while end.recv_timeout(ASKING_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // The workers meet any failure themselves.
                _ = budget.check();
            }
        };
        match &self.0 {
            Some(pool) => pool.in_place_scope(share_out),
            None => rayon::in_place_scope(share_out),
        }
    }
}

/// Shows how far a long job has come.
pub trait Progress: Send + Sync {
    fn start(&self, label: &str, total: usize);
    fn advance(&self, done: usize);
    fn finish(&self);
}

/// The jobs `0..count`, which workers take in consecutive chunks.
pub struct WorkQueue<'a> {
    count: usize,
    chunk_size: usize,
    next_chunk: AtomicUsize,
    is_parallel: bool,
    threads: &'a Threads,
    progress: Option<&'a dyn Progress>,
}

pub struct Chunk {
    pub number: usize,
    pub jobs: Range<usize>,
}

impl<'a> WorkQueue<'a> {
    pub fn new(count: usize, threads: &'a Threads, progress: Option<&'a dyn Progress>) -> Self {
        // A job inside another stays on its thread: all are busy already, and a thread that took
        // other work while computing a shared result could end up waiting for itself.
        let is_parallel = count > 1 && !threads.include_this_thread();
        let chunk_size = if is_parallel {
            count.div_ceil(CHUNKS_PER_THREAD * threads.count()).min(MOST_JOBS_IN_CHUNK)
        } else {
            count.max(1)
        };
        let progress = progress.filter(|_| is_parallel);
        Self { count, chunk_size, next_chunk: AtomicUsize::new(0), is_parallel, threads, progress }
    }

    pub fn chunk_count(&self) -> usize {
        self.count.div_ceil(self.chunk_size)
    }

    pub fn take(&self) -> Option<Chunk> {
        let number = self.next_chunk.fetch_add(1, Ordering::Relaxed);
        let first = number * self.chunk_size;
        let jobs = first..self.count.min(first + self.chunk_size);
        (first < self.count).then_some(Chunk { number, jobs })
    }

    /// Notes that the first `done` jobs of a chunk are finished. The progress hears of it after 1, 2, 4, … jobs,
    /// so that slow ones soon show how long they all will take.
    pub fn report(&self, chunk: &Chunk, done: usize) {
        if let Some(progress) = self.progress
            && (done.is_power_of_two() || done == chunk.jobs.len())
        {
            progress.advance(done - done.next_power_of_two() / 2);
        }
    }

    /// Runs `worker` on each thread. It is to take chunks until none is left.
    pub fn run(
        &self,
        label: &str,
        budget: &Budget,
        worker: &(dyn Fn() -> Result<()> + Sync),
    ) -> Result<()> {
        if !self.is_parallel {
            return worker();
        }
        let outcome = Mutex::new(Ok(()));
        let work = || {
            if let Err(error) = worker() {
                *outcome.lock().unwrap_or_else(PoisonError::into_inner) = Err(error);
            }
        };
        self.progress.inspect(|progress| progress.start(label, self.count));
        self.threads.run_on_each(self.threads.count().min(self.chunk_count()), &work, budget);
        self.progress.inspect(|progress| progress.finish());
        outcome.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
