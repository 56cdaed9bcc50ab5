//! A case as a contestant meets it, with the true occurrences.

use std::hash::{DefaultHasher, Hasher};
use std::iter::zip;
use std::ops::Range;
use std::time::{Duration, Instant};

use indet_algorithms::{Hit, Pattern, Problem, SimdLevel, reference_search, reference_search_up_to};
use indet_config::{Fault, Mode};
use indet_results::Status;
use indet_study::case::{Case, occurrences};
use serde::{Deserialize, Serialize};

use super::{Discrepancy, NotTimed, Response};

/// The time limit for the steps in which no contestant's code runs.
pub const NO_HURRY: Duration = Duration::from_secs(1_000_000);

pub struct Task<'a> {
    pub problem: Problem<'a>,
    pub mode: Mode,
    /// The time allowed for one pass over the patterns.
    pub budget: Duration,
    pub timing: TimingOptions,
    /// What the naive search found, by pattern.
    pub(crate) expected: Vec<Digest>,
    /// In a worker, this tells the run how long the next step may take.
    pub(crate) set_deadline: fn(Duration),
}

/// How a task is timed.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct TimingOptions {
    pub is_probed: bool,
    /// Which copy of its code a contestant runs, if it has several. Any number will do.
    pub layout: usize,
    /// Whether to leave out the search that counts the letters read and the memory.
    pub skips_footprint: bool,
}

/// One search of a pass.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    /// The index of its first pattern among the task's.
    pub first: usize,
    pub problem: Problem<'a>,
}

impl<'a> Search<'a> {
    /// Those of one pass over `problem`, for a contestant that takes `most` patterns at a time.
    pub fn all(problem: Problem<'a>, mode: Mode, most: usize) -> Vec<Self> {
        let size = if mode == Mode::Set { most } else { 1 };
        problem.split(size).map(|(first, problem)| Self { first, problem }).collect()
    }
}

/// The positions of one pattern, in a form that is small however many they are.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Digest {
    count: u64,
    hash: u64,
}

/// Digests ordered `hits` by pattern. Returns `None` if one names a pattern that does not exist.
fn digests(hits: &[Hit], patterns: usize) -> Option<Vec<Digest>> {
    let mut states = vec![(0, DefaultHasher::new()); patterns];
    for hit in hits {
        let (count, hasher) = states.get_mut(hit.pattern)?;
        *count += 1;
        hasher.write_usize(hit.start);
    }
    Some(states.iter().map(|(count, hasher)| Digest { count: *count, hash: hasher.finish() }).collect())
}

/// The naive search is faster for many patterns together than one by one. But it then holds all their letters and
/// occurrences at once, so this gives up if there are too many of those.
fn all_at_once(problem: &Problem) -> Option<Vec<Hit>> {
    const LEAST_PATTERNS: usize = 10;
    const MOST: usize = 1 << 20;
    let letters: usize = problem.patterns.iter().map(Pattern::len).sum();
    (problem.patterns.len() >= LEAST_PATTERNS && letters <= MOST)
        .then(|| reference_search_up_to(problem, MOST).ok())?
}

impl<'a> Task<'a> {
    pub fn new(case: &'a Case, simd: SimdLevel, budget: Duration) -> Result<Self, Fault> {
        Self::of(case.problem().with_simd(simd), case.mode, budget)
    }

    pub fn of(problem: Problem<'a>, mode: Mode, budget: Duration) -> Result<Self, Fault> {
        let digested = |hits: &[Hit], search: &Problem| {
            digests(hits, search.patterns.len())
                .expect("the naive search reports only the patterns that it was given")
        };
        let expected = match (mode == Mode::Each).then(|| all_at_once(&problem)).flatten() {
            Some(hits) => digested(&hits, &problem),
            None => {
                let mut expected = Vec::new();
                for Search { problem, .. } in Search::all(problem, mode, usize::MAX) {
                    expected.extend(digested(&occurrences(&problem)?, &problem));
                }
                expected
            }
        };
        Ok(Self { problem, mode, budget, timing: TimingOptions::default(), expected, set_deadline: |_| () })
    }

