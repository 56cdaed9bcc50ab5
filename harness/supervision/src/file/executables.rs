//! Links a user's file into the executables that time it and that ask for its responses.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_algorithms::Haystack;
use indet_base::{scratch, terminal};
use indet_config::{External, Language};
use tempfile::TempDir;

use super::compiler::Compiler;
use super::source::{Compiled, POSITIONS, Source};
use super::{driver, layouts};

/// A file gets the same layouts as a built-in algorithm, with one executable for each.
const LAYOUTS: usize = Haystack::LAYOUTS;

/// Little optimisation, so that the sanitizer names the right line.
const C_SANITIZER: &[&str] = &["-fsanitize=address", "-g", "-O1", "-DSANITIZED"];
/// Arithmetic still wraps, as it does in the build that is timed.
const RUST_SANITIZER: &[&str] = &[
    "-Zsanitizer=address",
    "-Copt-level=1",
    "-Cdebuginfo=1",
    "-Cdebug-assertions=on",
    "-Coverflow-checks=off",
];
/// The flags of the build for Valgrind. They follow the user's, and the last lets a file avoid its own wider code.
const C_PLAINER: &[&str] = if cfg!(target_arch = "x86_64") {
    &["-march=haswell", "-maes", "-mno-avx512f", "-DINDET_COUNTING"]
} else {
    &["-march=armv8-a", "-DINDET_COUNTING"]
};
const RUST_PLAINER: &[&str] = if cfg!(target_arch = "x86_64") {
    &["-Ctarget-cpu=haswell", "-Ctarget-feature=+aes,-avx512f", "--cfg=indet_counting"]
} else {
    &["-Ctarget-cpu=generic", "--cfg=indet_counting"]
};

/// A file that compiles, in a folder of its own.
pub struct Executables {
    name: String,
    pub source: Source,
    pub compiled: Compiled,
    folder: TempDir,
    /// The compiler for our own C, without the user's flags.
    own_compiler: Compiler,
}

impl Executables {
    pub fn new(declared: &External, path: &Path, language: Language) -> Result<Self, String> {
        let name = declared.name.clone();
        let no_room = |error| format!("cannot stage {name} for the compiler: {error}");
        let folder = with_own_files().map_err(no_room)?;
        let compiler = Compiler::new(language, &name, &declared.flags, &declared.parameters)?;
        let source = Source::stage(compiler, path, folder.path()).map_err(no_room)?;
        let (compiled, own_compiler) = (source.compile()?, Compiler::new(Language::C, &name, &[], &[])?);
        Ok(Self { name, source, compiled, folder, own_compiler })
    }

    fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    /// The executable that times a `layout`, once [`Self::link_timed`] has made it.
    pub fn timed(&self, layout: usize) -> PathBuf {
        self.path(&format!("search-{}", layout % LAYOUTS))
    }

    /// Links an executable for each layout. It asks them where their code lies, since a compiler's own alignment can
    /// undo the padding.
    pub fn link_timed(&self) -> Result<(), String> {
        let driver = self.compile_own("driver.c", &[], "driver.o")?;
        let mut places = self.link_layouts(&driver, &self.compiled.object)?;
        if places < LAYOUTS
            && let Some(realigned) = self.realigned()
        {
            places = self.link_layouts(&driver, &realigned)?;
        }
        if places < LAYOUTS {
            terminal::warn(&format!(
                "{} is aligned so that its {LAYOUTS} layouts have only {places} of their places in a cache line, and its intervals cover only those",
                self.name
            ));
        }
        Ok(())
    }

    /// Returns how many of them differ. An executable that cannot tell will fail when it is verified.
    fn link_layouts(&self, driver: &Path, object: &Path) -> Result<usize, String> {
        for layout in 0..LAYOUTS {
            self.link(&[driver, &self.path(&padding_name(layout)), object], &[], self.timed(layout))?;
        }
        Ok(layouts::distinct_places((0..LAYOUTS).map(|layout| self.timed(layout))).unwrap_or(LAYOUTS))
    }

