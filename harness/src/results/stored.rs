//! Finds the finished runs that a path stands for.

use std::fs;
use std::path::{Path, PathBuf};

use super::store::earlier;
use super::{Run, read, reference};
use crate::basics::files::safe_name;
use crate::basics::prose::listed;
use crate::basics::{Failure, Result, terminal};

/// The folders of the finished runs at or up to three levels under `root`. An earlier one counts only as `root` itself.
pub fn find(root: &Path) -> Vec<PathBuf> {
    fn under(folder: &Path, depth: usize) -> Vec<PathBuf> {
        if ["run.json", "samples.csv", "summary.csv"].iter().any(|name| folder.join(name).exists()) {
            return vec![folder.into()];
        }
        let entries = fs::read_dir(folder).into_iter().flatten().flatten().filter(|_| depth > 0);
        let mut folders: Vec<_> = entries
            .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
            .map(|entry| entry.path())
            .filter(|path| earlier::suffix(path).is_none())
            .collect();
        folders.sort();
        folders.iter().flat_map(|folder| under(folder, depth - 1)).collect()
    }
    under(root, 3)
}

/// A finished run, and where it is.
pub struct Stored {
    pub folder: PathBuf,
    pub run: Run,
}

impl Stored {
    /// The [`newest`](Self::newest) at or under `folder`, which may be the reference; there must be one.
    pub fn under(folder: &Path) -> Result<Vec<Self>> {
        if let Some(runs) = reference::runs_named(folder) {
            return Ok(runs?.into_iter().map(Self::built_in).collect());
        }
        let found = find(folder);
        if found.is_empty() {
            return Err(Failure::Input(format!(
                "{} holds no results: there is no run.json in or under it{}",
                folder.display(),
                probably_meant(folder)
            )));
        }
        let all = found.into_iter().map(|folder| Ok(Self { run: read(&folder)?, folder }));
        all.collect::<Result<_>>().map(Self::newest)
    }

    /// A run that is built into the program.
    pub fn built_in(run: Run) -> Self {
        Self { folder: Path::new(&run.header.label).join(run.header.folder_name()), run }
    }

    /// Where several have one label and experiment, as after a backup, this keeps the newest and names the others.
    pub fn newest(all: Vec<Self>) -> Vec<Self> {
        let mut newest: Vec<Self> = Vec::new();
        for mut stored in all {
            let Some(kept) = newest.iter_mut().find(|kept| kept.name() == stored.name()) else {
                newest.push(stored);
                continue;
            };
            if stored.recency() > kept.recency() {
                std::mem::swap(kept, &mut stored);
            }
            // A copy hides nothing.
            if stored.run.measurements != kept.run.measurements {
                terminal::warn(&format!(
                    "{} is left out: {} has a newer run of the same experiment and label. Name it alone to use it",
                    stored.folder.display(),
                    kept.folder.display()
                ));
            }
        }
        newest
    }

    /// What tells it from other runs in figures and tables.
    fn name(&self) -> (&str, String, bool, Option<String>) {
        let header = &self.run.header;
        (&header.label, header.folder_name(), header.quick, earlier::suffix(&self.folder))
    }

    /// Dates have whole seconds. Within one, the run that is still where indet put it is the later.
    fn recency(&self) -> (&str, bool) {
        let header = &self.run.header;
        (&header.date, self.folder.ends_with(Path::new(&safe_name(&header.label)).join(header.folder_name())))
    }

    /// An earlier run goes by its folder's name, so that it is never taken for the current one.
    pub fn into_run(mut self) -> Run {
        self.run.header.experiment.extend(earlier::suffix(&self.folder));
        self.run
    }
}

/// Where a `name` is that of an experiment and not of its folder, the results of that experiment.
fn probably_meant(name: &Path) -> String {
    let mut folders = find(Path::new("results"));
    folders.retain(|folder| folder.ends_with(name));
    let ours = Path::new(reference::NAME).join(name);
    folders.extend(reference::runs_named(&ours).is_some_and(|runs| runs.is_ok()).then_some(ours));
    match Vec::from_iter(folders.iter().map(|folder| format!("`{}`", folder.display()))) {
        none if none.is_empty() => String::new(),
        some => format!("; did you mean {}?", listed(&some, "or")),
    }
}
