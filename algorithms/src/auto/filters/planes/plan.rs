//! Chooses the letters that get a plane, and the positions of each pattern that are tested on them.

use super::lookup::{Classes, Lookup, Quartet};
use crate::ByteSet;
use crate::auto::compiled::{Compiled, Letter};
use crate::auto::filters::prior::{Prior, SPAN, census};

/// The bytes of a plane: those of a lane, and those that probes read past it.
pub const LONGEST_LANE: usize = 1024;
pub const ROW: usize = LONGEST_LANE + SPAN;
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
        let kinds_of = |&pattern: &u32| {
            let mut kinds = census(patterns, pattern);
            kinds.retain(|kind| classes.serve(patterns.accepted(kind.0)));
            let share = |letter| prior.share(classes.passing(patterns.accepted(letter)));
            let kind = |&(letter, offsets): &_| Kind { letter, offsets, share: share(letter), planes: 0 };
            Vec::from_iter(kinds.iter().map(kind))
        };
        let mut kinds = Vec::from_iter(members.iter().map(kinds_of));
        let quartet = match four_bases(patterns, members.iter().copied()) {
            Some(bases) if kinds.len() > 1 || kinds[0].len() > 4 => of_bases(patterns, bases, &mut kinds),
            _ => of_rarest(patterns, &mut kinds[0]),
        };

        let mut derived = Vec::new();
        let member = |(&pattern, kinds)| member(patterns, pattern, kinds, &mut derived);
        let members = Vec::from_iter(members.iter().zip(kinds).map(member));
        let offsets = members.iter().flat_map(|member| &member.probes).map(|&probe| usize::from(probe) % ROW);
        let (reach, can_prove) =
            (offsets.max().unwrap_or(0), members.iter().any(|member| member.is_complete));
        Self { lookup: Lookup::new(&patterns.alphabet, quartet, classes, can_prove), derived, members, reach }
    }
}

/// Keeps the four `kinds` whose positions together rule out most, and gives each a plane.
fn of_rarest(patterns: &Compiled, kinds: &mut Vec<Kind>) -> Quartet {
    // The bits of a float are about its logarithm.
    let told = |kind: &Kind| (1_f32.to_bits() - kind.share.to_bits()) * kind.offsets.count_ones().min(4);
    let mut quartet = Quartet::default();
    for index in 0..kinds.len().min(4) {
        let best = (index..kinds.len()).max_by_key(|&other| told(&kinds[other])).unwrap_or(index);
        kinds.swap(index, best);
        (kinds[index].planes, quartet.planes[index]) = (1 << index, *patterns.accepted(kinds[index].letter));
    }
    kinds.truncate(4);
    quartet
}

/// Gives each of the `bases` a plane, and makes the `kinds` unions of those.
fn of_bases(patterns: &Compiled, bases: ByteSet, kinds: &mut [Vec<Kind>]) -> Quartet {
    let (Quartet { mut planes, mut spoilt }, bases) = (Quartet::default(), Vec::from_iter(bases.iter()));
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
    Quartet { planes, spoilt }
}

fn member(patterns: &Compiled, pattern: u32, mut kinds: Vec<Kind>, derived: &mut Vec<u8>) -> Member {
    // Unions come last. The others take turns from the rarest on, so that a run of one letter cannot pass.
    kinds.sort_unstable_by_key(|kind| (!kind.planes.is_power_of_two(), kind.share.to_bits()));
    let (mut probes, mut first, mut passing) = (Vec::with_capacity(MOST_PROBES), 0, 1.0);
    let are_peers =
        |one: &Kind, other: &Kind| other.planes.is_power_of_two() && other.share < 1.5 * one.share;
    for peers in kinds.chunk_by_mut(are_peers) {
        let rounds = peers.iter().map(|kind| kind.offsets.count_ones() as usize).max().unwrap_or(0);
        for turn in (0..peers.len()).cycle().take(rounds * peers.len()) {
            let Kind { offsets, share, planes, .. } = &mut peers[turn];
            let place = derived.iter().take_while(|&other| other != planes).count();
            let is_new = !planes.is_power_of_two() && place == derived.len();
            if *offsets == 0 || probes.len() == MOST_PROBES || is_new && passing < PASSING {
                continue;
            }
            derived.extend(is_new.then_some(*planes));
            let plane = if planes.is_power_of_two() { planes.trailing_zeros() as usize } else { 4 + place };
            probes.push((plane * ROW) as u16 + offsets.trailing_zeros() as u16);
            first += usize::from(passing >= PASSING && first < MOST_FIRST);
            (passing, *offsets) = (passing * share.max(LEAST_SHARE), *offsets & (*offsets - 1));
        }
    }
    Member { pattern, is_complete: probes.len() == patterns.letters(pattern).len(), probes, first }
}
