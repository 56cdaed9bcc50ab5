//! The naive search for 256 starts at once: each *probe* tests one position of the pattern at all of them, the rarest
//! first. A pair of probes is the fastest filter where two letters are rare. With a probe for every position, nothing
//! is left to verify, which suits a text that is crowded with occurrences or near misses.

mod choice;
mod sieve;

use fearless_simd::Level;

use self::sieve::{Further, PROBES, Passed, Sieve, TILE};
use crate::auto::compiled::Compiled;
use crate::auto::verifier::Verifier;
use crate::byte_set::ones;

/// The most tiles in a batch. The first is short, since the text may not suit the probes.
const BATCH: usize = 1024;
const FIRST_BATCH: usize = 16;
/// Cycles for a tile that passes the sieve, and for each further probe.
const SURVIVOR: usize = 80;
const PROBE: usize = 10;

pub struct Probes {
    pattern: u32,
    sieve: Sieve,
    further: Further,
    /// Whether passing them all proves an occurrence.
    proves: bool,
}

/// What a search has learnt of its text: a sieve with the further probe that last ruled out a tile.
pub type Learnt = Option<Box<Sieve>>;

impl Probes {
    /// A probe for every position.
    pub fn all(patterns: &Compiled, pattern: u32, level: Level) -> Self {
        let probes = choice::rarest_first(patterns, pattern);
        let further = Further::new(if probes.len() > PROBES { &probes } else { &[] }, level);
        Self { pattern, sieve: Sieve::exact(&probes, level), further, proves: true }
    }

    /// A sieve with a pair, if the pattern has one.
    pub fn pair(patterns: &Compiled, pattern: u32, level: Level) -> Option<Self> {
        let (sieve, proves) = choice::with_pair(patterns, pattern, level)?;
        Some(Self { pattern, sieve, further: Further::new(&[], level), proves })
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
            let sieve = learnt.as_deref().filter(|_| !self.sieve.has_pair).unwrap_or(&self.sieve);
            // A batch ends where the first probe's loads are aligned. The last may need only a part of its tile.
            let (at, tiles) = (start.min(last_tile), ((end - start) / TILE).clamp(1, most));
            let past_line = (text.as_ptr().addr() + start + sieve.offsets[0]) % 64;
            let (next, mut telling) = (end.min(start + tiles * TILE - past_line), None);
            let is_counted =
                proves && length <= PROBES && next - start == tiles * TILE && verifier.sink.only_counts();

            let mut found = |tile: usize, mut passed: Passed| {
                let tile = at + tile * TILE;
                let (applied, last) = self.further.narrow(sieve.level, &text[tile..], &mut passed);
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
            let (tested, count) = sieve.sift(&text[at..], tiles, (!is_counted).then_some(&mut found));
            verifier.sink.add_to_count(count);
            verifier.advance(next);
            if sieve.is_pair_common(tested, tiles) {
                verifier.give_up();
            } else if let Some(telling) = telling {
                let offsets = [sieve.offsets[0], sieve.offsets[1], sieve.offsets[2], telling];
                let probes = offsets.map(|offset| choice::probe(verifier.patterns, self.pattern, offset));
                *learnt = Some(Box::new(Sieve::exact(&probes, sieve.level)));
            }
            (start, most) = (next, BATCH.min(4 * most));
        }
    }
}
