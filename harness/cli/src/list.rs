//! `indet list`: one entry per line, name first.

use std::io::IsTerminal;

use indet_base::{Result, terminal};
use indet_config::{ALL, ConfigSource};
use indet_corpora::Corpus;
use indet_timing::contestants;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Algorithms,
    Configs,
    Corpora,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// What to list [default: all three]
    #[arg(ignore_case = true)]
    kind: Option<Kind>,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let kinds =
        arguments.kind.map_or(vec![Kind::Algorithms, Kind::Configs, Kind::Corpora], |kind| vec![kind]);
    let lists = kinds.iter().map(|kind| match kind {
        Kind::Algorithms => Ok(contestants::all()
            .iter()
            .map(|contestant| format!("{:<14}  {}\n", contestant.name(), contestant.summary()))
            .collect()),
        Kind::Configs => ConfigSource::built_in(ALL)
            .iter()
            .map(|source| Ok(format!("{:<20}  {}\n", source.name, source.config()?.title)))
            .collect(),
        Kind::Corpora => Ok(Corpus::all().iter().map(corpus).collect()),
    });
    let show = if std::io::stdout().is_terminal() { terminal::say } else { terminal::print };
    show(&lists.collect::<Result<Vec<String>>>()?.join("\n"))
}

fn corpus(corpus: &Corpus) -> String {
    let state = match (corpus.is_built_in(), corpus.is_available()) {
        (true, _) => "built in",
        (_, true) => "installed",
        _ => "not installed",
    };
    format!(
        "{:<18} {state:<13}  {}; licence: {}; {} bytes, sha256 {}\n",
        corpus.name, corpus.origin, corpus.licence, corpus.length, corpus.sha256
    )
}
