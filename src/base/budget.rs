//! What a run may spend: its memory, and its time until the user interrupts it.

use std::cell::Cell;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::base::error::{Error, Kind, Result};
use crate::base::words::grouped;

/// How often a host that cannot interrupt from another thread is asked whether to stop.
pub const ASKING_INTERVAL: Duration = Duration::from_millis(50);

thread_local! {
    /// Only the thread that started a run asks, and this is when it next does.
    static NEXT_QUESTION: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The default is never interrupted and has no limit.
#[derive(Debug, Clone, Default)]
pub struct Budget {
    interrupt: Arc<AtomicBool>,
    memory: Option<MemoryLimit>,
    should_stop: Option<fn() -> bool>,
}

#[derive(Debug, Clone, Copy)]
pub struct MemoryLimit {
    pub megabytes: usize,
    /// In bytes.
    pub in_use: fn() -> usize,
}

impl Budget {
    /// Setting `interrupt` stops the run soon after.
    pub fn new(interrupt: Arc<AtomicBool>, memory: Option<MemoryLimit>) -> Self {
        Self { interrupt, memory, should_stop: None }
    }

    pub fn asking(self, should_stop: Option<fn() -> bool>) -> Self {
        Self { should_stop, ..self }
    }

    /// Withdraws an earlier interrupt, and makes this the thread that asks whether to stop.
    pub fn begin_run(&self) {
        self.interrupt.store(false, Ordering::Relaxed);
        NEXT_QUESTION.set(Some(Instant::now() + ASKING_INTERVAL));
    }

    #[inline(never)]
    fn ask_if_due(&self, should_stop: fn() -> bool) {
        if NEXT_QUESTION.get().is_some_and(|due| Instant::now() >= due) {
            if should_stop() {
                self.interrupt.store(true, Ordering::Relaxed);
            }
            NEXT_QUESTION.set(Some(Instant::now() + ASKING_INTERVAL));
        }
    }

    pub fn interrupt(&self) -> &Arc<AtomicBool> {
        &self.interrupt
    }

    pub fn memory_limit(&self) -> Option<MemoryLimit> {
        self.memory
    }

    /// The bytes that the run may still take.
    pub fn room(&self) -> usize {
        self.memory
            .map_or(usize::MAX, |limit| (limit.megabytes << 20).saturating_sub((limit.in_use)()))
    }

    /// Fails if the user has interrupted the run, or if it holds too much memory.
    pub fn check(&self) -> Result<()> {
        self.require(1)
    }

    /// The same, before a step takes so many more bytes.
    pub fn require(&self, bytes: usize) -> Result<()> {
        if let Some(should_stop) = self.should_stop {
            self.ask_if_due(should_stop);
        }
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Error::interrupted());
        }
        match self.memory {
            Some(limit) if bytes > self.room() => {
                let megabytes = grouped(limit.megabytes);
                let message =
                    format!("this run needs more than the limit of {megabytes} MB of memory");
                Err(Error::of_kind(Kind::Limit, message)
                    .hint("keep fewer or shorter values, or raise the limit with `--memory MB`"))
            }
            _ => Ok(()),
        }
    }

    /// The bytes that `write` writes, unless they outgrow the budget.
    pub fn written(&self, write: impl FnOnce(&mut Buffer) -> io::Result<()>) -> Result<Vec<u8>> {
        let mut buffer = Buffer { bytes: Vec::new(), budget: self, refusal: None };
        let outcome = write(&mut buffer);
        match (buffer.refusal, outcome) {
            (Some(refusal), _) => Err(refusal),
            (None, Err(error)) => {
                Err(error.downcast().unwrap_or_else(|other| Error::new(other.to_string())))
            }
            (None, Ok(())) => Ok(buffer.bytes),
        }
    }
}

/// Asks the budget each time before it grows.
pub struct Buffer<'a> {
    bytes: Vec<u8>,
    budget: &'a Budget,
    refusal: Option<Error>,
}

impl io::Write for Buffer<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > self.bytes.capacity() {
            // Doubling would refuse a text that needs little more than half of the room.
            let growth = bytes.len().max(self.bytes.len() / 8).max(1024);
            if let Err(refusal) = self.budget.require(growth) {
                self.refusal = Some(refusal);
                return Err(io::ErrorKind::OutOfMemory.into());
            }
            self.bytes.reserve_exact(growth);
        }
        self.bytes.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
