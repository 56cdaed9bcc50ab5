//! The crate `regex` for one pattern, and the overlapping search of its lazy DFA for a set.

use std::cell::RefCell;

use indet_algorithms::{Algorithm, Haystack, Matcher, Problem, Sink, Unsupported};
use indet_base::catalog::REGEX;
use regex::bytes::{Regex, RegexBuilder};
use regex_automata::hybrid::dfa::{Cache, DFA, OverlappingState};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Input, MatchKind};

use super::{expression, lengths};

/// The defaults would make the DFA give up, or clear its cache, on long patterns and large sets.
const MEMORY: usize = 256 << 20;

pub const PEER: Algorithm = REGEX.prepared_by(prepare);

fn prepare(problem: &Problem) -> Result<Box<dyn Matcher>, Unsupported> {
    let expressions: Vec<_> = problem.patterns.iter().map(|pattern| expression(problem, pattern)).collect();
    if let [expression] = &expressions[..] {
        let regex =
            RegexBuilder::new(expression).unicode(false).size_limit(MEMORY).dfa_size_limit(MEMORY).build();
        return Ok(Box::new(One {
            regex: regex.map_err(|error| Unsupported::new(error.to_string()))?,
            length: problem.patterns[0].len(),
        }));
    }
    let dfa = DFA::builder()
        .configure(DFA::config().match_kind(MatchKind::All).cache_capacity(MEMORY))
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .thompson(thompson::Config::new().utf8(false))
        .build_many(&expressions)
        .map_err(|error| Unsupported::new(error.to_string()))?;
    Ok(Box::new(Set { cache: RefCell::new(dfa.create_cache()), dfa, lengths: lengths(problem) }))
}

struct One {
    regex: Regex,
    length: usize,
}

impl Matcher for One {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        // The length is known, so the reverse search for the start is spared.
        let mut from = 0;
        while let Some(end) = self.regex.shortest_match_at(haystack.bytes(), from) {
            sink.report(0, end - self.length);
            from = end - self.length + 1;
        }
    }
}

struct Set {
    dfa: DFA,
    cache: RefCell<Cache>,
    lengths: Vec<usize>,
}

impl Matcher for Set {
    fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
        let (input, mut cache, mut state) =
            (Input::new(haystack.bytes()), self.cache.borrow_mut(), OverlappingState::start());
        while self.dfa.try_search_overlapping_fwd(&mut cache, &input, &mut state).is_ok()
            && let Some(found) = state.get_match()
        {
            let pattern = found.pattern().as_usize();
            sink.report(pattern, found.offset() - self.lengths[pattern]);
        }
    }
}
