//! Fetches the corpora that studies need.

use indet_base::{Failure, Result, progress, terminal};
use indet_corpora::Corpus;
use itertools::Itertools;

use crate::Study;
use crate::case::StandIns;

/// The corpora that the `studies` need for real, and that are not installed.
pub fn lacking_corpora(studies: &[Study]) -> Result<Vec<&'static Corpus>> {
    let mut names = Vec::new();
    for study in studies {
        if let StandIns::For(replaced) = study.stand_ins() {
            let config = study.source.config()?;
            let named =
                config.points.iter().flat_map(|point| point.setup.corpora()).filter_map(Corpus::named);
            names.extend(named.map(|corpus| corpus.name).filter(|name| !replaced.contains(*name)));
        }
    }
    Ok(names.into_iter().unique().filter_map(Corpus::named).filter(|corpus| !corpus.is_available()).collect())
}

/// Installs what the `studies` lack.
pub fn fetch(studies: &[Study]) -> Result<()> {
    install(&lacking_corpora(studies)?).map_err(|error| Failure::Input(error.to_string()))
}

/// Tries all the `corpora`, even if one fails.
pub fn install(corpora: &[&Corpus]) -> Result<(), indet_corpora::Error> {
    if corpora.is_empty() {
        return Ok(());
    }
    // A file that is there but cannot be read is an error, and no reason to download.
    corpora.iter().try_for_each(|corpus| corpus.load().map(drop))?;
    terminal::note(&format!("fetching {}", corpora.iter().map(|corpus| corpus.name).join(", ")));
    Corpus::fetch_all(corpora, |corpus| progress::show(&format!("fetching {}", corpus.name)))
}
