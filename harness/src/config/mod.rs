//! The config file as it is typed, and the checked plan that is made from it.
//!
//! A [`ConfigSource`] is parsed into loose types, and [`Plan::new`] turns those into types that cannot be
//! invalid. Later layers see only these: the [`Config`], which results store too, and the [`Point`]s.

pub mod books;
mod change;
mod checked;
mod claim;
mod claim_spec;
mod embedded;
mod entry;
mod fault;
mod file;
mod home;
mod metric;
mod period;
mod plan;
mod portable;
mod sampling;
mod setup;
mod source;
mod sweep;
mod values;
mod variants;
mod variation;
mod workload;

pub use change::Change;
pub use checked::Config;
pub use claim::{Basis, Bounds, Claim, Direction, Form, Group, Over, Pair, Setting, TrendSeries};
pub use embedded::built_in_config;
pub use entry::{Best, Code, Entry, External, Language};
pub use fault::{Fault, fault};
pub use file::{
    AlphabetSpec, ConstraintName, FigureKind, FigureSpec, Mode, ModelName, Place, RandomLetters, Stretch,
    TableSpec, is_one,
};
pub use metric::Metric;
pub use period::{Cache, CountLimits, Cycles, Period};
pub use plan::{Plan, Point};
pub use portable::{PortableConfig, Role};
pub use sampling::Sampling;
pub use setup::{
    MAX_REPEATS, MAX_TRIALS, Origin, PatternList, PatternSource, RandomSets, Setup, StoredText, TextSource,
};
pub use source::{ConfigSource, built_in};
pub use sweep::{Scale, Sweep};
pub use values::{Rate, SetSize, X};
pub use workload::Workload;
