//! The planner gives small cases to few of the filters. Here each gets every case, and the planner gets large sets.

use fearless_simd::Level;

use super::filters::factors::Plan;
use super::filters::fingerprints::Fingerprints;
use super::filters::planes::{Classes, four_bases};
use super::filters::probes::Probes;
use super::planner::costs::Strategy;
use super::planner::{self, Group, Rung};
use super::{Finder, FinderOptions};
use crate::conformance::{Case, Dice, cases};
use crate::simd::has_wide_tables;
use crate::{Alphabet, Constraint, Hit, Matcher, Pattern, Problem, SimdLevel, reference_search};

/// Searches `case` with every filter for sets that can take it. Returns how many could.
fn check_filters(case: &Case, simd: SimdLevel, within: bool, expected: &[Hit]) -> usize {
    type Pick = fn(usize, Option<Level>) -> Option<Strategy>;
    fn grams(shortest: usize, q: usize) -> Option<Strategy> {
        Some(Strategy::Grams {
            q,
            stride: (shortest + 1).checked_sub(q).filter(|&stride| stride > 0)?.min(120),
        })
    }
    let picks: [Pick; 6] = [
        |shortest, _| grams(shortest, 2),
        |shortest, _| grams(shortest, 8),
        |shortest, _| grams(shortest, 13),
        |shortest, level| Some(Strategy::Trigrams { level: level.filter(|_| shortest > 1)?, skips: false }),
        |shortest, level| Some(Strategy::Trigrams { level: level.filter(|_| shortest > 1)?, skips: true }),
        |_, level| Some(Strategy::Teddy { level: level?, patterns_per_pass: 48 }),
    ];

    let mut finder = Finder::with_options(&case.patterns, FinderOptions::default().within(within).simd(simd));
    let (patterns, members) = (&finder.patterns, Vec::from_iter(0..case.patterns.len() as u32));
    let forced =
        picks.map(|pick| planner::forced(patterns, simd.level, 300, |shortest| pick(shortest, simd.level)));
    let planes = simd.level.filter(|_| four_bases(patterns, members.clone()).is_some()).map(planes);
    let planes = planes.into_iter().flatten().map(|rung| vec![Group::new(patterns, &members, vec![rung])]);
    let all = Vec::from_iter(forced.into_iter().flatten().chain(planes));
    let checked = all.len();
    for groups in all {
        finder.groups = groups;
        let (name, found) = (first_filter(&finder), finder.find_iter(&case.raw));
        assert!(found.eq(expected.iter().copied()), "{name}, {simd}, within {within}: {case}");
    }
    checked
}

/// The planes with all the classes that the level has.
fn planes(level: Level) -> Vec<Rung> {
    let classes = match has_wide_tables(level) {
        true => &[Classes::LowSix][..],
        false => &[Classes::LowFour, Classes::Halved, Classes::LowFive],
    };
    Vec::from_iter(classes.iter().map(|&classes| Rung::planes(classes, level, 1e9)))
}

fn first_filter(finder: &Finder) -> &'static str {
    finder.groups[0].ladder[0].name
}

fn inside(case: &Case, hits: &[Hit]) -> Vec<Hit> {
    let is_within = |hit: &&Hit| {
        let mut pairs = case.patterns[hit.pattern].sets().zip(&case.raw[hit.start..]);
        pairs.all(|(set, &byte)| case.text.alphabet().set(byte).is_subset(set))
    };
    hits.iter().filter(is_within).copied().collect()
}

#[test]
fn every_filter_for_sets_conforms_at_every_level() {
    let mut checked = 0;
    // A tiny text never reaches a filter.
    for case in cases().filter(|case| case.raw.len() > 8) {
        let intersecting = case.expected(Constraint::None);
        for simd in SimdLevel::available() {
            checked += check_filters(&case, simd, false, &intersecting);
            checked += check_filters(&case, simd, true, &inside(&case, &intersecting));
        }
    }
    assert!(checked > 3000, "only {checked} searches");
}

/// `count` patterns from a text of `letters`. One letter in `rarity` of theirs, and a few of the text's, are `wide`.
fn workload(
    alphabet: &Alphabet,
    letters: &[u8],
    wide: &[u8],
    count: usize,
    lengths: [usize; 2],
    rarity: usize,
) -> Case {
    let mut dice = Dice::new(count);
    let mut text: Vec<u8> = (0..150_000).map(|_| dice.pick(letters)).collect();
    let mut patterns = Vec::new();
    for _ in 0..count {
        let length = lengths[0] + dice.below(lengths[1] - lengths[0] + 1);
        let start = dice.below(text.len() - length);
        let start = dice.pick(&[start, start, start, (1 << 17) - length / 2]);
        let blurred = text[start..start + length].iter().map(|&letter| match dice.below(rarity) {
            0 => dice.pick(wide),
            _ => letter,
        });
        patterns.push(Vec::from_iter(blurred));
    }
    (0..1500).for_each(|_| text[dice.below(150_000)] = dice.pick(wide));
    text[70_000..70_040].fill(wide[0]);
    Case::new(alphabet, text, &patterns)
}

