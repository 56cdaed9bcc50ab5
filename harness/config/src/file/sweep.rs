//! A `[sweep]` table, and its second axis.

use indet_base::number::plain;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::parameters::{PARAMETERS, ValueKind};
use crate::{Fault, X, fault};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    pub parameter: String,
    pub values: Vec<X>,
    /// What the axis shows for each value.
    pub names: Option<Vec<String>>,
    pub label: Option<String>,
    pub scale: Option<Scale>,
    /// A second axis: the sweep is made once for each of its values.
    pub by: Option<Box<Sweep>>,
    /// Another parameter, which takes its values in step with these. It may have one in turn.
    pub with: Option<Box<Sweep>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    Linear,
    Log,
}

impl Sweep {
    /// Whether it sets the `key` of the config.
    pub fn varies(&self, key: &str) -> bool {
        self.parameters().any(|(.., sweep)| sweep.parameter == key)
    }

    /// Itself and then its second axis, each with its key in a config.
    pub fn axes(&self) -> impl Iterator<Item = (&'static str, &Self)> {
        [("sweep", self)].into_iter().chain(self.by.as_deref().map(|by| ("sweep.by", by)))
    }

    /// Itself and all that move in step with it.
    pub fn in_step(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |sweep| sweep.with.as_deref())
    }

    /// Everything that is swept, each with its key in a config and the index of its axis.
    pub fn parameters(&self) -> impl Iterator<Item = (String, usize, &Self)> {
        self.axes().enumerate().flat_map(|(axis, (key, sweep))| {
            sweep
                .in_step()
                .enumerate()
                .map(move |(depth, sweep)| (key.to_owned() + &".with".repeat(depth), axis, sweep))
        })
    }

    /// One of its values, as axes and tables show it.
    pub fn name_of(&self, step: usize, value: &X) -> String {
        match (self.names.as_ref().and_then(|names| names.get(step)), value.number()) {
            (Some(name), _) => name.clone(),
            (None, Some(number)) => self.shown(number),
            (None, None) => value.to_string(),
        }
    }

    pub fn shown(&self, number: f64) -> String {
        if self.is_over_a_rate() { format!("{}%", plain(100.0 * number)) } else { plain(number) }
    }

    /// The label of its axis.
    pub fn label(&self) -> &str {
        self.label.as_deref().or(self.described().1).unwrap_or(&self.parameter)
    }

    /// What is swept, as a sentence calls it.
    pub fn quantity(&self) -> &str {
        self.described().2
    }

    /// What follows one of its numbers in running text, if that has a usual word.
    pub fn unit(&self) -> Option<&'static str> {
        match self.described().0 {
            ValueKind::Count(unit) => Some(unit),
            ValueKind::Rate => Some("indeterminate letters"),
            ValueKind::Other => None,
        }
    }

    pub fn is_over_a_rate(&self) -> bool {
        self.described().0 == ValueKind::Rate
    }

    fn described(&self) -> (ValueKind, Option<&'static str>, &str) {
        match PARAMETERS.iter().find(|(key, ..)| *key == self.parameter) {
            Some(("text.random", ..)) if matches!(self.values[..], [X::Whole(_), ..]) => {
                (ValueKind::Other, Some("Alphabet size"), "the size of the alphabet")
            }
            Some(&(_, kind, label, words)) => (kind, label, words),
            None => (ValueKind::Other, None, &self.parameter),
        }
    }

    pub fn check(&self) -> Result<(), Fault> {
        for (key, axis) in self.axes() {
            let refuse = |name, message: String| Err(fault(format!("{key}.{name}"), message));
            let is_positive = axis.values.iter().all(|x| x.number().is_some_and(|x| x > 0.0));
            if axis.values.is_empty() {
                return refuse("values", "a sweep needs at least one value".into());
            } else if axis.names.as_ref().is_some_and(|names| names.len() != axis.values.len()) {
                return refuse(
                    "names",
                    format!("`names` needs {} entries, one per value", axis.values.len()),
                );
            } else if axis.scale == Some(Scale::Log) && !is_positive {
                return refuse("scale", "a log scale needs values above 0".into());
            }
        }
        if self.by.as_ref().is_some_and(|by| by.by.is_some()) {
            return Err(fault("sweep.by.by", "a sweep has two axes at most; use [[panels]] for a third"));
        } else if let Some((key, _, sweep)) =
            self.parameters().duplicates_by(|&(.., sweep)| &sweep.parameter).next()
        {
            return Err(fault(format!("{key}.parameter"), format!("`{}` is swept twice", sweep.parameter)));
        }
        self.check_steps()
    }

    fn check_steps(&self) -> Result<(), Fault> {
        let lengths = Vec::from_iter(self.axes().map(|(_, axis)| axis.values.len()));
        for (key, axis, sweep) in self.parameters().filter(|(key, ..)| key.ends_with("with")) {
            let refuse = |name, message: String| Err(fault(format!("{key}.{name}"), message));
            if sweep.values.len() != lengths[axis] {
                return refuse(
                    "values",
                    format!("`with` needs {} values, one for each of its sweep's", lengths[axis]),
                );
            } else if sweep.by.is_some() || sweep.names.is_some() || sweep.scale.is_some() {
                return refuse(
                    "parameter",
                    "`with` is no axis, so it takes no `by`, `names` or `scale`".into(),
                );
            }
        }
        Ok(())
    }
}
