//! `indet check`, and its brief form in a study.

use crate::{Outcome, SMALL, Sandbox};

/// Horspool's algorithm for sets, which tells its positions.
const RIGHT: &str = r#"#include "include/indet.h"
static int match(int a, int b) {
    for (int word = 0; word < 4; word++) if (indet_sets[a][word] & indet_sets[b][word]) return 1;
    return 0;
}
int search(unsigned char *p, int m, unsigned char *t, int n) {
    int shift[256], count = 0;
    for (int letter = 0; letter < 256; letter++) {
        int last = m - 2;
        while (last >= 0 && !match(p[last], letter)) last--;
        shift[letter] = m - 1 - last;
    }
    for (int j = 0; j <= n - m; j += shift[t[j + m - 1]]) {
        int i = m - 1;
        while (i >= 0 && match(p[i], t[j + i])) i--;
        if (i < 0) { indet_found(j); count++; }
    }
    return count;
}"#;

fn with_bug(old: &str, new: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mine.c", RIGHT);
    sandbox.edit("mine.c", old, new);
    sandbox
}

#[track_caller]
fn finds(old: &str, new: &str, words: &[&str]) -> String {
    finds_in(&with_bug(old, new), "mine.c", words)
}

/// The bug in `file` must be found, and shown by a case with these `words`. Returns the report.
#[track_caller]
pub fn finds_in(sandbox: &Sandbox, file: &str, words: &[&str]) -> String {
    let report = sandbox.run(&format!("check {file} --model M3")).expect(1, &["does not pass"]).out;
    assert!(words.iter().all(|word| report.contains(word)), "{report}");
    assert!(!report.contains(" in _"), "a mangled name: {report}");
    report
}

/// As [`finds`]. The command that it prints must also fail in the same way, and pass without the bug.
#[track_caller]
fn finds_again(old: &str, new: &str, words: &[&str]) {
    let report = finds(old, new, words);
    let again = shlex::split(report.split_once("again     indet").unwrap().1).unwrap();
    let run = |sandbox: Sandbox| Outcome::from(sandbox.command("").args(&again).output().unwrap());
    let repeated = run(with_bug(old, new)).expect(1, &[]).out;
    assert!(report.contains(repeated.lines().next().unwrap()), "{repeated}");
    run(with_bug("", "")).expect(0, &[]);
}

#[test]
fn bugs_at_the_ends_and_in_overlaps_are_found() {
    finds(
        "j = 0;",
        "j = 1;",
        &["text      a  (1)", "expected  1 occurrence, at 0", "found     0 occurrences"],
    );
    finds("j <= n - m", "j < n - m", &["text      a  (1)"]);
    finds_again("j <= n - m", "j <= n - m + 1", &[r"\x00"]);
    finds("count++;", "count++; j += m - 1;", &["pattern   aa  (2)", "text      aaa  (3)"]);
}

#[test]
fn bugs_at_one_length_position_or_offset_are_found() {
    finds(
        "match(p[i], t[j + i])",
        "(i == 32 || match(p[i], t[j + i]))",
        &["(33)", "expected  0 occurrences"],
    );
    finds("int shift[256], count = 0;", "int shift[256], count = m == 64;", &["(64)"]);
    finds("if (i < 0)", "if (i < 0 && (m < 8 || j % 64 != 61))", &["at 61"]);
    finds(
        "indet_found(j)",
        "indet_found(j + 1)",
        &["expected  1 occurrence, at 0", "found     1 occurrence, at 1"],
    );
}

