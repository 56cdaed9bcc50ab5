//! What every kind of contestant can do.

use std::path::PathBuf;

use indet_algorithms::Algorithm;
use indet_results::{Status, Trial, Verified};

use super::{Guard, NotTimed, Part, Response, Responses, Search, Task, Timing};

pub trait Contestant {
    fn name(&self) -> &str;

    /// What it serves, in a line of `indet list`.
    fn summary(&self) -> String {
        "an outside program, for experiments only".into()
    }

    /// The contestant's algorithm, if that can report positions outside an experiment; otherwise why not.
    fn algorithm(&self) -> Result<Algorithm, String> {
        let name = self.name();
        Err(format!("`{name}` is unsupported here: it gives no positions, and serves only in experiments"))
    }

    /// What this machine or this build lacks, if it cannot run here at all.
    fn lack(&self) -> Option<&str> {
        None
    }

    /// How its work can be counted, if it can.
    fn countable(&self) -> Option<Countable> {
        None
    }

    /// For a user's file: an executable with fewer kinds of instruction than the timed one, for Valgrind.
    fn plainer_build(&self) -> Option<PathBuf> {
        None
    }

    /// What it finds of each pattern, right or wrong.
    fn responses(&self, task: &Task, _: Guard) -> Result<Responses, NotTimed> {
        let algorithm = self.algorithm().map_err(|reason| NotTimed::new(Status::Unavailable, reason))?;
        let respond = |Search { problem, .. }| match algorithm.find(&problem) {
            Ok(hits) => Response::of_hits(&hits, problem.patterns.len()),
            Err(_) => vec![Response::Declined; problem.patterns.len()],
        };
        Ok(Vec::from_iter(task.searches(usize::MAX).into_iter().flat_map(respond)).into())
    }

    /// Whether [`Guard::Sanitizer`] makes a difference to it.
    fn has_sanitizer(&self) -> bool {
        false
    }

    /// Verifies it on one trial's inputs, and warms it up.
    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed>;
}

/// How a contestant's work can be counted.
#[derive(Clone)]
pub enum Countable {
    /// In a process of indet, with the point's other algorithms.
    Algorithm(Algorithm),
    /// By its own executable.
    File(PathBuf),
}

/// A contestant that is ready to be timed.
pub struct Ready<'a> {
    pub timer: Box<dyn Timer + 'a>,
    pub verified: Verified,
    /// What a reader of its times must know, if anything.
    pub detail: String,
    pub needs_fresh_process: bool,
    /// What was counted on the way. It has no samples yet.
    pub trial: Trial,
}

impl<'a> Ready<'a> {
    pub fn new(timer: impl Timer + 'a, verified: Verified, detail: &str) -> Self {
        let (timer, detail) = (Box::new(timer), detail.into());
        Self { timer, verified, detail, needs_fresh_process: false, trial: Trial::default() }
    }
}

pub trait Timer {
    /// Whether it searches pattern by pattern. If not, its only part is that of all the patterns.
    fn is_divisible(&self) -> bool;

    /// Times each of the `parts`, in one pass.
    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed>;
}
