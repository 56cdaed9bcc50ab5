//! A point while its trials come in.

use std::rc::Rc;
use std::time::Duration;

use indet_results::{Measurement, Sample, Status, Trial};
use indet_timing::contestants::Contestant;

/// The default is that of another shard's point, which needs nothing.
#[derive(Default)]
pub struct PointProgress {
    contestants: Vec<Rc<dyn Contestant>>,
    /// A measurement for each contestant.
    pub measurements: Vec<Measurement>,
    /// What the last trial took, or else what the first is expected to take.
    pub trial_time: Duration,
    done: usize,
    trials: usize,
}

impl PointProgress {
    pub fn new(contestants: &[Rc<dyn Contestant>], trials: usize) -> Self {
        let measurements = contestants.iter().map(|contestant| Measurement::new(contestant.name())).collect();
        Self { contestants: contestants.to_vec(), measurements, trials, ..Self::default() }
    }

    /// Counted from 0.
    pub fn next_trial(&self) -> Option<usize> {
        (self.done < self.trials).then_some(self.done)
    }

    pub fn trials_done(&self) -> usize {
        self.done
    }

    pub fn trials_left(&self) -> usize {
        self.trials - self.done
    }

    pub fn time_left(&self) -> Duration {
        self.trial_time.saturating_mul(self.trials_left() as u32)
    }

    pub fn ask_for_another_trial(&mut self) {
        self.trials += 1;
    }

    pub fn is_finished(&self) -> bool {
        self.trials > 0 && self.done == self.trials
    }

    /// The contestants that have failed in no trial so far.
    pub fn running(&self) -> Vec<Rc<dyn Contestant>> {
        let all = self.contestants.iter().zip(&self.measurements);
        all.filter(|(_, so_far)| so_far.status == Status::Ok)
            .map(|(contestant, _)| Rc::clone(contestant))
            .collect()
    }

    /// Whether any contestant's outcome of a trial passes `test`.
    pub fn has_in_trial(&self, index: usize, test: impl Fn(&Trial) -> bool) -> bool {
        self.of_trial(index).any(test)
    }

    fn of_trial(&self, index: usize) -> impl Iterator<Item = &Trial> {
        self.measurements.iter().filter_map(move |measurement| measurement.trials.get(index))
    }

    /// About how long a stored trial took. Verifying is worth two rounds.
    pub fn usual_time(&self, index: usize) -> Duration {
        let passes = |trial: &Trial| {
            trial.least(Sample::TOTAL).unwrap_or(0).saturating_mul(trial.samples.len() as u64 + 2)
        };
        Duration::from_nanos(self.of_trial(index).map(passes).fold(0, u64::saturating_add))
    }

    /// Takes another outcome of a trial for each running contestant, if that has better samples. All are
    /// replaced or none, so that a trial's times come from one moment. A failure always counts.
    pub fn mend(&mut self, index: usize, outcomes: Vec<Measurement>) {
        let is_better =
            worth(outcomes.iter().flat_map(|outcome| &outcome.trials)) > worth(self.of_trial(index));
        let running = self.measurements.iter_mut().filter(|so_far| so_far.status == Status::Ok);
        for (so_far, mut outcome) in running.zip(outcomes) {
            match outcome.trials.pop() {
                Some(trial) if is_better => {
                    so_far.trials[index] = Trial { work: so_far.trials[index].work, ..trial }
                }
                Some(_) => {}
                None => so_far.fail_in(index, outcome),
            }
        }
    }

    /// Takes the next trial's outcome for each running contestant.
    pub fn add(&mut self, outcomes: Vec<Measurement>) {
        let running = self.measurements.iter_mut().filter(|so_far| so_far.status == Status::Ok);
        for (so_far, outcome) in running.zip(outcomes) {
            so_far.extend(outcome);
        }
        self.done += 1;
    }
}

/// The clean samples of the `trials`, and then those that are not known to be disturbed.
fn worth<'a>(trials: impl Iterator<Item = &'a Trial>) -> (usize, usize) {
    let marks = Vec::from_iter(trials.flat_map(|trial| &trial.samples).map(|sample| sample.clean));
    let count = |mark| marks.iter().filter(|&&other| other == mark).count();
    (count(Some(true)), count(None))
}
