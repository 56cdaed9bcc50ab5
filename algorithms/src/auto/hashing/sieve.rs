//! A set of hashes that fits a near cache, at the price of passing a few strangers.

use crate::buckets::wrapping;

const BYTE_BITS: u32 = 14;
/// More entries would fill the sieve of bytes too much.
pub const MOST_IN_BYTES: usize = 256;
pub const BITS_PER_ENTRY: usize = 16;
/// 8 KB and 1 MB. A larger sieve loses more in cache misses than it saves.
pub const FEWEST_BITS: usize = 1 << 16;
const MOST_BITS: usize = 1 << 23;
/// The second bit of an entry is chosen by six bits of its hash from here up, which no index uses.
const SECOND_BIT: u32 = 3;

/// Both are indexed by the top bits of a product.
pub enum Sieve {
    /// Faster to test.
    Bytes(Box<[u8; 1 << BYTE_BITS]>),
    /// An entry sets two bits of one word.
    Bits(Vec<u64>),
}

impl Sieve {
    pub fn new(hashes: impl ExactSizeIterator<Item = u32>) -> Self {
        if hashes.len() <= MOST_IN_BYTES {
            let mut bytes = Box::new([0; 1 << BYTE_BITS]);
            hashes.for_each(|hash| bytes[hash as usize >> (32 - BYTE_BITS)] = 1);
            return Self::Bytes(bytes);
        }
        Self::of_bits(hashes)
    }

    /// It lets fewer strangers pass, also of few entries.
    #[inline(always)]
    pub fn of_bits(hashes: impl ExactSizeIterator<Item = u32>) -> Self {
        let size = Self::size(hashes.len());
        let mut words = vec![0; size / 64];
        for hash in hashes {
            let bit = hash as usize >> (32 - size.ilog2());
            words[bit / 64] |= 1 << (bit % 64) | 1 << (hash >> SECOND_BIT & 63);
        }
        Self::Bits(words)
    }

    /// The bits in a sieve for so many `entries`.
    fn size(entries: usize) -> usize {
        entries.saturating_mul(BITS_PER_ENTRY).clamp(FEWEST_BITS, MOST_BITS).next_power_of_two()
    }

    /// The share of other hashes that passes a sieve of so many `entries`.
    pub fn strangers(entries: usize) -> f32 {
        match entries {
            ..=MOST_IN_BYTES => entries as f32 / (1 << BYTE_BITS) as f32,
            _ => (1.0 - (-2.0 * entries as f32 / Self::size(entries) as f32).exp()).powi(2),
        }
    }

    pub fn heap(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Bits(words) => size_of_val(&**words),
        }
    }
}

/// Gives 1 for a product that passes, and 0 for any other.
#[inline(always)]
pub fn test_bytes(bytes: &[u8; 1 << BYTE_BITS]) -> impl Fn(u64) -> u64 {
    #[inline(always)]
    move |product| bytes[(product >> (64 - BYTE_BITS)) as usize].into()
}

/// Gives 1 for a product that passes, and 0 for any other.
#[inline(always)]
pub fn test_bits(words: &[u64]) -> impl Fn(u64) -> u64 {
    let (word, shift) = (wrapping(words), 64 - (64 * words.len()).ilog2());
    #[inline(always)]
    move |product| {
        let bit = (product >> shift) as usize;
        let word = word(bit / 64);
        word >> (bit % 64) & word >> (product >> (32 + SECOND_BIT) & 63) & 1
    }
}
