//! The budget of one pass, as its searches use it up.

use std::time::{Duration, Instant};

use crate::contestants::{NotTimed, Task};

/// Only the contestant's own time is charged. The harness's work between two searches is not, so a worker's
/// deadline is moved on from time to time.
pub struct PassBudget<'a> {
    task: &'a Task<'a>,
    spent: Duration,
    renewed: Instant,
}

impl<'a> PassBudget<'a> {
    /// Starts the budget of a pass. The worker's deadline must have been set just now.
    pub fn new(task: &'a Task) -> Self {
        Self { task, spent: Duration::ZERO, renewed: Instant::now() }
    }

    /// Sets the worker's deadline anew, and starts the budget of a pass.
    pub fn renewed(task: &'a Task) -> Self {
        task.allow(task.time_limit());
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
