//! The user's own algorithm: a file in Rust, C or C++, run in a child process.
//!
//! Each language is a [`source_file::SourceFile`] of one C function, `search`. [`executables`] links that with the programs
//! in `smart`, which time it and ask for its responses.

mod c;
mod compiler;
mod driver;
mod executables;
mod includes;
mod layouts;
mod responses;
mod rust;
mod source_file;
mod spelling;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use indet_algorithms::Pattern;
use indet_config::{External, Language};
use indet_results::{Status, Verified};

pub use self::driver::request;
use self::driver::{Driver, Lifetime};
use self::executables::Executables;
use self::spelling::EncodedCase;
pub use self::spelling::write_case;
use super::range;
use crate::contestants::{Contestant, Countable, Guard, NotTimed, Ready, Response, Responses, Task};

/// A compiled file.
pub struct ExternalFile {
    declared: External,
    executables: Executables,
    responding: PathBuf,
    /// Made when it is first needed. None where the compiler has no sanitizer.
    sanitized: OnceCell<Option<PathBuf>>,
}

impl ExternalFile {
    pub fn compile(declared: &External, path: &Path, language: Language) -> Result<Self, String> {
        if !cfg!(unix) {
            return Err(
                "Rust, C and C++ files need `fork`, which this system lacks; they run under WSL".into()
            );
        }
        let executables = Executables::new(declared, path, language)?;
        executables.link_timed()?;
        Ok(Self {
            declared: declared.clone(),
            responding: executables.link_responding()?,
            executables,
            sanitized: OnceCell::new(),
        })
    }

    pub fn identity(&self) -> String {
        self.executables.identity.clone()
    }

    pub fn flags(&self) -> String {
        self.executables.flags()
    }

    pub fn headers(&self) -> Vec<PathBuf> {
        self.executables.headers.clone()
    }

    fn check_range(&self, task: &Task) -> Result<(), NotTimed> {
        let problem = &task.problem;
        range::check(&self.declared, problem)?;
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
        if !self.executables.tells_positions {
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

    fn summary(&self) -> String {
        format!("a source file, {}", self.executables.identity)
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
        let executable = match guard {
            Guard::None => Some(&self.responding),
            Guard::Sanitizer => {
                self.sanitized.get_or_init(|| self.executables.link_sanitized().ok()).as_ref()
            }
        };
        let executable = executable
            .ok_or_else(|| NotTimed::new(Status::Unavailable, "its compiler has no AddressSanitizer"))?;
        in_a_process_that_suits(|lifetime| {
            let responses =
                responses::ask(executable, self.executables.tells_positions, guard, task, lifetime)?;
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
