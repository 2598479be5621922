//! Counts the program's memory, so that a script which wants too much gets an error and no crash.
//! It belongs to the binary and to the Python module, since a library must not choose its user's allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::{AtomicIsize, Ordering};

/// A thread reports its bytes in steps of this size, so that threads do not contend for the count.
const STEP: isize = 1 << 18;

static IN_USE: AtomicIsize = AtomicIsize::new(0);

/// A thread's bytes since its last report.
struct Unreported(Cell<isize>);

/// In Python, threads come and go with each script, and their remainders would add up.
impl Drop for Unreported {
    fn drop(&mut self) {
        IN_USE.fetch_add(self.0.get(), Ordering::Relaxed);
    }
}

thread_local!(static UNREPORTED: Unreported = const { Unreported(Cell::new(0)) });

pub fn in_use() -> usize {
    IN_USE.load(Ordering::Relaxed).max(0) as usize
}

#[inline]
fn count(bytes: isize) {
    let due = UNREPORTED.try_with(|unreported| {
        let total = unreported.0.get() + bytes;
        let due = if total.abs() < STEP { 0 } else { total };
        unreported.0.set(total - due);
        due
    });
    // A thread that is ending reports at once.
    let due = due.unwrap_or(bytes);
    if due != 0 {
        IN_USE.fetch_add(due, Ordering::Relaxed);
    }
}

/// An allocator cannot unwind, so where the system refuses, the run ends here.
#[inline]
fn granted(block: *mut u8, bytes: isize) -> *mut u8 {
    if block.is_null() {
        _ = std::io::stderr()
            .write_all(b"error: this needs more memory than the system's limit allows\n");
        std::process::exit(1);
    }
    count(bytes);
    block
}

pub struct Counting;

// SAFETY: every block comes from the system's allocator with its own layout, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) }, layout.size() as isize)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size() as isize)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(
            unsafe { System.realloc(block, layout, size) },
            size as isize - layout.size() as isize,
        )
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}

/// glibc reserves 64 MB of address space for each thread's own heap, and under a cap on that space many
/// threads would leave none for the work. They then share a few heaps.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn fit_under_cap() {
    const SHARED_HEAPS: i32 = 4;
    let mut cap = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: `cap` is a valid place for the answer, and no other thread has started.
    unsafe {
        if libc::getrlimit(libc::RLIMIT_AS, &mut cap) == 0 && cap.rlim_cur != libc::RLIM_INFINITY {
            libc::mallopt(libc::M_ARENA_MAX, SHARED_HEAPS);
        }
    }
}
