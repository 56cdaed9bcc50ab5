//! The files that a study needs, which its result folder holds under `study` or names by checksum.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_base::files::{USUAL_MODE, checksum_of, is_within, mode_of, write_with_mode};
use indet_base::{Failure, Result};
use serde::{Deserialize, Serialize};

use super::transit;

pub const STUDY: &str = "study";

/// The list of a study's files. Its paths are from the folder `study`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub config: String,
    /// The config is one of them.
    pub files: Vec<StudyFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StudyFile {
    pub path: String,
    pub bytes: u64,
    pub sha256: String,
    pub copied: bool,
    /// Zip and many disks do not keep this bit.
    pub executable: bool,
}

/// A file that is on its way into a folder.
pub struct FileCopy {
    pub path: String,
    pub content: Vec<u8>,
    /// That of the original, so that a private file stays private.
    mode: u32,
}

impl Manifest {
    pub(crate) fn stays_within(&self) -> bool {
        self.files.iter().all(|file| is_within(&file.path))
            && self.files.iter().any(|file| file.copied && file.path == self.config)
    }

    /// The paths of the copied files, from the result folder.
    pub(crate) fn copied_paths(&self) -> impl Iterator<Item = PathBuf> {
        self.files.iter().filter(|file| file.copied).map(|file| Path::new(STUDY).join(&file.path))
    }

    /// The copied files of the result `folder`, as they were measured. Line ends and executable bits that have changed
    /// on the way are restored, and any other change is refused.
    pub fn read_copies(&self, folder: &Path) -> Result<Vec<FileCopy>> {
        let read = |file: &StudyFile| {
            let path = folder.join(STUDY).join(&file.path);
            let refuse = |reason: String| Failure::Input(format!("{} {reason}", path.display()));
            let copy = FileCopy::read(&path, &file.path)
                .map_err(|error| refuse(format!("cannot be read: {error}")))?;
            let content = transit::restored(&copy.content, &file.sha256).ok_or_else(|| {
                refuse(format!(
                    "is not the file that was measured, of SHA-256 {}{}. Put that back; \
                    `indet init --from` then gives you a copy to edit",
                    file.sha256,
                    transit::cause(&copy.content, file.bytes)
                ))
            })?;
            let mut copy = FileCopy { content, ..copy };
            if file.executable {
                copy.make_executable();
            }
            Ok(copy)
        };
        self.files.iter().filter(|file| file.copied).map(read).collect()
    }
}

impl StudyFile {
    /// Names `file` as `path`, without holding it in memory.
    pub fn named(file: &Path, path: &str) -> io::Result<Self> {
        let (sha256, bytes) = (checksum_of(file)?, fs::metadata(file)?.len());
        Ok(Self { path: path.into(), bytes, sha256, copied: false, executable: false })
    }
}

impl FileCopy {
    /// A file that indet has made, and that has no original.
    pub fn new(path: String, content: String) -> Self {
        Self { path, content: content.into(), mode: USUAL_MODE }
    }

    pub fn read(file: &Path, path: &str) -> io::Result<Self> {
        Ok(Self { path: path.into(), content: fs::read(file)?, mode: mode_of(&fs::metadata(file)?) })
    }

    pub fn is_executable(&self) -> bool {
        self.mode & 0o100 != 0
    }

    /// Lets those run the file who may read it.
    pub fn make_executable(&mut self) {
        self.mode |= (self.mode & 0o444) >> 2;
    }

    pub fn record(&self) -> StudyFile {
        let sha256 = indet_corpora::checksum(&self.content);
        StudyFile {
            path: self.path.clone(),
            bytes: self.content.len() as u64,
            sha256,
            copied: true,
            executable: self.is_executable(),
        }
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        write_with_mode(&folder.join(&self.path), &self.content, self.mode)
    }
}
