//! Where in a result folder a study's files go, so that none of its paths tells where they were.
//!
//! What lies under the config's folder keeps its path. Each other folder becomes `outside/N` there. A source may
//! include a header from above its folder, so that folder sinks by a level called `in` for each such step.

use std::path::{Component, Path, PathBuf};

use indet_base::files::is_within;
use itertools::Itertools;

pub struct Locations {
    /// The first is the config's folder.
    roots: Vec<SourceFolder>,
}

struct SourceFolder {
    /// Absolute.
    folder: PathBuf,
    /// From the config's folder.
    name: PathBuf,
    depth: usize,
}

#[derive(Clone)]
pub struct Location {
    root: usize,
    /// From the root. It may lead upwards.
    rest: PathBuf,
}

pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into())
}

impl Locations {
    pub fn new(folder: &Path) -> Self {
        Self { roots: vec![SourceFolder { folder: absolute(folder), name: PathBuf::new(), depth: 0 }] }
    }

    /// The location of a path in the config. One from elsewhere keeps only its last part, and only if it `keeps_name`.
    pub fn of(&mut self, path: &Path, keeps_name: bool) -> Location {
        let (home, whole) = (self.roots[0].folder.clone(), absolute(path));
        // Everything lies under the topmost folder.
        let is_telling = path.has_root() && home.parent().is_none();
        if let Some(rest) = whole.strip_prefix(&home).ok().filter(|rest| is_within(rest) && !is_telling) {
            return Location { root: 0, rest: rest.into() };
        }
        let (folder, rest) = match whole.parent().zip(whole.file_name()) {
            Some((folder, name)) if keeps_name => (folder, PathBuf::from(name)),
            _ => (whole.as_path(), PathBuf::new()),
        };
        let known = (1..self.roots.len()).find(|&root| self.roots[root].folder == folder);
        Location { root: known.unwrap_or_else(|| self.add_root(folder)), rest }
    }

    fn add_root(&mut self, folder: &Path) -> usize {
        let is_free = |name: &PathBuf| {
            !self.roots[0].folder.join(name).exists() && self.roots.iter().all(|root| root.name != *name)
        };
        let name = (1..).map(|number| format!("outside/{number}").into()).find(is_free);
        self.roots.push(SourceFolder {
            folder: folder.into(),
            name: name.expect("some number is free"),
            depth: 0,
        });
        self.roots.len() - 1
    }

    /// The location of a header, which was reached from the nearest of the `folders`.
    pub fn of_header(&mut self, header: &Path, folders: &[Location]) -> Option<Location> {
        let header = absolute(header);
        let from = |folder: &Location| {
            let tail = header.strip_prefix(self.roots[folder.root].folder.join(&folder.rest)).ok()?;
            Some((tail.components().count(), folder.join(tail)))
        };
        let (_, location) = folders.iter().filter_map(from).min_by_key(|(steps, _)| *steps)?;
        let upwards =
            shortened(&location.rest).components().filter(|part| *part == Component::ParentDir).count();
        self.roots[location.root].depth = self.roots[location.root].depth.max(upwards);
        Some(location)
    }

    /// The path of the `location`, relative to the config's folder. It holds only once every header has its place.
    pub fn in_config(&self, location: &Location) -> String {
        let SourceFolder { name, depth, .. } = &self.roots[location.root];
        let sunk = if location.root == 0 { PathBuf::new() } else { name.join("in/".repeat(*depth)) };
        spelled(&sunk.join(&location.rest))
    }

    /// The path of the `location`, relative to the folder `study`. It holds only once every header has its place.
    pub fn in_study(&self, location: &Location) -> String {
        spelled(&Path::new(&"in/".repeat(self.roots[0].depth)).join(self.in_config(location)))
    }
}

impl Location {
    pub fn beside_config(name: &str) -> Self {
        Self { root: 0, rest: name.into() }
    }

    pub fn join(&self, tail: impl AsRef<Path>) -> Self {
        Self { root: self.root, rest: self.rest.join(tail) }
    }

    pub fn parent(&self) -> Self {
        Self { root: self.root, rest: self.rest.parent().unwrap_or(&self.rest).into() }
    }
}

/// The `path` with steps upwards only at its start.
fn shortened(path: &Path) -> PathBuf {
    let mut short = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if short.file_name().is_some() => _ = short.pop(),
            part => short.push(part),
        }
    }
    short
}

/// Alike on every system.
pub fn spelled(path: &Path) -> String {
    shortened(path).iter().map(|part| part.to_string_lossy()).join("/")
}
