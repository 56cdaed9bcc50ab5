//! The user's C or C++ compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use crate::basics::words::{HIDDEN, with_paths_in_flags};
use crate::config::{Language, Outside};

const SPEED: [&str; 3] = ["-O3", "-march=native", "-falign-functions=16"];
/// Most published files predate the stricter defaults of today's compilers. From GCC 14 and Clang 16 on,
/// the named faults are errors that `-w` does not silence.
const C_FLAGS: &[&str] = &[
    "-std=gnu11",
    "-fgnu89-inline",
    "-w",
    "-Wno-implicit-function-declaration",
    "-Wno-implicit-int",
    "-Wno-int-conversion",
    "-Wno-incompatible-pointer-types",
    "-Wno-return-type",
    "-Wno-return-mismatch",
];

const CPP_FLAGS: &[&str] = &["-std=gnu++20", "-w"];

pub struct Compiler {
    language: Language,
    /// The words before the first flag, such as `ccache gcc`. At least one.
    program: Vec<OsString>,
    /// They follow ours, so that they prevail.
    flags: Vec<String>,
}

impl Compiler {
    /// `$CC` or `$CXX`, split as a shell would; or else `cc` or `c++`.
    pub fn from_environment(language: Language) -> Result<Self, String> {
        let (variable, usual) = if language == Language::C { ("CC", "cc") } else { ("CXX", "c++") };
        let typed = std::env::var_os(variable).filter(|typed| !typed.is_empty()).unwrap_or(usual.into());
        // A path may have spaces.
        if Path::new(&typed).is_file() {
            return Ok(Self { language, program: vec![typed], flags: Vec::new() });
        }
        let unusable = || format!("{variable}=`{}` is not a command, such as `{usual} -O2`", typed.display());
        let mut words = typed.to_str().and_then(shlex::split).ok_or_else(unusable)?;
        let flags = words.split_off(words.iter().take_while(|word| !word.starts_with('-')).count());
        if words.is_empty() {
            return Err(unusable());
        }
        Ok(Self { language, program: words.into_iter().map(OsString::from).collect(), flags })
    }

    pub fn with_flags_of(mut self, contestant: &Outside) -> Self {
        let macros = contestant.parameters.iter().map(|(name, value)| format!("-D{name}={value}"));
        self.flags.extend(contestant.flags.iter().cloned().chain(macros));
        self
    }

    /// The user's flags that name a library.
    pub fn libraries(&self) -> impl Iterator<Item = &str> {
        self.flags.iter().map(String::as_str).filter(|flag| flag.starts_with("-l"))
    }

    /// Those in the user's flags.
    pub fn paths(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        with_paths_in_flags(&self.flags, |path| {
            paths.push(path.into());
            path.into()
        });
        paths
    }

    /// Runs it with all the flags, and what `add_arguments` adds.
    pub fn compile(&self, add_arguments: impl FnOnce(&mut Command)) -> Result<Output, String> {
        let dialect = if self.language == Language::C { C_FLAGS } else { CPP_FLAGS };
        self.run(|command| add_arguments(command.args(SPEED).args(dialect).args(&self.flags)))
    }

    /// Its version, and the user's flags.
    pub fn identity(&self) -> Result<String, String> {
        let output = self.run(|command| _ = command.arg("--version"))?;
        let version = String::from_utf8_lossy(&output.stdout);
        let flags = with_paths_in_flags(&self.flags, |_| HIDDEN.into());
        Ok(Vec::from_iter(version.lines().take(1).map(String::from).chain(flags)).join(" "))
    }

    fn run(&self, add_arguments: impl FnOnce(&mut Command)) -> Result<Output, String> {
        let mut command = Command::new(&self.program[0]);
        add_arguments(command.args(&self.program[1..]));
        let name = self.program[0].display();
        command.output().map_err(|error| format!("cannot start the compiler `{name}`: {error}"))
    }
}
