//! Compiles a Rust file, with `smart/bridge.rs` around it, into a library that links as a C file does.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use super::compiler::Compiler;
use super::includes;
use super::source_file::{Compiled, Purpose, SourceFile};

/// The libraries that Rust's standard library needs.
pub const LIBRARIES: [&str; 2] = ["-lpthread", "-ldl"];
/// Arithmetic still wraps, as it does in the build that is timed.
const SANITIZER: &[&str] = &[
    "-Zsanitizer=address",
    "-Copt-level=1",
    "-Cdebuginfo=1",
    "-Cdebug-assertions=on",
    "-Coverflow-checks=off",
];
/// The flags of the build for Valgrind. They follow the user's, and the `cfg` lets a file avoid its own wider code.
const PLAINER: &[&str] = if cfg!(target_arch = "x86_64") {
    &["-Ctarget-cpu=haswell", "-Ctarget-feature=+aes,-avx512f", "--cfg=indet_counting"]
} else {
    &["-Ctarget-cpu=generic", "--cfg=indet_counting"]
};

pub struct RustSource {
    compiler: Compiler,
    folder: PathBuf,
    /// The file's path as the user wrote it. The compiler gets the absolute one.
    typed: PathBuf,
    absolute: PathBuf,
}

impl RustSource {
    /// The file stays where it is, so that it finds its own modules.
    pub fn stage(compiler: Compiler, file: &Path, folder: &Path) -> io::Result<Self> {
        let absolute = std::path::absolute(file)?;
        let path = absolute.to_str().ok_or_else(|| io::Error::other("rustc needs a path in UTF-8"))?;
        let bridge = include_str!("smart/bridge.rs");
        fs::write(folder.join("bridge.rs"), format!("{bridge}\n#[path = {path:?}]\nmod own;\n"))?;
        Ok(Self { compiler, folder: folder.into(), typed: file.into(), absolute })
    }

    fn make(&self, into: &str, add_arguments: impl FnOnce(&mut Command)) -> Result<PathBuf, String> {
        let bridge = self.folder.join("bridge.rs");
        self.compiler.make(self.folder.join(into), |command| add_arguments(command.arg(&bridge))).map_err(
            |messages| {
                messages
                    .replace(&*bridge.to_string_lossy(), "(indet's own code)")
                    .replace(&*self.absolute.to_string_lossy(), &self.typed.to_string_lossy())
            },
        )
    }
}

impl SourceFile for RustSource {
    fn compiler(&self) -> &Compiler {
        &self.compiler
    }

    fn compile(&self) -> Result<Compiled, String> {
        let rule = self.folder.join("includes.d");
        let emit = format!("--emit=link,dep-info={}", rule.display());
        let object = self.make("search.a", |command| _ = command.arg(emit))?;
        let mut files = includes::parse(&fs::read_to_string(rule).unwrap_or_default());
        files.retain(|file| *file != self.absolute);
        Ok(Compiled { object, files, tells_positions: true })
    }

    fn recompile(&self, purpose: Purpose) -> Result<PathBuf, String> {
        match purpose {
            Purpose::Responding => Ok(self.folder.join("search.a")),
            // A stable rustc has the sanitizer, but takes its flag only with this variable.
            Purpose::Sanitizing => {
                self.make("sanitized.a", |command| _ = command.args(SANITIZER).env("RUSTC_BOOTSTRAP", "1"))
            }
            Purpose::Counting => self.make("plainer.a", |command| _ = command.args(PLAINER)),
            Purpose::Realigning => Err("rustc aligns no loop that widely unless it is told to".into()),
        }
    }
}
