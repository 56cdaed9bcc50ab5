//! How to run, apart from what the configs say.

use std::path::PathBuf;

use indet_algorithms::SimdLevel;
use indet_results::Shard;

pub struct RunOptions {
    /// The folder that holds `results` and `figures`.
    pub out: PathBuf,
    pub label: Option<String>,
    pub resume: bool,
    /// Whether to take the place of the runs of another machine.
    pub force: bool,
    pub shard: Option<Shard>,
    pub allow_external: bool,
    /// Whether to count the contestants' work after timing it.
    pub explain: bool,
    pub simd: SimdLevel,
    /// The logical CPU to measure on.
    pub cpu: Option<usize>,
    /// How many times its usual time the run may take, to get clean samples.
    pub patience: f64,
    /// Whether to probe the core around each search.
    pub is_probed: bool,
    /// The command that continues this one.
    pub continuation: String,
}
