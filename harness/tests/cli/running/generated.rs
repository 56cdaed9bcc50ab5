//! Generated inputs, as `export` writes them.

use std::collections::BTreeSet;

use crate::{SMALL, Sandbox};

/// A point as the manual tells a reader to load it.
struct Case {
    text: Vec<u8>,
    /// By byte.
    letters: Vec<BTreeSet<u8>>,
    patterns: Vec<Vec<BTreeSet<u8>>>,
    positions: Vec<Vec<usize>>,
}

fn load(sandbox: &Sandbox, folder: &str) -> Case {
    let lines = |name: &str| {
        Vec::from_iter(sandbox.read(&format!("export/small/{folder}/{name}")).lines().map(String::from))
    };
    let set = |members: &str| members.split([' ', ',']).filter_map(|member| member.parse().ok()).collect();
    Case {
        text: std::fs::read(sandbox.path(&format!("export/small/{folder}/text.bin"))).unwrap(),
        letters: lines("letters.txt").iter().map(|line| set(line)).collect(),
        patterns: lines("patterns.txt").iter().map(|line| line.split(' ').map(set).collect()).collect(),
        positions: lines("positions.txt")
            .iter()
            .map(|line| line.split(' ').flat_map(str::parse).collect())
            .collect(),
    }
}

fn exported(keys: &str) -> (Sandbox, Case) {
    let sandbox = Sandbox::with(&format!("algorithms = ['naive']\nrepeats = 1\n{keys}"));
    sandbox.ok("export small.toml");
    let case = load(&sandbox, "point-0");
    (sandbox, case)
}

/// Pearson's statistic against equal counts, over its mean.
fn unevenness(counts: &[usize]) -> f64 {
    let mean = counts.iter().sum::<usize>() as f64 / counts.len() as f64;
    counts.iter().map(|&count| (count as f64 - mean).powi(2) / mean).sum::<f64>() / (counts.len() - 1) as f64
}

const STUDY: &str = "alphabet = { sets = 8, set_size = 3 }\ntext = { random = 6, length = 3000, indeterminacy = 0.1 }\n\
    patterns = { count = 5, length = 4, indeterminacy = 0.3, place = 'right' }";

#[test]
fn an_export_is_what_a_run_searches_and_its_positions_are_true() {
    let (sandbox, Case { text, letters, patterns, positions }) = exported(STUDY);
    for (pattern, starts) in patterns.iter().zip(&positions) {
        let matches = |window: &[u8]| {
            pattern.iter().zip(window).all(|(set, &byte)| !set.is_disjoint(&letters[usize::from(byte)]))
        };
        assert_eq!(*starts, Vec::from_iter((0..=text.len() - 4).filter(|&start| matches(&text[start..]))));
    }
    sandbox.ok("small.toml --label box");
    assert_eq!(
        sandbox.json("results/box/small/run.json")["inputs"][0]["text_sha256"],
        indet_corpora::checksum(&text)
    );
    assert_eq!(
        sandbox.columns("results/box/small/summary.csv", &["matches"]),
        [positions.concat().len().to_string()]
    );

    let files = sandbox.snapshot("export/small");
    let sums = sandbox.read("export/small/SHA256SUMS");
    assert_eq!(sums.lines().count(), files.len() - 1);
    for (sum, name) in sums.lines().map(|line| line.split_once("  ").unwrap()) {
        assert_eq!(indet_corpora::checksum(&files[std::path::Path::new(name)]), sum);
    }

    sandbox.write("export/small/point-0/mine.txt", "kept");
    sandbox.ok("export small.toml --trials 2");
    assert_eq!(sandbox.read("export/small/point-0/mine.txt"), "kept");
    assert!(load(&sandbox, "point-0").text == text && load(&sandbox, "point-0.trial-2").text != text);
}

#[test]
fn generated_inputs_have_pinned_checksums() {
    let others = [
        "alphabet.sets = 6\ntext = { random = 250, length = 999 }\npatterns = { count = 3, length = 9, indeterminacy = 0.5, place = 'middle' }",
        "text = { fibonacci = 'ab', length = 999 }\npatterns = { count = 3, length = 9 }",
    ];
    let pin = |keys| {
        indet_corpora::checksum(exported(keys).0.read("export/small/SHA256SUMS").as_bytes())[..16].to_owned()
    };
    assert_eq!(
        [STUDY, others[0], others[1]].map(pin),
        ["810a0f5765311ad7", "967d1367b809b2f9", "06d7e5add7dbf420"]
    );
}

