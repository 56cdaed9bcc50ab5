//! A guess at how frequent each letter is in the text, made from the alphabet and the pattern alone. Sampling a short
//! text would take as long as searching it. Where the guess is bad, a filter gives up and the next takes over.

use crate::ByteSet;
use crate::auto::compiled::{Compiled, Letter};
use crate::byte_set::ones;

/// The positions of a pattern among which its rare letters are sought.
pub const SPAN: usize = 64;

const ENGLISH: [f32; 64] = zipf(b" etaoinhsrdlumwcfgy,p\nb.vk", 2.0, 0.002);
const PROTEIN: [f32; 64] = zipf(b"LAESGVKIRDTPNQFYMHCW", 7.0, 0.0002);
const DNA: [f32; 64] = zipf(b"ATCG", 1000.0, 0.0002);
/// The share of each of the first few indeterminate letters that were declared for a text.
const DECLARED: f32 = 0.02;

/// The `usual` letters, from the commonest on, are as frequent as the inverse of their rank. That begins at `first`.
const fn zipf(usual: &[u8], first: f32, others: f32) -> [f32; 64] {
    let (mut shares, mut total, mut rank) = ([others; 64], 0.0, 0);
    while rank < usual.len() {
        (total, rank) = (total + 1.0 / (first + rank as f32), rank + 1);
    }
    while rank > 0 {
        rank -= 1;
        shares[usual[rank] as usize % 64] += 1.0 / ((first + rank as f32) * total);
    }
    shares
}

/// The share of the text by the low six bits of a byte, its *residue*.
pub struct Prior([f32; 64]);

impl Prior {
    pub fn new(patterns: &Compiled, pattern: u32) -> Self {
        let mut shares = match patterns.alphabet.name() {
            "dna" => return Self(DNA),
            "protein" => return Self(PROTEIN),
            _ => ENGLISH,
        };
        let residue = |&byte: &u8| usize::from(byte % 64);
        patterns.alphabet.indeterminate().iter().take(8).for_each(|byte| shares[residue(byte)] += DECLARED);
        // The text need not be English. A letter that the pattern repeats should be as frequent as it is there.
        let (bytes, mut repeats) = (patterns.bytes(pattern), [0.0; 64]);
        let one = 1.0 / bytes.len().min(SPAN) as f32;
        for residue in bytes.iter().take(SPAN).map(residue) {
            shares[residue] = shares[residue].max(repeats[residue]);
            repeats[residue] += one;
        }
        Self(shares)
    }

    /// The share of the text that has one of these `residues`.
    pub fn share(&self, residues: u64) -> f32 {
        ones(residues).map(|residue| self.0[residue]).sum::<f32>().min(1.0)
    }
}

/// The residues of the `bytes`, as a bit each.
pub fn residues(bytes: &ByteSet) -> u64 {
    bytes.low_bits(6) as u64
}

/// The different letters in the [`SPAN`] of `pattern`, each with a bit for its offsets.
pub fn census(patterns: &Compiled, pattern: u32) -> Vec<(Letter, u64)> {
    // Two sets without a byte may share a slot. The later is then left out, and not tested.
    let (letters, mut slots, mut firsts) = (patterns.letters(pattern), [0_u64; 256 + SPAN], 0);
    let slot = |letter: Letter| (letter as usize).min(256 + letter as usize % SPAN);
    for (offset, &letter) in letters.iter().enumerate().take(SPAN) {
        let offsets = &mut slots[slot(letter)];
        firsts |= u64::from(*offsets == 0) << offset;
        *offsets |=
            u64::from(letters[(*offsets | 1 << offset).trailing_zeros() as usize] == letter) << offset;
    }
    let mut kinds = Vec::with_capacity(firsts.count_ones() as usize);
    kinds.extend(ones(firsts).map(|offset| (letters[offset], slots[slot(letters[offset])])));
    kinds
}
