//! A child process that answers in lines, by a deadline. Every contestant that could hang or abort runs in
//! one: the worker of the built-in algorithms, users' files, and external programs.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::str::FromStr;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use indet_base::files::without_folders;
use indet_base::machine::on_linux;
use indet_timing::contestants::NotTimed;

use crate::ProcessGroup;

/// How many lines it may print ahead of the reader, so that endless output takes no memory.
const AHEAD: usize = 64;
/// How long a process that has closed its output gets to tell why.
const LAST_WORDS: Duration = Duration::from_millis(200);

/// Dropping it ends the process, and all that it has started.
pub struct Process {
    child: Child,
    group: ProcessGroup,
    input: ChildStdin,
    /// None for a line past the limit.
    lines: Receiver<Option<String>>,
    last_complaint: Receiver<String>,
    /// The outcome of a deadline that passes.
    timeout: NotTimed,
}

impl Process {
    /// None of its lines may have more than `longest_line` bytes.
    pub fn start(command: &mut Command, longest_line: u64, timeout: NotTimed) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (group, mut child) = ProcessGroup::start(command)?;
        // If memory runs out, Linux is to end the contestant and not the run.
        let _ =
            on_linux(format!("/proc/{}/oom_score_adj", child.id())).map(|file| std::fs::write(file, "1000"));

        let (input, output, errors) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let ((input, output), errors) = input.zip(output).zip(errors).ok_or(io::ErrorKind::BrokenPipe)?;
        let (line_sender, lines) = mpsc::sync_channel(AHEAD);
        let (complaint_sender, last_complaint) = mpsc::channel();
        std::thread::spawn(move || {
            let is_whole = |line: &String| line.ends_with('\n') || (line.len() as u64) < longest_line;
            read_lines(output, longest_line)
                .try_for_each(|line| line_sender.send(Some(line).filter(is_whole)))
        });
        std::thread::spawn(move || last_telling_line(errors).map(|line| complaint_sender.send(line)));
        Ok(Self { child, group, input, lines, last_complaint, timeout })
    }

    /// Sends a few bytes, which the pipe takes at once. A failure shows as the missing reply.
    pub fn send(&mut self, bytes: &[u8]) {
        let _ = self.input.write_all(bytes);
    }

    /// Sends any number of bytes. If they are not read by the `deadline`, the process is ended.
    pub fn feed(
        &mut self,
        deadline: Instant,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send,
    ) -> Result<(), NotTimed> {
        let (is_writing, has_written) = mpsc::channel::<()>();
        let Self { input, child, group, timeout, .. } = self;
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let mut buffered = io::BufWriter::new(input);
                let _ = write(&mut buffered).and_then(|()| buffered.flush());
                drop(is_writing);
            });
            if has_written.recv_timeout(until(deadline)) == Err(RecvTimeoutError::Timeout) {
                group.end(child);
                return Err(timeout.clone());
            }
            Ok(())
        })
    }

    /// The next line, without the white space around it.
    pub fn line(&mut self, deadline: Instant) -> Result<String, NotTimed> {
        match self.lines.recv_timeout(until(deadline)) {
            Ok(Some(line)) => Ok(line.trim().into()),
            Ok(None) => Err(NotTimed::crashed("it printed a line without end")),
            // What it has started may keep its output open.
            Err(RecvTimeoutError::Timeout) if matches!(self.child.try_wait(), Ok(None)) => {
                Err(self.timeout.clone())
            }
            Err(_) => Err(self.cause_of_death()),
        }
    }

    fn cause_of_death(&mut self) -> NotTimed {
        let complaint = self.last_complaint.recv_timeout(LAST_WORDS);
        let complaint = complaint.map_or(String::new(), |line| format!(": {:.200}", line.trim()));
        self.group.end(&mut self.child);
        let end =
            self.child.wait().map_or_else(|_| "it ended".into(), |status| format!("it ended with {status}"));
        NotTimed::crashed(end + &complaint)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.group.end(&mut self.child);
    }
}

/// The failure of a child whose replies make no sense, although indet's own code writes them.
pub fn garbled() -> NotTimed {
    NotTimed::crashed("it damaged the harness's side of its process")
}

/// The numbers on a `line`, if it has nothing else.
pub fn numbers<Number: FromStr>(line: &str) -> Option<Vec<Number>> {
    line.split_whitespace().map(|word| word.parse().ok()).collect()
}

fn until(deadline: Instant) -> Duration {
    deadline.saturating_duration_since(Instant::now())
}

/// The lines of `input`, with their ends. A line past the limit comes in pieces.
fn read_lines(input: impl Read, limit: u64) -> impl Iterator<Item = String> {
    let mut input = BufReader::new(input);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        let read = input.by_ref().take(limit).read_until(b'\n', &mut line).ok()?;
        (read > 0).then(|| String::from_utf8_lossy(&line).into())
    })
}

/// The line that tells why a program died, without its folders. After that line, a Rust program prints a note, or an
/// indented backtrace.
pub fn last_telling_line(errors: impl Read) -> Option<String> {
    let (mut last, mut in_backtrace) = (None, false);
    for line in read_lines(errors, 1000) {
        in_backtrace = line.starts_with("stack backtrace:") || (in_backtrace && line.starts_with(' '));
        if !in_backtrace && !line.trim().is_empty() && !line.starts_with("note: ") {
            last = Some(line);
        }
    }
    last.as_deref().map(without_folders)
}
