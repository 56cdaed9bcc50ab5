//! The tables `[alphabet]`, `[text]` and `[patterns]`, as they are typed.

use std::collections::BTreeMap;

use indet_algorithms::Alphabet;
use indet_input::alphabets::Base;
use indet_input::text_files::FormatName;
use serde::{Deserialize, Serialize};

use crate::{Fault, Rate, SetSize, X, fault};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct AlphabetSpec {
    /// The alphabet that the letters are added to; by default `text`.
    pub base: Option<Base>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub letters: BTreeMap<String, String>,
    pub dont_care: Option<String>,
    /// The share of the alphabet that is indeterminate, but in neither text nor pattern.
    pub unused: Rate,
    /// How many random sets of the text's letters become letters, and how many members each has.
    pub sets: Option<usize>,
    pub set_size: Option<SetSize>,
}

impl AlphabetSpec {
    /// The alphabet with the letters that the table declares, but not yet with the random ones.
    pub fn declared(&self) -> Result<Alphabet, Fault> {
        let alphabet = self.base.unwrap_or_default().declare(&self.letters, self.dont_care.as_deref());
        alphabet.map_err(|bad| fault(format!("alphabet.{}", bad.key), bad.message))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct TextSpec {
    pub corpus: Option<String>,
    pub file: Option<String>,
    pub folder: Option<String>,
    pub random: Option<RandomLetters>,
    pub periodic: Option<String>,
    pub copies: Option<usize>,
    pub length: Option<usize>,
    pub indeterminacy: Rate,
    pub stretch: Option<Stretch>,
    pub wrap: Option<usize>,
    pub fibonacci: Option<String>,
    pub format: Option<FormatName>,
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
pub struct PatternSpec {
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
    pub place: Option<Place>,
    pub columns: Option<Vec<X>>,
    pub indeterminate_letters: Option<usize>,
}

/// What random patterns are drawn from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected the letters in quotes, or `true` for those of the text")]
pub enum PatternLetters {
    OfText(bool),
    Listed(String),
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
