//! `indet export`.

use std::path::PathBuf;

use indet_base::{Result, terminal};
use indet_config::Sampling;
use indet_study::export;

use super::flags::Configs;

const EXAMPLES: &str = "\
Examples:
  indet export fig6
  indet export mine.toml --trials 5 --out shared

Without --trials, only the first trial of each point is written.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    configs: Configs,
    /// The folder that holds export/
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
}

pub fn execute(Arguments { configs, out }: &Arguments) -> Result<()> {
    let studies = configs.studies(&[], Sampling::default())?;
    indet_study::fetch(&studies)?;
    for study in studies {
        let folder = export(&study, out)?;
        terminal::say(&format!("Wrote {}; index.csv lists its cases.\n", folder.display()))?;
    }
    Ok(())
}
