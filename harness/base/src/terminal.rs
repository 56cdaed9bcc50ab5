//! Results go to standard output, and everything else to standard error. Neither panics when closed.

use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use crate::{Failure, Result};

/// Text from files must not steer the terminal.
fn harmless(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), "\u{fffd}")
}

/// Prints results. A closed pipe is no reason to abandon a measurement, so it is no error here.
pub fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(harmless(text).as_bytes()).map_err(Failure::printing) {
        Err(Failure::PipeClosed) => Ok(()),
        other => other,
    }
}

pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {}", harmless(message));
}

pub fn note(message: &str) {
    tell("note", message);
}

pub fn warn(message: &str) {
    tell("warning", message);
}

/// Shows what `$RUST_LOG` asks for. A process that times searches must not call it.
pub fn start_logging() {
    let mut logger = env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off"));
    let level = |record: &log::Record| record.level().as_str().to_lowercase();
    let _ = logger
        .format(move |out, record| {
            writeln!(out, "{}: {}", level(record), harmless(&record.args().to_string()))
        })
        .try_init();
}

pub fn progress_bar(steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg}{prefix} {wide_bar} {percent}%, {eta} left");
    ProgressBar::new(steps as u64).with_style(style.expect("a valid template"))
}
