//! What `indet papers` does beyond any other run: it goes on by itself after an interruption, and ends with the report.

use std::fs;
use std::path::{Path, PathBuf};

use indet_base::files::write_atomically;
use indet_base::{Result, prose, terminal};
use indet_output::report::{self, Report};
use indet_results::Run;
use indet_runner::{RunOptions, Sitting};
use indet_study::Study;

/// A hidden file with the date at which a command began. It is there until that has finished.
pub struct Bookmark {
    path: PathBuf,
    date: String,
    is_new: bool,
}

impl Bookmark {
    /// That of the command which runs these `studies`.
    pub fn of(studies: &[Study], options: &RunOptions) -> Self {
        let names = Vec::from_iter(studies.iter().map(|study| study.source.experiment()));
        let command =
            indet_corpora::checksum(format!("{:?}", (names, &options.label, options.shard)).as_bytes());
        let path = options.out.join(format!("results/.unfinished-{command:.8}"));
        let stored = fs::read_to_string(&path).ok();
        Self { is_new: stored.is_none(), date: stored.unwrap_or_else(prose::now), path }
    }

    pub fn sitting(&self) -> Sitting {
        if self.is_new { Sitting::First } else { Sitting::After(self.date.clone()) }
    }

    /// Call this when measuring begins.
    pub fn place(&self) -> Result<()> {
        if !self.is_new {
            terminal::note(&format!("going on from the interrupted command of {}", self.date));
        }
        write_atomically(&self.path, self.date.as_bytes())
    }

    pub fn remove(self) {
        let _ = fs::remove_file(self.path);
    }
}

/// Writes the report on the `runs` under `out`, and prints what became of each paper.
pub fn conclude(runs: &[Run], out: &Path) -> Result<()> {
    let report = Report::of(runs);
    super::report::write(&report, out)?;
    terminal::say(&format!("\n{}", report::terminal::summary(&report, false)))
}
