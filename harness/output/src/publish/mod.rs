//! Puts a figure, its tables and its sentences together, as files and for the terminal.

pub mod comparison;
pub mod experiment;
mod files;
pub mod hardware;
mod summary;
