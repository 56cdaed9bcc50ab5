//! Takes a study out of its result folder. That may be anyone's, so nothing in it is trusted.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use indet_base::files::{file_name, files_under, is_within, safe_name};
use indet_base::path_arguments::HIDDEN;
use indet_base::{Failure, Result, terminal};
use indet_config::{Code, ConfigSource, External, PortableConfig, Role, Sampling, books};
use indet_results::{FileCopy, Manifest, STUDY, Stored, StudyFile, transit};

use super::locations::{absolute, spelled};
use super::restore;

/// A run whose study is taken up again.
pub struct Original {
    pub stored: Stored,
    /// Where its files are run from: its folder `study`, or a restored copy of that.
    workplace: PathBuf,
    /// The files that its folder holds. The first is its config.
    pub copies: Vec<FileCopy>,
    /// What the user must know of each file that is not at hand, by its path in the config.
    lacks: BTreeMap<String, String>,
}

impl Original {
    /// Where those of its copies are that are not its config.
    pub fn files(&self) -> impl Iterator<Item = std::path::PathBuf> {
        self.copies.iter().skip(1).map(|copy| self.workplace.join(&copy.path))
    }

    /// Opens a stored study, and returns it with the config that runs it.
    pub(crate) fn open(stored: Stored) -> Result<(Self, ConfigSource)> {
        let (study, manifest) = (stored.folder.join(STUDY), stored.run.header.study.clone());
        check_holds_only_files(&study)?;
        let mut copies = match &manifest {
            Some(manifest) => manifest.read_copies(&stored.folder)?,
            None => vec![config_in_header(&stored)],
        };
        copies.sort_by_key(|copy| manifest.as_ref().is_some_and(|manifest| copy.path != manifest.config));

        let mut source = ConfigSource::new(
            &study.join(&copies[0].path),
            String::from_utf8_lossy(&copies[0].content).into(),
        );
        source.experiment.clone_from(&stored.run.header.experiment);
        if manifest.is_none() {
            source.shown = format!("the config of {}", stored.folder.display());
        }
        let mut config = PortableConfig::of(&source.config()?);
        if let Some((_, path)) = config.paths(&source.folder).iter().find(|(_, path)| !is_within(path)) {
            return Err(Failure::Input(format!(
                "{}: the path `{path}` leads out of the result folder",
                source.shown
            )));
        }

        let mut workplace = study.clone();
        if let Some(manifest) = &manifest {
            // Results before format 4 do not say which files were executable, but a command's program must be.
            for (_, program) in config.paths(&source.folder).iter().filter(|(role, _)| *role == Role::Program)
            {
                let path = spelled(&Path::new(&manifest.config).with_file_name(program));
                copies.iter_mut().filter(|copy| copy.path == path).for_each(FileCopy::make_executable);
            }
            workplace = restore::workplace(&study, &copies)?;
            source.folder = workplace.join(&manifest.config).with_file_name("");
        }

        let mut original = Self { stored, workplace, copies, lacks: BTreeMap::new() };
        match &manifest {
            Some(manifest) => original.find_named_files(manifest, &mut config, &source.folder),
            None => original.do_without_files(&mut config, &source)?,
        }
        // A compiler runs in the current folder.
        config.change_paths(&source.folder, |role, path| match role {
            Role::Flag => absolute(&source.folder.join(path)).to_string_lossy().into(),
            _ => path.into(),
        });
        source.text = config.toml();
        Ok((original, source))
    }

    /// What its command line had, and its config does not.
    pub(crate) fn sampling(&self) -> Sampling {
        let header = &self.stored.run.header;
        let (repeats, trials) = (Some(header.config.repeats), Some(header.config.trials));
        if header.quick { Sampling { quick: true, seed: None, repeats, trials } } else { Sampling::default() }
    }

    pub fn is_whole(&self) -> bool {
        self.lacks.is_empty()
    }

    /// A line for each of the `paths` of a config whose file is not at hand.
    pub fn lacks_among(&self, paths: &[(Role, String)]) -> Vec<String> {
        Vec::from_iter(BTreeSet::from_iter(
            paths.iter().filter_map(|(_, path)| self.lacks.get(path).cloned()),
        ))
    }

    /// What is named by checksum may lie in the study's `folder`, or in the current one.
    fn find_named_files(&mut self, manifest: &Manifest, config: &mut PortableConfig, folder: &Path) {
        let home = Path::new(&manifest.config).parent().unwrap_or(Path::new(""));
        config.change_paths(folder, |_, typed| {
            let path = spelled(&home.join(typed));
            let is_it = |file: &&StudyFile| {
                file.path == path || Path::new(&file.path).parent() == Some(Path::new(&path))
            };
            let wanted = Vec::from_iter(manifest.files.iter().filter(is_it).cloned());
            if wanted.is_empty() || wanted.iter().any(|file| file.copied) {
                return typed.into();
            }
            let candidates = [folder.join(typed), file_name(typed).into()];
            match candidates
                .iter()
                .position(|candidate| listing(candidate, &path).is_some_and(|found| found == wanted))
            {
                Some(0) => {}
                Some(other) => return absolute(&candidates[other]).to_string_lossy().into(),
                None => _ = self.lacks.insert(typed.into(), self.not_found(&wanted, &candidates)),
            }
            typed.into()
        });
    }

