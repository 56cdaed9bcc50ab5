//! Counts the work of a timed run's contestants under Valgrind's Callgrind, for `--explain`.
//!
//! Before any timing, [`plan`] settles what can be counted. Afterwards the [`Explainer`] takes the finished run, and adds
//! the instructions, branches and cache misses to its trials. Read [`Explainer::count`] first, and then `counter.rs`.

mod callgrind;
mod counter;
pub mod plan;

use std::iter::zip;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use indet_algorithms::{Algorithm, SimdLevel};
use indet_base::{Result, progress, terminal};
use indet_config::PointId;
use indet_results::{Run, Status, Work};
use indet_study::case::Case;
use indet_timing::contestants::Countable;
use itertools::{Itertools, izip};

use self::counter::{Counter, Outcome};
use self::plan::CountingPlan;
use crate::quality::cores::Core;

/// A counted pass may take this many times the budget of a timed one.
const SLOWDOWN: f64 = 200.0;

/// The trials of a point that are counted.
struct CountedCases {
    point: usize,
    cases: Vec<Case>,
    /// For each trial, how many times as many patterns and letters it has as its counted case.
    factors: Vec<(f64, f64)>,
}

/// What one thread counts: a user's file, or all the algorithms of a point.
struct Batch<'a> {
    counted: &'a CountedCases,
    subject: Subject<'a>,
    /// The index of each of its contestants at the point.
    contestants: Vec<usize>,
}

enum Subject<'a> {
    File(&'a Path),
    Algorithms(Vec<Algorithm>),
}

pub struct Explainer<'a> {
    pub plan: &'a CountingPlan,
    /// Makes the case of a point and a trial again.
    pub make_case: &'a mut dyn FnMut(usize, usize) -> Result<Case>,
    pub simd: SimdLevel,
    /// Counts do not depend on what else runs, so these are used beside the one that this thread is pinned to.
    pub other_cores: &'a [Core],
}

impl Explainer<'_> {
    /// A contestant that cannot be counted gets a warning, and keeps its times.
    pub fn count(mut self, run: &mut Run) -> Result<()> {
        terminal::note(&format!("{}: counting under Callgrind", run.header.experiment));
        let points = (0..run.measurements.len()).filter(|&point| !run.measurements[point].is_empty());
        let counted: Vec<_> =
            points.map(|point| self.cases_at(point, run.header.inputs[point].trials)).try_collect()?;
        let batches = Vec::from_iter(counted.iter().flat_map(|counted| batches(counted, self.plan, run)));

        let (indet, period) = (&self.plan.valgrind.indet, self.plan.explained.period.as_ref());
        let time_limit = Duration::from_secs_f64(SLOWDOWN * run.header.config.budget.max(1.0));
        let counter = Counter { indet, simd: self.simd, period, time_limit };
        let outcomes = work_off(&batches, self.other_cores, |Batch { counted, subject, .. }| match subject {
            Subject::File(executable) => vec![counter.count_file(executable, &counted.cases)],
            Subject::Algorithms(algorithms) => counter.count_algorithms(algorithms, &counted.cases),
        });
        for (batch, outcomes) in zip(&batches, outcomes) {
            zip(&batch.contestants, outcomes)
                .for_each(|(&index, outcome)| batch.counted.store(index, outcome, run));
        }
        Ok(())
    }

    fn cases_at(&mut self, point: usize, trials: usize) -> Result<CountedCases> {
        let (limits, mut cases, mut factors) = (self.plan.explained.sample, Vec::new(), Vec::new());
        for trial in 0..trials.min(limits.trials) {
            let case = (self.make_case)(point, trial)?;
            let sample = case.sample(limits);
            let patterns = case.patterns.len() as f64 / sample.patterns.len() as f64;
            factors.push((patterns, case.text.bytes().len() as f64 / sample.text.bytes().len() as f64));
            cases.push(sample);
        }
        Ok(CountedCases { point, cases, factors })
    }
}

/// The batches for the contestants that were timed and can be counted.
fn batches<'a>(counted: &'a CountedCases, plan: &'a CountingPlan, run: &Run) -> Vec<Batch<'a>> {
    let (mut batches, mut contestants, mut algorithms) = (Vec::new(), Vec::new(), Vec::new());
    for (index, measurement) in run.measurements[counted.point].iter().enumerate() {
        match plan.by_name.get(&*measurement.algorithm).filter(|_| measurement.status == Status::Ok) {
            Some(Countable::File(executable)) => {
                batches.push(Batch { counted, subject: Subject::File(executable), contestants: vec![index] });
            }
            Some(&Countable::Algorithm(algorithm)) => {
                contestants.push(index);
                algorithms.push(algorithm);
            }
            None => {}
        }
    }
    batches.push(Batch { counted, subject: Subject::Algorithms(algorithms), contestants });
    batches.retain(|batch| !batch.contestants.is_empty());
    batches
}

impl CountedCases {
    fn store(&self, contestant: usize, outcome: Outcome, run: &mut Run) {
        let measurement = &mut run.measurements[self.point][contestant];
        match outcome {
            Ok(passes) => {
                for (trial, work, &(patterns, letters)) in
                    izip!(&mut measurement.trials, passes, &self.factors)
                {
                    let prep = work.prep.map(|prep| prep.scaled(patterns));
                    trial.work = Some(Work { prep, search: work.search.scaled(patterns * letters) });
                }
            }
            Err(reason) => {
                let (name, place) = (&measurement.algorithm, run.header.point_name(PointId(self.point)));
                terminal::warn(&format!(
                    "{}: no counts for `{name}` at {place}: {reason}",
                    run.header.experiment
                ));
            }
        }
    }
}

/// What `work` makes of each batch, on this core and the others.
fn work_off(
    batches: &[Batch],
    other_cores: &[Core],
    work: impl Fn(&Batch) -> Vec<Outcome> + Sync,
) -> Vec<Vec<Outcome>> {
    let mut outcomes = Vec::from_iter(batches.iter().map(|_| Vec::new()));
    let waiting = Mutex::new(zip(batches, &mut outcomes).enumerate());
    let next = || waiting.lock().ok()?.next();
    let take_turns = &|| {
        while let Some((index, (batch, outcome))) = next() {
            progress::show(&format!("counting under Callgrind, part {} of {}", index + 1, batches.len()));
            *outcome = work(batch);
        }
    };
    std::thread::scope(|scope| {
        for core in other_cores.iter().take(batches.len()) {
            scope.spawn(move || {
                core.pin();
                take_turns();
            });
        }
        take_turns();
    });

    outcomes
}
