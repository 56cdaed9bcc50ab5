//! Gives a stored study its files as they were measured, without writing to its folder.

use std::path::{Path, PathBuf};

use indet_base::files::link_all_but;
use indet_base::{Failure, Result, scratch, terminal};
use indet_results::FileCopy;

/// The folder `study` if it has the `copies` as they are, and otherwise a temporary one that does.
pub fn workplace(study: &Path, copies: &[FileCopy]) -> Result<PathBuf> {
    let (mut with_other_ends, mut not_executable) = (Vec::new(), Vec::new());
    for copy in copies {
        let Ok(there) = FileCopy::read(&study.join(&copy.path), &copy.path) else { continue };
        with_other_ends.extend((there.content != copy.content).then_some(copy.path.as_str()));
        not_executable.extend(
            (cfg!(unix) && copy.is_executable() && !there.is_executable()).then_some(copy.path.as_str()),
        );
    }
    let changes = [("the line ends", with_other_ends), ("the executable bit", not_executable)];
    let changes = changes.iter().filter(|(_, paths)| !paths.is_empty());
    let changes = Vec::from_iter(changes.map(|(what, paths)| format!("{what} of {}", paths.join(", "))));
    if changes.is_empty() {
        return Ok(study.into());
    }

    let failed =
        |error| Failure::Run(format!("cannot make a temporary copy of {}: {error}", study.display()));
    // It goes with the other temporary folders, when indet ends.
    let folder = scratch::folder().map_err(failed)?.keep();
    copies.iter().try_for_each(|copy| copy.write(&folder))?;
    link_all_but(&Vec::from_iter(copies.iter().map(|copy| &copy.path)), study, &folder).map_err(failed)?;
    terminal::note(&format!(
        "{} has changed on its way here, so indet uses a copy in which it has restored {}",
        study.display(),
        changes.join(", and ")
    ));
    Ok(folder)
}
