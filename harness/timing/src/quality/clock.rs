//! The resolution of this machine's clock, which decides how long a probe or a timed batch must be.

use std::sync::LazyLock;
use std::time::Instant;

/// About what it takes to read a good clock.
const FINE_STEP_NS: u32 = 20;
/// With a clock that is coarser still, no batch would be short enough to keep a run's time bearable.
const MOST_COARSENESS: u32 = 100;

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
pub fn coarseness(step_ns: u32) -> u32 {
    (step_ns / FINE_STEP_NS).clamp(1, MOST_COARSENESS)
}
