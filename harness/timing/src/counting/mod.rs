//! Counts the work of a timed run's contestants under Valgrind's Callgrind, for `--explain`.
//!
//! Before any timing, [`plan`] settles what can be counted. Afterwards the [`Explainer`] takes the finished run, and adds
//! the instructions, branches and cache misses to its trials. Read [`Explainer::count`] first, and then `counter.rs`.

mod callgrind;
mod counter;
pub mod plan;
pub mod serve;

use std::panic::resume_unwind;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use indet_algorithms::{Algorithm, SimdLevel};
use indet_base::{Result, terminal};
use indet_results::{Run, Status, Work};
use indet_study::case::Case;

use self::callgrind::NotCounted;
use self::counter::Counter;
use self::plan::CountingPlan;
use crate::contestants::Countable;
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

/// What one thread counts: a user's file, or all the algorithms of a point, which share a process.
struct Batch<'a> {
    counted: &'a CountedCases,
    /// Each contestant with its index at the point.
    contestants: Vec<(usize, &'a Countable)>,
}

/// A contestant's work in each counted trial.
type CountedTrials = Result<Vec<Work>, NotCounted>;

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
        let counted = points
            .map(|point| self.cases_at(point, run.header.inputs[point].trials))
            .collect::<Result<Vec<_>>>()?;
        let batches = Vec::from_iter(counted.iter().flat_map(|counted| batches(counted, self.plan, run)));

        let time_limit = Duration::from_secs_f64(SLOWDOWN * run.header.config.budget.max(1.0));
        let counter = Counter { period: self.plan.explained.period.as_ref(), time_limit };
        let (indet, simd) = (&self.plan.valgrind.indet.path, self.simd);
        for (batch, outcomes) in
            work_off(&batches, self.other_cores, |batch| batch.count(&counter, indet, simd))
        {
            for (&(contestant, _), outcome) in batch.contestants.iter().zip(outcomes) {
                batch.counted.store(contestant, outcome, run);
            }
        }
        Ok(())
    }

    fn cases_at(&mut self, point: usize, trials: usize) -> Result<CountedCases> {
        let (limits, mut counted) =
            (self.plan.explained.sample, CountedCases { point, cases: Vec::new(), factors: Vec::new() });
        for trial in 0..trials.min(limits.trials) {
            let case = (self.make_case)(point, trial)?;
            let sample = case.sample(limits);
            let patterns = case.patterns.len() as f64 / sample.patterns.len() as f64;
            counted
                .factors
                .push((patterns, case.text.bytes().len() as f64 / sample.text.bytes().len() as f64));
            counted.cases.push(sample);
        }
        Ok(counted)
    }
}

/// The batches for the contestants that were timed and can be counted.
fn batches<'a>(counted: &'a CountedCases, plan: &'a CountingPlan, run: &Run) -> Vec<Batch<'a>> {
    let timed =
        run.measurements[counted.point].iter().enumerate().filter(|(_, one)| one.status == Status::Ok);
    let countable = timed.filter_map(|(index, one)| Some((index, plan.by_name.get(&one.algorithm)?)));
    let (files, algorithms): (Vec<_>, Vec<_>) =
        countable.partition(|(_, it)| matches!(it, Countable::File(_)));
    let groups = files.into_iter().map(|file| vec![file]).chain([algorithms]);
    groups.filter(|group| !group.is_empty()).map(|contestants| Batch { counted, contestants }).collect()
}

impl Batch<'_> {
    /// The counted trials of each of the batch's contestants.
    fn count(&self, counter: &Counter, indet: &Path, simd: SimdLevel) -> Vec<CountedTrials> {
        let (cases, mut algorithms) = (&self.counted.cases, Vec::new());
        for (_, countable) in &self.contestants {
            match countable {
                Countable::Algorithm(algorithm) => algorithms.push(*algorithm),
                Countable::File(file) => {
                    return vec![cases.iter().map(|case| Ok(counter.external_file(file, case)?.0)).collect()];
                }
            }
        }
        let count = |some: &[Algorithm]| counter.algorithms(indet, some, cases, simd);
        match count(&algorithms) {
            Ok(passes) => {
                let of = |index| Ok(passes.iter().copied().skip(index).step_by(algorithms.len()).collect());
                (0..algorithms.len()).map(of).collect()
            }
            failure if algorithms.len() == 1 => vec![failure],
            // One's failure must be its own.
            Err(_) => algorithms.chunks(1).map(count).collect(),
        }
    }
}

impl CountedCases {
    fn store(&self, contestant: usize, outcome: CountedTrials, run: &mut Run) {
        let measurement = &mut run.measurements[self.point][contestant];
        match outcome {
            Ok(passes) => {
                for ((trial, Work { prep, search }), (patterns, letters)) in
                    measurement.trials.iter_mut().zip(passes).zip(&self.factors)
                {
                    trial.work = Some(Work {
                        prep: prep.map(|prep| prep.scaled(*patterns)),
                        search: search.scaled(patterns * letters),
                    });
                }
            }
            Err(reason) => {
                let (experiment, place) = (&run.header.experiment, run.header.point_name(self.point));
                terminal::warn(&format!(
                    "{experiment}: no counts for `{}` at {place}: {reason}",
                    measurement.algorithm
                ));
            }
        }
    }
}

/// Each batch with what `work` made of it, in no order.
fn work_off<'a, 'b>(
    batches: &'a [Batch<'b>],
    other_cores: &[Core],
    work: impl Fn(&Batch) -> Vec<CountedTrials> + Sync,
) -> Vec<(&'a Batch<'b>, Vec<CountedTrials>)> {
    let (waiting, bar) = (Mutex::new(batches.iter()), terminal::progress_bar(batches.len()));
    let next = || waiting.lock().ok()?.next();
    let take_turns =
        || Vec::from_iter(std::iter::from_fn(next).map(|batch| (batch, work(batch))).inspect(|_| bar.inc(1)));

    let done = std::thread::scope(|scope| {
        let helper = |core: &'_ Core| {
            core.pin();
            take_turns()
        };
        let helpers = Vec::from_iter(
            other_cores.iter().take(batches.len()).map(|core| scope.spawn(move || helper(core))),
        );
        let own = take_turns();
        own.into_iter()
            .chain(
                helpers
                    .into_iter()
                    .flat_map(|helper| helper.join().unwrap_or_else(|panic| resume_unwind(panic))),
            )
            .collect()
    });
    bar.finish_and_clear();
    done
}
