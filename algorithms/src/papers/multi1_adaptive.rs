//! [MULTI1](super::multi1) with an encoding that adapts to the patterns, which Kim and Kim (1999) leave open in their
//! discussion.
//!
//! Letters get Huffman's codes for their frequencies in the patterns. The H bits of a hash value then hold as many of a
//! pattern's last letters as it takes to tell patterns apart, and all values are about as likely. Read from the low
//! end, no code begins another, so equal bits still mean equal letters.
//!
//! Departure: the paper keeps H within the code of the shortest pattern. Words of three letters would then leave no
//! encoding any choice, since the paper's already tells their last three letters apart. So a pattern whose code is
//! shorter than H is entered at every hash value that ends with that code.
//!
//! ```
//! assert_eq!(indet_algorithms::example("multi1_adaptive", "AAC", "AC-ACAAC"), [5]);
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::chains::{Arrays, Entry};
use super::multi1::{Encoding, Multi1};

/// The most entries that short patterns may add for each pattern of the set. H is lowered until they keep to that.
const MOST_COPIES: usize = 4;

pub type Multi1Adaptive = Multi1<Arrays, true, Huffman>;

pub struct Huffman {
    codes: [u64; 256],
    lengths: [u8; 256],
}

impl Encoding for Huffman {
    fn new(letters: &[u8]) -> Self {
        let mut counts = [0_usize; 256];
        letters.iter().for_each(|&letter| counts[usize::from(letter)] += 1);
        // Each tree is its weight and its leaves. The letters that no pattern has are one leaf.
        let (others, used): (Vec<usize>, Vec<usize>) = (0..256).partition(|&letter| counts[letter] == 0);
        let leaves = used.into_iter().map(|letter| (counts[letter], vec![letter]));
        let mut trees = BinaryHeap::from_iter(leaves.chain([(0, others)]).map(Reverse));

        let (mut codes, mut lengths) = ([0; 256], [0; 256]);
        while let (Some(Reverse(left)), Some(Reverse(right))) = (trees.pop(), trees.pop()) {
            for (bit, leaves) in [(0, &left.1), (1, &right.1)] {
                for &letter in leaves {
                    (codes[letter], lengths[letter]) = (codes[letter] << 1 | bit, lengths[letter] + 1);
                }
            }
            trees.push(Reverse((left.0 + right.0, [left.1, right.1].concat())));
        }
        Self { codes, lengths }
    }

    #[inline(always)]
    fn push(&self, register: u64, letter: u8) -> u64 {
        register << self.lengths[usize::from(letter)] | self.codes[usize::from(letter)]
    }

    fn bits(&self, letters: &[u8]) -> usize {
        letters.iter().map(|&letter| usize::from(self.lengths[usize::from(letter)])).sum()
    }

    #[inline(always)]
    fn proves(&self, entry: &Entry) -> bool {
        entry.mask != u64::MAX
    }

    fn hash_bits(entries: &mut Vec<Entry>, most: usize) -> usize {
        let copies =
            |entry: &Entry, bits: usize| 1_usize << bits.saturating_sub(entry.mask.count_ones() as usize);
        let is_affordable = |&bits: &usize| {
            entries.iter().map(|entry| copies(entry, bits) - 1).sum::<usize>() <= MOST_COPIES * entries.len()
        };
        let bits = (1..=most).rfind(is_affordable).unwrap_or(1);

        // A copy takes the missing bits of its hash value into its code and its mask.
        let copy = |entry: Entry, above: u64| Entry {
            code: entry.code | above.unbounded_shl(entry.mask.count_ones()),
            mask: entry.mask | ((1 << bits) - 1),
            ..entry
        };
        let all = |&entry: &Entry| (0..copies(&entry, bits) as u64).map(move |above| copy(entry, above));
        *entries = entries.iter().flat_map(all).collect();
        bits
    }
}

#[test]
fn frequent_letters_get_short_codes_and_no_code_ends_another() {
    let encoding = Huffman::new(b"eeeeeeeeettttaaz");
    assert_eq!(b"etaz ?".map(|letter| encoding.bits(&[letter])), [1, 2, 3, 4, 4, 4]);
    for (one, other) in b"etaz".iter().flat_map(|&one| b"etaz ".map(|other| (one, other))) {
        let mask = (1 << encoding.bits(&[one])) - 1;
        assert_eq!(encoding.push(0, other) & mask == encoding.push(0, one), one == other);
    }
}
