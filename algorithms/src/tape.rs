//! Access to a text that can count the letters read, and costs nothing when it does not.

use std::cell::Cell;
use std::slice::SliceIndex;

/// A counter of text letters read.
pub(crate) trait Reads: Copy {
    fn add(self, letters: usize);
}

#[derive(Clone, Copy)]
pub(crate) struct Uncounted;

impl Reads for Uncounted {
    #[inline(always)]
    fn add(self, _letters: usize) {}
}

impl Reads for &Cell<u64> {
    #[inline(always)]
    fn add(self, letters: usize) {
        self.set(self.get() + letters as u64);
    }
}

/// A text, or a part of one, whose letters can be reached only through counted reads.
#[derive(Clone, Copy)]
pub(crate) struct Tape<'a, R, L = u8> {
    letters: &'a [L],
    reads: R,
}

impl<'a, R: Reads, L: Copy + PartialEq> Tape<'a, R, L> {
    #[inline(always)]
    pub fn new(letters: &'a [L], reads: R) -> Self {
        Self { letters, reads }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.letters.len()
    }

    #[inline(always)]
    pub fn at(self, index: usize) -> L {
        self.reads.add(1);
        self.letters[index]
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Option<L> {
        (index < self.len()).then(|| self.at(index))
    }

    /// The last `Q` letters.
    #[inline(always)]
    pub fn last<const Q: usize>(self) -> [L; Q] {
        self.reads.add(Q);
        *self.letters.last_chunk().expect("a window holds a q-gram")
    }

    #[inline(always)]
    pub fn slice(self, range: impl SliceIndex<[L], Output = [L]>) -> Self {
        Self { letters: &self.letters[range], ..self }
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = L> {
        self.letters.iter().map(move |&letter| self.count(letter))
    }

    /// The letters with their indices, from right to left.
    #[inline(always)]
    pub fn backwards(self) -> impl Iterator<Item = (usize, L)> {
        self.letters.iter().enumerate().rev().map(move |(index, &letter)| (index, self.count(letter)))
    }

    /// Whether the tape begins with `pattern`, compared from left to right.
    #[inline(always)]
    pub fn starts_with(self, pattern: &[L]) -> bool {
        self.len() >= pattern.len() && pattern.iter().zip(self.letters).all(|(&a, &b)| a == self.count(b))
    }

    /// Whether `matches` holds between each of `pattern` and the letter below it, from right to left.
    #[inline(always)]
    pub fn all_backwards<P>(self, pattern: &[P], mut matches: impl FnMut(&P, L) -> bool) -> bool {
        let pairs = pattern.iter().zip(&self.letters[..pattern.len()]);
        // Not `all`: the compiler moves it out of line when `matches` is large.
        for (wanted, &letter) in pairs.rev() {
            if !matches(wanted, self.count(letter)) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    pub fn windows(self, width: usize) -> Windows<'a, R, L> {
        Windows { tape: self, width, count: (self.len() + 1).saturating_sub(width) }
    }

    #[inline(always)]
    fn count(self, letter: L) -> L {
        self.reads.add(1);
        letter
    }
}

/// The windows of one width. Fetching one takes a single comparison, which is also the test that ends
/// a search loop; slicing would add two more to every shift.
#[derive(Clone, Copy)]
pub(crate) struct Windows<'a, R, L = u8> {
    tape: Tape<'a, R, L>,
    width: usize,
    count: usize,
}

impl<'a, R: Reads, L: Copy + PartialEq> Windows<'a, R, L> {
    #[inline(always)]
    pub fn get(self, start: usize) -> Option<Tape<'a, R, L>> {
        // SAFETY: the comparison is the precondition.
        (start < self.count).then(|| unsafe { self.get_unchecked(start) })
    }

    /// # Safety
    ///
    /// A window must fit in the text at `start`.
    #[inline(always)]
    pub unsafe fn get_unchecked(self, start: usize) -> Tape<'a, R, L> {
        debug_assert!(start < self.count);
        // SAFETY: the caller promises that `start + width` does not pass the end.
        let letters =
            unsafe { std::slice::from_raw_parts(self.tape.letters.as_ptr().add(start), self.width) };
        Tape { letters, ..self.tape }
    }
}
