//! A guess at how frequent each letter is in the text, made from the alphabet and the pattern alone. Sampling a short
//! text would take as long as searching it. Where the guess is bad, a filter gives up and the next takes over.

use crate::ByteSet;
use crate::auto::compiled::{Compiled, Letter};
use crate::byte_set::ones;

/// The positions of a pattern among which its rare letters are sought.
pub const SPAN: usize = 64;

const ENGLISH: [f32; 256] = zipf(b" etaoinhsrdlumwcfgy,p\nb.vk", 2.0, 0.0005);
const PROTEIN: [f32; 256] = zipf(b"LAESGVKIRDTPNQFYMHCW", 7.0, 0.00005);
const DNA: [f32; 256] = zipf(b"ATCG", 1000.0, 0.00005);
/// The share of each of the first few indeterminate letters that were declared for a text.
const DECLARED: f32 = 0.02;

/// The `usual` letters, from the commonest on, are as frequent as the inverse of their rank. That begins at `first`.
const fn zipf(usual: &[u8], first: f32, others: f32) -> [f32; 256] {
    let (mut shares, mut total, mut rank) = ([others; 256], 0.0, 0);
    while rank < usual.len() {
        (total, rank) = (total + 1.0 / (first + rank as f32), rank + 1);
    }
    while rank > 0 {
        rank -= 1;
        shares[usual[rank] as usize] += 1.0 / ((first + rank as f32) * total);
    }
    shares
}

/// The share of the text that each byte has.
pub struct Prior([f32; 256]);

impl Prior {
    pub fn new(patterns: &Compiled, pattern: u32) -> Self {
        let mut shares = match patterns.alphabet.name() {
            "dna" => return Self(DNA),
            "protein" => return Self(PROTEIN),
            _ => ENGLISH,
        };
        patterns.alphabet.indeterminate().iter().take(8).for_each(|&byte| shares[byte as usize] += DECLARED);
        // The text need not be English. A letter that the pattern repeats should be as frequent as it is there.
        let (bytes, mut repeats) = (patterns.bytes(pattern), [0.0; 256]);
        let one = 1.0 / bytes.len().min(SPAN) as f32;
        for byte in bytes.iter().take(SPAN).map(|&byte| usize::from(byte)) {
            shares[byte] = shares[byte].max(repeats[byte]);
            repeats[byte] += one;
        }
        Self(shares)
    }

    pub fn share(&self, bytes: &ByteSet) -> f32 {
        bytes.iter().map(|byte| self.0[usize::from(byte)]).sum::<f32>().min(1.0)
    }

    /// The share of the text whose low six bits are among the `residues`.
    pub fn share_of_residues(&self, residues: u64) -> f32 {
        let share = |low: usize| self.0[low] + self.0[low + 64] + (self.0[low + 128] + self.0[low + 192]);
        ones(residues).map(share).sum::<f32>().min(1.0)
    }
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
