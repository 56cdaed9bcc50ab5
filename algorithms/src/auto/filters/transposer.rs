//! Turns a block of text into the bit planes of the [planes filter](super::planes).
//!
//! The block is cut into eight lanes, and bit *l* of a plane's byte *j* describes position *j* of lane *l*.
//! Moving along the text is then moving by whole bytes, which a load does for free.

use std::array::from_fn;

use fearless_simd::Level;
use fearless_simd::prelude::*;

use crate::ByteSet;
use crate::auto::compiled::{Compiled, Letter};
use crate::simd::{LetterTable, Vector, has_wide_tables, prefetch};

/// The nibbles of the first two bases.
pub const FIRST_TWO: [u8; 2] = [1, 2];
pub const LONGEST_LANE: usize = 1024;
/// A plane goes on for this many letters past its lanes.
pub const SPAN: usize = 64;
pub const ROW: usize = LONGEST_LANE + SPAN;

pub type Plane = [u8; ROW];

/// The bases that get a plane.
#[derive(Clone, Copy, PartialEq)]
pub enum Bases {
    All,
    /// These are faster to build. Without wide tables they must be `A` and `C` of DNA, for which one shuffle on
    /// bits 1 to 4 of a letter will do, though a few other letters pass falsely. `C` shares those bits with `B`.
    FirstTwo,
}

/// Up to four base letters, of which the patterns are made. A set of them is a nibble.
#[derive(Clone, Copy)]
pub struct Quartet {
    letters: [Option<u8>; 4],
    /// Whether the planes of the first two can be built alone.
    has_two_planes: bool,
    /// The nibble of each byte, by its low five bits.
    nibbles: [[u8; 16]; 2],
    /// Those bits tell a byte if these others of it are as in `row`. Absent if even letters share them.
    row_bits: Option<u8>,
    row: u8,
}

impl Quartet {
    /// `None` if the text seems to have more letters, or if a byte above 127 matches one.
    pub fn of(patterns: &Compiled, level: Level) -> Option<Self> {
        let alphabet = &patterns.alphabet;
        /// So many letters are not of four kinds by chance, so the text should have few others.
        const TELLING: usize = 8;
        let is_telling = alphabet.base().len() <= 4
            || patterns.entries.iter().map(|entry| entry.length).sum::<usize>() >= TELLING;
        is_telling.then_some(())?;
        let mut letters = if alphabet.base().len() <= 4 { *alphabet.base() } else { ByteSet::EMPTY };
        for pattern in (0..patterns.entries.len() as u32).filter(|_| alphabet.base().len() > 4) {
            for &letter in patterns.letters(pattern) {
                letters = Some(letters | patterns.members(letter)).filter(|letters| letters.len() <= 4)?;
            }
        }

        let row_bits = if alphabet.has_five_bit_letters() { 0xc0 } else { 0xe0 };
        let (row, mut nibbles) = (letters.iter().next()? & row_bits, [[0; 16]; 2]);
        let (is_wide, mut is_one_row) = (has_wide_tables(level), true);
        let order = if is_wide { commonest_first(patterns, &letters) } else { in_order(&letters) };
        for (index, letter) in order.into_iter().flatten().enumerate() {
            for byte in alphabet.accepted(false)[usize::from(letter)].iter() {
                // A shuffle finds nothing for such a byte.
                byte.is_ascii().then_some(())?;
                is_one_row &= byte & row_bits == row;
                let is_outside = patterns.within && !alphabet.set(byte).is_subset(&letters);
                nibbles.as_flattened_mut()[usize::from(byte & 31)] |= u8::from(!is_outside) << index;
            }
        }
        // A letter that has too many members in the planes would be missed within another.
        let row_bits = is_one_row.then_some(row_bits);
        (is_one_row || !patterns.within).then_some(Self {
            letters: order,
            has_two_planes: is_wide || alphabet.name() == "dna",
            nibbles,
            row_bits,
            row,
        })
    }

