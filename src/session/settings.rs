//! What the flags of the program set.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::base::budget::{Budget, MemoryLimit};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::natives::Host;
use crate::numeric::monte_carlo::Engine;
use crate::numeric::work_queue::{Progress, Threads};

/// Start from [`Settings::default`], which gives the digits of the program without flags.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Settings {
    /// The seed of all random draws is 1 by default.
    pub seed: u64,
    /// From 1 to 256; by default one for each core. Results do not depend on it.
    pub threads: Option<usize>,
    /// The only folder that source can write to; by default the current one.
    pub output_folder: PathBuf,
    /// Whether a `plot` without `to` writes no file, and is only in its [`Report`](super::Report).
    pub embeds_plots: bool,
    /// A run that needs more memory fails; 900 by default.
    pub memory_megabytes: u32,
    /// Tells the bytes that count against that limit. The default is `|| 0`, with which only a single
    /// step that needs more is refused; a counting allocator does better.
    pub memory_in_use: fn() -> usize,
    /// Is asked about twenty times a second, on the thread that runs the source, and interrupts the run by
    /// giving `true`. It serves a host whose signals reach only that thread.
    pub should_stop: Option<fn() -> bool>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 1,
            threads: None,
            output_folder: PathBuf::new(),
            embeds_plots: false,
            memory_megabytes: limits::MEMORY_MEGABYTES,
            memory_in_use: || 0,
            should_stop: None,
        }
    }
}

impl Settings {
    pub(crate) fn host(
        self,
        interrupt: Arc<AtomicBool>,
        progress: Option<Box<dyn Progress>>,
    ) -> Result<Host> {
        if let Some(count) = self.threads.filter(|count| !(1..=limits::THREADS).contains(count)) {
            bail!("the number of threads lies between 1 and {}, not {count}", limits::THREADS);
        }
        let limit =
            MemoryLimit { megabytes: self.memory_megabytes as usize, in_use: self.memory_in_use };
        let budget = Budget::new(interrupt, Some(limit)).asking(self.should_stop);
        let engine = Engine::new(self.seed, budget, progress);
        let mut host = Host::new(engine.on(Threads::start(self.threads)?), self.output_folder);
        host.embeds_plots = self.embeds_plots;
        Ok(host)
    }
}
