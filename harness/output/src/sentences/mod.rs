//! Results in words: captions, answers, the set-up paragraph and its citations.

pub mod answers;
pub mod caption;
pub mod changes;
pub mod citations;
pub mod claims;
mod experiment;
pub mod marks;
pub mod remarks;
pub mod rival_ratios;
pub mod setup;
pub mod stretches;
mod texts;
pub mod workload;
