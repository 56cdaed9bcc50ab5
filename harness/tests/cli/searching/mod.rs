//! `indet search`, and the files and patterns that it reads.

mod matching;
mod reading;
