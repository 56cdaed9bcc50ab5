//! Which files in `figures` indet has written for a run, so that they can go when the run is replaced.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use indet_corpora::checksum;

use crate::basics::Result;
use crate::basics::files::{is_within, write_atomically};

/// The checksum of each file, by its path from `figures`.
pub type Written = BTreeMap<String, String>;

pub struct Ledger {
    figures: PathBuf,
    /// In the format of `sha256sum`.
    file: PathBuf,
    written: Written,
}

impl Ledger {
    /// That of the figure called `name`.
    pub fn open(out: &Path, name: &str) -> Self {
        let figures = out.join("figures");
        let file = figures.join(".written").join(name);
        let text = fs::read_to_string(&file).unwrap_or_default();
        let entries =
            text.lines().filter_map(|line| line.split_once("  ")).filter(|(_, path)| is_within(path));
        Self { written: entries.map(|(sum, path)| (path.into(), sum.into())).collect(), figures, file }
    }

    /// Removes the files that are not among the `current` ones. One that the user has edited is theirs.
    pub fn remove_all_but(&mut self, current: &Written) {
        for (path, sum) in std::mem::take(&mut self.written) {
            let file = self.figures.join(&path);
            if !current.contains_key(&path) && fs::read(&file).is_ok_and(|bytes| checksum(&bytes) == sum) {
                let _ = fs::remove_file(file);
            }
        }
    }

    pub fn add(mut self, more: Written) -> Result<()> {
        self.written.extend(more);
        let lines = self.written.iter().map(|(path, sum)| format!("{sum}  {path}\n"));
        write_atomically(&self.file, String::from_iter(lines).as_bytes())
    }
}
