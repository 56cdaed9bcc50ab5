use super::*;
use crate::{Alphabet, Finder, FinderOptions, Haystack, Hit, Matcher, Sink, reference_search};

fn starts(hits: &[Hit]) -> Vec<usize> {
    hits.iter().map(|hit| hit.start).collect()
}

#[test]
fn the_oracle_gives_the_papers_answers() {
    for (case, quantum, local) in cases::examples() {
        assert_eq!(starts(&case.expected(Constraint::None)), quantum, "{case}");
        assert_eq!(starts(&case.expected(Constraint::Local)), local, "{case}");
    }
}

#[test]
fn the_reference_search_agrees_with_the_oracle() {
    for case in cases() {
        for constraint in [Constraint::None, Constraint::Local] {
            let problem = Problem::new(&case.text, &case.patterns).with_constraint(constraint);
            assert_eq!(reference_search(&problem), case.expected(constraint), "{case}");
        }
    }
}

#[test]
#[should_panic = "instead of"]
fn the_suite_catches_a_matcher_that_misses_the_last_window() {
    struct Short(Vec<u8>);
    impl Matcher for Short {
        fn search(&self, haystack: &mut Haystack, sink: &mut Sink) {
            let windows = haystack.bytes().windows(self.0.len() + 1).enumerate();
            windows
                .filter(|(_, window)| window.starts_with(&self.0))
                .for_each(|(start, _)| sink.report(0, start));
        }
    }
    let short = Algorithm::new("short", "", Model::Exact, |problem| {
        Ok(Box::new(Short(problem.patterns[0].bytes().to_vec())))
    });
    check(&[short], SimdLevel::best(), 1);
}

/// A copy of some bytes with an unreadable page right after it.
#[cfg(unix)]
struct Guarded(&'static mut [u8]);

#[cfg(unix)]
impl Guarded {
    const SIZE: usize = 1 << 20;

    fn new() -> Self {
        use libc::{MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, PROT_NONE, PROT_READ, PROT_WRITE};
        // SAFETY: the mapping is fresh and never unmapped, and the slice covers only its readable half.
        unsafe {
            let memory = libc::mmap(
                std::ptr::null_mut(),
                2 * Self::SIZE,
                PROT_NONE,
                MAP_PRIVATE | MAP_ANONYMOUS,
                -1,
                0,
            );
            assert!(memory != MAP_FAILED && libc::mprotect(memory, Self::SIZE, PROT_READ | PROT_WRITE) == 0);
            Self(std::slice::from_raw_parts_mut(memory.cast(), Self::SIZE))
        }
    }

    fn hold(&mut self, bytes: &[u8]) -> &[u8] {
        let end = &mut self.0[Self::SIZE - bytes.len()..];
        end.copy_from_slice(bytes);
        end
    }
}

/// Compares the finder, on raw bytes that end at a guard page, with `expected` at every level.
#[cfg(unix)]
fn check_finder(guarded: &mut Guarded, case: &Case, expected: impl Fn(Constraint) -> Vec<Hit>) {
    let raw = guarded.hold(&case.raw);
    let is_within = |hit: &&Hit| {
        let mut pairs = case.patterns[hit.pattern].sets().zip(&raw[hit.start..]);
        pairs.all(|(set, &byte)| case.text.alphabet().set(byte).is_subset(set))
    };
    for constraint in [Constraint::None, Constraint::Local] {
        let intersecting = expected(constraint);
        let inside = intersecting.iter().filter(is_within).copied().collect();
        for (within, expected) in [(false, intersecting), (true, inside)] {
            for simd in SimdLevel::available() {
                let options = FinderOptions::default().constraint(constraint).within(within).simd(simd);
                let finder = Finder::with_options(&case.patterns, options);
                let is_right = finder.find_iter(raw).eq(expected.iter().copied())
                    && finder.count(raw) == expected.len() as u64;
                assert!(
                    is_right,
                    "{simd}, constraint {constraint}, within {within}: {:.3000}",
                    case.to_string()
                );
            }
        }
    }
}

#[test]
#[cfg(unix)]
fn the_finder_conforms_at_every_level_up_to_a_guard_page() {
    let mut guarded = Guarded::new();
    cases().for_each(|case| check_finder(&mut guarded, &case, |constraint| case.expected(constraint)));
}

/// Texts of several segments that change their character, so that filters give up and come back.
#[test]
#[cfg(unix)]
fn the_finder_conforms_on_long_texts_and_large_sets() {
    let mut guarded = Guarded::new();
    let mut dice = cases::Dice::new(1);
    let sets = Alphabet::text().with_letters([(b'N', "ab")]).unwrap();
    for (alphabet, letters) in [
        (Alphabet::dna(), &b"ACGTACGTacgu"[..]),
        (Alphabet::protein(), b"ACDEFGHIKLMNPQRSTVWY"),
        (Alphabet::text(), b"abcdefghijklmnop"),
        (sets, b"abcdefgh"),
    ] {
        let mut text: Vec<u8> = (0..290_000).map(|_| dice.pick(letters)).collect();
        let clean = text.clone();
        text[140_000..146_000].fill(letters[0]);
        text[200_000..200_300].fill(if alphabet.name() == "protein" { b'X' } else { b'N' });
        (0..300).for_each(|_| text[dice.below(290_000)] = dice.pick(b"NRB-"));
        for (count, shortest, longest) in [
            (1, 4, 4),
            (1, 8, 8),
            (1, 20, 20),
            (1, 150, 150),
            (1, 3000, 3000),
            (2, 2, 70),
            (12, 3, 9),
            (60, 4, 12),
            (900, 9, 32),
        ] {
            let mut patterns = vec![vec![letters[0]; longest]];
            for _ in 0..count {
                let (length, start) = (shortest + dice.below(longest - shortest + 1), dice.below(280_000));
                // Some straddle the end of the first segment.
                let start = dice.pick(&[start, start, (1 << 17) - length / 2, clean.len() - length]);
                patterns.push(clean[start..start + length].to_vec());
            }
            let parts: Vec<_> = if count == 1 { patterns.chunks(1).collect() } else { vec![&patterns] };
            for case in parts.into_iter().map(|patterns| Case::new(&alphabet, &text, patterns)) {
                let problem = Problem::new(&case.text, &case.patterns);
                check_finder(&mut guarded, &case, |constraint| {
                    reference_search(&problem.with_constraint(constraint))
                });
            }
        }
    }
}

#[test]
fn the_finder_iterates_over_more_hits_than_it_holds() {
    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }
    let case = Case::new(&Alphabet::dna(), vec![b'N'; 200_000], &["AC", "G", "TTT"]);
    let finder = shareable(Finder::new(&case.patterns));
    assert!(finder.find_iter(&case.raw).eq(case.expected(Constraint::None)));
    assert_eq!(Finder::new(&[]).count(b"ACGT"), 0);
}
