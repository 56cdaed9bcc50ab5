//! Patterns and their syntax.

use std::collections::HashMap;
use std::fmt;

use crate::problem::Indeterminacy;
use crate::{Alphabet, ByteSet};

/// A letter of a pattern: its canonical byte or, from 256 up, a set that the alphabet has no byte for.
pub(crate) type Letter = u16;

/// A non-empty string of letters over an [`Alphabet`].
#[derive(Clone)]
pub struct Pattern {
    alphabet: Alphabet,
    letters: Vec<Letter>,
    /// One text byte per position that matches it: the letter itself wherever it has a byte.
    bytes: Vec<u8>,
    /// For the letters from 256 up: the set, and the text bytes that match it.
    unnamed: Vec<(ByteSet, ByteSet)>,
    indeterminacy: Indeterminacy,
}

/// Why a pattern cannot be read. Places count bytes from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PatternError(String);

impl Pattern {
    /// The most letters in a pattern.
    pub const MAX_LENGTH: usize = 1_000_000;
    /// The most distinct sets in a pattern that are not letters of its alphabet.
    pub const MAX_SETS: usize = 10_000;

    /// Reads a pattern in which `[abc]` is a set and `\` takes the next byte as a letter. In text, a set may
    /// have ranges of base letters, as `[0-9]` does.
    ///
    /// ```
    /// # use indet_algorithms::{Alphabet, Pattern};
    /// let dna = Alphabet::dna();
    /// assert_eq!(Pattern::parse(&dna, "[AT][ta]g")?.to_string(), "WWG");
    /// assert!(Pattern::parse(&dna, "ACQT").is_err());
    /// assert_eq!(Pattern::parse(&Alphabet::text(), "[0-3x]")?.to_string(), "[0123x]");
    /// # Ok::<(), indet_algorithms::PatternError>(())
    /// ```
    pub fn parse(alphabet: &Alphabet, source: impl AsRef<[u8]>) -> Result<Self, PatternError> {
        let refuse = |message: String| Err(PatternError(message));
        let mut sets = Vec::new();
        let mut open: Option<(usize, ByteSet)> = None;
        let (source, mut range_start) = (source.as_ref(), None);
        let mut bytes = source.iter().copied().zip(1..);
        while let Some((byte, place)) = bytes.next().filter(|_| sets.len() <= Self::MAX_LENGTH) {
            let (byte, place) = match (byte, open) {
                (b'[', None) => {
                    open = Some((place, ByteSet::EMPTY));
                    continue;
                }
                (b']', Some((start, ByteSet::EMPTY))) => {
                    return refuse(format!("the set at position {start} is empty"));
                }
                (b']', Some((_, set))) => {
                    sets.push(set);
                    open = None;
                    continue;
                }
                (b'[' | b']', _) => {
                    let bracket = char::from(byte);
                    return refuse(format!(
                        "stray `{bracket}` at position {place}; write `\\{bracket}` for the letter"
                    ));
                }
                (b'\\', _) => match bytes.next() {
                    Some(escaped) => escaped,
                    None => return refuse(format!("the `\\` at position {place} escapes nothing")),
                },
                (0x80.., Some(_)) => {
                    return refuse(format!(
                        "the character at position {place} is not ASCII; a set holds single bytes"
                    ));
                }
                _ => (byte, place),
            };
            let Some((_, set)) = &mut open else {
                sets.push(set_of(alphabet, byte, place)?);
                continue;
            };
            let begins_range =
                !alphabet.is_sequence() && matches!(source[place..], [b'-', next, ..] if next != b']');
            match range_start.take() {
                Some(first) if first > byte => {
                    return refuse(format!(
                        "the range that ends at position {place} runs backwards; write `\\-` for the letter"
                    ));
                }
                Some(first) => *set = *set | (ByteSet::from_iter(first..=byte) & *alphabet.base()),
                None if begins_range => range_start = bytes.next().and(Some(byte)),
                None => *set = *set | set_of(alphabet, byte, place)?,
            }
        }
        match open {
            Some((start, _)) => refuse(format!("the set at position {start} has no closing `]`")),
            None => Self::from_sets(alphabet, sets),
        }
    }