#[test]
fn bugs_with_rare_letters_and_sets_are_found() {
    finds("match(p[i], t[j + i])", "match(p[i] & 127, t[j + i] & 127)", &[r"\x"]);
    finds("if (i < 0)", "if (i < 0 && t[j] != 0xd7)", &[r"text      \xd7  (1)"]);
    finds("word < 4", "word < 3", &["expected  1 occurrence"]);
    let only_subsets = "int only = 0, other = 0;
        for (int w = 0; w < 4; w++) only |= !!(indet_sets[a][w] & ~indet_sets[b][w]), other |= !!(indet_sets[b][w] & ~indet_sets[a][w]);
        if (only && other) return 0;
        for (int word";
    finds_again("for (int word", only_subsets, &["where", "--sets"]);
}

#[test]
fn a_crash_and_a_read_outside_the_strings_are_found() {
    let first = "int shift[256], count = 0;";
    finds(
        first,
        "int shift[256], count = 0; if (m > 16) *(volatile int *)0 = 0;",
        &["crashed", "(17)", "SIGSEGV"],
    );
    finds_again(
        first,
        "int shift[256], count = 0; (void)((volatile char *)t)[-1];",
        &["reads t[-1], outside the text, at mine.c:7"],
    );
    finds(
        first,
        "int shift[256], count = 0; (void)((volatile char *)p)[m + 1];",
        &["reads p[2], outside the pattern"],
    );
    finds(first, "int shift[256], count = 0; t[n + 2 * m + 256] = 0;", &["writes t[259], outside the text"]);
}

#[test]
fn a_right_file_passes_within_its_model_its_limits_and_its_room() {
    let sandbox = with_bug("count = 0;", "count = p[m]; t[n + 2 * m + 255] = 1; if (m < 3) return -1;");
    let report = sandbox.ok("check mine.c --model M3 --seed 7").out;
    assert!(
        [
            "right under the models exact, M1, M2 and M3: the positions of",
            "declined",
            "sanitizer found nothing"
        ]
        .iter()
        .all(|word| report.contains(word)),
        "{report}"
    );

    let sandbox = with_bug("match(p[i], t[j + i])", "p[i] == t[j + i]");
    sandbox.run("check mine.c --model M1").expect(1, &[]);
    sandbox.edit("mine.c", "count = 0;", "count = 0; return -1;");
    assert!(sandbox.run("check mine.c").expect(1, &[]).out.contains("declines every case"));
}

#[test]
fn a_file_that_exits_after_an_occurrence_is_told_how_it_ended() {
    finds("count++;", "void exit(int); exit(3);", &["text      a  (1)", "exit status: 3"]);
}

#[test]
fn without_a_model_a_check_tells_under_which_a_file_is_right() {
    let headings = |old: &str, new: &str| {
        let report = with_bug(old, new).run("check mine.c").expect(0, &["passes as an exact matcher"]).out;
        let headings = report.lines().filter_map(|line| line.strip_prefix("mine.c: ")?.split(':').next());
        Vec::from_iter(headings.map(String::from))
    };
    let under_m1 = "wrong under M1, where pattern and text have don't-cares";
    assert_eq!(
        headings("!match(p[last], letter)", "p[last] != letter"),
        ["right under the model exact", "not right under the models M1, M2 and M3", under_m1]
    );
    let with_plain_texts = "return indet_sets[a][b / 64] >> b % 64 & 1; for (int word";
    assert_eq!(
        headings("for (int word", with_plain_texts),
        ["right under the models exact and M2", "not right under the models M1 and M3", under_m1]
    );
    let report = with_bug("j = 0;", "j = 1;").run("check mine.c").expect(1, &["does not pass"]).out;
    assert!(report.starts_with("mine.c: wrong under exact"), "{report}");
}

#[test]
fn a_right_file_passes_where_the_sanitizer_cannot_start() {
    let sandbox = with_bug("", "");
    let mut limited = std::process::Command::new("sh");
    limited.args([
        "-c",
        r#"ulimit -v 4000000 && exec "$0" check mine.c --pattern=a --text=a"#,
        env!("CARGO_BIN_EXE_indet"),
    ]);
    let report = Outcome::from(limited.current_dir(sandbox.path("")).output().unwrap()).expect(0, &[]).out;
    assert!(report.contains("right under") && report.contains("AddressSanitizer cannot start"), "{report}");
}

#[test]
fn a_check_says_if_a_file_needs_a_fresh_process() {
    let needs_one = |count| {
        with_bug("shift[256], count = 0;", count)
            .ok("check mine.c --pattern=a --pattern=b --text=ab")
            .out
            .contains("fresh process")
    };
    assert!(needs_one("shift[256]; static int count;"));
    assert!(!needs_one("shift[256], count = 0;"));
}

#[test]
fn a_check_of_nothing_or_of_an_unknown_name_is_refused() {
    let sandbox = Sandbox::with(
        "algorithms = ['grep']\ntext = { random = 'ab', length = 100 }\npatterns.list = ['ab']",
    );
    sandbox.run("check small.toml").expect(2, &["nothing to check"]);
    sandbox.run("check fig6 --only bms_3z").expect(2, &["did you mean `bms_3q`?"]);
    sandbox.run("check bms --only kmp").expect(2, &["unknown contestant `kmp`"]);
    assert_eq!(sandbox.ok("check fig6 --only BMS_3q").out.lines().count(), 1);
}

#[test]
fn built_in_algorithms_and_a_configs_programs_are_checked() {
    let sandbox = Sandbox::with(
        &(SMALL.replace("shift_or", "mine") + "[contestants.mine]\ncommand = ['sh', 'mine.sh']"),
    );
    assert_eq!(sandbox.ok("check bms_2d multi1 memmem").out.matches(": right under").count(), 3);
    sandbox.run("check grep").expect(2, &["gives no positions"]);
    sandbox.run("check bmz").expect(2, &["did you mean `bms`?"]);
    sandbox.run("check absent.c").expect(2, &["absent.c"]);

    sandbox.write("mine.sh", "read -r _; echo ready; read -r _; yes ''");
    sandbox.run("check small.toml").expect(2, &["--allow-external"]);
    let report = sandbox.run("check small.toml --allow-external").expect(1, &[]).out;
    assert!(report.contains("small.toml --allow-external --only=mine --pattern=a --text=a"), "{report}");
}

const STUDY: &str = "algorithms = ['mine.c', 'bms']\nrepeats = 1\ntext = { random = 26, length = 5000 }\npatterns = { count = 2, length = 40 }";

#[test]
fn a_contestant_that_fails_the_brief_check_is_wrong_and_wins_no_claim() {
    let sandbox = with_bug("match(p[i], t[j + i])", "(i == 32 || match(p[i], t[j + i]))");
    let claim = "[[claims]]\nclaim = 'Mine keeps up'\nform = 'ratio'\nof = 'mine.c'\nto = 'bms'\nmax = 1e6";
    sandbox.write("small.toml", format!("{STUDY}\n{claim}"));
    sandbox
        .run("small.toml --label box --allow-external")
        .expect(1, &["`mine.c`", "wrong: it fails the check"]);
    assert!(sandbox.json("results/box/small/run.json")["failed_checks"]["mine.c"].is_string());
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &["status"]), ["wrong", "ok"]);
    assert_eq!(sandbox.columns("results/box/small/claims.csv", &["answer"]), ["inconclusive"]);
    sandbox.ok("plot results/box --style ieee");
    assert!(!sandbox.read("figures/small.tex").contains("{mine.c}"));
    assert_eq!(sandbox.columns("figures/tables/small-total.csv", &["mine.c", "missing"]), [" mine.c:wrong"]);

    // Its bug needs 33 letters.
    sandbox.edit("small.toml", "length = 40", "length = 32");
    assert!(!sandbox.ok("small.toml --label box --allow-external").err.contains("fails the check"));
}

