//! A study is an experiment with all the files that it needs.
//!
//! An argument of the command line comes in, which names a config or a result folder, and a [`Study`] goes out. [`case`]
//! makes its inputs, and `export` writes them as files. `bundle` copies a study into its result folder, and `original`
//! takes it out again. Read [`Study::find`] first.

mod bundle;
pub mod case;
mod corpora;
mod export;
mod locations;
mod original;
mod restore;

use std::path::Path;
use std::time::{Duration, Instant};

use indet_base::prose::listed;
use indet_base::{Failure, Result, terminal};
use indet_config::{Change, Config, ConfigSource, PointId, Role, Sampling};
use indet_results::{Header, Stored, reference};
use itertools::Itertools;

pub use self::bundle::Bundle;
pub use self::corpora::{fetch, install, lacking_corpora};
pub use self::export::export;
pub use self::original::Original;
use crate::case::{Case, CaseMaker, StandIns};

/// What a command is asked to work on: a config, which may be that of a stored run.
pub struct Study {
    pub source: ConfigSource,
    /// What the command line has set in it.
    pub sampling: Sampling,
    pub original: Option<Original>,
    /// Whether even a quick run must have the real corpora.
    pub is_strict: bool,
}

impl Study {
    /// The studies that an argument stands for: a config as [`ConfigSource::find`] takes it, or a folder of results.
    pub fn find(argument: &Path, commands: &[String]) -> Result<Vec<Self>> {
        let study =
            |source, original| Self { source, sampling: Sampling::default(), original, is_strict: false };
        if !Self::names_results(argument) {
            return Ok(ConfigSource::find(argument, commands)?
                .into_iter()
                .map(|source| study(source, None))
                .collect());
        }
        let opened = runnable(argument)?.into_iter().map(Original::open);
        opened.map_ok(|(original, source)| study(source, Some(original))).collect()
    }

    /// The `studies` without repeats. Two different ones cannot have one name, since that names their folder.
    pub fn distinct(studies: Vec<Self>) -> Result<Vec<Self>> {
        let mut distinct: Vec<Self> = Vec::new();
        for study in studies {
            let Some(first) =
                distinct.iter().find(|first| first.source.experiment() == study.source.experiment())
            else {
                distinct.push(study);
                continue;
            };
            if first.source.file != study.source.file || first.files()? != study.files()? {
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
        Ok(self.source.config()?.used_file().paths(folder).iter().map(location).collect())
    }

    /// The name of a built-in config stands for that, even beside a folder of results that has it too.
    pub fn names_results(argument: &Path) -> bool {
        (argument.is_dir() && ConfigSource::built_in(argument).is_empty()) || reference::is_named(argument)
    }

    /// The study as the command line wants it. All its files must then be at hand.
    pub fn with_changes(self, changes: &[Change], sampling: Sampling) -> Result<Self> {
        let study = Self { source: self.source.changed(changes, sampling)?, sampling, ..self };
        if let Some(original) = &study.original {
            let paths = study.source.config()?.used_file().paths(&study.source.folder);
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
            && self.source.file.is_quick() == header.quick
            && (self.allows_stand_ins() || !header.has_stand_ins())
            && self.sampling.seed.is_none_or(|seed| seed == header.config.seed);
        keeps_inputs.then_some(header)
    }

    fn allows_stand_ins(&self) -> bool {
        self.source.file.is_quick() && !self.is_strict
    }

    /// A study that is run again must get the cases that it had, so a quick one gets the same stand-ins.
    fn stand_ins(&self) -> StandIns {
        let inputs = self.repeated().into_iter().flat_map(|header| &header.inputs);
        match self.repeated() {
            None if self.allows_stand_ins() => StandIns::WhereNotInstalled,
            _ => StandIns::For(inputs.flat_map(|input| input.stand_ins.keys().cloned()).collect()),
        }
    }

    /// A case like those at the point `index` of its `config`, for which nothing need be fetched. It comes with the time
    /// that making it takes, once its corpora are loaded.
    pub fn likely_case(
        &self,
        config: &Config,
        index: usize,
        maker: &mut CaseMaker,
    ) -> Result<(Case, Duration)> {
        maker.folder.clone_from(&self.source.folder);
        maker.allowed = StandIns::WhereNotInstalled;
        let point = &config.points[index];
        point.setup.corpora().for_each(|name| _ = maker.corpus(name, ""));
        let start = Instant::now();
        let case =
            maker.make(&point.setup).map_err(|fault| self.source.failure(&config.in_point(point, fault)))?;
        Ok((case, start.elapsed()))
    }

    /// The checked config, with a point for each book that is one.
    pub fn config(&self, maker: &mut CaseMaker) -> Result<Config> {
        let (source, mut config) = (&self.source, self.source.config()?);
        maker.folder.clone_from(&source.folder);
        let books = |_, path: &str| Ok(maker.books(path)?.len());
        config
            .spread_books(books)
            .and_then(|()| config.check_points(self.repeated().is_some()))
            .map_err(|fault| source.failure(&fault))?;
        Ok(config)
    }

    /// The case of a trial at the point `index` of its `config`.
    pub fn case(&self, config: &Config, index: usize, trial: usize, maker: &mut CaseMaker) -> Result<Case> {
        let (source, point, repeated) = (&self.source, &config.points[index], self.repeated());
        maker.folder.clone_from(&source.folder);
        maker.allowed = self.stand_ins();
        let case = maker
            .make(&point.setup.of_trial(trial))
            .map_err(|fault| source.failure(&config.in_point(point, fault)))?;
        for (name, stand_in) in &case.stand_ins {
            maker.tell_once(format!("in this quick run, the stand-in for the corpus `{name}` is {stand_in}"));
        }

        let difference = match repeated.filter(|_| trial == 0) {
            None => None,
            Some(header) if header.inputs.len() != config.points.len() => Some("the number of points".into()),
            Some(header) => {
                let part = case.input(point).differing_part(&header.inputs[index]);
                part.map(|part| format!("the {part} at {}", header.point_name(PointId(index))))
            }
        };
        difference.map_or(Ok(case), |what| {
            Err(Failure::Input(format!(
                "{}: the inputs are not those that were measured; they differ in {what}",
                source.shown
            )))
        })
    }

    /// All that were made to the config as it was first written.
    pub fn changes(&self) -> Vec<String> {
        let earlier = self.original.iter().flat_map(|original| original.stored.run.header.changes.clone());
        earlier.chain(self.source.changes()).collect()
    }
}

/// The stored runs that a `folder` stands for. The built-in ones have no sources, so those that raced a file are left out.
fn runnable(folder: &Path) -> Result<Vec<Stored>> {
    let lacks_sources =
        |stored: &Stored| reference::is_named(folder) && !stored.run.header.external.is_empty();
    let (left_out, runs): (Vec<_>, Vec<_>) = Stored::under(folder)?.into_iter().partition(lacks_sources);
    let message = format!(
        "the reference has no sources for {}; to race those C files, give their config in the repository's folder configs/twins",
        listed(&left_out.iter().map(|stored| stored.run.header.experiment.clone()).collect_vec(), "and")
    );
    if runs.is_empty() {
        return Err(Failure::Input(message));
    } else if !left_out.is_empty() {
        terminal::note(&message);
    }
    Ok(runs)
}
