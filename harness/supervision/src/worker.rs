//! The run's side of the worker, which is the process that times the built-in algorithms and the peers.
//!
//! One worker serves them all, so that they search the same bytes and these are held only once more. Each trial has a
//! new one, so that intervals cover what the addresses of a process do to its speed. If it dies, the next request
//! starts another, and the algorithms that were verified in the first are verified again.

use std::cell::RefCell;
use std::process::Command;
use std::rc::Rc;
use std::time::{Duration, Instant};

use indet_algorithms::Algorithm;
use indet_base::machine::current_executable;
use indet_results::Verified;
use indet_timing::contestants::{Contestant, NO_HURRY, NotTimed, Part, Ready, Task, Timer, Timing};
use indet_timing::worker::{ARGUMENT, Reply, Request, write_task};

use crate::process::{Process, garbled};

const LONGEST_REPLY: u64 = 1 << 20;

/// The `contestants` of one task, with those that would run in this process moved into a worker.
pub fn isolate(contestants: &[Rc<dyn Contestant>]) -> Vec<Rc<dyn Contestant>> {
    let worker = Rc::<Worker>::default();
    let isolated = |contestant: &Rc<dyn Contestant>| match contestant.algorithm() {
        Ok(algorithm) => Rc::new(Isolated { worker: Rc::clone(&worker), algorithm }),
        Err(_) => Rc::clone(contestant),
    };
    contestants.iter().map(isolated).collect()
}

#[derive(Default)]
struct Worker {
    /// Absent until it is needed, and after it has died.
    process: RefCell<Option<Process>>,
}

impl Worker {
    /// A worker that gives no reply is ended.
    fn ask(&self, task: &Task, request: &Request) -> Result<Reply, NotTimed> {
        let mut process = self.process.take().map_or_else(|| start(task), Ok)?;
        process.send((serde_json::to_string(request).map_err(|_| garbled())? + "\n").as_bytes());
        let reply = reply(&mut process, task.time_limit())?;
        self.process.replace(Some(process));
        match reply {
            Reply::Failed(failure) => Err(failure),
            reply => Ok(reply),
        }
    }
}

fn start(task: &Task) -> Result<Process, NotTimed> {
    let mut process = current_executable()
        .and_then(|path| Process::start(Command::new(path).arg(ARGUMENT), LONGEST_REPLY, task.timeout()))
        .map_err(|error| NotTimed::crashed(format!("cannot start its process: {}", error.kind())))?;
    process.feed(Instant::now() + NO_HURRY, |input| write_task(task, input))?;
    reply(&mut process, NO_HURRY).map(|_| process)
}

fn reply(process: &mut Process, mut time_limit: Duration) -> Result<Reply, NotTimed> {
    loop {
        match serde_json::from_str(&process.line(Instant::now() + time_limit)?).map_err(|_| garbled())? {
            Reply::Allow(time) => time_limit = time,
            reply => return Ok(reply),
        }
    }
}

struct Isolated {
    worker: Rc<Worker>,
    algorithm: Algorithm,
}

impl Contestant for Isolated {
    fn name(&self) -> &str {
        self.algorithm.name()
    }

    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        self.algorithm.check(&task.problem)?;
        let reply = self.worker.ask(task, &Request::Verify(self.name().into()))?;
        let Reply::Ready { trial, detail, is_divisible } = reply else { return Err(garbled()) };
        let timer = Remote { contestant: self, task, is_divisible };
        Ok(Ready { trial, ..Ready::new(timer, Verified::Positions, &detail) })
    }
}

struct Remote<'a> {
    contestant: &'a Isolated,
    task: &'a Task<'a>,
    is_divisible: bool,
}

impl Timer for Remote<'_> {
    fn is_divisible(&self) -> bool {
        self.is_divisible
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        let request = Request::Pass(self.contestant.name().into(), parts.into());
        match self.contestant.worker.ask(self.task, &request)? {
            Reply::Passed(timings) if timings.len() == parts.len() => Ok(timings),
            _ => Err(garbled()),
        }
    }
}
