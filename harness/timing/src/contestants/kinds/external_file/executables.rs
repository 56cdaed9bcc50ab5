//! Builds a user's file into the executables that time it and that ask for its responses.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_algorithms::Haystack;
use indet_base::{scratch, terminal};
use indet_config::{External, Language};
use indet_corpora::checksum;
use tempfile::TempDir;

use super::c::{CSource, PLAINER, SANITIZER};
use super::compiler::Compiler;
use super::rust::{self, RustSource};
use super::source_file::{Compiled, Purpose, SourceFile};
use super::{driver, layouts};

/// A file gets the same layouts as a built-in algorithm, with one executable for each.
const LAYOUTS: usize = Haystack::LAYOUTS;

/// A file that compiles, in a folder of its own.
pub struct Executables {
    name: String,
    folder: TempDir,
    source: Box<dyn SourceFile>,
    /// The compiler for our own C, without the user's flags.
    own_compiler: Compiler,
    /// The code that is timed.
    object: PathBuf,
    pub tells_positions: bool,
    /// The other files that it is made of, apart from ours and the system's.
    pub headers: Vec<PathBuf>,
    /// The checksums of the source and of its other files, and the compiler.
    pub identity: String,
}

impl Executables {
    pub fn new(declared: &External, path: &Path, language: Language) -> Result<Self, String> {
        let name = declared.name.clone();
        let text = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let no_room = |error| format!("cannot stage {name} for the compiler: {error}");
        let folder = with_own_files().map_err(no_room)?;
        let compiler = Compiler::from_environment(language, &name)?.with_flags_of(declared);
        let source: Box<dyn SourceFile> = match language {
            Language::Rust => Box::new(RustSource::stage(compiler, path, folder.path()).map_err(no_room)?),
            Language::C | Language::Cpp => {
                Box::new(CSource::stage(compiler, path, folder.path()).map_err(no_room)?)
            }
        };

        let Compiled { object, files, tells_positions } = source.compile()?;
        let mut headers = Vec::new();
        for file in files {
            if !file.starts_with(folder.path()) && !headers.contains(&file) {
                headers.push(file);
            }
        }
        let others = checksum_of(headers.iter().cloned().chain(source.compiler().paths()));
        let identity = format!("sha256 {}, {others}{}", checksum(&text), source.compiler().identity()?);
        let own_compiler = Compiler::from_environment(Language::C, &name)?;
        Ok(Self { name, folder, source, own_compiler, object, tells_positions, headers, identity })
    }

    pub fn flags(&self) -> String {
        self.source.compiler().published_flags()
    }

    fn is_rust(&self) -> bool {
        self.source.compiler().language == Language::Rust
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
        let mut places = self.link_layouts(&driver, &self.object)?;
        if places < LAYOUTS
            && let Ok(realigned) = self.source.recompile(Purpose::Realigning)
        {
            places = self.link_layouts(&driver, &realigned)?;
        }
        if places < LAYOUTS {
            terminal::warn(&format!(
                "{} is aligned so that its {LAYOUTS} layouts have {places} place(s) in a cache line, and its intervals cover only those",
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

    /// The executable that times, for an older CPU.
    pub fn link_plainer(&self) -> Result<PathBuf, String> {
        let object = self.source.recompile(Purpose::Counting)?;
        let driver = self.compile_own("driver.c", PLAINER, "plainer-driver.o")?;
        self.link(&[&driver, &object], PLAINER, self.path("plainer"))
    }

    /// The executable that tells what the file finds.
    pub fn link_responding(&self) -> Result<PathBuf, String> {
        let object = if self.tells_positions {
            self.source.recompile(Purpose::Responding)?
        } else {
            self.object.clone()
        };
        let responses = self.compile_own("responses.c", &[], "responses.o")?;
        self.link(&[&responses, &object], &[], self.path("responses"))
    }

    /// The executable that tells what the file finds, under AddressSanitizer.
    pub fn link_sanitized(&self) -> Result<PathBuf, String> {
        let object = self.source.recompile(Purpose::Sanitizing)?;
        // A slice has no room after its end.
        let flags = [SANITIZER, if self.is_rust() { &["-DNO_ROOM"] } else { &[] }].concat();
        let responses = self.compile_own("responses.c", &flags, "sanitized-responses.o")?;
        self.link(&[&responses, &object], SANITIZER, self.path("sanitized"))
    }

    fn compile_own(&self, file: &str, flags: &[&str], into: &str) -> Result<PathBuf, String> {
        self.own_compiler
            .make(self.path(into), |command| _ = command.args(flags).arg("-c").arg(self.path(file)))
    }

    fn link(&self, objects: &[&Path], flags: &[&str], executable: PathBuf) -> Result<PathBuf, String> {
        let linker = if self.is_rust() { &self.own_compiler } else { self.source.compiler() };
        // A library must follow the code that needs it.
        let mut libraries = Vec::from_iter(self.source.compiler().libraries().chain(["-lm"]));
        if self.is_rust() {
            libraries.extend(rust::LIBRARIES);
        }
        let executable =
            linker.make(executable, |command| _ = command.args(flags).args(objects).args(libraries))?;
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

/// One checksum for all the `files`, as a part of an identity. It is empty if there are none.
fn checksum_of(files: impl Iterator<Item = PathBuf>) -> String {
    let checksums = String::from_iter(files.flat_map(fs::read).map(|bytes| checksum(&bytes)));
    if checksums.is_empty() {
        checksums
    } else {
        format!("with files of sha256 {}, ", checksum(checksums.as_bytes()))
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
