//! The filter for long patterns and large sets: sample one q-gram every `stride` letters.
//!
//! Each pattern has a determinate run of at least q + stride − 1 letters, whose first `stride` q-grams
//! go into a table. Exactly one of them lies on a sample wherever the pattern occurs.

use super::codes::{AMBIGUOUS, Codes};
use super::compiled::Compiled;
use super::plan::Run;
use super::verifier::{CANDIDATE_COST, Verifier};
use crate::buckets::Buckets;
use crate::byte_set::ones;

pub const LONGEST_GRAM: usize = 16;
/// Samples between two rounds of verification.
const BATCH: usize = 1024;
/// From this stride on, only the samples are translated, not the text between them.
const SPARSE: usize = 24;
/// The most readings of a sample with indeterminate letters that are looked up one by one.
const MOST_READINGS: usize = 256;
const LEAD_COST: usize = 8;

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    pattern: u32,
    offset: u32,
}

/// A sample, and the range of entries in the bucket of its hash.
#[derive(Clone, Copy, Default)]
struct Lead {
    position: usize,
    hash: u32,
    entries: (u32, u32),
}

pub struct Grams {
    q: usize,
    stride: usize,
    codes: Codes,
    /// Shifted left so that the letters after a q-gram fall out of the product.
    multipliers: [u64; 2],
    /// 1 where the top bits of a hash may belong to an entry. Bytes test faster than bits.
    sieve: Vec<u8>,
    bucket_shift: u32,
    buckets: Buckets<Entry>,
    runs: Vec<Run>,
    /// The lowest and highest offset of an entry.
    offsets: (usize, usize),
}

/// Working space, reused from batch to batch.
#[derive(Default)]
pub struct Scratch {
    samples: Vec<[u8; 64]>,
    readings: Vec<u128>,
    buckets: Vec<usize>,
}

#[inline(always)]
fn product(multipliers: [u64; 2], gram: u128) -> u64 {
    (gram as u64)
        .wrapping_mul(multipliers[0])
        .wrapping_add(((gram >> 64) as u64).wrapping_mul(multipliers[1]))
}

#[inline(always)]
fn hash(multipliers: [u64; 2], gram: u128) -> u32 {
    (product(multipliers, gram) >> 32) as u32
}

/// The first 16 bytes, and zeros for any that are missing.
#[inline(always)]
fn load(bytes: &[u8]) -> u128 {
    match bytes.first_chunk() {
        Some(&gram) => u128::from_le_bytes(gram),
        None => bytes.iter().rev().fold(0, |gram, &byte| gram << 8 | u128::from(byte)),
    }
}

fn in_every_byte(byte: u8) -> u128 {
    u128::from_le_bytes([byte; 16])
}

impl Grams {
    pub fn new(patterns: &Compiled, runs: &[Run], q: usize, stride: usize, codes: Codes) -> Self {
        let keep = |multiplier: u64, letters: usize| multiplier.unbounded_shl(64 - 8 * letters.min(8) as u32);
        let multipliers = [keep(0x9e37_79b9_7f4a_7c15, q), keep(0xc2b2_ae3d_27d4_eb4f, q.saturating_sub(8))];
        let code_bits = in_every_byte(codes.of_base(u8::MAX));
        let mut entries = Vec::with_capacity(runs.len() * stride);
        for run in runs {
            let bytes = patterns.bytes(run.pattern);
            entries.extend((run.offset..run.offset + stride).map(|offset| Entry {
                hash: hash(multipliers, load(&bytes[offset..]) & code_bits),
                pattern: run.pattern,
                offset: offset as u32,
            }));
        }
        let bits = entries.len().next_power_of_two().ilog2();
        let sieve_bits = Self::sieve_bits(entries.len());
        let mut sieve = vec![0; 1 << sieve_bits];
        entries.iter().for_each(|entry| sieve[(entry.hash >> (32 - sieve_bits)) as usize] = 1);
        let bucket_shift = 31 - bits;
        let buckets = Buckets::new(2 << bits, &entries, |entry| (entry.hash >> bucket_shift) as usize);
        let offsets = runs.iter().fold((usize::MAX, 0), |(low, high), run| {
            (low.min(run.offset), high.max(run.offset + stride - 1))
        });
        Self { q, stride, codes, multipliers, sieve, bucket_shift, buckets, runs: runs.to_vec(), offsets }
    }

    /// Large enough to pass few strangers, and small enough for the first or second cache level.
    pub fn sieve_bits(entries: usize) -> u32 {
        match entries {
            ..=128 => 14,
            129..=4096 => 16,
            4097..=32_768 => 18,
            _ => 21,
        }
    }

