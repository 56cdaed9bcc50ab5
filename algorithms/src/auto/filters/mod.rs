//! The filters. Each passes over the text, and hands its candidates to the [verifier](super::verifier).

pub mod fallback;
pub mod frequencies;
pub mod grams;
pub mod planes;
pub mod probes;
mod set_test;
pub mod teddy;
pub mod transposer;
pub mod trigram_table;
pub mod trigrams;
