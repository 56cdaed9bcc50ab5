//! A checked `[patterns]` table.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use indet_algorithms::Pattern;
use indet_corpora::{MAX_PATTERN_LETTERS, MAX_PATTERNS};

use super::limits::{SourceKey, check_ascii, check_one_amount, check_one_source, within};
use crate::file::inputs::PatternSpec;
use crate::{Fault, Mode, Place, Rate, fault};

#[derive(Clone)]
pub struct PatternPlan {
    pub source: PatternSource,
    /// The lengths to draw from, or to keep of a list.
    pub lengths: RangeInclusive<usize>,
    pub indeterminacy: Rate,
    /// The number of indeterminate letters in each pattern, in place of the rate.
    pub indeterminate_letters: Option<usize>,
    pub placements: usize,
    pub place: Place,
    pub mode: Mode,
}

#[derive(Clone)]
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

#[derive(Clone)]
pub enum PatternList {
    Typed(Vec<String>),
    /// `typed` is the path as the config has it.
    File {
        typed: String,
        path: PathBuf,
        /// If it is a table: those with the sequences, by number or heading.
        columns: Vec<String>,
    },
    Corpus(String),
}

impl PatternPlan {
    pub fn new(spec: &PatternSpec, folder: &Path) -> Result<Self, Fault> {
        check_keys(spec)?;
        let source = source(spec, folder).ok_or_else(incomplete)?;

        let lengths = match (spec.length.or(spec.min_length), spec.length.or(spec.max_length)) {
            (Some(shortest), Some(longest)) => shortest..=longest,
            (shortest, longest) if matches!(source, PatternSource::Listed { .. }) => {
                shortest.unwrap_or(1)..=longest.unwrap_or(Pattern::MAX_LENGTH)
            }
            _ => return Err(incomplete()),
        };
        if lengths.is_empty() {
            return Err(fault("patterns.min_length", "`min_length` is above `max_length`"));
        }
        let is_generated = !matches!(source, PatternSource::Listed { .. });
        if is_generated && source.least_count() * lengths.end() > MAX_PATTERN_LETTERS {
            let message = format!("the patterns pass the limit of {MAX_PATTERN_LETTERS} letters in all");
            return Err(fault("patterns.count", message));
        }

        Ok(Self {
            source,
            lengths,
            indeterminacy: spec.indeterminacy,
            indeterminate_letters: spec.indeterminate_letters,
            placements: spec.placements.unwrap_or(1),
            place: spec.place.unwrap_or_default(),
            mode: spec.mode,
        })
    }
}

impl PatternSource {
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

fn incomplete() -> Fault {
    fault("patterns", "[patterns] needs `list`, `file` or `corpus`, or else `count` and `length`")
}

/// Checks each key's limits, and that the keys go together.
fn check_keys(spec: &PatternSpec) -> Result<(), Fault> {
    within("patterns.count", spec.count, MAX_PATTERNS)?;
    within("patterns.placements", spec.placements, MAX_PATTERNS)?;
    within("patterns.length", spec.length, Pattern::MAX_LENGTH)?;
    within("patterns.min_length", spec.min_length, Pattern::MAX_LENGTH)?;
    within("patterns.max_length", spec.max_length, Pattern::MAX_LENGTH)?;

    let sources = [
        SourceKey { name: "list", length: spec.list.as_ref().map(Vec::len) },
        SourceKey::new("file", &spec.file),
        SourceKey::new("corpus", &spec.corpus),
        SourceKey::new("from", &spec.from),
        SourceKey {
            name: "random",
            length: spec.is_random().then(|| spec.listed_letters().map_or(1, str::len)),
        },
        SourceKey::new("periodic", &spec.periodic),
    ];
    check_one_source("patterns", &sources)?;
    check_one_amount("patterns", spec.indeterminacy, spec.indeterminate_letters)?;
    check_ascii("patterns.random", spec.listed_letters())?;
    check_ascii("patterns.periodic", spec.periodic.as_deref())?;

    let is_listed = spec.list.is_some() || spec.file.is_some() || spec.corpus.is_some();
    let is_periodic = spec.periodic.is_some();
    let has_range = spec.min_length.is_some() || spec.max_length.is_some();
    let misplaced = [
        ("length", spec.length.is_some() && (is_listed || has_range)),
        ("count", spec.count.is_some() && is_periodic),
        ("columns", spec.columns.is_some() && spec.file.is_none()),
        ("skip", spec.skip.is_some() && spec.from.is_none()),
        ("prefix", spec.prefix.is_some() && !is_periodic),
        ("suffix", spec.suffix.is_some() && !is_periodic),
    ];
    match misplaced.into_iter().find(|&(_, is_misplaced)| is_misplaced) {
        Some((key, _)) => Err(fault(
            format!("patterns.{key}"),
            format!("`{key}` does not go with the other keys of this [patterns] table"),
        )),
        None => Ok(()),
    }
}

/// `None` if the source needs a `count` and has none.
fn source(spec: &PatternSpec, folder: &Path) -> Option<PatternSource> {
    let listed = |list| PatternSource::Listed { list, count: spec.count };

    Some(if let Some(list) = &spec.list {
        listed(PatternList::Typed(list.clone()))
    } else if let Some(typed) = &spec.file {
        let columns = spec.columns.iter().flatten().map(ToString::to_string).collect();
        listed(PatternList::File { typed: typed.clone(), path: folder.join(typed), columns })
    } else if let Some(name) = &spec.corpus {
        listed(PatternList::Corpus(name.clone()))
    } else if spec.is_random() {
        PatternSource::Random { letters: spec.listed_letters().map(String::from), count: spec.count? }
    } else if let Some(unit) = &spec.periodic {
        PatternSource::Periodic {
            prefix: spec.prefix.clone(),
            unit: unit.clone(),
            suffix: spec.suffix.clone(),
        }
    } else if let Some(name) = &spec.from {
        PatternSource::FromCorpus { name: name.clone(), skip: spec.skip.unwrap_or(0), count: spec.count? }
    } else {
        PatternSource::FromText { count: spec.count? }
    })
}