#[test]
fn a_text_is_even_over_an_alphabet_of_any_size() {
    for size in [2, 7, 64, 256] {
        let (_, case) = exported(&format!(
            "text = {{ random = {size}, length = 100000 }}\npatterns = {{ count = 1, length = 9 }}"
        ));
        let counts = (0..=255).map(|letter| case.text.iter().filter(|&&byte| byte == letter).count());
        let counts: Vec<_> = counts.filter(|&count| count > 0).collect();
        assert!(counts.len() == size && unevenness(&counts) < 1.0 + 8.0 / (size as f64).sqrt(), "{size}");
    }
    assert_eq!(
        exported("text = { fibonacci = 'xy', length = 15 }\npatterns.list = ['x']").1.text,
        b"xyxxyxyxxyxxyxy"
    );
}

#[test]
fn random_sets_are_distinct_even_and_at_the_exact_rate() {
    let (_, case) = exported(
        "alphabet = { sets = 200, set_size = 5 }\ntext = { random = 20, length = 5000, indeterminacy = 0.25 }\npatterns = { count = 1, length = 9 }",
    );
    let sets: BTreeSet<_> = case.letters.iter().filter(|set| set.len() > 1).collect();
    assert!(sets.len() == 200 && sets.iter().all(|set| set.len() == 5));
    let uses: Vec<_> =
        (b'a'..b'a' + 20).map(|letter| sets.iter().filter(|set| set.contains(&letter)).count()).collect();
    assert!(uses.iter().sum::<usize>() == 1000 && unevenness(&uses) < 2.0, "{uses:?}");
    assert_eq!(case.text.iter().filter(|&&byte| case.letters[usize::from(byte)].len() > 1).count(), 1250);
}

#[test]
fn indeterminate_letters_go_to_their_place() {
    for (place, expected) in [
        ("left", [100, 100, 50, 0, 0, 0, 0, 0, 0, 0]),
        ("middle", [0, 0, 0, 50, 100, 100, 0, 0, 0, 0]),
        ("right", [0, 0, 0, 0, 0, 0, 0, 50, 100, 100]),
        ("any", [25; 10]),
    ] {
        let (_, case) = exported(&format!(
            "alphabet.base = 'dna'\ntext = {{ random = 4, length = 999 }}\npatterns = {{ count = 100, length = 10, indeterminacy = 0.25, place = '{place}' }}"
        ));
        let counts: Vec<_> =
            (0..10).map(|index| case.patterns.iter().filter(|sets| sets[index].len() > 1).count()).collect();
        assert!(
            counts == expected
                || (place == "any" && counts.iter().sum::<usize>() == 250 && unevenness(&counts) < 2.5),
            "{counts:?}"
        );
        assert!(case.positions.iter().all(|starts| !starts.is_empty()), "a new letter holds the old one");
    }
}

#[test]
fn impossible_requests_are_refused_with_their_line() {
    let config = SMALL
        .replace("base = \"dna\"", "sets = 3\nset_size = 2")
        .replace("periodic = \"ACGT\"", "random = 4");
    let config = config.replace("list = [\"ACG\", \"TTT\"]", "count = 1\nlength = 4");
    let by = |axis: &str| format!("4000]\nby = {{ {axis} }}");
    for (old, new, line, cause) in [
        ("set_size = 2", "set_size = 5", 7, "larger than the text's 4 letters"),
        ("set_size = 2", "set_size = 1", 7, "at least 2 members"),
        ("sets = 3", "sets = 7", 6, "7 different sets of 2, only 6"),
        ("sets = 3", "", 7, "needs `sets`"),
        ("sets = 3", "sets = 3\nbase = 'dna'", 6, "needs the `text` alphabet"),
        ("random = 4", "random = 255", 6, "room for 1 sets"),
        ("random = 4", "random = 1", 10, "2 to 256 letters"),
        ("random = 4", "random = 257", 10, "2 to 256 letters"),
        ("random = 4", "fibonacci = 'abc'", 10, "two different ASCII letters"),
        ("count = 1", "place = 'centre'", 14, "unknown name `centre`"),
        ("4000]", &by("parameter = 'alphabet.set_size', values = [2,\n5]"), 21, "larger than"),
        ("4000]", &by("parameter = 'text.length', values = [9]"), 20, "swept twice"),
        ("4000]", &by("parameter = 'seed', values = []"), 20, "at least one value"),
        (
            "4000]",
            &by(&format!("parameter = 'seed', values = {:?}", Vec::from_iter(0..334))),
            20,
            "limit of 1000 points",
        ),
    ] {
        let sandbox = Sandbox::with(&config.replacen(old, new, 1));
        let outcome = sandbox.run("small.toml").expect(2, &[&format!("line {line}:"), cause]);
        assert!(!outcome.has_measured());
    }
}

