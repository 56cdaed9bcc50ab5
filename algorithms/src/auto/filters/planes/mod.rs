//! The filter for one short pattern, or for a few over four letters as in DNA: turn the text into a bit plane for each of
//! four letters, in which one instruction tests a position of the pattern at 256 starts (with AVX2).
//!
//! Building the planes reads the text once, and takes about as long as two [probes](super::probes) of it would.

mod lookup;
mod plan;
mod tiles;
mod transposer;

use std::cell::Cell;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

pub use self::lookup::Classes;
pub use self::plan::four_bases;
use self::plan::{LONGEST_LANE, MOST_FIRST, Member, Plan, ROW};
use self::tiles::{FURTHER, Passed, TILE, rows};
use self::transposer::{Lanes, Plane};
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

thread_local! {
    /// Room for the planes and for a padded last block. To allocate it takes as long as searching 5,000 letters.
    static SCRATCH: Cell<[Vec<u8>; 2]> = Cell::default();
}

struct Block<'a> {
    lanes: Lanes<'a>,
    /// Where it lies in the text, and how many of its starts are wanted.
    start: usize,
    starts: usize,
    /// Whether its bytes are all [expected](lookup), if that has been looked at.
    is_expected: Option<bool>,
    planes: &'a [u8],
    passed: &'a mut Passed,
}

impl Planes {
    pub fn new(patterns: &Compiled, members: &[u32], classes: Classes, level: Level) -> Self {
        Self { level, plan: Plan::new(patterns, members, classes) }
    }

    pub fn heap(&self) -> usize {
        let probes: usize = self.plan.members.iter().map(|member| size_of_val(&*member.probes)).sum();
        size_of_val(&*self.plan.members) + probes + (6 + self.plan.derived.len()) * ROW
    }

    pub fn filter(&self, verifier: &mut Verifier) {
        let mut scratch = SCRATCH.try_with(Cell::take).unwrap_or_default();
        self.filter_in(&mut scratch, verifier);
        _ = SCRATCH.try_with(|kept| kept.set(scratch));
    }

    fn filter_in(&self, [room, padded]: &mut [Vec<u8>; 2], verifier: &mut Verifier) {
        let (plan, text) = (&self.plan, verifier.text);
        room.resize(room.len().max((6 + plan.derived.len()) * ROW), 0);
        // A load waits for a store that has the same place in its page. So the planes lie half a lane from the text.
        let place = (text.as_ptr().addr() + verifier.starts.start) / 64 * 64 + LONGEST_LANE / 2;
        let skipped = place.wrapping_sub(room.as_ptr().addr()) % LONGEST_LANE;
        let (passed, planes) = room[skipped..].split_at_mut(ROW);
        let passed = passed.as_chunks_mut().0.first_chunk_mut().expect("a row holds a lane");
        let planes = planes.as_chunks_mut().0;

        let (Range { mut start, end }, mut is_watched) = (verifier.starts.clone(), !plan.lookup.is_sound);
        while start < end && !verifier.is_spent() {
            let (rest, lane) =
                (&text[start..], (end - start).div_ceil(8).next_multiple_of(TILE).min(LONGEST_LANE));
            let letters = rest.get(..8 * lane + SPAN).unwrap_or_else(|| {
                rest.clone_into(padded);
                padded.resize(8 * lane + SPAN, rest[0]);
                padded
            });
            // The next block begins on a cache line, from which loads are faster.
            let starts = (8 * lane - rest.as_ptr().addr() % 64).min(end - start);
            verifier.allow(starts);

            let lanes = Lanes {
                letters,
                length: lane,
                plan,
                watch: plan.lookup.watch.as_ref().filter(|_| is_watched),
            };
            let is_expected = lanes.fill(self.level, planes);
            if is_expected != Some(true) && !plan.lookup.is_sound {
                return verifier.give_up();
            }
            if !plan.derived.is_empty() {
                vectorize!(self.level, simd => derive(simd, &plan.derived, lane + SPAN, planes));
            }
            let mut block =
                Block { lanes, start, starts, is_expected, planes: planes.as_flattened(), passed };
            for member in &plan.members {
                let left = vectorize!(self.level, simd => block.probe(simd, member, verifier));
                if left != 0 {
                    vectorize!(self.level, simd => block.report(simd, member, left, verifier));
                }
            }
            // Where that has paid, the next block is watched while its planes are filled, which costs less.
            (start, is_watched) = (start + starts, block.is_expected == Some(true));
            verifier.settle(start);
        }
    }
}

