//! Letters as single integers: Mhaskar and Smyth (2020), section 1.
//!
//! In a large alphabet, only the base letters that the text can stand for get a prime or a bit. If the
//! text holds the don't-care, all others share one more, since it is all that they can match.

use std::marker::PhantomData;
use std::ops::{BitAnd, Rem, Sub};

use crate::matcher::{Form, warm};
use crate::primes::{PRIMES, product};
use crate::{ByteSet, Text};

/// An unsigned integer that holds a letter.
pub trait Code:
    Copy
    + Ord
    + From<u8>
    + Into<u128>
    + TryFrom<u128>
    + Rem<Output = Self>
    + BitAnd<Output = Self>
    + Sub<Output = Self>
{
}

impl Code for u8 {}
impl Code for u32 {}
impl Code for u64 {}
impl Code for u128 {}

/// A way to write sets as integers.
pub trait Scheme: 'static {
    /// The most base letters for codes of 8, 32, 64 and 128 bits.
    const CAPACITIES: [usize; 4];

    fn code(members: impl Iterator<Item = usize>) -> u128;
    fn matches<C: Code>(a: C, b: C) -> bool;
    fn is_indeterminate<C: Code>(code: C) -> bool;
}

/// Rule (R): products of primes, matched by their greatest common divisor.
pub struct PrimeProducts;

impl Scheme for PrimeProducts {
    const CAPACITIES: [usize; 4] = [4, 9, 15, 15];

    fn code(members: impl Iterator<Item = usize>) -> u128 {
        product(members).into()
    }

    #[inline(always)]
    fn matches<C: Code>(mut a: C, mut b: C) -> bool {
        while b != 0.into() {
            (a, b) = (b, a % b);
        }
        a > 1.into()
    }

    #[inline(always)]
    fn is_indeterminate<C: Code>(code: C) -> bool {
        // A bit table answers faster than the paper's binary search.
        let primes = PRIMES.iter().fold(0_u64, |bits, prime| bits | 1 << prime);
        code >= 64.into() || primes >> code.into() & 1 == 0
    }
}

/// One bit per base letter, the alternative that the paper mentions.
pub struct BitSets;

impl Scheme for BitSets {
    const CAPACITIES: [usize; 4] = [8, 32, 64, 128];

    fn code(members: impl Iterator<Item = usize>) -> u128 {
        members.map(|index| 1 << index).sum()
    }

    #[inline(always)]
    fn matches<C: Code>(a: C, b: C) -> bool {
        a & b != 0.into()
    }

    #[inline(always)]
    fn is_indeterminate<C: Code>(code: C) -> bool {
        code != 0.into() && code & (code - 1.into()) != 0.into()
    }
}

/// A string in the narrowest codes that its base letters allow.
pub enum Codes {
    U8(Vec<u8>),
    U32(Vec<u32>),
    U64(Vec<u64>),
    U128(Vec<u128>),
}

/// The groups of base letters that get a prime or a bit each.
pub struct Base(Vec<ByteSet>);

impl Base {
    pub fn of(text: &Text) -> Self {
        let alphabet = text.alphabet();
        let dont_care = alphabet.dont_care().filter(|&letter| text.letters().contains(letter));
        let letters = text.letters().iter().filter(|&letter| Some(letter) != dont_care);
        let always = Some(*alphabet.base()).filter(|base| base.len() <= PRIMES.len()).unwrap_or_default();
        let present = letters.fold(always, |all, letter| all | *alphabet.set(letter));
        let others = dont_care.map(|_| *alphabet.base() - present).filter(|others| !others.is_empty());
        Self(present.iter().map(|letter| ByteSet::of(&[letter])).chain(others).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn code<S: Scheme>(&self, set: &ByteSet) -> u128 {
        S::code((0..self.len()).filter(|&index| self.0[index].intersects(set)))
    }

    /// Writes `letters` as indices into `codes`.
    pub fn encode<S: Scheme>(&self, codes: &[u128], letters: impl Iterator<Item = usize>) -> Codes {
        fn narrow<C: Code>(codes: &[u128], letters: impl Iterator<Item = usize>) -> Vec<C> {
            let codes: Vec<C> =
                codes.iter().map(|&code| C::try_from(code).ok().expect("the width fits")).collect();
            letters.map(|letter| codes[letter]).collect()
        }
        match S::CAPACITIES.iter().position(|&capacity| self.len() <= capacity) {
            Some(0) => Codes::U8(narrow(codes, letters)),
            Some(1) => Codes::U32(narrow(codes, letters)),
            Some(2) => Codes::U64(narrow(codes, letters)),
            _ => Codes::U128(narrow(codes, letters)),
        }
    }
}

/// The mapped string y.
pub struct EncodedText<S>(pub Codes, PhantomData<S>);

impl<S: Scheme> Form for EncodedText<S> {
    fn new(text: &Text) -> Self {
        let base = Base::of(text);
        let codes: Vec<_> = (0..=255).map(|byte| base.code::<S>(text.alphabet().set(byte))).collect();
        Self(base.encode::<S>(&codes, text.bytes().iter().map(|&byte| byte.into())), PhantomData)
    }

    fn warm(&self) {
        match &self.0 {
            Codes::U8(codes) => warm(codes),
            Codes::U32(codes) => warm(codes),
            Codes::U64(codes) => warm(codes),
            Codes::U128(codes) => warm(codes),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Alphabet;

    #[test]
    fn codes_are_as_wide_as_the_paper_says() {
        let encoded =
            |alphabet, text: &str| EncodedText::<PrimeProducts>::new(&Text::new(&alphabet, text.into())).0;
        assert!(
            matches!(encoded(Alphabet::dna(), "AMGWTSN-"), Codes::U8(codes) if codes == [2, 6, 5, 14, 7, 15, 210, 1])
        );
        assert!(matches!(encoded(Alphabet::text(), "abcdefghi"), Codes::U32(_)));
        assert!(matches!(encoded(Alphabet::text(), "abcdefghij"), Codes::U64(_)));
    }
}
