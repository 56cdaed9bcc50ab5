//! Compiles a C or C++ file in the convention of the SMART tool.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_base::files::file_name;
use indet_config::Language;

use super::compiler::Compiler;
use super::source_file::{Compiled, Purpose, SourceFile};
use super::{includes, layouts};

const HEADERS: [(&str, &str); 3] = [
    ("define.h", include_str!("smart/define.h")),
    ("main.h", include_str!("smart/main.h")),
    ("indet.h", include_str!("smart/indet.h")),
];
/// How many `../` an include may have.
const DEPTH: usize = 16;

const POSITIONS: &str = "-DINDET_POSITIONS";
/// Little optimisation, so that it names the right line.
pub const SANITIZER: &[&str] = &["-fsanitize=address", "-g", "-O1", "-DSANITIZED"];
/// The flags of the build for Valgrind. They follow the user's, and the macro lets a file avoid its own wider code.
pub const PLAINER: &[&str] = if cfg!(target_arch = "x86_64") {
    &["-march=haswell", "-maes", "-mno-avx512f", "-DINDET_COUNTING"]
} else {
    &["-march=armv8-a", "-DINDET_COUNTING"]
};

pub struct CSource {
    compiler: Compiler,
    folder: PathBuf,
    original: PathBuf,
    copy: PathBuf,
}

impl CSource {
    /// Copies the file deep into `folder`, with our headers at every level. So they are found at any relative
    /// depth, and before any that lie beside the original.
    pub fn stage(compiler: Compiler, original: &Path, folder: &Path) -> io::Result<Self> {
        let mut level = folder.to_owned();
        for _ in 0..=DEPTH {
            level.push("d");
            fs::create_dir_all(level.join("include"))?;
            HEADERS.iter().try_for_each(|(name, text)| fs::write(level.join("include").join(name), text))?;
        }
        let copy = level.join(file_name(original));
        fs::write(&copy, fs::read(original)?)?;
        Ok(Self { compiler, folder: folder.into(), original: original.into(), copy })
    }

    fn make(&self, flags: &[&str], into: &str) -> Result<PathBuf, String> {
        let made = self.compiler.make(self.folder.join(into), |command| {
            // A header of the file's own must find ours too.
            for beside in [&self.copy, &self.original] {
                command.arg("-iquote").arg(Path::new(".").join(beside.parent().unwrap_or(beside)));
            }
            // It gives `search` the linkage of C.
            if self.compiler.language == Language::Cpp {
                command.arg("-include").arg(self.folder.join("indet.h"));
            }
            command.args(flags).arg(&self.copy);
        });
        made.map_err(|messages| {
            messages.replace(&*self.copy.to_string_lossy(), &self.original.to_string_lossy())
        })
    }

    /// Compiles the file, and adds the files that the compiler reads to `files`.
    fn make_noting(&self, flags: &[&str], into: &str, files: &mut Vec<PathBuf>) -> Result<PathBuf, String> {
        let rule = self.folder.join("includes.d");
        let made = self.make(&[flags, &includes::FLAGS, &[&rule.to_string_lossy()]].concat(), into)?;
        files.extend(includes::parse(&fs::read_to_string(rule).unwrap_or_default()));
        Ok(made)
    }

    fn realigned(&self) -> Result<PathBuf, String> {
        let path = self.make(&["-S"], "realigned.s")?;
        fs::read_to_string(&path)
            .and_then(|assembly| fs::write(&path, layouts::with_less_alignment(&assembly)))
            .map_err(|error| error.to_string())?;
        self.compiler.make(self.folder.join("realigned.o"), |command| _ = command.arg("-c").arg(&path))
    }
}

impl SourceFile for CSource {
    fn compiler(&self) -> &Compiler {
        &self.compiler
    }

    fn compile(&self) -> Result<Compiled, String> {
        let mut files = Vec::new();
        let object = self.make_noting(&["-c"], "search.o", &mut files)?;
        let expanded =
            fs::read(self.make_noting(&["-E", POSITIONS], "expanded", &mut files)?).unwrap_or_default();
        // The first is its declaration.
        let tells_positions = memchr::memmem::find_iter(&expanded, "indet_found_at").count() > 1;
        Ok(Compiled { object, files, tells_positions })
    }

    fn recompile(&self, purpose: Purpose) -> Result<PathBuf, String> {
        match purpose {
            Purpose::Responding => self.make(&["-c", POSITIONS], "positions.o"),
            Purpose::Sanitizing => self.make(&[SANITIZER, &["-c", POSITIONS]].concat(), "sanitized.o"),
            Purpose::Counting => self.make(&[PLAINER, &["-c"]].concat(), "plainer.o"),
            Purpose::Realigning if self.compiler.is_told_to_align() => Err("its flags align it".into()),
            Purpose::Realigning => self.realigned(),
        }
    }
}
