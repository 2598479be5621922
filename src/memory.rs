//! Counts the program's memory, so that a script which wants too much gets an error and no crash.
//! It belongs to the binary, since a library must not choose its user's allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::{AtomicIsize, Ordering};

/// A thread reports its bytes in steps of this size, so that threads do not contend for the count.
const STEP: isize = 1 << 18;

static IN_USE: AtomicIsize = AtomicIsize::new(0);

thread_local!(static UNREPORTED: Cell<isize> = const { Cell::new(0) });

pub fn in_use() -> usize {
    IN_USE.load(Ordering::Relaxed).max(0) as usize
}

#[inline]
fn count(bytes: isize) {
    let unreported = UNREPORTED.get() + bytes;
    if unreported.abs() < STEP {
        UNREPORTED.set(unreported);
    } else {
        UNREPORTED.set(0);
        IN_USE.fetch_add(unreported, Ordering::Relaxed);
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

// SAFETY: every call goes unchanged to the system's allocator, and counting allocates nothing.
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
