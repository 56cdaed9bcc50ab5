//! Finds the finished runs that a path stands for.

use std::path::{Path, PathBuf};

use indet_base::files::file_name;
use indet_base::prose::listed;
use indet_base::{Failure, Result};
use walkdir::{DirEntry, WalkDir};

use super::store::earlier;
use super::{Run, read, reference};

/// The folders of the finished runs at or up to three levels under `root`. An earlier one counts only as `root` itself.
pub fn find(root: &Path) -> Vec<PathBuf> {
    let is_run = |folder: &Path| {
        ["run.json", "samples.csv", "summary.csv"].iter().any(|name| folder.join(name).exists())
    };
    let is_open = |entry: &DirEntry| {
        let is_passed_over =
            file_name(entry.path()).starts_with('.') || earlier::suffix(entry.path()).is_some();
        entry.depth() == 0 || !(is_passed_over || entry.path().parent().is_some_and(is_run))
    };
    let entries = WalkDir::new(root).follow_links(true).max_depth(3).sort_by_file_name().into_iter();
    entries.filter_entry(is_open).flatten().map(DirEntry::into_path).filter(|folder| is_run(folder)).collect()
}

/// A finished run, and where it is.
pub struct Stored {
    pub folder: PathBuf,
    pub run: Run,
}

impl Stored {
    /// The [`distinct`](Self::distinct) runs at or under `folder`, which may be the reference; there must be one.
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
        all.collect::<Result<_>>().and_then(Self::distinct)
    }

    /// A run that is built into the program.
    pub fn built_in(run: Run) -> Self {
        Self { folder: Path::new(&run.header.label).join(run.header.folder_name()), run }
    }

    /// The runs without their copies. Two different ones cannot have one label and experiment, since only the user
    /// knows which is meant.
    pub fn distinct(all: Vec<Self>) -> Result<Vec<Self>> {
        let mut distinct: Vec<Self> = Vec::new();
        for stored in all {
            match distinct.iter().find(|kept| kept.name() == stored.name()) {
                None => distinct.push(stored),
                Some(kept) if kept.run.measurements == stored.run.measurements => {}
                Some(kept) => {
                    return Err(Failure::Input(format!(
                        "{} and {} are different runs of one experiment under one label. Name only one of them, or \
                        add `.earlier-N` to the name of the folder that is to be passed over",
                        kept.folder.display(),
                        stored.folder.display()
                    )));
                }
            }
        }
        Ok(distinct)
    }

    /// What tells it from other runs in figures and tables.
    fn name(&self) -> (&str, String, Option<String>) {
        let header = &self.run.header;
        (&header.label, header.folder_name(), earlier::suffix(&self.folder))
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
