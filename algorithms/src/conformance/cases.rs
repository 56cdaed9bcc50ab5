//! The suite's inputs: the papers' examples, exhaustive small cases, seeded random ones, and traps.

use std::fmt;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::Trap;
use crate::{Alphabet, Constraint, Hit, Pattern, Text};

/// A text and its patterns.
pub struct Case {
    /// The text as a file would hold it, in mixed case where the alphabet allows.
    pub raw: Vec<u8>,
    /// The text.
    pub text: Text,
    /// The patterns.
    pub patterns: Vec<Pattern>,
}

impl Case {
    /// Parses the `patterns`, and panics if one is not valid.
    pub fn new<P: AsRef<[u8]>>(alphabet: &Alphabet, text: impl AsRef<[u8]>, patterns: &[P]) -> Self {
        let patterns =
            patterns.iter().map(|source| Pattern::parse(alphabet, source).expect("a valid pattern"));
        Self::of(alphabet, text.as_ref().to_vec(), patterns.collect())
    }

    pub(super) fn of(alphabet: &Alphabet, raw: Vec<u8>, patterns: Vec<Pattern>) -> Self {
        Self { text: Text::new(alphabet, raw.clone()), raw, patterns }
    }

    /// The occurrences, by the definitions.
    pub fn expected(&self, constraint: Constraint) -> Vec<Hit> {
        super::oracle::search(&self.text, &self.patterns, constraint)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{:?} in `{}` over {:?}",
            self.patterns,
            self.raw.escape_ascii(),
            self.text.alphabet()
        )
    }
}

/// Every case, always in the same order.
pub fn cases() -> impl Iterator<Item = Case> {
    let traps = Trap::all(1, &Trap::LENGTHS).into_iter().map(|trap| trap.case());
    examples().into_iter().map(|example| example.0).chain(exhaustive()).chain(random()).chain(traps)
}

fn text_with(letters: &[(u8, &str)]) -> Alphabet {
    Alphabet::text().with_letters(letters.iter().copied()).expect("valid letters")
}

/// The papers' examples and the counterexamples to their pseudocode: the starts without constraint,
/// and under the local one.
pub(super) fn examples() -> Vec<(Case, &'static [usize], &'static [usize])> {
    let (five, five_six) = (text_with(&[(b'5', "12")]), text_with(&[(b'5', "123"), (b'6', "234")]));
    let sets =
        text_with(&[(b'X', "ab"), (b'Y', "ac"), (b'Z', "abc")]).with_dont_care(b'*').expect("a free byte");
    let (dna, protein) = (Alphabet::dna(), Alphabet::protein());
    let case = |alphabet, text: &str, pattern: &str| Case::new(alphabet, text, &[pattern]);
    vec![
        // Holub, Smyth and Wang, section 3.
        (case(&five, "1122", "152"), &[0, 1], &[0, 1]),
        (case(&five, "121", "551"), &[0], &[]),
        (case(&five, "115", "512"), &[0], &[]),
        (case(&five, "515", "512"), &[0], &[0]),
        (case(&five_six, "611", "515"), &[0], &[]),
        (case(&five_six, "613", "515"), &[0], &[0]),
        // Their Figure 2 accepts this, and dropping trailing don't-cares would find a third.
        (case(&sets, "XZZ", "abX"), &[0], &[]),
        (case(&sets, "abcabcab", "ab**"), &[0, 3], &[]),
        // Smyth, Wang and Yu: borders over an indeterminate text letter, and a state that stays 0.
        (case(&sets, "aXb", "ab"), &[0, 1], &[0, 1]),
        (case(&sets, "a", "a"), &[0], &[0]),
        // Mhaskar and Smyth: Figure 5, and the occurrence that Figure 3 misses.
        (case(&sets, "aabaabaaXbaaY", "aabaa"), &[0, 3, 7], &[0, 3, 7]),
        (case(&sets, "aXXba", "aba"), &[0, 2], &[2]),
        // Tarhio and Peltola: `n` shares the code of `a`, and the pattern's own q-gram must shift.
        (case(&sets, "ccnccccaccc", "ccaccc"), &[5], &[5]),
        (case(&dna, "ACGTACGTACGT", "ACGTACGT"), &[0, 4], &[0, 4]),
        // Kim and Kim: the very end, the empty register, and letters without a code.
        (case(&dna, "GTACGATCA", "GATCA"), &[4], &[4]),
        (case(&dna, "CGTCC-ACGT", "AACGT"), &[], &[]),
        // Gaps, and the IUPAC codes.
        (case(&dna, "AC-GT", "CNG"), &[], &[]),
        (case(&dna, "AUGGUA", "GGT"), &[2], &[2]),
        (case(&protein, "MKDLNLM", "BL"), &[2, 4], &[2, 4]),
    ]
}

/// Every string of `letters` with a length in `lengths`.
fn strings(letters: &'static str, lengths: std::ops::RangeInclusive<u32>) -> impl Iterator<Item = Vec<u8>> {
    let letters = letters.as_bytes();
    lengths.flat_map(move |length| {
        let digit = move |number: usize, place| letters[number / letters.len().pow(place) % letters.len()];
        (0..letters.len().pow(length))
            .map(move |number| (0..length).map(|place| digit(number, place)).collect())
    })
}

