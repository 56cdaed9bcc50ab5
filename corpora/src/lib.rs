//! The inputs of the indet harness: named corpora, one reader for every file, and seeded generators.
//!
//! ```
//! use indet_corpora::{Format, Reader};
//!
//! let mut reader = Reader::new("example", &b">one a note\r\nACG\r\nT\r\n"[..])?;
//! assert_eq!(reader.format(), Format::Fasta);
//! assert_eq!(reader.next_record()?, Some(&b"one"[..]));
//! let mut letters = Vec::new();
//! reader.read_letters(&mut letters, 100)?;
//! assert_eq!(letters, b"ACGT");
//! # Ok::<(), indet_corpora::Error>(())
//! ```
//!
//! This crate serves the harness. To search, use `indet-algorithms`.

#![warn(missing_docs)]

mod catalog;
mod decoding;
pub mod generate;
mod letters;
mod reading;

pub use catalog::{Corpus, Loaded};
pub use letters::{Strays, likely_alphabet, reserve};
pub use reading::files::{
    FileText, ListedPattern, MAX_PATTERN_LETTERS, MAX_PATTERNS, MAX_TEXT, read_book, read_pattern_entries,
    read_string, read_text_as,
};
pub use reading::sniff::Format;
pub use reading::{Observations, Reader};
use sha2::{Digest, Sha256};

/// Why an input cannot be had. The message names the cause and the place.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is missing, malformed or too large.
    #[error("{0}")]
    Input(String),
    /// The system failed to read or write.
    #[error("{0}")]
    Io(String),
}

/// The SHA-256 of `bytes`, in hexadecimal.
pub fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Runs the example of the README as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
