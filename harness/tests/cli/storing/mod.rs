//! What becomes of results on the disk, and on their way to other machines.

mod artifacts;
pub mod formats;
#[cfg(unix)]
mod keeping;
mod long_runs;
mod own_files;
mod replacing;
#[cfg(unix)]
mod travelling;
