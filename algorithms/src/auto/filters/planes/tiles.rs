//! Applies probes to the planes of a block. A probe is the place among the planes where it reads.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u64x8};

use super::plan::LONGEST_LANE;
use crate::byte_set::ones;

/// The bytes of a plane that are tested together, as vectors of 64.
pub const TILE: usize = 256;
const STEPS: usize = TILE / 64;
/// The further probes that are applied at a time. The first ones are always more.
pub const FURTHER: usize = 2;

/// For each byte of a lane, the lanes in which its start has passed.
pub type Passed = [[u8; 64]; LONGEST_LANE / 64];

/// What the `probes` read. If there are fewer than `K`, the last is repeated.
#[inline(always)]
pub fn rows<'a, const K: usize>(planes: &'a [u8], probes: &[u16]) -> [&'a Passed; K] {
    let mut rows = [&[[0; 64]; LONGEST_LANE / 64]; K];
    for index in 0..K {
        let row = &planes[probes[index.min(probes.len() - 1)].into()..];
        rows[index] = row.as_chunks().0.first_chunk().expect("a probe lies within the span");
    }
    rows
}

#[inline(always)]
fn passing<S: Simd, const K: usize>(simd: S, rows: [&Passed; K], step: usize) -> u8x64<S> {
    let mut all = u8x64::splat(simd, u8::MAX);
    for index in 0..K {
        all &= u8x64::load_array_ref(simd, &rows[index][step]);
    }
    all
}

/// How many starts of a whole block pass.
#[inline(always)]
pub fn count<S: Simd, const K: usize>(simd: S, rows: [&Passed; K]) -> u64 {
    let mut counts = u8x64::splat(simd, 0);
    for step in 0..LONGEST_LANE / 64 {
        counts += passing(simd, rows, step).count_ones();
    }
    counts.as_slice().iter().map(|&count| u16::from(count)).sum::<u16>().into()
}

/// Notes which starts of some `tiles` pass. With [`FURTHER`] rows, they must have `passed` before. Both the tiles and those in
/// which some start is left have a bit each.
#[inline(always)]
pub fn probe<S: Simd, const K: usize>(simd: S, rows: [&Passed; K], tiles: u64, passed: &mut Passed) -> u64 {
    let mut left = 0;
    for tile in ones(tiles).map(|tile| tile % (LONGEST_LANE / TILE)) {
        let mut any = u8x64::splat(simd, 0);
        for step in (0..STEPS).map(|index| tile * STEPS + index) {
            let mut all = passing(simd, rows, step);
            if K == FURTHER {
                all &= u8x64::load_array_ref(simd, &passed[step]);
            }
            all.store_array(&mut passed[step]);
            any |= all;
        }
        left |= u64::from(!any.simd_eq(0).all_true()) << tile;
    }
    left
}

/// Keeps of the `passed` starts of a block those that are among its first `starts`.
#[inline(always)]
pub fn keep_first<S: Simd>(simd: S, starts: usize, lane: usize, passed: &mut Passed) {
    let (whole, indices) = (starts / lane, u8x64::from_fn(simd, |index| index as u8));
    let [fewer, more] = [1 << whole, 2 << whole].map(|bit: u32| (bit - 1) as u8);
    for (step, passed) in passed[..lane / 64].iter_mut().enumerate() {
        let has_more = indices.simd_lt((starts % lane).saturating_sub(64 * step).min(64) as u8);
        let lanes = has_more.select(u8x64::splat(simd, more), u8x64::splat(simd, fewer));
        (u8x64::load_array_ref(simd, passed) & lanes).store_array(passed);
    }
}

/// A bit for each eight bytes of a `tile` in which some start has `passed`.
#[inline(always)]
pub fn occupied<S: Simd>(simd: S, passed: &Passed, tile: usize) -> u64 {
    let mut occupied = 0;
    for index in 0..STEPS {
        let words = u8x64::load_array_ref(simd, &passed[tile * STEPS + index]).bitcast::<u64x8<S>>();
        occupied |= words.simd_ne(0).to_bitmask() << (8 * index);
    }
    occupied
}
