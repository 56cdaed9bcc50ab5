//! One search of one text: walks each group's ladder, segment by segment.

use std::ops::Range;

use log::debug;

use super::Finder;
use super::filters::fallback::Fallback;
use super::filters::{factors, grams, probes, trigrams};
use super::planner::{Filter, Group};
use super::verifier::{Budget, Verifier};
use crate::Sink;
use crate::local::Unifier;

/// Up to this many pairs of pattern and position are not worth a filter's setup.
const TINY: usize = 64;
/// The fewest positions that go to the next rung when a filter gives up.
const SHORTEST_STRETCH: usize = 512;
/// A filter gets the allowance of so many positions in advance, but no more cycles than these.
const ADVANCED_POSITIONS: f32 = 8192.0;
const MOST_ADVANCED: f32 = 2048.0;

/// How a filter has fared in this text.
#[derive(Clone, Copy, Default)]
struct Record {
    /// How often in a row it gave up.
    failures: u32,
    /// The start at which it is tried again.
    resumes_at: usize,
}

/// What a search has learnt about one group.
#[derive(Default)]
struct GroupState {
    probes: probes::Learnt,
    factors: factors::Progress,
    records: [Record; 6],
}

/// What the groups of a search share.
#[derive(Default)]
struct Scratch {
    longest: usize,
    grams: grams::Scratch,
    trigrams: trigrams::Scratch,
    fallback: Fallback,
}

pub struct Search<'a> {
    finder: &'a Finder,
    text: &'a [u8],
    states: Vec<GroupState>,
    unifier: Unifier,
    scratch: Scratch,
}

impl<'a> Search<'a> {
    pub fn new(finder: &'a Finder, text: &'a [u8]) -> Self {
        let states = finder.groups.iter().map(|_| GroupState::default()).collect();
        let scratch = Scratch { longest: finder.longest, ..Scratch::default() };
        Self { finder, text, states, unifier: Unifier::default(), scratch }
    }

    /// Reports the occurrences that start in `starts`.
    pub fn segment(&mut self, starts: Range<usize>, sink: &mut Sink) {
        let (Finder { patterns, groups, constrained, .. }, text) = (self.finder, self.text);
        let constrained = constrained.as_deref().map(|patterns| (patterns, &mut self.unifier));
        let mut verifier =
            Verifier { patterns, text, starts: 0..0, sink, constrained, budget: Budget::default() };
        if text.len().saturating_mul(patterns.entries.len()) <= TINY {
            verifier.begin(starts.clone(), 0.0, usize::MAX / 4);
            let search = |pattern| starts.clone().for_each(|start| verifier.check(pattern, start));
            return (0..patterns.entries.len() as u32).for_each(search);
        }
        for (group, state) in groups.iter().zip(&mut self.states) {
            self.scratch.descend(group, state, 0, starts.clone(), &mut verifier);
        }
    }
}

impl Scratch {
    /// Searches `starts` with the filter on rung `step`, and with those below wherever it gives up.
    fn descend(
        &mut self,
        group: &Group,
        state: &mut GroupState,
        step: usize,
        mut starts: Range<usize>,
        verifier: &mut Verifier,
    ) {
        let Some(rung) = group.ladder.get(step) else {
            let search = |&pattern| self.fallback.search(pattern, starts.clone(), verifier);
            return group.members.iter().for_each(search);
        };
        while !starts.is_empty() {
            let Record { failures, resumes_at } = state.records[step];
            if starts.start < resumes_at {
                self.descend(group, state, step + 1, starts.start..resumes_at.min(starts.end), verifier);
                starts.start = resumes_at;
                continue;
            }
            let advance = MOST_ADVANCED.min(ADVANCED_POSITIONS * rung.allowance) as usize;
            verifier.begin(starts.clone(), rung.allowance, 8 * self.longest + advance);
            match rung.filter(verifier.patterns, &group.members) {
                Filter::Factors(factors) => factors.filter(&mut state.factors, verifier),
                Filter::Fingerprints(fingerprints) => fingerprints.filter(verifier),
                Filter::Grams(grams) => grams.filter(&mut self.grams, verifier),
                Filter::Planes(planes) => planes.filter(verifier),
                Filter::Probes(probes) => probes.filter(&mut state.probes, verifier),
                Filter::Teddy(level, teddy) => teddy.filter(*level, verifier),
                Filter::Trigrams(trigrams) => trigrams.filter(&mut self.trigrams, verifier),
            }
            let trouble = verifier.end();
            let reached = trouble.start;
            // The next rung costs about the allowance more. It goes on until that amounts to four failed attempts.
            let shortest =
                SHORTEST_STRETCH.max(8 * self.longest).max((4.0 * MOST_ADVANCED / rung.allowance) as usize);
            let stretch = |failures: u32| shortest.max(trouble.len()).saturating_mul(1 << (2 * failures));
            // Only a good run clears the record; the few positions at the end of a segment do not.
            let failures = if reached - starts.start > stretch(failures.min(3)) { 0 } else { failures };
            state.records[step].failures = failures;
            if reached < starts.end {
                let (name, stretch) = (rung.name, stretch(failures));
                state.records[step] =
                    Record { failures: (failures + 1).min(6), resumes_at: reached.saturating_add(stretch) };
                debug!(
                    "{group}: too much passes the {name} at {reached}, so the next filter takes {stretch} letters"
                );
            }
            starts.start = reached;
        }
    }
}
