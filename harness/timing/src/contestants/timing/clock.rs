//! Times calls in this process.

use std::hint::black_box;
use std::time::Instant;

use indet_algorithms::{Haystack, Matcher, Sink};

use crate::quality::clock::{coarseness, step_ns};

/// A call this long is too long to batch, even if cold caches slowed it a great deal.
const SURELY_LONG_NS: f64 = 1.5e6;
const LARGEST_BATCH: u32 = 1 << 16;

/// Shorter calls are batched, so that the clock's step is about 1% at most of a measurement.
pub fn shortest_interval_ns() -> f64 {
    f64::from(3000 * coarseness(step_ns()))
}

pub struct Timed<T> {
    /// The mean of the calls.
    pub nanoseconds: f64,
    /// The result of the last call. It is dropped outside the clock.
    pub result: T,
}

pub fn timed<T>(batch: u32, mut call: impl FnMut() -> T) -> Timed<T> {
    let start = Instant::now();
    for _ in 1..batch {
        black_box(call());
    }
    let result = black_box(call());
    Timed { nanoseconds: start.elapsed().as_nanos() as f64 / f64::from(batch), result }
}

/// The search that is timed: it counts the occurrences, and keeps none.
pub fn count(matcher: &dyn Matcher, haystack: &mut Haystack) -> u64 {
    let mut sink = Sink::counting();
    matcher.search(black_box(haystack), &mut sink);
    sink.count()
}

/// How many calls fill the shortest interval.
pub fn batch_for<T>(mut call: impl FnMut() -> T) -> u32 {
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
