//! Reads alphabets and patterns as people type them, in a config or for `indet search`.
//!
//! Typed text and lists from files come in. Alphabets and patterns go out, with notices that say how a doubtful input was
//! understood. Read `patterns/mod.rs` first.

pub mod alphabets;
pub mod notices;
pub mod patterns;
