//! A quick test of whether a text has none but some expected bytes.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use crate::byte_set::CASE_BIT;
use crate::simd::Vector;
use crate::{Alphabet, ByteSet};

/// At most one byte for each value of the low four bits, with its variants in some free bits among the next two.
#[derive(Clone, Copy)]
pub struct Watch {
    bytes: [u8; 16],
    free: u8,
}

impl Watch {
    /// Of the `bytes` that have the same low four bits, the last is expected.
    pub fn new(bytes: impl IntoIterator<Item = u8>, free: u8) -> Self {
        // No byte equals an entry whose low bits are not its index.
        let mut watch = Self { bytes: from_fn(|index| !(index as u8)), free };
        bytes.into_iter().for_each(|byte| watch.bytes[usize::from(byte & 15)] = byte);
        watch
    }

    /// The determinate letters, if they differ in their low four bits, as in DNA.
    pub fn of(alphabet: &Alphabet) -> Option<Self> {
        let letters: ByteSet =
            (b'A'..=b'Z').filter(|&byte| alphabet.base().contains(alphabet.canonical(byte))).collect();
        let differ = letters.low_bits(4).count_ones() as usize == letters.len();
        (differ && alphabet.has_five_bit_letters()).then(|| Self::new(letters.iter(), CASE_BIT))
    }

    pub fn expected(self) -> ByteSet {
        let entries = self.bytes.into_iter().zip(0..16);
        let bytes: ByteSet =
            entries.filter_map(|(byte, index)| (byte & 15 == index).then_some(byte)).collect();
        [0x10, CASE_BIT].into_iter().fold(bytes, |bytes, bit| bytes | bytes.flipped(bit & self.free))
    }

    /// Combine these with `|`, and then ask [`Self::is_clear`].
    #[inline(always)]
    pub fn differences<S: Simd, V: Vector<S>>(&self, simd: S, bytes: V) -> V {
        bytes ^ V::table(simd, &self.bytes).look_up_low(bytes)
    }

    #[inline(always)]
    pub fn is_clear<S: Simd, V: Vector<S>>(&self, differences: V) -> bool {
        (differences & !self.free).simd_eq(0).all_true()
    }

    #[inline(always)]
    pub fn passes<S: Simd>(&self, simd: S, blocks: &[[u8; 64]]) -> bool {
        let mut differences = u8x64::splat(simd, 0);
        for block in blocks {
            differences |= self.differences(simd, u8x64::load_array_ref(simd, block));
        }
        self.is_clear(differences)
    }
}
