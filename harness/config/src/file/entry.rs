//! The entries of `algorithms`, and the user's own contestants behind them.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Deref;
use std::path::{Component, Path};

use indet_base::files::{file_name, without_place};
use indet_base::{catalog, unknown};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{ConfigFile, ContestantSpec};
use crate::{ConstraintName, Fault, ModelName, X, fault};

const MOST_VARIANTS: usize = 256;

/// The name of a contestant or of a [`Best`], in the one spelling that its config and its results have.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SeriesId(String);

impl SeriesId {
    /// For a `name` that a config has handed out before. What a user types must be resolved against a config.
    pub fn resolved(name: impl Into<String>) -> Self {
        Self(name.into())
    }

    /// The read limit stands beside the matchers, but finds nothing.
    pub fn is_matcher(&self) -> bool {
        self.0 != catalog::READ_LIMIT.name()
    }
}

impl Deref for SeriesId {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for SeriesId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A contestant of a panel.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    /// A contestant that comes with indet, in lower case.
    BuiltIn(String),
    External(External),
}

#[derive(Clone, Debug, PartialEq)]
pub struct External {
    pub name: String,
    pub code: Code,
    /// What it serves.
    pub model: ModelName,
    /// The constraint that it applies. By default that of the panel in which it stands.
    pub constraint: Option<ConstraintName>,
    /// The flags for the compiler of a file.
    pub flags: Vec<String>,
    /// The files that a program reads, and that its command does not name.
    pub needs: Vec<String>,
    /// Its value of each key of `vary`: a macro for C and C++, and otherwise an environment variable.
    pub parameters: Vec<(String, String)>,
}

/// A series that is the best of its members at each point.
#[derive(Clone, Debug, PartialEq)]
pub struct Best {
    pub name: SeriesId,
    pub members: Vec<SeriesId>,
}

impl External {
    /// Why it is not run unasked.
    pub fn lack_of_consent(&self) -> String {
        format!(
            "`{}` is not indet's, so this config runs code; read it, then add --allow-external",
            self.name
        )
    }

    /// None unless `path` ends as a Rust, C or C++ file does.
    pub fn of_file(path: &str, model: ModelName) -> Option<Self> {
        let (name, code) = (file_name(path), Code::of_file(path)?);
        Some(Self {
            name,
            code,
            model,
            constraint: None,
            flags: Vec::new(),
            needs: Vec::new(),
            parameters: Vec::new(),
        })
    }
}

/// Paths are from the config's folder.
#[derive(Clone, Debug, PartialEq)]
pub enum Code {
    File {
        path: String,
        language: Language,
    },
    /// At least one word.
    Command(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Rust,
    C,
    Cpp,
}

impl Language {
    /// The language, by the ending of a file's name.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "rs" => Some(Self::Rust),
            "c" => Some(Self::C),
            "cpp" | "cc" | "cxx" => Some(Self::Cpp),
            _ => None,
        }
    }
}

impl Code {
    pub fn of_file(path: &str) -> Option<Self> {
        Some(Self::File { path: path.into(), language: Language::of(Path::new(path))? })
    }
}

impl ContestantSpec {
    fn code(&self, name: &str) -> Result<Code, Fault> {
        let refuse = |message: &str| {
            fault(format!("contestants.{name}"), format!("the contestant `{name}` {message}"))
        };
        match (&self.command, &self.file) {
            _ if name.trim().is_empty() || without_place(name) != name => Err(refuse("needs a plain name")),
            (Some(_), None) if !self.flags.is_empty() => {
                Err(refuse("has `flags`, which are for a `file`; put them in its `command`"))
            }
            (None, Some(_)) if !self.needs.is_empty() => Err(refuse(
                "has `needs`, which is for a `command`; the compiler finds the headers of a `file`",
            )),
            (Some(words), None) if !words.is_empty() => Ok(Code::Command(words.clone())),
            (None, Some(path)) => {
                Code::of_file(path).ok_or_else(|| refuse("needs a `file` that ends in .rs, .c or .cpp"))
            }
            _ => Err(refuse("needs either a `command`, such as [\"python3\", \"mine.py\"], or a `file`")),
        }
    }

