//! The user's own algorithm: a file in Rust, C or C++, run in a child process.
//!
//! [`source`] compiles it into one C function, `search`. [`executables`] links that with the programs in `smart`, which
//! time it and ask for its responses, and [`driver`] and [`responses`] talk to those.

mod compiler;
mod driver;
mod executables;
mod layouts;
mod responses;
mod source;
mod spelling;

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indet_algorithms::Pattern;
use indet_base::path_arguments::with_paths_in_flags;
use indet_config::{External, Language};
use indet_corpora::checksum;
use indet_results::{Status, Verified};
use indet_timing::contestants::{Contestant, Countable, Guard, NotTimed, Ready, Response, Responses, Task};

pub use self::driver::counting_input;
use self::driver::{Driver, Lifetime};
use self::executables::Executables;
use self::spelling::EncodedCase;
use crate::{Identified, check_range};

/// A compiled file.
pub struct ExternalFile {
    declared: External,
    checksum: String,
    executables: Executables,
    responding: PathBuf,
    /// Made when it is first needed. None where the compiler has no sanitizer.
    sanitized: OnceCell<Option<PathBuf>>,
}

impl ExternalFile {
    /// It can then give responses.
    pub fn compile(declared: &External, path: &Path, language: Language) -> Result<Self, String> {
        if !cfg!(unix) {
            return Err(
                "Rust, C and C++ files need `fork`, which this system lacks; they run under WSL".into()
            );
        }
        let checksum = checksum(&fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?);
        let executables = Executables::new(declared, path, language)?;
        let responding = executables.link_responding()?;
        Ok(Self { declared: declared.clone(), checksum, executables, responding, sanitized: OnceCell::new() })
    }

    /// Its identity has the checksums of the source and of its other files, and that of the compiler.
    pub fn for_timing(self) -> Result<Identified, String> {
        self.executables.link_timed()?;
        let (compiler, headers) = (&self.executables.source.compiler, &self.executables.compiled.headers);
        let mut files = headers.clone();
        with_paths_in_flags(&compiler.flags, |path| {
            files.push(path.into());
            path.into()
        });
        let mut others = String::from_iter(files.iter().flat_map(fs::read).map(|bytes| checksum(&bytes)));
        if !others.is_empty() {
            others = format!("with files of sha256 {}, ", checksum(others.as_bytes()));
        }
        Ok(Identified {
            identity: format!("sha256 {}, {others}{}", self.checksum, compiler.identity()?),
            compiler: compiler.name(),
            flags: Some(compiler.published_flags()),
            headers: headers.clone(),
            watched: Vec::new(),
            contestant: Rc::new(self),
        })
    }

    fn check_range(&self, Task { problem, .. }: &Task) -> Result<(), NotTimed> {
        check_range(&self.declared, problem)?;
        if EncodedCase::of(problem).is_none() {
            Err(NotTimed::unsupported("the patterns have more different sets than there are free bytes"))
        } else if i32::try_from(problem.text.bytes().len() + 4 * Pattern::MAX_LENGTH).is_err() {
            Err(NotTimed::unsupported("the text is too long for a C int"))
        } else {
            Ok(())
        }
    }

    /// Checks the positions too, if the file tells them.
    fn verified(&self, task: &Task, lifetime: Lifetime) -> Result<Verified, NotTimed> {
        if !self.executables.compiled.tells_positions {
            return Ok(Verified::Counts);
        }
        let responses = responses::ask(&self.responding, true, Guard::None, task, lifetime)?;
        task.check_responses(&responses)?;
        let has_starts = |response: &Response| matches!(response, Response::Found { starts: Some(_), .. });
        Ok(if responses.iter().all(has_starts) { Verified::Positions } else { Verified::Counts })
    }
}

/// A reused process is warm, as that of the built-in algorithms is. SMART's own is always a fresh one.
fn in_a_process_that_suits<T>(attempt: impl Fn(Lifetime) -> Result<T, NotTimed>) -> Result<T, NotTimed> {
    match attempt(Lifetime::Reused) {
        Err(NotTimed { status: Status::Wrong | Status::Crashed, .. }) => attempt(Lifetime::OneSearch),
        outcome => outcome,
    }
}

impl Contestant for ExternalFile {
    fn name(&self) -> &str {
        &self.declared.name
    }

    fn countable(&self) -> Option<Countable> {
        Some(Countable::File(self.executables.timed(0)))
    }

    fn plainer_build(&self) -> Option<PathBuf> {
        self.executables.link_plainer().ok()
    }

    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        self.check_range(task)?;
        in_a_process_that_suits(|lifetime| {
            let driver = Driver::verified(&self.executables.timed(task.timing.layout), task, lifetime)?;
            let verified = self.verified(task, lifetime)?;
            let detail = if verified == Verified::Counts { "only counts are verified" } else { "" };
            let needs_fresh_process = lifetime == Lifetime::OneSearch;
            Ok(Ready { needs_fresh_process, ..Ready::new(driver, verified, detail) })
        })
    }

    fn responses(&self, task: &Task, guard: Guard) -> Result<Responses, NotTimed> {
        self.check_range(task)?;
        let sanitized = || self.sanitized.get_or_init(|| self.executables.link_sanitized().ok()).as_ref();
        let executable = if guard == Guard::Sanitizer { sanitized() } else { Some(&self.responding) }
            .ok_or_else(|| NotTimed::new(Status::Unavailable, "its compiler has no AddressSanitizer"))?;
        let tells_positions = self.executables.compiled.tells_positions;
        in_a_process_that_suits(|lifetime| {
            let responses = responses::ask(executable, tells_positions, guard, task, lifetime)?;
            if lifetime == Lifetime::Reused {
                task.check_responses(&responses)?;
            }
            Ok(Responses { by_pattern: responses, needs_fresh_process: lifetime == Lifetime::OneSearch })
        })
    }

    fn has_sanitizer(&self) -> bool {
        true
    }
}
