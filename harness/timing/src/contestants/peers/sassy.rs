//! Sassy's `search_all` with no errors allowed and no trace, on its fastest profile that fits.

use std::cell::RefCell;
use std::collections::BTreeMap;

use indet_algorithms::{Algorithm, Haystack, Matcher, Model, Problem, Sink, Unsupported};
use indet_base::catalog::SASSY;
use sassy::profiles::{CaseSensitiveAscii, Dna, Iupac, Profile};
use sassy::{EncodedPatterns, Searcher};

use crate::contestants::BuiltIn;
use crate::contestants::best_use::Use;

const IUPAC: &[u8] = b"ACGTRYSWKMBDHVN";
/// A batched pattern must fit a lane.
const LONGEST_BATCHED: usize = 64;

pub const PEER: BuiltIn = BuiltIn::with_uses(
    EACH,
    &[
        Use { name: "pattern by pattern", algorithm: EACH, suits: |_| true },
        Use {
            name: "batched",
            algorithm: SASSY.prepared_by(prepare_batches).for_sets(),
            suits: suits_batches,
        },
    ],
);
const EACH: Algorithm = SASSY.prepared_by(prepare);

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
    } else if is_dna && is_within(IUPAC) {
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

struct Batches {
    searcher: RefCell<Searcher<Iupac>>,
    batches: Vec<Batch>,
}

/// The patterns of one length.
struct Batch {
    length: usize,
    numbers: Vec<usize>,
    encoded: EncodedPatterns<Iupac>,
}

fn suits_batches(problem: &Problem) -> bool {
    let (text, patterns) = (problem.text, problem.patterns);
    let is_iupac = |letter: u8| IUPAC.contains(&letter);
    let fits = |letters: &[u8]| letters.len() <= LONGEST_BATCHED && letters.iter().copied().all(is_iupac);
    patterns.len() > 1
        && text.alphabet().name() == "dna"
        && text.letters().iter().all(is_iupac)
        && patterns.iter().all(|pattern| pattern.as_bytes().is_some_and(fits))
}

fn prepare_batches(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    if !suits_batches(problem) {
        return Err(Unsupported::new("it batches only short patterns of IUPAC DNA"));
    }
    let mut by_length = BTreeMap::<usize, Vec<usize>>::new();
    for (number, pattern) in problem.patterns.iter().enumerate() {
        by_length.entry(pattern.len()).or_default().push(number);
    }

    let searcher = Searcher::<Iupac>::new_fwd().without_trace();
    let batch = |(length, numbers): (usize, Vec<usize>)| {
        let letters = numbers.iter().filter_map(|&number| problem.patterns[number].as_bytes());
        Batch {
            length,
            encoded: searcher.encode_patterns(&Vec::from_iter(letters.map(<[u8]>::to_vec))),
            numbers,
        }
    };
    let batches = by_length.into_iter().map(batch).collect();
    Ok(Box::new(Batches { searcher: RefCell::new(searcher), batches }))
}

impl Matcher for Batches {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        for Batch { length, numbers, encoded } in &self.batches {
            for found in self.searcher.borrow_mut().search_all_encoded_patterns(encoded, haystack.bytes(), 0)
            {
                sink.report(numbers[found.pattern_idx], found.text_end - length);
            }
        }
    }
}
