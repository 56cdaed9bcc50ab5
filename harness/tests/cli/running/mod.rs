//! From a config to a finished run.

mod clean_samples;
mod commands;
mod configs;
mod explaining;
mod generated;
mod isolation;
mod machines;
mod precision;
mod rates;
mod runs;
mod trials;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod valgrind;
mod varying;
