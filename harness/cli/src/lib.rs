//! The commands, one to a file.
//!
//! Each has its `Arguments`, and a function `execute` that calls the other layers and returns success or a [`Failure`].
//! Read `cli.rs` first, which chooses among them, and then `run.rs`.

mod check;
mod cite;
mod cli;
mod compare;
mod corpora;
mod export;
mod flags;
/// The entry points of the fuzz targets. They must not panic, whatever the bytes.
pub mod fuzz;
mod init;
mod list;
mod merge;
mod plot;
mod report;
mod run;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use indet_base::escape::shell;
use indet_base::{Failure, Result, scratch, terminal};
use indet_results::{Run, Stored};

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let outcome = cli::run();
    scratch::remove_all();
    let (message, status) = match outcome {
        Ok(()) | Err(Failure::PipeClosed) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (message, 2),
        Err(Failure::Run(message)) => (message, 1),
    };
    terminal::tell("error", &message);
    ExitCode::from(status)
}

fn runs_under_all(folders: &[PathBuf]) -> Result<Vec<Run>> {
    let mut all = Vec::new();
    for folder in folders {
        all.extend(Stored::under(folder)?);
    }
    Ok(Stored::distinct(all)?.into_iter().map(Stored::into_run).collect())
}

/// Says where a `run` is stored, and how to compare it with the `earlier` one whose place it took.
fn tell_stored(run: &Run, folder: &Path, earlier: Option<PathBuf>, out: &Path) {
    terminal::note(&format!("stored {}", folder.display()));
    let Some(earlier) = earlier else { return };
    let mut notice = format!("the run that was there is kept as {}", earlier.display());
    if run.header.shard.is_none() {
        let [old, new, typed] = [&earlier, folder, out].map(|path| shell(&path.to_string_lossy()));
        let flag = if out == Path::new(".") { String::new() } else { format!(" --out {typed}") };
        notice += &format!("; to compare the two, run\n  indet compare {old} {new}{flag}");
    }
    terminal::note(&notice);
}

/// Ends a command whose results are stored, but may have wrong or crashed contestants.
fn fail_on(faults: &[String]) -> Result<()> {
    if faults.is_empty() { Ok(()) } else { Err(Failure::Run(faults.join("\n"))) }
}
