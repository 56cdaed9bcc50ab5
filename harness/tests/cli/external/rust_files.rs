//! The user's own algorithms, as Rust files.

use super::checking::finds_in;
use crate::Sandbox;

const RIGHT: &str = include_str!("../../../../configs/examples/sunday_sets.rs");
const STUDY: &str = "algorithms = ['mine.rs', 'naive']\nexternal_model = 'M3'\nrepeats = 1\n\
    alphabet.base = 'dna'\ntext = { random = 'ACGT', length = 5000, indeterminacy = 0.1 }\n\
    patterns.list = ['ACRT', 'NNA']\n";
const RUN: &str = "small.toml --label box --allow-external";
const SUMMARY: &str = "results/box/small/summary.csv";

/// With one change to the right file.
fn sandbox(config: &str, old: &str, new: &str) -> Sandbox {
    let sandbox = Sandbox::with(config);
    sandbox.write("mine.rs", RIGHT);
    sandbox.edit("mine.rs", old, new);
    sandbox
}

#[test]
fn wrong_answers_are_found_and_shrunk() {
    let finds = |old, new, words| finds_in(&sandbox(STUDY, old, new), "mine.rs", words);
    finds("found(start)", "found(start + usize::from(m == 3))", &["wrong under exact", "aaa  (3)", "at 1"]);
    let ignoring_sets = "shift[usize::from(letter)] =";
    finds("shift[byte] =", ignoring_sets, &["right under the model exact", "wrong under M1", "where"]);
}

#[test]
fn a_panic_and_a_read_outside_the_text_are_faults_with_their_smallest_input() {
    let finds = |new, words| {
        finds_in(
            &sandbox(STUDY, "let Some(&next) = text.get(start + m) else { break };", new),
            "mine.rs",
            words,
        )
    };
    finds(
        "let next = text[start + m];",
        &["text      a  (1)", "panicked at …/mine.rs:33", "index out of bounds"],
    );
    finds(
        "let next = unsafe { *text.as_ptr().add(start + m) };",
        &["reads t[1], outside the text, at mine.rs:33"],
    );
}

#[test]
fn a_compile_error_is_rustcs_own() {
    let words = ["mine.rs does not compile", "error[E0425]", "--> mine.rs:31"];
    sandbox(STUDY, "found(start)", "found(strat)").run("check mine.rs").expect(2, &words);
    let words = ["no method named `search`", "indet calls your file like this"];
    sandbox(STUDY, "fn search", "fn find").run(RUN).expect(2, &words);

    let sandbox = sandbox(STUDY, "", "");
    let output = sandbox.command("check mine.rs").env("RUSTC", "absent").output().unwrap();
    crate::Outcome::from(output).expect(2, &["cannot start the compiler `absent`"]);
}

#[test]
fn a_rust_file_is_verified_and_timed_in_four_layouts() {
    let sandbox = sandbox(STUDY, "", "");
    assert!(!sandbox.ok(RUN).err.contains("layouts"));
    let [mine, naive] = &sandbox.rows(SUMMARY)[..] else { panic!("two rows") };
    assert_eq!((mine["verified"].as_str(), &mine["matches"]), ("positions", &naive["matches"]));
    assert!(["prep_ns", "search_ns"].iter().all(|time| mine[*time].parse::<f64>().unwrap() > 0.0));
}

#[test]
#[ignore = "needs Valgrind"]
fn a_rust_file_is_counted_with_its_preparation_apart() {
    let sandbox = sandbox(STUDY, "", "");
    sandbox.ok(&format!("{RUN} --explain"));
    let counts = sandbox.rows("results/box/small/counts.csv");
    let instructions = |phase: &str| -> f64 {
        let row = counts.iter().find(|row| row["algorithm"] == "mine.rs" && row["phase"] == phase);
        row.unwrap()["instructions"].parse().unwrap()
    };
    assert!(instructions("prep") > 1000.0 && instructions("search") > 5000.0, "{counts:?}");
}

#[test]
fn flags_and_vary_reach_the_build_and_its_modules_are_stored() {
    let own = "contestants.mine = { file = 'mine.rs', flags = ['--edition=2021', '--cfg=flagged'], vary.Q = [1, 4] }";
    let declining = "if pattern.len() < limits::least() { return None; }\nlet mut accepts";
    let sandbox =
        sandbox(&(STUDY.replace("'mine.rs', 'naive'", "'mine'") + own), "let mut accepts", declining);
    sandbox.edit("mine.rs", "pub struct", "mod limits;\npub struct");
    sandbox.write("limits.rs", r#"#[cfg(flagged)] pub fn least() -> usize { env!("Q").parse().unwrap() }"#);
    sandbox.ok(RUN);
    let outcomes = ["mine.1 ok", "mine.4 unsupported"];
    assert_eq!(sandbox.columns(SUMMARY, &["algorithm", "status"]), outcomes);

    for file in ["mine.rs", "limits.rs"] {
        std::fs::remove_file(sandbox.path(file)).unwrap();
    }
    sandbox.ok("results/box --label again --allow-external");
    assert_eq!(sandbox.columns("results/again/small/summary.csv", &["algorithm", "status"]), outcomes);
}
