//! A pilot really times a small part of a case, and scales that up to a whole trial.

use std::rc::Rc;
use std::time::{Duration, Instant};

use indet_algorithms::{Pattern, SimdLevel};
use indet_config::{Config, CountLimits, Mode, Point};
use indet_results::Status;
use indet_study::case::Case;
use indet_timing::contestants::{Contestant, NotTimed, Task, Timing, TimingOptions, guarded, scrub_before};

use crate::quality::passes_per_sample;

/// The budget of a pilot's pass.
const BUDGET: Duration = Duration::from_millis(100);
/// The most patterns that a pilot searches for one by one, and the letters of all its searches together.
const PATTERNS: usize = 4;
const POSITIONS: usize = 1 << 18;
/// About the seconds of a turn of the scrub, of what else comes before a search, and of verifying an occurrence.
const PER_TURN: f64 = 33e-6;
const PER_SEARCH: f64 = 0.1e-3;
const PER_OCCURRENCE: f64 = 10e-9;

pub struct Pilot<'a> {
    case: &'a Case,
    part: Case,
    /// The same with next to no text, which shows what the naive search and a program need to start.
    least: Case,
    /// The searches in a pass over the whole case.
    searches: usize,
    simd: SimdLevel,
}

impl<'a> Pilot<'a> {
    pub fn new(case: &'a Case, simd: SimdLevel) -> Self {
        let searches = if case.mode == Mode::Each { case.patterns.len() } else { 1 };
        let longest = case.patterns.iter().map(Pattern::len).max().unwrap_or(0);
        let with = |letters| case.sample(CountLimits { trials: 1, patterns: PATTERNS, letters });
        let part = with((POSITIONS / searches.min(PATTERNS)).max(4 * longest));
        Self { case, part, least: with(longest), searches, simd }
    }

    /// The seconds that a trial at the `point` spends on the naive search and on its contestants. Those of the user's own
    /// are taken to be as fast as the `built_in` ones.
    pub fn seconds(&self, config: &Config, point: &Point, built_in: &[Rc<dyn Contestant>]) -> f64 {
        let start = Instant::now();
        let Some(least) = self.task(&self.least) else { return 0.0 };
        let preparing = start.elapsed().as_secs_f64();
        let Some(task) = self.task(&self.part) else { return 0.0 };
        let naive = self.scaled(preparing, (start.elapsed().as_secs_f64() - 2.0 * preparing).max(0.0));
        let verifying = self.scaled(0.0, PER_OCCURRENCE * task.matches(task.whole()) as f64);

        let (repeats, trials) = (point.setup.repeats as f64, point.setup.trials as f64);
        let untimed_passes = 1.0 + (config.footprint_trials() as f64 / trials).min(1.0);
        let of_contestant = |contestant: &Rc<dyn Contestant>| {
            let pass = self.pass(&**contestant, &task, &least)?;
            let seconds = pass.total_ns / 1e9;
            let passes = repeats * passes_per_sample(pass.total_ns) as f64;
            let scrub = PER_TURN * f64::from(scrub_before(pass.total_ns));
            let timed = passes * (seconds + scrub + self.searches as f64 * PER_SEARCH);
            let untimed = if pass.is_whole_process { 0.0 } else { untimed_passes * seconds + verifying };
            // After a timeout it is not tried in the later trials.
            Some(if seconds > config.budget { config.budget / trials } else { timed + untimed })
        };
        let sum: f64 = indet_supervision::isolate(built_in).iter().filter_map(of_contestant).sum();
        naive + sum * config.panels[point.panel].entries.len() as f64 / built_in.len() as f64
    }

    fn task<'b>(&self, case: &'b Case) -> Option<Task<'b>> {
        let task = Task::new(case, self.simd, BUDGET).ok()?;
        Some(task.with(TimingOptions { skips_footprint: true, ..TimingOptions::default() }))
    }

    /// What a pass over the whole case would take, if the `contestant` serves it.
    fn pass(&self, contestant: &dyn Contestant, task: &Task, least: &Task) -> Option<Timing> {
        let time = |task: &Task| guarded(|| Ok(contestant.verify(task)?.timer.pass(&[task.whole()])?[0]));
        let timing = match time(task) {
            Err(NotTimed { status: Status::Timeout, .. }) => {
                Timing { total_ns: BUDGET.as_nanos() as f64, ..Timing::default() }
            }
            outcome => outcome.ok()?,
        };
        let start_up = || Some(time(least).ok()?.total_ns.min(timing.total_ns));
        let fixed_ns = if timing.is_whole_process { start_up() } else { timing.prep_ns }.unwrap_or(0.0);
        Some(Timing { total_ns: self.scaled(fixed_ns, timing.total_ns - fixed_ns), ..timing })
    }

    /// The time for the whole case, from those of preparing and searching the part.
    fn scaled(&self, preparing: f64, searching: f64) -> f64 {
        let more = |size: fn(&Case) -> usize| size(self.case) as f64 / size(&self.part).max(1) as f64;
        more(|case| case.patterns.len()) * (preparing + searching * more(|case| case.text.bytes().len()))
    }
}
