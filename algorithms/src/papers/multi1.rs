//! MULTI1: Kim and Kim (1999), Figure 1.
//!
//! Letters get codes of E bits, and a register T holds the last letters read. Its low H bits index a
//! table of patterns, each compared with T under its mask. O(n) time plus the comparisons.
//!
//! Departures: the figure tests before it shifts the last letter in, and so misses an occurrence at the
//! very end. A pattern longer than the word is filtered by its tail and verified. The 2-bit DNA code
//! has no value for other letters and an empty register reads as `aaa…`, so its matches are verified.
//!
//! As in the paper, H is as large as the shortest pattern allows, up to 20. The variant `FITTED` takes
//! only about 1,000 entries per pattern, so that the table of a small set stays in a near cache. The
//! entries of one hash value are kept in one of two [ways](super::chains).
//!
//! ```
//! assert_eq!(indet_algorithms::example("multi1", "AAC", "AC-ACAAC"), [5]);
//! ```

use super::chains::{Chains, Entry, Head};
use super::fingerprint::nucleotide;
use crate::buckets::wrapping;
use crate::matcher::Kernel;
use crate::tape::{Reads, Tape};
use crate::{ByteSet, Haystack, Pattern, Problem, Sink};

const MOST_HASH_BITS: usize = 20;
/// A fitted table has 2¹⁰ entries per pattern, so that under one letter in 500 meets a chain by chance.
const FITTED_BITS_PER_PATTERN: usize = 10;

pub struct Multi1<C, const FITTED: bool = false, E = Compact> {
    encoding: E,
    heads: Vec<Option<Head>>,
    chains: C,
    /// The patterns, end to end.
    letters: Vec<u8>,
    /// Where each begins.
    offsets: Vec<usize>,
}

/// Gives each letter a code.
pub trait Encoding: 'static {
    /// For the `letters` of all patterns.
    fn new(letters: &[u8]) -> Self;
    fn push(&self, register: u64, letter: u8) -> u64;
    /// The length of the codes of these `letters` together.
    fn bits(&self, letters: &[u8]) -> usize;
    /// Whether an equal code proves that the pattern of this `entry` occurs.
    fn proves(&self, entry: &Entry) -> bool;

    /// H, for a table that should have at `most` so many bits. No code of the `entries` may then be shorter.
    fn hash_bits(entries: &mut Vec<Entry>, most: usize) -> usize {
        entries.iter().map(|entry| entry.mask.count_ones() as usize).fold(most, usize::min)
    }
}

/// The paper's, in which all codes are as long.
pub struct Compact {
    codes: [u16; 256],
    /// E.
    bits: usize,
    /// The longest pattern that equal codes prove to occur.
    proves: usize,
}

impl Encoding for Compact {
    fn new(letters: &[u8]) -> Self {
        let (mut codes, mut distinct) = ([0_u16; 256], 0);
        for &letter in letters {
            if codes[usize::from(letter)] == 0 {
                distinct += 1;
                codes[usize::from(letter)] = distinct;
            }
        }
        let letters: ByteSet = (0..=255).filter(|&letter| codes[usize::from(letter)] != 0).collect();
        if letters == ByteSet::of(b"ACGT") || letters == ByteSet::of(b"acgt") {
            return Self {
                codes: std::array::from_fn(|letter| nucleotide(letter as u8).into()),
                bits: 2,
                proves: 0,
            };
        }
        let bits = distinct.ilog2() as usize + 1;
        Self { codes, bits, proves: 64 / bits }
    }

    #[inline(always)]
    fn push(&self, register: u64, letter: u8) -> u64 {
        register << self.bits | u64::from(self.codes[usize::from(letter)])
    }

    fn bits(&self, letters: &[u8]) -> usize {
        letters.len() * self.bits
    }

    #[inline(always)]
    fn proves(&self, entry: &Entry) -> bool {
        entry.length as usize <= self.proves
    }
}