    /// The nibble that stands for a letter of the patterns.
    pub fn nibble(&self, patterns: &Compiled, letter: Letter) -> u8 {
        match u8::try_from(letter) {
            Ok(byte) if self.row_bits.is_some() => self.nibbles.as_flattened()[usize::from(byte & 31)],
            _ => self
                .letters
                .into_iter()
                .flatten()
                .zip(0..)
                .map(|(base, index)| u8::from(patterns.accepted(letter).contains(base)) << index)
                .sum(),
        }
    }

    /// How many probes the planes of [`Bases::FirstTwo`] can have for `pattern`.
    pub fn in_first_two(&self, patterns: &Compiled, pattern: u32) -> usize {
        let letters = patterns.letters(pattern).iter().take(if self.has_two_planes { SPAN } else { 0 });
        letters.filter(|&&letter| FIRST_TWO.contains(&self.nibble(patterns, letter))).count()
    }

    /// Whether no byte of `block` passes for another in the planes.
    #[inline(always)]
    pub fn tells_all(&self, block: &[u8]) -> bool {
        let Some(row_bits) = self.row_bits else { return false };
        block.iter().fold(0, |stray, &byte| stray | (byte ^ self.row)) & row_bits == 0
    }
}

fn in_order(letters: &ByteSet) -> [Option<u8>; 4] {
    let mut letters = letters.iter();
    from_fn(|_| letters.next())
}

/// By how often the first few patterns have them. Of two that are complements, that keeps both or neither in front.
fn commonest_first(patterns: &Compiled, letters: &ByteSet) -> [Option<u8>; 4] {
    let starts = || {
        (0..patterns.entries.len().min(4) as u32)
            .flat_map(|pattern| patterns.letters(pattern).iter().take(SPAN))
    };
    let mut counted = in_order(letters)
        .map(|base| (starts().filter(|&&letter| Some(letter) == base.map(Letter::from)).count(), base));
    counted.sort_unstable_by(|one, other| other.cmp(one));
    counted.map(|(_, base)| base)
}

pub struct Transposer {
    pub bases: Bases,
    pub quartet: Quartet,
    /// The look-up for [`Bases::FirstTwo`].
    first_two: [u8; 64],
}

impl Transposer {
    pub fn new(quartet: Quartet, bases: Bases, level: Level) -> Self {
        let nibbles = quartet.nibbles.as_flattened();
        let first_two = match has_wide_tables(level) {
            true => from_fn(|index| nibbles[index % 32] & 3),
            false => from_fn(|index| (nibbles[index % 16 * 2] | nibbles[index % 16 * 2 + 1]) & 3),
        };
        Self { bases, quartet, first_two }
    }

    /// Fills the planes of the bases from eight lanes of `lane` letters, and for `reach` letters past each.
    #[inline(always)]
    pub fn fill<S: Simd>(&self, simd: S, block: &[u8], lane: usize, reach: usize, planes: &mut [Plane]) {
        let length = lane + reach.next_multiple_of(S::u8s::LEN);
        assert!(length <= ROW);
        let lanes =
            Lanes { simd, block, lane, length, letters: from_fn(|index| &block[index * lane..][..length]) };
        let [a, c, g, t, ..] = planes else { unreachable!("each base has a plane") };
        match self.bases {
            Bases::All => self.fill_all(lanes, [a, c, g, t]),
            Bases::FirstTwo => self.fill_two(lanes, [a, c]),
        }
    }

