//! Turns the text of a config and the command line's changes into a checked [`Plan`].
//!
//! A [`ConfigSource`] is parsed into the loose types of `file`, where any key may be missing. `changes` applies the
//! command line, and `plan` checks the outcome, with the help of `claims`. Later layers see only checked types: the
//! [`Config`], which results store too, and the [`Point`]s. Read `source.rs` first, and then `plan/mod.rs`.

mod changes;
mod claims;

mod fault;
mod file;
mod metric;
mod plan;
mod source;
mod values;

pub use self::changes::Change;
pub use self::changes::sampling::Sampling;
pub use self::claims::{Basis, Bounds, Claim, Direction, Form, Group, Over, Pair, Setting, TrendSeries};
pub use self::fault::{Fault, fault};
pub use self::file::entry::{Best, Code, Entry, External, Language};
pub use self::file::figure::{FigureKind, FigureSpec, TableSpec};
pub use self::file::inputs::{AlphabetSpec, Mode, Place, RandomLetters, Stretch};
pub use self::file::paths::Role;
pub use self::file::period::{Cache, CountLimits, Cycles, Period};
pub use self::file::sweep::{Scale, Sweep};
pub use self::file::{ConstraintName, ModelName, is_one};
pub use self::metric::Metric;
pub use self::plan::checked::Config;
pub use self::plan::patterns::{PatternList, PatternSource};
pub use self::plan::portable::PortableConfig;
pub use self::plan::setup::{MAX_REPEATS, MAX_TRIALS, RandomSets, Setup};
pub use self::plan::text::{Origin, StoredText, TextSource};
pub use self::plan::workload::Workload;
pub use self::plan::{Plan, Point, books};
pub use self::source::{ConfigSource, built_in, built_in_config};
pub use self::values::{Rate, SetSize, X};
