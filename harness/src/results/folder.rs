//! A result folder while a run writes to it.
//!
//! The run works in a hidden sibling, `.<name>.partial`, which holds its lock, its header and each
//! finished trial. Only a complete set of files ever takes the place of the folder itself.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use super::attempts::{self, Attempt, HEADER, TRIALS};
use super::files::{NAMES, contents, is_whole, json, parse_header};
use super::{FileCopy, Findings, Header, Manifest, Measurement, Run, STUDY, displaced};
use crate::basics::files::{file_name, link_all_but, safe_name, write_atomically};
use crate::basics::{Failure, Result, terminal};

/// The sole right to write one result folder.
pub struct Folder {
    path: PathBuf,
    partial: PathBuf,
    _lock: File,
}

fn partial_of(path: &Path) -> PathBuf {
    path.with_file_name(format!(".{}.partial", file_name(path)))
}

/// Where the result folder at `path` has the header of its finished run, and of its unfinished one.
pub(super) fn header_files(path: &Path) -> [PathBuf; 2] {
    [path.join("run.json"), partial_of(path).join(HEADER)]
}

impl Folder {
    /// Where a run is stored under `out`: beside a full run, if it is a quick one.
    pub fn path_for(out: &Path, header: &Header) -> PathBuf {
        let (machine, mut name) = (out.join("results").join(safe_name(&header.label)), header.folder_name());
        while header.quick && Self::holds_full_run(&machine.join(&name)) {
            name += "-quick";
        }
        machine.join(name)
    }

    /// Whether `path` has a run, finished or not, that a quick one must not replace.
    fn holds_full_run(path: &Path) -> bool {
        let is_full = |file: PathBuf| {
            fs::read(file).is_ok_and(|bytes| !parse_header(&bytes).is_ok_and(|header| header.quick))
        };
        header_files(path).into_iter().any(is_full)
    }

    /// Whether the finished run at `path` is that of `header`, under whatever label.
    pub fn holds(path: &Path, header: &Header) -> bool {
        let stored = fs::read(path.join("run.json")).ok().and_then(|bytes| parse_header(&bytes).ok());
        stored.is_some_and(|stored| (&stored.date, &stored.machine) == (&header.date, &header.machine))
    }

    pub fn is_unfinished(path: &Path) -> bool {
        partial_of(path).join(HEADER).exists()
    }

