//! The naive search for 64 starts at once, under M3. For exact strings it is N32 of Tarhio, Holub and Giaquinta
//! (2017), and for IUPAC strings N32I (Algorithms 19(1), article 30).
//!
//! One vector instruction tests a position of the pattern for many starts. Positions go from the rarest in the text
//! to the commonest. The first few are *peeled*: they are tested without a branch, and most blocks of starts end
//! there. O(mn) time at worst.
//!
//! Departures: the authors choose the number of peeled positions for each kind of text, and take the frequencies of
//! its letters as known. Here it is computed for each pattern, from the text's true frequencies, which cost no time.
//! Each alphabet gets the cheapest [test](crate::simd::set_test) that serves it. Without vectors, starts go one by one.
//!
//! ```
//! assert_eq!(indet_algorithms::example("wide_naive", "GGAN", "GGANTGGACT"), [0, 5]);
//! ```

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

use crate::simd::prefetch;
use crate::simd::set_test::{SetTest, Table, vectorize_test};
use crate::{ByteSet, Haystack, Matcher, Problem, Sink, Text, Unsupported};

/// The starts that are tested at once.
const BLOCK: usize = 64;
/// The blocks that are peeled before the survivors among them are finished.
const BATCH: usize = 128;
/// The numbers of peeled positions that have a loop.
const PEELINGS: [usize; 10] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12];
/// Cycles for a block that passes the peeled positions: a mispredicted branch, and a few more tests.
const SURVIVOR: f32 = 55.0;
/// How far ahead the text is asked for.
const AHEAD: usize = 1024;

struct WideNaive {
    level: Option<Level>,
    /// Each offset in the pattern with the text's letters that match there, from the rarest on.
    positions: Vec<(usize, ByteSet)>,
    test: SetTest,
    /// The first offsets, with their tables for `test`. A short pattern repeats some, to fill a loop.
    peeled: Vec<(usize, Table)>,
    /// The other offsets, with their tables for [`SetTest::Matrix`].
    rest: Vec<(usize, Table)>,
}

pub fn prepare(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    Ok(Box::new(WideNaive::new(problem)))
}

/// The test and the number of peeled positions with which a block should take the fewest cycles.
fn cheapest_peeling(text: &Text, positions: &[(usize, ByteSet)], level: Level) -> (SetTest, usize) {
    let mut best = (f32::INFINITY, SetTest::Matrix, 1);
    for &(test, cycles) in SetTest::of(level) {
        let mut survivors = BLOCK as f32;
        for (count, &(_, letters)) in (1..=PEELINGS[PEELINGS.len() - 1]).zip(positions.iter().cycle()) {
            if count as f32 * cycles >= best.0 || !test.tells(letters, *text.letters()) {
                break;
            }
            // With all positions peeled, the survivors are only counted.
            survivors *= if count < positions.len() { text.share(&letters) } else { 0.0 };
            let cost = count as f32 * cycles + SURVIVOR * survivors;
            if PEELINGS.contains(&count) && cost < best.0 {
                best = (cost, test, count);
            }
        }
    }
    (best.1, best.2)
}

impl Matcher for WideNaive {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        let text = haystack.bytes();
        let end = (text.len() + 1).saturating_sub(self.positions.len());
        let Some(level) = self.level else { return self.one_by_one(text, 0..end, sink) };
        // The blocks begin where the loads of the first position are aligned.
        let first = ((text.as_ptr().addr() + self.peeled[0].0).wrapping_neg() % BLOCK).min(end);
        let starts = first..end - (end - first) % BLOCK;
        self.one_by_one(text, 0..starts.start, sink);
        self.one_by_one(text, starts.end..end, sink);

        macro_rules! by_count {
            ($($count:literal)*) => {
                match self.peeled.len() {
                    $($count => vectorize_test!(level, self.test, simd, test => {
                        self.in_blocks::<_, $count>(simd, test, text, starts, sink)
                    }),)*
                    _ => unreachable!("the count is one of the peelings"),
                }
            };
        }
        if !starts.is_empty() {
            by_count!(1 2 3 4 5 6 7 8 10 12);
        }
    }

    fn memory(&self) -> Option<usize> {
        let heap = size_of_val(&*self.positions) + size_of_val(&*self.peeled) + size_of_val(&*self.rest);
        Some(size_of::<Self>() + heap)
    }
}

impl WideNaive {
    fn new(problem: &Problem) -> Self {
        let (text, level) = (problem.text, problem.simd.level);
        let matching = problem.patterns[0].accepted().map(|&accepted| accepted & *text.letters());
        let mut positions = Vec::from_iter(matching.enumerate());
        positions.sort_by_cached_key(|(_, letters)| text.share(letters).to_bits());

        let (test, count) =
            level.map_or((SetTest::Matrix, 0), |level| cheapest_peeling(text, &positions, level));
        let tables =
            |test: SetTest| move |&(offset, letters): &(usize, ByteSet)| (offset, test.table(letters));
        let peeled = positions.iter().cycle().take(count).map(tables(test)).collect();
        let rest = positions.iter().skip(count).map(tables(SetTest::Matrix)).collect();
        Self { level, positions, test, peeled, rest }
    }

