//! The worker's own side.

use std::collections::HashMap;
use std::error::Error;
use std::io;
use std::time::Duration;

use indet_algorithms::{Algorithm, SimdLevel};

use super::messages::{Load, Reply, Request};
use crate::contestants::kinds::built_in::BuiltIn;
use crate::contestants::kinds::peers;
use crate::contestants::supervision::case_transfer::{self, read_message, write_message};
use crate::contestants::task::Task;
use crate::contestants::{Contestant, NotTimed, guarded};

/// The first argument that makes indet this worker. It is not part of the command line's interface.
pub const ARGUMENT: &str = "--time-for-a-run";

/// Answers requests until its input ends.
pub fn serve() -> Result<(), Box<dyn Error>> {
    let input = &mut io::stdin().lock();
    let registered = Algorithm::all().iter().copied().map(BuiltIn::new);
    let libraries: Vec<_> = registered.chain(peers::BUILT.iter().copied()).collect();

    let Load { simd, budget, timing, expected } = read_message(input)?;
    let case = case_transfer::receive(input)?;
    let simd = SimdLevel::available().find(|level| level.name() == simd).ok_or("no such vector level")?;
    let problem = case.problem().with_simd(simd);
    let task = &Task { problem, mode: case.mode, budget, timing, expected, set_deadline: allow };
    reply(&Reply::Loaded)?;

    let mut timers = HashMap::new();
    loop {
        let request = read_message(input)?;
        // The run shares this core, and must get to its own wait before a clock starts.
        std::thread::yield_now();
        let outcome: Result<Reply, NotTimed> = match request {
            Request::Verify(name) => {
                let library =
                    libraries.iter().find(|library| library.name() == name).ok_or("no such algorithm")?;
                guarded(|| library.verify(task)).map(|ready| {
                    let is_divisible = ready.timer.is_divisible();
                    timers.insert(name, ready.timer);
                    Reply::Ready { trial: ready.trial, detail: ready.detail, is_divisible }
                })
            }
            Request::Pass(name, parts) => {
                let timer = timers.get_mut(&name).ok_or("it is not verified")?;
                guarded(|| timer.pass(&parts)).map(Reply::Passed)
            }
        };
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
