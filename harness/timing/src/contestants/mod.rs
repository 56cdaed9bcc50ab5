//! Everything that a config can time.
//!
//! A [`Task`] comes in, which is a case with its true occurrences. A [`Contestant`] is verified on it, and gives back a
//! [`Timer`] for its passes, or else the reason why it is [`NotTimed`]. Read `contestant.rs` first. `kinds` has a file
//! for each kind of contestant, which uses [`timing`] and [`supervision`]. The [`worker`] times the built-in ones in a
//! process of their own.

mod contestant;
mod kinds;
mod not_timed;
mod response;
pub mod supervision;
mod task;
pub mod timing;
pub mod worker;

pub use contestant::{Contestant, Countable, Ready, Timer};
pub use kinds::built_in::BuiltIn;
pub use kinds::{Identified, all, external, external_file, named};
pub use not_timed::{NotTimed, guarded};
pub use response::{Discrepancy, Guard, Response, Responses};
pub use task::{Task, TimingOptions};
