//! Fingerprints of q-grams and the shift tables that they index: Tarhio and Peltola (1997).
//!
//! A fingerprint is a reversed number: the last letter is its most significant digit.

use crate::buckets::filled;

/// A way to turn `Q` letters into an index.
///
/// # Safety
///
/// [`Self::of`] must return a number below [`Self::COUNT`] for any bytes, since [`ShiftTable`] takes it as an index unchecked.
pub unsafe trait Fingerprint<const Q: usize>: Sized + 'static {
    /// Bits per letter.
    const BITS: usize;
    /// The number of fingerprints.
    const COUNT: usize = 1 << (Self::BITS * Q);
    /// Whether equal fingerprints mean equal q-grams, in any text.
    const INJECTIVE: bool = false;
    /// The bytes that it holds beyond its own size.
    const HEAP: usize = 0;

    fn new() -> Self;

    /// The fingerprint of `gram`.
    fn of(&self, gram: &[u8; Q]) -> usize;

    /// What `letter` adds to a fingerprint as the last of its q-gram.
    fn leading_digit(&self, letter: u8) -> usize;

    /// The fingerprint after the q-gram has moved on by `letter`.
    #[inline(always)]
    fn rolled(&self, fingerprint: usize, letter: u8) -> usize {
        (fingerprint >> Self::BITS) + self.leading_digit(letter)
    }
}

/// The number with the `code` of each letter as a digit of `bits` bits. It joins them in pairs first, since
/// the compiler makes one long chain of a flat sum, or slow vector code.
#[inline(always)]
fn number<const Q: usize>(gram: &[u8; Q], bits: usize, code: impl Fn(u8) -> u8) -> usize {
    let digit = |index: usize| gram.get(index).map_or(0, |&letter| usize::from(code(letter)));
    let pair = |first: usize| (digit(first) + (digit(first + 1) << bits)) << (bits * first);
    (0..Q.div_ceil(2)).map(|index| pair(2 * index)).fold(0, |all, pair| all | pair)
}

/// The mapping r, in either case. Other letters share the code of `a`.
pub fn nucleotide(letter: u8) -> u8 {
    match letter.to_ascii_lowercase() {
        b'c' => 1,
        b'g' => 2,
        b't' => 3,
        _ => 0,
    }
}

/// The character codes as they are (Algorithm 2).
pub struct Plain;

// SAFETY: a letter has 8 bits, so Q digits stay below `COUNT`.
unsafe impl<const Q: usize> Fingerprint<Q> for Plain {
    const BITS: usize = 8;
    const INJECTIVE: bool = true;

    fn new() -> Self {
        Self
    }

    #[inline(always)]
    fn of(&self, gram: &[u8; Q]) -> usize {
        number(gram, 8, |letter| letter)
    }

    #[inline(always)]
    fn leading_digit(&self, letter: u8) -> usize {
        usize::from(letter) << (8 * (Q - 1))
    }
}

/// The three low bits of each code, after Kim and Shawe-Taylor (B.q).
pub struct LowBits;

// SAFETY: the mask leaves 3 bits of each letter, so Q digits stay below `COUNT`.
unsafe impl<const Q: usize> Fingerprint<Q> for LowBits {
    const BITS: usize = 3;

    fn new() -> Self {
        Self
    }

    #[inline(always)]
    fn of(&self, gram: &[u8; Q]) -> usize {
        number(gram, 3, |letter| letter & 7)
    }

    #[inline(always)]
    fn leading_digit(&self, letter: u8) -> usize {
        usize::from(letter & 7) << (3 * (Q - 1))
    }
}

/// One table for r, and bitwise shifts (BC.q).
pub struct Direct(Box<[u8; 256]>);

// SAFETY: the table is private, and `new` fills it with codes of 2 bits, so Q digits stay below `COUNT`.
unsafe impl<const Q: usize> Fingerprint<Q> for Direct {
    const BITS: usize = 2;
    const HEAP: usize = 256;

    fn new() -> Self {
        let mut table = Box::new([0; 256]);
        b"cgtCGT".iter().for_each(|&letter| table[usize::from(letter)] = nucleotide(letter));
        Self(table)
    }

    #[inline(always)]
    fn of(&self, gram: &[u8; Q]) -> usize {
        number(gram, 2, |letter| self.0[usize::from(letter)])
    }

    #[inline(always)]
    fn leading_digit(&self, letter: u8) -> usize {
        usize::from(self.0[usize::from(letter)]) << (2 * (Q - 1))
    }
}

/// A table h_i for each position, with the multiplication built in (Algorithm PP).
///
/// Boxed, or each move of the prepared pattern would copy the tables.
pub struct Tabled<const Q: usize>(Box<[[u32; 256]; Q]>);

