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
mod hardware;
mod init;
mod list;
mod merge;
mod papers;
mod plot;
mod presenter;
mod report;
mod run;

use std::path::PathBuf;
use std::process::ExitCode;

use indet_base::{Failure, Result, progress, scratch, terminal};
use indet_results::{Run, Stored};

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let outcome = cli::run();
    progress::finish();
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
    progress::show("reading the results");
    let mut all = Vec::new();
    for folder in folders {
        all.extend(Stored::under(folder)?);
    }
    Ok(Stored::distinct(all)?.into_iter().map(Stored::into_run).collect())
}

/// Ends a command that has done its work, but may have found wrong or crashed contestants.
fn fail_on(faults: &[String]) -> Result<()> {
    if faults.is_empty() { Ok(()) } else { Err(Failure::Run(faults.join("\n"))) }
}
