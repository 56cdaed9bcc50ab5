//! Sassy's `search_all` with no errors allowed and no trace, on its fastest profile that fits.
//!
//! A set is searched pattern by pattern. On the restriction sites that is faster than its encoded patterns.

use std::cell::RefCell;

use indet_algorithms::{Algorithm, Haystack, Matcher, Model, Problem, Sink, Unsupported};
use sassy::Searcher;
use sassy::profiles::{CaseSensitiveAscii, Dna, Iupac, Profile};

pub const PEER: Algorithm = Algorithm::new("sassy", "the crate sassy", Model::M3, prepare)
    .limited("sets only in IUPAC DNA without gaps");

struct Sassy<P: Profile> {
    searcher: RefCell<Searcher<P>>,
    pattern: Vec<u8>,
}

fn prepare(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    fn with<P: Profile + 'static>(pattern: &[u8]) -> Box<dyn Matcher> {
        Box::new(Sassy {
            searcher: RefCell::new(Searcher::<P>::new_fwd().without_trace()),
            pattern: pattern.to_vec(),
        })
    }
    let pattern =
        problem.patterns[0].as_bytes().ok_or_else(|| Unsupported::new("it has sets only for IUPAC DNA"))?;
    let is_within = |letters: &[u8]| {
        problem.text.letters().iter().chain(pattern.iter().copied()).all(|byte| letters.contains(&byte))
    };
    let is_dna = problem.text.alphabet().name() == "dna";
    if is_dna && is_within(b"ACGT") {
        Ok(with::<Dna>(pattern))
    } else if is_dna && is_within(b"ACGTRYSWKMBDHVN") {
        Ok(with::<Iupac>(pattern))
    } else if Model::Exact.check(problem).is_ok() {
        Ok(with::<CaseSensitiveAscii>(pattern))
    } else {
        Err(Unsupported::new("it has sets only for IUPAC DNA without gaps"))
    }
}

impl<P: Profile> Matcher for Sassy<P> {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        for found in self.searcher.borrow_mut().search_all(&self.pattern, haystack.bytes(), 0) {
            sink.report(0, found.text_end - self.pattern.len());
        }
    }
}
