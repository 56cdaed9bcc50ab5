//! The process that times the built-in algorithms and the peers, and the lines of JSON in which the run talks to it.

use std::collections::hash_map::{Entry, HashMap};
use std::error::Error;
use std::io::{self, Write};
use std::time::Duration;

use indet_algorithms::SimdLevel;
use indet_results::Trial;
use serde::{Deserialize, Serialize};

use crate::case_transfer::{self, read_message, write_message};
use crate::contestants::{self, Digest, NotTimed, Part, Ready, Task, Timing, TimingOptions, guarded};

/// The first argument that makes indet this worker. It is not part of the command line's interface.
pub const ARGUMENT: &str = "--time-for-a-run";

/// The first message. The case follows it.
#[derive(Serialize, Deserialize)]
struct Load {
    simd: String,
    budget: Duration,
    timing: TimingOptions,
    expected: Vec<Digest>,
}

/// Each names an algorithm.
#[derive(Serialize, Deserialize)]
pub enum Request {
    Verify(String),
    Pass(String, Vec<Part>),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Loaded,
    /// The worker is still at work, and the next reply is due within this time.
    Allow(Duration),
    Ready {
        trial: Trial,
        detail: String,
        is_divisible: bool,
    },
    Passed(Vec<Timing>),
    Failed(NotTimed),
}

/// Writes what a new worker must be sent first.
pub fn write_task(task: &Task, output: &mut dyn Write) -> io::Result<()> {
    let (simd, expected) = (task.problem.simd.name().into(), task.expected.clone());
    write_message(output, &Load { simd, budget: task.budget, timing: task.timing, expected })?;
    case_transfer::send(output, &task.problem, task.mode)
}

/// Answers requests until its input ends.
pub fn serve() -> Result<(), Box<dyn Error>> {
    let (input, all) = (&mut io::stdin().lock(), contestants::all());
    let Load { simd, budget, timing, expected } = read_message(input)?;
    let case = case_transfer::receive(input)?;
    let simd = SimdLevel::available().find(|level| level.name() == simd).ok_or("no such vector level")?;
    let problem = case.problem().with_simd(simd);
    let task = &Task { problem, mode: case.mode, budget, timing, expected, set_deadline: allow };
    reply(&Reply::Loaded)?;

    let verify = |name: &str| match all.iter().find(|contestant| contestant.name() == name) {
        Some(contestant) => contestant.verify(task),
        None => Err(NotTimed::crashed("the worker does not know it")),
    };
    let mut timers = HashMap::new();
    loop {
        let request = read_message(input)?;
        // The run shares this core, and must get to its own wait before a clock starts.
        std::thread::yield_now();
        let outcome = guarded(|| match request {
            Request::Verify(name) => {
                let Ready { timer, trial, detail, .. } = verify(&name)?;
                let is_divisible = timer.is_divisible();
                timers.insert(name, timer);
                Ok(Reply::Ready { trial, detail, is_divisible })
            }
            Request::Pass(name, parts) => {
                let timer = match timers.entry(name) {
                    Entry::Occupied(verified) => verified.into_mut(),
                    // It was verified by an earlier worker, which has died since.
                    Entry::Vacant(place) => {
                        let timer = verify(place.key())?.timer;
                        task.renew_deadline();
                        place.insert(timer)
                    }
                };
                timer.pass(&parts).map(Reply::Passed)
            }
        });
        reply(&outcome.unwrap_or_else(Reply::Failed))?;
    }
}

fn allow(time: Duration) {
    let _ = reply(&Reply::Allow(time));
    std::thread::yield_now();
}

fn reply(reply: &Reply) -> io::Result<()> {
    write_message(&mut io::stdout(), reply)
}
