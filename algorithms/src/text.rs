//! Texts as the papers' algorithms expect them.

use crate::problem::Indeterminacy;
use crate::{Alphabet, ByteSet};

/// A text with one byte per letter, and the set of letters in it.
#[derive(Clone, Debug)]
pub struct Text {
    alphabet: Alphabet,
    bytes: Vec<u8>,
    letters: ByteSet,
    indeterminacy: Indeterminacy,
}

impl Text {
    /// Replaces each byte by its [canonical](Alphabet::canonical) one, and notes which occur.
    pub fn new(alphabet: &Alphabet, mut bytes: Vec<u8>) -> Self {
        let mut seen = [false; 256];
        for byte in &mut bytes {
            *byte = alphabet.canonical(*byte);
            seen[usize::from(*byte)] = true;
        }
        let letters: ByteSet = (0..=255).filter(|&byte| seen[usize::from(byte)]).collect();
        let indeterminacy = letters.iter().map(|byte| Indeterminacy::of(alphabet, alphabet.set(byte))).max();
        Self { alphabet: alphabet.clone(), bytes, letters, indeterminacy: indeterminacy.unwrap_or_default() }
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

    pub(crate) fn indeterminacy(&self) -> Indeterminacy {
        self.indeterminacy
    }
}