    /// A contestant for each combination of the values in `vary`, or else the one contestant.
    fn variants(&self, name: &str, file: &ConfigFile) -> Result<Vec<External>, Fault> {
        let mut variants = vec![External {
            name: name.into(),
            code: self.code(name)?,
            model: self.model.unwrap_or(file.external_model),
            constraint: self.constraint,
            flags: self.flags.clone(),
            needs: self.needs.clone(),
            parameters: Vec::new(),
        }];
        for (key, values) in &self.vary {
            let values: Vec<_> = values.iter().map(X::to_string).collect();
            if let Some(message) = flaw_in_vary(key, &values, variants.len()) {
                return Err(fault(format!("contestants.{name}.vary.{key}"), message));
            }
            let varied = |base: &External, value: &String| External {
                name: format!("{}.{value}", base.name),
                parameters: [&base.parameters[..], &[(key.clone(), value.clone())]].concat(),
                ..base.clone()
            };
            variants =
                variants.iter().flat_map(|base| values.iter().map(|value| varied(base, value))).collect();
        }
        Ok(variants)
    }
}

fn flaw_in_vary(key: &str, values: &[String], earlier_variants: usize) -> Option<String> {
    let is_word = |text: &str, more: &str| {
        !text.is_empty() && text.chars().all(|letter| letter.is_ascii_alphanumeric() || more.contains(letter))
    };
    if !is_word(key, "_") || key.starts_with(|letter: char| letter.is_ascii_digit()) {
        Some(format!("`{key}` is no name for a macro or a variable"))
    } else if !(1..=MOST_VARIANTS).contains(&(earlier_variants * values.len())) {
        Some(format!("`vary` must give 1 to {MOST_VARIANTS} variants"))
    } else if let Some(value) = values.iter().find(|value| !is_word(value, "_.+-")) {
        Some(format!("`{value}` becomes part of a name, so it must be a number or a word"))
    } else {
        let repeated = values.iter().duplicates_by(|value| value.to_lowercase()).next()?;
        Some(format!("the value {repeated} is listed twice"))
    }
}

/// The series of `[best]`, and one for each contestant that has `vary`.
pub fn bests(file: &ConfigFile) -> Result<Vec<Best>, Fault> {
    let mut bests = Vec::new();
    let varied = file.contestants.iter().filter(|(_, spec)| !spec.vary.is_empty()).map(|(name, _)| name);
    for name in file.best.keys().chain(varied) {
        let members = Entry::parse(name, file)?.iter().map(Entry::id).collect();
        bests.push(Best { name: SeriesId::resolved(name), members });
    }
    Ok(bests)
}

impl Entry {
    /// What a name in `algorithms` stands for: one contestant, or all that it is the best of.
    pub fn parse(typed: &str, file: &ConfigFile) -> Result<Vec<Self>, Fault> {
        let Some((_, members)) = file.best.iter().find(|(name, _)| name.eq_ignore_ascii_case(typed)) else {
            return Self::parse_contestant(typed, file);
        };
        let entries: Result<Vec<_>, _> =
            members.iter().map(|member| Self::parse_contestant(member, file)).collect();
        Ok(entries?.concat())
    }

    fn parse_contestant(typed: &str, file: &ConfigFile) -> Result<Vec<Self>, Fault> {
        for (name, spec) in &file.contestants {
            let mut variants = spec.variants(name, file)?;
            variants.retain(|variant| {
                name.eq_ignore_ascii_case(typed) || variant.name.eq_ignore_ascii_case(typed)
            });
            if !variants.is_empty() {
                return Ok(variants.into_iter().map(Self::External).collect());
            }
        }
        let external = External::of_file(typed, file.external_model);
        Ok(vec![external.map_or_else(|| Self::BuiltIn(typed.to_lowercase()), Self::External)])
    }

