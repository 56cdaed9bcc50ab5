//! The ways to test 64 bytes against a set. The cheaper ones look at only some bits of a byte, so what they
//! [tell](SetTest::tells) depends on the letters that the text has.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

use super::{Vector, has_wide_tables};
use crate::ByteSet;
use crate::byte_set::{CASE_BIT, ones};

/// Most tests use only the first 16, 32 or 64 entries.
pub type Table = [u8; 128];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SetTest {
    /// The set has one member.
    Equal,
    /// The members differ in their low four bits, so a shuffle finds the one to compare with.
    Shuffle,
    /// As [`Self::Shuffle`], after folding the case.
    Folded,
    /// As [`Self::Shuffle`], where a second shuffle finds the bits in which the members of a column differ.
    Masked,
    /// A table is indexed by so many low bits.
    LowFour,
    LowFive,
    LowSix,
    LowSeven,
    /// Any set, as a matrix of 16 × 16 bits.
    Matrix,
}

use SetTest::{Equal, Folded, LowFive, LowFour, LowSeven, LowSix, Masked, Matrix, Shuffle};

/// Evaluates `$body` with `$name` as a constant for `$test`, and compiles it for the vector levels that have that test.
macro_rules! vectorize_test {
    ($level:expr, $test:expr, $simd:ident, $name:ident => $body:expr) => {
        $crate::simd::set_test::vectorize_test!(
            @ $level, $test, $simd, $name, $body, Equal Shuffle Folded Masked LowFour LowFive LowSix LowSeven Matrix
        )
    };
    (@ $level:expr, $test:expr, $simd:ident, $name:ident, $body:expr, $($variant:ident)*) => {
        match $test {
            $(SetTest::$variant => $crate::simd::vectorize!($level, $simd => {
                let $name = SetTest::$variant;
                assert!($name.suits(fearless_simd::Simd::level($simd)));
                $body
            }),)*
        }
    };
}
pub(crate) use vectorize_test;

