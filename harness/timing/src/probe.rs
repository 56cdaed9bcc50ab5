//! A probe finds the state of the core, with two [`loops`] of a few microseconds that touch no data.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::clock::{coarseness, step_ns};
use crate::loops::{self, CHAIN_CYCLES, SPREAD_INSTRUCTIONS};

/// With a clock that moves in longer steps, the loops would take longer than most searches.
const COARSEST_STEP_NS: u32 = 2000;

/// How many turns each loop makes, to be timed well by a clock with this step. It is 0 if no number would do.
pub fn turns_for(step_ns: u32) -> u32 {
    if step_ns > COARSEST_STEP_NS { 0 } else { 1000 * coarseness(step_ns) }
}

/// One probe of the core, in nanoseconds. The loops have 0 where they were not run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub turns: u32,
    /// What it takes to read the clock.
    pub overhead: i64,
    pub chain: i64,
    pub spread: i64,
    /// When it was taken, by the clock and by the processor time of the thread that searches.
    pub wall: i64,
    pub run: Option<i64>,
}

/// The state of the core between two readings.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct CoreState {
    pub megahertz: Option<f64>,
    /// The lower of the two.
    pub width: Option<f64>,
    pub span_ns: f64,
    /// How much of the span the system gave to other work.
    pub waited_ns: Option<f64>,
}

impl Reading {
    /// Probes the core. With `runs_loops` false it only reads the clocks.
    pub fn take(runs_loops: bool) -> Self {
        static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
        let nanoseconds = |time: Duration| time.as_nanos() as i64;
        let (turns, mut times) = (turns_for(step_ns()), [0; 3]);
        if runs_loops && turns > 0 {
            // A search may have pushed this code out of the caches, so a first few turns fetch it.
            times = [4, turns].map(|turns| loops::time(turns).map(nanoseconds))[1];
        }
        let [overhead, chain, spread] = times;
        Self {
            turns,
            overhead,
            chain,
            spread,
            run: time_run().map(nanoseconds),
            wall: nanoseconds(EPOCH.elapsed()),
        }
    }

    /// The nanoseconds of one turn of a loop that took `time`, unless reading the clock was much of that.
    fn per_turn(&self, time: i64, overhead: i64) -> Option<f64> {
        let time = time.saturating_sub(overhead) as f64;
        (time > 2.0 * overhead.max(0) as f64).then(|| time / f64::from(self.turns))
    }

    fn megahertz(&self, overhead: i64) -> Option<f64> {
        Some(1e3 * CHAIN_CYCLES / self.per_turn(self.chain, overhead)?)
    }

    fn width(&self, overhead: i64) -> Option<f64> {
        let cycle = self.per_turn(self.chain, overhead)? / CHAIN_CYCLES;
        Some(SPREAD_INSTRUCTIONS * cycle / self.per_turn(self.spread, overhead)?)
    }
}

impl CoreState {
    /// An interrupt can only lengthen a time. So the lesser overhead and the faster clock are the right ones, and the
    /// lower width is the safe one.
    pub fn between(before: &Reading, after: &Reading) -> Self {
        let overhead = before.overhead.min(after.overhead);
        let both =
            |value: fn(&Reading, i64) -> Option<f64>| value(before, overhead).zip(value(after, overhead));
        let span_ns = after.wall.saturating_sub(before.wall) as f64;
        let run_ns = before.run.zip(after.run).map(|(before, after)| after.saturating_sub(before) as f64);
        Self {
            megahertz: both(Reading::megahertz).map(|(one, other)| one.max(other)),
            width: both(Reading::width).map(|(one, other)| one.min(other)),
            span_ns,
            waited_ns: run_ns.map(|run_ns| (span_ns - run_ns).max(0.0)),
        }
    }

    pub fn now() -> Self {
        Self::between(&Reading::take(true), &Reading::take(true))
    }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn time_run() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok()
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn time_run() -> Option<Duration> {
    None
}

#[test]
#[cfg(target_os = "linux")]
fn a_thread_that_does_not_run_has_waited() {
    let before = Reading::take(false);
    std::thread::sleep(Duration::from_millis(50));
    let core = CoreState::between(&before, &Reading::take(false));
    assert!(core.waited_ns.unwrap() > 0.5 * core.span_ns);
    assert_eq!((core.megahertz, core.width), (None, None));
}

#[test]
fn an_interrupt_in_a_probe_changes_neither_the_clock_nor_the_width() {
    let shared = Reading { turns: 1000, overhead: 30, chain: 4030, spread: 4780, ..Reading::default() };
    let core = CoreState::between(&Reading { chain: 9000, ..shared }, &shared);
    assert_eq!(core.megahertz, Some(3000.0));
    assert!((core.width.unwrap() - 4.0).abs() < 1e-9);
    for overhead in [900, 9000] {
        assert_eq!(CoreState::between(&Reading { overhead, ..shared }, &shared).megahertz, Some(3000.0));
    }
}

#[test]
fn without_a_spread_there_is_still_a_clock() {
    let reading = Reading { turns: 1000, overhead: 0, chain: 4000, ..Reading::default() };
    let core = CoreState::between(&reading, &reading);
    assert_eq!((core.megahertz, core.width), (Some(3000.0), None));
}