    pub fn heap(&self) -> usize {
        self.sieve.len() + self.buckets.heap() + size_of_val(&*self.runs)
    }

    pub fn filter(&self, scratch: &mut Scratch, verifier: &mut Verifier) {
        let text = verifier.text;
        let end = (verifier.starts.end + self.offsets.1).min((text.len() + 1).saturating_sub(self.q));
        let mut at = verifier.starts.start + self.offsets.0;
        while at < end && !verifier.is_spent() {
            let count = (end - at).div_ceil(self.stride).min(BATCH);
            let (samples, step, any_ambiguous) = self.take_samples(&text[at..], count, &mut scratch.samples);
            verifier.allow(count * self.stride);
            let mut passed = [0; BATCH / 64];
            let sifts = match self.sieve.len().ilog2() {
                14 => [Self::sift::<8, 14>, Self::sift::<16, 14>],
                16 => [Self::sift::<8, 16>, Self::sift::<16, 16>],
                18 => [Self::sift::<8, 18>, Self::sift::<16, 18>],
                _ => [Self::sift::<8, 21>, Self::sift::<16, 21>],
            };
            sifts[usize::from(self.q > 8)](self, samples, step, count, &mut passed);
            if any_ambiguous {
                let marks = in_every_byte(AMBIGUOUS) >> (128 - 8 * self.q);
                for index in (0..count).filter(|index| load(&samples[index * step..]) & marks != 0) {
                    passed[index / 64] &= !(1 << (index % 64));
                    self.check_readings(
                        at + index * self.stride,
                        &mut scratch.readings,
                        &mut scratch.buckets,
                        verifier,
                    );
                }
            }
            self.check_passed(&passed, |index| load(&samples[index * step..]), at, verifier);
            at += count * self.stride;
            // With runs at different offsets, the samples so far cover no one range of starts.
            if self.offsets.1 - self.offsets.0 < self.stride {
                verifier.settle(at - self.offsets.1);
            }
        }
    }

    /// Follows the samples that passed the sieve to their buckets, 64 at a time.
    #[inline(never)]
    fn check_passed(
        &self,
        passed: &[u64],
        sample: impl Fn(usize) -> u128,
        at: usize,
        verifier: &mut Verifier,
    ) {
        let (mut leads, mut count) = ([Lead::default(); 64], 0);
        for (word, &bits) in passed.iter().enumerate() {
            for index in ones(bits).map(|bit| 64 * word + bit) {
                let hash = hash(self.multipliers, sample(index));
                let bucket = self.buckets.range((hash >> self.bucket_shift) as usize);
                leads[count] = Lead {
                    position: at + index * self.stride,
                    hash,
                    entries: (bucket.start as u32, bucket.end as u32),
                };
                count += 1;
                if count == leads.len() {
                    self.follow(&leads[..std::mem::take(&mut count)], verifier);
                }
            }
        }
        self.follow(&leads[..count], verifier);
    }

    /// Tests the first entry of every lead's bucket, then the second, and so on. Whether there is one,
    /// and whether it fits, are coin tosses: they go into bit masks, since branches would be mispredicted.
    #[inline(never)]
    fn follow(&self, leads: &[Lead], verifier: &mut Verifier) {
        let mut open =
            leads.iter().rev().fold(0, |open, lead| 2 * open + u64::from(lead.entries.0 < lead.entries.1));
        for depth in 0.. {
            if open == 0 || verifier.is_spent() {
                return;
            }
            let candidate = |lead: &Lead| {
                let entry = self.buckets.items()[(lead.entries.0 + depth) as usize];
                (entry, lead.position.wrapping_sub(entry.offset as usize))
            };
            let (mut fitting, mut tested) = (0, 0);
            for bit in ones(std::mem::take(&mut open)) {
                let (lead, (entry, start)) = (&leads[bit], candidate(&leads[bit]));
                fitting |=
                    u64::from((entry.hash == lead.hash) & verifier.head_fits(entry.pattern, start)) << bit;
                open |= u64::from(lead.entries.0 + depth + 1 < lead.entries.1) << bit;
                tested += 1;
            }
            verifier.charge(tested * LEAD_COST);
            ones(fitting)
                .map(|bit| candidate(&leads[bit]))
                .for_each(|(entry, start)| verifier.check(entry.pattern, start));
        }
    }

