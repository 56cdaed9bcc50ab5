//! The quantities that figures, tables and claims can be about.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Metric {
    /// Pattern preparation plus search
    #[default]
    Total,
    /// Search time
    Search,
    /// Pattern preparation time
    Prep,
    /// Text preparation time
    #[serde(rename = "text-prep")]
    TextPrep,
    /// The total time in cycles of the core, by the probes
    Cycles,
    /// Text bytes per second of search time
    Throughput,
    /// Bytes of the prepared patterns
    Memory,
    /// Text letters read per text position
    Reads,
    /// Occurrences, summed over the patterns
    Matches,
    /// Instructions of the search, counted by --explain
    Instructions,
    /// Its branches
    Branches,
    /// Its mispredicted branches, simulated
    Mispredictions,
    /// Its misses in the first caches, simulated
    #[serde(rename = "l1_misses")]
    #[value(name = "l1_misses")]
    L1Misses,
    /// Its misses in the last cache, simulated
    #[serde(rename = "ll_misses")]
    #[value(name = "ll_misses")]
    LlMisses,
    /// Preparation time in the model of the config's period
    #[serde(rename = "period_prep_ns")]
    #[value(name = "period_prep_ns")]
    PeriodPrep,
    /// Search time in that model
    #[serde(rename = "period_search_ns")]
    #[value(name = "period_search_ns")]
    PeriodSearch,
    /// Both together
    #[serde(rename = "period_total_ns")]
    #[value(name = "period_total_ns")]
    PeriodTotal,
}

impl Metric {
    /// The name in configs, in flags, and in the names of tables' files.
    pub fn key(self) -> String {
        self.to_possible_value().expect("no metric is hidden").get_name().into()
    }

    /// Whether it is timed on this machine, and so differs from one machine to the next.
    pub fn is_timed(self) -> bool {
        matches!(
            self,
            Self::Total | Self::Search | Self::Prep | Self::TextPrep | Self::Cycles | Self::Throughput
        )
    }

    /// Whether it comes from the search that counts reads and allocations.
    pub fn is_footprint(self) -> bool {
        matches!(self, Self::Memory | Self::Reads)
    }

    pub fn needs_counts(self) -> bool {
        !self.is_timed() && !matches!(self, Self::Memory | Self::Reads | Self::Matches)
    }

    pub fn is_higher_better(self) -> bool {
        self == Self::Throughput
    }

    pub fn is_better(self, value: f64, other: f64) -> bool {
        if self.is_higher_better() { value > other } else { value < other }
    }
}
