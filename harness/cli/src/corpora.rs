//! `indet corpora`.

use std::path::PathBuf;

use indet_base::{Failure, Result, terminal, unknown};
use indet_corpora::Corpus;

#[derive(clap::Subcommand)]
pub enum Action {
    /// Download corpora with apt-get and pip; needs no root
    Fetch {
        /// See `indet list corpora` [default: all]
        #[arg(value_name = "NAME")]
        names: Vec<String>,
    },
    /// Install a corpus from files, if they have its checksum
    Add {
        /// See `indet list corpora`
        name: String,
        /// Its packages (.deb or .whl), or the files from them
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
}

fn named(name: &str) -> Result<&'static Corpus> {
    Corpus::named(name).ok_or_else(|| {
        Failure::Input(unknown("corpus", name, Corpus::all().iter().map(|corpus| corpus.name)))
    })
}

pub fn execute(action: &Action) -> Result<()> {
    let installed = |corpus: &Corpus| terminal::print(&format!("{} is installed\n", corpus.name));
    match action {
        Action::Add { name, files } => {
            named(name).and_then(|corpus| Ok(corpus.add(files).map(|()| corpus)?)).and_then(installed)
        }
        Action::Fetch { names } => {
            let is_all = names.is_empty() || names == &["all"];
            let corpora = if is_all {
                Corpus::all().iter().collect()
            } else {
                names.iter().map(|name| named(name)).collect::<Result<Vec<_>>>()?
            };
            let lacking = Vec::from_iter(corpora.iter().copied().filter(|corpus| !corpus.is_available()));
            let outcome = indet_study::install(&lacking);
            corpora.into_iter().filter(|corpus| corpus.is_available()).try_for_each(installed)?;
            // A download with the wrong checksum is no fault of the user's input.
            outcome.map_err(|error| Failure::Run(error.to_string()))
        }
    }
}