impl SetTest {
    /// The tests of a level, each with its cycles.
    pub fn of(level: Level) -> &'static [(Self, f32)] {
        match has_wide_tables(level) {
            true => &[(Equal, 1.0), (LowSix, 1.05), (LowSeven, 1.3), (Matrix, 2.5)],
            false => &[
                (Equal, 1.4),
                (LowFour, 1.45),
                (Shuffle, 1.7),
                (Folded, 1.75),
                (Masked, 2.6),
                (LowFive, 2.8),
                (Matrix, 5.0),
            ],
        }
    }

    #[inline(always)]
    fn is_wide(self) -> bool {
        matches!(self, LowSix | LowSeven)
    }

    #[inline(always)]
    pub fn suits(self, level: Level) -> bool {
        matches!(self, Equal | Matrix) || self.is_wide() == has_wide_tables(level)
    }

    /// How many of a byte's low bits it looks at.
    fn bits(self) -> u32 {
        match self {
            LowFour => 4,
            LowFive => 5,
            LowSix => 6,
            LowSeven => 7,
            Equal | Shuffle | Folded | Masked | Matrix => 8,
        }
    }

    /// Whether it passes all the `members`, and no other of the text's `letters`.
    pub fn tells(self, members: ByteSet, letters: ByteSet) -> bool {
        let others = letters - members;
        match self {
            Equal => members.len() == 1,
            Shuffle => members.is_ascii() && members.low_bits(4).count_ones() as usize == members.len(),
            Folded => {
                let folded = members.iter().flat_map(|byte| [byte, byte ^ CASE_BIT]).collect::<ByteSet>();
                members.is_ascii()
                    && 2 * members.low_bits(4).count_ones() as usize == folded.len()
                    && !folded.intersects(&others)
            }
            Masked => {
                let (table, columns) = (self.table(members), ones(members.low_bits(4) as u64));
                let passing: usize = columns.map(|column| 1 << table[16 + column].count_ones()).sum();
                members.is_ascii() && passing == members.len()
            }
            LowFour | LowFive | LowSix | LowSeven => {
                // A narrow shuffle passes every byte above 127.
                (self.is_wide() || others.is_ascii())
                    && members.low_bits(self.bits()) & others.low_bits(self.bits()) == 0
            }
            Matrix => true,
        }
    }

    /// The test must [tell](Self::tells) the `members` from some letters.
    pub fn table(self, members: ByteSet) -> Table {
        let mut table = [u8::MAX; 128];
        table[16..32].fill(if self == Masked { 0 } else { u8::MAX });
        for byte in members.iter() {
            let column = usize::from(byte & 15);
            match self {
                Equal => table = [byte; 128],
                Masked if table[column] != u8::MAX => table[16 + column] |= table[column] ^ byte,
                Shuffle | Folded | Masked => table[column] = byte,
                LowFour | LowFive | LowSix | LowSeven => table[usize::from(byte) % (1 << self.bits())] = 0,
                Matrix => table[16 * usize::from(byte >> 7) + column] &= !(1 << (byte >> 4 & 7)),
            }
        }
        // No byte may equal an empty entry, so the last one needs other low bits than its index.
        if matches!(self, Shuffle | Folded | Masked) && table[15] == u8::MAX {
            table[15] = 0x80 | 1;
        }
        table
    }

    /// The `table` as [`Self::misses`] takes it.
    #[inline(always)]
    pub fn load<S: Simd>(self, simd: S, table: &Table) -> [u8x64<S>; 2] {
        match self.is_wide() {
            true => [u8x64::from_slice(simd, &table[..64]), u8x64::from_slice(simd, &table[64..])],
            false => {
                [u8x64::table(simd, &table.as_chunks().0[0]), u8x64::table(simd, &table.as_chunks().0[1])]
            }
        }
    }

    /// Combine these with `|`, and then take [`Self::settled`].
    #[inline(always)]
    pub fn misses<S: Simd>(self, simd: S, [first, second]: [u8x64<S>; 2], bytes: u8x64<S>) -> u8x64<S> {
        match self {
            Equal => bytes ^ first,
            Shuffle | Folded => bytes ^ first.look_up_low(bytes),
            Masked => (bytes ^ first.look_up_low(bytes)) & !second.look_up_low(bytes),
            LowFour => first.look_up_low(bytes),
            LowFive => (bytes << 3).simd_ge(0x80).select(second.look_up_low(bytes), first.look_up_low(bytes)),
            LowSix => first.swizzle_dyn(bytes),
            LowSeven => first.concat_swizzle_dyn(second, bytes),
            Matrix => {
                let (column, rows) = (bytes & 15, u8x64::table(simd, &from_fn(|row| 1 << (row % 8))));
                let bits = bytes.simd_ge(0x80).select(second.look_up_low(column), first.look_up_low(column));
                bits & rows.look_up_low(bytes >> 4)
            }
        }
    }

    /// Zero where a position passes.
    #[inline(always)]
    pub fn settled<S: Simd>(self, misses: u8x64<S>) -> u8x64<S> {
        if self == Folded { misses & !CASE_BIT } else { misses }
    }
}

#[test]
fn a_test_that_tells_passes_the_members_and_no_other_letter() {
    let (mut dice, all) = (crate::conformance::Dice::new(1), Vec::from_iter(0..=255));
    for level in super::SimdLevel::available().filter_map(|simd| simd.level) {
        for &(test, _) in SetTest::of(level) {
            let mut told = 0;
            for _ in 0..3000 {
                let pool = dice.pick(&[&all[..], &all[64..128], b"aAbBoO\x7f\xff\x8f\x81\0"]);
                let mut draw = |most| (0..=dice.below(most)).map(|_| dice.pick(pool)).collect::<ByteSet>();
                let (members, letters) = (draw(4), draw(12));
                if !test.tells(members, letters) {
                    continue;
                }
                let (table, bytes) = (test.table(members), Vec::from_iter((members | letters).iter()));
                let block = from_fn(|index| bytes[index % bytes.len()]);
                let misses: [u8; 64] = vectorize_test!(level, test, simd, test => {
                    test.settled(test.misses(simd, test.load(simd, &table), u8x64::load_array_ref(simd, &block))).into()
                });
                assert_eq!(
                    misses.map(|miss| miss == 0),
                    block.map(|byte| members.contains(byte)),
                    "{test:?}: {members:?} in {letters:?}"
                );
                told += 1;
            }
            assert!(told > 100, "{test:?}");
        }
    }
}
