//! The attempts at a run that were interrupted.
//!
//! An attempt is a folder with a header and its finished trials. The current one is the partial folder
//! itself. One that a new start displaces is set aside under it, until some attempt finishes.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_base::files::write_atomically;
use indet_base::{Failure, Result};

use crate::Header;
use crate::files::{header_json, parse_header};

pub const HEADER: &str = "header.json";
pub const TRIALS: &str = "points";
/// The file that has the checksum of the finished run that the current attempt mends, if it does.
pub const MENDS: &str = "mends";
const ASIDE: &str = "aside";

pub struct Attempt {
    folder: PathBuf,
    /// The attempt's header, or why it cannot be read.
    pub header: Result<Header, String>,
    /// How many it has finished, over all points.
    pub trials: usize,
}

impl Attempt {
    fn at(folder: PathBuf) -> Option<Self> {
        let header = parse_header(&fs::read(folder.join(HEADER)).ok()?);
        let trials = fs::read_dir(folder.join(TRIALS)).map_or(0, Iterator::count);
        Some(Self { folder, header, trials })
    }
}

/// The current attempt first.
pub fn all(partial: &Path) -> Vec<Attempt> {
    let aside = fs::read_dir(partial.join(ASIDE)).into_iter().flatten().flatten().map(|entry| entry.path());
    [partial.to_owned()].into_iter().chain(aside).filter_map(Attempt::at).collect()
}

/// Makes `header` that of the current attempt, which has the trials of `continued` or else none.
pub fn begin(partial: &Path, header: &Header, continued: Option<&Attempt>) -> Result<()> {
    if continued.is_some_and(|attempt| attempt.folder == partial) {
        return Ok(());
    }
    set_aside(partial).map_err(Failure::writing(partial))?;
    write_atomically(&partial.join(HEADER), &header_json(header, None))?;

    let Some(Attempt { folder, .. }) = continued.filter(|attempt| attempt.trials > 0) else { return Ok(()) };
    fs::rename(folder.join(TRIALS), partial.join(TRIALS))
        .and_then(|()| fs::remove_dir_all(folder))
        .map_err(Failure::writing(partial))
}

/// The trials move in one step, to where their header already is. So no crash can part the two.
fn set_aside(partial: &Path) -> io::Result<()> {
    let (header, trials, mends) = (partial.join(HEADER), partial.join(TRIALS), partial.join(MENDS));
    if mends.exists() {
        fs::remove_file(mends)?;
    }
    if !trials.exists() {
        return Ok(());
    } else if !header.exists() {
        return fs::remove_dir_all(trials);
    }
    fs::create_dir_all(partial.join(ASIDE))?;
    let folder = (0..).map(|number| partial.join(format!("{ASIDE}/{number}"))).find(|path| !path.exists());
    let folder = folder.expect("some number is free");
    fs::create_dir(&folder)?;
    fs::copy(header, folder.join(HEADER))?;
    fs::rename(trials, folder.join(TRIALS))
}
