//! Gives a stored study its files as they were measured, without writing to its folder.

use std::path::{Path, PathBuf};

use indet_base::files::link_all_but;
use indet_base::{Failure, Result, scratch, terminal};
use indet_results::FileCopy;
use itertools::Itertools;

/// The folder `study` if it has the `copies` as they are, and otherwise a temporary one that does.
pub fn workplace(study: &Path, copies: &[FileCopy]) -> Result<PathBuf> {
    let is_changed = |copy: &&FileCopy| {
        FileCopy::read(&study.join(&copy.path), &copy.path).is_ok_and(|there| {
            there.content != copy.content || (cfg!(unix) && copy.is_executable() && !there.is_executable())
        })
    };
    let changed = copies.iter().filter(is_changed).map(|copy| &copy.path).join(", ");
    if changed.is_empty() {
        return Ok(study.into());
    }

    let failed =
        |error| Failure::Run(format!("cannot make a temporary copy of {}: {error}", study.display()));
    // It goes with the other temporary folders, when indet ends.
    let folder = scratch::folder().map_err(failed)?.keep();
    copies.iter().try_for_each(|copy| copy.write(&folder))?;
    link_all_but(&Vec::from_iter(copies.iter().map(|copy| &copy.path)), study, &folder).map_err(failed)?;
    terminal::note(&format!(
        "{} has changed on its way here, so indet uses a copy in which it has restored the line ends or the executable bit of {changed}",
        study.display()
    ));
    Ok(folder)
}
