//! What stored results show: values with their uncertainty, verdicts, comparisons, and models of older machines.
//!
//! Everything here is numbers and names. The `output` layer puts them into words.

pub mod answer;
pub mod comparison;
#[cfg(test)]
mod coverage;
mod curves;
mod estimate;
pub mod fidelity;
mod judge;
pub mod model;
pub mod papers;
pub mod replay;
mod scope;
pub mod standing;
#[cfg(test)]
mod tests;
mod values;
pub mod verdict;

pub use estimate::Estimate;
pub use judge::judge_all;
pub use values::{counts_behind, derived, estimate, estimate_in, leaders};
