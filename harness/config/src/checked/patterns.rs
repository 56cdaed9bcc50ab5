//! A checked `[patterns]` table.

use std::ops::RangeInclusive;

use indet_algorithms::Pattern;

use crate::file::inputs::{PatternLetters, PatternSpec};
use crate::{Fault, Mode, Place, Rate, X, fault};

#[derive(Clone, Debug, PartialEq)]
pub struct PatternPlan {
    pub source: PatternSource,
    /// The lengths to draw from, or to keep of a list.
    pub lengths: RangeInclusive<usize>,
    pub indeterminacy: Rate,
    /// If so, an axis shows the rate, and even 0 must be true.
    pub is_rate_swept: bool,
    /// The number of indeterminate letters in each pattern, in place of the rate.
    pub indeterminate_letters: Option<usize>,
    pub placements: usize,
    pub place: Place,
    pub mode: Mode,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PatternSource {
    /// All of a list, or a random choice of `count`.
    Listed {
        list: PatternList,
        count: Option<usize>,
    },
    /// Random patterns, by default over the text's base letters.
    Random {
        letters: Option<String>,
        count: usize,
    },
    Periodic {
        prefix: Option<String>,
        unit: String,
        suffix: Option<String>,
    },
    /// Windows of the point's own text.
    FromText {
        count: usize,
    },
    /// Windows of a corpus, after its first `skip` letters.
    FromCorpus {
        name: String,
        skip: usize,
        count: usize,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum PatternList {
    Typed(Vec<String>),
    File {
        /// From the config's folder.
        path: String,
        /// If it is a table: those with the sequences, by number or heading.
        columns: Vec<String>,
    },
    Corpus(String),
}

impl PatternPlan {
    /// Whether it asks for any indeterminate letters.
    pub fn is_blurred(&self) -> bool {
        self.indeterminacy > Rate(0.0) || self.indeterminate_letters > Some(0)
    }

    pub(super) fn new(spec: PatternSpec) -> Result<Self, Fault> {
        let incomplete =
            || fault("patterns", "[patterns] needs `list`, `file` or `corpus`, or else `count` and `length`");
        let source = source(spec.clone()).ok_or_else(incomplete)?;
        let lengths = match (spec.length.or(spec.min_length), spec.length.or(spec.max_length)) {
            (Some(shortest), Some(longest)) => shortest..=longest,
            (shortest, longest) if matches!(source, PatternSource::Listed { .. }) => {
                shortest.unwrap_or(1)..=longest.unwrap_or(Pattern::MAX_LENGTH)
            }
            _ => return Err(incomplete()),
        };
        let PatternSpec { indeterminacy, indeterminate_letters, mode, .. } = spec;
        let (placements, place) = (spec.placements.unwrap_or(1), spec.place.unwrap_or_default());
        Ok(Self {
            source,
            lengths,
            indeterminacy,
            is_rate_swept: false,
            indeterminate_letters,
            placements,
            place,
            mode,
        })
    }
}

impl PatternSource {
    pub fn corpus(&self) -> Option<&str> {
        match self {
            Self::Listed { list: PatternList::Corpus(name), .. } | Self::FromCorpus { name, .. } => {
                Some(name)
            }
            _ => None,
        }
    }

    /// How many patterns it must give at least.
    pub fn least_count(&self) -> usize {
        match *self {
            Self::Listed { count: None, .. } | Self::Periodic { .. } => 1,
            Self::Listed { count: Some(count), .. }
            | Self::Random { count, .. }
            | Self::FromText { count }
            | Self::FromCorpus { count, .. } => count,
        }
    }
}

/// `None` if the source needs a `count` and has none.
fn source(spec: PatternSpec) -> Option<PatternSource> {
    let (count, skip) = (spec.count, spec.skip.unwrap_or(0));
    let listed = |list| PatternSource::Listed { list, count };
    Some(match spec {
        PatternSpec { list: Some(list), .. } => listed(PatternList::Typed(list)),
        PatternSpec { file: Some(path), columns, .. } => {
            listed(PatternList::File { path, columns: columns.iter().flatten().map(X::to_string).collect() })
        }
        PatternSpec { corpus: Some(name), .. } => listed(PatternList::Corpus(name.to_lowercase())),
        PatternSpec { random: Some(PatternLetters::Listed(letters)), .. } => {
            PatternSource::Random { letters: Some(letters), count: count? }
        }
        PatternSpec { random: Some(PatternLetters::OfText(true)), .. } => {
            PatternSource::Random { letters: None, count: count? }
        }
        PatternSpec { periodic: Some(unit), prefix, suffix, .. } => {
            PatternSource::Periodic { prefix, unit, suffix }
        }
        PatternSpec { from: Some(name), .. } => {
            PatternSource::FromCorpus { name: name.to_lowercase(), skip, count: count? }
        }
        _ => PatternSource::FromText { count: count? },
    })
}
