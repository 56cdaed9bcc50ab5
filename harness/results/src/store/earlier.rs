//! The names of runs that have made way for a newer one. They stay beside it, as `<name>.earlier-N`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_base::files::file_name;

const MARK: &str = ".earlier-";

/// Where the run at `path` goes. Its number is above all that are there, so the numbers keep the order of the runs.
pub(super) fn next_path(path: &Path) -> io::Result<PathBuf> {
    let (name, mut highest) = (file_name(path), 0);
    for entry in fs::read_dir(path.with_file_name("."))? {
        let number = split(&entry?.path()).filter(|(other, _)| *other == name);
        highest = number.map_or(highest, |(_, number)| highest.max(u64::from(number)));
    }
    Ok(path.with_file_name(format!("{name}{MARK}{}", highest + 1)))
}

/// `.earlier-N`, if the name of `path` ends so.
pub fn suffix(path: &Path) -> Option<String> {
    split(path).map(|(_, number)| format!("{MARK}{number}"))
}

/// The folder that the run at `path` had to leave, if it is an earlier run.
pub fn successor(path: &Path) -> Option<PathBuf> {
    split(path).map(|(name, _)| path.with_file_name(name))
}

fn split(path: &Path) -> Option<(String, u32)> {
    let whole = file_name(path);
    let (name, number) = whole.rsplit_once(MARK)?;
    Some((name.into(), number.parse().ok()?))
}