    /// The code with less alignment, unless the user has asked for more. rustc aligns widely only when it is asked.
    fn realigned(&self) -> Option<PathBuf> {
        let compiler = &self.source.compiler;
        if self.source.is_rust() || compiler.flags.iter().any(|flag| flag.starts_with("-falign-")) {
            return None;
        }
        let assembly = self.source.make(&["-S"], "realigned.s").ok()?;
        fs::write(&assembly, layouts::with_less_alignment(&fs::read_to_string(&assembly).ok()?)).ok()?;
        compiler.make(self.path("realigned.o"), |command| command.arg("-c").arg(&assembly)).ok()
    }

    /// The executable that times, with no instruction beyond AVX2, which is the most that Valgrind runs.
    pub fn link_plainer(&self) -> Result<PathBuf, String> {
        let flags = if self.source.is_rust() { RUST_PLAINER } else { C_PLAINER };
        let driver = self.compile_own("driver.c", C_PLAINER, "plainer-driver.o")?;
        self.link(&[&driver, &self.source.object(flags, "plainer")?], C_PLAINER, self.path("plainer"))
    }

    /// The executable that tells what the file finds.
    pub fn link_responding(&self) -> Result<PathBuf, String> {
        let object = if self.compiled.tells_positions && !self.source.is_rust() {
            &self.source.object(&[POSITIONS], "positions")?
        } else {
            &self.compiled.object
        };
        let responses = self.compile_own("responses.c", &[], "responses.o")?;
        self.link(&[&responses, object], &[], self.path("responses"))
    }

    /// The executable that tells what the file finds, under AddressSanitizer.
    pub fn link_sanitized(&self) -> Result<PathBuf, String> {
        let c_flags = |flag| [C_SANITIZER, &[flag]].concat();
        let (flags, own_flags) = if self.source.is_rust() {
            // A slice has no room after its end.
            (RUST_SANITIZER.into(), c_flags("-DNO_ROOM"))
        } else {
            (c_flags(POSITIONS), C_SANITIZER.into())
        };
        let object = self.source.object(&flags, "sanitized")?;
        let responses = self.compile_own("responses.c", &own_flags, "sanitized-responses.o")?;
        self.link(&[&responses, &object], C_SANITIZER, self.path("sanitized"))
    }

    fn compile_own(&self, file: &str, flags: &[&str], into: &str) -> Result<PathBuf, String> {
        self.own_compiler.make(self.path(into), |command| command.args(flags).arg("-c").arg(self.path(file)))
    }

    fn link(&self, objects: &[&Path], flags: &[&str], executable: PathBuf) -> Result<PathBuf, String> {
        let (linker, usual): (_, &[_]) = if self.source.is_rust() {
            (&self.own_compiler, &["-lm", "-lpthread", "-ldl"])
        } else {
            (&self.source.compiler, &["-lm"])
        };
        // A library must follow the code that needs it.
        let libraries = self.source.compiler.flags.iter().filter(|flag| flag.starts_with("-l"));
        let executable = linker
            .make(executable, |command| command.args(flags).args(objects).args(libraries).args(usual))?;
        if scratch::may_run(&executable) {
            return Ok(executable);
        }
        Err(format!(
            "{} compiles, but may not run in {}, which is probably mounted `noexec`; set TMPDIR to another folder",
            self.name,
            std::env::temp_dir().display()
        ))
    }
}

fn padding_name(layout: usize) -> String {
    format!("padding-{layout}.s")
}

/// A new folder with the programs that go around a user's search.
fn with_own_files() -> io::Result<TempDir> {
    let folder = scratch::folder()?;
    fs::write(folder.path().join("driver.c"), driver::source())?;
    fs::write(folder.path().join("responses.c"), include_str!("smart/responses.c"))?;
    fs::write(folder.path().join("case.h"), include_str!("smart/case.h"))?;
    fs::write(folder.path().join("indet.h"), include_str!("smart/indet.h"))?;
    for layout in 0..LAYOUTS {
        fs::write(folder.path().join(padding_name(layout)), layouts::padding(layout))?;
    }
    Ok(folder)
}
