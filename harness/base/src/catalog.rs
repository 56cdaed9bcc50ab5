//! The entry of every contestant that comes with indet: its name, printed name, source and traits.
//!
//! Those of the algorithms are in their registry, and the others are here. They stand apart from the code
//! that runs them, so that a build without a peer can still show its results.

use indet_algorithms::Model::{self, Exact, M3};
use indet_algorithms::{Algorithm, Unsupported};

pub const MEMMEM: Algorithm = entry("memmem", "the crate memchr", Exact).citing(&["crate-memchr"]);
pub const REGEX: Algorithm = entry("regex", "the crate regex", M3)
    .citing(&["crate-regex"])
    .for_sets()
    .limited("an automaton of 256 MB");
pub const AHO_CORASICK: Algorithm = entry("aho_corasick", "the crate aho-corasick", M3)
    .printed_as("aho-corasick")
    .citing(&["aho1975", "crate-aho-corasick"])
    .for_sets()
    .limited("spelling out the sets may add a million letters");
pub const HYPERSCAN: Algorithm = entry("hyperscan", "Intel Hyperscan", M3)
    .printed_as("Hyperscan")
    .citing(&["wang2019"])
    .for_sets()
    .limited("what its compiler accepts");
pub const SASSY: Algorithm = entry("sassy", "the crate sassy", M3)
    .printed_as("Sassy")
    .citing(&["crate-sassy"])
    .limited("sets only in IUPAC DNA without gaps");
pub const GREP: Algorithm = entry("grep", "an outside program", Exact).citing(&["gnu-grep"]);
pub const AGREP: Algorithm = entry("agrep", "an outside program", Exact).citing(&["wu1992agrep"]);
/// The contestant that only reads the text. It is a yardstick, and never wins.
pub const READ_LIMIT: Algorithm =
    entry("read_limit", "the machine's read speed", M3).printed_as("Read limit");

/// The name of our own matcher.
pub const AUTO: &str = "auto";
/// The algorithms whose code depends on the vector level.
pub const VECTORISED: [&str; 3] = [AUTO, "epsm", "wide_naive"];

const OTHERS: &[Algorithm] = &[MEMMEM, REGEX, AHO_CORASICK, HYPERSCAN, SASSY, GREP, AGREP, READ_LIMIT];

/// An entry that cannot search until [`Algorithm::prepared_by`] gives it its code.
const fn entry(name: &'static str, source: &'static str, model: Model) -> Algorithm {
    Algorithm::new(name, source, model, |_| Err(Unsupported::new("it is not built in")))
}

pub fn entries() -> impl Iterator<Item = &'static Algorithm> + Clone {
    Algorithm::all().iter().chain(OTHERS)
}

pub fn entry_of(name: &str) -> Option<&'static Algorithm> {
    entries().find(|entry| entry.name() == name)
}
