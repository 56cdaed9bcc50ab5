//! Everything that a config can time.
//!
//! The [`kinds`] implement [`Contestant`], with the help of [`timing`] and [`supervision`]. Above them, the
//! [`worker`] times the built-in ones in a process of their own, and [`counting`] runs them under Callgrind.

mod contestant;
mod kinds;
mod not_timed;
mod response;
pub mod supervision;
mod task;
pub mod timing;
pub mod worker;

pub use contestant::{Contestant, Countable, Ready, Timer};
#[cfg(test)]
pub use kinds::built_in::BuiltIn;
pub use kinds::{Identified, all, external, external_file, named};
pub use not_timed::{NotTimed, guarded};
pub use response::{Discrepancy, Guard, Response, Responses};
pub use task::{Task, TimingOptions};
