//! The filter for a few patterns, after the idea of Hyperscan's Teddy: eight buckets of patterns, one
//! per bit, are tested on four letters at 64 text positions at once, by a shuffle for each nibble.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

use super::compiled::Compiled;
use super::level::{Vector, vectorize};
use super::verifier::Verifier;
use crate::byte_set::ones;

pub const WIDTH: usize = 4;
pub const BUCKETS: usize = 8;
const BATCH: usize = 32;

pub struct Teddy {
    /// For each of the four letters and both its nibbles, the buckets that can have it.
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
                for (index, [low, high]) in tables.iter_mut().enumerate() {
                    let mut allow = |byte: u8| {
                        low[usize::from(byte & 15)] |= 1 << bucket;
                        high[usize::from(byte >> 4)] |= 1 << bucket;
                    };
                    match window(member).get(index) {
                        Some(&letter) => patterns.accepted(letter).iter().for_each(allow),
                        None => (0..16).for_each(|nibble| allow(nibble * 0x11)),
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
        let mut found = [(0, 0, [0; 64]); BATCH];
        while at < end && !verifier.is_spent() {
            let whole = (end - at).div_ceil(64).min((text.len() - at).saturating_sub(WIDTH) / 64).min(BATCH);
            let mut padded = [0; 128];
            if whole == 0 {
                padded[..text.len() - at].copy_from_slice(&text[at..]);
            }
            let (bytes, blocks) = if whole == 0 { (&padded[..], 1) } else { (&text[at..], whole) };
            let count = vectorize!(level, simd => self.scan(simd, bytes, blocks, &mut found));
            for (block, positions, buckets) in &found[..count] {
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
        }
    }

    /// Lists the blocks with a candidate: their index, the positions, and the buckets at each.
    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        blocks: usize,
        found: &mut [(usize, u64, [u8; 64]); BATCH],
    ) -> usize {
        let mut count = 0;
        for (block, bytes) in text.windows(64 + WIDTH).step_by(64).take(blocks).enumerate() {
            let mut buckets = u8x64::splat(simd, u8::MAX);
            for (offset, [low, high]) in self.tables.iter().enumerate() {
                let bytes = u8x64::from_slice(simd, &bytes[offset..offset + 64]);
                buckets &= u8x64::table(simd, low).look_up_low(bytes & 15)
                    & u8x64::table(simd, high).look_up_low(bytes >> 4);
            }
            // Always stored, and kept only if there is a candidate: a branch here would be mispredicted.
            let positions = !buckets.simd_eq(0).to_bitmask();
            found[count % BATCH] = (block, positions, buckets.to_array());
            count += usize::from(positions != 0);
        }
        count
    }
}
