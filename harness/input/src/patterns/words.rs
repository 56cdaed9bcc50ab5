//! Tells the words in a table from its sequences, though many words can be spelled as DNA, and all as a protein.

use indet_algorithms::Alphabet;

use super::notation;

/// The words of headings over sequences.
#[rustfmt::skip]
pub const SEQUENCES: &[&str] = &[
    "sequence", "seq", "primer", "oligo", "oligonucleotide", "probe", "forward", "fwd", "reverse", "rev", "site",
    "motif", "pattern", "guide", "spacer", "barcode", "adapter", "peptide", "epitope",
];
/// The words of headings over the several oligos of one assay.
pub const ROLES: &[&str] =
    &["forward", "fwd", "fw", "f", "left", "reverse", "rev", "rv", "r", "right", "probe"];
/// The last words of headings over names. Those that come first name a row better.
pub const NAMES: &[&str] =
    &["name", "id", "label", "enzyme", "sample", "target", "gene", "protein", "antigen"];
/// Headings that are mostly bases.
const DOUBTFUL: &[&str] = &["tag", "dna", "rna", "cdna", "gdna", "grna", "bait", "data"];
/// What programs and people write where there is no value. Several are valid DNA.
const MISSING: &[&str] = &["", "-", "na", "n/a", "#n/a", "nan", "nd", "null", "none", "tbd", "tba"];
/// No longer word can be spelled as DNA.
pub const LONGEST_WORD: usize = 11;

/// The words of a heading such as `Fwd_primer` or `SeqID`.
fn words(cell: &str) -> impl Iterator<Item = &[u8]> {
    let parts = cell.as_bytes().split(|byte| !byte.is_ascii_alphanumeric());
    parts.flat_map(|part| part.chunk_by(|one, next| !(one.is_ascii_lowercase() && next.is_ascii_uppercase())))
}

/// The place of `word` among the `known` ones, of which it may be the plural.
fn rank(word: &[u8], known: &[&str]) -> Option<usize> {
    let singular = word.strip_suffix(b"s").or(word.strip_suffix(b"S")).unwrap_or(word);
    known.iter().position(|known| singular.eq_ignore_ascii_case(known.as_bytes()))
}

pub fn has_word(cell: &str, known: &[&str]) -> bool {
    words(cell).any(|word| rank(word, known).is_some())
}

pub fn announces_sequences(heading: &str) -> bool {
    has_word(heading, SEQUENCES) || has_word(heading, ROLES)
}

/// If `heading` stands over names, how good they are, with 0 for the best. `Gene 1` is a name, and no heading.
pub fn name_rank(heading: &str) -> Option<usize> {
    rank(words(heading).last()?, NAMES)
}

pub fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// How many `letters` are bases, and how many are anything but `N`.
fn bases(letters: &str) -> (usize, usize) {
    let letters = letters.bytes().map(|byte| byte.to_ascii_uppercase());
    let letters = letters.filter(|&letter| letter.is_ascii_uppercase() && letter != b'N');
    (letters.clone().filter(|letter| b"ACGTU".contains(letter)).count(), letters.count())
}

fn is_mixed_case(cell: &str) -> bool {
    cell.contains(char::is_uppercase) && cell.contains(char::is_lowercase)
}

/// Whether `cell` is written as a heading is, and as no sequence is: `Tag` or `sgRNA`.
pub fn is_surely_word(cell: &str) -> bool {
    cell.len() <= LONGEST_WORD && is_mixed_case(cell) && has_word(cell, DOUBTFUL)
}

/// Whether `cell`, if it is a valid pattern, could be meant as a word all the same.
pub fn could_be_word(cell: &str, alphabet: &Alphabet) -> bool {
    let is_known = || [SEQUENCES, NAMES, DOUBTFUL].iter().any(|known| rank(cell.as_bytes(), known).is_some());
    let (bases, letters) = bases(cell);
    if cell.contains(['[', '{', '(', '^', '\'']) {
        false
    } else if alphabet.name() == "dna" {
        cell.len() <= LONGEST_WORD && (is_mixed_case(cell) || 2 * bases <= letters || is_known())
    } else {
        !cell.contains(char::is_uppercase) || is_known()
    }
}

/// Whether `cell` is a valid pattern that no one would write as a name.
pub fn is_sequence(cell: &str, alphabet: &Alphabet) -> bool {
    cell.matches(char::is_alphabetic).nth(2).is_some()
        && !is_missing(cell)
        && !could_be_word(cell, alphabet)
        && notation::read(alphabet, cell).is_ok()
}

/// Whether `cell` is meant as a sequence, even if a label or a slip has spoiled it.
pub fn is_meant_as_sequence(cell: &str, alphabet: &Alphabet) -> bool {
    let is_primer = matches!(bases(cell), (bases @ 10.., letters) if 2 * bases >= letters);
    let is_site =
        |capitals: &str| matches!(bases(capitals), (bases @ 5.., _) if 5 * bases >= 4 * capitals.len());
    let has_site = || cell.split(|letter: char| !letter.is_ascii_uppercase()).any(is_site);
    (alphabet.name() == "dna" && (is_primer || has_site())) || is_sequence(cell, alphabet)
}
