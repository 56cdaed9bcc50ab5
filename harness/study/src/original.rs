//! Takes a study out of its result folder. That may be anyone's, so nothing in it is trusted.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use indet_base::files::{file_name, is_within, safe_name};
use indet_base::path_arguments::HIDDEN;
use indet_base::{Failure, Result, terminal};
use indet_config::{Code, Config, ConfigFile, ConfigSource, External, Role};
use indet_results::{FileCopy, Manifest, STUDY, Stored, StudyFile, transit};
use itertools::Itertools;
use walkdir::WalkDir;

use super::locations::{absolute, spelled};
use super::restore;
use crate::case::books;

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
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.copies.iter().skip(1).map(|copy| self.workplace.join(&copy.path))
    }

    /// Opens a stored study, and returns it with the config that runs it.
    pub(crate) fn open(stored: Stored) -> Result<(Self, ConfigSource)> {
        let (study, manifest) = (stored.folder.join(STUDY), stored.run.header.study.clone());
        check_holds_only_files(&study)?;
        let header = &stored.run.header;
        let mut config = header.config.used_file();
        let mut copies = match &manifest {
            Some(manifest) => manifest.read_copies(&stored.folder)?,
            None => vec![FileCopy::new(format!("{}.toml", safe_name(&header.experiment)), config.toml())],
        };
        copies.sort_by_key(|copy| manifest.as_ref().is_some_and(|manifest| copy.path != manifest.config));

        let (name, shown) = (header.experiment.clone(), format!("the config of {}", stored.folder.display()));
        let workplace = if manifest.is_some() { restore::workplace(&study, &copies)? } else { study };
        let folder = workplace.join(&copies[0].path).with_file_name("");
        // The copy is what a user reads before allowing its code to run.
        let copy = ConfigSource::parse(
            &folder.join(file_name(&copies[0].path)),
            String::from_utf8_lossy(&copies[0].content).into(),
        )?;
        if !Config::try_from(copy.file)
            .is_ok_and(|copy| copy.external_contestants() == header.config.external_contestants())
        {
            return Err(Failure::Input(format!(
                "{} does not have the contestants that run.json has",
                copy.shown
            )));
        }
        if let Some((_, path)) = config.paths(&folder).iter().find(|(_, path)| !is_within(path)) {
            return Err(Failure::Input(format!("{shown}: the path `{path}` leads out of the result folder")));
        }

        let mut original = Self { stored, workplace, copies, lacks: BTreeMap::new() };
        match &manifest {
            Some(manifest) => original.find_named_files(manifest, &mut config, &folder),
            None => original.do_without_files(&mut config, &folder)?,
        }
        // A compiler runs in the current folder.
        config.change_paths(&folder, |role, path| match role {
            Role::Flag => absolute(&folder.join(path)).to_string_lossy().into(),
            _ => path.into(),
        });
        Ok((original, ConfigSource::stored(&name, config, shown, folder)))
    }

    pub fn is_whole(&self) -> bool {
        self.lacks.is_empty()
    }

    /// A line for each of the `paths` of a config whose file is not at hand.
    pub fn lacks_among(&self, paths: &[(Role, String)]) -> Vec<String> {
        paths.iter().filter_map(|(_, path)| self.lacks.get(path).cloned()).sorted().dedup().collect()
    }

    /// What is named by checksum may lie in the study's `folder`, or in the current one.
    fn find_named_files(&mut self, manifest: &Manifest, config: &mut ConfigFile, folder: &Path) {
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
            Some(other) => match transit::check_is_no_pointer(&fs::read(other).unwrap_or_default()) {
                Ok(()) => format!("{} is different", other.display()),
                Err(fault) => fault.into(),
            },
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
    fn do_without_files(&mut self, config: &mut ConfigFile, study: &Path) -> Result<()> {
        let (folder, header) = (self.stored.folder.display(), &self.stored.run.header);
        let advice = format!("Put what is lacking in {}", study.display());
        let is_missing = |path: &&String| !study.join(path).exists();
        let lack_of = |external: &External| match &external.code {
            _ if external.flags.iter().any(|flag| flag == HIDDEN) => Some("a path in its flags".into()),
            Code::File { path, .. } => Some(path).filter(is_missing).cloned(),
            Code::Command(_) => external.needs.iter().find(is_missing).cloned(),
        };
        let own = header.config.external_contestants();
        let lacking = own.iter().filter_map(|(own, _)| lack_of(own)).sorted().dedup().join(", ");
        if !lacking.is_empty() {
            config.leave_out(|external| lack_of(external).is_some());
            let lack = format!("{folder} holds no sources, and lacks {lacking}");
            Config::try_from(config.clone()).map_err(|_| Failure::Input(format!("{lack}. {advice}")))?;
            terminal::warn(&format!("{lack}, so the contestants that need this are left out. {advice}"));
        }

        for (_, path) in
            config.paths(study).iter().filter(|(role, path)| *role == Role::Input && is_missing(&path))
        {
            self.lacks.insert(path.clone(), format!("{folder} holds no inputs, and lacks {path}. {advice}"));
        }
        Ok(())
    }
}

/// A link could lead anywhere, and a pipe never end.
fn check_holds_only_files(study: &Path) -> Result<()> {
    for entry in
        WalkDir::new(study).follow_root_links(false).into_iter().filter(|_| study.symlink_metadata().is_ok())
    {
        let entry =
            entry.map_err(|error| Failure::Input(format!("{} cannot be read: {error}", study.display())))?;
        if !entry.file_type().is_file() && !entry.file_type().is_dir() {
            let path = entry.path().display();
            return Err(Failure::Input(format!(
                "{path} is a link or a special file, which could lead out of the result folder"
            )));
        }
    }
    Ok(())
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
