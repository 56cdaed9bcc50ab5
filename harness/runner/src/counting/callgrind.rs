//! Runs a process under Valgrind's tool Callgrind, and reads what it counted.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use indet_base::scratch;
use indet_config::{Cache, Period};
use indet_results::{CountedPhase, Counts};
use indet_supervision::{ProcessGroup, last_telling_line};
use indet_timing::counted::LEVEL;

const INPUT: &str = "input";
const OUTPUT: &str = "callgrind.out";
/// What the program says, apart from what Valgrind does.
const COMPLAINTS: &str = "complaints";
const LOG: &str = "log";
#[cfg(unix)]
const ILLEGAL_INSTRUCTION: i32 = 4;
/// The two counted functions begin with different letters, since Callgrind mixes up its options for names with one
/// prefix.
const PREP_FUNCTION: &str = "prepared_by_indet";
const SEARCH_FUNCTION: &str = "indet_searches";

/// What a process did under Callgrind.
pub struct Counted {
    /// What was counted in each call of a counted function.
    pub dumps: Vec<(CountedPhase, Counts)>,
    /// The caches that were simulated, in words.
    pub caches: String,
    /// The vector level that a process of indet had there.
    pub simd: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum NotCounted {
    #[error("it has an instruction that Valgrind cannot run, such as one of AVX-512")]
    IllegalInstruction,
    #[error("Callgrind did not see every search; was the executable stripped of its symbols?")]
    Unseen,
    #[error("under Valgrind it took over {} s; lower the limits in [explain]", .0.as_secs())]
    TooSlow(Duration),
    #[error("under Valgrind it ended with {0}{1}")]
    Ended(ExitStatus, String),
    #[error("cannot run Valgrind: {0}")]
    Io(#[from] io::Error),
}

/// Without a `period`, Valgrind chooses the caches that it simulates.
pub fn run(
    executable: &Path,
    argument: &str,
    input: &[u8],
    period: Option<&Period>,
    time_limit: Duration,
) -> Result<Counted, NotCounted> {
    let scratch = scratch::folder()?;
    let folder = scratch.path();
    fs::write(folder.join(INPUT), input)?;

    let mut command = Command::new("valgrind");
    command.args(["--tool=callgrind", "--quiet", "--command-line-only=yes", "--vgdb=no"]);
    command.args(["--cache-sim=yes", "--branch-sim=yes", "--combine-dumps=yes", "--dump-line=no"]);
    command.args([format!("--callgrind-out-file={OUTPUT}"), format!("--log-file={LOG}")]);
    for function in [PREP_FUNCTION, SEARCH_FUNCTION] {
        command.args([format!("--toggle-collect={function}"), format!("--dump-after={function}")]);
    }
    if let Some(period) = period {
        let caches = [("I1", period.instruction_cache), ("D1", period.data_cache), ("LL", period.last_cache)];
        command.args(
            caches.map(|(name, Cache { bytes, ways, line })| format!("--{name}={bytes},{ways},{line}")),
        );
    }
    // The environment lies on the stack, so its size would move the data and change the counts.
    let needed = std::env::vars_os()
        .filter(|(name, _)| name == "PATH" || name == "LD_LIBRARY_PATH" || name == "VALGRIND_LIB");
    command.env_clear().envs(needed).current_dir(folder).arg(executable).arg(argument);

    command.stdin(File::open(folder.join(INPUT))?).stdout(Stdio::null());
    let (_group, child) = ProcessGroup::start(command.stderr(File::create(folder.join(COMPLAINTS))?))?;
    match wait(child, time_limit)? {
        status if status.success() => read_counts(folder),
        status => Err(cause(status, folder)),
    }
}

fn cause(status: ExitStatus, folder: &Path) -> NotCounted {
    #[cfg(unix)]
    if std::os::unix::process::ExitStatusExt::signal(&status) == Some(ILLEGAL_INSTRUCTION) {
        return NotCounted::IllegalInstruction;
    }
    let read = |name| String::from_utf8_lossy(&fs::read(folder.join(name)).unwrap_or_default()).into_owned();
    let (complaints, log) = (read(COMPLAINTS), read(LOG));
    // The rest of its log is advice and notices.
    let fatal =
        log.lines().chain(complaints.lines()).find(|line| line.to_lowercase().starts_with("valgrind:"));
    let words = fatal.map(String::from).or_else(|| last_telling_line(complaints.as_bytes()));
    NotCounted::Ended(status, words.map_or_else(String::new, |line| format!(": {:.200}", line.trim())))
}

/// Kills the process if it outlasts `time_limit`. That is counted in naps, so a pause of the run costs only one.
fn wait(mut child: Child, time_limit: Duration) -> Result<ExitStatus, NotCounted> {
    const NAP: Duration = Duration::from_millis(20);
    for _ in 0..time_limit.as_millis() / NAP.as_millis() {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        std::thread::sleep(NAP);
    }
    child.kill().and_then(|()| child.wait())?;
    Err(NotCounted::TooSlow(time_limit))
}

fn read_counts(folder: &Path) -> Result<Counted, NotCounted> {
    let output = fs::read_to_string(folder.join(OUTPUT))?;
    let (mut dumps, mut caches, mut events, mut phase) = (Vec::new(), Vec::new(), "", None);
    for (key, value) in output.lines().filter_map(|line| line.split_once(": ")) {
        match key {
            "events" => events = value,
            "desc" if value.ends_with(PREP_FUNCTION) => phase = Some(CountedPhase::Prep),
            "desc" if value.ends_with(SEARCH_FUNCTION) => phase = Some(CountedPhase::Search),
            "desc" if dumps.is_empty() => caches.extend(cache(value)),
            "totals" => dumps.extend(phase.take().map(|phase| (phase, counts(events, value)))),
            _ => {}
        }
    }
    if dumps.is_empty() {
        return Err(NotCounted::Unseen);
    }
    Ok(Counted { dumps, caches: caches.join(", "), simd: fs::read_to_string(folder.join(LEVEL)).ok() })
}

/// From such as `D1 cache: 49152 B, 64 B, 12-way associative`.
fn cache(description: &str) -> Option<String> {
    let (name, facts) = description.split_once(" cache: ")?;
    let bytes: u64 = facts.split(' ').next()?.parse().ok()?;
    let size = if bytes.is_multiple_of(1 << 20) {
        format!("{} MiB", bytes >> 20)
    } else {
        format!("{} KiB", bytes as f64 / 1024.0)
    };
    Some(format!("{name} {size} {}", facts.rsplit(", ").next()?.trim_end_matches(" associative")))
}

/// Callgrind leaves out the zeros at the end of `totals`.
fn counts(events: &str, totals: &str) -> Counts {
    let totals = totals.split_whitespace().map_while(|number| number.parse::<u64>().ok());
    let by_event: HashMap<_, _> = events.split_whitespace().zip(totals).collect();
    let sum = |names: &[&str]| names.iter().filter_map(|name| by_event.get(name)).sum();
    Counts {
        instructions: sum(&["Ir"]),
        branches: sum(&["Bc", "Bi"]),
        mispredictions: sum(&["Bcm", "Bim"]),
        l1_misses: sum(&["I1mr", "D1mr", "D1mw"]),
        ll_misses: sum(&["ILmr", "DLmr", "DLmw"]),
    }
}
