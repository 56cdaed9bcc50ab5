//! The filter for a few patterns, after the idea of Hyperscan's Teddy: eight buckets of patterns, one
//! per bit, are tested on four letters at 64 text positions at once, by shuffles on their low five bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

use super::compiled::Compiled;
use super::level::{LetterTable, vectorize};
use super::verifier::Verifier;
use crate::byte_set::ones;

pub const WIDTH: usize = 4;
pub const BUCKETS: usize = 8;
const BATCH: usize = 64;

pub struct Teddy {
    /// For each of the four letters and by its low five bits, the buckets that can have it.
    tables: [[[u8; 16]; 2]; WIDTH],
    /// Each pattern with the offset of its four letters, bucket by bucket.
    members: Vec<(u32, usize)>,
    bucket_starts: [usize; BUCKETS + 1],
    furthest: usize,
}

/// The offset of the four letters that the fewest bytes match.
fn anchor(patterns: &Compiled, pattern: u32) -> usize {
    let letters = patterns.letters(pattern);
    let windows = letters[..letters.len().min(64)].windows(WIDTH).enumerate();
    let breadth =
        |window: &[_]| window.iter().map(|&letter| patterns.accepted(letter).len()).product::<usize>();
    let is_plain = letters.iter().take(WIDTH).all(|&letter| patterns.is_determinate(letter));
    if is_plain {
        0
    } else {
        windows.min_by_key(|(_, window)| breadth(window)).map_or(0, |(offset, _)| offset)
    }
}

impl Teddy {
    pub fn new(patterns: &Compiled, members: &[u32]) -> Self {
        let mut members: Vec<_> =
            members.iter().map(|&pattern| (pattern, anchor(patterns, pattern))).collect();
        let window = |&(pattern, anchor): &(u32, usize)| {
            let letters = &patterns.letters(pattern)[anchor..];
            &letters[..letters.len().min(WIDTH)]
        };
        // Similar patterns in one bucket let the fewest strangers through.
        members.sort_unstable_by_key(|member| (window(member).len(), window(member)));
        let bucket_starts = std::array::from_fn(|bucket| bucket * members.len() / BUCKETS);
        let mut tables = [[[0; 16]; 2]; WIDTH];
        for bucket in 0..BUCKETS {
            for member in &members[bucket_starts[bucket]..bucket_starts[bucket + 1]] {
                for (index, table) in tables.iter_mut().enumerate() {
                    let allow = |byte: u8| table.as_flattened_mut()[usize::from(byte & 31)] |= 1 << bucket;
                    match window(member).get(index) {
                        Some(&letter) => patterns.accepted(letter).iter().for_each(allow),
                        None => (0..32).for_each(allow),
                    }
                }
            }
        }
        Self {
            tables,
            furthest: members.iter().map(|member| member.1).max().unwrap_or(0),
            members,
            bucket_starts,
        }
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
            for (block, (positions, buckets)) in ones(occupied).map(|block| (block, &found[block])) {
                for position in ones(*positions) {
                    for bucket in ones(buckets[position].into()) {
                        for &(pattern, anchor) in
                            &self.members[self.bucket_starts[bucket]..self.bucket_starts[bucket + 1]]
                        {
                            verifier.check(pattern, (at + 64 * block + position).wrapping_sub(anchor));
                        }
                    }
                }
            }
            at += 64 * blocks;
            if self.furthest == 0 {
                verifier.settle(at);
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
        let mut tables = [LetterTable::<u8x64<S>>::new(simd, &self.tables[0]); WIDTH];
        for (table, entries) in tables.iter_mut().zip(&self.tables) {
            *table = LetterTable::new(simd, entries);
        }
        let mut occupied = 0;
        for (block, found) in found[..blocks].iter_mut().enumerate() {
            let bytes = &text[64 * block..][..64 + WIDTH];
            let mut buckets = u8x64::splat(simd, u8::MAX);
            for (offset, table) in tables.iter().enumerate() {
                buckets &= table.look_up(u8x64::from_slice(simd, &bytes[offset..offset + 64]) & 31);
            }
            let positions = !buckets.simd_eq(0).to_bitmask();
            *found = (positions, buckets.to_array());
            occupied |= u64::from(positions != 0) << block;
        }
        occupied
    }
}