    pub fn id(&self) -> SeriesId {
        SeriesId::resolved(self.name())
    }

    /// The contestant's name in the results.
    pub fn name(&self) -> String {
        match self {
            Self::BuiltIn(name) | Self::External(External { name, .. }) => name.clone(),
        }
    }
}

/// Checks every declared contestant, even an unused one. None may hide a built-in one, or another.
pub fn check_contestants(file: &ConfigFile) -> Result<(), Fault> {
    let mut names = Vec::new();
    for (name, spec) in &file.contestants {
        let variants = spec.variants(name, file)?.into_iter().map(|variant| variant.name);
        names.extend(variants.chain([name.clone()]).unique().map(|own| (format!("contestants.{name}"), own)));
    }
    names.extend(file.best.keys().map(|name| (format!("best.{name}"), name.clone())));
    let mut taken = BTreeSet::new();
    for (key, name) in names {
        if catalog::entry_of(&name.to_lowercase()).is_some() {
            return Err(fault(key, format!("`{name}` is the name of a built-in algorithm")));
        } else if !taken.insert(name.to_lowercase()) {
            return Err(fault(key, format!("`{name}` is the name of another contestant")));
        }
    }

    for (name, members) in &file.best {
        let key = format!("best.{name}");
        if members.is_empty() || name.trim().is_empty() {
            return Err(fault(key, "an entry of [best] needs a name, and at least one algorithm"));
        }
        check_are_known(&key, members, &ConfigFile { best: Default::default(), ..file.clone() })?;
    }
    Ok(())
}

/// Refuses the first name in the list at `key` that is neither built in nor the user's own.
pub fn check_are_known(key: &str, list: &[String], file: &ConfigFile) -> Result<(), Fault> {
    let is_unknown =
        |entry: &Entry| matches!(entry, Entry::BuiltIn(name) if catalog::entry_of(name).is_none());
    for (index, typed) in list.iter().enumerate() {
        if let Some(entry) = Entry::parse(typed, file)?.into_iter().find(is_unknown) {
            let own = file.contestants.keys().chain(file.best.keys()).map(String::as_str);
            let known = own.chain(catalog::entries().map(|entry| entry.name()));
            return Err(fault(format!("{key}.{index}"), unknown("algorithm", &entry.name(), known)));
        }
    }
    Ok(())
}

/// Makes a contestant of each file whose name another has too, called by as much of its path as tells them apart.
pub fn tell_namesakes_apart(file: &mut ConfigFile) {
    let is_file = |typed: &String| !file.contestants.contains_key(typed) && Code::of_file(typed).is_some();
    let paths: BTreeSet<String> =
        file.each_panel().flat_map(|panel| panel.algorithms).filter(is_file).collect();

    for path in &paths {
        let others = || paths.iter().filter(|other| ending(other, usize::MAX) != ending(path, usize::MAX));
        let is_unique = |&parts: &usize| {
            others().all(|other| !ending(other, parts).eq_ignore_ascii_case(&ending(path, parts)))
        };
        let Some(name) =
            (1..=path.len()).find(is_unique).filter(|&parts| parts > 1).map(|parts| ending(path, parts))
        else {
            continue;
        };
        file.algorithm_lists()
            .flatten()
            .filter(|typed| *typed == path)
            .for_each(|typed| typed.clone_from(&name));
        file.contestants
            .insert(name, ContestantSpec { file: Some(path.clone()), ..ContestantSpec::default() });
    }
}

/// The last `parts` of a path. A step upwards is spelled out, since stored names have none.
fn ending(path: &str, parts: usize) -> String {
    let name = |part| match part {
        Component::Normal(name) => name.to_str(),
        Component::ParentDir => Some("parent"),
        _ => None,
    };
    let names: Vec<_> = Path::new(path).components().filter_map(name).collect();
    names[names.len().saturating_sub(parts)..].join("/")
}
