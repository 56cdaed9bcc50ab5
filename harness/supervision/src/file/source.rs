//! Compiles a user's file into code that defines the C function `search`. A C or C++ file does so itself, in the
//! convention of the SMART tool. A Rust file gets it from `smart/bridge.rs`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use indet_base::files::file_name;
use indet_config::Language;
use itertools::Itertools;

use super::compiler::Compiler;

const HEADERS: [(&str, &str); 3] = [
    ("define.h", include_str!("smart/define.h")),
    ("main.h", include_str!("smart/main.h")),
    ("indet.h", include_str!("smart/indet.h")),
];
/// How many `../` an include may have.
const DEPTH: usize = 16;
pub const POSITIONS: &str = "-DINDET_POSITIONS";

pub struct Source {
    pub compiler: Compiler,
    folder: PathBuf,
    /// The file's path as the user wrote it.
    typed: PathBuf,
    /// The path by which the compiler reads it.
    staged: PathBuf,
}

/// The code that is timed.
pub struct Compiled {
    pub object: PathBuf,
    /// The other files that it is made of, apart from ours and the system's.
    pub headers: Vec<PathBuf>,
    /// Whether it can tell where it finds the pattern, and not only how often.
    pub tells_positions: bool,
}

impl Source {
    /// All that is made of it goes into `folder`.
    pub fn stage(compiler: Compiler, file: &Path, folder: &Path) -> io::Result<Self> {
        let stage = if compiler.language == Language::Rust { stage_rust } else { stage_c };
        Ok(Self { staged: stage(file, folder)?, compiler, folder: folder.into(), typed: file.into() })
    }

    pub fn is_rust(&self) -> bool {
        self.compiler.language == Language::Rust
    }

    pub fn compile(&self) -> Result<Compiled, String> {
        let (rule, mut files) = (self.folder.join("includes.d").display().to_string(), Vec::new());
        let mut note = |made| {
            files.extend(files_in_rule(&fs::read_to_string(&rule).unwrap_or_default()));
            made
        };
        let (object, tells_positions) = if self.is_rust() {
            (note(self.object(&[&format!("--emit=link,dep-info={rule}")], "search")?), true)
        } else {
            let noting = ["-MMD", "-MT", "target", "-MF", &rule];
            let object = note(self.object(&noting, "search")?);
            let expanded = note(self.make(&[&noting[..], &["-E", POSITIONS]].concat(), "expanded")?);
            let expanded = fs::read(expanded).unwrap_or_default();
            // The first is its declaration.
            (object, String::from_utf8_lossy(&expanded).matches("indet_found_at").count() > 1)
        };
        let is_own = |file: &PathBuf| !file.starts_with(&self.folder) && *file != self.staged;
        let headers = files.into_iter().filter(is_own).unique().collect_vec();
        self.check_parameters(&headers, Path::new(&rule))?;
        Ok(Compiled { object, headers, tells_positions })
    }

    /// Refuses a value of `vary` that does not reach the code, since all the variants would then be the same. The
    /// compiler has written the `rule` for `make`.
    fn check_parameters(&self, headers: &[PathBuf], rule: &Path) -> Result<(), String> {
        let read = |path: &Path| String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
        let (file, parameters) = (self.typed.display(), &self.compiler.parameters);
        if self.is_rust() || parameters.is_empty() {
            let rule = read(rule);
            let unread = parameters.iter().find(|(name, _)| !rule.contains(&format!("# env-dep:{name}=")));
            return unread.map_or(Ok(()), |(name, _)| {
                Err(format!("`vary` sets {name}, but {file} never reads env!(\"{name}\")"))
            });
        }
        let macros = read(&self.make(&["-E", "-dM"], "macros")?);
        let code = headers.iter().chain([&self.staged]).map(|path| read(path)).join("\n");
        for (name, value) in parameters {
            let definition = macros.lines().find_map(|line| line.strip_prefix(&format!("#define {name} ")));
            if let Some(own) = definition.filter(|own| !own.split_whitespace().eq(value.split_whitespace())) {
                return Err(format!(
                    "`vary` sets {name} to {value}, but {file} or a header that it includes defines it as {own}. \
                    Put that definition under `#ifndef {name}`, or give the parameter another name"
                ));
            } else if !code
                .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                .contains(name.as_str())
            {
                return Err(format!("`vary` sets {name}, but {file} never uses that name"));
            }
        }
        Ok(())
    }

