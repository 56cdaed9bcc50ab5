//! Alphabets: what each byte stands for.

use std::array::from_fn;
use std::fmt;
use std::sync::{Arc, LazyLock};

use crate::ByteSet;

#[rustfmt::skip]
const IUPAC_DNA: [(u8, &str); 13] = [
    (b'R', "AG"), (b'Y', "CT"), (b'S', "CG"), (b'W', "AT"), (b'K', "GT"), (b'M', "AC"),
    (b'B', "CGT"), (b'D', "AGT"), (b'H', "ACT"), (b'V', "ACG"), (b'N', "ACGT"),
    (b'I', "ACGT"), (b'U', "T"),
];
const AMINO_ACIDS: &str = "ACDEFGHIKLMNOPQRSTUVWY";
const IUPAC_PROTEIN: [(u8, &str); 4] = [(b'B', "DN"), (b'Z', "EQ"), (b'J', "IL"), (b'X', AMINO_ACIDS)];

static TEXT: LazyLock<Alphabet> = LazyLock::new(|| Alphabet::build("text", (0..=255).collect(), Vec::new()));
static DNA: LazyLock<Alphabet> = LazyLock::new(|| Alphabet::sequence("dna", "ACGT", &IUPAC_DNA));
static PROTEIN: LazyLock<Alphabet> =
    LazyLock::new(|| Alphabet::sequence("protein", AMINO_ACIDS, &IUPAC_PROTEIN));

/// Gives every byte a set of base letters. Cloning is cheap.
///
/// A letter *is* its set: bytes with equal sets, such as `t`, `T` and `U` in DNA, are one letter. A
/// byte with the empty set, such as a gap, matches nothing.
#[derive(Clone)]
pub struct Alphabet(Arc<Tables>);

struct Tables {
    name: &'static str,
    /// The letters that are not base letters. `None` stands for all base letters.
    declared: Vec<(u8, Option<ByteSet>)>,
    base: ByteSet,
    sets: [ByteSet; 256],
    canonical: [u8; 256],
    is_indeterminate: [bool; 256],
    indeterminate: Vec<u8>,
    dont_care: Option<u8>,
    gap: Option<u8>,
    spelling_mask: u8,
    meeting: [ByteSet; 256],
    inside: [ByteSet; 256],
    /// The low five bits of `meeting` and of `inside`.
    low_five_bits: [[u32; 256]; 2],
}

/// A letter that cannot be declared.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the letter `{}` {reason}", [*.letter].escape_ascii())]
pub struct AlphabetError {
    letter: u8,
    reason: String,
}

impl Alphabet {
    /// Bytes: each is a base letter, until it is declared to be something else.
    pub fn text() -> Self {
        TEXT.clone()
    }

    /// The IUPAC nucleotide codes in either case. `U` is `T`, and inosine, `I`, is `N`.
    pub fn dna() -> Self {
        DNA.clone()
    }

    /// The 22 amino acids in either case, and the sets `B`, `Z`, `J` and `X`.
    pub fn protein() -> Self {
        PROTEIN.clone()
    }

    fn sequence(name: &'static str, base: &str, codes: &[(u8, &str)]) -> Self {
        let declared = codes.iter().map(|(code, members)| (*code, Some(ByteSet::of(members.as_bytes()))));
        Self::build(name, ByteSet::of(base.as_bytes()), declared.collect())
    }

    /// Declares each byte to stand for the given base letters.
    pub fn with_letters<M: AsRef<[u8]>>(
        &self,
        letters: impl IntoIterator<Item = (u8, M)>,
    ) -> Result<Self, AlphabetError> {
        self.declare(letters.into_iter().map(|(letter, members)| {
            let members = members.as_ref().iter();
            let base_letter = |&byte| if self.set(byte).len() == 1 { self.canonical(byte) } else { byte };
            (letter, Some(members.map(base_letter).collect()))
        }))
    }

    /// Declares `letter` to stand for every base letter.
    pub fn with_dont_care(&self, letter: u8) -> Result<Self, AlphabetError> {
        self.declare([(letter, None)])
    }

