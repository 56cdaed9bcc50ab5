//! Finds the indeterminate letters of a text, which a filter that hashes must read in several ways.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

use crate::auto::watch::Watch;
use crate::byte_set::ones;
use crate::simd::{Vector, vectorize};
use crate::{Alphabet, ByteSet};

pub struct Ambiguity {
    level: Option<Level>,
    letters: ByteSet,
    /// By its low nibble, the rows in which a byte can be indeterminate. The top bit is not told apart.
    rows: [u8; 16],
    /// A quicker test, which tells only whether all the bytes that it has seen were determinate letters.
    pub watch: Option<Watch>,
    /// By byte.
    pub few: Box<[Few; 256]>,
}

/// The readings of an indeterminate letter that has at most four. For any other byte, `count` is 0.
#[derive(Clone, Copy, Default)]
pub struct Few {
    pub members: [u8; 4],
    pub count: u8,
}

/// A bit for each byte of a stretch: set where it may be an indeterminate letter.
#[derive(Default)]
pub struct Marks(Vec<u64>);

/// The base letters as which `byte` must be read.
#[inline(always)]
pub fn readings(alphabet: &Alphabet, byte: u8, within: bool) -> ByteSet {
    // A letter that lies within another has every member there, so one will do.
    if within { alphabet.set(byte).iter().take(1).collect() } else { *alphabet.set(byte) }
}

impl Ambiguity {
    /// `None` if the alphabet has no indeterminate letters.
    pub fn of(alphabet: &Alphabet, within: bool, level: Option<Level>) -> Option<Self> {
        alphabet.indeterminate().first()?;
        let letters: ByteSet = (0..=255).filter(|&byte| alphabet.is_indeterminate(byte)).collect();
        let mut rows = [0; 16];
        let mut few = Box::new([Few::default(); 256]);
        for byte in letters.iter() {
            rows[usize::from(byte & 15)] |= 1 << (byte >> 4 & 7);
            let (members, few) = (readings(alphabet, byte, within), &mut few[usize::from(byte)]);
            if members.len() <= few.members.len() {
                few.members.iter_mut().zip(members.iter()).for_each(|(known, member)| *known = member);
                few.count = members.len() as u8;
            }
        }
        Some(Self { level, letters, rows, watch: Watch::of(alphabet), few })
    }

    /// Marks `blocks`, unless it returns that none of their bytes needs a mark.
    pub fn mark(&self, blocks: &[[u8; 64]], Marks(marks): &mut Marks) -> bool {
        marks.resize(blocks.len() + 1, 0);
        marks[blocks.len()] = 0;
        let Some(level) = self.level else {
            for (marks, block) in marks.iter_mut().zip(blocks) {
                *marks = block
                    .iter()
                    .rev()
                    .fold(0, |bits, &byte| 2 * bits + u64::from(self.letters.contains(byte)));
            }
            return marks[..blocks.len()].iter().any(|&bits| bits != 0);
        };
        vectorize!(level, simd => {
            if self.watch.is_some_and(|watch| watch.passes(simd, blocks)) {
                return false;
            }
            const ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
            let (rows, row_bits, mut any) = (u8x64::table(simd, &self.rows), u8x64::table(simd, &ROW_BITS), 0);
            for (index, block) in blocks.iter().enumerate() {
                let bytes = u8x64::load_array_ref(simd, block);
                let found = rows.look_up_low(bytes & 15) & row_bits.look_up_low(bytes >> 4);
                marks[index] = !found.simd_eq(0).to_bitmask();
                any |= marks[index];
            }
            any != 0
        })
    }
}

impl Marks {
    /// The marks of `length` bytes, at most 16, from `first` on.
    #[inline(always)]
    pub fn at(&self, first: usize, length: usize) -> u16 {
        let pair = u128::from(self.0[first / 64]) | u128::from(self.0[first / 64 + 1]) << 64;
        ((pair >> (first % 64)) as u32 & ((1 << length) - 1)) as u16
    }

    /// Lists the starts of those of `count` samples, `step` bytes apart, that have marks among `length` bytes.
    #[inline(always)]
    pub fn list(&self, length: usize, step: usize, count: usize, starts: &mut Vec<u32>) {
        starts.clear();
        let grid = (0..64).step_by(step).fold(0_u64, |grid, bit| grid | 1 << bit);
        let doublings = [1, 2, 4, 8].map(|reach: usize| reach.min(length.saturating_sub(reach)));
        let (end, slip, mut phase) = (count * step, step - 64 % step, 0);
        for word in 0..end.div_ceil(64).min(self.0.len() - 1) {
            // The starts up to `length` − 1 bytes before a mark, in this word or the first in the next.
            let near = doublings.iter().fold(self.0[word], |near, &shift| near | near >> shift);
            let near_next = u64::MAX.unbounded_shl(65 + self.0[word + 1].trailing_zeros() - length as u32);
            for bit in ones((near | near_next) & grid << phase) {
                starts.push((64 * word + bit) as u32);
            }
            phase += slip;
            phase -= if phase >= step { step } else { 0 };
        }
        starts.truncate(starts.partition_point(|&start| (start as usize) < end));
    }
}
