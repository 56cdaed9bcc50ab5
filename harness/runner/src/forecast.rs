//! Estimates how long a trial takes at each point, from a pilot: a small part of its case, which is really timed.

use std::rc::Rc;
use std::time::{Duration, Instant};

use indet_algorithms::SimdLevel;
use indet_base::Result;
use indet_config::{Config, CountLimits, Entry, Mode, PointId};
use indet_results::{Shard, Status};
use indet_study::Study;
use indet_study::case::{Case, CaseMaker};
use indet_timing::contestants::{self, Contestant, NotTimed, Task, Timing, TimingOptions, guarded};
use itertools::Itertools;

use crate::quality::passes_per_sample;

/// After so long, an experiment that has had one pilot gets no other.
const TIME_FOR_PILOTS: Duration = Duration::from_millis(2500);
/// The budget of a pilot's pass, in seconds.
const BUDGET: f64 = 0.1;
/// The most patterns that a pilot searches for one by one, and the letters of all its searches together.
const PATTERNS: usize = 4;
const POSITIONS: usize = 1 << 17;
/// About what it takes to start a worker and to store a trial, and what the scrub and the warm-up add to a pass and to a
/// search. All are in seconds.
const PER_TRIAL: f64 = 6e-3;
const PER_PASS: f64 = 0.5e-3;
const PER_SEARCH: f64 = 0.1e-3;

/// For each of the `experiments`, the time of one trial at each point.
pub fn trial_times(
    experiments: &[(&Study, &Config)],
    maker: &mut CaseMaker,
    simd: SimdLevel,
) -> Result<Vec<Vec<Duration>>> {
    let mut pilots: Vec<_> =
        experiments.iter().map(|&(study, config)| Pilots::new(study, config)).try_collect()?;
    let start = Instant::now();
    // The experiments share the time evenly.
    while let Some(next) = pilots.iter_mut().filter(|one| !one.waiting.is_empty()).min_by_key(|one| one.spent)
        && (next.known.is_empty() || start.elapsed() < TIME_FOR_PILOTS)
    {
        next.run_one(maker, simd)?;
    }
    Ok(pilots.iter().map(Pilots::trial_times).collect())
}

/// The time of all the trials of a `config`, or of a `shard` of it.
pub fn total(config: &Config, trial_times: &[Duration], shard: Option<Shard>) -> Duration {
    let points = config.points.iter().zip(trial_times).enumerate();
    let own = points.filter(|&(index, _)| shard.is_none_or(|shard| shard.has(PointId(index))));
    own.map(|(_, (point, time))| time.saturating_mul(point.setup.trials as u32))
        .fold(Duration::ZERO, Duration::saturating_add)
}

/// The pilots of one experiment.
struct Pilots<'a> {
    study: &'a Study,
    config: &'a Config,
    /// The built-in contestants of each panel. A user's own are not run, and are taken to be as fast as these.
    contestants: Vec<Vec<Rc<dyn Contestant>>>,
    /// The points that have had none. The last is the next.
    waiting: Vec<usize>,
    /// The others, each with the seconds of a trial.
    known: Vec<(usize, f64)>,
    spent: Duration,
}

impl<'a> Pilots<'a> {
    fn new(study: &'a Study, config: &'a Config) -> Result<Self> {
        let mut contestants = Vec::new();
        for (index, panel) in config.panels.iter().enumerate() {
            let built_in = |entry: &Entry| match entry {
                Entry::BuiltIn(name) => Some(
                    contestants::named(name)
                        .map_err(|message| study.source.failure(&config.in_entry(index, entry, message))),
                ),
                Entry::External(_) => None,
            };
            let mut own: Vec<_> = panel.entries.iter().filter_map(built_in).try_collect()?;
            if own.is_empty() {
                own.extend(contestants::named("naive"));
            }
            contestants.push(own);
        }
        // In this order, the points that have had a pilot are always spread evenly, beginning in the middle.
        let points = config.points.len();
        let waiting = (0..points)
            .sorted_by_key(|point| !((point + points.div_ceil(2)) % points).reverse_bits())
            .collect();
        Ok(Self { study, config, contestants, waiting, known: Vec::new(), spent: Duration::ZERO })
    }

