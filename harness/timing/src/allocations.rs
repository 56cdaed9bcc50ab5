//! Measures how much memory a piece of code holds, by watching the allocator.
//!
//! The crates that do this count all the time, or turn `calloc` and `realloc` into slower calls, and so
//! would change the times that indet is there to measure. This one costs a test of a flag.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

thread_local! {
    /// Present while this thread is being watched.
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

#[derive(Clone, Copy, Default)]
struct Usage {
    /// Negative if more has been freed than taken.
    held: isize,
    peak: isize,
}

/// Watches this thread's allocations until it is dropped.
pub struct Meter(());

impl Meter {
    pub fn start() -> Self {
        USAGE.set(Some(Usage::default()));
        Self(())
    }

    /// Forgets the peak so far, and keeps counting what is still held.
    pub fn reset_peak(&self) {
        USAGE.set(USAGE.get().map(|usage| Usage { peak: usage.held, ..usage }));
    }

    /// The most bytes that were held at once.
    pub fn peak(&self) -> usize {
        USAGE.get().map_or(0, |usage| usage.peak.max(0).unsigned_abs())
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        USAGE.set(None);
    }
}

#[inline]
fn record(change: isize) {
    if let Some(Usage { held, peak }) = USAGE.get() {
        let held = held.saturating_add(change);
        USAGE.set(Some(Usage { held, peak: peak.max(held) }));
    }
}

struct Watched;

// SAFETY: every call goes to the system's allocator unchanged, and `record` neither allocates nor panics.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(size as isize - layout.size() as isize);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-(layout.size() as isize));
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[test]
fn the_peak_has_what_is_kept_and_the_working_space_but_not_what_was_given_back() {
    use std::hint::black_box;
    let meter = Meter::start();
    let mut kept = black_box(vec![1_u8; 100]);
    drop(black_box(vec![0_u8; 5000]));
    assert_eq!(meter.peak(), 5100);

    meter.reset_peak();
    kept.reserve_exact(200);
    drop(black_box(vec![0_u8; 40]));
    assert_eq!(meter.peak(), 340);
}
