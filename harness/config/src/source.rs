//! Finds and parses a config, and turns a fault in it into a message with file and line.

use std::ops::Range;
use std::path::{Path, PathBuf};

use indet_base::escape::shell;
use indet_base::{BuiltIn, Failure, Result, terminal, unknown};
use itertools::Itertools;
use serde::Deserialize;
use toml::de::{DeTable, DeValue};

use super::changes::pruning;
use super::fault::{Fault, plainly};
use super::file::ConfigFile;
use super::file::entry::tell_namesakes_apart;
use super::file::paths::with_home_expanded;
use super::{Change, Config, Language, Plan, Sampling};

const MAX_CONFIG_BYTES: usize = 4 << 20;
/// Keys whose values are names from a fixed list, in any letter case.
const NAMES: [&str; 16] = [
    "format",
    "model",
    "kind",
    "place",
    "basis",
    "stretch",
    "base",
    "constraint",
    "external_model",
    "mode",
    "parameter",
    "scale",
    "metric",
    "form",
    "over",
    "direction",
];

/// The text of a config, and where it came from.
#[derive(Clone)]
pub struct ConfigSource {
    pub experiment: String,
    /// The name in messages.
    pub shown: String,
    /// What the config's paths are relative to.
    pub folder: PathBuf,
    pub text: String,
    changed: Option<Changed>,
}

/// How the command line has changed a config.
#[derive(Clone)]
struct Changed {
    original: Box<ConfigSource>,
    changes: Vec<Change>,
}

/// The configs that are built into the program, by name.
pub fn built_in() -> Vec<ConfigSource> {
    let source = |(name, text): (_, &str)| ConfigSource::new(format!("{name}.toml").as_ref(), text.into());
    BuiltIn::toml_files("").sorted().map(source).collect()
}

/// Today's config of one of indet's own experiments, those of the twins too.
pub fn built_in_config(experiment: &str) -> Option<Config> {
    let text = ["", "twins/"]
        .iter()
        .find_map(|folder| BuiltIn::config_file(&format!("{folder}{experiment}.toml")))?;
    ConfigSource::new(Path::new(experiment), text.into()).config().ok()
}

impl ConfigSource {
    pub fn new(path: &Path, text: String) -> Self {
        let experiment = path.file_stem().map_or_else(String::new, |stem| stem.to_string_lossy().into());
        Self {
            experiment,
            shown: path.display().to_string(),
            folder: path.parent().unwrap_or(path).into(),
            text,
            changed: None,
        }
    }

    /// The configs that an argument stands for: a path, a built-in name, or `all`. An unknown name
    /// may also be a slip for one of the `commands`.
    pub fn find(argument: &Path, commands: &[String]) -> Result<Vec<Self>> {
        let (name, all, named) = (argument.to_string_lossy(), built_in(), Self::built_in_named(argument));
        if !argument.is_file() && !named.is_empty() {
            return Ok(named);
        } else if !argument.exists() && argument.extension().is_none() && argument.components().count() == 1 {
            let known = all.iter().map(|source| &source.experiment).chain(commands).map(String::as_str);
            return Err(Failure::Input(unknown("config or command", &name, known.chain(["all"]))));
        }
        let text = indet_corpora::read_string(argument, MAX_CONFIG_BYTES)?;
        if Language::of(argument).is_some() && DeTable::parse(&text).is_err() {
            return Err(Failure::Input(advice_for_code(argument)));
        }
        Ok(vec![Self::new(argument, text)])
    }

    pub fn built_in_named(name: &Path) -> Vec<Self> {
        let mut named = built_in();
        named.retain(|source| {
            name.as_os_str() == "all" || name.as_os_str().eq_ignore_ascii_case(&source.experiment)
        });
        named
    }

    /// Makes the `changes` in the text. That gives another experiment, whose name has their checksum.
    pub fn with_changes(self, changes: &[Change]) -> Result<Self> {
        if changes.is_empty() {
            return Ok(self);
        }
        let mut document = match self.text.parse::<toml_edit::DocumentMut>() {
            Ok(document) => document,
            Err(error) => {
                return Err(self.parse().err().unwrap_or(self.failure_at(error.span(), error.message())));
            }
        };
        for change in changes {
            change
                .apply(&mut document)
                .map_err(|message| Failure::Input(format!("--set {}: {message}", change.in_full())))?;
        }
        let checksum = indet_corpora::checksum(
            Vec::from_iter(changes.iter().map(Change::in_full)).join("\n").as_bytes(),
        );
        Ok(Self {
            experiment: format!("{}-varied-{checksum:.6}", self.experiment),
            shown: format!("{} (as changed)", self.shown),
            folder: self.folder.clone(),
            text: document.to_string(),
            changed: Some(Changed { original: Box::new(self), changes: changes.to_vec() }),
        })
    }

    /// The config as it is written, before any change.
    pub fn original(&self) -> &Self {
        self.changed.as_ref().map_or(self, |changed| &changed.original)
    }

    /// The command line's changes, each as `--set` takes it, with no absolute path.
    pub fn changes(&self) -> Vec<String> {
        self.changed.iter().flat_map(|changed| &changed.changes).map(Change::without_paths).collect()
    }

    /// Parses and checks the whole config. `known` are the contestants that come with indet.
    pub fn plan(&self, known: &[&str], sampling: Sampling) -> Result<Plan> {
        Plan::new(self.parse()?, &self.folder, known, sampling).map_err(|fault| self.failure(&fault))
    }

    /// Parses the config, and checks all that needs no other file.
    pub fn config(&self) -> Result<Config> {
        self.parse()?.try_into().map_err(|fault| self.failure(&fault))
    }