    /// Compiles it with further `flags`, and returns what to link.
    pub fn object(&self, flags: &[&str], name: &str) -> Result<PathBuf, String> {
        if self.is_rust() {
            self.make(flags, &format!("{name}.a"))
        } else {
            self.make(&[flags, &["-c"]].concat(), &format!("{name}.o"))
        }
    }

    pub fn make(&self, flags: &[&str], into: &str) -> Result<PathBuf, String> {
        let bridge = self.folder.join("bridge.rs");
        let made = self.compiler.make(self.folder.join(into), |command| {
            if self.is_rust() {
                // A stable rustc has the sanitizer, but takes its flag only with this variable.
                let is_unstable = flags.iter().any(|flag| flag.starts_with("-Z"));
                return command
                    .envs(is_unstable.then_some(("RUSTC_BOOTSTRAP", "1")))
                    .args(flags)
                    .arg(&bridge);
            }
            // A header of the file's own must find ours too.
            for beside in [&self.staged, &self.typed] {
                command.arg("-iquote").arg(Path::new(".").join(beside.parent().unwrap_or(beside)));
            }
            // It gives `search` the linkage of C.
            if self.compiler.language == Language::Cpp {
                command.arg("-include").arg(self.folder.join("indet.h"));
            }
            command.args(flags).arg(&self.staged)
        });
        made.map_err(|messages| {
            let hint = match self.is_rust() && messages.contains("not defined at compile time") {
                true => "\nenv! takes its value from `vary` in a config. For a file alone, set the variable, as in `Q=4 indet check FILE`",
                false => "",
            };
            (messages + hint)
                .replace(&*bridge.to_string_lossy(), "(indet's own code)")
                .replace(&*self.staged.to_string_lossy(), &self.typed.to_string_lossy())
        })
    }
}

/// Copies the file deep into `folder`, with our headers at every level. So they are found at any relative depth, and
/// before any that lie beside the original.
fn stage_c(file: &Path, folder: &Path) -> io::Result<PathBuf> {
    let mut level = folder.to_owned();
    for _ in 0..=DEPTH {
        level.push("d");
        fs::create_dir_all(level.join("include"))?;
        HEADERS.iter().try_for_each(|(name, text)| fs::write(level.join("include").join(name), text))?;
    }
    let copy = level.join(file_name(file));
    fs::write(&copy, fs::read(file)?).map(|()| copy)
}

/// The file stays where it is, so that it finds its own modules.
fn stage_rust(file: &Path, folder: &Path) -> io::Result<PathBuf> {
    let (bridge, absolute) = (include_str!("smart/bridge.rs"), std::path::absolute(file)?);
    let path = absolute.to_str().ok_or_else(|| io::Error::other("rustc needs a path in UTF-8"))?;
    fs::write(folder.join("bridge.rs"), format!("{bridge}\n#[path = {path:?}]\nmod own;\n"))?;
    Ok(absolute)
}

/// Reads the rule for `make` in which a compiler lists the files that it has read.
fn files_in_rule(rule: &str) -> Vec<PathBuf> {
    let rule = rule.split_once(": ").map_or("", |(_, files)| files).replace("\\\n", " ").replace("\\ ", "\0");
    let unescaped = |word: &str| word.replace('\0', " ").replace("\\#", "#").replace("$$", "$").into();
    rule.lines().take(1).flat_map(str::split_ascii_whitespace).map(unescaped).collect()
}

#[test]
fn names_may_have_spaces_and_signs() {
    let files = files_in_rule("target: a.c my\\ b.h \\\n ../\\#$$.h\n");
    assert_eq!(files, ["a.c", "my b.h", "../#$.h"].map(PathBuf::from));
}
