//! The patterns of a [`Finder`](super::Finder), laid out for verification.

use std::collections::HashMap;

use crate::problem::Indeterminacy;
use crate::{Alphabet, ByteSet, Pattern};

/// Letters below 256 are the alphabet's; the rest index the sets that have no byte.
pub type Letter = u32;

pub struct Entry {
    at: usize,
    pub length: usize,
    /// The first eight bytes, and a mask of those that match nothing but themselves.
    pub head: u64,
    pub mask: u64,
    /// Whether the head is the whole pattern, so that it needs no other test.
    pub settled: bool,
    /// Whether the outline is the whole pattern, wherever the text has only letters.
    pub outline_proves: bool,
    pub is_determinate: bool,
}

/// For each of a pattern's first letters, the low five bits that a matching byte can have, as a set.
pub type Outline = [u32; OUTLINED];
/// How many positions of a pattern its outline covers: as many as a usual primer has.
pub const OUTLINED: usize = 24;

pub struct Compiled {
    pub alphabet: Alphabet,
    pub within: bool,
    pub entries: Vec<Entry>,
    /// The outline of each entry, unless every letter matches one byte only, and the heads serve better.
    pub outlines: Vec<Outline>,
    letters: Vec<Letter>,
    /// For each position, a text byte that it matches.
    bytes: Vec<u8>,
    /// The text bytes that match each letter from 256 up.
    unnamed: Vec<ByteSet>,
}

impl Compiled {
    pub fn new(alphabet: Alphabet, patterns: &[Pattern], within: bool) -> Self {
        let total = patterns.iter().map(Pattern::len).sum();
        let (letters, bytes) = (Vec::with_capacity(total), Vec::with_capacity(total));
        let entries = Vec::with_capacity(patterns.len());
        let mut compiled =
            Self { alphabet, within, entries, outlines: Vec::new(), letters, bytes, unnamed: Vec::new() };
        let mut numbers = HashMap::new();
        for pattern in patterns {
            compiled.push(pattern, &mut numbers);
        }
        if !compiled.alphabet.is_plain() || !compiled.unnamed.is_empty() {
            compiled.outlines = (0..patterns.len() as u32).map(|pattern| compiled.outline(pattern)).collect();
        }
        compiled
    }

    fn push(&mut self, pattern: &Pattern, numbers: &mut HashMap<ByteSet, Letter>) {
        let (at, length) = (self.letters.len(), pattern.len());
        self.bytes.extend_from_slice(pattern.bytes());
        self.letters.extend(pattern.letters().iter().map(|&letter| Letter::from(letter)));
        let unnamed = if pattern.as_bytes().is_none() { &mut self.letters[at..] } else { &mut [] };
        for letter in unnamed.iter_mut().filter(|letter| **letter > 255) {
            let set = pattern.set(*letter as u16);
            *letter = *numbers.entry(*set).or_insert_with(|| {
                self.unnamed.push(self.alphabet.accepted_by(set, self.within));
                255 + self.unnamed.len() as Letter
            });
        }
        let (mut head, mut mask) = (0, 0);
        for (index, (&letter, &byte)) in self.letters[at..].iter().zip(pattern.bytes()).take(8).enumerate() {
            head |= u64::from(byte) << (8 * index);
            mask |= if *self.accepted(letter) == ByteSet::of(&[byte]) { 0xff << (8 * index) } else { 0 };
        }
        self.entries.push(Entry {
            at,
            length,
            head,
            mask,
            settled: mask.count_ones() as usize == 8 * length,
            outline_proves: length <= OUTLINED && self.alphabet.has_five_bit_letters(),
            is_determinate: pattern.indeterminacy() == Indeterminacy::None,
        });
    }

    fn outline(&self, pattern: u32) -> Outline {
        let mut outline = [u32::MAX; OUTLINED];
        for (bits, &letter) in outline.iter_mut().zip(self.letters(pattern)) {
            *bits = self.low_five_bits(letter);
        }
        outline
    }

    #[inline(always)]
    pub fn letters(&self, pattern: u32) -> &[Letter] {
        let entry = &self.entries[pattern as usize];
        &self.letters[entry.at..][..entry.length]
    }

    #[inline(always)]
    pub fn bytes(&self, pattern: u32) -> &[u8] {
        let entry = &self.entries[pattern as usize];
        &self.bytes[entry.at..][..entry.length]
    }

    /// The text bytes that match `letter`.
    #[inline(always)]
    pub fn accepted(&self, letter: Letter) -> &ByteSet {
        match letter as usize {
            byte @ ..256 => &self.alphabet.accepted(self.within)[byte],
            number => &self.unnamed[number - 256],
        }
    }

    /// The values that the low five bits of those bytes have, as a bit each.
    #[inline(always)]
    pub fn low_five_bits(&self, letter: Letter) -> u32 {
        let known = self.alphabet.low_five_bits(self.within).get(letter as usize).copied();
        known.unwrap_or_else(|| self.accepted(letter).low_five_bits())
    }

    /// The base letters that `letter` stands for.
    #[inline(always)]
    pub fn members(&self, letter: Letter) -> ByteSet {
        *self.accepted(letter) & *self.alphabet.base()
    }

    #[inline(always)]
    pub fn is_determinate(&self, letter: Letter) -> bool {
        u8::try_from(letter).is_ok_and(|byte| !self.alphabet.is_indeterminate(byte))
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.entries)
            + size_of_val(&*self.outlines)
            + size_of_val(&*self.letters)
            + self.bytes.len()
            + size_of_val(&*self.unnamed)
    }
}