    fn declare(
        &self,
        letters: impl IntoIterator<Item = (u8, Option<ByteSet>)>,
    ) -> Result<Self, AlphabetError> {
        let refuse = |letter, reason: String| Err(AlphabetError { letter, reason });
        let (mut base, mut declared) = (self.0.base, self.0.declared.clone());
        for (letter, members) in letters {
            let letter = if self.is_sequence() { letter.to_ascii_uppercase() } else { letter };
            let known = declared.iter().any(|&(other, _)| other == letter);
            if self.is_sequence() && *self.set(letter) == members.unwrap_or(base) {
                continue;
            } else if known || (self.is_sequence() && base.contains(letter)) {
                return refuse(letter, format!("already has a meaning in the {} alphabet", self.name()));
            }
            base = base - ByteSet::of(&[letter]);
            declared.push((letter, members));
        }
        for &(letter, members) in &declared {
            let members = members.unwrap_or(base);
            if members.is_empty() {
                return refuse(letter, "must stand for at least one base letter".into());
            } else if let Some(stray) = (members - base).iter().next() {
                return refuse(
                    letter,
                    format!("holds `{}`, which is not a base letter", stray.escape_ascii()),
                );
            }
        }
        Ok(Self::build(self.name(), base, declared))
    }

    fn build(name: &'static str, base: ByteSet, declared: Vec<(u8, Option<ByteSet>)>) -> Self {
        let base_letters = base.iter().map(|byte| (byte, ByteSet::of(&[byte])));
        let others = declared.iter().map(|&(byte, members)| (byte, members.unwrap_or(base)));
        let letters: Vec<_> = base_letters.chain(others).collect();
        let mut sets = [ByteSet::EMPTY; 256];
        for &(byte, set) in &letters {
            sets[usize::from(byte)] = set;
            if name != "text" {
                sets[usize::from(byte.to_ascii_lowercase())] = set;
            }
        }
        let gap = b"-".iter().copied().chain(0..=255).find(|&byte| sets[usize::from(byte)].is_empty());
        let first_with = |set| letters.iter().find(|letter| letter.1 == set).map(|letter| letter.0);
        let canonical = sets.map(|set| first_with(set).or(gap).unwrap_or_default());
        let is_indeterminate = sets.map(|set| set.len() > 1);
        let is_listed =
            |&byte: &u8| is_indeterminate[usize::from(byte)] && canonical[usize::from(byte)] == byte;
        let indeterminate: Vec<u8> = letters.iter().map(|letter| letter.0).filter(is_listed).collect();
        let spellings = (0..=255).filter(|&byte| base.contains(canonical[usize::from(byte)]));
        let [meeting, inside] =
            [false, true].map(|within| from_fn(|letter| bytes_matching(&sets, &sets[letter], within)));
        Self(Arc::new(Tables {
            name,
            base,
            canonical,
            is_indeterminate,
            dont_care: indeterminate.iter().copied().find(|&letter| sets[usize::from(letter)] == base),
            gap,
            spelling_mask: !spellings
                .fold(0, |differences, byte| differences | byte ^ canonical[usize::from(byte)]),
            indeterminate,
            meeting,
            inside,
            low_five_bits: [meeting, inside].map(|table| table.map(|bytes| bytes.low_five_bits())),
            sets,
            declared,
        }))
    }

    /// `text`, `dna` or `protein`.
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// Whether this is an alphabet of biological sequences, where case and white space mean nothing.
    pub fn is_sequence(&self) -> bool {
        self.name() != "text"
    }

    /// The base letters.
    pub fn base(&self) -> &ByteSet {
        &self.0.base
    }

    /// The base letters that `byte` stands for.
    #[inline]
    pub fn set(&self, byte: u8) -> &ByteSet {
        &self.0.sets[usize::from(byte)]
    }

    /// The one byte that represents all bytes with the same set as `byte`.
    #[inline]
    pub fn canonical(&self, byte: u8) -> u8 {
        self.0.canonical[usize::from(byte)]
    }

    /// Whether `byte` stands for two or more base letters.
    #[inline]
    pub fn is_indeterminate(&self, byte: u8) -> bool {
        self.0.is_indeterminate[usize::from(byte)]
    }

    /// The canonical byte of each indeterminate letter.
    pub fn indeterminate(&self) -> &[u8] {
        &self.0.indeterminate
    }

