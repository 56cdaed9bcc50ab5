//! Results in words: captions, verdicts, the set-up paragraph and its citations.

pub mod answers;
pub mod caption;
pub mod citations;
pub mod claims;
mod experiment;
pub mod period_verdicts;
mod readings;
pub mod remarks;
pub mod setup;
mod texts;
pub mod verdicts;
mod words;
pub mod workload;
