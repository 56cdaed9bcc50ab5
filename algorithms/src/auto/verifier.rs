//! Verifies a filter's candidates, and counts what they cost.

use std::ops::Range;

use super::compiled::Compiled;
use crate::local::Unifier;
use crate::{Pattern, Sink};

/// Rough cycles for a candidate, mostly a mispredicted branch, and for each letter tested on its own.
pub const CANDIDATE_COST: usize = 16;
const LETTER_COST: usize = 2;

pub struct Verifier<'a> {
    pub patterns: &'a Compiled,
    pub text: &'a [u8],
    /// The segment: only occurrences that start here are reported.
    pub starts: Range<usize>,
    pub sink: &'a mut Sink,
    /// The patterns, if the local constraint applies.
    pub constrained: Option<(&'a [Pattern], &'a mut Unifier)>,
    /// The cycles that the filter may still spend on candidates.
    pub credit: isize,
}

impl Verifier<'_> {
    /// Whether the filter has given up. What it reported in this segment is then void.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.credit < 0
    }

    #[inline(always)]
    pub fn charge(&mut self, cycles: usize) {
        self.credit -= cycles as isize;
    }

    /// Reports `pattern` if it occurs at `start`, which may be any number.
    #[inline(always)]
    pub fn check(&mut self, pattern: u32, start: usize) {
        self.charge(CANDIDATE_COST);
        if !self.starts.contains(&start) {
            return;
        }
        let entry = &self.patterns.entries[pattern as usize];
        match self.text[start..].first_chunk() {
            Some(&head) if (u64::from_le_bytes(head) ^ entry.head) & entry.mask != 0 => {}
            Some(_) if entry.settled => self.sink.report(pattern as usize, start),
            _ => self.check_whole(pattern, start),
        }
    }

    #[inline(never)]
    fn check_whole(&mut self, pattern: u32, start: usize) {
        let (patterns, letters) = (self.patterns, self.patterns.letters(pattern));
        let Some(window) = self.text[start..].get(..letters.len()).filter(|_| !self.is_spent()) else {
            return;
        };
        let ((found, _), (usual, _)) = (window.as_chunks::<8>(), patterns.bytes(pattern).as_chunks::<8>());
        let mut cost = 0;
        let mut matches = |range: Range<usize>| {
            letters[range.clone()].iter().zip(&window[range]).all(|(&letter, &byte)| {
                cost += LETTER_COST;
                patterns.accepted(letter).contains(byte)
            })
        };
        // Equal bytes always match, so most of a true occurrence passes eight letters at a time.
        let mut words = found.iter().zip(usual).enumerate();
        let occurs = words.all(|(word, (found, usual))| found == usual || matches(8 * word..8 * word + 8))
            && matches(8 * found.len()..letters.len());
        self.charge(cost + found.len() - words.len());
        if occurs {
            self.accept(pattern, start);
        }
    }

    /// Reports a quantum match, unless it breaks the constraint.
    #[inline(always)]
    pub fn accept(&mut self, pattern: u32, start: usize) {
        if self.constrained.is_none() || self.unifies(pattern, start) {
            self.sink.report(pattern as usize, start);
        }
    }

    #[inline(never)]
    fn unifies(&mut self, pattern: u32, start: usize) -> bool {
        let window = self.text[start..].iter().copied();
        self.constrained
            .as_mut()
            .is_none_or(|(patterns, unifier)| unifier.unifies(&patterns[pattern as usize], window))
    }
}