    /// The codes of `count` samples, the step between them, and whether any is ambiguous.
    fn take_samples<'a>(
        &self,
        text: &'a [u8],
        count: usize,
        buffer: &'a mut Vec<[u8; 64]>,
    ) -> (&'a [u8], usize, bool) {
        let length = |step: usize| (count - 1) * step + LONGEST_GRAM;
        if matches!(self.codes, Codes::Identity) && length(self.stride) <= text.len() {
            return (text, self.stride, false);
        }
        let step = if self.stride < SPARSE { self.stride } else { LONGEST_GRAM };
        buffer.resize(buffer.len().max(length(step).div_ceil(64)), [0; 64]);
        let blocks = &mut buffer[..length(step).div_ceil(64)];
        let bytes = blocks.as_flattened_mut();
        if self.stride < SPARSE {
            let copied = bytes.len().min(text.len());
            bytes[..copied].copy_from_slice(&text[..copied]);
        } else {
            // Nothing but loads in this loop, so that many cache misses overlap.
            for (index, sample) in bytes.as_chunks_mut().0[..count].iter_mut().enumerate() {
                *sample = load(&text[index * self.stride..]).to_le_bytes();
            }
        }
        let any_ambiguous = self.codes.translate(blocks);
        (blocks.as_flattened(), step, any_ambiguous)
    }

    /// Sets a bit for each sample that passes the sieve, reading `BYTES` of each.
    #[inline(never)]
    fn sift<const BYTES: usize, const BITS: u32>(
        &self,
        samples: &[u8],
        step: usize,
        count: usize,
        passed: &mut [u64; BATCH / 64],
    ) {
        assert!((count - 1) * step + BYTES <= samples.len() && self.sieve.len() == 1 << BITS);
        let passes = |index: usize| {
            let mut gram = [0; 16];
            // SAFETY: `index` is below `count`, so the assertion covers the sample. It covers the
            // sieve too, since the shift leaves `BITS` bits.
            unsafe {
                gram[..BYTES].copy_from_slice(samples.get_unchecked(index * step..index * step + BYTES));
                u64::from(*self.sieve.get_unchecked(
                    (product(self.multipliers, u128::from_le_bytes(gram)) >> (64 - BITS)) as usize,
                ))
            }
        };
        for (word, first) in passed.iter_mut().zip((0..count).step_by(64)) {
            let eight = |first: usize| (0..8).rev().fold(0, |bits, index| 2 * bits + passes(first + index));
            *word = match count - first {
                64.. => (0..8).fold(0, |bits, byte| bits | eight(first + 8 * byte) << (8 * byte)),
                rest => (0..rest).rev().fold(0, |bits, index| 2 * bits + passes(first + index)),
            };
        }
    }

    /// Looks up every reading of the sample at `at`, which holds indeterminate letters.
    #[cold]
    fn check_readings(
        &self,
        at: usize,
        readings: &mut Vec<u128>,
        buckets: &mut Vec<usize>,
        verifier: &mut Verifier,
    ) {
        if verifier.is_spent() {
            return;
        }
        verifier.charge(8 * CANDIDATE_COST);
        readings.clear();
        readings.push(0);
        for &byte in verifier.text[at..at + self.q].iter().rev() {
            let (set, known) = (verifier.patterns.alphabet.set(byte), readings.len());
            if known * set.len() > MOST_READINGS {
                let entries = self.runs.iter().flat_map(|run| {
                    (run.offset..run.offset + self.stride).map(|offset| (run.pattern, offset))
                });
                return entries
                    .for_each(|(pattern, offset)| verifier.check(pattern, at.wrapping_sub(offset)));
            }
            for letter in set.iter() {
                (0..known).for_each(|index| {
                    readings.push(readings[index] << 8 | u128::from(self.codes.of_base(letter)))
                });
            }
            readings.drain(..known);
        }
        verifier.charge(readings.len() * CANDIDATE_COST);
        let hashes = readings.iter().map(|&reading| hash(self.multipliers, reading));
        let listed =
            hashes.filter(|hash| self.sieve[(hash >> (32 - self.sieve.len().ilog2())) as usize] != 0);
        buckets.clear();
        buckets.extend(listed.map(|hash| (hash >> self.bucket_shift) as usize));
        // Two readings can share a bucket, whose entries must be reported once.
        buckets.sort_unstable();
        buckets.dedup();
        for entry in buckets.iter().flat_map(|&bucket| self.buckets.get(bucket)) {
            verifier.check(entry.pattern, at.wrapping_sub(entry.offset as usize));
        }
    }
}
