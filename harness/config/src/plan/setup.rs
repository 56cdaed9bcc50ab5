//! What one point searches, and how often: as a sweep changes it, and as checked.

use std::path::Path;

use indet_corpora::generate::Stream;
use indet_input::alphabets::Base;
use serde::{Deserialize, Serialize};

use super::limits::within;
use super::patterns::PatternPlan;
use super::text::TextPlan;
use crate::changes::sampling::QUICK_LETTERS;
use crate::fault::plainly;
use crate::file::ConfigFile;
use crate::file::inputs::{PatternSpec, TextSpec};
use crate::{AlphabetSpec, ConstraintName, Fault, SetSize, X, fault};

pub const MAX_REPEATS: usize = 10_000;
pub const MAX_TRIALS: usize = 1000;
/// Even a quick run's text holds its longest pattern this many times.
const QUICK_WINDOWS: usize = 4;

/// A checked setup.
#[derive(Clone)]
pub struct Setup {
    pub seed: u64,
    pub repeats: usize,
    pub trials: usize,
    pub constraint: ConstraintName,
    pub alphabet: AlphabetSpec,
    pub sets: Option<RandomSets>,
    pub text: TextPlan,
    pub patterns: PatternPlan,
}

/// Indeterminate letters that are drawn anew in each trial.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RandomSets {
    pub count: usize,
    pub size: SetSize,
}

impl RandomSets {
    pub const USUAL_SIZE: SetSize = SetSize::Fixed(2);

    /// What depends on the text's letters is checked when they are known.
    fn check(spec: &AlphabetSpec) -> Result<Option<Self>, Fault> {
        within("alphabet.sets", spec.sets, 254)?;
        match (spec.sets, spec.set_size.unwrap_or(Self::USUAL_SIZE)) {
            (None, _) if spec.set_size.is_some() => {
                Err(fault("alphabet.set_size", "`set_size` needs `sets`, the number of such letters"))
            }
            (None, _) => Ok(None),
            (Some(_), _) if spec.base.is_some_and(|base| base != Base::Text) => Err(fault(
                "alphabet.sets",
                "`sets` needs the `text` alphabet; `dna` and `protein` have their own indeterminate letters",
            )),
            (Some(_), size) if size.ends()[0] < 2 => {
                Err(fault("alphabet.set_size", "an indeterminate letter has at least 2 members"))
            }
            (Some(_), size) if !size.ends().is_sorted() => {
                Err(fault("alphabet.set_size", "the least size comes first"))
            }
            (Some(count), size) => Ok(Some(Self { count, size })),
        }
    }
}

impl Setup {
    /// The setup of one trial, counted from 0. The first keeps the config's seed. Each later one has a
    /// seed made from it, which no config is likely to have.
    pub fn of_trial(&self, trial: usize) -> Self {
        if trial == 0 {
            return self.clone();
        }
        let mut stream = Stream::new(self.seed, &format!("trial {trial}"));
        Self { seed: u64::from_le_bytes(std::array::from_fn(|_| stream.below(256) as u8)), ..self.clone() }
    }

    /// A folder of books as a setup for each. Any other text stays as it is.
    pub fn one_per_book(self) -> Vec<Self> {
        self.text.one_per_book().into_iter().map(|text| Self { text, ..self.clone() }).collect()
    }
}

/// The keys that a sweep can change, as they are typed.
#[derive(Clone, Serialize, Deserialize)]
pub struct SetupSpec {
    seed: u64,
    repeats: usize,
    trials: usize,
    constraint: ConstraintName,
    alphabet: AlphabetSpec,
    text: TextSpec,
    patterns: PatternSpec,
}

impl SetupSpec {
    pub fn of_panel(file: &ConfigFile, index: usize) -> Result<Self, Fault> {
        let panel = file.panel(index);
        let missing = |table| fault(format!("panels.{index}"), format!("a [{table}] table is missing"));
        let sweeps_text = panel
            .sweep
            .iter()
            .flat_map(|sweep| sweep.parameters())
            .any(|(.., sweep)| sweep.parameter.starts_with("text."));

        Ok(Self {
            seed: file.seed,
            repeats: file.repeats,
            trials: file.trials,
            constraint: panel.constraint,
            alphabet: panel.alphabet.clone(),
            text: panel
                .text
                .cloned()
                .or(sweeps_text.then(TextSpec::default))
                .ok_or_else(|| missing("text"))?,
            patterns: panel.patterns.cloned().ok_or_else(|| missing("patterns"))?,
        })
    }

    /// A copy with `value` at the dotted key `parameter`.
    pub fn with(&self, parameter: &str, value: &X) -> Result<Self, String> {
        let mut tree = serde_json::json!(self);
        let mut slot = &mut tree;
        for key in parameter.split('.') {
            slot = match key.parse::<usize>() {
                Ok(end) => slot
                    .get_mut(end)
                    .ok_or(format!("`{parameter}` needs a range to be an end of, such as [2, 4]"))?,
                Err(_) => &mut slot[key],
            };
        }
        *slot = serde_json::json!(value);
        if slot.is_null() {
            return Err(format!("`{value}` is not a value for `{parameter}`"));
        }
        serde_json::from_value(tree).map_err(|error| plainly(&error.to_string()))
    }

    /// Paths are relative to `folder`.
    pub fn check(self, folder: &Path, is_quick: bool) -> Result<Setup, Fault> {
        within("repeats", Some(self.repeats), MAX_REPEATS)?;
        within("trials", Some(self.trials), MAX_TRIALS)?;
        let mut text = TextPlan::new(&self.text, folder)?;
        let patterns = PatternPlan::new(&self.patterns, folder)?;

        if is_quick {
            let longest_pattern = self.patterns.length.or(self.patterns.max_length).unwrap_or(0);
            text.cut_at = QUICK_LETTERS.max(QUICK_WINDOWS * longest_pattern);
        }
        let Self { seed, repeats, trials, constraint, alphabet, .. } = self;
        let sets = RandomSets::check(&alphabet)?;
        Ok(Setup { seed, repeats, trials, constraint, alphabet, sets, text, patterns })
    }
}