    fn run_one(&mut self, maker: &mut CaseMaker, simd: SimdLevel) -> Result<()> {
        let Some(index) = self.waiting.pop() else { return Ok(()) };
        let (config, point, start) = (self.config, &self.config.points[index], Instant::now());
        let (case, making) = self.study.likely_case(config, index, maker)?;
        let searches = if case.mode == Mode::Each { case.patterns.len() } else { 1 };
        let longest = case.patterns.iter().map(|pattern| pattern.len()).max().unwrap_or(0);
        let letters = (POSITIONS / searches.min(PATTERNS)).max(4 * longest);
        let [part, least] = [letters, longest]
            .map(|letters| case.sample(CountLimits { trials: 1, patterns: PATTERNS, letters }));
        let pilot = Pilot { case: &case, part: &part, least: &least, simd };

        let (repeats, trials) = (point.setup.repeats as f64, point.setup.trials as f64);
        let untimed = 1.0 + (config.footprint_trials() as f64 / trials).min(1.0);
        let of_contestant = |pass: &Pass| match pass.seconds {
            // It is not tried in the later trials.
            seconds if seconds > config.budget => config.budget / trials,
            seconds => {
                let passes = repeats * passes_per_sample(1e9 * seconds) as f64;
                passes * (seconds + PER_PASS + searches as f64 * PER_SEARCH)
                    + if pass.is_verified { untimed * seconds } else { 0.0 }
            }
        };
        let contestants = &self.contestants[point.panel];
        let (naive, passes) = pilot.run(contestants);
        let more = config.panels[point.panel].entries.len() as f64 / contestants.len() as f64;
        // A case is made to be checked and again to be timed, with its checksums, and the worker gets a copy.
        let seconds = PER_TRIAL
            + 4.0 * making.as_secs_f64()
            + naive
            + more * passes.iter().map(of_contestant).sum::<f64>();
        self.known.push((index, seconds));
        self.spent += start.elapsed();
        Ok(())
    }

    /// A point without a pilot is taken to be like the nearest that had one.
    fn trial_times(&self) -> Vec<Duration> {
        let points = &self.config.points;
        let time = |index: usize| {
            let distance = |&&(other, _): &&(usize, f64)| {
                (points[other].panel != points[index].panel, other.abs_diff(index))
            };
            self.known
                .iter()
                .min_by_key(distance)
                .map_or(Duration::ZERO, |&(_, seconds)| Duration::from_secs_f64(seconds))
        };
        (0..points.len()).map(time).collect()
    }
}

struct Pilot<'a> {
    case: &'a Case,
    part: &'a Case,
    /// With next to no text.
    least: &'a Case,
    simd: SimdLevel,
}

/// A contestant's pass over a whole case.
struct Pass {
    seconds: f64,
    is_verified: bool,
}

impl Pilot<'_> {
    /// The seconds of the naive search on the whole case, and the pass of each of the `contestants` that serves it.
    fn run(&self, contestants: &[Rc<dyn Contestant>]) -> (f64, Vec<Pass>) {
        let start = Instant::now();
        let Some(task) = self.task(self.part) else { return (0.0, Vec::new()) };
        let naive = self.scaled(0.0, start.elapsed().as_secs_f64());
        (
            naive,
            indet_supervision::isolate(contestants)
                .iter()
                .filter_map(|contestant| self.pass(&**contestant, &task))
                .collect(),
        )
    }

    fn task<'a>(&self, case: &'a Case) -> Option<Task<'a>> {
        let task = Task::new(case, self.simd, Duration::from_secs_f64(BUDGET)).ok()?;
        Some(task.with(TimingOptions { skips_footprint: true, ..TimingOptions::default() }))
    }

    fn pass(&self, contestant: &dyn Contestant, task: &Task) -> Option<Pass> {
        let time = |task: &Task| guarded(|| Ok(contestant.verify(task)?.timer.pass(&[task.whole()])?[0]));
        let Timing { prep_ns, total_ns, is_whole_process, .. } = match time(task) {
            Err(NotTimed { status: Status::Timeout, .. }) => {
                Timing { total_ns: 1e9 * BUDGET, ..Timing::default() }
            }
            outcome => outcome.ok()?,
        };
        let start_up = || Some(time(&self.task(self.least)?).ok()?.total_ns.min(total_ns));
        let fixed_ns = if is_whole_process { start_up() } else { prep_ns }.unwrap_or(0.0);
        Some(Pass {
            seconds: self.scaled(fixed_ns, total_ns - fixed_ns) / 1e9,
            is_verified: !is_whole_process,
        })
    }

    /// The time for the whole case, from those of preparing and searching the part.
    fn scaled(&self, preparing: f64, searching: f64) -> f64 {
        let more = |size: fn(&Case) -> usize| size(self.case) as f64 / size(self.part).max(1) as f64;
        more(|case| case.patterns.len()) * (preparing + searching * more(|case| case.text.bytes().len()))
    }
}
