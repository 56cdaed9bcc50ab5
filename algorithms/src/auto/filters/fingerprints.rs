//! The filter for one long pattern without indeterminate letters: hash eight letters every so often. If the pattern
//! has that hash somewhere, look for where. So there is nothing to prepare but a list and a sieve of its hashes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x16, u16x32, u64x2};

use super::sampling::{BATCH, Passed, each_sample};
use crate::auto::compiled::Compiled;
use crate::auto::hashing::ambiguity::Watch;
use crate::auto::hashing::hasher::MULTIPLIERS;
use crate::auto::level::vectorize;
use crate::auto::verifier::Verifier;
use crate::byte_set::ones;

/// The letters of a word.
const WORD: usize = 8;
/// In a longer pattern, too many samples of one word would pass. They have two.
const LONGEST_FOR_ONE_WORD: usize = 300;
/// Beyond this, the sieve fills up.
const LONGEST_STRIDE: usize = 2048;
/// The hashes that are compared at once.
const LANES: usize = 32;
/// The first batches are shorter, so that a hostile text shows soon.
const FIRST_BATCH: usize = 128;

pub struct Fingerprints {
    level: Level,
    pattern: u32,
    words: usize,
    stride: usize,
    hasher: Hasher,
    /// By offset, and then padding.
    hashes: Vec<u16>,
    /// A bit for each hash.
    sieve: Box<[u64; 1 << 10]>,
    /// Absent if the alphabet has no indeterminate letter.
    watch: Option<Watch>,
}

#[derive(Clone, Copy)]
struct Hasher {
    /// The alphabet's spelling mask in every byte.
    mask: u64,
}

impl Hasher {
    #[inline(always)]
    fn hash<const Q: usize>(self, letters: &[u8; Q]) -> u16 {
        let mut sum = 0_u64;
        for index in 0..Q / WORD {
            let word = u64::from_le_bytes(letters.as_chunks().0[index]) & self.mask;
            sum = sum.wrapping_add(word.wrapping_mul(MULTIPLIERS[index]));
        }
        (sum >> 48) as u16
    }
}

impl Fingerprints {
    /// Whether it can tell when a sample has indeterminate letters. It then gives up.
    pub fn serves(patterns: &Compiled, pattern: u32) -> bool {
        let alphabet = &patterns.alphabet;
        patterns.entries[pattern as usize].is_determinate
            && (alphabet.is_plain() || Watch::of(alphabet).is_some())
    }

    /// The pattern must have at least two words.
    pub fn new(patterns: &Compiled, pattern: u32, level: Level) -> Self {
        let (bytes, alphabet) = (patterns.bytes(pattern), &patterns.alphabet);
        let words = if bytes.len() > LONGEST_FOR_ONE_WORD { 2 } else { 1 };
        // Aligned samples touch one cache line each.
        let q = words * WORD;
        let stride = (bytes.len() - q + 1).min(LONGEST_STRIDE) / q * q;
        let hasher = Hasher { mask: u64::from_le_bytes([alphabet.spelling_mask(); WORD]) };

        let (mut hashes, mut sieve) = (vec![0; stride.next_multiple_of(LANES)], Box::new([0; 1 << 10]));
        for (offset, known) in hashes[..stride].iter_mut().enumerate() {
            *known = match (
                bytes[offset..].first_chunk::<{ 2 * WORD }>(),
                bytes[offset..].first_chunk::<WORD>(),
            ) {
                (Some(two), _) if words == 2 => hasher.hash(two),
                (_, one) => one.map_or(0, |one| hasher.hash(one)),
            };
            sieve[usize::from(*known) / 64] |= 1 << (*known % 64);
        }
        let watch = if alphabet.is_plain() { None } else { Watch::of(alphabet) };
        Self { level, pattern, words, stride, hasher, hashes, sieve, watch }
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.hashes) + size_of_val(&*self.sieve)
    }

    pub fn filter(&self, verifier: &mut Verifier) {
        if self.words == 1 {
            self.filter_with::<WORD>(verifier)
        } else {
            self.filter_with::<{ 2 * WORD }>(verifier)
        }
    }

    fn filter_with<const Q: usize>(&self, verifier: &mut Verifier) {
        let (text, length, stride) =
            (verifier.text, verifier.patterns.letters(self.pattern).len(), self.stride);
        let end = verifier.starts.end.min((text.len() + 1).saturating_sub(length));
        let (start, mut passed, mut most) = (verifier.starts.start, Passed::new(), FIRST_BATCH);
        // A sample serves the starts up to its own position. The first may lie anywhere in the first stride.
        let mut at = start + text.as_ptr().wrapping_add(start).addr().wrapping_neg() % Q;
        while start < end && at + 1 < end + stride && !verifier.is_spent() {
            let count = (end + stride - 1 - at).div_ceil(stride).min(most);
            verifier.allow(count * stride);
            passed.clear();
            if !self.sift::<Q>(&text[at..], count, &mut passed) {
                return verifier.give_up();
            }
            vectorize!(self.level, simd => for position in passed.positions() {
                self.follow::<_, Q>(simd, at + position, verifier);
            });
            (at, most) = (at + count * stride, BATCH.min(2 * most));
            verifier.settle(at + 1 - stride);
        }
    }

    /// Returns whether all the letters of the samples were determinate.
    #[inline(never)]
    fn sift<const Q: usize>(&self, letters: &[u8], count: usize, passed: &mut Passed) -> bool {
        let (hasher, sieve, stride) = (self.hasher, &*self.sieve, self.stride);
        let test = std::convert::identity(
            #[inline(always)]
            |sample: &[u8; Q]| {
                let hash = hasher.hash(sample);
                [sieve[usize::from(hash) / 64] >> (hash % 64) & 1]
            },
        );
        let Some(watch) = self.watch else {
            vectorize!(self.level, _simd => each_sample(letters, stride, 0..count, passed, test));
            return true;
        };
        vectorize!(self.level, simd => {
            let mut differences = u8x16::splat(simd, 0);
            each_sample(letters, stride, 0..count, passed, #[inline(always)] |sample: &[u8; Q]| {
                let words = sample.as_chunks().0;
                let bytes = u64x2::simd_from(simd, [words[0], words[Q / WORD - 1]].map(u64::from_le_bytes)).bitcast::<u8x16<_>>();
                differences |= watch.differences(simd, bytes);
                test(sample)
            });
            Watch::is_clear(differences)
        })
    }

    /// Tries each offset of the pattern that has the hash of the sample at `at`.
    #[inline(always)]
    fn follow<S: Simd, const Q: usize>(&self, simd: S, at: usize, verifier: &mut Verifier) {
        let Some(sample) = verifier.text[at..].first_chunk::<Q>().filter(|_| !verifier.is_spent()) else {
            return;
        };
        let (wanted, blocks) =
            (u16x32::splat(simd, self.hasher.hash(sample)), self.hashes.as_chunks::<LANES>().0);
        verifier.charge(2 * blocks.len());
        for index in 0..blocks.len() {
            let equal = u16x32::load_array_ref(simd, &blocks[index]).simd_eq(wanted);
            if equal.any_true() {
                let offsets = ones(equal.to_bitmask()).map(|lane| index * LANES + lane);
                offsets
                    .filter(|&offset| offset < self.stride)
                    .for_each(|offset| verifier.check(self.pattern, at.wrapping_sub(offset)));
            }
        }
    }
}
