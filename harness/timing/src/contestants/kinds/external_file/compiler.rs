//! The user's compiler of Rust, C or C++.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use indet_base::path_arguments::{HIDDEN, with_paths_in_flags};
use indet_config::{External, Language};

/// How a language's compiler is called.
struct Conventions {
    variable: &'static str,
    usual: &'static str,
    speed: &'static [&'static str],
    /// Of each list, a compiler gets the first flag that it accepts.
    choices: &'static [&'static [&'static str]],
    /// The flags that make the compiler read an empty source, and write no file.
    trial: &'static [&'static str],
    dialect: &'static [&'static str],
}

const RUST: Conventions = Conventions {
    variable: "RUSTC",
    usual: "rustc",
    speed: &["-Copt-level=3", "-Ccodegen-units=1", "-Ctarget-cpu=native"],
    // rustc refuses a second edition, so the user's own takes the place of ours.
    choices: &[&["--edition=2024"]],
    trial: &["--print=file-names", "-"],
    dialect: &["--crate-type=staticlib", "-Cpanic=abort", "-Awarnings"],
};
const C: Conventions = Conventions {
    variable: "CC",
    usual: "cc",
    speed: &["-O3", "-falign-functions=16"],
    choices: &[NATIVE],
    trial: &["-E", "-x", "c", "-"],
    dialect: C_FLAGS,
};
const CPP: Conventions = Conventions {
    variable: "CXX",
    usual: "c++",
    choices: &[NATIVE, &["-std=gnu++20", "-std=gnu++2a", "-std=gnu++17"]],
    trial: &["-E", "-x", "c++", "-"],
    dialect: &["-w"],
    ..C
};

/// A cross compiler knows no native CPU.
const NATIVE: &[&str] = &["-march=native", "-mcpu=native"];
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

fn conventions(language: Language) -> &'static Conventions {
    match language {
        Language::Rust => &RUST,
        Language::C => &C,
        Language::Cpp => &CPP,
    }
}

pub struct Compiler {
    pub language: Language,
    /// The contestant that it builds.
    contestant: String,
    /// The words before the first flag, such as `ccache gcc`. At least one.
    program: Vec<OsString>,
    choices: OnceCell<Vec<(&'static str, Option<&'static str>)>>,
    /// The user's flags. They follow ours, so that they prevail.
    flags: Vec<String>,
    /// The values of `vary`.
    parameters: Vec<(String, String)>,
}

impl Compiler {
    /// Such as `$CC`, split as a shell would; or else the usual one, such as `cc`.
    pub fn from_environment(language: Language, contestant: &str) -> Result<Self, String> {
        let Conventions { variable, usual, .. } = *conventions(language);
        let typed = std::env::var_os(variable).filter(|typed| !typed.is_empty()).unwrap_or(usual.into());
        // A path may have spaces.
        if Path::new(&typed).is_file() {
            return Ok(Self::new(language, contestant, vec![typed], Vec::new()));
        }
        let unusable = || format!("{variable}=`{}` is not a command, such as `{usual} -O`", typed.display());
        let mut words = typed.to_str().and_then(shlex::split).ok_or_else(unusable)?;
        let flags = words.split_off(words.iter().take_while(|word| !word.starts_with('-')).count());
        if words.is_empty() {
            return Err(unusable());
        }
        Ok(Self::new(language, contestant, words.into_iter().map(OsString::from).collect(), flags))
    }

    fn new(language: Language, contestant: &str, program: Vec<OsString>, flags: Vec<String>) -> Self {
        let contestant = contestant.into();
        Self { language, contestant, program, choices: OnceCell::new(), flags, parameters: Vec::new() }
    }