    /// The letter that stands for every base letter, if there is one.
    pub fn dont_care(&self) -> Option<u8> {
        self.0.dont_care
    }

    /// The canonical byte that stands for exactly `set`.
    pub(crate) fn letter_for(&self, set: &ByteSet) -> Option<u8> {
        match set.len() {
            1 => set.iter().next(),
            _ => self.indeterminate().iter().copied().find(|&letter| self.set(letter) == set),
        }
    }

    /// The canonical byte that matches nothing, if there is one.
    pub fn gap(&self) -> Option<u8> {
        self.0.gap
    }

    /// For each letter, the bytes whose sets intersect its own or, if `within`, lie inside it.
    pub(crate) fn accepted(&self, within: bool) -> &[ByteSet; 256] {
        if within { &self.0.inside } else { &self.0.meeting }
    }

    /// For each letter, the [low five bits](ByteSet::low_five_bits) of the bytes that it [accepts](Self::accepted).
    pub(crate) fn low_five_bits(&self, within: bool) -> &[u32; 256] {
        &self.0.low_five_bits[usize::from(within)]
    }

    /// The text bytes that match a `set`, which need not have a letter of its own.
    pub(crate) fn accepted_by(&self, set: &ByteSet, within: bool) -> ByteSet {
        bytes_matching(&self.0.sets, set, within)
    }

    /// The bits on which all spellings of each base letter agree, such as those of `T`, `t` and `U`.
    pub(crate) fn spelling_mask(&self) -> u8 {
        self.0.spelling_mask
    }

    /// Whether every byte is a base letter, so that letters match only themselves.
    pub(crate) fn is_plain(&self) -> bool {
        self.0.declared.is_empty()
    }

    /// Whether the low five bits identify a letter: all letters lie in `0x40..0x80`, in both cases.
    pub(crate) fn has_five_bit_letters(&self) -> bool {
        self.is_sequence() && self.0.declared.iter().all(|(letter, _)| letter.is_ascii_alphabetic())
    }
}

fn bytes_matching(sets: &[ByteSet; 256], set: &ByteSet, within: bool) -> ByteSet {
    let matches = |other: &ByteSet| other.intersects(set) && (!within || other.is_subset(set));
    (0..=255).filter(|&byte| matches(&sets[usize::from(byte)])).collect()
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.sets == other.0.sets && self.0.canonical == other.0.canonical)
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = self.0.declared.iter().map(|&(letter, members)| (char::from(letter), members));
        write!(formatter, "{} ", self.name())?;
        formatter.debug_map().entries(letters).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dna_folds_case_rna_and_inosine() {
        let dna = Alphabet::dna();
        assert_eq!(b"aUuinr.*Q".map(|byte| dna.canonical(byte)), *b"ATTNNR---");
        assert_eq!((dna.indeterminate().len(), dna.dont_care()), (11, Some(b'N')));
    }

    #[test]
    fn a_declared_letter_leaves_the_base() {
        let alphabet = Alphabet::text().with_dont_care(b'*').unwrap().with_letters([(b'X', "ab")]).unwrap();
        assert_eq!(alphabet.set(b'*').len(), 254);
        assert_eq!(alphabet.accepted(false)[usize::from(b'a')], ByteSet::of(b"aX*"));
        assert_eq!(alphabet.accepted(true)[usize::from(b'X')], ByteSet::of(b"abX"));
    }

    #[test]
    fn bad_declarations_name_the_letter() {
        let refusal = |alphabet: Alphabet, letters: &[(u8, &str)]| {
            alphabet.with_letters(letters.iter().copied()).unwrap_err().to_string()
        };
        assert!(refusal(Alphabet::text(), &[(b'X', "")]).contains("`X` must stand for"));
        assert!(refusal(Alphabet::text(), &[(b'X', "aY"), (b'Y', "bc")]).contains("holds `Y`"));
        assert!(refusal(Alphabet::text(), &[(b'X', "ab"), (b'X', "bc")]).contains("already"));
        assert!(refusal(Alphabet::dna(), &[(b'a', "CG")]).contains("`A` already"));
        assert!(refusal(Alphabet::dna(), &[(b'X', "AQ")]).contains("holds `Q`"));
    }
}
