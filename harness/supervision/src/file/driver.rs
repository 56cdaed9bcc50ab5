//! The harness's side of the conversation with `smart/driver.c`.

use std::io;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use indet_config::Mode;
use indet_study::case::Case;
use indet_timing::clock::step_ns;
use indet_timing::contestants::{Call, NotTimed, Part, Response, Schedule, Search, Task, Timer, Timing};
use indet_timing::loops::{CHAIN, SCRUB, SPREAD};
use indet_timing::probe::{CoreState, Reading, turns_for};

use super::spelling::write_case;
use crate::process::{Process, garbled, numbers};

/// The driver's source, with the loops of the probes and of the scrub.
pub fn source() -> String {
    let [chain, spread, scrub] = [CHAIN, SPREAD, SCRUB].map(|code| format!("{:?}", code.replace('%', "%%")));
    let turns = turns_for(step_ns());
    format!(
        "#define CHAIN {chain}\n#define SPREAD {spread}\n#define SCRUB {scrub}\n#define TURNS {turns}\n{}",
        include_str!("smart/driver.c")
    )
}

/// Asks the driver for a pass, with the calls of each of its `parts`.
fn request(parts: &[Vec<Call>], is_probed: bool, warm_up_letters: usize) -> Vec<u8> {
    let mut numbers = vec![usize::from(is_probed), warm_up_letters, parts.len()];
    for calls in parts {
        numbers.push(calls.len());
        numbers
            .extend(calls.iter().flat_map(|call| [call.search, call.scrub as usize, call.warms_up.into()]));
    }
    [numbers.len()].into_iter().chain(numbers).flat_map(|number| (number as u64).to_ne_bytes()).collect()
}

/// A pass in which so many `searches` are called once, and nothing else is done.
fn plain_pass(searches: usize) -> [Vec<Call>; 1] {
    [(0..searches).map(|search| Call { search, scrub: 0, warms_up: false }).collect()]
}

/// All the input for one pass over `case`, without probes.
pub fn counting_input(case: &Case) -> io::Result<Vec<u8>> {
    let (mut input, searches) = (Vec::new(), Search::all(case.problem(), case.mode, usize::MAX));
    write_case(&case.problem(), case.mode, &mut input)?;
    Ok([input, request(&plain_pass(searches.len()), false, 0)].concat())
}

/// How long the process that searches lives.
#[derive(Clone, Copy, PartialEq)]
pub enum Lifetime {
    Reused,
    OneSearch,
}

/// Starts one of a file's executables, and sends it the case of the `task`.
pub fn start(
    executable: &Path,
    task: &Task,
    lifetime: Lifetime,
    longest_line: u64,
) -> Result<Process, NotTimed> {
    let mut command = Command::new(executable);
    command.args((lifetime == Lifetime::OneSearch).then_some("fresh"));
    command.current_dir(executable.parent().unwrap_or(executable));
    let mut process = Process::start(&mut command, longest_line, task.timeout())
        .map_err(|error| NotTimed::unavailable("cannot start it", error))?;
    process.feed(task.deadline(), |input| write_case(&task.problem, task.mode, input))?;
    Ok(process)
}

/// The child process of one trial.
pub struct Driver<'a> {
    task: &'a Task<'a>,
    /// A search for each pattern.
    by_pattern: Vec<Search<'a>>,
    /// Whether a call is for all the patterns.
    is_set: bool,
    schedule: Schedule,
    process: Process,
}

impl<'a> Driver<'a> {
    pub fn verified(executable: &Path, task: &'a Task, lifetime: Lifetime) -> Result<Self, NotTimed> {
        const LONGEST_REPLY: u64 = 200;
        let (process, by_pattern) = (start(executable, task, lifetime, LONGEST_REPLY)?, task.searches(1));
        let schedule = Schedule::new(&by_pattern, task.budget);
        let mut driver = Self { task, by_pattern, is_set: task.mode == Mode::Set, schedule, process };
        let first = driver.call(&plain_pass(driver.searches().len())).map_err(NotTimed::in_a_timed_pass)?;
        driver.schedule_for(first[0].total_ns);
        // Only a second pass shows whether the first has left something behind.
        if lifetime == Lifetime::Reused {
            let second = driver.pass(&[task.whole()]).map_err(NotTimed::in_a_timed_pass)?;
            driver.schedule_for(second[0].total_ns.min(first[0].total_ns));
        }
        Ok(driver)
    }

    fn schedule_for(&mut self, pass_ns: f64) {
        self.schedule = Schedule::new(&self.searches(), Duration::from_nanos(pass_ns as u64));
    }

    fn searches(&self) -> Vec<Search<'a>> {
        self.task.searches(if self.is_set { usize::MAX } else { 1 })
    }

    /// Times the `parts` of a pass.
    fn call(&mut self, parts: &[Vec<Call>]) -> Result<Vec<Timing>, NotTimed> {
        let allowance: Duration = parts.iter().flatten().map(|call| self.schedule.allowance(call)).sum();
        let deadline = Instant::now() + self.task.budget + allowance;
        self.process.send(&request(
            parts,
            self.task.timing.is_probed,
            self.schedule.warm_up_text(&self.task.problem).len(),
        ));
        let (mut before, mut timings) = (self.reading(deadline)?, Vec::new());
        for calls in parts {
            let (timing, after) = (self.timing(calls, deadline)?, self.reading(deadline)?);
            timings.push(Timing { core: CoreState::between(&before, &after), ..timing });
            before = after;
        }
        let total_ns: f64 = timings.iter().map(|timing| timing.total_ns).sum();
        if total_ns > self.task.budget.as_nanos() as f64 { Err(self.task.timeout()) } else { Ok(timings) }
    }

    fn reply<const COUNT: usize>(&mut self, deadline: Instant) -> Result<[i64; COUNT], NotTimed> {
        numbers(&self.process.line(deadline)?).and_then(|numbers| numbers.try_into().ok()).ok_or_else(garbled)
    }

    fn reading(&mut self, deadline: Instant) -> Result<Reading, NotTimed> {
        let [overhead, chain, spread, wall, run, is_set] = self.reply(deadline)?;
        self.is_set = is_set != 0;
        let (turns, run) = (turns_for(step_ns()), (run >= 0).then_some(run));
        Ok(Reading { turns, overhead, chain, spread, wall, run })
    }

    fn timing(&mut self, calls: &[Call], deadline: Instant) -> Result<Timing, NotTimed> {
        let (task, mut preparing, mut total, mut matches) = (self.task, Some(0.0), 0.0, 0);
        let is_set = self.is_set;
        let patterns = |call: &Call| if is_set { task.whole() } else { call.search..call.search + 1 };
        for index in calls.iter().flat_map(patterns) {
            let [count, total_ns, prep_ns] = self.reply(deadline)?;
            if count == -1 {
                return Err(NotTimed::unsupported(format!("it declines pattern {}", index + 1)));
            }
            task.check_response(&self.by_pattern[index], &Response::Found { count, starts: None })?;
            preparing = preparing.filter(|_| prep_ns >= 0).map(|time| time + prep_ns as f64);
            (total, matches) = (total + total_ns as f64, matches + count.unsigned_abs());
        }
        Ok(Timing { prep_ns: preparing, total_ns: total, matches: Some(matches), ..Timing::default() })
    }
}

impl Timer for Driver<'_> {
    fn is_divisible(&self) -> bool {
        !self.is_set
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        self.call(&self.schedule.calls(parts))
    }
}
