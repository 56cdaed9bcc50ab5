//! The filter for large sets: sample one q-gram every `stride` letters.
//!
//! Each pattern has a window of q + stride − 1 letters, whose `stride` q-grams are its [keys](crate::auto::hashing::keys).
//! Exactly one of them lies on a sample wherever the pattern occurs.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64, u64x8};

use crate::auto::compiled::Compiled;
use crate::auto::hashing::hasher::{Hasher, LONGEST_KEY, load};
use crate::auto::hashing::keys::{Key, Keys};
use crate::auto::hashing::leads::Lead;
use crate::auto::hashing::runs::Run;
use crate::auto::hashing::samples::{Lookups, Samples};
use crate::auto::hashing::sieve::{Sieve, test_bits, test_bytes};
use crate::auto::verifier::Verifier;
use crate::byte_set::ones;
use crate::simd::{prefetch_at, vectorize, with_level};

/// Samples between two rounds of verification.
const BATCH: usize = 2048;
/// From this stride on, indeterminate letters are sought in the samples only, not in all the text.
pub const SPARSE: usize = 17;
/// From this stride on, the hardware no longer fetches the samples in time by itself.
const FAR: usize = 56;
/// How many samples ahead they are then asked for.
const AHEAD: usize = 32;
/// The bytes that must follow the start of a batch's last sample, so that its block is whole.
const MARGIN: usize = LONGEST_KEY + 64;

pub struct Grams {
    stride: usize,
    keys: Keys,
}

/// Working space, reused from batch to batch.
#[derive(Default)]
pub struct Scratch {
    copies: Vec<u8>,
    lookups: Lookups,
}

impl Grams {
    pub fn new(patterns: &Compiled, runs: &[Run], q: usize, stride: usize, level: Option<Level>) -> Self {
        let mut keys = Vec::with_capacity(runs.len() * stride);
        for run in runs {
            let first = run.narrowest(patterns, q + stride - 1) as u32;
            keys.extend((first..first + stride as u32).map(|offset| Key {
                pattern: run.pattern,
                offset,
                class: 0,
            }));
        }
        Self { stride, keys: Keys::new(patterns, &keys, &[q], level) }
    }

    pub fn heap(&self) -> usize {
        self.keys.heap()
    }

    pub fn filter(&self, scratch: &mut Scratch, verifier: &mut Verifier) {
        let (text, q) = (verifier.text, self.keys.hashers[0].length);
        let (lowest, highest) = self.keys.offsets.clone().into_inner();
        let end = (verifier.starts.end + highest).min((text.len() + 1).saturating_sub(q));
        let mut at = verifier.starts.start + lowest;
        if self.stride.is_multiple_of(8) {
            // Aligned samples touch one cache line each. The first may lie anywhere in the first stride.
            at += text.as_ptr().wrapping_add(at).addr().wrapping_neg() % 8;
        }
        let mut padded;
        while at < end && !verifier.is_spent() {
            let mut letters = &text[at..];
            if letters.len() < MARGIN {
                padded = [0; 2 * MARGIN];
                padded[..letters.len()].copy_from_slice(letters);
                letters = &padded;
            }
            let count = (end - at).min(letters.len() - MARGIN + 1).div_ceil(self.stride).min(BATCH);
            verifier.allow(count * self.stride);
            match q {
                ..=8 => self.search_batch::<8>(letters, at, count, scratch, verifier),
                _ => self.search_batch::<16>(letters, at, count, scratch, verifier),
            }

            at += count * self.stride;
            // With windows at different offsets, the samples so far cover no one range of starts.
            if highest - lowest < self.stride {
                verifier.settle(at - highest);
            }
        }
    }

    /// `letters` begin at the position `first`. `BYTES` of each sample are read.
    fn search_batch<const BYTES: usize>(
        &self,
        letters: &[u8],
        first: usize,
        count: usize,
        Scratch { copies, lookups }: &mut Scratch,
        verifier: &mut Verifier,
    ) {
        let (stride, hasher) = (self.stride, self.keys.hashers[0]);
        let (batch, mut passed) = (Batch::<BYTES> { letters, stride, count, hasher }, [0; BATCH / 64]);
        let passed = &mut passed[..count.div_ceil(64)];
        let watch = self.keys.ambiguity.as_ref().and_then(|ambiguity| ambiguity.watch);
        let may_be_ambiguous = match (self.keys.level, watch) {
            (Some(level), Some(watch)) if stride >= SPARSE => vectorize!(level, simd => {
                let mut differences = u8x64::splat(simd, 0);
                batch.sift(
                    &self.keys.sieve,
                    #[inline(always)]
                    |words| differences |= watch.differences(simd, u64x8::simd_from(simd, words).bitcast::<u8x64<_>>()),
                    passed,
                );
                !watch.is_clear(differences)
            }),
            (level, _) => {
                with_level!(level, batch.sift(&self.keys.sieve, |_| (), passed));
                self.keys.ambiguity.is_some()
            }
        };

        for (word, &bits) in passed.iter().enumerate() {
            for offset in ones(bits).map(|bit| (64 * word + 63 - bit) * stride) {
                lookups
                    .leads
                    .list
                    .push(Lead::new(first + offset, hasher.hash(hasher.product(load(&letters[offset..])))));
            }
        }
        let samples = may_be_ambiguous.then(|| batch.samples(first, copies));
        if samples.is_some() || !lookups.leads.list.is_empty() {
            lookups.finish(&self.keys, samples, verifier);
        }
    }
}

