//! The config file as it is typed: any key may be missing or at odds with another.
//!
//! Results store it in this form. A key that format 1 did not have is left out where it is not set, so
//! that such results are stored again just as they were.

use std::collections::BTreeMap;

use indet_algorithms::{Constraint, Model};
use serde::{Deserialize, Serialize};

use super::claim_spec::ClaimSpec;
use super::period::PeriodSpec;
use super::variants::Variants;
use super::{CountLimits, Metric, Rate, Scale, SetSize, Setting, Sweep, X};
use crate::input::alphabets::Base;
use crate::input::notices::FormatName;

/// A parsed config that has not been checked. Only this layer can look inside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ConfigFile {
    pub(super) title: String,
    pub(super) paper: Option<String>,
    pub(super) note: Option<String>,
    pub(super) seed: u64,
    pub(super) repeats: usize,
    #[serde(skip_serializing_if = "is_one")]
    pub(super) trials: usize,
    /// Seconds for one pass over a point's patterns.
    pub(super) budget: f64,
    pub(super) algorithms: Vec<String>,
    pub(super) constraint: ConstraintName,
    pub(super) external_model: ModelName,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) contestants: BTreeMap<String, ContestantSpec>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) best: BTreeMap<String, Vec<String>>,
    pub(super) alphabet: AlphabetSpec,
    pub(super) text: Option<TextSpec>,
    pub(super) patterns: Option<PatternSpec>,
    pub(super) sweep: Option<Sweep>,
    pub(super) panels: Vec<PanelSpec>,
    pub(super) figure: FigureSpec,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) labels: BTreeMap<String, String>,
    pub(super) tables: Vec<TableSpec>,
    pub(super) claims: Vec<ClaimSpec>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) setting: Setting,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) variants: Variants,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) period: Option<PeriodSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) explain: Option<CountLimits>,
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

/// For a number of trials, which format 1 did not have.
pub fn is_one(count: &usize) -> bool {
    *count == 1
}

/// A `[contestants.NAME]` table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct ContestantSpec {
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
pub(super) struct PanelSpec {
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct AlphabetSpec {
    /// By default `text`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base: Option<Base>,
    pub letters: BTreeMap<String, String>,
    pub dont_care: Option<String>,
    /// The share of the alphabet that is indeterminate, but in neither text nor pattern.
    pub unused: Rate,
    /// How many random sets of the text's letters become letters, and how many members each has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sets: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub set_size: Option<SetSize>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct TextSpec {
    pub corpus: Option<String>,
    pub file: Option<String>,
    pub folder: Option<String>,
    pub random: Option<RandomLetters>,
    pub periodic: Option<String>,
    pub copies: Option<usize>,
    pub length: Option<usize>,
    pub indeterminacy: Rate,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stretch: Option<Stretch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wrap: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fibonacci: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<FormatName>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub indeterminate_letters: Option<usize>,
}

/// What a random text is drawn from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected the letters in quotes, or their number")]
pub enum RandomLetters {
    Count(usize),
    Listed(String),
}

/// Which part of a longer text `length` takes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stretch {
    First,
    Random,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct PatternSpec {
    pub list: Option<Vec<String>>,
    pub file: Option<String>,
    pub corpus: Option<String>,
    pub from: Option<String>,
    pub random: Option<PatternLetters>,
    pub periodic: Option<String>,
    pub skip: Option<usize>,
    pub prefix: Option<String>,
    pub suffix: Option<String>,
    pub count: Option<usize>,
    pub length: Option<usize>,
    pub min_length: Option<usize>,
    pub max_length: Option<usize>,
    pub indeterminacy: Rate,
    pub placements: Option<usize>,
    pub mode: Mode,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<Vec<X>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub indeterminate_letters: Option<usize>,
}

/// What random patterns are drawn from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected the letters in quotes, or `true` for those of the text")]
pub(super) enum PatternLetters {
    OfText(bool),
    Listed(String),
}

impl PatternSpec {
    /// The letters of `random`, if it lists them.
    pub fn listed_letters(&self) -> Option<&str> {
        match &self.random {
            Some(PatternLetters::Listed(letters)) => Some(letters),
            _ => None,
        }
    }

    pub fn is_random(&self) -> bool {
        !matches!(self.random, None | Some(PatternLetters::OfText(false)))
    }
}

/// Where in a pattern its indeterminate letters go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Place {
    #[default]
    Any,
    Left,
    Middle,
    Right,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    #[default]
    Each,
    Set,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct FigureSpec {
    pub metric: Metric,
    pub relative_to: Option<String>,
    pub scale: Option<Scale>,
    pub series: Option<Vec<String>>,
    pub from_zero: Option<bool>,
    pub caption: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<FigureKind>,
    /// By name; by default all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub panels: Option<Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum FigureKind {
    /// A panel for each sweep, and for each value of its second axis
    Lines,
    /// The winner of each cell, and its margin
    Map,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct TableSpec {
    pub metric: Metric,
    pub title: Option<String>,
    pub series: Option<Vec<String>>,
    /// By algorithm, one value per point; `"-"` where the paper has none.
    pub published: BTreeMap<String, Vec<X>>,
    /// The unit and origin of those values.
    pub published_as: Option<String>,
}

/// A panel, with all that it inherits filled in.
pub(super) struct WholePanel<'a> {
    pub name: &'a str,
    pub algorithms: &'a [String],
    pub constraint: ConstraintName,
    pub alphabet: &'a AlphabetSpec,
    pub text: Option<&'a TextSpec>,
    pub patterns: Option<&'a PatternSpec>,
    pub sweep: Option<&'a Sweep>,
}

impl TableSpec {
    pub fn published_at(&self, algorithm: &str, point: usize) -> Option<&X> {
        self.published.iter().find(|(name, _)| name.eq_ignore_ascii_case(algorithm))?.1.get(point)
    }

    pub fn published_value(&self, algorithm: &str, point: usize) -> Option<f64> {
        self.published_at(algorithm, point)?.number()
    }
}

impl ConfigFile {
    /// A config without `[[panels]]` has one, which sets nothing.
    pub(super) fn panel_count(&self) -> usize {
        self.panels.len().max(1)
    }

    pub(super) fn panel(&self, index: usize) -> WholePanel<'_> {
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
    pub(super) fn key_in(&self, panel: usize, key: &str) -> String {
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
