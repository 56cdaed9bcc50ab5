//! Turns a block of text into four bit planes.
//!
//! The block is cut into eight lanes, and bit *l* of a plane's byte *j* describes position *j* of lane *l*.
//! Moving along the text is then moving by whole bytes, which a load does for free.

use fearless_simd::Level;
use fearless_simd::prelude::*;

use super::lookup::Classes;
use super::plan::{Plan, ROW};
use crate::auto::watch::Watch;
use crate::simd::{LetterTable, Vector, has_wide_tables, prefetch, vectorize};

pub type Plane = [u8; ROW];

/// Eight lanes of the text, each `length` letters long, and the rest of a [`ROW`] after them.
#[derive(Clone, Copy)]
pub struct Lanes<'a> {
    pub letters: &'a [u8],
    pub length: usize,
    pub plan: &'a Plan,
    pub watch: Option<&'a Watch>,
}

impl Lanes<'_> {
    /// Fills the first four `planes`. With a `watch`, it returns whether the letters pass that.
    pub fn fill(self, level: Level, planes: &mut [Plane]) -> Option<bool> {
        macro_rules! fill {
            ($lanes:expr) => {
                vectorize!(level, simd => match self.plan.lookup.classes {
                    _ if has_wide_tables(simd.level()) => $lanes.fill_by(simd, Classes::LowSix, planes),
                    Classes::LowFour => $lanes.fill_by(simd, Classes::LowFour, planes),
                    Classes::Halved => $lanes.fill_by(simd, Classes::Halved, planes),
                    _ => $lanes.fill_by(simd, Classes::LowFive, planes),
                })
            };
        }
        match self.watch {
            Some(watch) => fill!(Self { watch: Some(watch), ..self }),
            None => fill!(Self { watch: None, ..self }),
        }
    }

    #[inline(always)]
    fn fill_by<S: Simd>(self, simd: S, classes: Classes, planes: &mut [Plane]) -> Option<bool> {
        let Self { plan: Plan { lookup, reach, .. }, watch, .. } = self;
        let (width, length) = (S::u8s::LEN, ROW.min(self.length + reach.next_multiple_of(S::u8s::LEN)));
        let lanes: [&[u8]; 8] = std::array::from_fn(|index| &self.letters[index * self.length..][..length]);
        let tables = [lookup.table, lookup.table.map(|planes| planes << 4)];
        let row = std::convert::identity(
            #[inline(always)]
            |lane: usize, at: usize| {
                let (letters, table) =
                    (S::u8s::from_slice(simd, &lanes[lane][at..at + width]), &tables[lane / 4]);
                let rows = table.as_chunks().0;
                match classes {
                    Classes::LowFour => S::u8s::table(simd, &rows[0]).look_up_low(letters),
                    Classes::Halved => S::u8s::table(simd, &rows[0]).look_up_low(letters.halved()),
                    Classes::LowFive => LetterTable::new(simd, &[rows[0], rows[1]]).look_up(letters),
                    Classes::LowSix => S::u8s::from_slice(simd, &table[..width]).swizzle_dyn(letters),
                }
            },
        );
        let (planes, mut differences, mut at) = (&mut planes[..4], S::u8s::splat(simd, 0), 0);
        while at + width <= length {
            // Eight short streams defeat the hardware's prefetcher, so each step asks for its share of the next block.
            (0..width / 8).for_each(|line| prefetch(self.letters, 8 * self.length + 8 * at + 64 * line));
            // It watches a share too. The letters that the lanes have loaded would take more registers than there are.
            if let Some((watch, share)) = watch.zip(self.letters.get(8 * at..8 * (at + width))) {
                for index in 0..8 {
                    differences |=
                        watch.differences(simd, S::u8s::from_slice(simd, &share[index * width..][..width]));
                }
            }
            // Two lanes share a vector. Each nibble across the four vectors is a 4 × 4 matrix of bits: transpose it.
            let (first, second) = swap_bits::<S>(row(0, at) | row(4, at), row(1, at) | row(5, at), 1, 0x55);
            let (third, fourth) = swap_bits::<S>(row(2, at) | row(6, at), row(3, at) | row(7, at), 1, 0x55);
            let (a, c) = swap_bits::<S>(first, third, 2, 0x33);
            let (b, d) = swap_bits::<S>(second, fourth, 2, 0x33);
            a.store_slice(&mut planes[0][at..at + width]);
            b.store_slice(&mut planes[1][at..at + width]);
            c.store_slice(&mut planes[2][at..at + width]);
            d.store_slice(&mut planes[3][at..at + width]);
            at += width;
        }
        let watch = watch?;
        Some(watch.is_clear(differences) && watch.passes(simd, self.letters[8 * self.length..].as_chunks().0))
    }
}

/// Swaps the bits of `b` under `mask` with those of `a` that lie `shift` higher.
#[inline(always)]
fn swap_bits<S: Simd>(a: S::u8s, b: S::u8s, shift: u32, mask: u8) -> (S::u8s, S::u8s) {
    let down: S::u8s = (a.bitcast::<S::u16s>() >> shift).bitcast();
    // With wide tables comes an instruction that takes each bit from one of two vectors.
    if has_wide_tables(a.token().level()) {
        let up: S::u8s = (b.bitcast::<S::u16s>() << shift).bitcast();
        return (a & mask | up & !mask, down & mask | b & !mask);
    }
    let differences = (down ^ b) & mask;
    (a ^ (differences.bitcast::<S::u16s>() << shift).bitcast::<S::u8s>(), b ^ differences)
}
