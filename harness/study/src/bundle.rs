//! Gathers what a study needs, for its result folder.
//!
//! That folder gets passed on. So it holds only the contestants' code and the small files under the config's folder, and
//! names any other file by its checksum.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use indet_base::files::{file_name, is_within, safe_name};
use indet_base::{Failure, Result, terminal};
use indet_config::{ConfigFile, ConfigSource, Role};
use indet_results::{FileCopy, Manifest, STUDY, StudyFile};

use super::locations::{Location, Locations, absolute};
use crate::case::books;

/// A larger input is only named. Code is copied whatever its size.
const MOST_COPIED_BYTES: u64 = 1 << 20;
/// Headers there are the system's, even if a flag leads to them.
const SYSTEM: [&str; 6] =
    ["/usr/include", "/usr/lib", "/usr/local/include", "/usr/local/lib", "/opt/homebrew", "/nix"];
/// A notice names at most so many files.
const MOST_TOLD: usize = 12;

pub struct Bundle {
    pub manifest: Manifest,
    pub copies: Vec<FileCopy>,
    /// The config, with the paths that it has in the result folder.
    pub config: ConfigFile,
    /// What another machine must have of its own.
    lacking: Vec<String>,
}

/// A file of the study, where it is now.
struct Need {
    file: PathBuf,
    location: Location,
    is_copied: bool,
}

/// The files that a config leads to.
struct Needs<'a> {
    /// The folder of the config.
    folder: &'a Path,
    locations: Locations,
    files: Vec<Need>,
    /// The folders in which the compiler looks for headers.
    searched: Vec<Location>,
    lacking: Vec<String>,
}

impl Bundle {
    /// `config` is that of the `source`, and `headers` are those of its contestants.
    pub fn gather(source: &ConfigSource, mut config: ConfigFile, headers: &[PathBuf]) -> Result<Self> {
        let folder = &source.folder;
        let mut needs = Needs {
            folder,
            locations: Locations::new(folder),
            files: Vec::new(),
            searched: Vec::new(),
            lacking: Vec::new(),
        };
        config.paths(folder).iter().for_each(|(role, typed)| needs.add(*role, typed));
        headers.iter().for_each(|header| needs.add_header(header));
        config.change_paths(folder, |role, typed| needs.moved(role, typed));

        let Needs { locations, files, lacking, .. } = needs;
        let path_of = |name: &str| locations.in_study(&Location::beside_config(&format!("{name}.toml")));
        let mut name = safe_name(&source.name);
        while files.iter().any(|need| locations.in_study(&need.location) == path_of(&name)) {
            name += "-config";
        }
        let own = FileCopy::new(path_of(&name), config.toml());
        let manifest = Manifest { config: own.path.clone(), files: vec![own.record()] };

        let mut bundle = Self { manifest, copies: vec![own], config, lacking };
        // A script that a command names may also be listed in `needs`, and is then copied.
        let copied =
            files.iter().filter(|need| need.is_copied).map(|need| locations.in_study(&need.location));
        let copied = Vec::from_iter(copied);
        for Need { file, location, .. } in files {
            let path = locations.in_study(&location);
            let unreadable =
                |error| Failure::Input(format!("cannot store {} with the results: {error}", file.display()));
            bundle.add(&file, &path, copied.contains(&path)).map_err(unreadable)?;
        }
        Ok(bundle)
    }

    fn add(&mut self, file: &Path, path: &str, is_copied: bool) -> io::Result<()> {
        let copy = is_copied.then(|| FileCopy::read(file, path)).transpose()?;
        let record = copy.as_ref().map_or_else(|| StudyFile::named(file, path), |copy| Ok(copy.record()))?;
        match self.manifest.files.iter().find(|earlier| earlier.path == path) {
            Some(earlier) if earlier.sha256 == record.sha256 => {}
            Some(_) => self.lacking.push(format!("a second file that would be {path}")),
            None => {
                self.manifest.files.push(record);
                self.copies.extend(copy);
            }
        }
        Ok(())
    }

