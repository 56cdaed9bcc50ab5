//! The calls that make up a pass, and what must come before each so that it meets the text as if for the first time.
//!
//! A branch predictor can learn a search from a single call, and the next call is then up to five times as fast. So a
//! call is preceded by a [scrub](crate::loops), and then by a warm-up on another text and pattern. `docs/method.md` has the
//! measurements behind the numbers here.

use std::iter::zip;
use std::time::Duration;

use indet_algorithms::{Pattern, Problem};

use super::{Part, Search};

/// After so many turns of the scrub, a search takes as long as on a new text.
const FULL_SCRUB: u32 = 32;
/// What a predictor can hold saves a fixed time at most. So longer work than this gets less of the scrub, in proportion.
const FULLY_SCRUBBED_NS: f64 = 500e3;
/// A search that is shorter than this also teaches the predictor something about the search for another pattern.
const SHORT_SEARCH_NS: f64 = 150e3;
/// So many turns make it forget that.
const LIGHT_SCRUB: u32 = 2;
/// A search for a like pattern counts as the same search if it is among the latest so many.
const LATEST_SEARCHES: usize = 8;
/// A longer search loses nothing to speak of by starting cold.
const LONGEST_WARMED_NS: f64 = 10e6;
/// The letters of a warm-up before a short search and before any other, beyond twice the longest pattern.
const WARM_UP_LETTERS: [usize; 2] = [1 << 14, 1 << 10];

/// One timed call of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Call {
    /// Its index among the contestant's searches.
    pub search: usize,
    /// The turns of the scrub that come first.
    pub scrub: u32,
    /// Whether its patterns, written backwards, are then searched for in the [`Schedule::warm_up_text`].
    pub warms_up: bool,
}

/// The calls of one contestant on one task.
pub struct Schedule {
    /// About what one search takes, with its preparation.
    search_ns: f64,
    /// For each search, whether it is much like a recent one.
    is_like_a_recent_one: Vec<bool>,
}

impl Schedule {
    /// For `searches` that take about `pass` together.
    pub fn new(searches: &[Search], pass: Duration) -> Self {
        let first_pattern = |index: usize| &searches[index].problem.patterns[0];
        let is_like_a_recent_one = |index: usize| {
            (index.saturating_sub(LATEST_SEARCHES)..index)
                .any(|recent| are_alike(first_pattern(recent), first_pattern(index)))
        };

        Self {
            search_ns: pass.as_nanos() as f64 / searches.len() as f64,
            is_like_a_recent_one: (0..searches.len()).map(is_like_a_recent_one).collect(),
        }
    }

    /// The calls for each of the `parts` of a pass. A contestant that has a single search makes that for any part.
    pub fn calls(&self, parts: &[Part]) -> Vec<Vec<Call>> {
        let searches = |part: &Part| if self.is_like_a_recent_one.len() == 1 { 0..1 } else { part.clone() };
        let pass_ns = self.search_ns * parts.iter().map(|part| searches(part).len()).sum::<usize>() as f64;
        let first = parts.first().map(|part| searches(part).start);
        let call = |search: usize| {
            let scrub = if Some(search) == first {
                scrub_before(pass_ns)
            } else if self.is_like_a_recent_one[search] {
                scrub_before(self.search_ns)
            } else if self.search_ns < SHORT_SEARCH_NS {
                LIGHT_SCRUB
            } else {
                0
            };
            Call { search, scrub, warms_up: self.search_ns < LONGEST_WARMED_NS }
        };

        parts.iter().map(|part| searches(part).map(call).collect()).collect()
    }

    /// The start of the text, backwards. It has the same letters, so it trains the predictor as any other text would.
    pub fn warm_up_text(&self, problem: &Problem) -> Vec<u8> {
        let longest = problem.patterns.iter().map(Pattern::len).max().unwrap_or(0);
        let letters = WARM_UP_LETTERS[usize::from(self.search_ns >= SHORT_SEARCH_NS)] + 2 * longest;
        problem.text.bytes().iter().take(letters).rev().copied().collect()
    }

    /// More than the scrub and the warm-up of a `call` can take.
    pub fn allowance(&self, call: &Call) -> Duration {
        const SLOWEST_TURN: Duration = Duration::from_millis(1);
        let warm_up_ns = if call.warms_up { 2.0 * self.search_ns } else { 0.0 };
        SLOWEST_TURN * call.scrub + Duration::from_nanos(warm_up_ns as u64)
    }
}

/// The turns of the scrub before work that has been done before, and takes `work_ns`.
pub fn scrub_before(work_ns: f64) -> u32 {
    ((f64::from(FULL_SCRUB) * FULLY_SCRUBBED_NS / work_ns) as u32).min(FULL_SCRUB)
}

/// Whether three quarters of their letters are the same, as in two placements of one pattern.
fn are_alike(one: &Pattern, other: &Pattern) -> bool {
    let same = zip(one.sets(), other.sets()).filter(|(one, other)| one == other).count();
    4 * same >= 3 * one.len().max(other.len())
}

#[test]
fn only_what_could_be_learnt_is_scrubbed() {
    use indet_algorithms::{Alphabet, Text};

    let dna = Alphabet::dna();
    let patterns = ["ACGT", "TTCA", "ACNT"].map(|letters| Pattern::parse(&dna, letters).unwrap());
    let text = Text::new(&dna, "ACGTT".into());
    let searches = Search::all(Problem::new(&text, &patterns), indet_config::Mode::Each, 1);
    let scrubs = |search_ns: u64, parts: &[Part]| {
        let calls = Schedule::new(&searches, Duration::from_nanos(3 * search_ns)).calls(parts);
        Vec::from_iter(calls.concat().iter().map(|call| call.scrub))
    };
    assert_eq!(scrubs(100_000, &[0..1, 1..3]), [FULL_SCRUB, LIGHT_SCRUB, FULL_SCRUB]);
    assert_eq!(scrubs(2_000_000, &[0..1, 1..3]), [2, 0, 8]);
    assert_eq!(scrubs(40_000_000, &[0..1, 1..3]), [0, 0, 0]);
    // A retake is a shorter pass.
    assert_eq!(scrubs(2_000_000, &[0..1, 1..2]), [4, 0]);
}
