//! Applies probes to tiles of starts. The first few are *peeled*: they share one test, and no branch lies between them.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x64};

use crate::ByteSet;
use crate::byte_set::ones;
use crate::simd::set_test::SetTest::{self, Equal, Folded, LowSix, Masked, Matrix, Shuffle};
use crate::simd::set_test::Table;
use crate::simd::{has_wide_tables, vectorize};

/// The starts that are tested together.
pub const TILE: usize = 256;

/// A bit for each start of a tile that has passed.
pub type Passed = [u64; TILE / 64];
/// A byte for each start of a tile, which is 0 if it has passed.
type Misses<S> = [u8x64<S>; TILE / 64];

/// How many are peeled. A shorter pattern repeats one.
pub const PEELED: usize = 4;

/// An offset in the pattern, and the bytes that match there.
pub type Probe<'a> = (usize, &'a ByteSet);

pub struct Peeled {
    pub level: Level,
    test: SetTest,
    pub offsets: [usize; PEELED],
    tables: [Table; PEELED],
    /// Whether a tile must pass the first two probes before it gets them all.
    pub has_pair: bool,
}

/// Any number of probes, each as an offset and the index of its test.
pub struct Further {
    probes: Vec<(u32, u32)>,
    tests: Vec<(SetTest, Table)>,
}

/// Is called with each tile in which some start has passed, and returns whether to go on.
pub type Found<'a> = &'a mut dyn FnMut(usize, Passed) -> bool;

/// Evaluates `$body` with `$name` as a constant for `$test`.
macro_rules! with_test {
    ($simd:ident, $test:expr, $name:ident => $body:expr) => {
        with_test!($simd, $test, $name, $body, Equal LowSix Shuffle Folded Masked Matrix)
    };
    ($simd:ident, $test:expr, $name:ident, $body:expr, $($variant:ident)*) => {
        match $test {
            $($variant if $variant != LowSix || has_wide_tables($simd.level()) => {
                let $name = $variant;
                $body
            })*
            _ => unreachable!("`cheapest_test` chooses no other"),
        }
    };
}

impl Peeled {
    /// The `test` must serve all the `probes`.
    pub fn new(probes: &[Probe], test: SetTest, has_pair: bool, level: Level) -> Self {
        let probes: [Probe; PEELED] = from_fn(|index| probes[index.min(probes.len() - 1)]);
        let (offsets, tables) = (probes.map(|probe| probe.0), probes.map(|probe| test.table(*probe.1)));
        Self { level, test, offsets, tables, has_pair }
    }

    /// The first of the `probes`, with a test that passes no other bytes than theirs.
    pub fn exact(probes: &[Probe], level: Level) -> Self {
        Self::new(probes, cheapest_test(&probes[..PEELED.min(probes.len())], true, level), false, level)
    }

    /// Tests the first so many `tiles` of `text`. If nothing is to be `found`, it counts the starts that pass. It stops
    /// short and returns nothing when told to, or where so many tiles pass the pair that planes would be faster.
    pub fn sift(&self, text: &[u8], tiles: usize, mut found: Option<Found>) -> Option<u64> {
        vectorize!(self.level, simd => with_test!(simd, self.test, test => {
            let (mut rows, mut tables) = ([&[][..]; PEELED], [[u8x64::splat(simd, 0); 2]; PEELED]);
            for index in 0..PEELED {
                rows[index] = &text[self.offsets[index]..].as_chunks().0[..tiles];
                tables[index] = test.load(simd, &self.tables[index]);
            }
            let (pair, mut tested, mut count) = (([rows[0], rows[1]], [tables[0], tables[1]]), 0, 0);
            if self.offsets[1] == self.offsets[PEELED - 1] && found.is_none() {
                for tile in 0..tiles {
                    count += count_passed(misses(test, pair, tile));
                }
                return Some(count);
            }
            for first in (0..tiles).step_by(64) {
                let end = tiles.min(first + 64);
                let mut alive = if self.has_pair { 0 } else { u64::MAX >> (first + 64 - end) };
                // A branch on each tile would often be mispredicted.
                for tile in first..if self.has_pair { end } else { first } {
                    alive |= u64::from(is_alive(misses(test, pair, tile))) << (tile % 64);
                }
                tested += alive.count_ones() as usize;
                (!self.has_pair || tested <= 2 + end / if test == Equal { 4 } else { 8 }).then_some(())?;
                for tile in ones(alive).map(|bit| first + bit) {
                    let misses = misses(test, (rows, tables), tile);
                    let Some(found) = &mut found else {
                        count += count_passed(misses);
                        continue;
                    };
                    (!is_alive(misses) || found(tile, passed(misses))).then_some(())?;
                }
            }
            Some(count)
        }))
    }
}