// SAFETY: the tables are private, and `new` gives table i only bits 2i and 2i + 1, so Q digits stay below `COUNT`.
unsafe impl<const Q: usize> Fingerprint<Q> for Tabled<Q> {
    const BITS: usize = 2;
    const HEAP: usize = size_of::<[[u32; 256]; Q]>();

    fn new() -> Self {
        let mut tables = Box::new([[0; 256]; Q]);
        for (index, table) in tables.iter_mut().enumerate() {
            b"cgtCGT".iter().for_each(|&letter| {
                table[usize::from(letter)] = u32::from(nucleotide(letter)) << (2 * index)
            });
        }
        Self(tables)
    }

    #[inline(always)]
    fn of(&self, gram: &[u8; Q]) -> usize {
        // The digits share no bit, so OR adds them too. With two kinds of operation the compiler keeps
        // them in a tree, which is shorter than its one chain of additions.
        let digit = |index: usize| gram.get(index).map_or(0, |&letter| self.0[index][usize::from(letter)]);
        (0..Q.div_ceil(2)).map(|pair| digit(2 * pair) | digit(2 * pair + 1)).sum::<u32>() as usize
    }

    #[inline(always)]
    fn leading_digit(&self, letter: u8) -> usize {
        self.0[Q - 1][usize::from(letter)] as usize
    }
}

/// A shift for each fingerprint.
pub struct ShiftTable<F, const Q: usize> {
    fingerprint: F,
    shifts: Vec<u32>,
    /// The fingerprint of the pattern's last q-gram.
    pub own: usize,
}

impl<F: Fingerprint<Q>, const Q: usize> ShiftTable<F, Q> {
    /// Table D, by Algorithm PP: the end of a q-gram may also match a prefix of the pattern. The
    /// paper's *definition* of D lets d reach m, which would give the pattern's own q-gram shift 0.
    pub fn full(pattern: &[u8]) -> Self {
        let (fingerprint, m) = (F::new(), pattern.len());
        let mut shifts = filled(m as u32, F::COUNT);
        let (mut first, mut range) = (0, F::COUNT);
        for length in 1..Q {
            first = fingerprint.rolled(first, pattern[length - 1]);
            range >>= F::BITS;
            shifts[first..first + range].fill((m - length) as u32);
        }
        Self::with_grams(fingerprint, shifts, pattern)
    }

    /// Table D′, which knows only whole q-grams.
    pub fn simple(pattern: &[u8]) -> Self {
        Self::with_grams(F::new(), filled((pattern.len() - Q + 1) as u32, F::COUNT), pattern)
    }

    /// Lines 16 to 19 of Algorithm PP, which roll the fingerprint along the pattern.
    fn with_grams(fingerprint: F, mut shifts: Vec<u32>, pattern: &[u8]) -> Self {
        let (first_gram, rest) = pattern.split_first_chunk().expect("the pattern holds a q-gram");
        let (table, mut gram) = (&mut shifts[..F::COUNT], fingerprint.of(first_gram));
        let mut shift = rest.len() as u32;
        for &letter in rest {
            // The mask stands in for a bounds check.
            table[gram % F::COUNT] = shift;
            gram = fingerprint.rolled(gram, letter);
            shift -= 1;
        }
        Self { own: gram, fingerprint, shifts }
    }

    /// The fingerprint of `gram`, and its shift.
    #[inline(always)]
    pub fn look_up(&self, gram: &[u8; Q]) -> (usize, usize) {
        let fingerprint = self.fingerprint.of(gram);
        debug_assert!(fingerprint < self.shifts.len());
        // SAFETY: there are `COUNT` shifts, and the contract of `Fingerprint` keeps the index below that.
        // The compiler cannot see it through the tables.
        (fingerprint, *unsafe { self.shifts.get_unchecked(fingerprint) } as usize)
    }

    /// Sets the shift of the pattern's own q-gram to 0, and returns what it was.
    pub fn stop_at_own(&mut self) -> usize {
        std::mem::take(&mut self.shifts[self.own]) as usize
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.shifts) + F::HEAP
    }
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    /// Both tables by their definitions, with d < m.
    #[test]
    fn tables_follow_their_definitions() {
        let pattern = b"cacgtcccacg";
        let (m, full, simple) = (
            pattern.len(),
            ShiftTable::<Tabled<4>, 4>::full(pattern),
            ShiftTable::<Tabled<4>, 4>::simple(pattern),
        );
        for number in 0..256 {
            let gram: [u8; 4] = from_fn(|index| b"acgt"[number >> (2 * index) & 3]);
            let fits = |&d: &usize| pattern[..d].ends_with(&gram[4 - d.min(4)..]);
            assert_eq!(full.look_up(&gram), (number, m - (1..m).rfind(fits).unwrap_or(0)));
            assert_eq!(simple.look_up(&gram), (number, m - (4..m).rfind(fits).unwrap_or(3)));
            assert_eq!(full.look_up(&gram.map(|letter| letter.to_ascii_uppercase())), full.look_up(&gram));
        }
    }
}
