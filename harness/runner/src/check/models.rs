//! Checks a contestant under one model after another, to tell under which it is right.

use indet_algorithms::{Model, Problem};
use indet_timing::contestants::Guard;

use super::{Checker, Counterexample, Passed, Trap};

/// Under which models a contestant is right, and how it fails under the others.
pub struct ModelReport {
    widest: Model,
    /// What it has been through under each model that has no fault, beyond the traps of the earlier ones.
    pub(super) passed: Vec<(Model, Passed)>,
    faults: Vec<Counterexample>,
}

/// From the narrowest. M1 and M2 overlap, and neither holds the other.
fn models_within(widest: Model) -> Vec<Model> {
    match widest {
        Model::Exact => vec![Model::Exact],
        Model::M1 | Model::M2 => vec![Model::Exact, widest],
        Model::M3 => vec![Model::Exact, Model::M1, Model::M2, Model::M3],
    }
}

fn is_within(trap: &Trap, model: Model) -> bool {
    let case = trap.case();
    model.check(&Problem::new(&case.text, &case.patterns)).is_ok()
}

impl ModelReport {
    /// Under the `widest` model, and each that lies within it.
    pub fn of(checker: &Checker, traps: &[Trap], widest: Model) -> Self {
        let mut report = Self { widest, passed: Vec::new(), faults: Vec::new() };
        let mut untried = traps.to_vec();
        for model in models_within(widest) {
            let (own, others): (Vec<_>, Vec<_>) =
                untried.iter().cloned().partition(|trap| is_within(trap, model));
            if own.is_empty() || report.fault_under(model).is_some() {
                continue;
            }
            match checker.check(&own, Guard::Sanitizer) {
                Ok(passed) => {
                    report.passed.push((model, passed));
                    untried = others;
                }
                Err(fault) => report.faults.push(*fault),
            }
        }
        // Shrinking can take a fault into a narrower model than the one under which it was found.
        let wrong = Vec::from_iter(report.failures().map(|(model, _)| model));
        report.passed.retain(|(model, _)| !wrong.contains(model));
        report
    }

    fn fault_under(&self, model: Model) -> Option<&Counterexample> {
        self.faults.iter().find(|fault| is_within(&fault.trap, model))
    }

    /// Each model under which the contestant is not right, from the narrowest.
    pub fn failures(&self) -> impl Iterator<Item = (Model, &Counterexample)> {
        models_within(self.widest).into_iter().filter_map(|model| Some((model, self.fault_under(model)?)))
    }

    /// Whether it has searched under `model`, and without a fault.
    pub fn is_right_under(&self, model: Model) -> bool {
        let has_searched =
            |(own, passed): &(Model, Passed)| models_within(model).contains(own) && passed.searches > 0;
        self.fault_under(model).is_none() && self.passed.iter().any(has_searched)
    }
}
