//! The user's own algorithm: a file in Rust, C or C++, run in a child process.
//!
//! Each language is a [`source::Source`] of one C function, `search`. The [`build`] links that with the programs
//! in `smart`, which time it and ask for its answers.

mod answers;
mod build;
mod c;
mod compiler;
mod driver;
mod includes;
mod layouts;
mod rust;
mod source;
mod spelling;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use indet_algorithms::Pattern;

use self::build::Build;
pub use self::driver::request;
use self::driver::{Driver, Lifetime};
use self::spelling::Spelling;
pub use self::spelling::write_case;
use super::range;
use crate::config::{External, Language};
use crate::contestants::{Answer, Answers, Contestant, Countable, Guard, NotTimed, Ready, Task};
use crate::results::{FRESH_PROCESS, Status, Verified};

/// A compiled file.
pub struct ExternalFile {
    declared: External,
    build: Build,
    answering: PathBuf,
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
        let build = Build::new(declared, path, language)?;
        build.link_timed()?;
        Ok(Self {
            declared: declared.clone(),
            answering: build.link_answering()?,
            build,
            sanitized: OnceCell::new(),
        })
    }

    pub fn identity(&self) -> String {
        self.build.identity.clone()
    }

    pub fn flags(&self) -> String {
        self.build.flags()
    }

    pub fn headers(&self) -> Vec<PathBuf> {
        self.build.headers.clone()
    }

    fn check_range(&self, task: &Task) -> Result<(), NotTimed> {
        let problem = &task.problem;
        range::check(&self.declared, problem)?;
        if Spelling::of(problem).is_none() {
            Err(NotTimed::unsupported("the patterns have more different sets than there are free bytes"))
        } else if i32::try_from(problem.text.bytes().len() + 4 * Pattern::MAX_LENGTH).is_err() {
            Err(NotTimed::unsupported("the text is too long for a C int"))
        } else {
            Ok(())
        }
    }

    /// Checks the positions too, if the file tells them.
    fn verified(&self, task: &Task, lifetime: Lifetime) -> Result<Verified, NotTimed> {
        if !self.build.tells_positions {
            return Ok(Verified::Counts);
        }
        let answers = answers::ask(&self.answering, true, Guard::None, task, lifetime)?;
        task.check_answers(&answers)?;
        let has_starts = |answer: &Answer| matches!(answer, Answer::Found { starts: Some(_), .. });
        Ok(if answers.iter().all(has_starts) { Verified::Positions } else { Verified::Counts })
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
        format!("a source file, {}", self.build.identity)
    }

    fn countable(&self) -> Option<Countable> {
        Some(Countable::File(self.build.timed(0)))
    }

    fn plainer_build(&self) -> Option<PathBuf> {
        self.build.link_plainer().ok()
    }

    fn verify<'a>(&'a self, task: &'a Task) -> Result<Ready<'a>, NotTimed> {
        self.check_range(task)?;
        in_a_process_that_suits(|lifetime| {
            let driver = Driver::verified(&self.build.timed(task.timing.layout), task, lifetime)?;
            let verified = self.verified(task, lifetime)?;
            let detail = match (verified, lifetime) {
                (Verified::Counts, Lifetime::Reused) => "only counts are verified".into(),
                (Verified::Counts, Lifetime::OneSearch) => {
                    format!("only counts are verified; {FRESH_PROCESS}")
                }
                (_, Lifetime::OneSearch) => FRESH_PROCESS.into(),
                (_, Lifetime::Reused) => String::new(),
            };
            Ok(Ready::new(driver, verified, &detail))
        })
    }

    fn answers(&self, task: &Task, guard: Guard) -> Result<Answers, NotTimed> {
        self.check_range(task)?;
        let executable = match guard {
            Guard::None => Some(&self.answering),
            Guard::Sanitizer => self.sanitized.get_or_init(|| self.build.link_sanitized().ok()).as_ref(),
        };
        let executable = executable
            .ok_or_else(|| NotTimed::new(Status::Unavailable, "its compiler has no AddressSanitizer"))?;
        in_a_process_that_suits(|lifetime| {
            let answers = answers::ask(executable, self.build.tells_positions, guard, task, lifetime)?;
            if lifetime == Lifetime::Reused {
                task.check_answers(&answers)?;
            }
            Ok(Answers { by_pattern: answers, needed_fresh_processes: lifetime == Lifetime::OneSearch })
        })
    }

    fn has_sanitizer(&self) -> bool {
        true
    }
}