const FOLLOW_UP: &str = "alphabet = { sets = 8, set_size = [2, 4] }\ntext = { random = 4, indeterminate_letters = 50 }\n\
    patterns = { random = true, count = 20, indeterminate_letters = 2 }\n\
    [sweep]\nparameter = 'text.length'\nvalues = [1000, 2000]\nwith = { parameter = 'patterns.length', values = [40, 80] }\n\
    by = { parameter = 'text.random', values = [4, 9] }";

#[test]
fn strings_grow_in_step_with_a_fixed_number_of_sets_of_mixed_sizes() {
    let (sandbox, _) = exported(FOLLOW_UP);
    for (point, sizes) in [(1000, 40, 4), (2000, 80, 4), (1000, 40, 9), (2000, 80, 9)].into_iter().enumerate()
    {
        let Case { text, letters, patterns, .. } = load(&sandbox, &format!("point-{point}"));
        let in_patterns: BTreeSet<_> = patterns.iter().flatten().flatten().collect();
        assert_eq!((text.len(), patterns[0].len(), in_patterns.len()), sizes);
        assert_eq!(text.iter().filter(|&&byte| letters[usize::from(byte)].len() > 1).count(), 50);
        assert!(patterns.iter().all(|pattern| pattern.iter().filter(|set| set.len() > 1).count() == 2));

        let set_sizes: Vec<_> = letters.iter().map(BTreeSet::len).filter(|&size| size > 1).collect();
        assert!(
            set_sizes.len() == 8
                && set_sizes.iter().all(|&size| size <= 4)
                && set_sizes.iter().any(|&size| size != set_sizes[0])
        );
    }
    sandbox.ok("small.toml");
    let setup = sandbox.read("figures/small-setup.tex");
    assert!(
        ["50 indeterminate letters in the text", "sets of 2 to 4", "40 to 80"]
            .iter()
            .all(|fact| setup.contains(fact)),
        "{setup}"
    );
}

#[test]
fn the_new_numbers_can_be_swept_and_their_faults_are_named() {
    let with = |old: &str, new: &str| {
        let sandbox = Sandbox::with(&format!("algorithms = ['naive']\n{FOLLOW_UP}"));
        sandbox.edit("small.toml", old, new);
        sandbox.run("export small.toml")
    };
    let second_axis = "'text.random', values = [4, 9]";
    for swept in [
        "text.indeterminate_letters",
        "patterns.indeterminate_letters",
        "alphabet.set_size.0",
        "alphabet.set_size.1",
    ] {
        let values = if swept.ends_with('0') { "[2]" } else { "[3, 4]" };
        with(second_axis, &format!("'{swept}', values = {values}")).expect(0, &[]);
    }
    assert!(!with("", "").err.contains("warning"));
    with("random = true", "random = 'abcd'").expect(2, &["Write `random = true`"]);
    for (old, new, words) in [
        ("letters = 50", "letters = 1001", "cannot have 1001"),
        ("letters = 2", "letters = 41", "cannot have 41"),
        ("letters = 2", "letters = 2, indeterminacy = 0.1", "not both"),
        ("[2, 4]", "[4, 2]", "least size comes first"),
        ("[2, 4]", "[2, 5]", "larger than the text's 4"),
        ("[40, 80]", "[40]", "needs 2 values"),
        ("[40, 80]", "[40, 0]", "at least 1"),
        ("'patterns.length'", "'text.length'", "swept twice"),
        ("'patterns.length'", "'patterns.lenght'", "did you mean"),
    ] {
        with(old, new).expect(2, &["small.toml, line", words]);
    }
}
