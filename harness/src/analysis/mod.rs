//! What stored results show: values with their uncertainty, verdicts, comparisons, and models of older machines.
//!
//! Everything here is numbers and names. The `output` layer puts them into words.

pub mod comparison;
#[cfg(test)]
mod coverage;
mod curves;
pub mod disturbance;
mod estimate;
pub mod finding;
pub mod fit;
mod judge;
pub mod model;
pub mod pairing;
pub mod ranking;
pub mod relative;
mod scope;
#[cfg(test)]
mod tests;
mod values;
pub mod verdict;

pub use estimate::Estimate;
pub use judge::{judge, judge_all, ratios_along};
pub use values::{ValueSource, counts_behind, derived, estimate, leaders};
