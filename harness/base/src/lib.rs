//! What every layer may use: failures, the terminal, escaping, numbers and lists, safe writes, and the facts of this machine.
//!
//! Nothing here knows of experiments, and each file stands alone. Read `failure.rs` first, since every fallible
//! function of the harness returns its [`Failure`].

mod built_in;
pub mod catalog;
pub mod escape;
mod failure;
pub mod files;
pub mod ledger;
pub mod lists;
pub mod machine;
pub mod number;
pub mod path_arguments;
pub mod progress;
pub mod prose;
pub mod rows;
pub mod scratch;
pub mod terminal;

pub use built_in::BuiltIn;
pub use failure::{Failure, Result, check_known, resolve, unknown};
