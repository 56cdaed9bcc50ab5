//! Counts the work of a timed run's contestants.

use std::rc::Rc;
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use indet_algorithms::SimdLevel;

use super::cores::Core;
use super::experiment::Experiment;
use super::progress_bar::progress_bar;
use crate::basics::{Failure, Result, terminal};
use crate::case::{Case, CaseMaker};
use crate::config::Period;
use crate::contestants::counting::{Job, NotCounted};
use crate::contestants::{Contestant, Countable};
use crate::results::{Explained, Measurement, Run, Status, Work};

/// A counted pass may take this many times the budget of a timed one.
const SLOWDOWN: f64 = 200.0;

/// Where the work of a pass belongs, and what makes its sample a whole.
#[derive(Clone, Copy)]
struct Place {
    point: usize,
    contestant: usize,
    trial: usize,
    /// How many times as many patterns and letters the trial has.
    patterns: f64,
    letters: f64,
}

struct PlacedJob {
    job: Job,
    /// One for each of its passes.
    places: Vec<Place>,
}

pub struct Explainer<'a> {
    pub experiment: &'a Experiment,
    pub explained: &'a Explained,
    pub maker: &'a mut CaseMaker,
    pub simd: SimdLevel,
    /// Counts do not depend on what else runs, so these are used beside the one that this thread is pinned to.
    pub other_cores: &'a [Core],
}

impl Explainer<'_> {
    /// A contestant that cannot be counted gets a warning, and keeps its times.
    pub fn count(mut self, run: &mut Run) -> Result<()> {
        terminal::note(&format!("{}: counting under Callgrind", run.header.experiment));
        let mut jobs = Vec::new();
        for (point, measurements) in run.measurements.iter().enumerate().filter(|(_, all)| !all.is_empty()) {
            jobs.extend(self.jobs_of(point, measurements)?);
        }

        let budget = run.header.config.budget;
        for (placed, outcome) in
            jobs.iter().zip(run_all(&jobs, self.explained.period.as_ref(), budget, self.other_cores))
        {
            match outcome {
                Ok(passes) => {
                    placed.places.iter().zip(passes).for_each(|(place, work)| place.store(work, run))
                }
                Err(reason) => {
                    let Place { point, contestant, .. } = placed.places[0];
                    let (first, place) =
                        (&run.measurements[point][contestant].algorithm, run.header.point_name(point));
                    let others = if placed.places.iter().any(|other| other.contestant != contestant) {
                        " and others"
                    } else {
                        ""
                    };
                    terminal::warn(&format!(
                        "{}: no counts for `{first}`{others} at {place}: {reason}",
                        run.header.experiment
                    ));
                }
            }
        }
        Ok(())
    }

    fn jobs_of(&mut self, point: usize, measurements: &[Measurement]) -> Result<Vec<PlacedJob>> {
        let (input, limits) = (&self.experiment.header.inputs[point], self.explained.sample);
        let (mut samples, mut by_trial): (Vec<Case>, Vec<Place>) = Default::default();
        for trial in 0..input.trials.min(limits.trials) {
            let case = self.experiment.case(point, trial, self.maker)?;
            let sample = case.sample(limits);
            let patterns = case.patterns.len() as f64 / sample.patterns.len() as f64;
            let letters = case.text.bytes().len() as f64 / sample.text.bytes().len() as f64;
            by_trial.push(Place { point, contestant: 0, trial, patterns, letters });
            samples.push(sample);
        }

        let no_room = |error| Failure::Run(format!("cannot write the files for Valgrind: {error}"));
        let (mut jobs, mut algorithms, mut indices) = (Vec::new(), Vec::new(), Vec::new());
        for (contestant, countable) in countable(&self.experiment.contestants[input.panel], measurements) {
            match countable {
                Countable::Algorithm(algorithm) => {
                    algorithms.push(algorithm);
                    indices.push(contestant);
                }
                Countable::CFile(executable) => {
                    for (sample, &place) in samples.iter().zip(&by_trial) {
                        let job = Job::of_c_file(&executable, sample).map_err(no_room)?;
                        jobs.push(PlacedJob { job, places: vec![Place { contestant, ..place }] });
                    }
                }
            }
        }
        if !algorithms.is_empty() {
            let of_trial = |&place| indices.iter().map(move |&contestant| Place { contestant, ..place });
            let job = Job::of_algorithms(&algorithms, &samples, self.simd).map_err(no_room)?;
            jobs.push(PlacedJob { job, places: by_trial.iter().flat_map(of_trial).collect() });
        }
        Ok(jobs)
    }
}

/// The contestants that were timed and can be counted, with their indices.
fn countable(contestants: &[Rc<dyn Contestant>], measurements: &[Measurement]) -> Vec<(usize, Countable)> {
    let timed = (0..contestants.len()).filter(|&index| measurements[index].status == Status::Ok);
    timed.filter_map(|index| Some((index, contestants[index].countable()?))).collect()
}

impl Place {
    fn store(&self, Work { prep, search }: Work, run: &mut Run) {
        let whole = Work {
            prep: prep.map(|prep| prep.scaled(self.patterns)),
            search: search.scaled(self.patterns * self.letters),
        };
        run.measurements[self.point][self.contestant].trials[self.trial].work = Some(whole);
    }
}

/// The outcome of each job, in their order.
fn run_all(
    jobs: &[PlacedJob],
    period: Option<&Period>,
    budget: f64,
    other_cores: &[Core],
) -> Vec<Result<Vec<Work>, NotCounted>> {
    let outcomes: Vec<_> = jobs.iter().map(|_| OnceLock::new()).collect();
    let (waiting, bar) = (Mutex::new(jobs.iter().zip(&outcomes)), progress_bar(jobs.len()));
    let next = || waiting.lock().ok()?.next();
    let work_off = || {
        while let Some((PlacedJob { job, places }, outcome)) = next() {
            let patience = Duration::from_secs_f64(SLOWDOWN * budget.max(1.0) * places.len() as f64);
            outcome.get_or_init(|| job.run(period, patience));
            bar.inc(1);
        }
    };

    std::thread::scope(|scope| {
        for core in other_cores.iter().take(jobs.len()) {
            scope.spawn(move || {
                core.pin();
                work_off();
            });
        }
        work_off();
    });
    bar.finish_and_clear();
    outcomes.into_iter().filter_map(OnceLock::into_inner).collect()
}
