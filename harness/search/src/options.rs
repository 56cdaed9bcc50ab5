//! What a search is asked to do.

use std::ffi::OsString;
use std::path::PathBuf;

use indet_algorithms::{Algorithm, SimdLevel};
use indet_input::alphabets::Base;
use indet_input::text_files::FormatName;

pub struct SearchOptions {
    pub patterns: PatternInput,
    /// The columns of a table of patterns that hold the sequences, by number or heading.
    pub columns: Vec<String>,
    /// The column that holds the patterns' names.
    pub name_column: Option<String>,
    /// `-` is standard input.
    pub files: Vec<PathBuf>,
    pub algorithm: Algorithm,
    /// By default each file's letters decide.
    pub alphabet: Option<Base>,
    /// Declarations such as `X=ab`.
    pub letters: Vec<String>,
    pub dont_care: Option<String>,
    pub constraint: Constraint,
    /// By default both strands of DNA.
    pub strand: Option<Strand>,
    /// By default `Within` for sequences, and `Intersect` for text.
    pub rule: Option<MatchRule>,
    pub only_counts: bool,
    /// By default each file's first lines decide.
    pub format: Option<FormatName>,
    pub threads: usize,
    /// How many letters a thread takes at a time.
    pub chunk_letters: usize,
    pub simd: SimdLevel,
}

pub enum PatternInput {
    Typed(Vec<OsString>),
    File(PathBuf),
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Constraint {
    /// Each position is matched on its own
    None,
    /// An indeterminate letter has one value within an occurrence
    Local,
    /// The same, and the occurrences are counted by what they spell
    Global,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Strand {
    Forward,
    Both,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum MatchRule {
    /// Two letters match if their sets intersect
    Intersect,
    /// The text letter's set must lie inside the pattern letter's
    Within,
}
