//! The filter for one short pattern, or for a few over four letters as in DNA: turn the text into a bit plane for each of
//! four letters, in which one instruction tests a position of the pattern at 256 starts (with AVX2).
//!
//! Building the planes reads the text once, and takes about as long as two [probes](super::probes) of it would.

mod lookup;
mod plan;
mod tiles;
mod transposer;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

pub use self::lookup::Classes;
pub use self::plan::four_bases;
use self::plan::{MOST_FIRST, Member, Plan};
use self::tiles::{Passed, TILE};
use self::transposer::{LONGEST_LANE, Lanes, Plane, ROW};
use super::prior::SPAN;
use crate::auto::compiled::Compiled;
use crate::auto::verifier::Verifier;
use crate::byte_set::ones;
use crate::simd::vectorize;

/// Cycles for finding a candidate's place.
const PLACE: usize = 16;

pub struct Planes {
    level: Level,
    plan: Plan,
}

/// Working space, reused from block to block.
#[derive(Default)]
pub struct Scratch {
    planes: Vec<u8>,
    padded: Vec<u8>,
}

struct Block<'a> {
    lanes: Lanes<'a>,
    /// Where it lies in the text, and how many of its starts are wanted.
    start: usize,
    starts: usize,
    /// Whether its bytes are all [expected](lookup), if that has been looked at.
    is_expected: Option<bool>,
    passed: &'a mut Passed,
}

impl Planes {
    pub fn new(patterns: &Compiled, members: &[u32], classes: Classes, level: Level) -> Self {
        Self { level, plan: Plan::new(patterns, members, classes) }
    }

    pub fn heap(&self) -> usize {
        let members =
            self.plan.members.iter().map(|member| size_of_val(member) + size_of_val(&*member.probes));
        members.sum::<usize>() + (5 + self.plan.derived.len()) * ROW
    }

    pub fn filter(&self, scratch: &mut Scratch, verifier: &mut Verifier) {
        let (Plan { lookup, derived, members, reach }, text) = (&self.plan, verifier.text);
        scratch.planes.resize(scratch.planes.len().max((5 + derived.len()) * ROW + 64), 0);
        let to_cache_line = scratch.planes.as_ptr().addr().wrapping_neg() % 64;
        let (passed, planes) = scratch.planes[to_cache_line..].split_at_mut(ROW);
        let passed = passed.as_chunks_mut().0.first_chunk_mut().expect("a row holds a lane");
        let planes = planes.as_chunks_mut().0;

        let (mut start, end, mut is_watched) = (verifier.starts.start, verifier.starts.end, !lookup.is_sound);
        while start < end && !verifier.is_spent() {
            let (rest, lane) =
                (&text[start..], (end - start).div_ceil(8).next_multiple_of(TILE).min(LONGEST_LANE));
            let letters = rest.get(..8 * lane + SPAN).unwrap_or_else(|| {
                scratch.padded = Vec::with_capacity(8 * lane + SPAN);
                scratch.padded.extend_from_slice(rest);
                scratch.padded.resize(8 * lane + SPAN, rest[0]);
                &scratch.padded
            });
            // The next block begins on a cache line, from which loads are faster.
            let starts = (8 * lane - rest.as_ptr().addr() % 64).min(end - start);
            verifier.allow(starts);

            let lanes = Lanes { letters, length: lane, reach: *reach };
            let is_expected = match lookup.watch.filter(|_| is_watched) {
                Some(watch) => vectorize!(self.level, simd => lanes.fill(simd, lookup, Some(watch), planes)),
                None => vectorize!(self.level, simd => lanes.fill(simd, lookup, None, planes)),
            };
            if is_expected != Some(true) && !lookup.is_sound {
                return verifier.give_up();
            }
            let mut block = Block { lanes, start, starts, is_expected, passed };
            vectorize!(self.level, simd => {
                derive(simd, derived, lane + SPAN, planes);
                for member in members {
                    self.test(simd, member, planes.as_flattened(), &mut block, verifier);
                }
            });
            // Where that has paid, the next block is watched while its planes are filled, which costs less.
            (start, is_watched) = (start + starts, block.is_expected == Some(true));
            verifier.settle(start);
        }
    }

