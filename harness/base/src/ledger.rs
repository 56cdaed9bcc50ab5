//! Writes the files that indet can make again: figures, tables, the report and exports.
//!
//! A ledger lists each with its checksum. Only a file that still has it may be replaced or removed. Any other is the
//! user's, and is never lost: where a new file needs its name, it becomes `<name>.edited-N.<ending>`.

use std::fs;
use std::path::{Path, PathBuf};

use indet_corpora::checksum;

use super::Result;
use super::files::{checksum_of, is_within, keep_a_copy, write_atomically};

pub struct Ledger {
    folder: PathBuf,
    /// The ledger's own file, which is in the format of `sha256sum`.
    list: PathBuf,
    entries: Vec<WrittenFile>,
}

struct WrittenFile {
    /// Relative to the ledger's folder.
    path: String,
    checksum: String,
    /// Whether it was written since the ledger was opened.
    is_new: bool,
}

impl Ledger {
    /// Opens the ledger `list` in `folder`, or begins it.
    pub fn open(folder: &Path, list: &str) -> Self {
        let list = folder.join(list);
        let text = fs::read_to_string(&list).unwrap_or_default();
        let lines = text.lines().filter_map(|line| line.split_once("  ")).filter(|(_, path)| is_within(path));
        let entry = |(sum, path): (&str, &str)| WrittenFile {
            path: path.into(),
            checksum: sum.into(),
            is_new: false,
        };
        Self { folder: folder.into(), list, entries: lines.map(entry).collect() }
    }

    /// The ledger of the figure called `name` under `out`, and of what goes with that.
    pub fn of_figure(out: &Path, name: &str) -> Self {
        Self::open(&out.join("figures"), &format!(".written/{name}"))
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The listed files, from the ledger's folder.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.path.as_str())
    }

    /// `path` is from the ledger's folder.
    pub fn write(&mut self, path: &str, bytes: &[u8]) -> Result<()> {
        let (file, new) = (self.folder.join(path), checksum(bytes));
        let old = self.entries.extract_if(.., |entry| entry.path == path).last().map(|old| old.checksum);
        if file.is_file() && !checksum_of(&file).is_ok_and(|there| there == new || Some(there) == old) {
            keep_a_copy(&file)?;
        }
        self.entries.push(WrittenFile { path: path.into(), checksum: new, is_new: true });
        write_atomically(&file, bytes)
    }

    /// Removes the files that were not written again since it was opened, unless the user has edited them.
    pub fn remove_outdated(&mut self) {
        let is_untouched = |entry: &mut WrittenFile| {
            let file = self.folder.join(&entry.path);
            !entry.is_new && (!file.exists() || checksum_of(&file).is_ok_and(|there| there == entry.checksum))
        };
        for WrittenFile { path, .. } in self.entries.extract_if(.., is_untouched) {
            let file = self.folder.join(path);
            let _ = fs::remove_file(&file).and_then(|()| fs::remove_dir(file.with_file_name("")));
        }
    }

    pub fn save(&self) -> Result<()> {
        let lines =
            self.entries.iter().map(|WrittenFile { path, checksum, .. }| format!("{checksum}  {path}\n"));
        write_atomically(&self.list, String::from_iter(lines).as_bytes())
    }
}
