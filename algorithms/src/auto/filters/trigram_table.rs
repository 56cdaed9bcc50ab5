//! The table of the [trigram filter](super::trigrams): for the hash of a trigram, the classes of keys that
//! cannot start at each of eight positions around it.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64, u16x32, u64x8};

use crate::auto::compiled::Compiled;
use crate::auto::hashing::keys::Key;
use crate::byte_set::ones;
use crate::simd::prefetch;

/// The letters of a scan begin this far before its first position, for the trigrams that reach into a key.
pub const LEAD_IN: usize = 2;
/// A letter counts by its low five bits.
pub const LETTER_CODES: usize = 32;
/// The least and the most: 16 KB, for the first cache level, and 256 KB, for the second.
const TABLE_BITS: (u32, u32) = (10, 14);
/// An entry is eight zeros and then its eight bytes, so that a load from a little earlier shifts it.
const ENTRY: usize = 16;
/// The place of an entry is given in this unit, by which a load can scale its index for free.
const UNIT: usize = 8;
/// The hash multiplies the first two letters by one, and the third by the other. Any odd numbers with well-mixed bits
/// would do.
const MULTIPLIERS: [u16; 2] = [0x9e37, 0x6a09];

pub struct TrigramTable {
    /// The bits of a letter that count: at most the low five.
    mask: u8,
    /// The number of bits in a hash.
    bits: u32,
    /// An entry for each hash, and one more of zeros.
    entries: Vec<[u8; ENTRY]>,
}

/// Working space: the places of the entries of the even trigrams, and of the odd ones, four to a word.
#[derive(Default)]
pub struct Places([Vec<u64>; 2]);

impl TrigramTable {
    /// `lengths` has one for each class, from 2 to 8.
    pub fn new(patterns: &Compiled, keys: &[Key], lengths: &[usize]) -> Self {
        // The letters of a sequence are more evenly spread than those of words, so more trigrams occur.
        let spare_bits = if patterns.alphabet.is_sequence() { 6 } else { 4 };
        let bits = (keys.len().ilog2() + spare_bits).clamp(TABLE_BITS.0, TABLE_BITS.1);

        // A trigram rules a class out only where it covers two letters of its keys or more.
        let mut unknown = [0; ENTRY];
        unknown[8..].fill(u8::MAX);
        for (class, &length) in lengths.iter().enumerate() {
            unknown[8..ENTRY - length].iter_mut().for_each(|classes| *classes &= !(1 << class));
        }
        let mut entries = vec![unknown; (1 << bits) + 1];
        entries[1 << bits] = [0; ENTRY];

        let mut table = Self { mask: patterns.alphabet.spelling_mask() & 31, bits, entries };
        keys.iter().for_each(|key| table.allow(patterns, key, lengths[usize::from(key.class)]));
        table
    }

    /// Notes that the class of `key` is possible around each of its trigrams.
    fn allow(&mut self, patterns: &Compiled, key: &Key, length: usize) {
        // What each letter can be, as a set of codes. Any letter can come before the key, and after it.
        let mut codes = [u64::from(u32::MAX); 10];
        for (codes, &letter) in
            codes[1..].iter_mut().zip(&patterns.letters(key.pattern)[key.offset as usize..][..length])
        {
            *codes = patterns.members(letter).iter().fold(0, |codes, byte| codes | 1 << (byte & self.mask));
        }

        for (distance, trigram) in codes[..length + 2].windows(3).enumerate() {
            for first in ones(trigram[0]) {
                for second in ones(trigram[1]) {
                    for third in ones(trigram[2]) {
                        let hash = self.hash((first | second << 8) as u16, third as u16);
                        self.entries[hash][ENTRY - 1 - distance] &= !(1 << key.class);
                    }
                }
            }
        }
    }

    fn hash(&self, pair: u16, third: u16) -> usize {
        let sum = pair.wrapping_mul(MULTIPLIERS[0]).wrapping_add(third.wrapping_mul(MULTIPLIERS[1]));
        usize::from(sum >> (16 - self.bits))
    }

    /// The place, in [`UNIT`]s, of the entry for the [hash](Self::hash) of every other trigram of `letters`.
    #[inline(always)]
    fn locate<S: Simd>(&self, simd: S, letters: &[u8], places: &mut [u64]) {
        let (pairs, thirds) = (letters.as_chunks::<64>().0, letters[2..].as_chunks::<64>().0);
        let (mask, shift) = (self.mask, 15 - self.bits);
        for (block, places) in places.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let pairs = (u8x64::load_array_ref(simd, &pairs[block]) & mask).bitcast::<u16x32<S>>();
            let thirds = u8x64::load_array_ref(simd, &thirds[block]).bitcast::<u16x32<S>>() & u16::from(mask);
            let sums = pairs * MULTIPLIERS[0] + thirds * MULTIPLIERS[1];
            ((sums >> shift) & !1).bitcast::<u64x8<S>>().store_array(places);
        }
    }

    /// Fills `impossible` with the classes that cannot start at each position, after eight bytes that rule out all.
    /// `letters` must be longer than that. If `SKIPS`, the odd trigrams are left out.
    #[inline(always)]
    pub fn scan<S: Simd, const SKIPS: bool>(
        &self,
        simd: S,
        letters: &[u8],
        Places([even, odd]): &mut Places,
        impossible: &mut [[u8; 64]],
    ) {
        even.resize(8 * impossible.len(), 0);
        odd.resize(8 * impossible.len(), 0);
        self.locate(simd, letters, even);
        if !SKIPS {
            self.locate(simd, &letters[1..], odd);
        }

        let (table, sixteens) =
            (self.entries.as_flattened(), impossible.as_flattened_mut().as_chunks_mut::<16>().0);
        let (even, odd) =
            (&even.as_chunks::<2>().0[..sixteens.len()], &odd.as_chunks::<2>().0[..sixteens.len()]);
        let mut carried = u8x16::splat(simd, u8::MAX);
        for index in 0..sixteens.len() {
            prefetch(letters, letters.len() + 16 * index);
            // What eight trigrams say reaches over 16 positions.
            let mut eights = [u8x16::splat(simd, 0); 2];
            for eight in 0..2 {
                for trigram in 0..8 {
                    if SKIPS && trigram % 2 == 1 {
                        continue;
                    }
                    let places = if trigram % 2 == 0 { even[index][eight] } else { odd[index][eight] };
                    let first = UNIT * usize::from((places >> (trigram / 2 * 16)) as u16) + 8 - trigram;
                    debug_assert!(first + ENTRY <= table.len());
                    // SAFETY: `locate` has just given the place of an entry, and one more follows the last.
                    eights[eight] |=
                        u8x16::from_slice(simd, unsafe { table.get_unchecked(first..first + ENTRY) });
                }
            }
            (eights[0] | carried.slide::<8>(eights[1])).store_array(&mut sixteens[index]);
            carried = eights[1];
        }
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.entries)
    }
}
