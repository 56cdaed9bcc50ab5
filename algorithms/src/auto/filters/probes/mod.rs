//! The naive search for 256 starts at once: each *probe* tests one position of the pattern at all of them, the rarest
//! first. A pair of probes is the fastest filter where two letters are rare. With a probe for every position, nothing
//! is left to verify, which suits a text that is crowded with occurrences or near misses.

mod choice;
mod tiles;

use std::array::from_fn;

use fearless_simd::Level;

use self::tiles::{Further, PEELED, Passed, Peeled, TILE, cheapest_test};
use crate::auto::compiled::Compiled;
use crate::auto::verifier::Verifier;
use crate::byte_set::ones;
use crate::simd::set_test::SetTest;

/// The most tiles in a batch. The first is short, since the text may not suit the probes.
const BATCH: usize = 1024;
const FIRST_BATCH: usize = 16;
/// Cycles for a tile that passes the peeled probes, and for each further probe.
const SURVIVOR: usize = 80;
const PROBE: usize = 10;

pub struct Probes {
    pattern: u32,
    peeled: Peeled,
    further: Further,
    /// Whether passing them all proves an occurrence.
    proves: bool,
}

/// What a search has learnt of its text: the further probe that last ruled out a tile is peeled too.
pub type Learnt = Option<Box<Peeled>>;

impl Probes {
    /// A probe for every position.
    pub fn all(patterns: &Compiled, pattern: u32, level: Level) -> Self {
        let probes = choice::rarest_first(patterns, pattern);
        let further = Further::new(if probes.len() > PEELED { &probes } else { &[] }, level);
        Self { pattern, peeled: Peeled::exact(&probes, level), further, proves: true }
    }

    /// Only peeled probes that begin with a pair, if the pattern has one.
    pub fn pair(patterns: &Compiled, pattern: u32, level: Level) -> Option<Self> {
        let (peeled, proves) = choice::with_pair(patterns, pattern, level)?;
        Some(Self { pattern, peeled, further: Further::new(&[], level), proves })
    }

    /// The cycles per text letter of [`Self::all`], if some eight positions rule out a tile.
    pub fn cost(patterns: &Compiled, pattern: u32, level: Level) -> f32 {
        let length = patterns.letters(pattern).len();
        let probes = || -> [_; PEELED] { from_fn(|at| choice::probe(patterns, pattern, at.min(length - 1))) };
        let each = match (length <= PEELED).then(|| cheapest_test(&probes(), true, level)) {
            Some(SetTest::Matrix) => 0.1,
            Some(SetTest::Masked) => 0.045,
            _ => 0.032,
        };
        length.min(8) as f32 * each
    }

    pub fn heap(&self) -> usize {
        size_of::<Self>() + self.further.heap()
    }

    pub fn filter(&self, learnt: &mut Learnt, verifier: &mut Verifier) {
        let (text, length) = (verifier.text, verifier.patterns.letters(self.pattern).len());
        let Some(last_tile) = (text.len() + 1).checked_sub(length + TILE) else { return verifier.give_up() };
        let (mut start, end) = (verifier.starts.start, verifier.starts.end.min(last_tile + TILE));
        let (proves, mut most) = (self.proves && verifier.constrained.is_none(), FIRST_BATCH);
        while start < end && !verifier.is_spent() {
            let peeled = learnt.as_deref().filter(|_| !self.peeled.has_pair).unwrap_or(&self.peeled);
            // A batch ends where the first probe's loads are aligned. The last may need only a part of its tile.
            let (at, tiles) = (start.min(last_tile), ((end - start) / TILE).clamp(1, most));
            let past_line = (text.as_ptr().addr() + start + peeled.offsets[0]) % 64;
            let (next, mut telling) = (end.min(start + tiles * TILE - past_line), None);
            let is_counted =
                proves && length <= PEELED && next - start == tiles * TILE && verifier.sink.only_counts();

            let mut found = |tile: usize, mut passed: Passed| {
                let tile = at + tile * TILE;
                let (applied, last) = self.further.narrow(peeled.level, &text[tile..], &mut passed);
                verifier.advance(tile);
                verifier.charge(if proves && applied == 0 { 0 } else { SURVIVOR + PROBE * applied });
                let occupied = passed.iter().rev().fold(0, |bits, &block| 2 * bits + u64::from(block != 0));
                for (block, passed) in ones(occupied).map(|index| (tile + 64 * index, passed[index])) {
                    let from =
                        |limit: usize| u64::MAX.unbounded_shl(limit.saturating_sub(block).min(64) as u32);
                    let passed = passed & from(start) & !from(next);
                    match proves {
                        true => verifier.sink.report_bits(self.pattern as usize, passed, |bit| block + bit),
                        false => ones(passed).for_each(|bit| verifier.check(self.pattern, block + bit)),
                    }
                }
                telling = last.or(telling);
                !verifier.is_spent()
            };
            let count = peeled.sift(&text[at..], tiles, (!is_counted).then_some(&mut found));
            if let Some(telling) = telling {
                let offsets = [peeled.offsets[0], peeled.offsets[1], peeled.offsets[2], telling];
                let probes = offsets.map(|offset| choice::probe(verifier.patterns, self.pattern, offset));
                *learnt = Some(Box::new(Peeled::exact(&probes, peeled.level)));
            }
            let Some(count) = count else { return verifier.give_up() };
            verifier.sink.add_to_count(count);
            verifier.advance(next);
            (start, most) = (next, BATCH.min(16 * most));
        }
    }
}