    fn parse(&self) -> Result<ConfigFile> {
        let refuse = |error: toml::de::Error| self.failure_at(error.span(), &plainly(error.message()));
        let mut table = DeTable::parse(&self.text).map_err(|error| {
            let advice = error.span().map_or("", |span| syntax_advice(self.line_at(span.start).1));
            self.failure_at(error.span(), &format!("{}{advice}", error.message()))
        })?;
        fold_names(table.get_mut());
        let config = ConfigFile::deserialize(toml::de::Deserializer::from(table)).map_err(refuse)?;
        let mut config = with_home_expanded(config, &self.folder).map_err(|(path, message)| {
            self.failure_at(self.text.find(&path).map(|start| start..start), &message)
        })?;
        if config.title.is_empty() {
            config.title.clone_from(&self.original().experiment);
        }
        tell_namesakes_apart(&mut config);
        if let Some(Changed { changes, .. }) = &self.changed {
            let dropped = pruning::adapt(&mut config, changes).map_err(|fault| self.failure(&fault))?;
            if !dropped.is_empty() {
                terminal::note(&format!(
                    "{}: these claims no longer apply: {}",
                    self.experiment,
                    dropped.join("; ")
                ));
            }
        }
        Ok(config)
    }

    /// Places `fault` at its key, or at the nearest enclosing key that the file has.
    pub fn failure(&self, fault: &Fault) -> Failure {
        let root = DeTable::parse(&self.text).map(|table| DeValue::Table(table.into_inner()));
        let (mut value, mut span) = (root.as_ref().ok(), None);
        for step in fault.key.split('.') {
            let child =
                value.and_then(|value| value.get(step).or_else(|| value.get(step.parse::<usize>().ok()?)));
            span = child.map(|child| child.span()).or(span);
            value = child.map(|child| child.get_ref());
        }
        self.failure_at(span, &fault.message)
    }

    fn line_at(&self, offset: usize) -> (usize, &str) {
        let index = memchr::memchr_iter(b'\n', &self.text.as_bytes()[..offset.min(self.text.len())]).count();
        (index + 1, self.text.lines().nth(index).unwrap_or_default())
    }

    fn failure_at(&self, span: Option<Range<usize>>, message: &str) -> Failure {
        let Some((number, line)) = span.map(|span| self.line_at(span.start)) else {
            return Failure::Input(format!("{}: {message}", self.shown));
        };
        Failure::Input(format!("{}, line {number}: {message}\n  {number} | {:.150}", self.shown, line.trim()))
    }
}

fn advice_for_code(file: &Path) -> String {
    let config = file.with_added_extension("toml");
    let [file, typed] = [file, &config].map(|path| shell(&path.to_string_lossy()));
    let first = if config.exists() { String::new() } else { format!("`indet init {file}` and then ") };
    format!(
        "{file} is code, not a config. To check it, run `indet check {file}`; to race it, {first}`indet {typed} --allow-external`"
    )
}

fn fold_names(table: &mut DeTable) {
    for (key, value) in table.iter_mut() {
        match value.get_mut() {
            DeValue::String(name) if NAMES.contains(&key.get_ref().as_ref()) => {
                *name = name.to_lowercase().into()
            }
            // Its keys are the user's own names, and its values free text.
            DeValue::Table(_)
                if ["labels", "best", "vary", "setting", "variants"].contains(&key.get_ref().as_ref()) => {}
            DeValue::Table(table) => fold_names(table),
            DeValue::Array(items) => items.iter_mut().for_each(|item| {
                if let DeValue::Table(table) = item.get_mut() {
                    fold_names(table);
                }
            }),
            _ => {}
        }
    }
}

fn syntax_advice(line: &str) -> &'static str {
    let is_decimal_comma =
        |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9'] | [_, b'0'..=b'9', b'%']);
    let is_invisible = |letter: char| {
        !letter.is_ascii() && (letter.is_whitespace() || "\u{200b}\u{2060}\u{feff}\u{ad}".contains(letter))
    };
    if line.contains(is_invisible) {
        "; the line has a no-break space or another invisible character, as text from a web page may; type it again with plain spaces"
    } else if line.contains(['“', '”', '‘', '’']) {
        "; use straight quotes"
    } else if line.as_bytes().windows(3).any(is_decimal_comma) {
        "; write a rate as 0.12, and a large number as 1_000_000"
    } else if line.contains('\\') {
        "; put a value with backslashes in 'single quotes'"
    } else {
        ""
    }
}

/// The configs of the repository, for tests.
#[cfg(test)]
fn our_configs() -> Vec<ConfigSource> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../configs");
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let source = |path: PathBuf| ConfigSource::new(&path, std::fs::read_to_string(&path).unwrap());
    paths.chain([folder.join("twins/bms-bndm.toml")]).map(source).collect()
}

/// The report joins evidence by these words, so a slip in one would make a finding of its own.
#[test]
fn a_claim_in_another_setting_is_word_for_word_one_in_the_usual_setting() {
    let claims = our_configs().into_iter().flat_map(|source| source.config().unwrap().claims);
    let (usual, others): (Vec<_>, Vec<_>) = claims.partition(|claim| claim.setting.is_empty());
    let words = |claim: &super::Claim| (claim.text.clone(), claim.finding.clone(), claim.basis);
    assert!(!others.is_empty());
    for claim in others {
        assert!(usual.iter().any(|other| words(other) == words(&claim)), "{}", claim.text);
    }
}

#[test]
fn every_built_in_config_is_read_back_as_it_was() {
    for source in our_configs() {
        let portable = super::PortableConfig::of(&source.config().unwrap());
        let again = ConfigSource::new(Path::new("again.toml"), portable.toml()).config().unwrap();
        assert_eq!(again, portable.check(Sampling::default()).unwrap(), "{}", source.experiment);
    }
}
