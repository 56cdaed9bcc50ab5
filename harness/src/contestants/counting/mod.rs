//! Counts the work of contestants under Callgrind, with the same compiled code that is timed.
//!
//! A counted process runs each preparation inside a function called `prepared_by_indet`, and each search
//! inside `indet_searches`. Callgrind counts only within them, and writes its counts out after each.

mod callgrind;
pub mod serve;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use indet_algorithms::{Algorithm, SimdLevel};
use tempfile::TempDir;

use self::callgrind::{Dump, Phase};
pub use self::callgrind::{NotCounted, valgrind_version};
use super::kinds::c_file;
use crate::basics::scratch;
use crate::case::Case;
use crate::config::{Mode, Period};
use crate::results::Work;

/// A process to run under Callgrind, whose inputs are ready in a folder of its own.
pub struct Job {
    folder: TempDir,
    executable: PathBuf,
    argument: &'static str,
    /// For each pass that it makes, in order: how many searches that has. Absent if there is one pass.
    passes: Option<Vec<usize>>,
}

impl Job {
    /// A pass of each of `algorithms` over the first case, then over the next, and so on.
    pub fn of_algorithms(algorithms: &[Algorithm], cases: &[Case], simd: SimdLevel) -> std::io::Result<Self> {
        let folder = scratch::folder()?;
        serve::write_request(folder.path(), algorithms, cases, simd)?;

        let mut passes = Vec::new();
        for case in cases {
            passes.extend(algorithms.iter().map(|algorithm| match case.mode {
                Mode::Each => case.patterns.len(),
                Mode::Set => case.patterns.len().div_ceil(algorithm.patterns_per_search()),
            }));
        }
        Ok(Self {
            folder,
            executable: std::env::current_exe()?,
            argument: serve::ARGUMENT,
            passes: Some(passes),
        })
    }

    /// One pass of a C file.
    pub fn of_c_file(executable: &Path, case: &Case) -> std::io::Result<Self> {
        let folder = scratch::folder()?;
        let mut input = Vec::new();
        c_file::write_case(&case.problem(), case.mode, &mut input)?;
        let whole = 0..case.patterns.len();
        input.extend(c_file::request(&[whole], false));
        fs::write(folder.path().join(callgrind::INPUT), input)?;
        Ok(Self { folder, executable: executable.into(), argument: "count", passes: None })
    }

    /// The work of each of its passes.
    pub fn run(&self, period: Option<&Period>, patience: Duration) -> Result<Vec<Work>, NotCounted> {
        let dumps =
            callgrind::run(self.folder.path(), &self.executable, self.argument, period, patience)?.dumps;
        let Some(passes) = &self.passes else { return Ok(vec![work(&dumps)]) };

        // Each search gives two.
        if dumps.len() != 2 * passes.iter().sum::<usize>() {
            return Err(NotCounted::Other(
                "Callgrind did not see every search; was the executable stripped of its symbols?".into(),
            ));
        }
        let mut rest = &dumps[..];
        Ok(passes.iter().filter_map(|searches| rest.split_off(..2 * searches)).map(work).collect())
    }
}

fn work(dumps: &[Dump]) -> Work {
    let mut work = Work::default();
    for &Dump { phase, counts } in dumps {
        match phase {
            Phase::Prep => work.prep = Some(work.prep.map_or(counts, |before| before + counts)),
            Phase::Search => work.search = work.search + counts,
        }
    }
    work
}
