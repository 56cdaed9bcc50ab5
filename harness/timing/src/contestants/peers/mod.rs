//! Today's libraries, each used as its authors would for overlapping matches.
//!
//! They get help that `auto` does not: the text has one byte per letter, and a pattern's classes hold
//! only the bytes that occur in it.

mod aho_corasick;
#[cfg(feature = "hyperscan")]
mod hyperscan;
mod memmem;
mod regex;
#[cfg(feature = "sassy")]
mod sassy;
mod spelling;

use std::fmt::Write;

use indet_algorithms::{Pattern, Problem};
use indet_base::catalog::{HYPERSCAN, SASSY};

use super::{BuiltIn, Contestant, Unavailable};

/// The peers that are built in.
pub const BUILT: &[BuiltIn] = &[
    BuiltIn::new(memmem::PEER),
    BuiltIn::new(regex::PEER),
    aho_corasick::PEER,
    #[cfg(feature = "hyperscan")]
    hyperscan::PEER,
    #[cfg(feature = "sassy")]
    sassy::PEER,
];

/// The optional peers that this build lacks. Each has the name of its cargo feature.
pub fn lacking() -> impl Iterator<Item = Unavailable> {
    let is_lacking = |&name: &&str| BUILT.iter().all(|peer| peer.name() != name);
    [HYPERSCAN.name(), SASSY.name()].into_iter().filter(is_lacking).map(|name| Unavailable {
        name: name.into(),
        reason: format!("this build lacks the cargo feature `{name}`"),
    })
}

/// For each position, the bytes of the text that match it. Where none does, one that is not in the text.
fn classes(problem: &Problem, pattern: &Pattern) -> impl Iterator<Item = Vec<u8>> {
    pattern.accepted().map(|accepted| match *accepted & *problem.text.letters() {
        present if present.is_empty() => accepted.iter().take(1).collect(),
        present => present.iter().collect(),
    })
}

/// The pattern as a regular expression over bytes.
fn expression(problem: &Problem, pattern: &Pattern) -> String {
    let mut expression = String::new();
    for class in classes(problem, pattern) {
        expression.extend((class.len() > 1).then_some('['));
        class.iter().for_each(|byte| _ = write!(expression, "\\x{byte:02x}"));
        expression.extend((class.len() > 1).then_some(']'));
    }
    expression
}

fn lengths(problem: &Problem) -> Vec<usize> {
    problem.patterns.iter().map(Pattern::len).collect()
}

#[test]
fn every_use_of_a_peer_passes_the_conformance_suite() {
    let uses = BUILT.iter().flat_map(|peer| match peer.uses {
        [] => vec![peer.algorithm],
        uses => uses.iter().map(|one| one.algorithm).collect(),
    });
    let answered = indet_algorithms::conformance::check(&Vec::from_iter(uses), Default::default(), 13);
    assert!(answered.iter().all(|&cases| cases > 30), "{answered:?}");
}
