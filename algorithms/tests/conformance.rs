//! The registered algorithms under the conformance suite.
//!
//! These are no unit tests, because a unit test that used the registry would have every algorithm compiled twice.

use indet_algorithms::conformance::{Case, Dice, cases, check};
use indet_algorithms::{
    Algorithm, Alphabet, Constraint, Haystack, Problem, SimdLevel, Sink, reference_search,
};

#[test]
fn every_registered_algorithm_conforms() {
    let answered = check(Algorithm::all(), SimdLevel::best(), 1);
    for (algorithm, answered) in Algorithm::all().iter().zip(answered) {
        assert!(answered > 500, "{} answered only {answered} cases", algorithm.name());
    }
}

#[test]
fn every_layout_of_a_search_conforms() {
    let mut answered = 0;
    for case in cases().step_by(97).filter(|case| case.patterns.len() == 1) {
        let (problem, expected) = (Problem::new(&case.text, &case.patterns), case.expected(Constraint::None));
        for algorithm in Algorithm::all() {
            let Ok(matcher) = algorithm.prepare(&problem) else { continue };
            for layout in 1..=Haystack::LAYOUTS {
                let mut sink = Sink::collecting();
                matcher.search(&mut algorithm.prepare_text(&case.text).with_layout(layout), &mut sink);
                assert!(sink.into_hits() == expected, "{} in layout {layout} on {case}", algorithm.name());
                answered += 1;
            }
        }
    }
    assert!(answered > 1000);
}

#[test]
fn epsm_conforms_with_its_instructions_emulated() {
    assert!(check(&[*Algorithm::named("epsm").unwrap()], SimdLevel::SCALAR, 1)[0] > 500);
}

#[test]
fn wide_naive_conforms_at_every_level() {
    for simd in SimdLevel::available() {
        assert!(check(&[*Algorithm::named("wide_naive").unwrap()], simd, 1)[0] > 500);
    }
}

/// Its counts of mismatches are rounded, and it convolves only a prefix of so long a pattern.
#[test]
fn convolution_tells_one_mismatch_from_none_in_a_long_pattern() {
    let mut dice = Dice::new(4);
    let pattern: Vec<u8> = (0..20_000).map(|_| dice.pick(b"AAAAAAACGTRN")).collect();
    let mut text = Vec::new();
    for spoilt in [None, Some(9000), Some(19_000), None] {
        text.extend(
            pattern
                .iter()
                .enumerate()
                .map(|(index, &letter)| if Some(index) == spoilt { b'-' } else { letter }),
        );
    }
    let case = Case::new(&Alphabet::dna(), text, &[pattern]);
    let hits = Algorithm::named("convolution").unwrap().find(&Problem::new(&case.text, &case.patterns));
    assert_eq!(Vec::from_iter(hits.unwrap().iter().map(|hit| hit.start)), [0, 60_000]);
}

#[test]
fn set_algorithms_take_100_000_patterns_with_duplicates() {
    let mut dice = Dice::new(2);
    let text: Vec<u8> = (0..20_000).map(|_| dice.pick(b"ACGT")).collect();
    let patterns: Vec<_> = (0..100_000).map(|_| &text[dice.below(19_000)..][..6 + dice.below(40)]).collect();
    let case = Case::new(&Alphabet::dna(), &text, &patterns);
    let problem = Problem::new(&case.text, &case.patterns);
    let expected = reference_search(&problem);
    for algorithm in Algorithm::all().iter().filter(|algorithm| algorithm.patterns_per_search() > 1) {
        assert!(algorithm.find(&problem).unwrap() == expected, "{}", algorithm.name());
    }
}
