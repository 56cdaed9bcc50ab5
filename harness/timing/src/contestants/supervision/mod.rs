//! Starts, feeds and ends the processes in which contestants run.

pub mod case_transfer;
pub mod process;
pub mod process_group;
