//! The planner gives small cases to few of the filters. Here each gets every case, and the planner gets large sets.

use fearless_simd::Level;

use super::filters::factors::Plan;
use super::filters::fingerprints::Fingerprints;
use super::filters::planes::{Classes, four_bases};
use super::filters::probes::Probes;
use super::planner::costs::Strategy;
use super::planner::ladder::Recipe;
use super::planner::{self, Group, Rung};
use super::verifier::{Budget, Verifier};
use super::{Finder, FinderOptions};
use crate::conformance::{Case, Dice, cases};
use crate::simd::has_wide_tables;
use crate::{Alphabet, Constraint, Hit, Matcher, Pattern, Problem, SimdLevel, Sink, reference_search};

/// A finder at each level and for each way to match, with the occurrences that it must find.
fn finders(case: &Case, patterns: &[Pattern]) -> Vec<(Finder, Option<Level>, Vec<Hit>)> {
    let intersecting = reference_search(&Problem::new(&case.text, patterns));
    let is_within = |hit: &Hit| {
        let mut pairs = patterns[hit.pattern].sets().zip(&case.raw[hit.start..]);
        pairs.all(|(set, &byte)| case.text.alphabet().set(byte).is_subset(set))
    };
    let finder = |simd: SimdLevel, within: bool| {
        let finder = Finder::with_options(patterns, FinderOptions::default().within(within).simd(simd));
        (finder, simd.level, intersecting.iter().copied().filter(|hit| !within || is_within(hit)).collect())
    };
    SimdLevel::available().flat_map(|simd| [finder(simd, false), finder(simd, true)]).collect()
}

fn check(finder: &Finder, level: Option<Level>, case: &Case, expected: &[Hit]) {
    let is_right = finder.find_iter(&case.raw).eq(expected.iter().copied());
    let (name, within) = (finder.groups[0].ladder.first().map(|rung| rung.name), finder.patterns.within);
    assert!(
        is_right && finder.count(&case.raw) == expected.len() as u64,
        "{name:?}, {level:?}, {within}: {case}"
    );
}

/// The planes with all the classes that the level has.
fn planes(level: Option<Level>) -> impl Iterator<Item = Recipe> {
    let all = [Classes::LowFour, Classes::Halved, Classes::LowFive, Classes::LowSix].into_iter();
    let has = |classes, level| (classes == Classes::LowSix) == has_wide_tables(level);
    all.filter_map(move |classes| Some(Recipe::Planes(classes, level.filter(|&level| has(classes, level))?)))
}

