//! One contestant at one point: its trials, and the timed passes of each.

use std::fmt;

use indet_config::SeriesId;
use serde::{Deserialize, Serialize};

use super::Work;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Ok,
    Unsupported,
    Unavailable,
    Timeout,
    Crashed,
    Wrong,
}

/// What was compared with the naive search. The most comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verified {
    Positions,
    Counts,
    #[default]
    No,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    pub algorithm: SeriesId,
    pub status: Status,
    pub detail: String,
    pub verified: Verified,
    /// Whether the contestant is right only in a process where no search has run before.
    pub needs_fresh_process: bool,
    /// Whether a timed pass met its timeout. Only then is the budget a lower bound on its total time.
    pub over_budget: bool,
    /// None unless the status is `Ok`.
    pub trials: Vec<Trial>,
}

/// What one draw of the inputs gave.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub matches: Option<u64>,
    pub memory_bytes: Option<u64>,
    pub reads: Option<u64>,
    pub text_prep_ns: Option<u64>,
    /// One sample per round.
    pub samples: Vec<Sample>,
    /// Only in the first trials of an explained run.
    pub work: Option<Work>,
}

/// One pass over the patterns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub prep_ns: Option<u64>,
    pub search_ns: Option<u64>,
    pub total_ns: u64,
    /// The share of the pass in which the core did other work, if that is known.
    pub waited: Option<f64>,
    /// Whether it had its core to itself, if that is known.
    pub clean: Option<bool>,
    /// The core's clock rate, by the probes.
    pub megahertz: Option<u32>,
    /// The fewest instructions per cycle that the probes around its searches reached.
    pub width: Option<f64>,
}

/// Picks one of a sample's times.
pub type Phase = fn(&Sample) -> Option<u64>;

impl Sample {
    pub const PREP: Phase = |sample| sample.prep_ns;
    pub const SEARCH: Phase = |sample| sample.search_ns;
    pub const TOTAL: Phase = |sample| Some(sample.total_ns);

    pub fn of_phases(prep: Option<f64>, search: f64) -> Self {
        // A time of 0 would read as a missing one.
        let whole = |time: f64| (time.round() as u64).max(1);
        let (prep_ns, search_ns) = (prep.map(whole), whole(search));
        let total_ns = prep_ns.unwrap_or(0).saturating_add(search_ns);
        Self { prep_ns, search_ns: Some(search_ns), total_ns, ..Self::default() }
    }

    pub fn cycles(&self) -> Option<u64> {
        Some((self.total_ns as f64 * f64::from(self.megahertz?) / 1e3).ceil() as u64)
    }
}

impl Trial {
    pub fn clean_samples(&self) -> usize {
        self.samples.iter().filter(|sample| sample.clean == Some(true)).count()
    }

    pub fn is_clean(&self) -> bool {
        self.clean_samples() == self.samples.len()
    }

    /// The clean ones, or all if there is none.
    fn samples_that_count(&self) -> impl Iterator<Item = &Sample> {
        let has_clean = self.clean_samples() > 0;
        self.samples.iter().filter(move |sample| sample.clean == Some(true) || !has_clean)
    }

    /// The trial's value: the least time of its rounds.
    pub fn least(&self, phase: Phase) -> Option<u64> {
        self.samples_that_count().filter_map(phase).min()
    }

    /// The cycles of the fastest sample. The fewest cycles would pick the sample whose clock was read too low.
    pub fn cycles(&self) -> Option<u64> {
        self.samples_that_count().min_by_key(|sample| sample.total_ns)?.cycles()
    }

    /// The median time over the least.
    pub fn noise(&self, phase: Phase) -> Option<f64> {
        let mut times: Vec<u64> = self.samples_that_count().filter_map(phase).collect();
        times.sort_unstable();
        Some(*times.get(times.len() / 2)? as f64 / times[0] as f64)
    }

    pub fn was_disturbed(&self) -> bool {
        self.samples.iter().any(|sample| sample.clean == Some(false))
    }
}

impl Measurement {
    pub fn new(contestant: &str) -> Self {
        Self { algorithm: SeriesId::resolved(contestant), ..Self::default() }
    }

    /// Nothing measured is kept, so nothing can be plotted.
    pub fn fail(&mut self, status: Status, detail: String) {
        *self = Self { status, detail, ..Self::new(&self.algorithm) };
    }

    /// Adds the outcome of the next trial. A contestant that fails in one has failed at the point.
    pub fn extend(&mut self, mut next: Self) {
        match (next.status, self.trials.len()) {
            (_, 0) => *self = next,
            (Status::Ok, _) => {
                self.trials.append(&mut next.trials);
                self.needs_fresh_process |= next.needs_fresh_process;
            }
            (_, done) => self.fail_in(done, next),
        }
    }

    /// `trial` counts from 0.
    pub fn fail_in(&mut self, trial: usize, outcome: Self) {
        let place = format!("in trial {}, ", trial + 1);
        self.fail(
            outcome.status,
            if outcome.detail.starts_with(&place) { outcome.detail } else { place + &outcome.detail },
        );
        self.over_budget = outcome.over_budget;
    }

    /// What one trial gave, as it is stored while the run is unfinished.
    pub fn of_trial(&self, trial: usize) -> Self {
        let trials = Vec::from_iter(self.trials.get(trial).cloned());
        Self { algorithm: self.algorithm.clone(), detail: self.detail.clone(), trials, ..*self }
    }

    /// A value of each trial, if all have it.
    pub fn by_trial(&self, value: impl Fn(&Trial) -> Option<u64>) -> Option<Vec<f64>> {
        self.by_first_trials(value).filter(|values| values.len() == self.trials.len())
    }

    /// A value that only the first trials may have, if any has it.
    pub fn by_first_trials(&self, value: impl Fn(&Trial) -> Option<u64>) -> Option<Vec<f64>> {
        let values = Vec::from_iter(self.trials.iter().map_while(|trial| Some(value(trial)? as f64)));
        Some(values).filter(|values| !values.is_empty())
    }

    /// A value of each trial whose work was counted, if there are any and all have it.
    pub fn by_counted_trial(&self, value: impl Fn(&Work) -> Option<f64>) -> Option<Vec<f64>> {
        let values: Option<Vec<_>> =
            self.trials.iter().map_while(|trial| trial.work.as_ref()).map(value).collect();
        values.filter(|values| !values.is_empty())
    }

    /// The share of the trials that have all their clean samples. Absent if nothing is known of any sample.
    pub fn clean_share(&self) -> Option<f64> {
        let is_known =
            self.trials.iter().flat_map(|trial| &trial.samples).any(|sample| sample.clean.is_some());
        let clean = self.trials.iter().filter(|trial| trial.is_clean()).count();
        is_known.then(|| clean as f64 / self.trials.len() as f64)
    }

    /// The mean of the trials' noise in the total time.
    pub fn noise(&self) -> Option<f64> {
        let sum = self.trials.iter().filter_map(|trial| trial.noise(Sample::TOTAL)).reduce(|a, b| a + b)?;
        Some(sum / self.trials.len() as f64)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}
