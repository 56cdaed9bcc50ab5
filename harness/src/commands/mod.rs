//! The commands, one to a file.
//!
//! Each has its `Arguments`, and a function `execute` that calls the other layers and returns success or a [`Failure`].
//! Read `cli.rs` first, which chooses among them, and then `run.rs`.

mod check;
mod cite;
pub mod cli;
mod compare;
mod corpora;
mod export;
mod flags;
mod init;
mod list;
mod merge;
mod plot;
mod report;
mod run;
mod search;

use std::path::{Path, PathBuf};

use crate::basics::{Failure, Result};
use crate::results::{Run, Stored};

fn runs_under(folder: &Path) -> Result<Vec<Run>> {
    Ok(Stored::under(folder)?.into_iter().map(Stored::into_run).collect())
}

fn runs_under_all(folders: &[PathBuf]) -> Result<Vec<Run>> {
    let mut all = Vec::new();
    for folder in folders {
        all.extend(Stored::under(folder)?);
    }
    Ok(Stored::distinct(all)?.into_iter().map(Stored::into_run).collect())
}

/// Ends a command whose results are stored, but may have wrong or crashed contestants.
fn fail_on(faults: &[String]) -> Result<()> {
    if faults.is_empty() { Ok(()) } else { Err(Failure::Run(faults.join("\n"))) }
}
