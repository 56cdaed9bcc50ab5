//! The crate `aho-corasick`, on every string that the patterns can match.

use aho_corasick::{AhoCorasick, AhoCorasickKind, Input, MatchKind};
use indet_algorithms::{Algorithm, Haystack, Matcher, Problem, Sink, Unsupported};
use indet_base::catalog::AHO_CORASICK;

use super::spelling::{Expansion, MOST_ADDED_LETTERS, added_letters, spell_out};
use crate::contestants::BuiltIn;
use crate::contestants::best_use::Use;

/// Up to here the DFA is forced: it beat the NFA on every set that we ship. Past it, it takes gigabytes.
const MOST_DFA_LETTERS: usize = 1_000_000;

pub const PEER: BuiltIn = BuiltIn::with_uses(
    OVERLAPPING,
    &[
        Use { name: "overlapping", algorithm: OVERLAPPING, suits },
        Use { name: "leftmost-longest", algorithm: AHO_CORASICK.prepared_by(prepare_leftmost), suits },
    ],
);
const OVERLAPPING: Algorithm = AHO_CORASICK.prepared_by(prepare_overlapping);

fn suits(problem: &Problem) -> bool {
    added_letters(problem) <= MOST_ADDED_LETTERS
}

fn build<S: AsRef<[u8]>>(strings: &[S], kind: MatchKind) -> Result<AhoCorasick, Unsupported> {
    let letters: usize = strings.iter().map(|string| string.as_ref().len()).sum();
    let automaton = AhoCorasick::builder()
        .kind((letters <= MOST_DFA_LETTERS).then_some(AhoCorasickKind::DFA))
        .match_kind(kind)
        .build(strings);
    automaton.map_err(|error| Unsupported::new(error.to_string()))
}

struct Overlapping {
    automaton: AhoCorasick,
    owners: Vec<usize>,
}

fn prepare_overlapping(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    let Expansion { strings, owners } = spell_out(problem)?;
    Ok(Box::new(Overlapping { automaton: build(&strings, MatchKind::Standard)?, owners }))
}

impl Matcher for Overlapping {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        for found in self.automaton.find_overlapping_iter(haystack.bytes()) {
            sink.report(self.owners[found.pattern().as_usize()], found.start());
        }
    }

    fn memory(&self) -> Option<usize> {
        Some(self.automaton.memory_usage())
    }
}

/// The longest string at the leftmost start, and then again from the next letter. Only this kind of search can
/// use the crate's Teddy filter.
struct Leftmost {
    automaton: AhoCorasick,
    /// What a match of each distinct string stands for.
    found: Vec<Found>,
}

struct Found {
    owners: Vec<usize>,
    /// The longest other string that is a prefix of this one, and so occurs wherever it does.
    prefix: Option<usize>,
}

fn prepare_leftmost(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    let Expansion { strings, owners } = spell_out(problem)?;
    let mut sorted: Vec<_> = strings.iter().zip(owners).collect();
    sorted.sort_unstable();

    let (mut distinct, mut found) = (Vec::<&[u8]>::new(), Vec::<Found>::new());
    for equal in sorted.chunk_by(|(a, _), (b, _)| a == b) {
        // In sorted order, a string's prefixes are among the one before it and that one's prefixes.
        let (string, _) = equal[0];
        let mut earlier = std::iter::successors(found.len().checked_sub(1), |&index| found[index].prefix);
        let prefix = earlier.find(|&index| string.starts_with(distinct[index]));
        distinct.push(string);
        found.push(Found { owners: equal.iter().map(|&(_, owner)| owner).collect(), prefix });
    }
    Ok(Box::new(Leftmost { automaton: build(&distinct, MatchKind::LeftmostLongest)?, found }))
}

impl Matcher for Leftmost {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        let mut input = Input::new(haystack.bytes());
        while let Some(longest) = self.automaton.find(input.clone()) {
            let mut next = Some(longest.pattern().as_usize());
            while let Some(Found { owners, prefix }) = next.map(|index| &self.found[index]) {
                owners.iter().for_each(|&owner| sink.report(owner, longest.start()));
                next = *prefix;
            }
            input.set_start(longest.start() + 1);
        }
    }

    fn memory(&self) -> Option<usize> {
        Some(self.automaton.memory_usage())
    }
}
