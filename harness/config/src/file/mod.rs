//! The config file as it is typed: any key may be missing or at odds with another.
//!
//! Results store it in this form. A key that format 1 did not have is left out where it is not set, so
//! that such results are stored again just as they were.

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
use super::{Basis, CountLimits, Setting, Sweep, X};

/// A parsed config that has not been checked. Only this layer can look inside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ConfigFile {
    pub title: String,
    pub paper: Option<String>,
    pub note: Option<String>,
    pub seed: u64,
    pub repeats: usize,
    #[serde(skip_serializing_if = "is_one")]
    pub trials: usize,
    /// Seconds for one pass over a point's patterns.
    pub budget: f64,
    pub algorithms: Vec<String>,
    pub constraint: ConstraintName,
    pub external_model: ModelName,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub contestants: BTreeMap<String, ContestantSpec>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub best: BTreeMap<String, Vec<String>>,
    pub alphabet: AlphabetSpec,
    pub text: Option<TextSpec>,
    pub patterns: Option<PatternSpec>,
    pub sweep: Option<Sweep>,
    pub panels: Vec<PanelSpec>,
    pub figure: FigureSpec,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub labels: BTreeMap<String, String>,
    pub tables: Vec<TableSpec>,
    pub claims: Vec<ClaimSpec>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub setting: Setting,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub variants: Variants,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<PeriodSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explain: Option<CountLimits>,
}

impl Default for ConfigFile {
    fn default() -> Self {
        Self {
            title: String::new(),
            paper: None,
            note: None,
            seed: 1,
            repeats: 20,
            trials: 1,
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

/// Whether a number of trials can be left out of a stored file, as format 1 has none.
pub fn is_one(count: &usize) -> bool {
    *count == 1
}

/// A `[contestants.NAME]` table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ContestantSpec {
    pub command: Option<Vec<String>>,
    pub file: Option<String>,
    pub model: Option<ModelName>,
    #[serde(skip_serializing_if = "Option::is_none")]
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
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

/// A panel, with all that it inherits filled in.
pub struct WholePanel<'a> {
    pub name: &'a str,
    pub algorithms: &'a [String],
    pub constraint: ConstraintName,
    pub alphabet: &'a AlphabetSpec,
    pub text: Option<&'a TextSpec>,
    pub patterns: Option<&'a PatternSpec>,
    pub sweep: Option<&'a Sweep>,
}

impl ConfigFile {
    /// Whose a claim is unless it says so itself.
    pub fn usual_basis(&self) -> Basis {
        if self.paper.is_some() { Basis::Paper } else { Basis::Ours }
    }

    /// A config without `[[panels]]` has one, which sets nothing.
    pub fn panel_count(&self) -> usize {
        self.panels.len().max(1)
    }

    pub fn panel(&self, index: usize) -> WholePanel<'_> {
        let own = self.panels.get(index);
        WholePanel {
            name: own.map_or("", |own| &own.name),
            algorithms: own.and_then(|own| own.algorithms.as_ref()).unwrap_or(&self.algorithms),
            constraint: own.and_then(|own| own.constraint).unwrap_or(self.constraint),
            alphabet: own.and_then(|own| own.alphabet.as_ref()).unwrap_or(&self.alphabet),
            text: own.and_then(|own| own.text.as_ref()).or(self.text.as_ref()),
            patterns: own.and_then(|own| own.patterns.as_ref()).or(self.patterns.as_ref()),
            sweep: own.and_then(|own| own.sweep.as_ref()).or(self.sweep.as_ref()),
        }
    }

    /// Where the file has `key` for a panel: in the panel if it replaces that table, or else at the top.
    pub fn key_in(&self, panel: usize, key: &str) -> String {
        let is_own = self.panels.get(panel).is_some_and(|panel| match key.split('.').next() {
            Some("algorithms") => panel.algorithms.is_some(),
            Some("alphabet") => panel.alphabet.is_some(),
            Some("text") => panel.text.is_some(),
            Some("patterns") => panel.patterns.is_some(),
            Some("sweep") => panel.sweep.is_some(),
            _ => false,
        });
        if is_own { format!("panels.{panel}.{key}") } else { key.into() }
    }
}
