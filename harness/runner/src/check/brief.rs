//! The brief form of `indet check` that a study gives the user's own contestants. Its inputs alone would let
//! most bugs pass, since near misses and periods are rare in them.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::zip;
use std::rc::Rc;
use std::time::Duration;

use indet_algorithms::Pattern;
use indet_base::lists::grouped;
use indet_config::Config;
use indet_results::Status;
use indet_study::case::Case;
use indet_supervision::Identified;
use indet_timing::contestants::{Contestant, Guard, NotTimed, Ready, Task};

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
        let both = self.letters.take().into_iter().chain(StudyLetters::of(&case.problem()));
        self.letters = both.max_by_key(StudyLetters::variety);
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

    /// A fault on the study's own inputs tells the user more, as when a program cannot run at all.
    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        match self.contestant.verify(task) {
            Err(own @ NotTimed { status: Status::Crashed | Status::Wrong, .. }) => Err(own),
            _ => Err(NotTimed::wrong(format!("it fails the check: {}. See `indet check`", self.fault))),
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
        let (name, constraint) = (external.name.as_str(), constraint.into());
        let contestant = &*compiled[name].contestant;
        let check = |panels: Vec<(&StudyLetters, &BTreeSet<usize>)>| {
            let (letters, lengths) = (panels[0].0, some_of(panels.iter().flat_map(|&(_, lengths)| lengths)));
            // Many published matchers take for granted that the pattern fits, and no study's times depend on that.
            let traps = Trap::all(config.seed, &lengths).into_iter().filter(Trap::has_room);
            let traps = Vec::from_iter(traps.filter_map(|trap| letters.spell(trap)));
            Checker { contestant, constraint, letters: Some(letters), budget }
                .check(&traps, Guard::None)
                .err()
        };
        let own_panels = zip(&config.panels, inputs_by_panel)
            .filter(|(panel, _)| panel.entries.iter().any(|entry| entry.name() == name))
            .filter_map(|(_, inputs)| Some((inputs.letters.as_ref()?, &inputs.lengths)));
        let fault = grouped(own_panels, |&(letters, _)| letters).into_iter().find_map(check);
        // One that cannot be started says so in its results.
        let Some(fault) = fault.filter(|fault| fault.status() != Status::Unavailable) else { continue };
        let list =
            if fault.status() == Status::Timeout { &mut failures.timed_out } else { &mut failures.wrong };
        list.insert(name.into(), fault.sentence());
    }
    failures
}

/// Spread evenly, from the longest down.
fn some_of<'a>(lengths: impl Iterator<Item = &'a usize>) -> Vec<usize> {
    let capped = BTreeSet::from_iter(lengths.map(|&length| length.min(LONGEST)));
    let step = capped.len().div_ceil(MOST_LENGTHS).max(1);
    capped.into_iter().rev().step_by(step).rev().collect()
}
