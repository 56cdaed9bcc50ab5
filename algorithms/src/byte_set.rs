//! Sets of bytes.

use std::fmt;
use std::ops::{BitAnd, BitOr, Sub};

/// The bit in which an ASCII letter differs from its other case.
pub(crate) const CASE_BIT: u8 = 0x20;

/// A set of bytes: the base letters that a letter stands for, or the text bytes that it matches.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    /// The set without members.
    pub const EMPTY: Self = Self([0; 4]);
    pub(crate) const ALL: Self = Self([u64::MAX; 4]);

    /// The set of `bytes`.
    pub fn of(bytes: &[u8]) -> Self {
        bytes.iter().copied().collect()
    }

    /// Whether `byte` is a member.
    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// Whether the sets share a member.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        !(*self & *other).is_empty()
    }

    /// Whether every member is in `other`.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        (*self - *other).is_empty()
    }

    /// The members in ascending order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let words = self.0.into_iter().enumerate();
        words.flat_map(|(index, word)| ones(word).map(move |bit| (index * 64 + bit) as u8))
    }

    pub(crate) fn is_ascii(&self) -> bool {
        self.0[2] | self.0[3] == 0
    }

    /// The members with one `bit` of theirs flipped, which is 16, 32 or none.
    pub(crate) fn flipped(&self, bit: u8) -> Self {
        let without = if bit == 16 { 0x0000_ffff_0000_ffff } else { 0x0000_0000_ffff_ffff };
        Self(self.0.map(|word| (word & without) << bit | (word & !without) >> bit))
    }

    /// The values that the members' low five bits have, as a bit each.
    pub(crate) fn low_five_bits(&self) -> u32 {
        self.low_bits(5) as u32
    }

    /// The values that so many low `bits` of the members have, as a bit each. There are at most seven.
    #[inline]
    pub(crate) fn low_bits(&self, bits: u32) -> u128 {
        let [first, second, third, fourth] = self.0.map(u128::from);
        let seven = first | third | (second | fourth) << 64;
        (bits..7)
            .rev()
            .fold(seven, |values, bits| (values | values >> (1 << bits)) & ((1 << (1 << bits)) - 1))
    }

    #[inline]
    fn combine(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        // Spelled out, since `array::from_fn` is not inlined in the tests' build, and they make many alphabets.
        let ([a, b, c, d], [e, f, g, h]) = (self.0, other.0);
        Self([operation(a, e), operation(b, f), operation(c, g), operation(d, h)])
    }
}

/// The indices of the set bits of `word`, lowest first.
#[inline(always)]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = std::num::NonZero::new(word)?.trailing_zeros();
        word &= word - 1;
        Some(bit as usize)
    })
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut words = [0; 4];
        bytes.into_iter().for_each(|byte| words[usize::from(byte >> 6)] |= 1 << (byte & 63));
        Self(words)
    }
}

impl BitAnd for ByteSet {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        self.combine(other, |a, b| a & b)
    }
}

impl BitOr for ByteSet {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.combine(other, |a, b| a | b)
    }
}

impl Sub for ByteSet {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "[{}]", self.iter().collect::<Vec<_>>().escape_ascii())
    }
}
