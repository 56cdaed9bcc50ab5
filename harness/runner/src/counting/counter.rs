//! Counts the work of contestants under Callgrind: of the compiled code that is timed, if Valgrind can run that.
//!
//! A counted process runs each preparation inside a function called `prepared_by_indet`, and each search
//! inside `indet_searches`. Callgrind counts only within them, and writes its counts out after each.

use std::path::Path;
use std::time::Duration;

use indet_algorithms::{Algorithm, SimdLevel};
use indet_config::Period;
use indet_results::{CountedPhase, Counts, Work};
use indet_study::case::Case;
use indet_timing::contestants::Search;
use indet_timing::counted;
use itertools::iproduct;

use super::callgrind::{self, Counted, NotCounted};

/// A contestant's work on each of some cases.
pub type Outcome = Result<Vec<Work>, NotCounted>;

pub struct Counter<'a> {
    /// The executable that runs the built-in algorithms.
    pub indet: &'a Path,
    pub simd: SimdLevel,
    pub period: Option<&'a Period>,
    /// The time allowed for one pass.
    pub time_limit: Duration,
}

impl Counter<'_> {
    /// Runs one process, with a pass of each of `algorithms` over the first case, then over the next, and so on.
    pub fn run_algorithms(&self, algorithms: &[Algorithm], cases: &[Case]) -> Result<Counted, NotCounted> {
        let input = counted::request(algorithms, cases, self.simd)?;
        let time_limit = self.time_limit.saturating_mul((algorithms.len() * cases.len()) as u32);
        callgrind::run(self.indet, counted::ARGUMENT, &input, self.period, time_limit)
    }

    /// Runs one pass of a user's file.
    pub fn run_file(&self, executable: &Path, case: &Case) -> Result<Counted, NotCounted> {
        let input = indet_supervision::counting_input(case)?;
        callgrind::run(executable, "count", &input, self.period, self.time_limit)
    }

    pub fn count_file(&self, executable: &Path, cases: &[Case]) -> Outcome {
        cases.iter().map(|case| Ok(work(&self.run_file(executable, case)?.dumps))).collect()
    }

    /// They share a process. If that fails, each gets one, so that a failure is only that of its own algorithm.
    pub fn count_algorithms(&self, algorithms: &[Algorithm], cases: &[Case]) -> Vec<Outcome> {
        match self.count_together(algorithms, cases) {
            Ok(by_algorithm) => by_algorithm.into_iter().map(Ok).collect(),
            Err(reason) if algorithms.len() == 1 => vec![Err(reason)],
            Err(_) => algorithms.chunks(1).flat_map(|one| self.count_algorithms(one, cases)).collect(),
        }
    }

    fn count_together(&self, algorithms: &[Algorithm], cases: &[Case]) -> Result<Vec<Vec<Work>>, NotCounted> {
        let dumps = self.run_algorithms(algorithms, cases)?.dumps;
        let (mut rest, mut by_algorithm) = (&dumps[..], vec![Vec::new(); algorithms.len()]);
        for (case, (index, algorithm)) in iproduct!(cases, algorithms.iter().enumerate()) {
            let searches = Search::all(case.problem(), case.mode, algorithm.patterns_per_search()).len();
            // Each search has a dump for its preparation too.
            by_algorithm[index].push(work(rest.split_off(..2 * searches).ok_or(NotCounted::Unseen)?));
        }
        rest.is_empty().then_some(by_algorithm).ok_or(NotCounted::Unseen)
    }
}

fn work(dumps: &[(CountedPhase, Counts)]) -> Work {
    let mut work = Work::default();
    dumps.iter().for_each(|&(phase, counts)| work.add(phase, counts));
    work
}
