//! A study is an experiment with all the files that it needs.
//!
//! An argument of the command line comes in, which names a config or a result folder, and a [`Study`] goes out. [`cases`]
//! makes its inputs, and `export` writes them as files. `bundle` copies a study into its result folder, and `original`
//! takes it out again. Read [`Study::find`] first.

mod bundle;
pub mod case;
pub mod cases;
mod export;
mod locations;
mod original;
mod restore;

use std::path::Path;

use indet_base::{Failure, Result};
use indet_config::{Change, ConfigSource, PortableConfig, Role, Sampling};
use indet_results::{Header, Stored, reference};

pub use self::bundle::Bundle;
pub use self::export::export;
pub use self::original::Original;
use crate::case::StandIns;

/// What a command is asked to work on: a config, which may be that of a stored run.
pub struct Study {
    pub source: ConfigSource,
    pub sampling: Sampling,
    pub original: Option<Original>,
    /// Whether even a quick run must have the real corpora.
    pub is_strict: bool,
}

impl Study {
    /// The studies that an argument stands for: a config as [`ConfigSource::find`] takes it, or a folder of results.
    pub fn find(argument: &Path, commands: &[String]) -> Result<Vec<Self>> {
        if !Self::names_results(argument) {
            let plain =
                |source| Self { source, sampling: Sampling::default(), original: None, is_strict: false };
            return Ok(ConfigSource::find(argument, commands)?.into_iter().map(plain).collect());
        }
        let open = |stored| {
            let (original, source) = Original::open(stored)?;
            Ok(Self { source, sampling: original.sampling(), original: Some(original), is_strict: false })
        };
        Stored::under(argument)?.into_iter().map(open).collect()
    }

    /// The `studies` without repeats. Two different ones cannot have one name, since that names their folder.
    pub fn distinct(studies: Vec<Self>) -> Result<Vec<Self>> {
        let name = |study: &Self| (study.source.experiment.clone(), study.sampling.quick);
        let mut distinct: Vec<Self> = Vec::new();
        for study in studies {
            let Some(first) = distinct.iter().find(|first| name(first) == name(&study)) else {
                distinct.push(study);
                continue;
            };
            if first.source.text != study.source.text || first.files()? != study.files()? {
                let both = format!("{} and {}", first.source.shown, study.source.shown);
                return Err(Failure::Input(format!(
                    "{both} differ in their text or their files, but would share one folder; rename one"
                )));
            }
        }
        Ok(distinct)
    }

    /// What tells the files that it reads from others: their checksums if they are stored, or else their places.
    fn files(&self) -> Result<Vec<String>> {
        if let Some(manifest) =
            self.original.as_ref().and_then(|original| original.stored.run.header.study.as_ref())
        {
            let files = manifest.files.iter().filter(|file| file.path != manifest.config);
            return Ok(files.map(|file| file.sha256.clone()).collect());
        }
        let folder = &self.source.folder;
        let location = |(_, typed): &(Role, String)| {
            let path = folder.join(typed);
            path.canonicalize().unwrap_or(path).display().to_string()
        };
        Ok(PortableConfig::of(&self.source.config()?).paths(folder).iter().map(location).collect())
    }

    /// The name of a built-in config stands for that, even beside a folder of results that has it too.
    pub fn names_results(argument: &Path) -> bool {
        (argument.is_dir() && ConfigSource::built_in_named(argument).is_empty())
            || reference::is_named(argument)
    }

    /// The study as the command line wants it. All its files must then be at hand.
    pub fn with_changes(self, changes: &[Change], sampling: Sampling) -> Result<Self> {
        let study =
            Self { source: self.source.with_changes(changes)?, sampling: sampling.or(self.sampling), ..self };
        if let Some(original) = &study.original {
            let paths = PortableConfig::of(&study.source.config()?).paths(&study.source.folder);
            let lacks = original.lacks_among(&paths);
            if !lacks.is_empty() {
                return Err(Failure::Input(lacks.join("\n")));
            }
        }
        Ok(study)
    }

    /// The stored run whose inputs it must have: unless the command line has asked for others, or it had stand-ins that
    /// this one may not have.
    pub fn repeated(&self) -> Option<&Header> {
        let header = &self.original.as_ref()?.stored.run.header;
        let keeps_inputs = self.source.changes().is_empty()
            && self.sampling.quick == header.quick
            && (self.allows_stand_ins() || !header.has_stand_ins())
            && self.sampling.seed.is_none_or(|seed| seed == header.config.seed);
        keeps_inputs.then_some(header)
    }

    fn allows_stand_ins(&self) -> bool {
        self.sampling.quick && !self.is_strict
    }

    /// A quick run that is repeated gets the stand-ins that it had.
    fn stand_ins(&self) -> StandIns {
        match self.repeated() {
            None if self.allows_stand_ins() => StandIns::WhereNotInstalled,
            repeated => StandIns::For(repeated.map(Header::replaced_corpora).unwrap_or_default()),
        }
    }

    /// All that were made to the config as it was first written.
    pub fn changes(&self) -> Vec<String> {
        let earlier = self.original.iter().flat_map(|original| original.stored.run.header.changes.clone());
        earlier.chain(self.source.changes()).collect()
    }
}