#[test]
fn large_sets_get_one_pass_and_conform() {
    let (dna, protein, text) = (Alphabet::dna(), Alphabet::protein(), Alphabet::text());
    for (case, filter) in [
        (workload(&dna, b"ACGTacgu", b"NRYSWKMBDHV", 500, [20, 20], 7), "q-grams"),
        (workload(&protein, b"ACDEFGHIKLMNPQRSTVWY", b"XBZJ", 400, [5, 16], 5), "trigrams"),
        (workload(&text, b"abcdefghijklmnopqrstuvwxyz", b"AB", 2000, [3, 12], 50), "trigrams"),
    ] {
        let expected = reference_search(&Problem::new(&case.text, &case.patterns));
        for simd in SimdLevel::available() {
            for (within, expected) in [(false, expected.clone()), (true, inside(&case, &expected))] {
                let finder =
                    Finder::with_options(&case.patterns, FinderOptions::default().within(within).simd(simd));
                assert!(
                    finder.find_iter(&case.raw).eq(expected),
                    "{simd}, within {within}, {:?}",
                    case.patterns[0]
                );

                let largest = finder.groups.iter().max_by_key(|group| group.members.len()).unwrap();
                if simd.level.is_some() {
                    assert!(largest.members.len() * 10 > case.patterns.len() * 9, "{:?}", case.patterns[0]);
                    assert_eq!(largest.ladder[0].name, filter, "{:?}", case.patterns[0]);
                }
            }
        }
    }
}

#[test]
fn a_primer_gets_planes_and_conforms_at_any_address() {
    let (dna, mut dice) = (Alphabet::dna(), Dice::new(5));
    let primer = b"GTGYCAGCMGCCGCGGTAA";
    let mut text: Vec<u8> = (0..280_000).map(|_| dice.pick(b"ACGTacgu")).collect();
    (0..2000).for_each(|_| text[dice.below(280_000)] = dice.pick(b"NRYSWKMBDHV-"));
    // Occurrences crowd around the first cache line of each segment, and in a run that makes the filter give up.
    for crowd in [60..140, 131_100..131_220, 200_000..201_000] {
        text[crowd].fill(b'N');
    }
    (0..50).for_each(|_| text[dice.below(279_000)..][..primer.len()].copy_from_slice(b"GTGtCAGCAGCcGCGGUAA"));
    let case = Case::new(&dna, text, &[primer.to_vec()]);
    let expected = case.expected(Constraint::None);

    for simd in SimdLevel::available().filter(|simd| simd.level.is_some()) {
        let finder = Finder::with_options(&case.patterns, FinderOptions::default().simd(simd));
        assert!(first_filter(&finder).ends_with("planes"));
        for skipped in 0..64 {
            let starts = finder.find_iter(&case.raw[skipped..]).map(|hit| hit.start + skipped);
            let wanted = expected.iter().map(|hit| hit.start).filter(|&start| start >= skipped);
            assert!(starts.eq(wanted), "{simd}, from {skipped}");
        }
    }
}

#[test]
fn patterns_full_of_n_take_memory_in_proportion() {
    let (dna, mut dice) = (Alphabet::dna(), Dice::new(3));
    for shape in
        ["NNNNNNNNNNNNNNNNNNNN", "....NNNNNNN.........", ".N.N.N.N.N.N.N.N.N.N", "NNNNNNNNNNNNNNN....."]
    {
        let mut pattern = |_| {
            let letters =
                shape.bytes().map(|letter| if letter == b'.' { dice.pick(b"ACGT") } else { letter });
            Pattern::from_letters(&dna, &Vec::from_iter(letters)).unwrap()
        };
        let patterns: Vec<_> = (0..1000).map(&mut pattern).collect();
        let per_pattern = Finder::new(&patterns).memory().unwrap() / patterns.len();
        assert!(per_pattern < 30_000, "{shape}: {per_pattern} bytes");
    }
}