impl<C: Chains, const FITTED: bool, E: Encoding> Kernel for Multi1<C, FITTED, E> {
    fn prepare(problem: &Problem) -> Self {
        let patterns = problem.patterns;
        let (mut letters, mut offsets) = (Vec::new(), Vec::with_capacity(patterns.len()));
        for pattern in patterns {
            offsets.push(letters.len());
            letters.extend_from_slice(pattern.bytes());
        }
        let encoding = E::new(&letters);

        let entry = |(pattern, index): (&Pattern, u32)| Entry {
            code: pattern.bytes().iter().fold(0, |register, &letter| encoding.push(register, letter)),
            mask: u64::MAX >> 64_usize.saturating_sub(encoding.bits(pattern.bytes())),
            length: pattern.len() as u32,
            pattern: index,
        };
        let mut entries: Vec<_> = patterns.iter().zip(0..).map(entry).collect();

        let fitted = patterns.len().ilog2() as usize + FITTED_BITS_PER_PATTERN;
        let hash_bits =
            E::hash_bits(&mut entries, if FITTED { fitted.min(MOST_HASH_BITS) } else { MOST_HASH_BITS });
        let mut heads = vec![None; 1 << hash_bits];
        Self { chains: C::new(entries, &mut heads), heads, encoding, letters, offsets }
    }

    fn run(&self, haystack: &mut Haystack, reads: impl Reads, sink: &mut Sink) {
        let text = Tape::new(haystack.bytes(), reads);
        let heads = wrapping(&self.heads);
        let mut register = 0;
        for (index, letter) in text.iter().enumerate() {
            register = self.encoding.push(register, letter);
            if let Some(head) = heads(register as usize) {
                self.test_chain(head, register, text.slice(..=index), sink);
            }
        }
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.heads) + self.chains.heap() + self.letters.len() + size_of_val(&*self.offsets)
    }
}

impl<C: Chains, const FITTED: bool, E: Encoding> Multi1<C, FITTED, E> {
    /// Tests the patterns of one hash entry against the end of `read`.
    #[inline(never)]
    fn test_chain(&self, head: Head, register: u64, read: Tape<impl Reads>, sink: &mut Sink) {
        self.chains.for_each(
            head,
            #[inline(always)]
            |entry @ &Entry { code, mask, length, pattern }| {
                let (length, pattern) = (length as usize, pattern as usize);
                if register & mask == code
                    && let Some(start) = read.len().checked_sub(length)
                    && (self.encoding.proves(entry)
                        || read.slice(start..).starts_with(&self.letters[self.offsets[pattern]..][..length]))
                {
                    sink.report(pattern, start);
                }
            },
        );
    }
}

/// The paper misprints the text's codes.
#[test]
fn example_2_encodes_in_three_bits() {
    let encoding = Compact::new(b"encoding");
    let codes = b"Compact encoding can".map(|letter| format!("{:03b}", encoding.push(0, letter))).join(" ");
    assert_eq!(encoding.bits, 3);
    assert_eq!(codes, "000 100 000 000 000 011 000 000 001 010 011 100 101 110 010 111 000 011 000 010");
}

#[test]
fn the_table_is_as_large_as_the_shortest_pattern_allows() {
    use super::chains::Arrays;
    let dna = crate::Alphabet::dna();
    let entries = |source: &str| {
        let (text, patterns) = (crate::Text::new(&dna, Vec::new()), [Pattern::parse(&dna, source).unwrap()]);
        let problem = Problem::new(&text, &patterns);
        [
            Multi1::<Arrays>::prepare(&problem).heads.len(),
            Multi1::<Arrays, true>::prepare(&problem).heads.len(),
        ]
    };
    assert_eq!(entries("ACGT"), [1 << 8, 1 << 8]);
    assert_eq!(entries("ACGTACGTACGT"), [1 << 20, 1 << 10]);
}
