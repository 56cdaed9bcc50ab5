//! Replays counted work on a period machine: each event costs a fixed number of cycles.

use indet_config::{Cycles, Period};
use indet_results::Counts;

/// An event that the model charges for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cost {
    Instruction,
    Misprediction,
    L1Miss,
    LlMiss,
}

impl Cost {
    pub const ALL: [Self; 4] = [Self::Instruction, Self::Misprediction, Self::L1Miss, Self::LlMiss];

    pub fn events(self, counts: &Counts) -> u64 {
        match self {
            Self::Instruction => counts.instructions,
            Self::Misprediction => counts.mispredictions,
            Self::L1Miss => counts.l1_misses,
            Self::LlMiss => counts.ll_misses,
        }
    }

    fn cycles(self, cycles: Cycles) -> f64 {
        match self {
            Self::Instruction => cycles.instruction,
            Self::Misprediction => cycles.misprediction,
            Self::L1Miss => cycles.l1_miss,
            Self::LlMiss => cycles.ll_miss,
        }
    }
}

/// What events cost on one machine.
#[derive(Clone, Copy, PartialEq)]
pub struct PeriodModel {
    cycles: Cycles,
    megahertz: f64,
    /// The share by which a time may be off, if that is known.
    pub error: Option<f64>,
}

impl PeriodModel {
    pub fn of(period: &Period) -> Self {
        Self { cycles: period.cycles, megahertz: period.megahertz, error: None }
    }

    /// The nanoseconds that one kind of event takes.
    pub fn part(self, cost: Cost, counts: &Counts) -> f64 {
        cost.events(counts) as f64 * cost.cycles(self.cycles) * 1e3 / self.megahertz
    }

    pub fn nanoseconds(self, counts: &Counts) -> f64 {
        Cost::ALL.iter().map(|&cost| self.part(cost, counts)).sum()
    }
}
