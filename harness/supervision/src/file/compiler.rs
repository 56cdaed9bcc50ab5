//! The user's compiler of Rust, C or C++.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use indet_base::path_arguments::{HIDDEN, with_paths_in_flags};
use indet_config::Language;
use itertools::{Itertools, chain};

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

/// The macros that have the version of a C compiler. Each of these also defines the macros of some that follow it.
const VERSION_MACROS: [(&str, &[&str]); 4] = [
    ("Intel", &["__INTEL_COMPILER", "__INTEL_COMPILER_UPDATE"]),
    ("NVIDIA", &["__NVCOMPILER_MAJOR__", "__NVCOMPILER_MINOR__", "__NVCOMPILER_PATCHLEVEL__"]),
    ("Clang", &["__clang_major__", "__clang_minor__", "__clang_patchlevel__"]),
    ("GCC", &["__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__"]),
];

pub struct Compiler {
    pub language: Language,
    conventions: &'static Conventions,
    /// The contestant that it builds.
    contestant: String,
    /// The words before the first flag, such as `ccache gcc`. At least one.
    program: Vec<OsString>,
    /// For each list of choices, the flag that it accepts.
    chosen: Vec<Option<&'static str>>,
    /// The user's flags. They follow ours, so that they prevail.
    pub flags: Vec<String>,
    /// The values of `vary`.
    pub parameters: Vec<(String, String)>,
}

impl Compiler {
    pub fn new(
        language: Language,
        contestant: &str,
        flags: &[String],
        parameters: &[(String, String)],
    ) -> Result<Self, String> {
        let conventions = match language {
            Language::Rust => &RUST,
            Language::C => &C,
            Language::Cpp => &CPP,
        };
        let (program, typed_flags) = from_environment(conventions)?;
        let (contestant, flags, parameters) =
            (contestant.into(), [&typed_flags, flags].concat(), parameters.into());
        let compiler =
            Self { language, conventions, contestant, program, chosen: Vec::new(), flags, parameters };
        let accepts = |flag: &&str| {
            let output =
                compiler.run(compiler.command().arg(flag).args(&compiler.flags).args(conventions.trial));
            output.is_ok_and(|output| output.status.success())
        };
        let chosen = conventions.choices.iter().map(|list| list.iter().copied().find(accepts)).collect();
        Ok(Self { chosen, ..compiler })
    }

    /// Runs it with all the flags, and what `add_arguments` adds. Returns the `output`, or else its messages.
    pub fn make(
        &self,
        output: PathBuf,
        add_arguments: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Result<PathBuf, String> {
        let mut command = self.command();
        command.args(self.speed_flags()).args(self.conventions.dialect).args(&self.flags);
        match self.language {
            Language::Rust => command.envs(self.parameters.iter().cloned()),
            Language::C | Language::Cpp => command.args(self.definitions()),
        };
        let Output { status, stderr, .. } = self.run(add_arguments(command.arg("-o").arg(&output)))?;
        if status.success() {
            return Ok(output);
        }
        Err(format!("{} does not compile:\n{}", self.contestant, String::from_utf8_lossy(&stderr).trim_end()))
    }

    /// The flags that decide how fast the code is: ours, and then the user's.
    pub fn published_flags(&self) -> String {
        self.speed_flags().map(String::from).chain(self.flags_without_paths()).join(" ")
    }

    /// The compiler's version, the user's flags, and those of ours that it lacks.
    pub fn identity(&self) -> Result<String, String> {
        let departure = |(list, chosen): (&&[&str], &Option<&str>)| match *chosen {
            Some(chosen) => (chosen != list[0]).then(|| format!("({chosen} for {})", list[0])),
            None => Some(format!("(without {})", list[0])),
        };
        let departures = self.conventions.choices.iter().zip(&self.chosen).filter_map(departure);
        let version = self.printed(&["--version"])?.lines().next().map(String::from);
        Ok(chain!(version, self.flags_without_paths(), self.definitions(), departures).join(" "))
    }

    /// Such as `GCC 12.2.0`.
    pub fn name(&self) -> Option<String> {
        if self.language != Language::Rust {
            return name_from_macros(&self.printed(&[&["-dM"], self.conventions.trial].concat()).ok()?);
        }
        let facts = self.printed(&["--version", "--verbose"]).ok()?;
        Some(format!("rustc {}", facts.lines().find_map(|line| line.strip_prefix("release: "))?))
    }

    fn speed_flags(&self) -> impl Iterator<Item = &str> {
        self.conventions.speed.iter().chain(self.chosen.iter().flatten()).copied()
    }

    fn flags_without_paths(&self) -> Vec<String> {
        with_paths_in_flags(&self.flags, |_| HIDDEN.into())
    }

    /// The parameters, as a command has them: macros for C, and variables of the environment for Rust.
    fn definitions(&self) -> impl Iterator<Item = String> {
        let option = if self.language == Language::Rust { "" } else { "-D" };
        self.parameters.iter().map(move |(name, value)| format!("{option}{name}={value}"))
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program[0]);
        command.args(&self.program[1..]);
        command
    }