/// All short patterns in all short texts, for each model.
fn exhaustive() -> impl Iterator<Item = Case> {
    let alphabet = Alphabet::dna();
    let models = [("AC", 4, "AC", 7), ("ACN", 3, "ACN-", 4), ("ACMS", 3, "ACG", 4), ("ACMV", 3, "ACMVS", 4)];
    models.into_iter().flat_map(move |(in_pattern, m, in_text, n)| {
        let (alphabet, patterns) = (alphabet.clone(), strings(in_pattern, 1..=m).collect::<Vec<_>>());
        strings(in_text, 0..=n).map(move |text| Case::new(&alphabet, text, &patterns))
    })
}

/// Seeded choices for tests.
#[doc(hidden)]
pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: usize) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed as u64))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}

/// Small alphabets, repeats and planted occurrences, or nothing would ever match.
fn random() -> impl Iterator<Item = Case> {
    const LENGTHS: [usize; 24] =
        [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 16, 17, 25, 31, 32, 33, 63, 64, 65, 127, 128, 129, 200, 1000];
    let sets =
        text_with(&[(b'X', "ab"), (b'Y', "bc"), (b'Z', "abc")]).with_dont_care(b'*').expect("a free byte");
    // Each alphabet with its determinate letters, its don't-care, and its indeterminate letters.
    type World = (Alphabet, &'static [u8], &'static [u8], &'static [u8]);
    let worlds: [World; 8] = [
        (Alphabet::dna(), b"ACGT", b"N", b"RYSWKMBDHVN"),
        (Alphabet::dna(), b"ACGTacgtUuACGT-\n\xc1", b"NnI", b"RrySN"),
        (Alphabet::dna().with_letters([(b'?', "AC")]).expect("a free byte"), b"AC", b"N", b"?S"),
        (Alphabet::protein(), b"DNEQILKAdneqilka*", b"Xx", b"BZJXb"),
        (Alphabet::text(), b"ab", b"", b""),
        (Alphabet::text(), b"etaoin shrdlu\0\x80\xe5\xff[", b"", b""),
        (sets.clone(), b"abc", b"*", b"XYZ*"),
        (sets, b"abcdefghijkA\xe1", b"*", b"XYZ"),
    ];
    let combinations = worlds.len() * LENGTHS.len();
    (0..8 * combinations).map(move |seed| {
        let dice = &mut Dice::new(seed);
        let (alphabet, plain, dont_care, wide) = &worlds[seed % worlds.len()];
        let m = LENGTHS[seed / worlds.len() % LENGTHS.len()];
        let none: &[u8] = b"";
        let (in_pattern, in_text) =
            [(none, none), (dont_care, dont_care), (wide, none), (wide, wide)][seed / combinations % 4];

        let n = m + dice.pick(&[0, 1, 20, 70, 300, 2500]);
        let period = dice.pick(&[1, 2, 5, n, n, n]);
        let mut text: Vec<u8> = (0..n).map(|_| dice.pick(plain)).collect();
        (period..n).for_each(|index| {
            text[index] = if dice.below(50) == 0 { text[index] } else { text[index - period] }
        });
        let is_letter = |byte: &u8| !alphabet.set(*byte).is_empty();
        let mut sources: Vec<Vec<u8>> = Vec::new();
        for index in 0..dice.pick(&[1, 1, 1, 2, 5, 20]) {
            // Later patterns may be shorter, so some lie inside others, and some are equal.
            let length = if index == 0 || dice.below(2) == 0 { m } else { 1 + dice.below(m) };
            let start = dice.below(n - length + 1);
            let source: Vec<u8> = text[start..start + length]
                .iter()
                .map(|byte| if is_letter(byte) { *byte } else { plain[0] })
                .collect();
            for start in [0, n - length, dice.below(n - length + 1)] {
                text[start..start + length].copy_from_slice(&source);
            }
            sources.push(source);
        }
        let last = sources.last_mut().expect("at least one pattern");
        if dice.below(4) == 0 {
            let (index, letter) = (dice.below(last.len()), plain[dice.below(2)]);
            last[index] = letter;
        }
        let mut blur = |string: &mut Vec<u8>, letters: &[u8]| {
            let rarity = dice.pick(&[2, 8, 100]);
            for byte in string.iter_mut().filter(|_| !letters.is_empty()) {
                let letter = dice.pick(letters);
                if dice.below(rarity) == 0 && alphabet.set(letter).intersects(alphabet.set(*byte)) {
                    *byte = letter;
                }
            }
        };
        blur(&mut text, in_text);
        sources.iter_mut().for_each(|source| blur(source, in_pattern));
        let mut pattern = |source: &Vec<u8>| {
            // Sets that have no byte in the alphabet.
            let widen = seed / combinations % 4 >= 2 && dice.below(2) == 0;
            let set = |&byte: &u8| match widen && dice.below(6) == 0 {
                true => *alphabet.set(byte) | *alphabet.set(dice.pick(plain)),
                false => *alphabet.set(byte),
            };
            Pattern::from_sets(alphabet, source.iter().map(set)).expect("sets of base letters")
        };
        Case::of(alphabet, text, sources.iter().map(&mut pattern).collect())
    })
}
