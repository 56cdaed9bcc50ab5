//! The names of runs that have made way for another study. They stay beside it, as `<name>.earlier-N`.

use std::path::{Path, PathBuf};

use crate::basics::files::file_name;

const MARK: &str = "earlier-";

/// Where the run at `path` can go.
pub fn free_path(path: &Path) -> PathBuf {
    let mut paths = (1..).map(|number| path.with_added_extension(format!("{MARK}{number}")));
    paths.find(|path| !path.exists()).expect("some number is free")
}

/// The end of the name of `path`, if that is one of them.
pub fn suffix(path: &Path) -> Option<String> {
    let name = file_name(path);
    let (_, ending) = name.rsplit_once('.')?;
    ending.strip_prefix(MARK)?.parse::<u32>().ok().map(|_| format!(".{ending}"))
}
