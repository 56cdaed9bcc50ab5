//! One file per command.

pub mod compare;
pub mod corpora;
pub mod init;
pub mod list;
pub mod merge;
pub mod plot;
pub mod report;
pub mod run;
pub mod search;

use std::path::PathBuf;

use crate::store::{self, Run};
use crate::{Failure, Result};

/// The `--out` flag.
#[derive(clap::Args)]
pub struct Out {
    /// The folder that holds results/ and figures/
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
}

/// Every finished run at or under `folder`; there must be one.
fn runs_under(folder: &std::path::Path) -> Result<Vec<Run>> {
    let found = store::find(folder);
    if found.is_empty() {
        return Err(Failure::Input(format!(
            "{} holds no results: there is no run.json in or under it",
            folder.display()
        )));
    }
    found.iter().map(|folder| store::read(folder)).collect()
}
