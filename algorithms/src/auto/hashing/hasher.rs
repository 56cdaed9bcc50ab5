//! Hashes up to 16 letters of raw text, whatever their spelling.

use crate::ByteSet;

pub const LONGEST_KEY: usize = 16;
/// Keys are hashed in up to this many classes, each of one length.
pub const CLASSES: usize = 8;
/// Odd, with well-mixed bits: one for each eight letters.
pub const MULTIPLIERS: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xc2b2_ae3d_27d4_eb4f];

/// The first 16 bytes, and zeros for any that are missing.
#[inline(always)]
pub fn load(bytes: &[u8]) -> u128 {
    match bytes.first_chunk() {
        Some(&letters) => u128::from_le_bytes(letters),
        None => bytes.iter().rev().fold(0, |letters, &byte| letters << 8 | u128::from(byte)),
    }
}

pub fn class_of(hash: u32) -> usize {
    hash as usize % CLASSES
}

#[derive(Clone, Copy)]
pub struct Hasher {
    pub length: usize,
    class: u32,
    /// The alphabet's spelling mask in every byte.
    mask: u64,
    /// Shifted left, so that the letters after a key fall out of the product.
    multipliers: [u64; 2],
}

impl Hasher {
    pub fn new(class: usize, length: usize, spelling_mask: u8) -> Self {
        let keeping =
            |multiplier: u64, letters: usize| multiplier.unbounded_shl(64 - 8 * letters.min(8) as u32);
        let multipliers =
            [keeping(MULTIPLIERS[0], length), keeping(MULTIPLIERS[1], length.saturating_sub(8))];
        Self { length, class: class as u32, mask: u64::from_le_bytes([spelling_mask; 8]), multipliers }
    }

    /// A sum with a term for each letter. Its top bits are those of the hash.
    #[inline(always)]
    pub fn product(&self, letters: u128) -> u64 {
        let (low, high) = (letters as u64 & self.mask, (letters >> 64) as u64 & self.mask);
        low.wrapping_mul(self.multipliers[0]).wrapping_add(high.wrapping_mul(self.multipliers[1]))
    }

    /// Hashes of different classes differ.
    #[inline(always)]
    pub fn hash(&self, product: u64) -> u32 {
        (product >> 32) as u32 & !(CLASSES as u32 - 1) | self.class
    }

    /// What `product` becomes if its `letter` at `index` is replaced by `other`.
    #[inline(always)]
    pub fn replace(&self, product: u64, index: usize, letter: u8, other: u8) -> u64 {
        let weight = self.multipliers[index / 8] << (8 * (index % 8));
        let change = (u64::from(other) & self.mask).wrapping_sub(u64::from(letter) & self.mask);
        product.wrapping_add(change.wrapping_mul(weight))
    }

    /// Replaces each of `products`, which have `letter` at `index`, by one for each of `members` there.
    pub fn spread(&self, products: &mut Vec<u64>, index: usize, letter: u8, members: &ByteSet) {
        let known = products.len();
        members.iter().for_each(|member| {
            products.extend_from_within(..known);
            for product in products.iter_mut().rev().take(known) {
                *product = self.replace(*product, index, letter, member);
            }
        });
        products.drain(..known);
    }
}
