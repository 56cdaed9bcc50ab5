//! The filter for one long pattern without indeterminate letters: hash eight letters every so often. If the pattern
//! has that hash somewhere, look for where. So there is nothing to prepare but a list and a sieve of its hashes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x16, u32x16, u64x2};

use super::sampling::{BATCH, Passed, each_sample};
use crate::auto::compiled::Compiled;
use crate::auto::hashing::hasher::MULTIPLIERS;
use crate::auto::hashing::sieve::{BITS_PER_ENTRY, FEWEST_BITS, Sieve, test_bits, test_bytes};
use crate::auto::verifier::Verifier;
use crate::auto::watch::Watch;
use crate::byte_set::ones;
use crate::simd::{has_wide_tables, vectorize};

/// The letters of a word.
const WORD: usize = 8;
/// In a longer pattern, too many samples of one word would pass. They have two.
const LONGEST_FOR_ONE_WORD: usize = 300;
const LONGEST_FOR_ONE_WORD_OF_DNA: usize = 140;
const LONGEST_FOR_BYTES: usize = 128;
/// So many hashes fit the smallest sieve of bits.
const LONGEST_STRIDE: usize = 2048;
const _: () = assert!(LONGEST_STRIDE * BITS_PER_ENTRY <= FEWEST_BITS);
/// The hashes that are compared at once.
const LANES: usize = 16;
/// The first batches are shorter, so that a hostile text shows soon.
const FIRST_BATCH: usize = 128;

pub struct Fingerprints {
    level: Level,
    pattern: u32,
    has_one_word: bool,
    stride: usize,
    hasher: Hasher,
    /// By offset, and then padding.
    hashes: Vec<u32>,
    sieve: Sieve,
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
    fn product<const Q: usize>(self, letters: &[u8; Q]) -> u64 {
        let mut sum = 0_u64;
        for index in 0..Q / WORD {
            let word = u64::from_le_bytes(letters.as_chunks().0[index]) & self.mask;
            sum = sum.wrapping_add(word.wrapping_mul(MULTIPLIERS[index]));
        }
        sum
    }

    #[inline(always)]
    fn hash<const Q: usize>(self, letters: &[u8; Q]) -> u32 {
        (self.product(letters) >> 32) as u32
    }

    /// The stride for a pattern of these `letters`, and their hashes at each offset below it.
    #[inline(always)]
    fn list<const Q: usize>(self, letters: &[u8]) -> (usize, Vec<u32>) {
        // Aligned samples touch one cache line each.
        let stride = (letters.len() - Q + 1).min(LONGEST_STRIDE) / Q * Q;
        let mut hashes = vec![0; stride.next_multiple_of(LANES)];
        for (hash, sample) in hashes[..stride].iter_mut().zip(letters.windows(Q)) {
            *hash = sample.first_chunk::<Q>().map_or(0, |sample| self.hash(sample));
        }
        (stride, hashes)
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
        let hasher = Hasher { mask: u64::from_le_bytes([alphabet.spelling_mask(); WORD]) };
        let longest =
            if alphabet.base().len() <= 4 { LONGEST_FOR_ONE_WORD_OF_DNA } else { LONGEST_FOR_ONE_WORD };
        let has_one_word = bytes.len() <= longest;
        let (stride, hashes) =
            if has_one_word { hasher.list::<WORD>(bytes) } else { hasher.list::<{ 2 * WORD }>(bytes) };
        let entries = hashes[..stride].iter().copied();
        // With AVX-512, the finer sieve tests several samples at once.
        let sieve = match stride > LONGEST_FOR_BYTES && has_wide_tables(level) {
            true => vectorize!(level, _simd => Sieve::of_bits(entries)),
            false => Sieve::new(entries),
        };
        let watch = if alphabet.is_plain() { None } else { Watch::of(alphabet) };
        Self { level, pattern, has_one_word, stride, hasher, hashes, sieve, watch }
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.hashes) + self.sieve.heap()
    }

    pub fn filter(&self, verifier: &mut Verifier) {
        if self.has_one_word {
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
            let is_determinate = match &self.sieve {
                Sieve::Bytes(bytes) => self.sift::<Q>(&test_bytes(bytes), &text[at..], count, &mut passed),
                Sieve::Bits(words) => words.first_chunk::<{ FEWEST_BITS / 64 }>().is_some_and(|words| {
                    // A size that the compiler knows saves a third of the time.
                    self.sift::<Q>(
                        #[inline(always)]
                        move |product| test_bits(words)(product),
                        &text[at..],
                        count,
                        &mut passed,
                    )
                }),
            };
            if !is_determinate {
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
    fn sift<const Q: usize>(
        &self,
        sieve: impl Fn(u64) -> u64 + Copy,
        letters: &[u8],
        count: usize,
        passed: &mut Passed,
    ) -> bool {
        let (hasher, stride) = (self.hasher, self.stride);
        let test = std::convert::identity(
            #[inline(always)]
            move |sample: &[u8; Q]| sieve(hasher.product(sample)),
        );
        let Some(watch) = self.watch else {
            vectorize!(self.level, _simd => each_sample(letters, stride, count, passed, test));
            return true;
        };
        vectorize!(self.level, simd => {
            let mut differences = u8x16::splat(simd, 0);
            each_sample(letters, stride, count, passed, #[inline(always)] |sample: &[u8; Q]| {
                let words = sample.as_chunks().0;
                let bytes = u64x2::simd_from(simd, [words[0], words[Q / WORD - 1]].map(u64::from_le_bytes)).bitcast::<u8x16<_>>();
                differences |= watch.differences(simd, bytes);
                test(sample)
            });
            watch.is_clear(differences)
        })
    }

    /// Tries each offset of the pattern that has the hash of the sample at `at`.
    #[inline(always)]
    fn follow<S: Simd, const Q: usize>(&self, simd: S, at: usize, verifier: &mut Verifier) {
        let Some(sample) = verifier.text[at..].first_chunk::<Q>().filter(|_| !verifier.is_spent()) else {
            return;
        };
        let (wanted, blocks) =
            (u32x16::splat(simd, self.hasher.hash(sample)), self.hashes.as_chunks::<LANES>().0);
        verifier.charge(blocks.len());
        for index in 0..blocks.len() {
            let equal = u32x16::load_array_ref(simd, &blocks[index]).simd_eq(wanted);
            if equal.any_true() {
                let offsets = ones(equal.to_bitmask()).map(|lane| index * LANES + lane);
                offsets
                    .filter(|&offset| offset < self.stride)
                    .for_each(|offset| verifier.check(self.pattern, at.wrapping_sub(offset)));
            }
        }
    }
}
