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

use std::fmt::Write;

use indet_algorithms::{Pattern, Problem};

use super::Contestant;

pub fn all() -> [Contestant; 5] {
    [
        Contestant::Library(memmem::PEER),
        Contestant::Library(regex::PEER),
        Contestant::Library(aho_corasick::PEER),
        #[cfg(feature = "hyperscan")]
        Contestant::Library(hyperscan::PEER),
        #[cfg(not(feature = "hyperscan"))]
        Contestant::NotBuilt("hyperscan"),
        #[cfg(feature = "sassy")]
        Contestant::Library(sassy::PEER),
        #[cfg(not(feature = "sassy"))]
        Contestant::NotBuilt("sassy"),
    ]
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
fn peers_pass_the_conformance_suite() {
    let peers = all()
        .into_iter()
        .filter_map(|peer| if let Contestant::Library(algorithm) = peer { Some(algorithm) } else { None });
    let peers: Vec<_> = peers.collect();
    let answered = indet_algorithms::conformance::check(&peers, Default::default(), 13);
    assert!(answered.iter().all(|&cases| cases > 30), "{answered:?}");
}
