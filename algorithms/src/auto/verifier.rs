//! Verifies a filter's candidates, and counts what they cost.

use std::ops::Range;

use super::compiled::{Compiled, OUTLINED};
use crate::local::Unifier;
use crate::{Pattern, Sink};

/// Rough cycles for a candidate, mostly a mispredicted branch, and for each letter tested on its own.
pub const CANDIDATE_COST: usize = 16;
const LETTER_COST: usize = 2;
/// The cycles that a filter can save up beyond its first credit: enough for a run of a few hundred `N`.
const SAVINGS: isize = 1 << 15;

pub struct Verifier<'a> {
    pub patterns: &'a Compiled,
    pub text: &'a [u8],
    /// The segment: only occurrences that start here are reported.
    pub starts: Range<usize>,
    pub sink: &'a mut Sink,
    /// The patterns, if the local constraint applies.
    pub constrained: Option<(&'a [Pattern], &'a mut Unifier)>,
    pub budget: Budget,
}

/// What a filter may spend on candidates, in cycles, and how far it has come.
#[derive(Default)]
pub struct Budget {
    per_position: f32,
    /// The most that can be saved up. It pays for a crowded spot, or a long true occurrence.
    reserve: isize,
    credit: isize,
    /// The positions that were granted an allowance, and are not settled.
    unsettled: usize,
    /// All occurrences before this start are reported, and no others; then the sink had this count.
    settled: (usize, u64),
}

impl Verifier<'_> {
    /// Begins a filter's attempt at `starts`.
    pub fn begin(&mut self, starts: Range<usize>, per_position: f32, credit: usize) {
        let (credit, settled) = (credit as isize, (starts.start, self.sink.count()));
        (self.starts, self.budget) =
            (starts, Budget { per_position, reserve: credit + SAVINGS, credit, unsettled: 0, settled });
    }

    /// Grants the allowance for the next `positions`.
    #[inline(always)]
    pub fn allow(&mut self, positions: usize) {
        self.budget.credit += (positions as f32 * self.budget.per_position) as isize;
        self.budget.unsettled += positions;
    }

    /// Notes that exactly the occurrences before `start` are reported, unless the filter has given up.
    #[inline(always)]
    pub fn settle(&mut self, start: usize) {
        if !self.is_spent() {
            self.budget.settled = (start.clamp(self.starts.start, self.starts.end), self.sink.count());
            (self.budget.credit, self.budget.unsettled) = (self.budget.credit.min(self.budget.reserve), 0);
        }
    }

    /// Grants the allowance from the settled start up to `start`, and [settles](Self::settle) that, unless it has given up.
    #[inline(always)]
    pub fn advance(&mut self, start: usize) {
        if let Some(positions @ 1..) = start.checked_sub(self.budget.settled.0).filter(|_| !self.is_spent()) {
            self.allow(positions);
            self.settle(start);
        }
    }

    /// Ends the attempt, takes back what is not settled, and returns the starts where it gave up.
    pub fn end(&mut self) -> Range<usize> {
        self.settle(self.starts.end);
        self.sink.rewind(self.budget.settled.1);
        self.budget.settled.0..self.budget.settled.0 + self.budget.unsettled
    }

    /// Whether the filter has given up.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.budget.credit < 0
    }

    #[inline(always)]
    pub fn charge(&mut self, cycles: usize) {
        self.budget.credit -= cycles as isize;
    }

    pub fn give_up(&mut self) {
        self.budget.credit = isize::MIN / 2;
    }

    /// Whether a quick test without branches leaves an occurrence at `start` possible, which may be any number.
    #[inline(always)]
    pub fn could_occur(&self, pattern: u32, start: usize) -> bool {
        let Some(outline) = self.patterns.outlines.get(pattern as usize) else {
            return self.head_fits(pattern, start);
        };
        let Some(letters) = self.text.get(start..).and_then(<[u8]>::first_chunk::<OUTLINED>) else {
            return true;
        };
        // In eights, which the compiler turns into vectors.
        let mut fits = [1; 8];
        for first in [0, 8, 16] {
            for lane in 0..8 {
                fits[lane] &= outline[first + lane] >> (letters[first + lane] & 31);
            }
        }
        fits == [1; 8]
    }

    #[inline(always)]
    fn head_fits(&self, pattern: u32, start: usize) -> bool {
        let entry = &self.patterns.entries[pattern as usize];
        let head = self.text.get(start..).and_then(<[u8]>::first_chunk);
        head.is_none_or(|&head| (u64::from_le_bytes(head) ^ entry.head) & entry.mask == 0)
    }

    /// Reports `pattern` if it occurs at `start`, which may be any number.
    #[inline(always)]
    pub fn check(&mut self, pattern: u32, start: usize) {
        self.charge(CANDIDATE_COST);
        if !self.starts.contains(&start) || !self.head_fits(pattern, start) {
        } else if self.patterns.entries[pattern as usize].settled && start + 8 <= self.text.len() {
            self.sink.report(pattern as usize, start);
        } else {
            self.check_whole(pattern, start);
        }
    }

    /// Like [`Self::check`], but faster in code that is compiled for vectors.
    #[inline(always)]
    pub fn try_start(&mut self, pattern: u32, start: usize) {
        self.charge(CANDIDATE_COST / 2);
        if self.could_occur(pattern, start) {
            self.confirm(pattern, start);
        }
    }

    /// Like [`Self::check`], for a candidate that [could occur](Self::could_occur).
    #[inline(always)]
    pub fn confirm(&mut self, pattern: u32, start: usize) {
        const TOP_BITS: u64 = u64::from_le_bytes([0xc0; 8]);
        const OF_LETTERS: u64 = u64::from_le_bytes([0x40; 8]);
        let letters = self.text.get(start..).and_then(<[u8]>::first_chunk::<OUTLINED>);
        let are_letters = |letters: &[u8; OUTLINED]| {
            letters.as_chunks().0.iter().all(|&word| u64::from_le_bytes(word) & TOP_BITS == OF_LETTERS)
        };
        if self.patterns.entries[pattern as usize].outline_proves
            && self.starts.contains(&start)
            && letters.is_some_and(are_letters)
        {
            self.charge(CANDIDATE_COST);
            self.accept(pattern, start);
        } else {
            self.check(pattern, start);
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
        // Equal bytes always match, and so does a run of `N`. So most of an occurrence passes eight letters at a time.
        let run = patterns.alphabet.dont_care().filter(|_| !patterns.within).map(|letter| [letter; 8]);
        let mut words = found.iter().zip(usual).enumerate();
        let occurs = words.all(|(word, (found, usual))| {
            found == usual || Some(*found) == run || matches(8 * word..8 * word + 8)
        }) && matches(8 * found.len()..letters.len());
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