#[test]
fn the_brief_check_tries_the_lengths_of_a_contestants_own_panels() {
    let sandbox = with_bug("match(p[i], t[j + i])", "(i == 32 || match(p[i], t[j + i]))");
    let fails_beside = |algorithms: &str| {
        let panels = format!(
            "[[panels]]\nname = 'Short'\npatterns = {{ count = 2, length = 32 }}\n\
            [[panels]]\nname = 'Long'\nalgorithms = {algorithms}"
        );
        sandbox.write("small.toml", format!("{STUDY}\n{panels}"));
        sandbox.run("small.toml --label box --allow-external").err.contains("fails the check")
    };
    assert_eq!(["['bms']", "['mine.c']"].map(fails_beside), [false, true]);
}

#[test]
fn the_brief_check_keeps_to_the_letters_of_the_study() {
    // Two bits of a letter tell A, C, G and T apart.
    let sandbox = with_bug("for (int word", "return !((a ^ b) & 6); for (int word");
    let fails_on = |letters: &str| {
        sandbox.write("small.toml", STUDY.replace("26", letters));
        sandbox.run("small.toml --label box --allow-external").err.contains("fails the check")
    };
    assert_eq!(["'ACGT'", "'ACGTN'"].map(fails_on), [false, true]);
}

#[test]
fn a_timeout_in_the_brief_check_is_not_called_wrong() {
    let sandbox = with_bug("count = 0;", "count = 0; for (volatile int hangs = n == m; hangs;);");
    sandbox.write("small.toml", format!("budget = 1\n{}", STUDY.replace("length = 40", "length = 1")));
    sandbox.ok("small.toml --label box --allow-external");
    let table = sandbox.read("figures/tables/small-total.md");
    assert!(table.contains("TIMEOUT on other inputs: mine.c") && !table.contains("WRONG"), "{table}");
}

#[test]
fn a_study_says_whether_it_verified_positions_or_counts() {
    let outcome = |old: &str, new: &str| {
        let sandbox = with_bug(old, new);
        sandbox.write("small.toml", STUDY.replace(", 'bms'", ""));
        sandbox.run("small.toml --label box --allow-external");
        let row = sandbox.columns("results/box/small/summary.csv", &["status", "verified"]).remove(0);
        let setup = sandbox.read("figures/small-setup.tex");
        (row, setup.contains("the positions found were"), setup.contains("the numbers of occurrences were"))
    };
    assert_eq!(outcome("", ""), ("ok positions".into(), true, false));
    assert_eq!(outcome("indet_found(j);", ""), ("ok counts".into(), false, true));
    assert_eq!(outcome("indet_found(j)", "indet_found(j + m - 1)"), ("wrong no".into(), false, false));
}
