//! Reads alphabets and patterns as people type them, in a config or for `indet search`.
//!
//! Typed text and lists from files come in. Alphabets and patterns go out, or a refusal that says how to settle a
//! doubtful input. Read `patterns/mod.rs` first.

pub mod alphabets;
pub mod patterns;
pub mod simd;
pub mod text_files;
