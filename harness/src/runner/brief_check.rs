//! The brief form of `indet check` that a study gives the user's own contestants. Its inputs alone would let
//! most bugs pass, since near misses and periods are rare in them.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use crate::basics::terminal;
use crate::check::{Checker, Trap};
use crate::config::Outline;
use crate::contestants::{Guard, Identified};
use crate::results::Status;

/// So many of a contestant's pattern lengths are tried, and none past this. Periods make many matchers quadratic.
const MOST_LENGTHS: usize = 8;
const LONGEST: usize = 4096;

/// By name, how each failed that did. It warns of them too. `lengths` has those of each panel's patterns.
pub fn failed_checks(
    outline: &Outline,
    compiled: &BTreeMap<String, Identified>,
    lengths: &[BTreeSet<usize>],
    config: &str,
) -> BTreeMap<String, String> {
    let mut failures = BTreeMap::new();
    let budget = Duration::from_secs_f64(outline.budget.clamp(1.0, 5.0));
    for (outside, constraint) in outline.own_contestants() {
        let name = &outside.name;
        let mut traps = Trap::all(outline.seed, &some_of(&met_by(name, outline, lengths)));
        // Many published matchers take for granted that the pattern fits, and no study's times depend on that.
        traps.retain(Trap::has_room);
        let checker =
            Checker { contestant: &*compiled[name].contestant, constraint: constraint.into(), budget };
        // One that cannot be started says so in its results.
        let Some(fault) =
            checker.check(&traps, Guard::None).err().filter(|fault| fault.status() != Status::Unavailable)
        else {
            continue;
        };
        let sentence = fault.sentence();
        terminal::warn(&format!("{config}: `{name}` fails the check: {sentence}. See `indet check`"));
        failures.insert(name.clone(), sentence);
    }
    failures
}

/// The lengths of the panels in which it stands. Those of others may be beyond what it can do in time.
fn met_by(name: &str, outline: &Outline, lengths: &[BTreeSet<usize>]) -> BTreeSet<usize> {
    let panels = outline.panels.iter().zip(lengths);
    let panels = panels.filter(|(panel, _)| panel.entries.iter().any(|entry| entry.name() == name));
    panels.flat_map(|(_, lengths)| lengths).copied().collect()
}

/// Spread evenly, from the longest down.
fn some_of(lengths: &BTreeSet<usize>) -> Vec<usize> {
    let capped = BTreeSet::from_iter(lengths.iter().map(|&length| length.min(LONGEST)));
    let mut some: Vec<_> =
        capped.iter().rev().copied().step_by(capped.len().div_ceil(MOST_LENGTHS).max(1)).collect();
    some.reverse();
    some
}
