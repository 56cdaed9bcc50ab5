//! What every layer may use. Nothing here knows of experiments.

pub mod allocations;
pub mod escape;
mod failure;
pub mod files;
pub mod ledger;
pub mod lists;
pub mod machine;
pub mod number;
pub mod path_arguments;
pub mod prose;
pub mod scratch;
pub mod terminal;

pub use failure::{Failure, Result, check_known, unknown};