/// Searches for each pattern of `case` alone, with every filter for one pattern. Returns the number of searches.
fn check_single_filters(case: &Case) -> usize {
    let (all, mut checked) = (case.expected(Constraint::None), 0);
    for (within, all) in [(true, inside(case, &all)), (false, all)] {
        for (number, pattern) in case.patterns.iter().enumerate().take(4) {
            let expected =
                Vec::from_iter(all.iter().filter(|hit| hit.pattern == number).map(|hit| hit.start));
            for simd in SimdLevel::available() {
                let options = FinderOptions::default().within(within).simd(simd);
                let mut finder = Finder::with_options(std::slice::from_ref(pattern), options);
                assert_eq!(
                    finder.count(&case.raw),
                    expected.len() as u64,
                    "{simd}, within {within}: {pattern:?}"
                );

                let plans = [0.01, 0.2, 0.45, 0.7].into_iter().filter(|_| pattern.len() >= 4);
                let mut rungs = Vec::from_iter(
                    plans.map(|chance| Rung::factors(Plan::new(pattern.len(), chance, simd.level), 0.0)),
                );
                if let Some(level) = simd.level {
                    rungs.extend(planes(level).into_iter().chain([Rung::probes(level)]));
                    rungs.extend(Probes::pair(&finder.patterns, 0, level).map(Rung::pair));
                    let has_fingerprints = pattern.len() >= 16 && Fingerprints::serves(&finder.patterns, 0);
                    rungs.extend(has_fingerprints.then(|| Rung::fingerprints(level)));
                }
                for (index, mut rung) in rungs.into_iter().enumerate() {
                    // With a small allowance, it gives up and resumes again and again.
                    rung.allowance = if (number + index) % 2 == 0 { 1e9 } else { 0.3 };
                    finder.groups = vec![Group::new(&finder.patterns, &[0], vec![rung])];
                    let starts = finder.find_iter(&case.raw).map(|hit| hit.start);
                    assert!(
                        starts.eq(expected.iter().copied())
                            && finder.count(&case.raw) == expected.len() as u64,
                        "filter {index}, {simd}, within {within}: {pattern:?}"
                    );
                    checked += 1;
                }
            }
        }
    }
    checked
}

#[test]
fn every_filter_for_one_pattern_conforms_at_every_level() {
    let checked: usize =
        cases().filter(|case| case.raw.len() > 64).map(|case| check_single_filters(&case)).sum();
    assert!(checked > 3000, "only {checked} searches");
}

#[test]
fn one_pattern_conforms_in_long_texts_over_any_alphabet() {
    let all = Vec::from_iter(b'a'..=255);
    let with_sets = |size: usize| {
        let sets = (0..4).map(|index| {
            (all[size + index], [all[index], all[(index + 1) % size], all[(index + size - 2) % size]])
        });
        (Alphabet::text().with_letters(sets).unwrap(), &all[..size], &all[size..size + 4])
    };
    let others = [
        (Alphabet::dna(), &b"ACGTacgu"[..], &b"NRY"[..]),
        (Alphabet::text(), b"ab", b"\xe1A"),
        (Alphabet::text().with_letters([(b'A', "bc"), (b'?', "abcd")]).unwrap(), b"abcd", b"A?"),
    ];
    for (alphabet, letters, wide) in [4, 9, 150].map(with_sets).into_iter().chain(others) {
        for (lengths, rarity) in [
            ([1, 4], 9),
            ([3, 12], 4),
            ([20, 70], 4),
            ([64, 400], 4),
            ([64, 400], 100_000),
            ([2000, 2200], 100_000),
        ] {
            check_single_filters(&workload(&alphabet, letters, wide, 2, lengths, rarity));
        }
    }
}

/// Matches in the planes are counted unverified, unless their block has a byte that may pass for another.
#[test]
fn frequent_patterns_conform_beside_stray_bytes() {
    for (alphabet, letters, patterns) in [
        (Alphabet::dna(), &b"ACGTacgt"[..], [&b"GATC"[..], b"GANTC", b"RY"]),
        (Alphabet::protein(), b"AQCS", [b"AC", b"QXS", b"AAAAC"]),
        (Alphabet::text(), b"abcd", [b"abcd", b"a", b"dadad"]),
    ] {
        let mut dice = Dice::new(7);
        let mut text: Vec<u8> = (0..1 << 20).map(|_| dice.pick(letters)).collect();
        // Between the strays, blocks are watched and found clean.
        for stray in (0..=255).step_by(5) {
            (0..20).for_each(|_| text[usize::from(stray) * 4000 + dice.below(500)] = stray);
        }
        check_single_filters(&Case::new(&alphabet, text, &patterns.map(<[u8]>::to_vec)));
    }
}

#[test]
fn a_long_pattern_skips_and_a_short_one_gets_planes_or_a_pair() {
    let alphabet = Alphabet::text().with_letters([(b'X', "abc"), (b'Y', "bcd")]).unwrap();
    let (mut dice, simd) = (Dice::new(1), SimdLevel::best());
    let mut finder = |letters: &[u8], length| {
        let letters = Vec::from_iter((0..length).map(|_| dice.pick(letters)));
        Finder::new(&[Pattern::from_letters(&alphabet, &letters).unwrap()])
    };
    assert!(first_filter(&finder(b"abcdefghijklmnopXY", 200)).ends_with("factors"));
    if simd.level.is_some() {
        assert!(first_filter(&finder(b"abcdX", 16)).ends_with("planes"));
        assert!(first_filter(&finder(b"eetQZ9%", 12)).ends_with("probes"));
        let exact = Finder::new(&[Pattern::from_letters(&Alphabet::dna(), &b"ACGGT".repeat(30)).unwrap()]);
        assert!(first_filter(&exact).ends_with("fingerprints"));
    }
}