    fn run(&self, command: &mut Command) -> Result<Output, String> {
        command
            .output()
            .map_err(|error| format!("cannot start the compiler `{}`: {error}", self.program[0].display()))
    }

    fn printed(&self, arguments: &[&str]) -> Result<String, String> {
        Ok(String::from_utf8_lossy(&self.run(self.command().args(arguments))?.stdout).into())
    }
}

/// The program and the flags in a variable such as `CC`, split as a shell would; or else the usual program.
fn from_environment(
    Conventions { variable, usual, .. }: &Conventions,
) -> Result<(Vec<OsString>, Vec<String>), String> {
    let typed = std::env::var_os(variable).filter(|typed| !typed.is_empty()).unwrap_or(usual.into());
    // A path may have spaces.
    if Path::new(&typed).is_file() {
        return Ok((vec![typed], Vec::new()));
    }
    let mut words = typed.to_str().and_then(shlex::split).unwrap_or_default();
    let flags = words.split_off(words.iter().take_while(|word| !word.starts_with('-')).count());
    if words.is_empty() {
        return Err(format!("{variable}=`{}` is not a command, such as `{usual} -O`", typed.display()));
    }
    Ok((words.into_iter().map(OsString::from).collect(), flags))
}

/// From the `#define` lines of a C compiler's predefined macros.
fn name_from_macros(lines: &str) -> Option<String> {
    let macros: HashMap<_, _> =
        lines.lines().filter_map(|line| line.split(' ').skip(1).next_tuple()).collect();
    let number = |name: &&str| macros.get(name)?.parse::<u32>().ok();
    // Intel's newer compiler has one number: the year, and one or two digits each for the update and the patch.
    if let Some(version) = number(&"__INTEL_LLVM_COMPILER") {
        let base = if version < 1_000_000 { 10 } else { 100 };
        return Some(format!("Intel {}.{}.{}", version / base / base, version / base % base, version % base));
    }
    VERSION_MACROS.iter().find_map(|(maker, parts)| {
        let parts: Option<Vec<_>> = parts.iter().map(number).collect();
        Some(format!("{maker} {}", parts?.iter().join(".")))
    })
}

#[test]
fn a_compiler_is_not_taken_for_those_that_it_imitates() {
    let gcc = "#define __GNUC__ 4\n#define __GNUC_MINOR__ 2\n#define __GNUC_PATCHLEVEL__ 1\n";
    let clang = "#define __clang_major__ 15\n#define __clang_minor__ 0\n#define __clang_patchlevel__ 0\n";
    let intel = "#define __INTEL_LLVM_COMPILER 20240100\n";
    let name = |macros: &[&str]| name_from_macros(&macros.concat());
    assert_eq!(name(&[gcc]).unwrap(), "GCC 4.2.1");
    assert_eq!(name(&[gcc, clang]).unwrap(), "Clang 15.0.0");
    assert_eq!(name(&[gcc, clang, intel]).unwrap(), "Intel 2024.1.0");
    assert_eq!(name(&["#define __STDC__ 1"]), None);
}

#[test]
#[cfg(unix)]
fn the_installed_compilers_tell_their_names() {
    for language in [Language::Rust, Language::C, Language::Cpp] {
        let name = Compiler::new(language, "mine", &[], &[]).unwrap().name().unwrap();
        assert!(name.split_once(' ').unwrap().1.starts_with(char::is_numeric), "{name}");
    }
}
