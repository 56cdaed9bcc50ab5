//! A pass over the patterns, timed in parts that can be taken again one by one.

use crate::contestants::{NotTimed, Task};
use crate::quality::probe::{CoreState, Reading};
use crate::quality::{Part, Timing};

/// Who searches while this thread probes.
#[derive(Clone, Copy, PartialEq)]
pub enum Searcher {
    ThisThread,
    /// On the same core.
    Child,
}

/// Has `time` search for each of the `parts`, with a probe before and after.
pub fn probed(
    task: &Task,
    searcher: Searcher,
    parts: &[Part],
    mut time: impl FnMut(&Part) -> Result<Timing, NotTimed>,
) -> Result<Vec<Timing>, NotTimed> {
    let read = || {
        let reading = Reading::take(task.timing.is_probed);
        Reading { run: reading.run.filter(|_| searcher == Searcher::ThisThread), ..reading }
    };
    let mut timings = Vec::with_capacity(parts.len());
    let mut before = read();
    for part in parts {
        let timing = time(part)?;
        let after = read();
        timings.push(Timing { core: CoreState::between(&before, &after), ..timing });
        before = after;
    }
    Ok(timings)
}
