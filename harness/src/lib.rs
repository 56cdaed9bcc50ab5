//! The `indet` command: it reproduces five papers on string matching, and tests their claims.
//!
//! Data flows one way: config → cases → verified samples → stored results → claims, figures, report.
//! The command line is this crate's only interface. To search from Rust, use `indet-algorithms`.

mod analysis;
mod basics;
mod case;
mod catalog;
mod check;
mod commands;
mod config;
mod contestants;
mod counting;
mod input;
mod output;
mod quality;
mod results;
mod runner;
mod search;
mod study;

use std::process::ExitCode;

use basics::{Failure, scratch, terminal};

/// Runs the command line of this process.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let outcome = commands::cli::run();
    scratch::remove_all();
    match outcome {
        Ok(()) | Err(Failure::PipeClosed) => ExitCode::SUCCESS,
        Err(Failure::Input(message)) => fail(&message, 2),
        Err(Failure::Run(message)) => fail(&message, 1),
    }
}

fn fail(message: &str, status: u8) -> ExitCode {
    terminal::tell("error", message);
    ExitCode::from(status)
}

/// The entry points of the fuzz targets. They must not panic, whatever the bytes.
#[cfg(any(test, fuzzing))]
pub mod fuzz;
