//! Results in words: captions, verdicts, the set-up paragraph and its citations.

pub mod caption;
pub mod citations;
pub mod claims;
pub mod period_verdicts;
pub mod remarks;
pub mod setup;
pub mod verdicts;
pub mod workload;
