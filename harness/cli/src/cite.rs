//! `indet cite`.

use std::path::PathBuf;

use indet_base::{Result, terminal};
use indet_output::sentences::citations::bibtex;

use super::runs_under_all;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  indet cite results/mine/fig6 results/mine/qgram > indet.bib")]
pub struct Arguments {
    /// The folder of one experiment's results, or one above several; `reference` is indet's own
    #[arg(required = true, value_name = "RESULT_DIR")]
    folders: Vec<PathBuf>,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    terminal::print(&bibtex(&runs_under_all(&arguments.folders)?))
}
