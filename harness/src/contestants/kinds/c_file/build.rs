//! Builds a user's file into the executables that time it and that ask for its answers.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{fs, io};

use indet_corpora::checksum;
use tempfile::TempDir;

use super::compiler::Compiler;
use super::{driver, includes};
use crate::basics::files::file_name;
use crate::basics::scratch;
use crate::config::{Language, Outside};

const HEADERS: [(&str, &str); 3] = [
    ("define.h", include_str!("smart/define.h")),
    ("main.h", include_str!("smart/main.h")),
    ("indet.h", OWN_HEADER),
];
const OWN_HEADER: &str = include_str!("smart/indet.h");
/// A file's code starts at each multiple of 16 bytes in a cache line, in one executable for each.
const LAYOUTS: usize = 4;
/// They lie this far apart in their pages, as the built-in algorithms' copies do.
const LAYOUT_STEP: usize = 19 * 64 + 16;
/// How many `../` an include may have.
const DEPTH: usize = 16;

const POSITIONS: &str = "-DINDET_POSITIONS";
/// Little optimisation, so that it names the right line.
const SANITIZER: [&str; 4] = ["-fsanitize=address", "-g", "-O1", "-DSANITIZED"];

/// Valgrind runs up to AVX2. They follow the user's flags, and the macro lets a file avoid its own wider code.
const PLAINER: &[&str] = if cfg!(target_arch = "x86_64") {
    &["-march=haswell", "-maes", "-mno-avx512f", "-DINDET_COUNTING"]
} else {
    &["-march=armv8-a", "-DINDET_COUNTING"]
};

/// A file that compiles, in a folder of its own.
pub struct Build {
    name: String,
    folder: TempDir,
    original: PathBuf,
    copy: PathBuf,
    language: Language,
    /// With the user's flags, for the file; and without, for our own C.
    compiler: Compiler,
    own_compiler: Compiler,
    /// Whether the file calls `indet_found`.
    pub tells_positions: bool,
    /// Those that it includes, apart from ours and the system's.
    pub headers: Vec<PathBuf>,
    /// The checksums of the source and of its other files, and the compiler.
    pub identity: String,
}

impl Build {
    pub fn new(declared: &Outside, path: &Path, language: Language) -> Result<Self, String> {
        let name = declared.name.clone();
        let source = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let (folder, copy) = stage(&file_name(path), &source)
            .map_err(|error| format!("cannot stage {name} for the compiler: {error}"))?;
        let compiler = Compiler::from_environment(language)?.with_flags_of(declared);
        let own_compiler = Compiler::from_environment(Language::C)?;

        let mut build = Self {
            name,
            folder,
            original: path.into(),
            copy,
            language,
            compiler,
            own_compiler,
            tells_positions: false,
            headers: Vec::new(),
            identity: String::new(),
        };

        build.compile_noting_headers(&["-c"], "search.o")?;
        build.compile_noting_headers(&["-E", POSITIONS], "expanded")?;
        build.identity =
            format!("sha256 {}, {}{}", checksum(&source), build.other_files(), build.compiler.identity()?);
        let expanded = fs::read(build.path("expanded")).unwrap_or_default();
        // The first is its declaration.
        build.tells_positions = memchr::memmem::find_iter(&expanded, "indet_found_at").count() > 1;
        Ok(build)
    }

    fn compile_noting_headers(&mut self, flags: &[&str], into: &str) -> Result<(), String> {
        let rule = self.path("includes.d");
        self.compile_file(&[flags, &includes::FLAGS, &[&rule.to_string_lossy()]].concat(), into)?;
        for header in includes::parse(&fs::read_to_string(rule).unwrap_or_default()) {
            if !header.starts_with(self.folder.path()) && !self.headers.contains(&header) {
                self.headers.push(header);
            }
        }
        Ok(())
    }

    /// One checksum for its headers and the files that its flags name, if there are any.
    fn other_files(&self) -> String {
        let files = self.headers.iter().cloned().chain(self.compiler.paths());
        let checksums = String::from_iter(files.flat_map(fs::read).map(|bytes| checksum(&bytes)));
        if checksums.is_empty() {
            checksums
        } else {
            format!("with files of sha256 {}, ", checksum(checksums.as_bytes()))
        }
    }

    fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    /// The executable that times a `layout`, once [`Self::link_timed`] has made it.
    pub fn timed(&self, layout: usize) -> PathBuf {
        self.path(&format!("search-{}", layout % LAYOUTS))
    }

    pub fn link_timed(&self) -> Result<(), String> {
        self.compile_own("driver.c", &[], "driver.o")?;
        (0..LAYOUTS).try_for_each(|layout| {
            self.link(&[&padding_name(layout), "search.o", "driver.o"], &[], &self.timed(layout))
        })
    }

