//! What a run may spend: its memory, and its time until the user interrupts it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::base::error::{Error, Kind, Result};
use crate::base::words::grouped;

/// The default is never interrupted and has no limit.
#[derive(Debug, Clone, Default)]
pub struct Budget {
    interrupt: Arc<AtomicBool>,
    memory: Option<MemoryLimit>,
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
        Self { interrupt, memory }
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
