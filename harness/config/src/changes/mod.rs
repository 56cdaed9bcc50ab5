//! What the command line changes about a config.
//!
//! A [`Change`], as from `--set`, makes another experiment. It edits the text of the config, so that a fault keeps its
//! line, and [`pruning`] then drops what no longer applies. [`sampling`] keeps the experiment, and sets how much of it
//! is measured.

pub mod pruning;
pub mod sampling;

use std::str::FromStr;

use indet_algorithms::Model;
use indet_base::files::without_place;
use indet_base::path_arguments::with_paths_in_flags;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Key, Value};

use super::ModelName;

/// A panel replaces these whole, so a change must reach into those that have their own.
const PANEL_KEYS: [&str; 6] = ["algorithms", "constraint", "alphabet", "text", "patterns", "sweep"];

/// `KEY=VALUE`, or `KEY+=[VALUES]`.
#[derive(Clone)]
pub struct Change {
    pub path: Vec<String>,
    /// Absent if the key is to be removed.
    value: Option<Value>,
    /// Whether the value is a list to add to the one that is there.
    adds: bool,
}

impl FromStr for Change {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, String> {
        let (key, value) = typed.split_once('=').ok_or("write KEY=VALUE, such as text.length=1_000_000")?;
        let (key, adds) = key.strip_suffix('+').map_or((key, false), |key| (key, true));
        let path =
            Key::parse(key).map_err(|_| format!("`{key}` is not a dotted name, such as text.length"))?;
        let value = match value.trim() {
            "" => None,
            // A shell takes the quotes off a string.
            word if word.parse::<Value>().is_err() && !word.starts_with(['[', '{', '"', '\'']) => {
                Some(word.into())
            }
            toml => Some(toml.parse().map_err(|error: toml_edit::TomlError| {
                format!("the value is not TOML: {}", error.message())
            })?),
        };
        Ok(Self { path: path.iter().map(|key| key.get().into()).collect(), value, adds })
    }
}

impl Change {
    pub fn of_algorithms(names: &[String], adds: bool) -> Self {
        Self { path: vec!["algorithms".into()], value: Some(Array::from_iter(names).into()), adds }
    }

    pub fn of_model(model: ModelName) -> Self {
        Self {
            path: vec!["external_model".into()],
            value: Some(Model::from(model).to_string().into()),
            adds: false,
        }
    }

    pub fn key(&self) -> String {
        Vec::from_iter(self.path.iter().map(|key| Key::new(key).to_string())).join(".")
    }

    /// The change as `--set` takes it.
    pub fn in_full(&self) -> String {
        let value = self.value.as_ref().map_or_else(String::new, Value::to_string);
        format!("{}{}={}", self.key(), if self.adds { "+" } else { "" }, value.trim())
    }

    /// The change as results store it, with no absolute path.
    pub fn without_paths(&self) -> String {
        fn strip(value: &mut Value) {
            match value {
                Value::String(text) => {
                    let hidden = with_paths_in_flags(&[without_place(text.value())], without_place);
                    *value = hidden.concat().into();
                }
                Value::Array(items) => items.iter_mut().for_each(strip),
                Value::InlineTable(table) => table.iter_mut().for_each(|(_, value)| strip(value)),
                _ => {}
            }
        }
        let mut change = self.clone();
        change.value.iter_mut().for_each(strip);
        change.in_full()
    }

    pub fn apply(&self, document: &mut DocumentMut) -> Result<(), String> {
        let (root, table) = (document.as_item_mut(), self.path[0].as_str());
        let is_inherited = |panel: &Item| panel.get(table).is_none();
        let mut is_top_used = true;
        if let Some(panels) = root.get("panels").filter(|_| PANEL_KEYS.contains(&table)) {
            let inherits: Vec<_> = (0..).map_while(|index| panels.get(index)).map(is_inherited).collect();
            is_top_used = inherits.is_empty() || inherits.contains(&true);
            for index in (0..inherits.len()).filter(|&index| !inherits[index]) {
                self.set(&mut root["panels"][index], &self.path)?;
            }
        }
        if is_top_used { self.set(root, &self.path) } else { Ok(()) }
    }

    fn set(&self, item: &mut Item, path: &[String]) -> Result<(), String> {
        if self.adds && path.is_empty() {
            let lists = item.as_array_mut().zip(self.value.as_ref().and_then(Value::as_array));
            return lists
                .map(|(list, more)| list.extend(more.iter().cloned()))
                .ok_or("only a list can be added, and only to a list".into());
        }
        let Some((step, rest)) = path.split_first() else {
            *item = self.value.clone().map_or(Item::None, Item::Value);
            return Ok(());
        };
        if let Some(table) = item.as_table_like_mut() {
            match (rest, &self.value) {
                ([], None) if !self.adds => _ = table.remove(step),
                ([], Some(value)) if !self.adds => _ = table.insert(step, Item::Value(value.clone())),
                _ => self.set(table.entry(step).or_insert(Item::Value(InlineTable::new().into())), rest)?,
            }
            return Ok(());
        }
        let index = step.parse::<usize>().ok().filter(|&index| item.get(index).is_some());
        match index {
            Some(_) if rest.is_empty() && !(item.is_array() && self.value.is_some()) => {
                Err("set the keys of that entry one by one, or the whole list".into())
            }
            Some(index) => self.set(&mut item[index], rest),
            None => Err(format!(
                "there is no `{step}` in that {}; the entries of a list count from 0",
                item.type_name()
            )),
        }
    }
}
