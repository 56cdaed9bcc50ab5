//! The config file as it is typed: any key may be missing or at odds with another.

pub mod entry;
pub mod figure;
pub mod inputs;
pub mod parameters;
pub mod paths;
pub mod period;
pub mod sweep;

use std::collections::BTreeMap;

use indet_algorithms::{Constraint, Model};
use serde::{Deserialize, Serialize};

use self::figure::{FigureSpec, TableSpec};
use self::inputs::{AlphabetSpec, PatternSpec, TextSpec};
use self::period::PeriodSpec;
use super::claims::spec::ClaimSpec;
use super::claims::variants::Variants;
use super::{Basis, CountLimits, Fault, Setting, Sweep, X};

/// A parsed config that has not been checked. Empty lists and tables are not written, since they would clash with
/// those that a user appends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ConfigFile {
    pub(crate) title: String,
    pub(crate) paper: Option<String>,
    pub(crate) note: Option<String>,
    /// Whether it only tries an experiment out, on texts that are cut short.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) quick: bool,
    pub(crate) seed: u64,
    pub(crate) repeats: usize,
    pub(crate) trials: usize,
    pub(crate) precision: Option<f64>,
    pub(crate) max_time: Option<f64>,
    /// Seconds for one pass over a point's patterns.
    pub(crate) budget: f64,
    pub(crate) algorithms: Vec<String>,
    pub(crate) constraint: ConstraintName,
    pub(crate) external_model: ModelName,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) contestants: BTreeMap<String, ContestantSpec>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) best: BTreeMap<String, Vec<String>>,
    pub(crate) alphabet: AlphabetSpec,
    pub(crate) text: Option<TextSpec>,
    pub(crate) patterns: Option<PatternSpec>,
    pub(crate) sweep: Option<Sweep>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) panels: Vec<PanelSpec>,
    pub(crate) figure: FigureSpec<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) labels: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) tables: Vec<TableSpec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) claims: Vec<ClaimSpec>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) setting: Setting,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) variants: Variants,
    pub(crate) period: Option<PeriodSpec>,
    pub(crate) explain: Option<CountLimits>,
}

impl Default for ConfigFile {
    fn default() -> Self {
        Self {
            title: String::new(),
            paper: None,
            note: None,
            quick: false,
            seed: 1,
            repeats: 5,
            trials: 8,
            precision: None,
            max_time: None,
            budget: 10.0,
            algorithms: Vec::new(),
            constraint: ConstraintName::None,
            external_model: ModelName::Exact,
            contestants: BTreeMap::new(),
            best: BTreeMap::new(),
            alphabet: AlphabetSpec::default(),
            text: None,
            patterns: None,
            sweep: None,
            panels: Vec::new(),
            figure: FigureSpec::default(),
            labels: BTreeMap::new(),
            tables: Vec::new(),
            claims: Vec::new(),
            setting: Setting::new(),
            variants: Variants::new(),
            period: None,
            explain: None,
        }
    }
}

/// A `[contestants.NAME]` table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ContestantSpec {
    pub command: Option<Vec<String>>,
    pub file: Option<String>,
    pub model: Option<ModelName>,
    pub constraint: Option<ConstraintName>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub flags: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub vary: BTreeMap<String, Vec<X>>,
}

/// One of several sweeps in a config. What it sets replaces the config's own, table by table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct PanelSpec {
    pub name: String,
    pub algorithms: Option<Vec<String>>,
    pub constraint: Option<ConstraintName>,
    pub alphabet: Option<AlphabetSpec>,
    pub text: Option<TextSpec>,
    pub patterns: Option<PatternSpec>,
    pub sweep: Option<Sweep>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum ConstraintName {
    None,
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum ModelName {
    Exact,
    M1,
    M2,
    M3,
}

impl From<ConstraintName> for Constraint {
    fn from(name: ConstraintName) -> Self {
        match name {
            ConstraintName::None => Self::None,
            ConstraintName::Local => Self::Local,
        }
    }
}

impl From<ModelName> for Model {
    fn from(name: ModelName) -> Self {
        match name {
            ModelName::Exact => Self::Exact,
            ModelName::M1 => Self::M1,
            ModelName::M2 => Self::M2,
            ModelName::M3 => Self::M3,
        }
    }
}

impl ConfigFile {
    pub fn is_quick(&self) -> bool {
        self.quick
    }

    pub fn toml(&self) -> String {
        toml::to_string(self).expect("a config is made of tables, lists and plain values")
    }

    /// Whose a claim is unless it says so itself.
    pub(crate) fn usual_basis(&self) -> Basis {
        if self.paper.is_some() { Basis::Paper } else { Basis::Ours }
    }

    /// Each panel as a config of its own, which has its name as the title. A config without `[[panels]]` has one.
    pub(crate) fn each_panel(&self) -> impl Iterator<Item = Self> {
        (0..self.panels.len().max(1)).map(|index| {
            let own = self.panels.get(index).cloned().unwrap_or_default();
            Self {
                title: own.name,
                quick: self.quick,
                seed: self.seed,
                repeats: self.repeats,
                trials: self.trials,
                algorithms: own.algorithms.unwrap_or_else(|| self.algorithms.clone()),
                constraint: own.constraint.unwrap_or(self.constraint),
                alphabet: own.alphabet.unwrap_or_else(|| self.alphabet.clone()),
                text: own.text.or_else(|| self.text.clone()),
                patterns: own.patterns.or_else(|| self.patterns.clone()),
                sweep: own.sweep.or_else(|| self.sweep.clone()),
                ..Self::default()
            }
        })
    }

    /// Each list of `algorithms`, at the top and in the panels.
    pub(crate) fn algorithm_lists(&mut self) -> impl Iterator<Item = &mut Vec<String>> {
        self.panels.iter_mut().flat_map(|panel| &mut panel.algorithms).chain([&mut self.algorithms])
    }

    /// Moves a fault into a panel, if that replaces the table in which it lies.
    pub(crate) fn in_panel(&self, panel: usize, fault: Fault) -> Fault {
        let table = fault.key.split('.').next().unwrap_or_default();
        match serde_json::json!(self.panels.get(panel))[table] {
            serde_json::Value::Null => fault,
            _ => Fault { key: format!("panels.{panel}.{}", fault.key), ..fault },
        }
    }
}
