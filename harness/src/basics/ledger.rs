//! Writes the files that indet can make again: figures, tables, the report and exports.
//!
//! A ledger lists each with its checksum. A file that still has it may be replaced or removed. One that the user has
//! edited is never lost: where a new file needs its name, it becomes `<name>.edited-N.<ending>`.

use std::fs;
use std::path::{Path, PathBuf};

use indet_corpora::checksum;

use super::files::{is_within, write_atomically};
use super::{Failure, Result, terminal};

/// The first line of the ledger of a quick run. `sha256sum` takes it for a comment.
const QUICK: &str = "# quick";

pub struct Ledger {
    folder: PathBuf,
    /// The ledger's own file, which is in the format of `sha256sum`.
    list: PathBuf,
    entries: Vec<WrittenFile>,
    /// Whether the files show a quick run, so that another quick run may replace them.
    pub is_quick: bool,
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
        let is_quick = text.lines().next() == Some(QUICK);
        Self { folder: folder.into(), list, entries: lines.map(entry).collect(), is_quick }
    }

    /// The ledger of the figure called `name` under `out`, and of what goes with that.
    pub fn of_figure(out: &Path, name: &str) -> Self {
        Self::open(&out.join("figures"), &format!(".written/{name}"))
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// `path` is from the ledger's folder.
    pub fn write(&mut self, path: &str, bytes: &[u8]) -> Result<()> {
        let (file, new) = (self.folder.join(path), checksum(bytes));
        if let Some(old) = self.entries.extract_if(.., |entry| entry.path == path).last()
            && let Ok(there) = fs::read(&file)
            && ![&old.checksum, &new].contains(&&checksum(&there))
        {
            keep_edited(&file, &there)?;
        }
        self.entries.push(WrittenFile { path: path.into(), checksum: new, is_new: true });
        write_atomically(&file, bytes)
    }

    /// Removes the files that were not written again since it was opened, unless the user has edited them.
    pub fn remove_outdated(&mut self) {
        let is_untouched = |entry: &mut WrittenFile| {
            let there = (!entry.is_new).then(|| fs::read(self.folder.join(&entry.path)));
            there.is_some_and(|there| there.map_or(true, |bytes| checksum(&bytes) == entry.checksum))
        };
        for WrittenFile { path, .. } in self.entries.extract_if(.., is_untouched) {
            let file = self.folder.join(path);
            let _ = fs::remove_file(&file).and_then(|()| fs::remove_dir(file.with_file_name("")));
        }
    }

    pub fn save(&self) -> Result<()> {
        let lines =
            self.entries.iter().map(|WrittenFile { path, checksum, .. }| format!("{checksum}  {path}\n"));
        let heading = self.is_quick.then(|| format!("{QUICK}\n"));
        write_atomically(&self.list, String::from_iter(heading.into_iter().chain(lines)).as_bytes())
    }
}

fn keep_edited(file: &Path, content: &[u8]) -> Result<()> {
    let ending = file.extension().map_or_else(String::new, |ending| format!(".{}", ending.display()));
    let mut paths = (1..).map(|number| file.with_extension(format!("edited-{number}{ending}")));
    let kept = paths.find(|path| path.symlink_metadata().is_err()).expect("some number is free");
    fs::write(&kept, content).map_err(Failure::writing(&kept))?;
    terminal::note(&format!(
        "you have edited {}, so your version is kept as {}",
        file.display(),
        kept.display()
    ));
    Ok(())
}