    /// Says what the result `folder` now holds of the user's files, and what it does not.
    pub fn tell(&self, folder: &Path) {
        let study = folder.join(STUDY);
        let listed = |is_copied: bool| {
            let files = self.manifest.files.iter().skip(1).filter(|file| file.copied == is_copied);
            let paths = Vec::from_iter(files.map(|file| file.path.as_str()));
            let more = (paths.len() > MOST_TOLD).then(|| format!(" and {} more", paths.len() - MOST_TOLD));
            (!paths.is_empty())
                .then(|| paths[..paths.len().min(MOST_TOLD)].join(", ") + &more.unwrap_or_default())
        };
        if let Some(paths) = listed(true) {
            terminal::note(&format!("copied to {}, with the config: {paths}", study.display()));
        }
        if let Some(paths) = listed(false) {
            terminal::note(&format!(
                "not copied, but named by checksum: {paths}. A run elsewhere needs them too"
            ));
        }
        if !self.lacking.is_empty() {
            terminal::warn(&format!("{} does not hold {}", study.display(), self.lacking.join("; ")));
        }
    }
}

impl Needs<'_> {
    fn path(&self, role: Role, typed: &str) -> PathBuf {
        if role == Role::Flag { typed.into() } else { self.folder.join(typed) }
    }

    fn location(&mut self, role: Role, typed: &str) -> Location {
        let path = self.path(role, typed);
        self.locations.of(&path, !matches!(role, Role::Flag | Role::Argument) || path.is_file())
    }

    /// Whether it is a compiled program from elsewhere, such as an interpreter, which a copy could not replace.
    fn is_installed(&self, role: Role, typed: &str) -> bool {
        let (Role::Program, Ok(path)) = (role, self.path(role, typed).canonicalize()) else { return false };
        let mut start = [0; 2];
        let is_script =
            fs::File::open(&path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"#!";
        !is_script && !self.is_at_home(&path)
    }

    /// Whether the file lies under the config's folder, and is not only linked from there.
    fn is_at_home(&self, file: &Path) -> bool {
        let home = absolute(self.folder).canonicalize();
        home.is_ok_and(|home| file.canonicalize().is_ok_and(|file| file.starts_with(home)))
    }

    fn add(&mut self, role: Role, typed: &str) {
        if self.is_installed(role, typed) {
            return self
                .lacking
                .push(format!("the program `{}`, which a new run looks for on the PATH", file_name(typed)));
        }
        let (path, location) = (self.path(role, typed), self.location(role, typed));
        if matches!(role, Role::Code | Role::Flag) {
            self.searched.push(if path.is_dir() { location.clone() } else { location.parent() });
        }
        match fs::metadata(&path) {
            Ok(facts) if facts.is_file() => {
                let is_own_input = facts.len() <= MOST_COPIED_BYTES && self.is_at_home(&path);
                let is_copied = (role == Role::Code || is_own_input) && !is_of_the_system(&path);
                self.files.push(Need { file: path, location, is_copied });
            }
            Ok(_) if role == Role::Input => {
                let named = |book: PathBuf| Need {
                    location: location.join(file_name(&book)),
                    file: book,
                    is_copied: false,
                };
                self.files.extend(books::files(&path).into_iter().flatten().map(named));
            }
            _ if role == Role::Code => self.lacking.push(format!("{}, which is no file", file_name(typed))),
            Ok(_) if role == Role::Argument => self.lacking.push(format!("the folder {}", file_name(typed))),
            _ => {}
        }
    }

    fn add_header(&mut self, header: &Path) {
        let location =
            if is_of_the_system(header) { None } else { self.locations.of_header(header, &self.searched) };
        match location {
            Some(location) => self.files.push(Need { file: header.into(), location, is_copied: true }),
            None if self.lacking.len() < MOST_TOLD => {
                self.lacking.push(format!(
                    "the header {}, which a new run must find through CPATH",
                    file_name(header)
                ));
            }
            None => {}
        }
    }

    /// The path as the stored config has it.
    fn moved(&mut self, role: Role, typed: &str) -> String {
        if self.is_installed(role, typed) {
            return file_name(typed);
        }
        let (file, location) = (self.path(role, typed), self.location(role, typed));
        // Without a copy of its file, a later run could not tell that such a word of a command is a path.
        let needs_prefix =
            role == Role::Argument && self.files.iter().any(|need| need.file == file && !need.is_copied);
        match self.locations.in_config(&location) {
            path if !needs_prefix
                && is_within(typed)
                && Path::new(".").join(typed) == Path::new(".").join(&path) =>
            {
                typed.into()
            }
            path if matches!(role, Role::Input | Role::Code) && !path.is_empty() => path,
            // In a flag or a command, this is what marks it as a path.
            path => format!("./{path}"),
        }
    }
}

fn is_of_the_system(file: &Path) -> bool {
    file.canonicalize().is_ok_and(|file| SYSTEM.iter().any(|folder| file.starts_with(folder)))
}
