//! The filter for a few patterns, after the idea of Hyperscan's Teddy: eight buckets of patterns, one
//! per bit, are tested on six letters at 64 text positions at once, by a shuffle on each one's low nibble.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

use crate::auto::compiled::Compiled;
use crate::auto::verifier::Verifier;
use crate::byte_set::ones;
use crate::simd::{Vector, prefetch, vectorize};

pub const WIDTH: usize = 6;
pub const BUCKETS: usize = 8;
const BATCH: usize = 64;

pub struct Teddy {
    /// For each of the six letters and by its low nibble, the buckets that can have it.
    tables: [[u8; 16]; WIDTH],
    /// Each pattern with the offset of its six letters, bucket by bucket.
    members: Vec<(u32, usize)>,
    bucket_starts: [usize; BUCKETS + 1],
    furthest: usize,
}

/// The letters of a pattern that are tested.
pub struct Anchor {
    offset: usize,
    /// How many of them rule out most letters of a text.
    pub telling: usize,
}

impl Anchor {
    /// The first of the most telling ones.
    pub fn of(patterns: &Compiled, pattern: u32) -> Self {
        const SEARCHED: usize = 64;
        const MOST_MEMBERS: usize = 3;
        let letters = patterns.letters(pattern);
        let width = letters.len().min(WIDTH);
        let mut best = Self { offset: 0, telling: 0 };
        for (offset, window) in letters.windows(width).take(SEARCHED).enumerate() {
            let is_telling = |&&letter: &&_| {
                patterns.is_determinate(letter) || patterns.members(letter).len() <= MOST_MEMBERS
            };
            let telling = window.iter().filter(is_telling).count();
            if telling > best.telling {
                best = Self { offset, telling };
            }
            if telling == width {
                break;
            }
        }
        best
    }
}

impl Teddy {
    pub fn new(patterns: &Compiled, members: &[u32]) -> Self {
        let window = |&(pattern, offset): &(u32, usize)| {
            let letters = &patterns.letters(pattern)[offset..];
            &letters[..letters.len().min(WIDTH)]
        };
        // Similar patterns in one bucket let the fewest strangers through: above all, those that have
        // letters in the same places.
        let mut members: Vec<_> =
            members.iter().map(|&pattern| (pattern, Anchor::of(patterns, pattern).offset)).collect();
        members.sort_unstable_by_key(|member| {
            let places = window(member)
                .iter()
                .rev()
                .fold(0, |bits, &letter| 2 * bits + u8::from(patterns.is_determinate(letter)));
            (places, window(member))
        });
        let bucket_starts = std::array::from_fn(|bucket| bucket * members.len() / BUCKETS);
        let mut tables = [[0; 16]; WIDTH];
        for bucket in 0..BUCKETS {
            for member in &members[bucket_starts[bucket]..bucket_starts[bucket + 1]] {
                for (index, table) in tables.iter_mut().enumerate() {
                    let allow = |byte: u8| table[usize::from(byte & 15)] |= 1 << bucket;
                    match window(member).get(index) {
                        Some(&letter) => patterns.accepted(letter).iter().for_each(allow),
                        None => (0..16).for_each(allow),
                    }
                }
            }
        }
        let furthest = members.iter().map(|member| member.1).max().unwrap_or(0);
        Self { tables, members, bucket_starts, furthest }
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.members)
    }

    pub fn filter(&self, level: Level, verifier: &mut Verifier) {
        let (text, mut at) = (verifier.text, verifier.starts.start);
        let end = text.len().min(verifier.starts.end + self.furthest);
        let mut found = [(0, [0; 64]); BATCH];
        while at < end && !verifier.is_spent() {
            let whole = (end - at).div_ceil(64).min((text.len() - at).saturating_sub(WIDTH) / 64).min(BATCH);
            let mut padded = [0; 128];
            if whole == 0 {
                padded[..text.len() - at].copy_from_slice(&text[at..]);
            }
            let (bytes, blocks) = if whole == 0 { (&padded[..], 1) } else { (&text[at..], whole) };
            verifier.allow(64 * blocks);
            let occupied = vectorize!(level, simd => self.scan(simd, bytes, blocks, &mut found));
            vectorize!(level, _simd => {
                for block in ones(occupied) {
                    let (positions, buckets) = &found[block];
                    for position in ones(*positions) {
                        self.try_buckets(buckets[position], at + 64 * block + position, verifier);
                    }
                }
            });
            at += 64 * blocks;
            if self.furthest == 0 {
                verifier.settle(at);
            }
        }
    }

    #[inline(always)]
    fn try_buckets(&self, buckets: u8, position: usize, verifier: &mut Verifier) {
        for bucket in ones(buckets.into()) {
            for &(pattern, anchor) in
                &self.members[self.bucket_starts[bucket]..self.bucket_starts[bucket + 1]]
            {
                verifier.try_start(pattern, position.wrapping_sub(anchor));
            }
        }
    }

    /// Notes each block's candidate positions and the buckets at each. Returns the blocks that have any.
    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        blocks: usize,
        found: &mut [(u64, [u8; 64]); BATCH],
    ) -> u64 {
        let mut tables = [u8x64::splat(simd, 0); WIDTH];
        for (index, entries) in self.tables.iter().enumerate() {
            tables[index] = u8x64::table(simd, entries);
        }
        let mut occupied = 0;
        for (block, found) in found[..blocks].iter_mut().enumerate() {
            let bytes = &text[64 * block..][..64 + WIDTH];
            let mut buckets = u8x64::splat(simd, u8::MAX);
            for (offset, table) in tables.iter().enumerate() {
                buckets &= table.look_up_low(u8x64::from_slice(simd, &bytes[offset..offset + 64]) & 15);
            }
            let positions = !buckets.simd_eq(0).to_bitmask();
            *found = (positions, buckets.to_array());
            occupied |= u64::from(positions != 0) << block;
            prefetch(text, 64 * block + 1024);
        }
        occupied
    }
}
