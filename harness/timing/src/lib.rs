//! Verifies and times contestants. This is the only crate of the experiments that a clock or a counter sees, so it is
//! optimised fully.
//!
//! [`quality`] decides whether a sample is clean, [`contestants`] times one contestant on one case, and [`counting`]
//! counts the same code under Valgrind. Each imports only those before it.

mod allocations;
pub mod contestants;
pub mod counting;
pub mod quality;
