//! The brief form of `indet check` that a study gives the user's own contestants. Its inputs alone would let
//! most bugs pass, since near misses and periods are rare in them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::time::Duration;

use indet_algorithms::Pattern;
use indet_config::Config;
use indet_results::Status;
use indet_study::case::Case;
use indet_timing::contestants::{Contestant, Guard, Identified, NotTimed, Ready, Task};

use super::{Checker, StudyLetters, Trap};

/// So many of a contestant's pattern lengths are tried, and none past this. Periods make many matchers quadratic.
const MOST_LENGTHS: usize = 8;
const LONGEST: usize = 4096;

/// What the cases of a panel are made of. A contestant need not serve anything else.
#[derive(Clone, Default)]
pub struct PanelInputs {
    lengths: BTreeSet<usize>,
    /// The letters of the case that has the most different letters.
    letters: Option<StudyLetters>,
}

impl PanelInputs {
    pub fn add(&mut self, case: &Case) {
        self.lengths.extend(case.patterns.iter().map(Pattern::len));
        self.letters = self
            .letters
            .take()
            .into_iter()
            .chain(StudyLetters::of(&case.problem()))
            .max_by_key(StudyLetters::variety);
    }
}

/// The contestants that did not pass, each with a sentence on its fault.
#[derive(Default)]
pub struct Failures {
    pub wrong: BTreeMap<String, String>,
    /// Those that ran out of time. They may be right, and only slow on periodic strings.
    pub timed_out: BTreeMap<String, String>,
}

impl Failures {
    /// A matcher can be fast because it is wrong, so one that has failed the check is timed on no input.
    pub fn exclude_if_wrong(&self, contestant: &mut Rc<dyn Contestant>) {
        if let Some(fault) = self.wrong.get(contestant.name()) {
            *contestant = Rc::new(Refuted { contestant: Rc::clone(contestant), fault: fault.clone() });
        }
    }
}

/// A contestant that has failed the check.
struct Refuted {
    contestant: Rc<dyn Contestant>,
    fault: String,
}

impl Contestant for Refuted {
    fn name(&self) -> &str {
        self.contestant.name()
    }

    fn summary(&self) -> String {
        self.contestant.summary()
    }

    /// A fault on the study's own inputs tells the user more, as when a program cannot run at all.
    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        match self.contestant.verify(task) {
            Err(own @ NotTimed { status: Status::Crashed | Status::Wrong, .. }) => Err(own),
            _ => Err(NotTimed::new(
                Status::Wrong,
                format!("it fails the check: {}. See `indet check`", self.fault),
            )),
        }
    }
}

/// Checks each external contestant on what its panels are made of.
pub fn failed_checks(
    config: &Config,
    compiled: &BTreeMap<String, Identified>,
    inputs_by_panel: &[PanelInputs],
) -> Failures {
    let mut failures = Failures::default();
    let budget = Duration::from_secs_f64(config.budget.clamp(1.0, 5.0));
    for (external, constraint) in config.external_contestants() {
        let (name, constraint) = (&external.name, constraint.into());
        let check = |(letters, lengths): (&StudyLetters, BTreeSet<usize>)| {
            // Many published matchers take for granted that the pattern fits, and no study's times depend on that.
            let traps = Trap::all(config.seed, &some_of(&lengths)).into_iter().filter(Trap::has_room);
            let traps = Vec::from_iter(traps.filter_map(|trap| letters.spell(trap)));
            let checker = Checker {
                contestant: &*compiled[name].contestant,
                constraint,
                letters: Some(letters),
                budget,
            };
            checker.check(&traps, Guard::None).err()
        };
        // One that cannot be started says so in its results.
        let fault = met_by(name, config, inputs_by_panel).into_iter().find_map(check);
        let Some(fault) = fault.filter(|fault| fault.status() != Status::Unavailable) else { continue };
        let list =
            if fault.status() == Status::Timeout { &mut failures.timed_out } else { &mut failures.wrong };
        list.insert(name.clone(), fault.sentence());
    }
    failures
}

/// The letters of the panels in which it stands, each with the lengths of the patterns that are made of them.
fn met_by<'a>(
    name: &str,
    config: &Config,
    inputs_by_panel: &'a [PanelInputs],
) -> Vec<(&'a StudyLetters, BTreeSet<usize>)> {
    let mut met: Vec<(&StudyLetters, BTreeSet<usize>)> = Vec::new();
    for (panel, PanelInputs { lengths, letters }) in config.panels.iter().zip(inputs_by_panel) {
        let stands_in_it = panel.entries.iter().any(|entry| entry.name() == name);
        let Some(letters) = letters.as_ref().filter(|_| stands_in_it) else { continue };
        match met.iter_mut().find(|(earlier, _)| *earlier == letters) {
            Some((_, earlier)) => earlier.extend(lengths),
            None => met.push((letters, lengths.clone())),
        }
    }
    met
}

/// Spread evenly, from the longest down.
fn some_of(lengths: &BTreeSet<usize>) -> Vec<usize> {
    let capped = BTreeSet::from_iter(lengths.iter().map(|&length| length.min(LONGEST)));
    let mut some: Vec<_> =
        capped.iter().rev().copied().step_by(capped.len().div_ceil(MOST_LENGTHS).max(1)).collect();
    some.reverse();
    some
}