    fn not_found(&self, wanted: &[StudyFile], candidates: &[PathBuf; 2]) -> String {
        let state = match candidates.iter().find(|candidate| candidate.exists()) {
            Some(other) => {
                let content = fs::read(other).unwrap_or_default();
                format!("{} is different{}", other.display(), transit::cause(&content, wanted[0].bytes))
            }
            None => "it is missing".into(),
        };
        let line = |file: &StudyFile| {
            format!("\n  {}: {} bytes, SHA-256 {}", file_name(&file.path), file.bytes, file.sha256)
        };
        format!(
            "{} names {} by checksum, and {state}. Put it, or a link to it, in the current folder. It must be{}",
            self.stored.folder.display(),
            candidates[1].display(),
            String::from_iter(wanted.iter().map(line))
        )
    }

    /// Does without the files of results that hold none. The user may supply them. Contestants that lack theirs are
    /// left out.
    fn do_without_files(&mut self, config: &mut PortableConfig, source: &ConfigSource) -> Result<()> {
        let (folder, header) = (self.stored.folder.display(), &self.stored.run.header);
        let advice = format!("Put what is lacking in {}", source.folder.display());
        let lack_of = |external: &External| {
            let identity = header.external.get(&external.name).map_or("", String::as_str);
            let is_missing = |path: &&String| !source.folder.join(path).exists();
            match &external.code {
                Code::File { .. } if external.flags.iter().any(|flag| flag == HIDDEN) => {
                    Some("a path in its flags".into())
                }
                Code::File { path, .. } => Some(path).filter(is_missing).cloned(),
                Code::Command(words) => {
                    let was_file =
                        |word: &&String| word.contains('.') && identity.contains(&format!("{word} (sha256"));
                    words.iter().filter(was_file).find(is_missing).cloned()
                }
            }
        };
        let checked = source.config()?;
        let lacking =
            BTreeSet::from_iter(checked.external_contestants().iter().filter_map(|(own, _)| lack_of(own)));
        config.leave_out(|external| lack_of(external).is_some());
        if !lacking.is_empty() {
            let lack = format!("{folder} holds no sources, and lacks {}", Vec::from_iter(lacking).join(", "));
            config
                .clone()
                .check(Sampling::default())
                .map_err(|_| Failure::Input(format!("{lack}. {advice}")))?;
            terminal::warn(&format!("{lack}, so the contestants that need this are left out. {advice}"));
        }

        for (role, path) in config.paths(&source.folder) {
            if role == Role::Input && !source.folder.join(&path).exists() {
                self.lacks
                    .insert(path.clone(), format!("{folder} holds no inputs, and lacks {path}. {advice}"));
            }
        }
        Ok(())
    }
}

fn config_in_header(stored: &Stored) -> FileCopy {
    let header = &stored.run.header;
    let mut config = PortableConfig::of(&header.config);
    if header.quick {
        config.keep_to_its_values();
    }
    let path = format!("{}.toml", safe_name(&header.experiment));
    FileCopy::new(path, config.toml())
}

/// A link could lead anywhere, and a pipe never end.
fn check_holds_only_files(study: &Path) -> Result<()> {
    let refuse = |path: &Path, reason: &str| Failure::Input(format!("{} {reason}", path.display()));
    let stray = match fs::symlink_metadata(study) {
        Err(_) => None,
        Ok(facts) if !facts.is_dir() => Some(study.to_owned()),
        Ok(_) => {
            let files =
                files_under(study).map_err(|error| refuse(study, &format!("cannot be read: {error}")))?;
            files.into_iter().find(|(_, kind)| !kind.is_file()).map(|(path, _)| study.join(path))
        }
    };
    stray.map_or(Ok(()), |path| {
        Err(refuse(&path, "is a link or a special file, which could lead out of the result folder"))
    })
}

/// The file at `candidate` or the books in it, as a manifest would name them at `path`.
fn listing(candidate: &Path, path: &str) -> Option<Vec<StudyFile>> {
    if candidate.is_file() {
        return Some(vec![StudyFile::named(candidate, path).ok()?]);
    }
    let named =
        |book: &PathBuf| StudyFile::named(book, &spelled(&Path::new(path).join(file_name(book)))).ok();
    books::files(candidate).ok()?.iter().map(named).collect()
}