impl Block<'_> {
    /// Whether a start that passes the probes of `member` is an occurrence, if the bytes are expected.
    fn can_prove(member: &Member, verifier: &Verifier) -> bool {
        member.is_complete && verifier.constrained.is_none()
    }

    /// Returns a bit for each tile in which a start has passed, and is yet to be reported.
    #[inline(always)]
    fn probe<S: Simd>(&mut self, simd: S, member: &Member, verifier: &mut Verifier) -> u64 {
        let ((first, further), planes) = (member.probes.split_at(member.first), self.planes);
        let is_whole =
            self.starts == 8 * LONGEST_LANE && self.start + self.starts + SPAN <= verifier.text.len();
        let proves = self.is_expected == Some(true) && Self::can_prove(member, verifier);
        let is_counted = proves && is_whole && further.is_empty() && verifier.sink.only_counts();
        let (mut left, mut further) = (self.every_tile(), further.chunks(FURTHER));
        macro_rules! by_count {
            ($($count:literal)*) => {
                match first.len() {
                    0 => verifier.give_up(),
                    $(..=$count if is_counted => verifier.sink.add_to_count(tiles::count(simd, rows::<$count>(planes, first))),
                    ..=$count => left = tiles::probe(simd, rows::<$count>(planes, first), left, self.passed),)*
                    _ => unreachable!("at most {MOST_FIRST} probes come first"),
                }
            };
        }
        by_count!(3 4 5 6 7 8);
        while let Some(probes) = further.next().filter(|_| left != 0) {
            left = tiles::probe(simd, rows::<FURTHER>(planes, probes), left, self.passed);
        }
        if is_counted || verifier.is_spent() { 0 } else { left }
    }

    fn every_tile(&self) -> u64 {
        (1 << (self.lanes.length / TILE)) - 1
    }

    #[inline(always)]
    fn report<S: Simd>(&mut self, simd: S, member: &Member, left: u64, verifier: &mut Verifier) {
        let (start, lane, pattern) = (self.start, self.lanes.length, member.pattern);
        let end = (verifier.text.len() + 1).saturating_sub(verifier.patterns.letters(pattern).len());
        let (starts, can_prove) =
            (self.starts.min(end.saturating_sub(start)), Self::can_prove(member, verifier));
        if starts < 8 * lane {
            tiles::keep_first(simd, starts, lane, self.passed);
        }
        // A few candidates are verified sooner than all the bytes are looked at.
        let is_crowded = can_prove && left == self.every_tile() && self.is_expected.is_none();
        if let Some(watch) = self.lanes.plan.lookup.watch.as_ref().filter(|_| is_crowded) {
            let (first, others) = self.lanes.letters.as_chunks().0.split_at(1);
            self.is_expected = Some(watch.passes(simd, first) && watch.passes(simd, others));
        }
        let words = self.passed[..lane / 64].as_flattened().as_chunks().0;
        let position = |bit: usize| start + bit % 8 * lane + bit / 8;
        if can_prove && self.is_expected == Some(true) {
            return verifier.sink.report_words(pattern as usize, words, position);
        }
        for tile in ones(left) {
            for word in ones(tiles::occupied(simd, self.passed, tile)).map(|index| tile * TILE / 8 + index) {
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
