//! What a build needs of a user's file, whatever its language.

use std::path::PathBuf;

use super::compiler::Compiler;

/// A user's file, whose code defines the `search` that the programs in `smart` call.
pub trait SourceFile {
    fn compiler(&self) -> &Compiler;

    /// Compiles the code that is timed.
    fn compile(&self) -> Result<Compiled, String>;

    /// Compiles it again, and returns what to link.
    fn recompile(&self, purpose: Purpose) -> Result<PathBuf, String>;
}

pub struct Compiled {
    /// What to link.
    pub object: PathBuf,
    /// The files that the compiler has read, apart from the system's.
    pub files: Vec<PathBuf>,
    /// Whether it can tell where it finds the pattern, and not only how often.
    pub tells_positions: bool,
}

#[derive(Clone, Copy)]
pub enum Purpose {
    /// The build tells the positions.
    Responding,
    /// The build tells the positions, under AddressSanitizer.
    Sanitizing,
    /// The build has no instruction beyond AVX2, which is the most that Valgrind runs.
    Counting,
    /// No code is aligned so widely that its layouts would be one.
    Realigning,
}
