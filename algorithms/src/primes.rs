//! The prime encoding of Mhaskar and Smyth (2020), Rule (R).
//!
//! Each base letter is a prime, and a set is the product of its members. Two letters match if their
//! greatest common divisor exceeds 1.
//!
//! ```
//! use indet_algorithms::primes::PrimeEncoding;
//! use indet_algorithms::{Alphabet, Pattern};
//!
//! let encoding = PrimeEncoding::new(b"acgt").unwrap();
//! let string = Pattern::parse(&Alphabet::text(), "a[ac]g[at]t[cg]").unwrap();
//! let codes: Vec<u64> = string.sets().map(|set| encoding.encode(set)).collect();
//! assert_eq!(codes, [2, 6, 5, 14, 7, 15]);
//! assert!(string.sets().zip(codes).all(|(set, code)| encoding.decode(code) == *set));
//! ```

use crate::ByteSet;

/// The primes whose product fits in 64 bits.
pub(crate) const PRIMES: [u8; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

/// A reversible mapping from sets of base letters to integers.
#[derive(Clone, Debug)]
pub struct PrimeEncoding {
    base: Vec<u8>,
}

impl PrimeEncoding {
    /// Gives the letters of `base` the primes 2, 3, 5 and so on. They must be distinct, and at most 15.
    pub fn new(base: &[u8]) -> Option<Self> {
        (base.len() <= PRIMES.len() && ByteSet::of(base).len() == base.len())
            .then(|| Self { base: base.to_vec() })
    }

    /// The product of the primes of those members that are base letters.
    pub fn encode(&self, set: &ByteSet) -> u64 {
        product((0..self.base.len()).filter(|&index| set.contains(self.base[index])))
    }

    /// The base letters whose primes divide `code`.
    pub fn decode(&self, code: u64) -> ByteSet {
        let letters = self.base.iter().zip(PRIMES);
        letters.filter(|&(_, prime)| code.is_multiple_of(prime.into())).map(|(&letter, _)| letter).collect()
    }
}

/// The product of the primes with the given indices.
pub(crate) fn product(indices: impl Iterator<Item = usize>) -> u64 {
    indices.map(|index| u64::from(PRIMES[index])).product()
}