    #[inline(always)]
    fn fill_all<S: Simd>(&self, lanes: Lanes<S>, [a_plane, c_plane, g_plane, t_plane]: [&mut Plane; 4]) {
        let (simd, width) = (lanes.simd, S::u8s::LEN);
        let table = LetterTable::<S::u8s>::new(simd, &self.quartet.nibbles);
        let shifted =
            LetterTable::<S::u8s>::new(simd, &self.quartet.nibbles.map(|row| row.map(|set| set << 4)));
        // Named values, not arrays: the compiler would keep those in memory.
        for at in (0..lanes.length / width).map(|step| step * width) {
            lanes.fetch_next_block(at);
            let row = std::convert::identity(
                #[inline(always)]
                |index: usize| {
                    table.look_up(lanes.load(index, at)) | shifted.look_up(lanes.load(index + 4, at))
                },
            );
            // Each nibble across the four rows is a 4 × 4 matrix of bits: transpose it.
            let (first, second) = swap_bits::<S>(row(0), row(1), 1, 0x55);
            let (third, fourth) = swap_bits::<S>(row(2), row(3), 1, 0x55);
            let (a, g) = swap_bits::<S>(first, third, 2, 0x33);
            let (c, t) = swap_bits::<S>(second, fourth, 2, 0x33);
            a.store_slice(&mut a_plane[at..at + width]);
            c.store_slice(&mut c_plane[at..at + width]);
            g.store_slice(&mut g_plane[at..at + width]);
            t.store_slice(&mut t_plane[at..at + width]);
        }
    }

    #[inline(always)]
    fn fill_two<S: Simd>(&self, lanes: Lanes<S>, [a_plane, c_plane]: [&mut Plane; 2]) {
        let (simd, width) = (lanes.simd, S::u8s::LEN);
        let is_wide = has_wide_tables(simd.level());
        let mut tables = [S::u8s::from_slice(simd, &self.first_two[..width]); 4];
        for index in 1..4 {
            tables[index] = tables[index - 1] << 2;
        }
        let look_up = std::convert::identity(
            #[inline(always)]
            |table: S::u8s, letters: S::u8s| {
                if is_wide { table.swizzle_dyn(letters) } else { table.look_up_low(letters >> 1) }
            },
        );
        for at in (0..lanes.length / width).map(|step| step * width) {
            lanes.fetch_next_block(at);
            let (mut even, mut odd) = (S::u8s::splat(simd, 0), S::u8s::splat(simd, 0));
            for index in 0..4 {
                even |= look_up(tables[index], lanes.load(2 * index, at));
                odd |= look_up(tables[index], lanes.load(2 * index + 1, at));
            }
            let (a, c) = swap_bits::<S>(even, odd, 1, 0x55);
            a.store_slice(&mut a_plane[at..at + width]);
            c.store_slice(&mut c_plane[at..at + width]);
        }
    }
}

#[derive(Clone, Copy)]
struct Lanes<'a, S> {
    simd: S,
    block: &'a [u8],
    /// The distance between two lanes, and the letters that are read of each.
    lane: usize,
    length: usize,
    letters: [&'a [u8]; 8],
}

impl<S: Simd> Lanes<'_, S> {
    #[inline(always)]
    fn load(&self, index: usize, at: usize) -> S::u8s {
        S::u8s::from_slice(self.simd, &self.letters[index][at..at + S::u8s::LEN])
    }

    /// Eight short streams defeat the hardware's prefetcher, so each step asks for its share of the next block,
    /// in order.
    #[inline(always)]
    fn fetch_next_block(&self, at: usize) {
        (0..S::u8s::LEN / 8).for_each(|line| prefetch(self.block, 8 * self.lane + 8 * at + 64 * line));
    }
}

/// Swaps the bits of `b` under `mask` with those of `a` that lie `shift` higher.
#[inline(always)]
fn swap_bits<S: Simd>(a: S::u8s, b: S::u8s, shift: u32, mask: u8) -> (S::u8s, S::u8s) {
    let differences = ((a.bitcast::<S::u16s>() >> shift).bitcast::<S::u8s>() ^ b) & mask;
    (a ^ (differences.bitcast::<S::u16s>() << shift).bitcast::<S::u8s>(), b ^ differences)
}
