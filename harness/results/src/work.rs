//! The work of a pass, as Callgrind counts it.

use std::ops::Add;

use indet_config::{CountLimits, Period};
use serde::{Deserialize, Serialize};

/// How a run was explained.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Explained {
    pub valgrind: String,
    pub sample: CountLimits,
    /// The machine whose caches were simulated, as it was described then.
    pub period: Option<Period>,
    /// The caches that were simulated. Without a period they are Valgrind's choice, and need not be the CPU's.
    pub caches: Option<String>,
    /// The vector level that was counted, if Valgrind lacks the one that was timed.
    pub simd: Option<String>,
    /// The user's files that were counted in a build for an older CPU.
    pub rebuilt: Vec<String>,
}

impl Explained {
    /// How the code that was counted differs from that which was timed.
    pub fn departures(&self) -> Vec<String> {
        let departures = [
            self.simd.as_ref().map(|level| {
                format!("vector code is counted with {}, the most that Valgrind runs", level.to_uppercase())
            }),
            (!self.rebuilt.is_empty()).then(|| {
                "source files are counted in a build for an older CPU, where Valgrind needs that".into()
            }),
        ];
        departures.into_iter().flatten().collect()
    }
}

/// One pass over a trial's patterns. Where a sample was counted, it is scaled up to the whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    /// Absent for a C file that does not mark it.
    pub prep: Option<Counts>,
    pub search: Counts,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CountedPhase {
    Prep,
    #[default]
    Search,
}

impl Work {
    pub fn add(&mut self, phase: CountedPhase, counts: Counts) {
        let sum = match phase {
            CountedPhase::Prep => self.prep.get_or_insert_default(),
            CountedPhase::Search => &mut self.search,
        };
        *sum = *sum + counts;
    }

    pub fn total(&self) -> Counts {
        self.prep.map_or(self.search, |prep| prep + self.search)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    pub instructions: u64,
    pub branches: u64,
    pub mispredictions: u64,
    pub l1_misses: u64,
    pub ll_misses: u64,
}

impl Counts {
    fn to_array(self) -> [u64; 5] {
        [self.instructions, self.branches, self.mispredictions, self.l1_misses, self.ll_misses]
    }

    fn from_array([instructions, branches, mispredictions, l1_misses, ll_misses]: [u64; 5]) -> Self {
        Self { instructions, branches, mispredictions, l1_misses, ll_misses }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self::from_array(self.to_array().map(|count| (count as f64 * factor).round() as u64))
    }
}

impl Add for Counts {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (ours, theirs) = (self.to_array(), other.to_array());
        Self::from_array(std::array::from_fn(|index| ours[index].saturating_add(theirs[index])))
    }
}
