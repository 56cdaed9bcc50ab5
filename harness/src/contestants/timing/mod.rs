//! Times the searches of a pass, probes the core around them, and keeps them to its budget.

pub mod budget;
pub mod clock;
pub mod pass;