    /// In a worker: has the run end this process unless the next step is done within `time`.
    pub(super) fn allow(&self, time: Duration) {
        (self.set_deadline)(time);
    }

    /// In a worker: gives the next step the whole time limit.
    pub(crate) fn renew_deadline(&self) {
        self.allow(self.time_limit());
    }

    pub fn with(self, timing: TimingOptions) -> Self {
        Self { timing, ..self }
    }

    /// The searches of one pass, for a contestant that takes `most` patterns at a time.
    pub fn searches(&self, most: usize) -> Vec<Search<'a>> {
        Search::all(self.problem, self.mode, most)
    }

    /// Checks that ordered `hits` are exactly the occurrences that `search` must find.
    pub(super) fn check(&self, search: &Search, hits: &[Hit]) -> Result<(), NotTimed> {
        let patterns = search.problem.patterns.len();
        if digests(hits, patterns).is_some_and(|found| found == self.expected[search.first..][..patterns]) {
            return Ok(());
        }
        self.allow(NO_HURRY);
        let Discrepancy { occurrence, is_missed, .. } =
            Discrepancy::first(hits, &reference_search(&search.problem))
                .ok_or_else(|| NotTimed::wrong("it disagrees with the naive search"))?;
        let fault = if is_missed { "misses the" } else { "reports a false" };
        let number = occurrence.pattern.saturating_add(search.first + 1);
        Err(NotTimed::wrong(format!("it {fault} occurrence of pattern {number} at {}", occurrence.start)))
    }

    /// Checks a response for each pattern. One that declines is not wrong.
    pub fn check_responses(&self, responses: &[Response]) -> Result<(), NotTimed> {
        zip(self.searches(1), responses).try_for_each(|(search, found)| self.check_response(&search, found))
    }

    /// Checks the response to a `search` of one pattern.
    pub fn check_response(&self, search: &Search, response: &Response) -> Result<(), NotTimed> {
        let Response::Found { count, starts } = response else { return Ok(()) };
        let (number, expected) = (search.first + 1, self.expected[search.first].count);
        if let Some(starts) = starts {
            let hit = |&start: &i64| match start.try_into() {
                Ok(start) => Ok(Hit { start, pattern: 0 }),
                _ => Err(NotTimed::wrong(format!("it reports an occurrence of pattern {number} at {start}"))),
            };
            self.check(search, &starts.iter().map(hit).collect::<Result<Vec<_>, _>>()?)?;
        }
        match u64::try_from(*count) {
            Ok(count) if count == expected => Ok(()),
            _ => Err(NotTimed::wrong(format!(
                "it counts {count} occurrences of pattern {number}, not {expected}"
            ))),
        }
    }

    /// The bytes of a line that has every position, with 10 digits and a space.
    pub fn longest_line(&self) -> u64 {
        11 * self.problem.text.bytes().len() as u64 + 4096
    }

    /// The indices of all the patterns.
    pub fn whole(&self) -> Range<usize> {
        0..self.expected.len()
    }

    /// The occurrences of some `patterns` together.
    pub fn matches(&self, patterns: Range<usize>) -> u64 {
        self.expected[patterns].iter().map(|digest| digest.count).sum()
    }

    /// The deadline for a step of an external contestant that is more than searching, such as loading or listing.
    pub fn deadline(&self) -> Instant {
        Instant::now() + self.time_limit()
    }

    /// How long a step may take before its process is ended. It is over the budget, so that a pass can
    /// tell of its own timeout.
    pub fn time_limit(&self) -> Duration {
        /// However small the budget, a process must get time to start.
        const LEAST: Duration = Duration::from_millis(250);
        self.budget.mul_f64(1.5).max(LEAST)
    }

    pub fn timeout(&self) -> NotTimed {
        let seconds = self.budget.as_secs_f64();
        NotTimed::new(Status::Timeout, format!("it takes more than the budget of {seconds} s"))
    }
}
