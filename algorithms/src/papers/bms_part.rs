//! BMS_3q that searches for a part of the pattern and verifies the rest, which Holub, Smyth and Wang (2008) propose in
//! section 5 as "a strategy similar to the BNDM strategy" for long patterns.
//!
//! An indeterminate letter near the pattern's end spoils the shift of every text letter that it matches. So [BMS](super::bms)
//! runs on the stretch whose [Δ](super::sunday) has the largest expected value. That is always a prefix, since letters on
//! the left of a stretch can only lengthen its shifts. O(mn) time at worst.
//!
//! The paper says no more than this. The expectation is over the text's true frequencies, which cost no time.
//!
//! ```
//! assert_eq!(indet_algorithms::example("bms_3q_part", "GGAN", "GGANTGGACT"), [0, 5]);
//! ```

use super::hctam::{Hctam, M3q};
use super::sunday::{self, for_each_match};
use crate::matcher::Kernel;
use crate::tape::{Reads, Tape};
use crate::{Haystack, Model, Pattern, Problem, Sink, Text};

pub struct BmsPart {
    prefix: M3q,
    rest: M3q,
    /// The length of the prefix, and that of the pattern.
    reach: usize,
    length: usize,
    shifts: Box<[u32; 256]>,
}

/// The length of the prefix whose shifts add up to most over all letters of the `text`. Of equals, it is the longest.
fn best_reach(pattern: &Pattern, text: &Text) -> usize {
    // By letter: the length of the longest prefix so far that ends with a match of it.
    let (mut matched, mut sum, mut best) = ([0; 256], text.bytes().len() as u64, (0, 0));
    for (&letter, reach) in pattern.letters().iter().zip(1..) {
        // Every shift grows by 1, but those of the letters that match go back to 1.
        sum += text.bytes().len() as u64;
        for_each_match(Model::M3, pattern, letter, |byte| {
            sum -= (reach - std::mem::replace(&mut matched[byte], reach)) * text.count(byte as u8) as u64;
        });
        best = best.max((sum, reach));
    }
    best.1 as usize
}

impl Kernel for BmsPart {
    fn prepare(problem: &Problem) -> Self {
        let pattern = &problem.patterns[0];
        let (reach, mut prefix) = (best_reach(pattern, problem.text), M3q::new(pattern));
        let shifts = sunday::shifts(Model::M3, pattern, reach);
        Self { rest: prefix.split_off(reach), prefix, reach, length: pattern.len(), shifts }
    }

    fn run(&self, haystack: &mut Haystack, reads: impl Reads, sink: &mut Sink) {
        let text = Tape::new(haystack.bytes(), reads);
        let (windows, mut start) = (text.windows(self.length), 0);
        while windows.get(start).is_some() {
            let (found, shift) = self.search_prefix(text, start);
            if let Some(window) = windows.get(found)
                && self.rest.matches(window.slice(self.reach..), &mut ())
            {
                sink.report(0, found);
            }
            start = found + shift;
        }
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.shifts) + self.prefix.heap() + self.rest.heap()
    }
}

impl BmsPart {
    /// The first start `from` there on at which the prefix occurs, or one past the last, and the shift after it. Within
    /// the loop, the verification would cost each shift a cycle.
    #[inline(never)]
    fn search_prefix(&self, text: Tape<impl Reads>, from: usize) -> (usize, usize) {
        text.place_code();
        let (reach, shifts, mut after_hit) = (self.reach, &*self.shifts, None);
        let start = text.slide_while(
            from,
            reach + 1,
            #[inline(always)]
            |followed, _| {
                let shift = shifts[usize::from(followed.at(reach))] as usize;
                after_hit = self.prefix.matches(followed.slice(..reach), &mut ()).then_some(shift);
                after_hit.is_none().then_some(shift)
            },
        );
        // No letter follows the last window.
        let is_last =
            || text.windows(reach).get(start).is_some_and(|last| self.prefix.matches(last, &mut ()));
        if after_hit.is_some() || is_last() { (start, after_hit.unwrap_or(1)) } else { (text.len(), 1) }
    }
}

#[test]
fn the_prefix_has_the_largest_expected_shift() {
    let (dna, mut dice) = (crate::Alphabet::dna(), crate::conformance::Dice::new(1));
    let text = Text::new(&dna, b"AAAAACCCGGTTRN".into());
    for _ in 0..300 {
        let letters = Vec::from_iter((0..=dice.below(12)).map(|_| dice.pick(b"AACCGGTTRYN")));
        let pattern = Pattern::from_letters(&dna, &letters).unwrap();
        let sum = |&reach: &usize| {
            let shifts = sunday::shifts(Model::M3, &pattern, reach);
            text.bytes().iter().map(|&letter| shifts[usize::from(letter)]).sum::<u32>()
        };
        assert_eq!(Some(best_reach(&pattern, &text)), (1..=pattern.len()).max_by_key(sum), "{pattern:?}");
    }
}
