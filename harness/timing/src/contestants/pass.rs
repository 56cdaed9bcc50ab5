//! A pass over the patterns, timed in parts that can be taken again one by one.

use std::ops::Range;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::{NotTimed, Task};
use crate::probe::{CoreState, Reading};

/// The indices of the patterns that are searched for between two probes.
pub type Part = Range<usize>;

/// What the searches of a part took.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Timing {
    pub prep_ns: Option<f64>,
    pub total_ns: f64,
    /// Whether it includes starting a program and reading the text, so that it is no time of a search.
    pub is_whole_process: bool,
    /// The occurrences that it counted, if it counts them.
    pub matches: Option<u64>,
    pub core: CoreState,
}

/// Who searches while this thread probes.
#[derive(Clone, Copy, PartialEq)]
pub enum Searcher {
    ThisThread,
    /// On the same core.
    Child,
}

/// Has `time` search for each of the `parts`, with a probe before and after.
pub fn probed<P>(
    task: &Task,
    searcher: Searcher,
    parts: &[P],
    mut time: impl FnMut(&P) -> Result<Timing, NotTimed>,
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

/// The budget of one pass, as its searches use it up. The harness's work between two searches is not charged, so a
/// worker's deadline is moved on from time to time.
pub struct PassBudget<'a> {
    task: &'a Task<'a>,
    pub spent: Duration,
    renewed: Instant,
}

impl<'a> PassBudget<'a> {
    /// Starts the budget of a pass. The worker's deadline must have been set just now.
    pub fn new(task: &'a Task) -> Self {
        Self { task, spent: Duration::ZERO, renewed: Instant::now() }
    }

    /// Sets the worker's deadline anew, and starts the budget of a pass.
    pub fn renewed(task: &'a Task) -> Self {
        task.renew_deadline();
        Self::new(task)
    }

    pub fn charge(&mut self, time: Duration) -> Result<(), NotTimed> {
        self.spent += time;
        if self.spent > self.task.budget {
            return Err(self.task.timeout());
        }
        // Seldom, since it wakes the run.
        if self.renewed.elapsed() > self.task.time_limit() / 8 {
            self.task.allow(self.task.time_limit() - self.spent);
            self.renewed = Instant::now();
        }
        Ok(())
    }
}
