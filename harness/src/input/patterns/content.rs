//! What a cell of a table holds.

use indet_algorithms::{Alphabet, Pattern};

use super::notation;

/// Parts of the headings over sequences, and over names.
pub const SEQUENCE_WORDS: [&str; 11] =
    ["seq", "primer", "oligo", "forward", "fwd", "reverse", "rev", "probe", "site", "motif", "pattern"];
pub const NAME_WORDS: [&str; 4] = ["name", "id", "label", "gene"];
/// What programs and people write where there is no value. Several are valid DNA.
const MISSING: [&str; 15] =
    ["na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nd", "n.d.", "null", "none", "tbd", "tba", "-", "—", "."];
/// No name is this many letters of DNA.
const SURELY_DNA: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Empty,
    /// A mark for a missing value.
    Missing,
    /// A sequence, with its length. It is not written like a word, such as `TagA`.
    Sequence(usize),
    /// Meant as a sequence, with about so many letters, but no valid pattern.
    Damaged(usize),
    Other,
}

impl Content {
    pub fn of(cell: &str, alphabet: &Alphabet) -> Self {
        let (bytes, is_dna) = (cell.as_bytes(), alphabet.name() == "dna");
        if cell.is_empty() {
            return Self::Empty;
        } else if is_missing(cell) {
            return Self::Missing;
        }
        let is_word =
            matches!(bytes, [first, second, ..] if first.is_ascii_uppercase() && second.is_ascii_lowercase());
        let bases = bytes.iter().filter(|byte| b"ACGTU".contains(&byte.to_ascii_uppercase())).count();
        match Pattern::parse(alphabet, cell).or_else(|_| notation::read(alphabet, cell)) {
            Ok(pattern) if !is_word || (is_dna && pattern.len() >= SURELY_DNA) => {
                Self::Sequence(pattern.len())
            }
            Err(Some(_)) if !is_word => Self::Damaged(bases),
            _ if is_dna && (4 * bases >= 3 * cell.len().max(4) || has_bases(cell, 4)) => Self::Damaged(bases),
            Err(_) if !is_dna && bytes.len() >= 6 && 4 * capitals(cell) >= 3 * bytes.len() => {
                Self::Damaged(0)
            }
            _ => Self::Other,
        }
    }

    pub fn letters(self) -> Option<usize> {
        if let Self::Sequence(length) = self { Some(length) } else { None }
    }

    /// Whether it is too long to be anything but DNA, valid or not.
    pub fn is_long(self) -> bool {
        matches!(self, Self::Sequence(SURELY_DNA..) | Self::Damaged(SURELY_DNA..))
    }

    /// A letter or two could be anything.
    pub fn could_be_meant(self) -> bool {
        matches!(self, Self::Sequence(3..) | Self::Damaged(_))
    }
}

/// Whether it has so many capital bases in a row.
pub fn has_bases(cell: &str, length: usize) -> bool {
    cell.as_bytes().windows(length).any(|run| run.iter().all(|byte| b"ACGTU".contains(byte)))
}

fn capitals(cell: &str) -> usize {
    cell.bytes().filter(u8::is_ascii_uppercase).count()
}

pub fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// Whether a word of `heading` begins or ends with one of `words`.
pub fn has_word(heading: &str, words: &[&str]) -> bool {
    let heading = heading.to_lowercase();
    let mut own = heading.split(|letter: char| !letter.is_alphanumeric());
    own.any(|own| words.iter().any(|word| own.starts_with(word) || own.ends_with(word) && word.len() > 2))
}