#[derive(Clone, Copy)]
#[repr(C, packed)]
struct Unaligned(u64);

#[derive(Clone, Copy)]
struct Batch<'a, const BYTES: usize> {
    letters: &'a [u8],
    stride: usize,
    count: usize,
    hasher: Hasher,
}

impl<'a, const BYTES: usize> Batch<'a, BYTES> {
    /// The samples where they lie or, if they are sparse, side by side in `copies`.
    fn samples(self, first: usize, copies: &'a mut Vec<u8>) -> Samples<'a> {
        let Self { letters, stride, count, .. } = self;
        if stride < SPARSE {
            let blocks = &letters.as_chunks().0[..((count - 1) * stride + BYTES).div_ceil(64)];
            return Samples { count, first, stride, blocks, step: stride };
        }
        copies.resize((count * BYTES).next_multiple_of(64), 0);
        for (index, copy) in copies.as_chunks_mut::<BYTES>().0[..count].iter_mut().enumerate() {
            copy.copy_from_slice(&letters[index * stride..][..BYTES]);
        }
        Samples { count, first, stride, blocks: copies.as_chunks().0, step: BYTES }
    }

    /// Sets a bit for each sample that passes `sieve`, from the top of each word down. `watch` sees the letters
    /// of all samples, 64 at a time.
    #[inline(always)]
    fn sift(self, sieve: &Sieve, watch: impl FnMut([u64; 8]), passed: &mut [u64]) {
        match (sieve, self.stride >= FAR) {
            (Sieve::Bytes(bytes), false) => self.sift_with::<false>(test_bytes(bytes), watch, passed),
            (Sieve::Bytes(bytes), true) => self.sift_with::<true>(test_bytes(bytes), watch, passed),
            (Sieve::Bits(words), false) => self.sift_with::<false>(test_bits(words), watch, passed),
            (Sieve::Bits(words), true) => self.sift_with::<true>(test_bits(words), watch, passed),
        }
    }

    #[inline(always)]
    fn sift_with<const IS_FAR: bool>(
        self,
        test: impl Fn(u64) -> u64,
        mut watch: impl FnMut([u64; 8]),
        passed: &mut [u64],
    ) {
        let Self { letters, stride, count, hasher } = self;
        assert!((count - 1) * stride + BYTES <= letters.len());
        let (per_block, mut at) = (64 / BYTES, letters.as_ptr());
        for word in 0..count.div_ceil(64) {
            let (mut bits, length) = (0, (count - 64 * word).min(64));
            for _ in 0..length / per_block {
                let mut block = [0; 8];
                for index in 0..per_block {
                    let sample = at.wrapping_add(index * stride).cast::<Unaligned>();
                    if IS_FAR {
                        prefetch_at(sample.wrapping_byte_add(AHEAD * stride).cast());
                    }
                    let mut letters = 0;
                    for half in 0..BYTES / 8 {
                        // SAFETY: `count` samples are read, which the assertion covers. Reading one twice, once
                        // as volatile, is faster than moving it from a plain register to a vector.
                        unsafe {
                            block[index * BYTES / 8 + half] = sample.add(half).read().0;
                            letters |=
                                u128::from(u64::from_le(sample.add(half).read_volatile().0)) << (64 * half);
                        }
                    }
                    bits = 2 * bits + test(hasher.product(letters));
                }
                watch(block);
                at = at.wrapping_add(per_block * stride);
            }
            for index in 64 * word + length / per_block * per_block..64 * word + length {
                let letters = load(&letters[index * stride..]);
                watch(std::array::from_fn(|half| (letters >> (64 * (half % (BYTES / 8)))) as u64));
                bits = 2 * bits + test(hasher.product(letters));
            }
            passed[word] = bits << (64 - length);
        }
    }
}
