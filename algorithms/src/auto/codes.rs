//! Translates raw text bytes into codes that can be hashed: one per base letter, whatever its spelling.

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

use super::compiled::Compiled;
use super::level::{LetterTable, letter_table, vectorize};

/// Marks the code of a letter that can be several base letters.
pub const AMBIGUOUS: u8 = 0x80;

pub enum Codes {
    /// Every byte is its own code.
    Identity,
    Letters(Level, [[u8; 16]; 2]),
    Table(Box<[u8; 256]>),
}

impl Codes {
    pub fn new(patterns: &Compiled, level: Option<Level>) -> Self {
        let alphabet = &patterns.alphabet;
        // Under `within` an indeterminate text letter matches no determinate one, and needs no mark.
        let code = |byte| match alphabet.is_indeterminate(byte) && !patterns.within {
            true => AMBIGUOUS,
            false => alphabet.canonical(byte) & !AMBIGUOUS,
        };
        match level {
            _ if alphabet.is_plain() => Self::Identity,
            Some(level) if alphabet.has_five_bit_letters() => Self::Letters(level, letter_table(code)),
            _ => Self::Table(Box::new(std::array::from_fn(|byte| code(byte as u8)))),
        }
    }

    /// The code of a base letter.
    #[inline(always)]
    pub fn of_base(&self, letter: u8) -> u8 {
        if matches!(self, Self::Identity) { letter } else { letter & !AMBIGUOUS }
    }

    /// Translates in place, and tells whether any code is ambiguous.
    pub fn translate(&self, blocks: &mut [[u8; 64]]) -> bool {
        let seen = match self {
            Self::Identity => 0,
            Self::Letters(level, table) => vectorize!(*level, simd => {
                let (table, mut seen) = (LetterTable::new(simd, table), u8x64::splat(simd, 0));
                for block in blocks {
                    let codes = table.look_up(u8x64::load_array_ref(simd, block));
                    codes.store_array(block);
                    seen |= codes;
                }
                seen.reduce_max()
            }),
            Self::Table(table) => blocks.as_flattened_mut().iter_mut().fold(0, |seen, byte| {
                *byte = table[usize::from(*byte)];
                seen | *byte
            }),
        };
        seen & AMBIGUOUS != 0
    }
}
