//! The harness's side of the conversation with `smart/responses.c`.

use std::path::Path;

use indet_results::Status;
use indet_timing::contestants::{Guard, NotTimed, Response, Task};
use itertools::Itertools;

use super::driver::{Lifetime, start};
use crate::process::{garbled, numbers};

/// Asks the `executable` for a response to each pattern. With `tells_positions`, the starts that it prints are all that
/// it found.
pub fn ask(
    executable: &Path,
    tells_positions: bool,
    guard: Guard,
    task: &Task,
    lifetime: Lifetime,
) -> Result<Vec<Response>, NotTimed> {
    let deadline = task.deadline();
    let mut process = start(executable, task, lifetime, task.longest_line())?;
    process.line(deadline).map_err(|end| match guard {
        Guard::None => end,
        Guard::Sanitizer => NotTimed::new(Status::Unavailable, "AddressSanitizer cannot start here"),
    })?;
    let response = |_| {
        let line = process.line(deadline)?;
        // A search that panics or exits leaves a line without its count. Asking again tells how it ended.
        if !line.contains('=') {
            process.line(deadline)?;
        }
        parse(&line, tells_positions).ok_or_else(garbled)
    };
    task.whole().map(response).collect()
}

fn parse(line: &str, tells_positions: bool) -> Option<Response> {
    let (starts, count) = line.split_once("= ")?;
    Some(match count.parse().ok()? {
        -1 => Response::Declined,
        count if !tells_positions || starts == "set " => Response::Found { count, starts: None },
        count => Response::Found { count, starts: Some(numbers(starts)?.into_iter().sorted().collect()) },
    })
}
