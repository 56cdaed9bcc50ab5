//! The process in which the built-in algorithms and the peers are timed, so that one that passes its budget or
//! aborts can be ended without ending the run.
//!
//! One worker serves them all, so that they search the same bytes and these are held only once more. Each trial has a
//! new one, so that intervals cover what the addresses of a process do to its speed. If it dies, the next request
//! starts another, and the algorithms that were verified in the first are verified again.

mod messages;
mod serve;

use std::cell::RefCell;
use std::process::Command;
use std::rc::Rc;
use std::time::{Duration, Instant};

use indet_algorithms::Algorithm;
use indet_base::machine::current_executable;
use indet_results::{Status, Verified};

use self::messages::{Load, Reply, Request};
pub use self::serve::{ARGUMENT, serve};
use super::supervision::case_transfer::{self, write_message};
use super::supervision::process::Process;
use super::task::NO_HURRY;
use super::{Contestant, NotTimed, Ready, Task, Timer};
use crate::quality::{Part, Timing};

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
    alive: RefCell<Option<Alive>>,
}

struct Alive {
    process: Process,
    verified: Vec<&'static str>,
}

impl Worker {
    fn verify<'a>(&'a self, name: &'static str, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        match self.ask(task, &Request::Verify(name.into()))? {
            Reply::Ready { trial, detail, is_divisible } => {
                self.alive.borrow_mut().iter_mut().for_each(|alive| alive.verified.push(name));
                let timer = Remote { worker: self, name, task, is_divisible };
                Ok(Ready { trial, ..Ready::new(timer, Verified::Positions, &detail) })
            }
            _ => Err(NotTimed::garbled()),
        }
    }

    /// A worker that gives no reply is ended.
    fn ask(&self, task: &Task, request: &Request) -> Result<Reply, NotTimed> {
        let mut alive = self.alive.take().map_or_else(|| Alive::start(task), Ok)?;
        let reply = alive.ask(request, task.time_limit())?;
        self.alive.replace(Some(alive));
        match reply {
            Reply::Failed(failure) => Err(failure),
            reply => Ok(reply),
        }
    }
}

impl Alive {
    fn start(task: &Task) -> Result<Self, NotTimed> {
        const LONGEST_REPLY: u64 = 1 << 20;
        let process = current_executable()
            .and_then(|path| Process::start(Command::new(path).arg(ARGUMENT), LONGEST_REPLY, task.timeout()))
            .map_err(|error| {
                NotTimed::new(Status::Crashed, format!("cannot start its process: {}", error.kind()))
            })?;
        let mut alive = Self { process, verified: Vec::new() };
        alive.load(task).map(|()| alive)
    }

    fn load(&mut self, task: &Task) -> Result<(), NotTimed> {
        let (problem, mode) = (task.problem, task.mode);
        let request = Load {
            simd: problem.simd.name().into(),
            budget: task.budget,
            timing: task.timing,
            expected: task.expected.clone(),
        };
        self.process.feed(Instant::now() + NO_HURRY, |input| {
            write_message(input, &request).and_then(|()| case_transfer::send(input, &problem, mode))
        })?;
        self.reply(NO_HURRY).map(drop)
    }

    fn ask(&mut self, request: &Request, time_limit: Duration) -> Result<Reply, NotTimed> {
        let mut line = Vec::new();
        write_message(&mut line, request).map_err(|_| NotTimed::garbled())?;
        self.process.send(&line);
        self.reply(time_limit)
    }

    fn reply(&mut self, mut time_limit: Duration) -> Result<Reply, NotTimed> {
        loop {
            match serde_json::from_str(&self.process.line(Instant::now() + time_limit)?) {
                Ok(Reply::Allow(time)) => time_limit = time,
                Ok(reply) => return Ok(reply),
                Err(_) => return Err(NotTimed::garbled()),
            }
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

    fn summary(&self) -> String {
        "in the worker".into()
    }

    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        self.algorithm.check(&task.problem).map_err(NotTimed::unsupported)?;
        self.worker.verify(self.algorithm.name(), task)
    }
}

struct Remote<'a> {
    worker: &'a Worker,
    name: &'static str,
    task: &'a Task<'a>,
    is_divisible: bool,
}

impl Timer for Remote<'_> {
    fn is_divisible(&self) -> bool {
        self.is_divisible
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        let Self { worker, name, task, .. } = *self;
        if !worker.alive.borrow().as_ref().is_some_and(|alive| alive.verified.contains(&name)) {
            worker.verify(name, task)?;
        }
        match worker.ask(task, &Request::Pass(name.into(), parts.into()))? {
            Reply::Passed(timings) if timings.len() == parts.len() => Ok(timings),
            _ => Err(NotTimed::garbled()),
        }
    }
}
