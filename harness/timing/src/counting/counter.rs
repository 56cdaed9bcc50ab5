//! Counts the work of contestants under Callgrind: of the compiled code that is timed, if Valgrind can run that.
//!
//! A counted process runs each preparation inside a function called `prepared_by_indet`, and each search
//! inside `indet_searches`. Callgrind counts only within them, and writes its counts out after each.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use indet_algorithms::{Algorithm, SimdLevel};
use indet_base::machine::current_executable;
use indet_base::scratch;
use indet_config::{Mode, Period};
use indet_results::Work;
use indet_study::case::Case;
use tempfile::TempDir;

use super::callgrind::{Counted, Dump, NotCounted};
use super::{callgrind, serve};
use crate::contestants::external_file;

/// A copy of indet. Valgrind reads a program's symbols by its name, and a new build may take that.
pub struct ExecutableCopy {
    _folder: TempDir,
    pub path: PathBuf,
}

impl ExecutableCopy {
    pub fn new() -> io::Result<Self> {
        let folder = scratch::folder()?;
        let copy = folder.path().join("indet");
        fs::copy(current_executable()?, &copy)?;
        Ok(Self {
            path: if scratch::may_run(&copy) { copy } else { std::env::current_exe()? },
            _folder: folder,
        })
    }
}

pub struct Counter<'a> {
    pub period: Option<&'a Period>,
    /// The time allowed for one pass.
    pub time_limit: Duration,
}

/// What Valgrind makes of this machine.
pub struct Simulation {
    pub caches: String,
    /// The vector level that the algorithms get there.
    pub simd: String,
}

impl Counter<'_> {
    /// Finds that out with one search by `indet`.
    pub fn simulation(&self, indet: &Path, simd: SimdLevel) -> Result<Simulation, NotCounted> {
        let (folder, first) = (scratch::folder()?, &Algorithm::all()[..1]);
        serve::write_request(folder.path(), first, &[Case::tiny()], simd)?;
        let Counted { caches, .. } =
            callgrind::run(folder.path(), indet, serve::ARGUMENT, self.period, self.time_limit)?;
        Ok(Simulation { caches, simd: fs::read_to_string(folder.path().join(serve::LEVEL))? })
    }

    /// The work of a pass of each of `algorithms` over the first case, then over the next, and so on.
    pub fn algorithms(
        &self,
        indet: &Path,
        algorithms: &[Algorithm],
        cases: &[Case],
        simd: SimdLevel,
    ) -> Result<Vec<Work>, NotCounted> {
        let folder = scratch::folder()?;
        serve::write_request(folder.path(), algorithms, cases, simd)?;
        let mut searches = Vec::new();
        for case in cases {
            searches.extend(algorithms.iter().map(|algorithm| match case.mode {
                Mode::Each => case.patterns.len(),
                Mode::Set => case.patterns.len().div_ceil(algorithm.patterns_per_search()),
            }));
        }
        let time_limit = self.time_limit.saturating_mul(searches.len() as u32);
        let dumps = callgrind::run(folder.path(), indet, serve::ARGUMENT, self.period, time_limit)?.dumps;

        // Each search gives two.
        if dumps.len() != 2 * searches.iter().sum::<usize>() {
            let reason = "Callgrind did not see every search; was the executable stripped of its symbols?";
            return Err(NotCounted::Other(reason.into()));
        }
        let mut rest = &dumps[..];
        Ok(searches.iter().filter_map(|searches| rest.split_off(..2 * searches)).map(work).collect())
    }

    /// The work of one pass of a user's file, and the caches that were simulated.
    pub fn external_file(&self, executable: &Path, case: &Case) -> Result<(Work, String), NotCounted> {
        let (folder, mut input, whole) = (scratch::folder()?, Vec::new(), 0..case.patterns.len());
        external_file::write_case(&case.problem(), case.mode, &mut input)?;
        input.extend(external_file::request(&[whole], false));
        fs::write(folder.path().join(callgrind::INPUT), input)?;
        let Counted { dumps, caches } =
            callgrind::run(folder.path(), executable, "count", self.period, self.time_limit)?;
        Ok((work(&dumps), caches))
    }
}

fn work(dumps: &[Dump]) -> Work {
    let mut work = Work::default();
    dumps.iter().for_each(|dump| work.add(dump.phase, dump.counts));
    work
}
