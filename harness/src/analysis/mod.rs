//! What stored results show: values with their uncertainty, verdicts, comparisons, and models of older machines.
//!
//! Everything here is numbers and names. The `output` layer puts them into words.

pub mod claims;
mod estimate;
pub mod fit;
pub mod machines;
pub mod model;
pub mod ranking;
pub mod relative;
mod values;

pub use self::estimate::Estimate;
pub use self::values::{ValueSource, counts_behind, derived, estimate, leaders};