    /// The executable that times, for an older CPU.
    pub fn link_plainer(&self) -> Result<PathBuf, String> {
        self.compile_file(&[PLAINER, &["-c"]].concat(), "plainer.o")?;
        self.compile_own("driver.c", PLAINER, "plainer-driver.o")?;
        let executable = self.path("plainer");
        self.link(&["plainer.o", "plainer-driver.o"], PLAINER, &executable).map(|()| executable)
    }

    /// The executable that tells what the file finds.
    pub fn link_answering(&self) -> Result<PathBuf, String> {
        if self.tells_positions {
            self.compile_file(&["-c", POSITIONS], "positions.o")?;
        }
        self.compile_own("answers.c", &[], "answers.o")?;
        let (object, executable) =
            (if self.tells_positions { "positions.o" } else { "search.o" }, self.path("answers"));
        self.link(&[object, "answers.o"], &[], &executable).map(|()| executable)
    }

    /// The same, under AddressSanitizer.
    pub fn link_sanitized(&self) -> Result<PathBuf, String> {
        self.compile_file(&[&SANITIZER[..], &["-c", POSITIONS]].concat(), "guarded.o")?;
        self.compile_own("answers.c", &SANITIZER, "guarding.o")?;
        let executable = self.path("sanitized");
        self.link(&["guarded.o", "guarding.o"], &SANITIZER, &executable).map(|()| executable)
    }

    fn compile_file(&self, flags: &[&str], into: &str) -> Result<(), String> {
        self.run(&self.compiler, &self.path(into), |command| {
            // A header of the file's own must find ours too.
            for beside in [&self.copy, &self.original] {
                command.arg("-iquote").arg(Path::new(".").join(beside.parent().unwrap_or(beside)));
            }
            // It gives `search` the linkage of C.
            if self.language == Language::Cpp {
                command.arg("-include").arg(self.path("indet.h"));
            }
            command.args(flags).arg(&self.copy);
        })
    }

    fn compile_own(&self, file: &str, flags: &[&str], into: &str) -> Result<(), String> {
        self.run(&self.own_compiler, &self.path(into), |command| {
            _ = command.args(flags).arg("-c").arg(self.path(file))
        })
    }

    fn link(&self, objects: &[&str], flags: &[&str], executable: &Path) -> Result<(), String> {
        let objects = objects.iter().map(|object| self.path(object));
        // A library must follow the code that needs it.
        let libraries = self.compiler.libraries().chain(["-lm"]).map(OsStr::new);
        self.run(&self.compiler, executable, |command| {
            _ = command.args(flags).args(objects).args(libraries)
        })?;
        if scratch::may_run(executable) {
            return Ok(());
        }
        Err(format!(
            "{} compiles, but may not run in {}, which is probably mounted `noexec`; set TMPDIR to another folder",
            self.name,
            std::env::temp_dir().display()
        ))
    }

    fn run(
        &self,
        compiler: &Compiler,
        into: &Path,
        add_arguments: impl FnOnce(&mut Command),
    ) -> Result<(), String> {
        let Output { status, stderr, .. } =
            compiler.compile(|command| add_arguments(command.arg("-o").arg(into)))?;
        let messages = String::from_utf8_lossy(&stderr)
            .replace(&*self.copy.to_string_lossy(), &self.original.to_string_lossy());
        if status.success() {
            Ok(())
        } else {
            Err(format!("{} does not compile:\n{}", self.name, messages.trim_end()))
        }
    }
}

/// The assembly that is linked just before the file's code.
fn padding_name(layout: usize) -> String {
    format!("padding-{layout}.s")
}

/// Copies the source deep into a folder that has our headers at every level, so that they are found at
/// any relative depth, and before any that lie beside the original.
fn stage(name: &str, source: &[u8]) -> io::Result<(TempDir, PathBuf)> {
    let folder = scratch::folder()?;
    let mut level = folder.path().to_owned();
    for _ in 0..=DEPTH {
        level.push("d");
        fs::create_dir_all(level.join("include"))?;
        HEADERS.iter().try_for_each(|(name, text)| fs::write(level.join("include").join(name), text))?;
    }
    fs::write(folder.path().join("driver.c"), driver::source())?;
    fs::write(folder.path().join("answers.c"), include_str!("smart/answers.c"))?;
    fs::write(folder.path().join("case.h"), include_str!("smart/case.h"))?;
    fs::write(folder.path().join("indet.h"), OWN_HEADER)?;
    for layout in 0..LAYOUTS {
        // Without the note, the linker would make the stack executable.
        let note = if cfg!(target_os = "linux") { ".section .note.GNU-stack,\"\",%progbits\n" } else { "" };
        let padding = format!(".text\n.p2align 12\n.skip {}\n{note}", 64 + LAYOUT_STEP * layout);
        fs::write(folder.path().join(padding_name(layout)), padding)?;
    }
    fs::write(level.join(name), source)?;
    Ok((folder, level.join(name)))
}
