//! The filters. Each passes over the text, and hands its candidates to the [verifier](super::verifier).

pub mod factors;
pub mod fallback;
pub mod fingerprints;
pub mod grams;
pub mod planes;
mod prior;
pub mod probes;
mod sampling;
pub mod teddy;
pub mod trigram_table;
pub mod trigrams;