    /// For those of our flags that not every compiler has: the one that was wanted, and the one that it has.
    fn choices(&self) -> &[(&'static str, Option<&'static str>)] {
        let Conventions { choices, trial, .. } = *conventions(self.language);
        let accepts = |flag: &&str| {
            let output = self.run(|command| _ = command.arg(flag).args(&self.flags).args(trial));
            output.is_ok_and(|output| output.status.success())
        };
        self.choices.get_or_init(|| {
            choices.iter().map(|list| (list[0], list.iter().copied().find(accepts))).collect()
        })
    }

    /// Whether the user's flags say how to align code.
    pub fn is_told_to_align(&self) -> bool {
        self.flags.iter().any(|flag| flag.starts_with("-falign-"))
    }

    pub fn with_flags_of(mut self, contestant: &External) -> Self {
        self.flags.extend(contestant.flags.iter().cloned());
        self.parameters.clone_from(&contestant.parameters);
        self
    }

    /// The user's flags that name a library.
    pub fn libraries(&self) -> impl Iterator<Item = &str> {
        self.flags.iter().map(String::as_str).filter(|flag| flag.starts_with("-l"))
    }

    /// The paths in the user's flags.
    pub fn paths(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        with_paths_in_flags(&self.flags, |path| {
            paths.push(path.into());
            path.into()
        });
        paths
    }

    /// Runs it with all the flags, and what `add_arguments` adds. Returns the `output`, or else its messages.
    pub fn make(&self, output: PathBuf, add_arguments: impl FnOnce(&mut Command)) -> Result<PathBuf, String> {
        let Conventions { speed, dialect, .. } = *conventions(self.language);
        let chosen = self.choices().iter().filter_map(|&(_, chosen)| chosen);
        let Output { status, stderr, .. } = self.run(|command| {
            command.args(speed).args(chosen).args(dialect).args(&self.flags);
            match self.language {
                Language::Rust => command.envs(self.parameters.iter().cloned()),
                Language::C | Language::Cpp => command.args(self.definitions()),
            };
            add_arguments(command.arg("-o").arg(&output));
        })?;
        if status.success() {
            return Ok(output);
        }
        Err(format!("{} does not compile:\n{}", self.contestant, String::from_utf8_lossy(&stderr).trim_end()))
    }

    /// The flags that decide how fast the code is: ours, and then the user's.
    pub fn published_flags(&self) -> String {
        let chosen = self.choices().iter().filter_map(|&(_, chosen)| chosen);
        let ours = conventions(self.language).speed.iter().copied().chain(chosen).map(String::from);
        Vec::from_iter(ours.chain(with_paths_in_flags(&self.flags, |_| HIDDEN.into()))).join(" ")
    }

    /// The parameters, as a command has them: macros for C, and variables of the environment for Rust.
    fn definitions(&self) -> impl Iterator<Item = String> {
        let option = if self.language == Language::Rust { "" } else { "-D" };
        self.parameters.iter().map(move |(name, value)| format!("{option}{name}={value}"))
    }

    /// The compiler's version, the user's flags, and those of ours that it lacks.
    pub fn identity(&self) -> Result<String, String> {
        let output = self.run(|command| _ = command.arg("--version"))?;
        let version = String::from_utf8_lossy(&output.stdout);
        let flags = with_paths_in_flags(&self.flags, |_| HIDDEN.into());
        let departure = |&(wanted, chosen): &(&str, Option<&str>)| match chosen {
            Some(chosen) => (chosen != wanted).then(|| format!("({chosen} for {wanted})")),
            None => Some(format!("(without {wanted})")),
        };
        let words = version.lines().take(1).map(String::from).chain(flags).chain(self.definitions());
        Ok(Vec::from_iter(words.chain(self.choices().iter().filter_map(departure))).join(" "))
    }

    fn run(&self, add_arguments: impl FnOnce(&mut Command)) -> Result<Output, String> {
        let mut command = Command::new(&self.program[0]);
        add_arguments(command.args(&self.program[1..]));
        let name = self.program[0].display();
        command.output().map_err(|error| format!("cannot start the compiler `{name}`: {error}"))
    }
}
