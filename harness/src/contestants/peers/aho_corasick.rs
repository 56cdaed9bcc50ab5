//! The crate `aho-corasick`, on every string that the patterns can match.

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use indet_algorithms::{Algorithm, Haystack, Matcher, Model, Problem, Sink, Unsupported};

use super::classes;

const MOST_ADDED_LETTERS: usize = 1_000_000;
/// Up to here the DFA is forced: it beat the NFA on every set that we ship. Past it, it takes gigabytes.
const MOST_DFA_LETTERS: usize = 1_000_000;

pub const PEER: Algorithm = Algorithm::new("aho_corasick", "the crate aho-corasick", Model::M3, prepare)
    .for_sets()
    .limited("spelling out the sets may add a million letters");

struct Automaton {
    automaton: AhoCorasick,
    /// The pattern that each string spells out.
    owners: Vec<usize>,
}

fn prepare(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    let (mut strings, mut owners, mut added) = (Vec::<Vec<u8>>::new(), Vec::new(), 0);
    let is_exact = Model::Exact.check(problem).is_ok();
    for (index, pattern) in problem.patterns.iter().enumerate() {
        if let Some(bytes) = pattern.as_bytes().filter(|_| is_exact) {
            strings.push(bytes.to_vec());
        } else {
            let classes: Vec<_> = classes(problem, pattern).collect();
            let readings =
                classes.iter().fold(1_usize, |readings, class| readings.saturating_mul(class.len()));
            added = (readings - 1).saturating_mul(pattern.len()).saturating_add(added);
            if added > MOST_ADDED_LETTERS {
                return Err(Unsupported::new("spelling out the sets adds over a million letters"));
            }
            let digit = |number: &mut usize, class: &Vec<u8>| {
                Some(class[std::mem::replace(number, *number / class.len()) % class.len()])
            };
            strings.extend((0..readings).map(|number| classes.iter().scan(number, digit).collect()));
        }
        owners.resize(strings.len(), index);
    }
    let letters: usize = strings.iter().map(Vec::len).sum();
    let automaton = AhoCorasick::builder()
        .kind((letters <= MOST_DFA_LETTERS).then_some(AhoCorasickKind::DFA))
        .build(&strings);
    Ok(Box::new(Automaton {
        automaton: automaton.map_err(|error| Unsupported::new(error.to_string()))?,
        owners,
    }))
}

impl Matcher for Automaton {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        for found in self.automaton.find_overlapping_iter(haystack.bytes()) {
            sink.report(self.owners[found.pattern().as_usize()], found.start());
        }
    }

    fn memory(&self) -> Option<usize> {
        Some(self.automaton.memory_usage())
    }
}
