//! Hash Chain: Palmer, Faro and Scafiti (2024).
//!
//! A table has a word for each hash of a q-gram of the pattern. Its bits, the *links*, stand for the q-grams
//! that can come just before that one. The window is read backwards, a q-gram at a time, while each is
//! linked to the one after it. Then the next window starts just inside the one that was not. O(mn) time at worst.
//!
//! The paper tries every q from 1 to 8 and reports the best. Here [`best_q`] chooses beforehand.
//!
//! ```
//! assert_eq!(indet_algorithms::example("hash_chain", "TCATC", "TCATCATCAT"), [0, 3]);
//! ```

use std::cell::Cell;

use crate::matcher::{Counted, Single};
use crate::tape::{Examined, Reads, Tape};
use crate::{Matcher, Pattern, Problem, Sink, Unsupported};

/// The paper's α, as its authors choose it for each q.
const fn table_bits(q: usize) -> usize {
    match q {
        1 => 8,
        2 | 3 => 11,
        _ => 12,
    }
}
const LARGEST_TABLE: usize = 1 << 12;

pub struct HashChain<const Q: usize> {
    pattern: Vec<u8>,
    /// The paper's F.
    links: Box<[u32; LARGEST_TABLE]>,
    /// The hash at which the chain from the pattern's end stops: the paper's H_m.
    last_of_chain: usize,
}

pub fn prepare(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    fn with<const Q: usize>(pattern: &Pattern) -> Box<dyn Matcher> {
        Box::new(Counted(HashChain::<Q>::new(pattern)))
    }
    let pattern = &problem.patterns[0];
    Ok(match best_q(pattern.len(), problem.text.letters().len()) {
        1 => with::<1>(pattern),
        2 => with::<2>(pattern),
        3 => with::<3>(pattern),
        4 => with::<4>(pattern),
        5 => with::<5>(pattern),
        _ => with::<8>(pattern),
    })
}

/// The q that was fastest on DNA, and on English and protein, for a pattern of `length` letters.
fn best_q(length: usize, text_letters: usize) -> usize {
    // The lengths from which q is 2, 3, 4, 5, 8 and 5 again: the hashes of 8-grams fill too few words for more.
    let steps = if text_letters <= 8 { [2, 3, 6, 10, 40, 2048] } else { [2, 5, 14, 24, 40, 2048] };
    [1, 2, 3, 4, 5, 8, 5][steps.iter().filter(|&&step| length >= step).count()]
}

#[inline(always)]
fn hash<const Q: usize>(gram: &[u8; Q]) -> usize {
    match gram.first_chunk() {
        Some(&letters) => hash_of_eight(letters),
        None => hash_by_letters(gram),
    }
}

#[inline(always)]
fn hash_by_letters<const Q: usize>(gram: &[u8; Q]) -> usize {
    gram.iter().rev().fold(0, |hash, &letter| (hash << (table_bits(Q) / Q)) + usize::from(letter))
}

/// The hash of eight letters, from one load. Letter by letter, it compiles to slower code than the authors' C does.
#[inline(always)]
fn hash_of_eight(letters: [u8; 8]) -> usize {
    const EVEN_LETTERS: u64 = 0x00ff_00ff_00ff_00ff;
    /// Adds up four pairs in the top 16 bits, each two bits higher than the one before.
    const WEIGHTS: u64 = 0x0001_0004_0010_0040;
    let word = u64::from_le_bytes(letters);
    let pairs = (word & EVEN_LETTERS) + 2 * (word >> 8 & EVEN_LETTERS);
    (pairs.wrapping_mul(WEIGHTS) >> 48) as usize
}

#[inline(always)]
fn link(hash: usize) -> u32 {
    1 << (hash % 32)
}

impl<const Q: usize> Single for HashChain<Q> {
    fn new(pattern: &Pattern) -> Self {
        let pattern = pattern.bytes().to_vec();
        let hash_at = |start: usize| hash::<Q>(pattern[start..].first_chunk().expect("a q-gram fits there"));
        let (starts, mut links) = (pattern.len() - Q + 1, Box::new([0; LARGEST_TABLE]));
        for first in 0..starts.min(Q) {
            let mut before = hash_at(first);
            for start in (first + Q..starts).step_by(Q) {
                let current = hash_at(start);
                links[current % Self::WORDS] |= link(before);
                before = current;
            }
        }
        // The first q-grams follow none, but their words must not be empty.
        for first in (0..starts.min(Q)).map(|start| hash_at(start) % Self::WORDS) {
            links[first] = links[first].max(1);
        }
        Self { last_of_chain: hash_at(pattern.len() % Q), pattern, links }
    }

    fn search(&self, text: Tape<impl Reads>, sink: &mut Sink) {
        let (m, table, last) = (self.pattern.len(), &*self.links, Cell::new(0));
        text.skip_and_slide(
            (m, m - Q + 1),
            #[inline(always)]
            |window| {
                last.set(hash::<Q>(window.last()));
                table[last.get() % Self::WORDS].into()
            },
            #[inline(always)]
            |window, links| self.follow_chain(window, last.get(), links as u32),
            |start| {
                if text.slice(start..).starts_with_in_words(&self.pattern) {
                    sink.report(0, start);
                }
            },
        );
    }

    fn heap(&self) -> usize {
        self.pattern.len() + size_of_val(&*self.links)
    }
}

impl<const Q: usize> HashChain<Q> {
    const WORDS: usize = 1 << table_bits(Q);

    /// Reads on from the window's last q-gram, which has the hash `current`. A hit's whole chain is linked.
    #[inline(always)]
    fn follow_chain(&self, window: Tape<impl Reads>, mut current: usize, mut links: u32) -> Examined {
        let mut unread = window.len() - Q;
        while unread >= Q {
            current = hash::<Q>(window.slice(..unread).last());
            unread -= Q;
            if links & link(current) == 0 {
                return Examined { is_hit: false, shift: unread + 1 };
            }
            links = self.links[current % Self::WORDS];
        }
        Examined { is_hit: current == self.last_of_chain, shift: 1 }
    }
}

#[test]
fn eight_letters_hash_alike_both_ways() {
    // Every mix of the lowest and the highest letter, where a carry would show.
    for highest in 0..=u8::MAX {
        let letters = std::array::from_fn(|index| (highest >> index & 1) * u8::MAX);
        assert_eq!(hash_of_eight(letters), hash_by_letters(&letters));
    }
}
