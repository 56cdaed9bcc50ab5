//! Pattern matching on *indeterminate* strings, whose letters are sets.
//!
//! Two letters match if their sets intersect: in DNA, `R` is {A, G}, so it matches `A`, `G`, `N` and
//! `K`. Every occurrence is reported, overlapping ones too, and positions are 0-based.
//!
//! # Searching
//!
//! [`Finder`] searches raw bytes for one pattern or a set, with the CPU's vector instructions.
//!
//! ```
//! use indet_algorithms::{Alphabet, Finder, Pattern};
//!
//! let dna = Alphabet::dna();
//! let finder = Finder::new(&[Pattern::parse(&dna, "GGAN")?]);
//! let starts: Vec<usize> = finder.find_iter(b"GGANTggact").map(|hit| hit.start).collect();
//! assert_eq!(starts, [0, 5]);
//! assert_eq!(finder.count(b"GGANTggact"), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The papers' algorithms
//!
//! [`Algorithm::all`] lists them. Each declares what it serves and declines the rest.
//!
//! ```
//! use indet_algorithms::{Algorithm, Alphabet, Pattern, Problem, Text};
//!
//! let alphabet = Alphabet::text().with_letters([(b'5', "12")])?;
//! let text = Text::new(&alphabet, b"1122".to_vec());
//! let patterns = [Pattern::parse(&alphabet, "152")?];
//! let problem = Problem::new(&text, &patterns);
//!
//! assert_eq!(Algorithm::named("bms_2q").unwrap().find(&problem)?.len(), 2);
//! assert!(Algorithm::named("horspool").unwrap().find(&problem).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The crate does no I/O and reads no clock. Through the `log` crate, at the debug level, [`Finder`] tells which
//! filters it chose and why.

#![warn(missing_docs)]

mod algorithm;
mod alphabet;
mod auto;
pub mod borders;
mod buckets;
mod byte_set;
#[cfg(any(test, feature = "conformance"))]
pub mod conformance;
mod layout;
mod local;
mod matcher;
mod papers;
mod pattern;
pub mod primes;
mod problem;
mod reference;
mod registry;
mod rivals;
mod simd;
mod tape;
mod text;

pub use algorithm::{Algorithm, Unsupported};
pub use alphabet::{Alphabet, AlphabetError};
pub use auto::{FindIter, Finder, FinderOptions};
pub use byte_set::ByteSet;
pub use matcher::{Haystack, Hit, Matcher, Sink};
pub use pattern::{Pattern, PatternError};
pub use problem::{Constraint, Model, Problem};
pub use reference::{reference_search, reference_search_up_to};
pub use simd::SimdLevel;
pub use text::Text;

/// Where the algorithm `name` finds `pattern` in the DNA `text`. Keeps the algorithms' doctests short.
#[doc(hidden)]
pub fn example(name: &str, pattern: &str, text: &str) -> Vec<usize> {
    let algorithm = Algorithm::named(name).expect("a registered name");
    let dna = Alphabet::dna();
    let text = Text::new(&dna, text.into());
    let patterns = [Pattern::parse(&dna, pattern).expect("a DNA pattern")];
    let problem = Problem::new(&text, &patterns).with_constraint(algorithm.constraint().unwrap_or_default());
    algorithm.find(&problem).expect("a supported input").iter().map(|hit| hit.start).collect()
}

/// Runs the example of the README as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
