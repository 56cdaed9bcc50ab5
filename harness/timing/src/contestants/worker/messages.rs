//! What the run and its worker say to each other, as lines of JSON.

use std::time::Duration;

use indet_results::Trial;
use serde::{Deserialize, Serialize};

use crate::contestants::task::Digest;
use crate::contestants::{NotTimed, TimingOptions};
use crate::quality::{Part, Timing};

/// The first message. The case follows it.
#[derive(Serialize, Deserialize)]
pub struct Load {
    pub simd: String,
    pub budget: Duration,
    pub timing: TimingOptions,
    pub expected: Vec<Digest>,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Asks it to verify the algorithm of this name.
    Verify(String),
    Pass(String, Vec<Part>),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Loaded,
    /// The worker is still at work, and the next reply is due within this time.
    Allow(Duration),
    Ready {
        trial: Trial,
        detail: String,
        is_divisible: bool,
    },
    Passed(Vec<Timing>),
    Failed(NotTimed),
}