    fn one_by_one(&self, text: &[u8], starts: Range<usize>, sink: &mut Sink) {
        for start in starts {
            if self.positions.iter().all(|(offset, letters)| letters.contains(text[start + offset])) {
                sink.report(0, start);
            }
        }
    }

    /// The `starts` must be whole blocks.
    #[inline(always)]
    fn in_blocks<S: Simd, const PEELED: usize>(
        &self,
        simd: S,
        test: SetTest,
        text: &[u8],
        starts: Range<usize>,
        sink: &mut Sink,
    ) {
        let (blocks, none) = (starts.len() / BLOCK, u8x64::splat(simd, 0));
        let (mut rows, mut tables) = ([text; PEELED], [[none; 2]; PEELED]);
        for index in 0..PEELED {
            let (offset, table) = &self.peeled[index];
            (rows[index], tables[index]) =
                (&text[starts.start + offset..][..blocks * BLOCK], test.load(simd, table));
        }
        let peeled_misses = std::convert::identity(
            #[inline(always)]
            |block: usize| {
                prefetch(rows[0], block * BLOCK + AHEAD);
                let mut misses = none;
                for index in 0..PEELED {
                    // SAFETY: each row has `blocks` blocks, and both loops below stay under that. Bounds checks
                    // would add two instructions to the two or three of a test.
                    let letters = unsafe { &*rows[index].as_ptr().add(block * BLOCK).cast() };
                    misses |= test.misses(simd, tables[index], u8x64::load_array_ref(simd, letters));
                }
                test.settled(misses)
            },
        );

        // The loops note their blocks and call nothing, so that the tables stay in registers.
        let mut survivors = [(0, 0); BATCH];
        for first in (0..blocks).step_by(BATCH) {
            let (batch, mut count) = (first..blocks.min(first + BATCH), 0);
            if self.rest.is_empty() && sink.only_counts() {
                let mut found = 0;
                for block in batch {
                    found += u64::from(peeled_misses(block).simd_eq(0).to_bitmask().count_ones());
                }
                sink.add_to_count(found);
                continue;
            }
            for block in batch {
                let alive = peeled_misses(block).simd_eq(0);
                if alive.any_true() {
                    (survivors[count % BATCH], count) = ((block, alive.to_bitmask()), count + 1);
                }
            }
            for &(block, alive) in &survivors[..count] {
                self.finish(simd, text, starts.start + block * BLOCK, alive, sink);
            }
        }
    }

    /// Tests the other positions, for as long as a start of the block at `first` is `alive`.
    #[inline(always)]
    fn finish<S: Simd>(&self, simd: S, text: &[u8], first: usize, mut alive: u64, sink: &mut Sink) {
        for (offset, table) in &self.rest {
            let letters = u8x64::from_slice(simd, &text[first + offset..][..BLOCK]);
            alive &= SetTest::Matrix
                .misses(simd, SetTest::Matrix.load(simd, table), letters)
                .simd_eq(0)
                .to_bitmask();
            if alive == 0 {
                return;
            }
        }
        sink.report_bits(0, alive, |bit| first + bit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::conformance::Dice;
    use crate::{Alphabet, Pattern, SimdLevel, reference_search};

    #[test]
    fn it_finds_and_counts_rightly_in_long_texts_over_any_letters() {
        let (alphabet, mut dice) = (Alphabet::text(), Dice::new(1));
        let all = Vec::from_iter(0..=255);
        for simd in SimdLevel::available() {
            for letters in [&b"abcd"[..], b"ACGTRYSWKMBDHVN", b"aAbBcC123qQ", b"ab\xe1\xe2r\x82", &all] {
                for (length, set_size) in
                    [1, 3, 9, 11, 70].into_iter().flat_map(|length| [1, 2, 6].map(|size| (length, size)))
                {
                    let mut bytes = Vec::from_iter((0..20_000).map(|_| dice.pick(letters)));
                    bytes.extend_from_within(500..500 + length);
                    let set = |&byte: &u8| (1..set_size).map(|_| dice.pick(letters)).chain([byte]).collect();
                    let patterns =
                        [Pattern::from_sets(&alphabet, bytes[500..][..length].iter().map(set)).unwrap()];
                    let text = Text::new(&alphabet, bytes);
                    let problem = Problem::new(&text, &patterns).with_simd(simd);

                    let (matcher, expected) = (WideNaive::new(&problem), reference_search(&problem));
                    let (mut hits, mut count) = (Sink::collecting(), Sink::counting());
                    matcher.search(&mut Haystack::new(&text), &mut hits);
                    matcher.search(&mut Haystack::new(&text), &mut count);
                    assert!(
                        count.count() == expected.len() as u64 && hits.into_hits() == expected,
                        "{simd}: {patterns:?}"
                    );
                }
            }
        }
    }
}