    /// Takes every byte as a letter, with no syntax.
    pub fn from_letters(alphabet: &Alphabet, letters: &[u8]) -> Result<Self, PatternError> {
        let letters = letters.iter().take(Self::MAX_LENGTH + 1).zip(1..);
        let sets: Result<Vec<_>, _> = letters.map(|(&byte, place)| set_of(alphabet, byte, place)).collect();
        Self::from_sets(alphabet, sets?)
    }

    /// Takes one set of base letters per position.
    pub fn from_sets(
        alphabet: &Alphabet,
        sets: impl IntoIterator<Item = ByteSet>,
    ) -> Result<Self, PatternError> {
        let refuse = |message: String| Err(PatternError(message));
        let (mut letters, mut bytes, mut unnamed) = (Vec::new(), Vec::new(), Vec::new());
        let mut numbers = HashMap::new();
        let mut indeterminacy = Indeterminacy::None;
        for (set, place) in sets.into_iter().zip(1..) {
            let Some(member) = set.iter().next().filter(|_| set.is_subset(alphabet.base())) else {
                return refuse(format!("position {place} is not a set of {} letters", alphabet.name()));
            };
            let named = alphabet.letter_for(&set);
            letters.push(named.map(Letter::from).unwrap_or_else(|| {
                *numbers.entry(set).or_insert_with(|| {
                    unnamed.push((set, alphabet.accepted_by(&set, false)));
                    255 + unnamed.len() as Letter
                })
            }));
            bytes.push(named.unwrap_or(member));
            indeterminacy = indeterminacy.max(Indeterminacy::of(alphabet, &set));
            if place > Self::MAX_LENGTH {
                return refuse(format!("the pattern passes the limit of {} letters", Self::MAX_LENGTH));
            } else if unnamed.len() > Self::MAX_SETS {
                return refuse(format!("the pattern passes the limit of {} different sets", Self::MAX_SETS));
            }
        }
        if letters.is_empty() {
            return refuse("the pattern is empty".into());
        }
        Ok(Self { alphabet: alphabet.clone(), letters, bytes, unnamed, indeterminacy })
    }

    /// The number of letters.
    #[expect(clippy::len_without_is_empty, reason = "a pattern is never empty")]
    pub fn len(&self) -> usize {
        self.letters.len()
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The base letters of each position.
    pub fn sets(&self) -> impl DoubleEndedIterator<Item = &ByteSet> + ExactSizeIterator {
        self.letters.iter().map(|&letter| self.set(letter))
    }

    /// The text bytes that match each position.
    pub fn accepted(&self) -> impl ExactSizeIterator<Item = &ByteSet> {
        self.letters.iter().map(|&letter| match usize::from(letter) {
            byte @ ..256 => &self.alphabet.accepted(false)[byte],
            number => &self.unnamed[number - 256].1,
        })
    }

    /// The canonical bytes of the letters, unless the alphabet has no byte for one of the sets.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        self.unnamed.is_empty().then_some(&self.bytes)
    }

    /// The pattern as it reads on the other strand, if it is DNA.
    pub fn reverse_complement(&self) -> Option<Self> {
        let complement = |base| b"TGCA"[b"ACGT".iter().take_while(|&&other| other != base).count()];
        let sets = self.sets().rev().map(|set| set.iter().map(complement).collect());
        (self.alphabet.name() == "dna").then(|| Self::from_sets(&self.alphabet, sets).ok())?
    }

    pub(crate) fn letters(&self) -> &[Letter] {
        &self.letters
    }

    /// A text that the pattern matches. For a determinate pattern, the pattern itself.
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub(crate) fn set(&self, letter: Letter) -> &ByteSet {
        match u8::try_from(letter) {
            Ok(byte) => self.alphabet.set(byte),
            Err(_) => &self.unnamed[usize::from(letter) - 256].0,
        }
    }

