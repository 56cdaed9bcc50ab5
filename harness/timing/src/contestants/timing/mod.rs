//! Times the searches of a pass, each between two probes, and keeps the pass to its budget.

pub mod budget;
pub mod clock;
pub mod pass;