    #[inline(always)]
    fn test<S: Simd>(
        &self,
        simd: S,
        member: &Member,
        planes: &[u8],
        block: &mut Block,
        verifier: &mut Verifier,
    ) {
        let (start, lane, pattern) = (block.start, block.lanes.length, member.pattern);
        let fitting =
            (verifier.text.len() + 1).saturating_sub(start + verifier.patterns.letters(pattern).len());
        let (starts, every_tile) = (block.starts.min(fitting), (1 << (lane / TILE)) - 1);
        let watch = self.plan.lookup.watch.filter(|_| member.is_complete && verifier.constrained.is_none());
        let proves = |block: &Block| watch.is_some() && block.is_expected == Some(true);

        let (first, further) = member.probes.split_at(member.first);
        let is_counted =
            proves(block) && further.is_empty() && starts == 8 * LONGEST_LANE && verifier.sink.only_counts();
        macro_rules! by_count {
            ($($count:literal)*) => {
                match first.len() {
                    0 => return verifier.give_up(),
                    $(..=$count if is_counted => return verifier.sink.add_to_count(tiles::count::<_, $count>(simd, planes, first)),
                    ..=$count => tiles::probe::<_, $count, false>(simd, planes, first, every_tile, block.passed),)*
                    _ => unreachable!("at most {MOST_FIRST} probes come first"),
                }
            };
        }
        let mut left = by_count!(2 4 5 6 7 8);
        for probes in further.chunks(2) {
            if left == 0 {
                break;
            }
            left = tiles::probe::<_, 2, true>(simd, planes, probes, left, block.passed);
        }
        if left == 0 {
            return;
        } else if starts < 8 * lane {
            tiles::keep_first(simd, starts, lane, block.passed);
        }

        // A few candidates are verified sooner than all the bytes are looked at.
        if let Some(watch) = watch.filter(|_| left == every_tile && block.is_expected.is_none()) {
            let (first, others) = block.lanes.letters.as_chunks().0.split_at(1);
            block.is_expected = Some(watch.passes(simd, first) && watch.passes(simd, others));
        }
        let words = block.passed[..lane / 64].as_flattened().as_chunks().0;
        let position = |bit: usize| start + bit % 8 * lane + bit / 8;
        if proves(block) {
            return verifier.sink.report_words(pattern as usize, words, position);
        }
        for tile in ones(left) {
            for word in ones(tiles::occupied(simd, block.passed, tile)).map(|index| tile * TILE / 8 + index) {
                for bit in ones(u64::from_le_bytes(words[word])) {
                    verifier.charge(PLACE);
                    verifier.try_start(pattern, position(64 * word + bit));
                }
                if verifier.is_spent() {
                    return;
                }
            }
        }
    }
}

/// Fills the first `length` bytes of the planes that are `derived` from the first four.
#[inline(always)]
fn derive<S: Simd>(simd: S, derived: &[u8], length: usize, planes: &mut [Plane]) {
    let (firsts, others) = planes.split_at_mut(4);
    for (plane, &parts) in others.iter_mut().zip(derived) {
        // A smaller union repeats a part, so that one loop without a branch serves all.
        let parts =
            ones(parts.into()).fold([parts.trailing_zeros() as usize; 4], |[a, b, c, _], d| [d, a, b, c]);
        let (parts, plane) = (parts.map(|part| firsts[part].as_chunks().0), plane.as_chunks_mut().0);
        for step in 0..length.min(ROW) / 64 {
            let mut bits = u8x64::load_array_ref(simd, &parts[0][step]);
            for part in &parts[1..] {
                bits |= u8x64::load_array_ref(simd, &part[step]);
            }
            bits.store_array(&mut plane[step]);
        }
    }
}
