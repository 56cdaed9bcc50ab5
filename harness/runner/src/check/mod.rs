//! Looks for an input on which a contestant goes wrong, for `indet check` and before a run.
//!
//! A contestant comes in, with traps, which are the cases of the conformance suite. What goes out is a count of what it
//! has [`Passed`], or a [`Counterexample`] that is as small as it can be made. Read [`Checker::check`] first.

pub mod brief;
mod letters;
mod messages;
mod models;
mod shrink;

use std::time::Duration;

pub use indet_algorithms::conformance::Trap;
use indet_algorithms::{Constraint, Problem, reference_search};
use indet_config::Mode;
use indet_corpora::generate::Stream;
use indet_results::Status;
use indet_timing::contestants::{Contestant, Guard, NotTimed, Response, Responses, Task, guarded};

use self::letters::StudyLetters;
pub use self::messages::unescaped;
pub use self::models::ModelReport;
use self::shrink::shrink;

/// The sanitizer is slow to start, so of many traps it gets about this many.
const SANITIZED_TRAPS: usize = 160;
const HASTY_BUDGET: Duration = Duration::from_millis(100);

pub struct Checker<'a> {
    pub contestant: &'a dyn Contestant,
    pub constraint: Constraint,
    /// The letters in which the traps are spelled, if they are not the traps' own.
    pub letters: Option<&'a StudyLetters>,
    /// The time that the contestant may take for one trap.
    pub budget: Duration,
}

/// What a contestant without a fault has been through.
#[derive(Default)]
pub struct Passed {
    pub searches: usize,
    pub declined: usize,
    pub has_positions: bool,
    pub needs_fresh_process: bool,
    /// Whether the sanitizer watched it, or else why not. Absent if that would make no difference.
    pub sanitized: Option<Result<(), String>>,
}

pub struct Counterexample {
    pub trap: Trap,
    pub symptom: Symptom,
    guard: Guard,
}

pub enum Symptom {
    Wrong {
        pattern: usize,
        expected: Response,
        found: Response,
    },
    /// The contestant crashed, hung, or could not be started.
    Ended(NotTimed),
}

impl Checker<'_> {
    /// Tries the `traps`, and then some of them again under the `guard`. A fault comes shrunk.
    pub fn check(&self, traps: &[Trap], guard: Guard) -> Result<Passed, Box<Counterexample>> {
        let (mut passed, mut served) = (Passed::default(), Vec::new());
        for trap in traps {
            let Responses { by_pattern: responses, needs_fresh_process } =
                self.try_one(trap, Guard::None).map_err(|fault| self.shrunk(fault))?;
            passed.needs_fresh_process |= needs_fresh_process;
            let found = responses.iter().filter(|&response| *response != Response::Declined).count();
            served.extend((found > 0).then_some(trap));
            passed.searches += found;
            passed.declined += responses.len() - found;
            passed.has_positions |=
                responses.iter().any(|response| matches!(response, Response::Found { starts: Some(_), .. }));
        }
        if guard == Guard::Sanitizer && self.contestant.has_sanitizer() {
            passed.sanitized = Some(self.check_guarded(&served)?);
        }
        Ok(passed)
    }

    /// The inner error is why there is no sanitizer.
    fn check_guarded(&self, traps: &[&Trap]) -> Result<Result<(), String>, Box<Counterexample>> {
        // The traps repeat their kinds with a short period, so a plain stride could leave a kind out.
        let mut traps = traps.to_vec();
        Stream::new(0, "sanitized traps").shuffle(&mut traps, SANITIZED_TRAPS);
        for trap in traps.iter().take(SANITIZED_TRAPS) {
            let Err(fault) = self.try_one(trap, Guard::Sanitizer) else { continue };
            return match fault.symptom {
                Symptom::Ended(NotTimed { status: Status::Unavailable, detail, .. }) => Ok(Err(detail)),
                _ => Err(self.shrunk(fault)),
            };
        }
        Ok(Ok(()))
    }

    fn try_one(&self, trap: &Trap, guard: Guard) -> Result<Responses, Box<Counterexample>> {
        let fault = |symptom| Box::new(Counterexample { trap: trap.clone(), symptom, guard });
        let (text, patterns) = match self.letters {
            Some(letters) => letters.strings(trap),
            None => {
                let case = trap.case();
                (case.text, case.patterns)
            }
        };
        let problem = Problem::new(&text, &patterns).with_constraint(self.constraint);
        let task = Task::of(problem, if trap.is_one_search { Mode::Set } else { Mode::Each }, self.budget)
            .expect("the occurrences in a short text fit in memory");
        let responses = match guarded(|| self.contestant.responses(&task, guard)) {
            Err(NotTimed { status: Status::Unsupported, .. }) => {
                vec![Response::Declined; trap.patterns.len()].into()
            }
            outcome => outcome.map_err(|end| fault(Symptom::Ended(end)))?,
        };
        for (search, found) in task.searches(1).iter().zip(&responses.by_pattern) {
            if task.check_response(search, found).is_err() {
                let expected = Response::of_hits(&reference_search(&search.problem), 1).remove(0);
                return Err(fault(Symptom::Wrong { pattern: search.first, expected, found: found.clone() }));
            }
        }
        Ok(responses)
    }

    fn shrunk(&self, fault: Box<Counterexample>) -> Box<Counterexample> {
        let (status, guard) = (fault.status(), fault.guard);
        let same_fault = |checker: &Self, trap: &Trap| {
            checker.try_one(trap, guard).err().filter(|other| other.status() == status)
        };
        // With the whole budget, each try of a contestant that hangs would take too long.
        let hasty =
            Self { budget: if status == Status::Timeout { HASTY_BUDGET } else { self.budget }, ..*self };
        if status == Status::Unavailable {
            return fault;
        }
        let plain = self.letters.map_or(&b"abcd"[..], |letters| &letters.plain);
        let smallest = shrink(fault.trap.clone(), plain, |smaller| same_fault(&hasty, smaller).is_some());
        same_fault(self, &smallest).unwrap_or(fault)
    }
}

impl Passed {
    fn and(self, other: &Self) -> Self {
        Self {
            searches: self.searches + other.searches,
            declined: self.declined + other.declined,
            has_positions: self.has_positions || other.has_positions,
            needs_fresh_process: self.needs_fresh_process || other.needs_fresh_process,
            sanitized: self.sanitized.filter(Result::is_err).or(other.sanitized.clone()),
        }
    }
}

impl Counterexample {
    pub fn status(&self) -> Status {
        match &self.symptom {
            Symptom::Wrong { .. } => Status::Wrong,
            Symptom::Ended(end) => end.status,
        }
    }
}