    #[inline]
    pub(crate) fn is_indeterminate(&self, letter: Letter) -> bool {
        u8::try_from(letter).map_or(true, |byte| self.alphabet.is_indeterminate(byte))
    }

    /// One more than the highest letter that the pattern or a text can hold.
    pub(crate) fn letter_limit(&self) -> usize {
        256 + self.unnamed.len()
    }

    pub(crate) fn indeterminacy(&self) -> Indeterminacy {
        self.indeterminacy
    }

    pub(crate) fn heap(&self) -> usize {
        size_of_val(&*self.letters) + self.bytes.len() + size_of_val(&*self.unnamed)
    }
}

fn set_of(alphabet: &Alphabet, byte: u8, place: usize) -> Result<ByteSet, PatternError> {
    let (shown, name) = (byte.escape_ascii(), alphabet.name());
    match *alphabet.set(byte) {
        ByteSet::EMPTY => Err(PatternError(format!("`{shown}` at position {place} is not a {name} letter"))),
        set => Ok(set),
    }
}

/// Writes the syntax of [`Pattern::parse`], but with `\xNN` for a byte that is not printable ASCII.
impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |byte: u8| match byte {
            b'[' | b']' | b'\\' => format!("\\{}", char::from(byte)),
            b' '..=b'~' => char::from(byte).to_string(),
            _ => format!("\\x{byte:02x}"),
        };
        let member = |byte: u8| if byte == b'-' { "\\-".into() } else { written(byte) };
        self.letters.iter().try_for_each(|&letter| match u8::try_from(letter) {
            Ok(byte) => formatter.write_str(&written(byte)),
            Err(_) => write!(formatter, "[{}]", self.set(letter).iter().map(member).collect::<String>()),
        })
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{self}`")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_sets_are_one_letter() {
        let alphabet = Alphabet::text().with_letters([(b'X', "ab")]).unwrap();
        let pattern = Pattern::parse(&alphabet, r"[ba]X[cd][dc][a]\[[\]X]").unwrap();
        assert_eq!(pattern.letters(), [88, 88, 256, 256, 97, 91, 257]);
        assert_eq!(pattern.to_string(), r"XX[cd][cd]a\[[\]ab]");
    }

    #[test]
    fn a_dash_between_two_members_is_a_range() {
        let text = Alphabet::text().with_dont_care(b'*').unwrap();
        for (source, meant) in [
            ("a-c[a-c0-2]", "a-c[012abc]"),
            (r"[a-][-a][a\-c]", r"[\-a][\-a][\-ac]"),
            (r"[\[-\]]", r"[\[\\\]]"),
            ("[)-+]", "[)+]"),
        ] {
            assert_eq!(Pattern::parse(&text, source).unwrap().to_string(), meant);
        }
        assert!(Pattern::parse(&text, "[9-0]").unwrap_err().to_string().contains("runs backwards"));
        assert!(Pattern::parse(&Alphabet::dna(), "[A-C]").is_err());
    }

    #[test]
    fn errors_name_the_letter_and_its_place() {
        for (source, message) in [
            ("", "is empty"),
            ("ACQT", "`Q` at position 3"),
            ("AC-T", "`-` at position 3"),
            ("A[CG", "position 2 has no closing"),
            ("A[]", "position 2 is empty"),
            ("A]", "stray `]` at position 2"),
            ("[A[C]", "stray `[` at position 3"),
            ("A\\", "position 2 escapes nothing"),
            ("[é]", "position 2 is not ASCII"),
            (&"A".repeat(Pattern::MAX_LENGTH + 1), "limit of 1000000 letters"),
        ] {
            let error = Pattern::parse(&Alphabet::dna(), source).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }

    #[test]
    fn only_dna_has_a_reverse_complement() {
        let reversed = |alphabet| Pattern::parse(&alphabet, "ACRWBN").unwrap().reverse_complement();
        assert_eq!(reversed(Alphabet::dna()).unwrap().to_string(), "NVWYGT");
        assert!(reversed(Alphabet::protein()).is_none());
    }
}
