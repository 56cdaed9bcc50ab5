//! Works out what stored results show.
//!
//! Runs come in. What goes out is numbers and names, which the `output` layer puts into words: values with their
//! intervals, the answers to [`claims`], and the speed-ups between [`machines`]. Read `estimate.rs` first, since every
//! other file reckons with its [`Estimate`].

pub mod claims;
mod estimate;
pub mod machines;
pub mod period;
mod precision;
pub mod ranking;
pub mod relative;
mod values;

pub use self::estimate::Estimate;
pub use self::precision::Precision;
pub use self::values::{ValueSource, derived, estimate, leaders};
