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

/// How many letters of a sequence are of each kind. Gaps and masks do not count.
struct Composition {
    bases: usize,
    /// Amino acids that are also IUPAC codes for several bases.
    ambiguous: usize,
    protein_only: usize,
    /// DNA with many codes has a `B` among them, and proteins hardly ever do.
    has_b: bool,
}

impl Composition {
    fn of(letters: &[u8]) -> Self {
        let mut frequencies = [0; 256];
        letters.iter().for_each(|letter| frequencies[usize::from(letter.to_ascii_uppercase())] += 1);
        let count = |kinds: &[u8]| kinds.iter().map(|&kind| frequencies[usize::from(kind)]).sum::<usize>();
        Self {
            bases: count(b"ACGTUN"),
            ambiguous: count(b"BDHIKMRSVWY"),
            protein_only: count(b"EFJLOPQZ"),
            has_b: count(b"B") > 0,
        }
    }

    fn all(&self) -> usize {
        self.bases + self.ambiguous + self.protein_only
    }

    /// A third of a usual protein is letters that DNA lacks. A stray one does not make DNA a protein.
    fn has_protein_letters(&self) -> bool {
        self.protein_only * 50 > self.all()
    }

    /// So is a protein of low complexity, and also DNA that is recoded as `R` and `Y`.
    fn is_mostly_ambiguous(&self) -> bool {
        self.ambiguous > self.bases && !self.has_b
    }
}

/// DNA or protein, whichever the `letters` of a sequence are more like. Gaps and masks do not count.
pub fn likely_alphabet(letters: &[u8]) -> Alphabet {
    /// So many letters of DNA are seldom mostly ambiguous.
    const ENOUGH: usize = 30;
    let found = Composition::of(letters);
    let is_protein = found.has_protein_letters() || (found.all() >= ENOUGH && found.is_mostly_ambiguous());
    if is_protein { Alphabet::protein() } else { Alphabet::dna() }
}

/// Whether the `letters` are neither usual DNA nor a usual protein.
pub fn could_be_either(letters: &[u8]) -> bool {
    let found = Composition::of(letters);
    if found.has_protein_letters() {
        10 * found.bases >= 9 * found.all()
    } else {
        found.is_mostly_ambiguous()
    }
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
