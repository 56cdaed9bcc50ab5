//! Why a contestant has no times at a point.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use indet_algorithms::Unsupported;
use indet_results::{Measurement, Status};
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct NotTimed {
    pub status: Status,
    pub detail: String,
    /// Whether it is a timeout that a timed pass met. One from verifying says nothing of the search.
    pub over_budget: bool,
}

impl NotTimed {
    pub fn new(status: Status, detail: impl ToString) -> Self {
        Self { status, detail: detail.to_string(), over_budget: false }
    }

    /// The same failure, where a timed pass met it.
    pub fn in_a_timed_pass(self) -> Self {
        Self { over_budget: self.status == Status::Timeout, ..self }
    }

    /// Makes it the outcome of `measurement`.
    pub fn record(self, measurement: &mut Measurement) {
        let detail = match (self.status, self.over_budget) {
            (Status::Timeout, true) => format!("in a timed pass, {}", self.detail),
            (Status::Timeout, false) => format!("before timing, {}", self.detail),
            _ => self.detail,
        };
        measurement.fail(self.status, detail);
        measurement.over_budget = self.over_budget;
    }

    pub fn unsupported(reason: impl ToString) -> Self {
        Self::new(Status::Unsupported, reason)
    }

    pub fn wrong(fault: impl ToString) -> Self {
        Self::new(Status::Wrong, fault)
    }

    pub fn crashed(cause: impl ToString) -> Self {
        Self::new(Status::Crashed, cause)
    }

    /// The system refused a step that it needs. Only the kind of `error` is kept, since the rest may name a folder.
    pub fn unavailable(problem: &str, error: io::Error) -> Self {
        Self::new(Status::Unavailable, format!("{problem}: {}", error.kind()))
    }
}

impl From<Unsupported> for NotTimed {
    fn from(reason: Unsupported) -> Self {
        Self::unsupported(reason)
    }
}

/// A panic in a contestant is its own failure, not the run's.
pub fn guarded<T>(action: impl FnOnce() -> Result<T, NotTimed>) -> Result<T, NotTimed> {
    catch_unwind(AssertUnwindSafe(action)).unwrap_or_else(|_| Err(NotTimed::crashed("it panicked")))
}
