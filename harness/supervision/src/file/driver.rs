//! The harness's side of the conversation with `smart/driver.c`.

use std::io;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use indet_config::Mode;
use indet_study::case::Case;
use indet_timing::clock::{shortest_interval_ns, step_ns};
use indet_timing::contestants::{NotTimed, Part, Response, Search, Task, Timer, Timing};
use indet_timing::loops::{CHAIN, SPREAD};
use indet_timing::probe::{CoreState, Reading, turns_for};

use super::spelling::write_case;
use crate::process::{Process, garbled, numbers};

/// The driver's source, with the probes' loops, and with intervals that suit this machine's clock.
pub fn source() -> String {
    let [chain, spread] = [CHAIN, SPREAD].map(|code| format!("{:?}", code.replace('%', "%%")));
    let (turns, shortest) = (turns_for(step_ns()), shortest_interval_ns());
    format!(
        "#define CHAIN {chain}\n#define SPREAD {spread}\n#define TURNS {turns}\n#define SHORTEST_INTERVAL_NS {shortest}\n{}",
        include_str!("smart/driver.c")
    )
}

/// Asks the driver for a pass over `parts`.
fn request(parts: &[Part], is_probed: bool) -> Vec<u8> {
    let ends = parts.iter().flat_map(|part| [part.start, part.end]);
    let numbers = [parts.len(), usize::from(is_probed)].into_iter().chain(ends);
    numbers.flat_map(|number| (number as u64).to_ne_bytes()).collect()
}

/// All the input for one pass over `case`, without probes.
pub fn counting_input(case: &Case) -> io::Result<Vec<u8>> {
    let (mut input, whole) = (Vec::new(), 0..case.patterns.len());
    write_case(&case.problem(), case.mode, &mut input)?;
    Ok([input, request(&[whole], false)].concat())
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
    searches: Vec<Search<'a>>,
    process: Process,
}

impl<'a> Driver<'a> {
    pub fn verified(executable: &Path, task: &'a Task, lifetime: Lifetime) -> Result<Self, NotTimed> {
        const LONGEST_REPLY: u64 = 200;
        let process = start(executable, task, lifetime, LONGEST_REPLY)?;
        let mut driver = Self { task, searches: task.searches(1), process };
        driver.pass(&[task.whole()]).map_err(NotTimed::in_a_timed_pass)?;
        // Only a second pass shows whether the first has left something behind.
        if lifetime == Lifetime::Reused {
            driver.pass(&[task.whole()]).map_err(NotTimed::in_a_timed_pass)?;
        }
        Ok(driver)
    }

    fn reply<const COUNT: usize>(&mut self, deadline: Instant) -> Result<[i64; COUNT], NotTimed> {
        numbers(&self.process.line(deadline)?).and_then(|numbers| numbers.try_into().ok()).ok_or_else(garbled)
    }

    fn reading(&mut self, deadline: Instant) -> Result<Reading, NotTimed> {
        let [overhead, chain, spread, wall, run] = self.reply(deadline)?;
        let (turns, run) = (turns_for(step_ns()), (run >= 0).then_some(run));
        Ok(Reading { turns, overhead, chain, spread, wall, run })
    }

    fn timing(&mut self, part: &Part, deadline: Instant) -> Result<Timing, NotTimed> {
        let (mut preparing, mut total, mut matches) = (Some(0.0), 0.0, 0);
        for index in part.clone() {
            let [count, total_ns, prep_ns] = self.reply(deadline)?;
            if count == -1 {
                return Err(NotTimed::unsupported(format!("it declines pattern {}", index + 1)));
            }
            self.task.check_response(&self.searches[index], &Response::Found { count, starts: None })?;
            preparing = preparing.filter(|_| prep_ns >= 0).map(|time| time + prep_ns as f64);
            (total, matches) = (total + total_ns as f64, matches + count.unsigned_abs());
        }
        Ok(Timing { prep_ns: preparing, total_ns: total, matches: Some(matches), ..Timing::default() })
    }
}

impl Timer for Driver<'_> {
    fn is_divisible(&self) -> bool {
        self.task.mode == Mode::Each
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        let deadline = Instant::now() + self.task.budget;
        self.process.send(&request(parts, self.task.timing.is_probed));
        let (mut before, mut timings) = (self.reading(deadline)?, Vec::new());
        for part in parts {
            let (timing, after) = (self.timing(part, deadline)?, self.reading(deadline)?);
            timings.push(Timing { core: CoreState::between(&before, &after), ..timing });
            before = after;
        }
        Ok(timings)
    }
}