    pub fn lock(path: &Path) -> Result<Self> {
        let partial = partial_of(path);
        let lock_path = partial.join("lock");
        let lock = fs::create_dir_all(&partial)
            .and_then(|()| File::create(&lock_path))
            .map_err(Failure::writing(path))?;
        match lock.try_lock() {
            // A run that just finished takes the file away with it.
            Ok(()) if lock_path.exists() => {}
            Ok(()) | Err(TryLockError::WouldBlock) => {
                return Err(Failure::Run(format!(
                    "another run is writing to {}; wait for it, or choose another --label or --out",
                    path.display()
                )));
            }
            Err(TryLockError::Error(error)) => {
                terminal::warn(&format!(
                    "cannot lock {}: {error}. Make sure yourself that no other run writes there",
                    path.display()
                ));
            }
        }
        let folder = Self { path: path.into(), partial, _lock: lock };
        // Where folders cannot be swapped, a crash between two renames leaves the earlier run here.
        let _ = (!path.exists()).then(|| fs::rename(folder.partial.join("earlier"), path));
        if path.exists() && !path.is_dir() {
            return Err(Failure::writing(path)(io::ErrorKind::NotADirectory.into()));
        }
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The interrupted attempts at its run, the latest first.
    pub fn attempts(&self) -> Vec<Attempt> {
        attempts::all(&self.partial)
    }

    /// Begins a run, or goes on with the attempt `continued`. All others are kept until one finishes.
    pub fn begin(&self, header: &Header, continued: Option<&Attempt>) -> Result<()> {
        attempts::begin(&self.partial, header, continued)
    }

    /// `trial` counts from 0.
    fn trial_path(&self, point: usize, trial: usize) -> PathBuf {
        let name = if trial == 0 { point.to_string() } else { format!("{point}.{trial}") };
        self.partial.join(format!("{TRIALS}/{name}.json"))
    }

    /// A trial of `contestants` that an earlier attempt finished. A damaged one is measured again.
    pub fn stored_trial(
        &self,
        point: usize,
        trial: usize,
        contestants: &[&str],
        repeats: usize,
    ) -> Option<Vec<Measurement>> {
        let mut stored: Vec<Measurement> =
            serde_json::from_slice(&fs::read(self.trial_path(point, trial)).ok()?).ok()?;
        // A mended trial also has those that failed earlier.
        stored.retain(|measurement| contestants.contains(&measurement.algorithm.as_str()));
        let is_sound = stored.iter().map(|measurement| &measurement.algorithm).eq(contestants)
            && stored.iter().all(|measurement| is_whole(measurement, 1, repeats));
        is_sound.then_some(stored)
    }

    pub fn store_trial(&self, point: usize, trial: usize, measurements: &[Measurement]) -> Result<()> {
        write_atomically(&self.trial_path(point, trial), &json(&measurements))
    }

    /// Makes `run` the folder's finished run.
    pub fn finish(&self, run: &Run, findings: &Findings, study: &[FileCopy]) -> Result<()> {
        let (staged, earlier) = (self.partial.join("finished"), self.partial.join("earlier"));
        remove(&staged).and_then(|()| remove(&earlier)).map_err(Failure::writing(&self.partial))?;
        contents(run, findings)
            .iter()
            .try_for_each(|(name, bytes)| write_atomically(&staged.join(name), bytes))?;
        study.iter().try_for_each(|file| file.write(&staged.join(STUDY)))?;
        self.make_way_for(&run.header, &staged).map_err(Failure::writing(&self.path))?;
        if !self.path.exists() {
            fs::rename(&staged, &self.path)
        } else {
            swap(&staged, &self.path)
                .or_else(|_| fs::rename(&self.path, &earlier).and_then(|()| fs::rename(&staged, &self.path)))
        }
        .map_err(Failure::writing(&self.path))?;
        let _ = fs::remove_file(self.partial.join(HEADER));
        Ok(())
    }

    /// Moves the stored run aside if it is another study. Otherwise the user's files pass on to the `staged` run.
    fn make_way_for(&self, header: &Header, staged: &Path) -> io::Result<()> {
        let stored = fs::read(self.path.join("run.json")).map(|bytes| parse_header(&bytes));
        let reason = match stored {
            _ if !self.path.exists() => return Ok(()),
            Ok(Ok(stored)) if stored.is_same_study(header) => {
                let ours =
                    stored.study.iter().flat_map(Manifest::copied_paths).chain(NAMES.map(PathBuf::from));
                return link_all_but(&Vec::from_iter(ours), &self.path, staged);
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return link_all_but(&NAMES, &self.path, staged);
            }
            Ok(Ok(_)) => "has other inputs or algorithms",
            Ok(Err(_)) | Err(_) => "cannot be read",
        };
        let aside = displaced::free_path(&self.path);
        fs::rename(&self.path, &aside)?;
        terminal::note(&format!("the run that was there {reason}, so it is kept as {}", aside.display()));
        Ok(())
    }
}

impl Drop for Folder {
    /// Leaves nothing behind, unless there is a run to resume or to recover.
    fn drop(&mut self) {
        if !Self::is_unfinished(&self.path) && (self.path.exists() || !self.partial.join("earlier").exists())
        {
            let _ = fs::remove_dir_all(&self.partial);
        }
    }
}

fn remove(folder: &Path) -> io::Result<()> {
    if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn swap(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn swap(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
