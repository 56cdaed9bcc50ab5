//! The process of indet that runs under Callgrind. It gets its cases ready-made, since making them there
//! would take far longer than searching them.

use std::error::Error;
use std::hint::black_box;
use std::io;

use indet_algorithms::{Algorithm, Problem, SimdLevel};
use indet_config::Mode;
use indet_study::case::Case;
use serde::{Deserialize, Serialize};

use crate::case_transfer::{self, read_message, write_message};
use crate::clock;
use crate::contestants::{Search, named};

/// The first argument that makes indet this process. It is not part of the command line's interface.
pub const ARGUMENT: &str = "--count-under-callgrind";

/// The file in which it names the vector level that it used. Valgrind offers it fewer than the CPU has.
pub const LEVEL: &str = "level";

#[derive(Serialize, Deserialize)]
struct CountRequest {
    algorithms: Vec<String>,
    simd: String,
    /// How many follow it.
    cases: usize,
}

/// The input that asks for a pass of each of the `algorithms` over the first case, then over the next, and so on.
pub fn request(algorithms: &[Algorithm], cases: &[Case], simd: SimdLevel) -> io::Result<Vec<u8>> {
    let mut input = Vec::new();
    let algorithms = algorithms.iter().map(|algorithm| algorithm.name().into()).collect();
    write_message(&mut input, &CountRequest { algorithms, simd: simd.name().into(), cases: cases.len() })?;
    cases.iter().try_for_each(|case| case_transfer::send(&mut input, &case.problem(), case.mode))?;
    Ok(input)
}

/// Makes the passes that the request on standard input asks for.
pub fn serve() -> Result<(), Box<dyn Error>> {
    let input = &mut io::stdin().lock();
    let request: CountRequest = read_message(input)?;
    let algorithms =
        request.algorithms.iter().map(|name| named(name)?.algorithm()).collect::<Result<Vec<_>, _>>()?;
    let simd = SimdLevel::available().find(|level| level.name() == request.simd);
    let simd = simd.unwrap_or_else(SimdLevel::best);
    std::fs::write(LEVEL, simd.name())?;

    for _ in 0..request.cases {
        let case = case_transfer::receive(input)?;
        let problem = case.problem().with_simd(simd);
        for algorithm in &algorithms {
            pass(algorithm, problem, case.mode)?;
        }
    }
    Ok(())
}

/// Prepares and searches as a timed pass does, inside the two functions that Callgrind counts.
fn pass(algorithm: &Algorithm, problem: Problem, mode: Mode) -> Result<(), Box<dyn Error>> {
    let mut haystack = algorithm.prepare_text(problem.text);
    for Search { first, problem: search } in Search::all(problem, mode, algorithm.patterns_per_search()) {
        if first == 0 {
            // What a process does only once is no part of a preparation.
            algorithm.prepare(&search)?;
        }
        haystack.warm();
        let mut prepared = None;
        prepared_by_indet(&mut || prepared = Some(algorithm.prepare(&search)));
        if let Some(matcher) = prepared.transpose()? {
            indet_searches(&mut || _ = black_box(clock::count(&*matcher, &mut haystack)));
        }
    }
    Ok(())
}

// SAFETY: no other symbol has either name.
#[unsafe(no_mangle)]
#[inline(never)]
fn prepared_by_indet(work: &mut dyn FnMut()) {
    work();
    // Keeps the call from becoming a jump, and the two functions from being merged.
    black_box(1);
}

#[unsafe(no_mangle)]
#[inline(never)]
fn indet_searches(work: &mut dyn FnMut()) {
    work();
    black_box(2);
}
