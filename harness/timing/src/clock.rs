//! Times calls in this process, without what it takes to read the clock.

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use indet_algorithms::{Haystack, Matcher, Sink};

/// About what it takes to read a good clock.
const FINE_STEP_NS: u32 = 20;
/// With a clock that is coarser still, no batch would be short enough to keep a run's time bearable.
const MOST_COARSENESS: u32 = 100;
/// A call this long is too long to batch, even if cold caches slowed it a great deal.
const SURELY_LONG_NS: f64 = 1.5e6;
const LARGEST_BATCH: u32 = 1 << 16;

/// The least time that this machine's clock can show: its tick, or what it takes to read it.
pub fn step_ns() -> u32 {
    static STEP: LazyLock<u32> = LazyLock::new(|| {
        let step = |_| {
            let start = Instant::now();
            std::iter::repeat_with(|| start.elapsed().as_nanos()).find(|&time| time > 0)
        };
        (0..20).filter_map(step).min().and_then(|step| step.try_into().ok()).unwrap_or(u32::MAX)
    });
    *STEP
}

/// How many times longer than on a good clock an interval must be, for a clock with this step to time it as well.
pub(crate) fn coarseness(step_ns: u32) -> u32 {
    (step_ns / FINE_STEP_NS).clamp(1, MOST_COARSENESS)
}

pub(crate) fn is_coarse() -> bool {
    coarseness(step_ns()) > 1
}

/// The mean time that reading the clock adds to an interval.
fn overhead_ns() -> f64 {
    const READINGS: u32 = 200;
    static OVERHEAD: LazyLock<f64> = LazyLock::new(|| {
        let mean = |_| (0..READINGS).map(|_| Instant::now().elapsed()).sum::<Duration>().as_nanos();
        (0..10).map(mean).min().unwrap_or(0) as f64 / f64::from(READINGS)
    });
    *OVERHEAD
}

/// The clock's step is about 1% of this, at most.
pub fn shortest_interval_ns() -> f64 {
    f64::from(3000 * coarseness(step_ns()))
}

pub(crate) struct Timed<T> {
    /// The mean of the calls.
    pub nanoseconds: f64,
    /// The result of the last call. It is dropped outside the clock.
    pub result: T,
}

/// Times a `batch` of calls together.
pub(crate) fn timed<T>(batch: u32, mut call: impl FnMut() -> T) -> Timed<T> {
    let overhead_ns = overhead_ns();
    let start = Instant::now();
    for _ in 1..batch {
        black_box(call());
    }
    let result = black_box(call());
    Timed { nanoseconds: (start.elapsed().as_nanos() as f64 - overhead_ns) / f64::from(batch), result }
}

/// The search that is timed: it counts the occurrences, and keeps none.
pub(crate) fn count(matcher: &dyn Matcher, haystack: &mut Haystack) -> u64 {
    let mut sink = Sink::counting();
    matcher.search(black_box(haystack), &mut sink);
    sink.count()
}

/// How many calls fill the shortest interval.
pub(crate) fn batch_for<T>(mut call: impl FnMut() -> T) -> u32 {
    if timed(1, &mut call).nanoseconds > SURELY_LONG_NS {
        return 1;
    }
    // The least of a few tries, or one hiccup would leave a short call unbatched in every round.
    let mut least_ns = |batch| (0..3).map(|_| timed(batch, &mut call).nanoseconds).fold(f64::MAX, f64::min);
    let mut batch = 1;
    while batch < LARGEST_BATCH && least_ns(batch) * f64::from(batch) < shortest_interval_ns() {
        batch *= 2;
    }
    batch
}
