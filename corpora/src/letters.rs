//! Checks on the letters that were read.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x16, u8x64};
use indet_algorithms::Alphabet;

use crate::Error;

/// The bytes of a text that are neither letters of its alphabet nor gaps.
///
/// A stray letter, such as the `X` of masked DNA, keeps its place and matches nothing. Any other stray
/// byte, such as a digit, means that the file is not what it was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Strays {
    /// How many there are.
    pub count: usize,
    /// The index of the first that is no letter, or else of the first.
    pub index: usize,
    /// Whether one is no letter.
    pub is_fatal: bool,
}

impl Strays {
    /// Looks for strays in `text`.
    pub fn find(alphabet: &Alphabet, text: &[u8]) -> Option<Self> {
        const BLOCK: usize = 2048;
        let is_stray = |byte: u8| alphabet.set(byte).is_empty() && !b"-.*".contains(&byte);
        let mut found: Option<Self> = None;
        for (block, bytes) in text.chunks(BLOCK).enumerate().filter(|_| alphabet.is_sequence()) {
            if are_common(bytes) {
                continue;
            }
            for (offset, byte) in bytes.iter().enumerate().filter(|&(_, &byte)| is_stray(byte)) {
                let here =
                    Self { count: 0, index: block * BLOCK + offset, is_fatal: !byte.is_ascii_alphabetic() };
                if here.is_fatal {
                    return Some(Self { count: 1, ..here });
                }
                found.get_or_insert(here).count += 1;
            }
        }
        found
    }
}

/// Whether all are `A`, `C`, `G`, `T` or `N`, which both sequence alphabets have. That settles most DNA.
fn are_common(bytes: &[u8]) -> bool {
    // By its low nibble. No byte equals an entry whose low nibble is not its index.
    const COMMON: [u8; 16] = *b"\x01A\0CT\0\0G\0\0\0\0\0\0N\0";
    const CASE_BIT: u8 = 0x20;
    let (blocks, rest) = bytes.as_chunks::<64>();
    rest.iter().all(|&byte| COMMON[usize::from(byte & 15)] == byte & !CASE_BIT)
        && dispatch!(Level::new(), simd => {
            let (table, mut differences) = (u8x64::block_splat(u8x16::load_array_ref(simd, &COMMON)), u8x64::splat(simd, 0));
            for block in blocks {
                let block = u8x64::load_array_ref(simd, block);
                differences |= block ^ table.swizzle_dyn_within_blocks(block & 15);
            }
            (differences & !CASE_BIT).simd_eq(0).all_true()
        })
}

/// DNA or protein, whichever the `letters` of a sequence are more like. Gaps and masks do not count.
pub fn likely_alphabet(letters: &[u8]) -> Alphabet {
    /// So many letters of DNA are never mostly ambiguous.
    const ENOUGH: usize = 30;
    let mut frequencies = [0; 256];
    letters.iter().for_each(|letter| frequencies[usize::from(letter.to_ascii_uppercase())] += 1);
    let count = |kinds: &[u8]| kinds.iter().map(|&kind| frequencies[usize::from(kind)]).sum::<usize>();
    let (bases, ambiguous, protein_only) = (count(b"ACGTUN"), count(b"BDHIKMRSVWY"), count(b"EFJLOPQZ"));
    let all = bases + ambiguous + protein_only;

    // A third of a usual protein is letters that DNA lacks; a stray one does not make DNA a protein. A protein
    // of low complexity may have none, but it has no `B` either, as DNA with that many codes would.
    let is_simple_protein = all >= ENOUGH && ambiguous > bases && count(b"B") == 0;
    if protein_only * 50 > all || is_simple_protein { Alphabet::protein() } else { Alphabet::dna() }
}

/// An empty vector with room for `letters`, or an error if the system has no such memory.
pub fn reserve(letters: usize) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    text.try_reserve_exact(letters)
        .map_err(|_| Error::Input(format!("there is not enough memory for a text of {letters} letters")))?;
    Ok(text)
}

#[test]
fn only_five_letters_are_common() {
    for byte in 0..=255 {
        for place in [0, 63, 64, 70] {
            let mut text = [b'a'; 72];
            text[place] = byte;
            assert_eq!(are_common(&text), b"ACGTNacgtn".contains(&byte), "{byte} at {place}");
        }
    }
}
