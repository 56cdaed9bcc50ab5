//! What the command line and a sweep change about a config.
//!
//! A [`Change`], as from `--set`, makes another experiment, and [`pruning`] then drops what no longer applies.
//! [`sampling`] sets how much of an experiment is measured.

pub mod pruning;
pub mod sampling;

use std::str::FromStr;

use indet_algorithms::Model;
use indet_base::files::without_place;
use indet_base::path_arguments::with_paths_in_flags;
use serde_json::{Value, json};

use crate::fault::plainly;
use crate::source::parse_toml;
use crate::{ConfigFile, ModelName, X};

/// A panel replaces these whole, so a change must reach into those that have their own.
const PANEL_KEYS: [&str; 6] = ["algorithms", "constraint", "alphabet", "text", "patterns", "sweep"];

/// `KEY=VALUE`, or `KEY+=[VALUES]`.
#[derive(Clone)]
pub struct Change {
    pub(crate) path: Vec<String>,
    /// Null if the key is to be removed.
    value: Value,
    /// Whether the value is a list to add to the one that is there.
    adds: bool,
    /// What `--set` takes, before and after the `=`.
    typed: [String; 2],
}

impl FromStr for Change {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, String> {
        let (target, value) =
            typed.split_once('=').ok_or("write KEY=VALUE, such as text.length=1_000_000")?;
        let (key, value) = (target.trim_end_matches('+'), value.trim());
        let mut tree = parse_toml(&format!("{key} = 0"))
            .map_err(|_| format!("`{key}` is not a dotted name, such as text.length"))?;
        let mut path = Vec::new();
        while let Value::Object(table) = tree {
            let (step, inner) = table.into_iter().next().ok_or("the key is missing")?;
            path.push(step);
            tree = inner;
        }

        // A shell takes the quotes off a string.
        let is_word = !value.is_empty()
            && value.parse::<toml::Value>().is_err()
            && !value.starts_with(['[', '{', '"', '\'']);
        let typed =
            [target.into(), if is_word { toml::Value::from(value).to_string() } else { value.into() }];
        let mut value = Value::Null;
        if !typed[1].is_empty() {
            let tree: Value = parse_toml(&format!("{key} = {}", typed[1]))
                .map_err(|error| format!("the value is not TOML: {}", error.message()))?;
            value = path.iter().fold(&tree, |tree, step| &tree[step]).clone();
            if value.is_null() {
                return Err("a number must be finite".into());
            }
        }
        Ok(Self { path, value, adds: target.ends_with('+'), typed })
    }
}

impl Change {
    pub fn of_algorithms(names: &[String], adds: bool) -> Self {
        let target = if adds { "algorithms+" } else { "algorithms" };
        let typed = [target.into(), toml::Value::from(names.to_vec()).to_string()];
        Self { path: vec!["algorithms".into()], value: json!(names), adds, typed }
    }

    pub fn of_model(model: ModelName) -> Self {
        format!("external_model={}", Model::from(model)).parse().expect("a model's name is a word")
    }

    /// The change that a sweep makes at one of its points.
    pub(crate) fn of_sweep(parameter: &str, value: &X) -> Self {
        let (path, typed) =
            (parameter.split('.').map(String::from).collect(), [parameter.into(), value.to_string()]);
        // JSON has no infinity, and a word in its place is refused.
        let value =
            if value.number().is_some_and(f64::is_finite) { json!(value) } else { json!(value.to_string()) };
        Self { path, value, adds: false, typed }
    }

    /// The change as `--set` takes it.
    pub(crate) fn in_full(&self) -> String {
        self.typed.join("=")
    }

    /// The change as results store it, with no absolute path.
    pub(crate) fn without_paths(&self) -> String {
        fn strip(value: &mut toml::Value) {
            match value {
                toml::Value::String(text) => {
                    *text = with_paths_in_flags(&[without_place(text)], without_place).concat()
                }
                toml::Value::Array(items) => items.iter_mut().for_each(strip),
                toml::Value::Table(table) => table.iter_mut().for_each(|(_, value)| strip(value)),
                _ => {}
            }
        }
        match self.typed[1].parse() {
            Ok(mut value) if self.typed[1].contains(['"', '\'']) => {
                strip(&mut value);
                format!("{}={value}", self.typed[0])
            }
            _ => self.in_full(),
        }
    }

    fn apply(&self, root: &mut Value) -> Result<(), String> {
        let table = self.path[0].as_str();
        let panels =
            root.get_mut("panels").and_then(Value::as_array_mut).filter(|_| PANEL_KEYS.contains(&table));
        let (inheriting, owning): (Vec<_>, Vec<_>) =
            panels.into_iter().flatten().partition(|panel| panel[table].is_null());
        let is_top_used = owning.is_empty() || !inheriting.is_empty();
        owning.into_iter().try_for_each(|panel| self.set(panel))?;
        if is_top_used { self.set(root) } else { Ok(()) }
    }

    fn set(&self, mut slot: &mut Value) -> Result<(), String> {
        for step in &self.path {
            slot = match step.parse::<usize>() {
                _ if slot.is_object() => &mut slot[step],
                Err(_) if slot.is_null() => &mut slot[step],
                index => index.ok().and_then(|index| slot.get_mut(index)).ok_or(format!(
                    "`{}` needs a list or a table that has `{step}`; the entries of a list count from 0",
                    self.typed[0]
                ))?,
            };
        }
        match (slot, &self.value) {
            (slot, value) if !self.adds => *slot = value.clone(),
            (Value::Array(list), Value::Array(more)) => list.extend_from_slice(more),
            _ => return Err("only a list can be added, and only to a list".into()),
        }
        Ok(())
    }
}

impl ConfigFile {
    /// A copy in which the `changes` are made.
    pub(crate) fn with(&self, changes: &[Change]) -> Result<Self, String> {
        fn drop_nulls(tree: &mut Value) {
            match tree {
                Value::Object(table) => {
                    table.retain(|_, value| !value.is_null());
                    table.values_mut().for_each(drop_nulls);
                }
                Value::Array(items) => items.iter_mut().for_each(drop_nulls),
                _ => {}
            }
        }
        let mut tree = json!(self);
        changes.iter().try_for_each(|change| change.apply(&mut tree))?;
        drop_nulls(&mut tree);
        serde_json::from_value(tree).map_err(|error| plainly(&error.to_string()))
    }
}
