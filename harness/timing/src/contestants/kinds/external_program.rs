//! The user's own program, in any language. `docs/protocol.md` describes what it is asked, and must answer.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, io};

use indet_base::files::{file_name, without_folders, without_place};
use indet_base::path_arguments::with_paths_in_word;
use indet_base::scratch;
use indet_config::External;
use indet_results::{Status, Verified};
use indet_study::case::files::write_problem;
use tempfile::TempDir;

use super::range;
use crate::contestants::supervision::process::Process;
use crate::contestants::timing::pass::{Searcher, probed};
use crate::contestants::{Contestant, Guard, NotTimed, Ready, Response, Responses, Task, Timer};
use crate::quality::{Part, Timing};

pub struct ExternalProgram {
    declared: External,
    /// At least one.
    words: Vec<String>,
    /// Where it runs.
    folder: PathBuf,
}

impl ExternalProgram {
    pub fn new(declared: &External, words: &[String], folder: &Path) -> Self {
        Self { declared: declared.clone(), words: words.into(), folder: Path::new(".").join(folder) }
    }

    /// The program's command and what it `needs`, with the checksum of each file.
    pub fn identity(&self) -> String {
        let named = |path: &str| match Some(self.folder.join(path))
            .filter(|path| path.is_file())
            .map(fs::read)
        {
            Some(Ok(bytes)) => format!("{} (sha256 {})", file_name(path), indet_corpora::checksum(&bytes)),
            _ => without_place(path),
        };
        let words = self.words.iter().chain(&self.declared.needs);
        let words = words.map(|word| with_paths_in_word(word, &self.folder, named));
        let variables = self.declared.parameters.iter().map(|(key, value)| format!("{key}={value}"));
        Vec::from_iter(variables.chain(words)).join(" ")
    }

    fn loaded<'a>(&self, task: &'a Task) -> Result<Session<'a>, NotTimed> {
        range::check(&self.declared, &task.problem)?;
        let unavailable = |what: String| {
            move |error: io::Error| NotTimed::new(Status::Unavailable, format!("{what}: {}", error.kind()))
        };
        let case = write_case(task).map_err(unavailable("no room for its files".into()))?;
        let process = self
            .start(task)
            .map_err(unavailable(format!("cannot start `{}`", without_place(&self.words[0]))))?;

        let mut session = Session { task, process, case };
        session.load()?;
        Ok(session)
    }

    fn start(&self, task: &Task) -> io::Result<Process> {
        // A bare name is looked for on the PATH.
        let is_path = Path::new(&self.words[0]).components().count() > 1;
        let program = if is_path {
            std::path::absolute(self.folder.join(&self.words[0]))?
        } else {
            self.words[0].clone().into()
        };
        Process::start(
            Command::new(program)
                .args(&self.words[1..])
                .envs(self.declared.parameters.iter().cloned())
                .current_dir(&self.folder),
            task.longest_line(),
            task.timeout(),
        )
    }
}

impl Contestant for ExternalProgram {
    fn name(&self) -> &str {
        &self.declared.name
    }

    fn summary(&self) -> String {
        format!("a program, {}", self.identity())
    }

    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        let mut session = self.loaded(task)?;
        task.check_responses(&session.positions()?)?;
        Ok(Ready::new(session, Verified::Positions, "it times itself"))
    }

    fn responses(&self, task: &Task, _: Guard) -> Result<Responses, NotTimed> {
        self.loaded(task)?.positions().map(Responses::from)
    }
}

fn write_case(task: &Task) -> io::Result<TempDir> {
    let folder = scratch::folder()?;
    write_problem(&task.problem, task.mode, |name, bytes| fs::write(folder.path().join(name), bytes))?;
    Ok(folder)
}

struct Session<'a> {
    task: &'a Task<'a>,
    process: Process,
    case: TempDir,
}

fn nonsense(request: &str, response: &str, wanted: &str) -> NotTimed {
    let response = without_folders(response);
    NotTimed::new(Status::Crashed, format!("it answers `{request}` with `{response:.60}`, not with {wanted}"))
}

impl Session<'_> {
    fn load(&mut self) -> Result<(), NotTimed> {
        self.process.send(format!("load {}\n", self.case.path().display()).as_bytes());
        let response = self.process.line(self.task.deadline()).map_err(silence("load"))?;
        match response.strip_prefix("unsupported").map(str::trim) {
            Some("") => Err(NotTimed::unsupported("it declines the case")),
            Some(reason) => Err(NotTimed::unsupported(format!("it says: {:.200}", without_folders(reason)))),
            None if response == "ready" => Ok(()),
            None => Err(nonsense("load", &response, "`ready`")),
        }
    }

    fn positions(&mut self) -> Result<Vec<Response>, NotTimed> {
        let (mut responses, deadline) = (Vec::new(), self.task.deadline());
        self.process.send(b"positions\n");
        for _ in self.task.whole() {
            let line = self.process.line(deadline).map_err(silence("positions"))?;
            let starts: Option<Vec<_>> = line.split_whitespace().map(|start| start.parse().ok()).collect();
            responses
                .push(Response::at(starts.ok_or_else(|| nonsense("positions", &line, "whole numbers"))?));
        }
        Ok(responses)
    }

    fn time(&mut self) -> Result<Timing, NotTimed> {
        let start = Instant::now();
        self.process.send(b"time\n");
        let response = self.process.line(self.task.deadline())?;
        let numbers: Option<Vec<u64>> =
            response.split_whitespace().map(|number| number.parse().ok()).collect();
        let Some(&[matches, prep_ns, search_ns]) = numbers.as_deref() else {
            return Err(nonsense("time", &response, "a count and two times in whole nanoseconds"));
        };

        // Twice, since its clock may be a coarse one.
        let claimed = Duration::from_nanos(prep_ns.saturating_add(search_ns));
        if claimed.is_zero() || claimed > 2 * start.elapsed() {
            return Err(nonsense("time", &response, "times that the answer can have taken"));
        } else if claimed > self.task.budget {
            return Err(self.task.timeout());
        }
        let (prep_ns, total_ns) = ((prep_ns > 0).then_some(prep_ns as f64), claimed.as_nanos() as f64);
        Ok(Timing { prep_ns, total_ns, matches: Some(matches), ..Timing::default() })
    }
}

/// The usual cause is output that waits in a buffer.
fn silence(request: &str) -> impl Fn(NotTimed) -> NotTimed {
    move |failure| match failure.status {
        Status::Timeout => NotTimed::new(
            Status::Timeout,
            format!("no answer to `{request}` within the budget; does it flush its output?"),
        ),
        _ => failure,
    }
}

impl Timer for Session<'_> {
    fn is_divisible(&self) -> bool {
        false
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        probed(self.task, Searcher::Child, parts, |_| self.time())
    }
}
