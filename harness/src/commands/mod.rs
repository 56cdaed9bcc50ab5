//! One file per command.

pub mod check;
pub mod cite;
pub mod cli;
pub mod compare;
pub mod corpora;
pub mod export;
pub mod init;
mod inputs;
pub mod list;
pub mod merge;
pub mod plot;
pub mod report;
pub mod run;
pub mod search;
mod simd;

use std::path::{Path, PathBuf};

use crate::basics::{Failure, Result};
use crate::results::{Run, Stored};

/// The `--out` flag.
#[derive(clap::Args)]
pub struct Out {
    /// The folder that holds results/ and figures/
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
}

fn runs_under(folder: &Path) -> Result<Vec<Run>> {
    Ok(Stored::under(folder)?.into_iter().map(Stored::into_run).collect())
}

fn runs_under_all(folders: &[PathBuf]) -> Result<Vec<Run>> {
    let mut runs = Vec::new();
    for folder in folders {
        runs.extend(runs_under(folder)?);
    }
    Ok(runs)
}

/// Ends a command whose results are stored, but may have wrong or crashed contestants.
fn fail_on(faults: &[String]) -> Result<()> {
    if faults.is_empty() { Ok(()) } else { Err(Failure::Run(faults.join("\n"))) }
}
