//! Right answers do not prove that an algorithm is the paper's: these tests pin how much text it reads.

use indet_algorithms::{Algorithm, Alphabet, Pattern, Problem, Sink, Text};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const N: usize = 60_000;

/// Text letters read per text position.
fn reads(name: &str, text: &str, pattern: &str) -> f64 {
    let (algorithm, dna) = (Algorithm::named(name).unwrap(), Alphabet::dna());
    let (text, patterns) = (Text::new(&dna, text.into()), [Pattern::parse(&dna, pattern).unwrap()]);
    let problem = Problem::new(&text, &patterns).with_constraint(algorithm.constraint().unwrap_or_default());
    let matcher = algorithm.prepare(&problem).unwrap();
    let reads = matcher.search_counting_reads(&mut algorithm.prepare_text(&text), &mut Sink::counting());
    reads.unwrap() as f64 / text.bytes().len() as f64
}

fn random_dna(length: usize) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(length as u64);
    (0..length).map(|_| ['A', 'C', 'G', 'T'][rng.next_u32() as usize % 4]).collect()
}

#[test]
fn a_foreign_text_gives_each_algorithm_its_longest_shift() {
    let (text, pattern, m) = ("T".repeat(N), "ACGGCAGACCAGGACGCAAC", 20.0);
    for algorithm in Algorithm::all().iter().map(Algorithm::name).filter(|&name| name != "auto") {
        let q = algorithm.split_once('.').map_or(3.0, |(_, q)| q[..1].parse().unwrap());
        let expected = match algorithm.split(['.', '_']).next().unwrap() {
            "naive" | "shift" | "kmp" | "multi1" => 1.0,
            "bms" | "hybrid" | "fjs" | "ifjs" => 2.0 / (m + 1.0),
            "bm" | "bndm" | "horspool" | "g" | "rf" | "ks" => 1.0 / m,
            "aoso" => 1.0 / q,
            "a2" | "a4" => q / m,
            "a3" | "b" | "bc" | "sbndm" => q / (m - q + 1.0),
            "wu" => 4.0 / (m - 3.0),
            "hash" => 5.0 / (m - 4.0),
            "epsm" => 8.0 / 8.0,
            _ => continue,
        };
        let measured = reads(algorithm, &text, pattern);
        assert!((measured / expected - 1.0).abs() < 0.01, "{algorithm} read {measured}, not {expected}");
    }
}

#[test]
fn trailing_dont_cares_do_not_shorten_the_shift_under_m1() {
    let text = "T".repeat(N);
    assert!(reads("bms_1q", &text, "ACGGCAGACN") < 0.31);
    assert!(reads("bms_2q", &text, "ACGGCAGACN") > 2.9);
}

#[test]
fn bms_on_a_part_shifts_by_the_letter_after_the_best_prefix() {
    let text = "T".repeat(N);
    assert!((reads("bms_3q_part", &text, "ACGGCAGACYAC") / (2.0 / 10.0) - 1.0).abs() < 0.01);
    assert!(reads("bms_3q", &text, "ACGGCAGACYAC") > 0.66);
}

#[test]
fn linear_algorithms_stay_linear_on_periodic_text() {
    let text = "A".repeat(N);
    for pattern in ["A".repeat(40), "A".repeat(39) + "C", "A".repeat(38) + "CA"] {
        for name in ["kmp", "fjs", "ifjs", "hybrid", "shift_or", "shift_and", "kmp_indet"] {
            assert!(reads(name, &text, &pattern) < 2.01, "{name} on {pattern}");
        }
    }
    assert!(reads("bms", &text, &"A".repeat(40)) > 39.0);
}

#[test]
fn kmp_indet_reads_a_window_again_only_for_indeterminate_letters() {
    assert!(reads("kmp_indet", &"A".repeat(N), &"A".repeat(20)) < 1.01);
    assert!(reads("kmp_indet", &"N".repeat(N), &"A".repeat(20)) > 19.0);
}

/// Tarhio and Peltola's conclusion: RF and KS examine fewer letters than the others.
#[test]
fn automata_read_least_on_random_dna() {
    let (text, pattern) = (random_dna(N), random_dna(200));
    let [rf, ks, a3, g, horspool] =
        ["rf", "ks", "a3.6", "g", "horspool"].map(|name| reads(name, &text, &pattern));
    assert!(rf.max(ks) < a3 && a3 < g && g < horspool, "{:?}", [rf, ks, a3, g, horspool]);
}

#[test]
fn bndm_reads_what_the_suffix_automaton_reads() {
    let (text, pattern) = (random_dna(N), random_dna(50));
    assert_eq!(reads("bndm", &text, &pattern), reads("rf", &text, &pattern));
}

#[test]
fn bndm_shifts_by_its_word_at_most() {
    let (text, pattern) = ("T".repeat(N), "ACG".repeat(30));
    for (name, word) in [("bndm_3q_w32", 32.0), ("bndm_3q", 64.0)] {
        assert!((reads(name, &text, &pattern) * word - 1.0).abs() < 0.01, "{name}");
    }
}

#[test]
fn patterns_shorter_than_q_go_to_algorithm_1() {
    let text = random_dna(N);
    for name in ["a3.6", "a4.6", "b.4", "bc.7"] {
        assert_eq!(reads(name, &text, "ACG"), reads("horspool", &text, "ACG"));
    }
}

/// The bad character allows a shift of 1 here, and the good suffix one of 20.
#[test]
fn bm_indet_shifts_by_the_good_suffix() {
    let pattern = "C".repeat(19) + "A";
    // From the table; and sought afresh, with a letter read for each of 19 shifts that do not fit.
    for (letter, expected) in [("A", 2.0 / 20.0), ("R", 21.0 / 20.0)] {
        assert!((reads("bm_indet", &letter.repeat(N), &pattern) / expected - 1.0).abs() < 0.01, "{letter}");
    }
}

/// Every 5-gram of the text is in the pattern, but never after another like it.
#[test]
fn hash_chain_stops_at_the_first_missing_link() {
    let measured = reads("hash_chain", &"A".repeat(N), "GTCGTACGTCGTGCTTGCCGTCGTGCTGCTAAAAACGTC");
    assert!((measured / (10.0 / 30.0) - 1.0).abs() < 0.01, "{measured}");
}
