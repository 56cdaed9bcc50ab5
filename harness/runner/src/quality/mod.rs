//! Sample quality: everything that decides whether a sample is clean, which means that it had its core to itself.
//!
//! A probe runs before and after each search, and gives the state of the core. The [`Monitor`] marks each
//! timing by that state, and waits for a free core while the run's patience lasts. [`Timings`] then joins the
//! marked timings of a trial into the samples that results store.
//!
//! Read `monitor.rs` first: [`Monitor::judge`] has the rule.

pub mod cores;
pub mod full_width;
mod host;
mod monitor;
pub mod patience;
mod pauses;
mod threads;
mod timings;

pub use self::host::{Host, RealHost};
pub use self::monitor::Monitor;
pub use self::timings::{JudgedTiming, Timings, passes_per_sample};
