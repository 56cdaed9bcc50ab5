//! Texts as the papers' algorithms expect them.

use crate::problem::Indeterminacy;
use crate::{Alphabet, ByteSet};

/// A text with one byte per letter, and the set of letters in it.
#[derive(Clone, Debug)]
pub struct Text {
    alphabet: Alphabet,
    bytes: Vec<u8>,
    letters: ByteSet,
    /// How often each byte occurs.
    counts: Box<[usize; 256]>,
    indeterminacy: Indeterminacy,
}

impl Text {
    /// Replaces each byte by its [canonical](Alphabet::canonical) one, and notes which occur.
    pub fn new(alphabet: &Alphabet, mut bytes: Vec<u8>) -> Self {
        let mut counts = Box::new([0; 256]);
        for byte in &mut bytes {
            *byte = alphabet.canonical(*byte);
            counts[usize::from(*byte)] += 1;
        }
        let letters: ByteSet = (0..=255).filter(|&byte| counts[usize::from(byte)] > 0).collect();
        let indeterminacy = letters.iter().map(|byte| Indeterminacy::of(alphabet, alphabet.set(byte))).max();
        Self {
            alphabet: alphabet.clone(),
            bytes,
            letters,
            counts,
            indeterminacy: indeterminacy.unwrap_or_default(),
        }
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The canonical bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The canonical bytes that occur.
    pub fn letters(&self) -> &ByteSet {
        &self.letters
    }

    /// How often `byte` occurs.
    pub(crate) fn count(&self, byte: u8) -> usize {
        self.counts[usize::from(byte)]
    }

    /// The share of the text that is one of `bytes`.
    pub(crate) fn share(&self, bytes: &ByteSet) -> f32 {
        let count: usize = bytes.iter().map(|byte| self.count(byte)).sum();
        count as f32 / self.bytes.len().max(1) as f32
    }

    pub(crate) fn indeterminacy(&self) -> Indeterminacy {
        self.indeterminacy
    }
}