impl Further {
    pub fn new(all: &[Probe], level: Level) -> Self {
        let (mut probes, mut tests) = (Vec::with_capacity(all.len()), Vec::new());
        for alike in all.chunk_by(|one, other| one.1 == other.1) {
            let test = cheapest_test(&alike[..1], true, level);
            probes.extend(alike.iter().map(|&(offset, _)| (offset as u32, tests.len() as u32)));
            tests.push((test, test.table(*alike[0].1)));
        }
        Self { probes, tests }
    }

    pub fn heap(&self) -> usize {
        size_of_val(&*self.probes) + size_of_val(&*self.tests)
    }

    /// Keeps those `starts` of the tile at the beginning of `text` that pass. Returns how many probes that took and, if
    /// one has left no start, its offset.
    pub fn narrow(&self, level: Level, text: &[u8], starts: &mut Passed) -> (usize, Option<usize>) {
        vectorize!(level, simd => {
            let mut all = [u8x64::splat(simd, 0); TILE / 64];
            for (&(offset, test), applied) in self.probes.iter().zip(1..) {
                let ((test, table), row) = (&self.tests[test as usize], text[offset as usize..].as_chunks().0);
                let misses = with_test!(simd, *test, test => misses(test, ([row], [test.load(simd, table)]), 0));
                for index in 0..TILE / 64 {
                    all[index] |= misses[index];
                }
                if !is_alive(all) {
                    *starts = [0; TILE / 64];
                    return (applied, Some(offset as usize));
                }
            }
            starts.iter_mut().zip(passed(all)).for_each(|(starts, passed)| *starts &= passed);
            (self.probes.len(), None)
        })
    }
}

/// The cheapest test that serves all the `probes`. Unless it `is_exact`, some other bytes than theirs may pass.
pub fn cheapest_test(probes: &[Probe], is_exact: bool, level: Level) -> SetTest {
    let others = if is_exact { ByteSet::ALL } else { ByteSet::EMPTY };
    let serves = |test: &SetTest| probes.iter().all(|probe| test.tells(*probe.1, others));
    let tests = [Equal, LowSix, Shuffle, Folded, Masked].into_iter();
    tests.filter(|&test| test != LowSix || has_wide_tables(level)).find(serves).unwrap_or(Matrix)
}

/// What some probes read in each tile, and their tables.
type Rows<'a, S, const K: usize> = ([&'a [[u8; TILE]]; K], [[u8x64<S>; 2]; K]);

#[inline(always)]
fn misses<S: Simd, const K: usize>(test: SetTest, (rows, tables): Rows<S, K>, tile: usize) -> Misses<S> {
    let simd = tables[0][0].token();
    let mut misses = [u8x64::splat(simd, 0); TILE / 64];
    for index in 0..TILE / 64 {
        for probe in 0..K {
            let bytes = u8x64::load_array_ref(simd, &rows[probe][tile].as_chunks().0[index]);
            misses[index] |= test.misses(simd, tables[probe], bytes);
        }
        misses[index] = test.settled(misses[index]);
    }
    misses
}

#[inline(always)]
fn passed<S: Simd>(misses: Misses<S>) -> Passed {
    let mut passed = [0; TILE / 64];
    for index in 0..TILE / 64 {
        passed[index] = misses[index].simd_eq(0).to_bitmask();
    }
    passed
}

#[inline(always)]
fn count_passed<S: Simd>(misses: Misses<S>) -> u64 {
    passed(misses).iter().map(|bits| u64::from(bits.count_ones())).sum()
}

#[inline(always)]
fn is_alive<S: Simd>([first, second, third, fourth]: Misses<S>) -> bool {
    first.min(second).min(third.min(fourth)).simd_eq(0).any_true()
}
