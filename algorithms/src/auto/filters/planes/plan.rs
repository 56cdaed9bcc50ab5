//! Chooses the letters that get a plane, and the positions of each pattern that are tested on them.

use super::lookup::{Classes, Lookup};
use super::transposer::ROW;
use crate::ByteSet;
use crate::auto::compiled::{Compiled, Letter};
use crate::auto::filters::prior::{Prior, census};

/// Every start gets probes, on derived planes if need be, until fewer than this should pass.
const PASSING: f32 = 1e-4;
/// A letter that is rare in English is not trusted to be rarer than this.
const LEAST_SHARE: f32 = 0.06;
pub const MOST_FIRST: usize = 8;
const MOST_PROBES: usize = 20;

pub struct Member {
    pub pattern: u32,
    /// Where each probe reads, among the planes.
    pub probes: Vec<u16>,
    /// How many of them every start gets.
    pub first: usize,
    /// Whether every position has a probe.
    pub is_complete: bool,
}

pub struct Plan {
    pub lookup: Lookup,
    /// The planes after the first four. Each is the union of some of those, given as a bit each.
    pub derived: Vec<u8>,
    pub members: Vec<Member>,
    /// The highest offset of a probe.
    pub reach: usize,
}

/// The base letters of the `members`, if there are no more than four.
pub fn four_bases(patterns: &Compiled, members: impl IntoIterator<Item = u32>) -> Option<ByteSet> {
    let few = |bases: ByteSet| (bases.len() <= 4).then_some(bases);
    let mut letters = members.into_iter().flat_map(|pattern| patterns.letters(pattern));
    few(*patterns.alphabet.base())
        .or_else(|| letters.try_fold(ByteSet::EMPTY, |bases, &letter| few(bases | patterns.members(letter))))
}

/// A letter of a pattern that planes could test.
struct Kind {
    letter: Letter,
    /// A bit for each of its offsets that has no probe yet.
    offsets: u64,
    /// The share of the text that should pass it.
    share: f32,
    /// The planes of which it is the union, as a bit each.
    planes: u8,
}

impl Plan {
    /// Several `members` must have [`four_bases`].
    pub fn new(patterns: &Compiled, members: &[u32], classes: Classes) -> Self {
        let prior = Prior::new(patterns, members[0]);
        let kinds = |pattern| {
            let served =
                census(patterns, pattern).filter(|&(letter, _)| classes.serve(patterns.accepted(letter)));
            let share = |letter| prior.share(classes.passing(patterns.accepted(letter)));
            Vec::from_iter(served.map(|(letter, offsets)| Kind {
                letter,
                offsets,
                share: share(letter),
                planes: 0,
            }))
        };
        let mut kinds = Vec::from_iter(members.iter().copied().map(kinds));
        let (planes, spoilt) = match four_bases(patterns, members.iter().copied()) {
            Some(bases) if kinds.len() > 1 || kinds[0].len() > 4 => {
                planes_of_bases(patterns, bases, &mut kinds)
            }
            _ => (planes_of_rarest(patterns, &mut kinds[0]), ByteSet::EMPTY),
        };

        let (mut derived, mut reach) = (Vec::new(), 0);
        let member = |(&pattern, kinds)| member(patterns, pattern, kinds, &mut derived, &mut reach);
        let members = Vec::from_iter(members.iter().zip(kinds).map(member));
        let can_prove = members.iter().any(|member| member.is_complete);
        Self {
            lookup: Lookup::new(&patterns.alphabet, planes, spoilt, classes, can_prove),
            derived,
            members,
            reach,
        }
    }
}

/// Keeps the four `kinds` whose positions together rule out most, and returns the bytes of their planes.
fn planes_of_rarest(patterns: &Compiled, kinds: &mut Vec<Kind>) -> [ByteSet; 4] {
    // The bits of a float are about its logarithm.
    let told = |kind: &Kind| (1_f32.to_bits() - kind.share.to_bits()) * kind.offsets.count_ones().min(4);
    let mut planes = [ByteSet::EMPTY; 4];
    for index in 0..kinds.len().min(4) {
        let best = (index..kinds.len()).max_by_key(|&other| told(&kinds[other])).unwrap_or(index);
        kinds.swap(index, best);
        (kinds[index].planes, planes[index]) = (1 << index, *patterns.accepted(kinds[index].letter));
    }
    kinds.truncate(4);
    planes
}

/// Returns the bytes of a plane for each of the `bases`, and those of them that do not match their plane's base.
fn planes_of_bases(patterns: &Compiled, bases: ByteSet, kinds: &mut [Vec<Kind>]) -> ([ByteSet; 4], ByteSet) {
    let (mut planes, mut spoilt, bases) = ([ByteSet::EMPTY; 4], ByteSet::EMPTY, Vec::from_iter(bases.iter()));
    (0..bases.len()).for_each(|index| planes[index] = *patterns.accepted(bases[index].into()));
    for kind in kinds.iter_mut().flatten() {
        // Where a text letter must lie within the pattern's, an `R` is in no base's plane. It joins the last.
        let (accepted, mut last) = (patterns.accepted(kind.letter), 0);
        let mut missing = *accepted;
        for index in (0..bases.len()).filter(|&index| accepted.contains(bases[index])) {
            (kind.planes, missing, last) = (kind.planes | 1 << index, missing - planes[index], index);
        }
        (planes[last], spoilt) = (planes[last] | missing, spoilt | missing);
    }
    (planes, spoilt)
}

fn member(
    patterns: &Compiled,
    pattern: u32,
    mut kinds: Vec<Kind>,
    derived: &mut Vec<u8>,
    reach: &mut usize,
) -> Member {
    // The rarest letters come first, and unions last. They take turns, so that a run of one letter cannot pass.
    let mut ranks = Vec::from_iter(
        kinds.iter().map(|kind| kind.share * if kind.planes.is_power_of_two() { 1.0 } else { 1e6 }),
    );
    let (mut probes, mut first, mut passing) = (Vec::with_capacity(MOST_PROBES), 0, 1.0);
    while probes.len() < MOST_PROBES
        && let Some(index) = (0..ranks.len())
            .min_by_key(|&index| ranks[index].to_bits())
            .filter(|&index| ranks[index].is_finite())
    {
        let Kind { offsets, share, planes, .. } = kinds[index];
        let plane = match derived.iter().position(|&other| other == planes) {
            Some(place) => 4 + place,
            None if planes.is_power_of_two() => planes.trailing_zeros() as usize,
            None if passing < PASSING => break,
            None => {
                derived.push(planes);
                3 + derived.len()
            }
        };
        let offset = offsets.trailing_zeros() as usize;
        probes.push((plane * ROW + offset) as u16);
        first += usize::from(passing >= PASSING && first < MOST_FIRST);
        (passing, *reach) = (passing * share.max(LEAST_SHARE), offset.max(*reach));
        kinds[index].offsets &= offsets - 1;
        ranks[index] *= if kinds[index].offsets == 0 { f32::INFINITY } else { 1.2 };
    }
    Member { pattern, is_complete: probes.len() == patterns.letters(pattern).len(), probes, first }
}
