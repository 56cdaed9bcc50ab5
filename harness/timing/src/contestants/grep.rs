//! The real `grep` and `agrep`, timed as whole processes. They count lines, so nothing is verified.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::sync::{OnceLock, mpsc};
use std::time::Instant;

use indet_algorithms::{Model, Pattern};
use indet_base::files::without_folders;
use indet_base::{catalog, scratch};
use indet_results::{Status, Verified};
use tempfile::TempDir;

use super::{Contestant, NotTimed, Part, Ready, Search, Searcher, Task, Timer, Timing, probed, scrub_before};
use crate::loops::scrub;

// Homebrew calls GNU grep `ggrep`.
pub static GREP: Grep = Grep {
    name: catalog::GREP.name(),
    commands: &["grep", "ggrep"],
    signature: "(GNU grep)",
    advice: "GNU grep is not installed",
    flags: &["-F", "-a"],
    found: OnceLock::new(),
};
pub static AGREP: Grep = Grep {
    name: catalog::AGREP.name(),
    commands: &["agrep"],
    signature: "This is agrep version",
    advice: "Wu and Manber's agrep is not installed; Debian has it in the package glimpse",
    flags: &[],
    found: OnceLock::new(),
};
/// Both stop at the first match in a line, so a text without line ends is wrapped like a FASTA file.
const LINE: usize = 80;

pub struct Grep {
    name: &'static str,
    /// The flags that make the program search any bytes for fixed strings.
    flags: &'static [&'static str],
    /// Other programs have the same names. The one that we cite has the `signature` in its version.
    commands: &'static [&'static str],
    signature: &'static str,
    /// What to say if none has.
    advice: &'static str,
    found: OnceLock<Option<Program>>,
}

struct Program {
    command: &'static str,
    version: String,
}

impl Grep {
    fn program(&self) -> Option<&Program> {
        let try_out = |&command| {
            let output =
                Command::new(command).arg("-V").env("LC_ALL", "C").stdin(Stdio::null()).output().ok()?;
            let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
            let line = printed.lines().find(|line| line.contains(self.signature))?;
            Some(Program {
                command,
                version: line.trim_start_matches("This is ").trim_end_matches('.').into(),
            })
        };
        self.found.get_or_init(|| self.commands.iter().find_map(try_out)).as_ref()
    }
}

impl Contestant for &Grep {
    fn name(&self) -> &str {
        self.name
    }

    fn lack(&self) -> Option<&str> {
        self.program().is_none().then_some(self.advice)
    }

    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        let Program { command, version } =
            self.program().ok_or(NotTimed::new(Status::Unavailable, self.advice))?;
        Model::Exact.check(&task.problem)?;
        let mut letters = task.problem.patterns.iter().filter_map(Pattern::as_bytes).flatten();
        if letters.any(|byte| b"\n\0".contains(byte)) {
            return Err(NotTimed::unsupported("a pattern holds a line end or a zero byte"));
        }

        let searches = task.searches(usize::MAX);
        let folder = write_files(task.problem.text.bytes(), &searches)
            .map_err(|error| NotTimed::unavailable("no room for its files", error))?;
        let timer = GrepTimer { command, flags: self.flags, task, folder, searches: searches.len() };
        Ok(Ready::new(timer, Verified::No, &format!("whole process, unverified; {version}")))
    }
}

/// Writes the file `text`, and the patterns of each search under its index.
fn write_files(text: &[u8], searches: &[Search]) -> io::Result<TempDir> {
    let folder = scratch::folder()?;
    let text = if text.contains(&b'\n') { text.to_vec() } else { as_lines(text.chunks(LINE)) };
    std::fs::write(folder.path().join("text"), text)?;
    for (index, search) in searches.iter().enumerate() {
        let patterns = as_lines(search.problem.patterns.iter().filter_map(Pattern::as_bytes));
        std::fs::write(folder.path().join(index.to_string()), patterns)?;
    }
    Ok(folder)
}

fn as_lines<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    lines.flat_map(|line| [line, b"\n"]).collect::<Vec<_>>().concat()
}

struct GrepTimer<'a> {
    command: &'a str,
    flags: &'a [&'a str],
    task: &'a Task<'a>,
    folder: TempDir,
    searches: usize,
}

impl GrepTimer<'_> {
    /// Runs one search, and returns the nanoseconds from start to exit.
    fn run(&self, search: usize, deadline: Instant) -> Result<u64, NotTimed> {
        let unavailable = |error| NotTimed::unavailable(&format!("cannot start `{}`", self.command), error);
        // Not the null device: GNU grep notices that, and stops at the first match.
        let (mut output, writer) = io::pipe().map_err(unavailable)?;
        let mut command = Command::new(self.command);
        command.args(self.flags).args(["-c", "-f", &search.to_string(), "text"]);
        command.current_dir(self.folder.path()).env("LC_ALL", "C").stdin(Stdio::null());
        command.stdout(writer.try_clone().map_err(unavailable)?).stderr(writer);

        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            let mut printed = Vec::new();
            let _ = output.read_to_end(&mut printed);
            sender.send(printed)
        });

        let start = Instant::now();
        let mut child = command.spawn().map_err(unavailable)?;
        drop(command);
        let printed = receiver
            .recv_timeout(deadline.saturating_duration_since(start))
            .inspect_err(|_| drop(child.kill()));
        let status = child.wait().map_err(unavailable)?;
        let time = start.elapsed().as_nanos() as u64;

        let printed = String::from_utf8_lossy(&printed.map_err(|_| self.task.timeout())?).trim().to_owned();
        // agrep's exit status is not to be relied on; a count of lines is.
        let first_line = printed.lines().next().unwrap_or("nothing");
        match status.code() {
            Some(_) if printed.parse::<u64>().is_ok() => Ok(time),
            Some(_) => Err(NotTimed::unsupported(format!("it says: {:.120}", without_folders(first_line)))),
            None => Err(NotTimed::crashed(status)),
        }
    }
}

impl Timer for GrepTimer<'_> {
    fn is_divisible(&self) -> bool {
        self.searches > 1
    }

    fn pass(&mut self, parts: &[Part]) -> Result<Vec<Timing>, NotTimed> {
        // Starting a process takes long enough for what it learns within a pass not to matter.
        scrub(scrub_before(0.0));
        let deadline = Instant::now() + self.task.budget;
        probed(self.task, Searcher::Child, parts, |part| {
            let searches = if self.is_divisible() { part.clone() } else { 0..1 };
            let total_ns = searches.map(|search| self.run(search, deadline)).sum::<Result<u64, _>>()? as f64;
            Ok(Timing { total_ns, is_whole_process: true, ..Timing::default() })
        })
    }
}
