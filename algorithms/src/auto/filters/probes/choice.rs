//! Chooses the positions of a pattern that are probed first.

use fearless_simd::Level;

use super::tiles::{PEELED, Peeled, Probe, cheapest_test};
use crate::auto::compiled::Compiled;
use crate::auto::filters::prior::{Prior, census, residues};
use crate::simd::set_test::SetTest::{Folded, Masked, Matrix};

/// A pair is tried if it should pass fewer starts than this.
const RARE_PAIR: f32 = 2e-3;

pub fn probe(patterns: &Compiled, pattern: u32, offset: usize) -> Probe<'_> {
    (offset, patterns.accepted(patterns.letters(pattern)[offset]))
}

/// All positions, with those of one letter together.
pub fn rarest_first(patterns: &Compiled, pattern: u32) -> Vec<Probe<'_>> {
    let (prior, letters) = (Prior::new(patterns, pattern), patterns.letters(pattern));
    let mut probes = Vec::from_iter((0..letters.len()).map(|offset| probe(patterns, pattern, offset)));
    probes.sort_by_cached_key(|&(offset, bytes)| (prior.share(residues(bytes)).to_bits(), letters[offset]));
    probes
}

/// Two letters that should be rare enough and have a cheap test, and up to two more with that test. A pattern of two
/// letters is a pair however frequent they are. Also returns whether passing them proves an occurrence.
pub fn with_pair(patterns: &Compiled, pattern: u32, level: Level) -> Option<(Peeled, bool)> {
    let (prior, length) = (Prior::new(patterns, pattern), patterns.letters(pattern).len());
    let mut kinds = Vec::from_iter(census(patterns, pattern).into_iter().map(|(letter, offsets)| {
        // A letter that matches one byte only has the cheapest test.
        let bytes = patterns.accepted(letter);
        (prior.share(residues(bytes)) * if bytes.len() == 1 { 0.8 } else { 1.0 }, offsets)
    }));
    let (mut probes, mut test, mut passing) = (Vec::with_capacity(PEELED), Matrix, 1.0);
    // Neighbouring letters depend on each other: after `q`, a `u` says nothing.
    let mut apart = u64::MAX;
    for _ in 0..PEELED + 2 {
        let rank = |share: f32, offsets: u64| share * if offsets & apart == 0 { 2.0 } else { 1.0 };
        let left = kinds.iter_mut().filter(|(_, offsets)| *offsets != 0 && probes.len() < PEELED);
        let rarest = left.min_by_key(|kind| rank(kind.0, kind.1).to_bits());
        let Some((share, offsets)) = rarest else { break };
        // No later letter is rarer.
        let pair = passing * share.powi(2 - probes.len().min(2) as i32);
        if pair >= RARE_PAIR && length > 2 {
            return None;
        }

        let offset = if *offsets & apart == 0 { *offsets } else { *offsets & apart }.trailing_zeros();
        (*offsets, apart) = (*offsets ^ 1 << offset, apart & !(1 << offset << 1 | 1 << offset >> 1));
        probes.push(probe(patterns, pattern, offset as usize));
        let is_dear = |test| test == Matrix || test == Masked && length > 2;
        match cheapest_test(&probes, length <= 2, level) {
            dearer if is_dear(dearer) || probes.len() > 2 && dearer != test => _ = probes.pop(),
            cheapest => (test, passing) = (cheapest, passing * *share),
        }
    }
    // Folding the case takes about as long as the planes do.
    if probes.len() < length.min(2) || test == Folded && length > 2 {
        return None;
    }
    let proves = probes.len() == length && test == cheapest_test(&probes, true, level);
    Some((Peeled::new(&probes, test, length > 2, level), proves))
}