#[test]
fn every_filter_for_sets_conforms_at_every_level() {
    type Pick = fn(usize, Option<Level>) -> Option<Strategy>;
    fn grams(shortest: usize, q: usize) -> Option<Strategy> {
        Some(Strategy::Grams { q, stride: (shortest.checked_sub(q)? + 1).min(120) })
    }
    let picks: [Pick; 6] = [
        |shortest, _| grams(shortest, 2),
        |shortest, _| grams(shortest, 8),
        |shortest, _| grams(shortest, 13),
        |shortest, level| Some(Strategy::Trigrams { level: level.filter(|_| shortest > 1)?, skips: false }),
        |shortest, level| Some(Strategy::Trigrams { level: level.filter(|_| shortest > 1)?, skips: true }),
        |_, level| Some(Strategy::Teddy { level: level?, patterns_per_pass: 48 }),
    ];
    let mut checked = 0;
    // A tiny text never reaches a filter.
    for case in cases().filter(|case| case.raw.len() > 8) {
        for (mut finder, level, expected) in finders(&case, &case.patterns) {
            let (patterns, members) = (&finder.patterns, Vec::from_iter(0..case.patterns.len() as u32));
            let forced = picks.map(|pick| planner::forced(patterns, level, 300, |run| pick(run, level)));
            let planes = planes(level.filter(|_| four_bases(patterns, members.clone()).is_some()));
            let planes =
                planes.map(|recipe| vec![Group::new(patterns, &members, vec![Rung::of(recipe, 1e9)])]);
            for groups in Vec::from_iter(forced.into_iter().flatten().chain(planes)) {
                (finder.groups, checked) = (groups, checked + 1);
                check(&finder, level, &case, &expected);
            }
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
        for (finder, level, expected) in finders(&case, &case.patterns) {
            check(&finder, level, &case, &expected);
            let largest = finder.groups.iter().max_by_key(|group| group.members.len()).unwrap();
            let has_most = largest.members.len() * 10 > case.patterns.len() * 9;
            assert!(
                level.is_none() || has_most && largest.ladder[0].name == filter,
                "{:?}",
                case.patterns[0]
            );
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
        assert!(finder.groups[0].ladder[0].name.ends_with("planes"));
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
    let mut checked = 0;
    for (number, pattern) in case.patterns.chunks(1).enumerate().take(4) {
        for (mut finder, level, expected) in finders(case, pattern) {
            check(&finder, level, case, &expected);
            let (patterns, length) = (&finder.patterns, pattern[0].len());
            let chances = [0.01, 0.2, 0.45, 0.7].into_iter().filter(|_| length >= 4);
            let factors = chances.map(|chance| Recipe::Factors(Plan::new(length, chance, level)));
            let fingerprints = level.filter(|_| length >= 16 && Fingerprints::serves(patterns, 0));
            let others = [level.map(Recipe::Probes), fingerprints.map(Recipe::Fingerprints)];
            let recipes = factors.chain(planes(level)).chain(others.into_iter().flatten());
            let pair = level.and_then(|level| Rung::pair(patterns, 0, level));
            for (index, mut rung) in recipes.map(|recipe| Rung::of(recipe, 0.0)).chain(pair).enumerate() {
                // With a small allowance, it gives up and resumes again and again.
                rung.allowance = if (number + index) % 2 == 0 { 1e9 } else { 0.3 };
                (finder.groups, checked) =
                    (vec![Group::new(&finder.patterns, &[0], vec![rung])], checked + 1);
                check(&finder, level, case, &expected);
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
    let mut first_filter = |letters: &[u8], length| {
        let letters = Vec::from_iter((0..length).map(|_| dice.pick(letters)));
        let finder = Finder::new(&[Pattern::from_letters(&alphabet, &letters).unwrap()]);
        finder.groups[0].ladder.first().map_or("", |rung| rung.name)
    };
    assert_eq!(first_filter(b"abcdefghijklmnopXY", 200), "factors");
    if simd.level.is_some() {
        assert!(first_filter(b"abcdX", 16).ends_with("planes"));
        assert_eq!(first_filter(b"eetQZ9%", 12), "pair of probes");
        let exact = Finder::new(&[Pattern::from_letters(&Alphabet::dna(), &b"ACGGT".repeat(30)).unwrap()]);
        assert_eq!(exact.groups[0].ladder[0].name, "fingerprints");
    }
}

#[test]
fn probes_that_give_up_on_a_periodic_text_get_through_it_the_next_time() {
    let Some(level) = SimdLevel::best().level else { return };
    let (text, pattern) = (&b"ab".repeat(9000), "ab".repeat(31) + "aa");
    let patterns = &Finder::new(&[Pattern::parse(&Alphabet::text(), &pattern).unwrap()]).patterns;
    let (sink, budget, mut learnt) = (&mut Sink::counting(), Budget::default(), None);
    let mut verifier = Verifier { patterns, text, starts: 0..0, sink, constrained: None, budget };
    for gets_through in [false, true] {
        verifier.begin(0..16_000, 1.0, 1000);
        Probes::all(patterns, 0, level).filter(&mut learnt, &mut verifier);
        assert_eq!(verifier.end().start == 16_000, gets_through);
    }
}
