//! The user's own algorithms, as C files.

use crate::{Outcome, Sandbox};

const NAIVE: &str = "for (int j = 0; j + m <= n; j++) if (!memcmp(p, t + j, m)) OUTPUT(j);";

fn sandbox(files: &[(&str, &str)]) -> Sandbox {
    let names: Vec<_> =
        files.iter().map(|file| format!("algos/{}.c", file.0)).chain(["bms".into()]).collect();
    let sandbox = Sandbox::with(&format!(
        "algorithms = {names:?}\nrepeats = 2\nbudget = 1.0\ntext = {{ periodic = 'abc', length = 300 }}\npatterns.list = ['abc', 'ca']"
    ));
    for (name, body) in files {
        let head = "#include \"../../include/define.h\"\n#include \"include/main.h\"\n";
        sandbox.write(&format!("algos/{name}.c"), format!("{head}int search(unsigned char *p, int m, unsigned char *t, int n) {{\nint count = 0;\n{body}\nreturn count;\n}}\n"));
    }
    // As in a checkout of SMART itself, whose header brings a main() of its own.
    sandbox.write("algos/include/main.h", "#error not ours");
    sandbox
}

#[test]
fn each_kind_of_c_file_is_only_a_status() {
    let sandbox = sandbox(&[
        (
            "right",
            &format!(
                "BEGIN_PREPROCESSING int table[SIGMA + WSIZE + XSIZE + WORD] = {{MIN(UNDEFINED, HALFDEFINED), MAX(TRUE, FALSE)}}; END_PREPROCESSING BEGIN_SEARCHING {NAIVE} END_SEARCHING"
            ),
        ),
        (
            "untidy",
            &format!(
                "BEGIN_PREPROCESSING puts(\"1 2 3\"); getchar(); {NAIVE} memset(t, 'x', n + 2 * m + 256); p[m] = p[0] = 0;"
            ),
        ),
        ("declining", "count = -1;"),
        ("wrong", "count = 7;"),
        ("crashing", "*(volatile int *)0 = 1;"),
        ("exiting", "exit(0);"),
        ("hanging", "if (n != 300) return -1; for (volatile int j = 0;; j = 0) {}"),
    ]);
    let outcome = sandbox
        .run("small.toml --label box --allow-external")
        .expect(1, &["counts 7 occurrences of pattern 1, not 100", "SIGSEGV"]);
    assert!(outcome.out.contains("only the numbers of occurrences were checked"));
    let rows = sandbox.rows("results/box/small/summary.csv");
    let statuses: Vec<_> = rows.iter().map(|row| row["status"].as_str()).collect();
    assert_eq!(statuses, ["ok", "ok", "unsupported", "wrong", "crashed", "crashed", "timeout", "ok"]);
    assert_eq!(
        [&rows[0]["matches"], &rows[0]["verified"], &rows[1]["prep_ns"], &rows[3]["total_ns"]],
        ["199", "counts", "", ""]
    );
    assert!(
        !rows[0]["prep_ns"].is_empty()
            && sandbox.read("figures/small.tex").contains("{right.c}")
            && !sandbox.read("figures/small.tex").contains("{wrong.c}")
    );
}

#[test]
fn a_c_file_needs_permission_and_must_compile() {
    let sandbox = sandbox(&[("broken", "this is not C")]);
    sandbox.run("small.toml").expect(2, &["line 1", "--allow-external"]);
    sandbox.run("small.toml --allow-external").expect(2, &["does not compile", "algos/broken.c:5"]);
    assert!(!sandbox.path("results").exists());
}

#[test]
fn the_shipped_example_is_right() {
    let sandbox = Sandbox::with(include_str!("../../../../configs/examples/own-algorithm.toml"));
    sandbox.write("ends_first.c", include_str!("../../../../configs/examples/ends_first.c"));
    sandbox.edit("small.toml", "corpus = \"english\"", "random = 26\nlength = 2000");
    sandbox.ok("small.toml --label box --allow-external --repeats 1 --trials 1");
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &["status"]), ["ok"; 4 * 6]);
}

#[test]
fn a_c_file_gets_the_sets_of_the_letters_and_a_set_of_patterns() {
    let sandbox = Sandbox::with(
        "algorithms = ['sets.c']\nexternal_model = 'M3'\nrepeats = 1\nalphabet.base = 'dna'\n\
        text = { periodic = 'ACGN', length = 40 }\npatterns = { list = ['R', 'T'], mode = 'set' }",
    );
    sandbox.write(
        "sets.c",
        r#"#include "include/indet.h"
        int search(unsigned char *p, int m, unsigned char *t, int n) { return -1; }
        int indet_search_set(unsigned char **p, const int *m, int patterns, unsigned char *t, int n, int *counts) {
            for (int i = 0; i < patterns; i++)
                for (int j = 0; j < n; j++) counts[i] += (indet_sets[p[i][0]][1] & indet_sets[t[j]][1]) != 0;
            return 0;
        }"#,
    );
    let outcome = || {
        sandbox.ok("small.toml --label box --allow-external");
        sandbox.columns("results/box/small/summary.csv", &["status", "matches"])
    };
    assert_eq!(outcome(), ["ok 40"]);
    sandbox.edit("small.toml", "mode = 'set'", "mode = 'each'");
    assert_eq!(outcome(), ["unsupported "]);
}

#[test]
fn old_c_compiles_and_cc_may_have_flags() {
    let old = format!("int *number = 7; char **other = number; if (!FROM_FLAG) return getpid(); {NAIVE}");
    let sandbox = sandbox(&[("old", &old)]);
    // Stands for a compiler that takes these for errors unless told otherwise, as GCC 14 does.
    let strict =
        "-Werror=implicit-function-declaration -Werror=int-conversion -Werror=incompatible-pointer-types";
    sandbox.write(
        "strict cc",
        format!("for flag; do shift; [ $flag = -w ] || set -- \"$@\" $flag; done; cc {strict} \"$@\""),
    );

    let run = |compiler: &str| {
        let mut command = sandbox.command("small.toml --label box --allow-external");
        Outcome::from(command.env("CC", compiler).output().unwrap())
    };
    run("sh 'strict cc' -DFROM_FLAG=1 -I/secret").expect(0, &[]);
    let identity = sandbox.json("results/box/small/run.json")["external"]["old.c"].to_string();
    assert!(identity.ends_with(" -DFROM_FLAG=1 -I(path)\""), "{identity}");
    run("cc 'unclosed").expect(2, &["is not a command"]);
}

#[test]
fn a_c_file_gets_aligned_letters_and_a_fresh_process_if_it_needs_one() {
    let sandbox = sandbox(&[
        ("aligned", &format!("count = ((uintptr_t)t | (uintptr_t)p) % 4096; {NAIVE}")),
        ("static", &format!("static int calls; count = calls++; {NAIVE}")),
        ("stack", &format!("volatile int unset[XSIZE]; count = unset[m]; unset[m] = 1; {NAIVE}")),
    ]);
    sandbox.ok("small.toml --label box --allow-external");
    let rows = sandbox.rows("results/box/small/summary.csv");
    assert!(rows.iter().all(|row| row["matches"] == "199"));
    let is_fresh = |row: &crate::Row| row["fresh_process"] == "true";
    assert_eq!(Vec::from_iter(rows.iter().map(is_fresh)), [false, true, true, false]);
}

#[test]
fn two_files_of_one_name_are_told_apart() {
    let sandbox = sandbox(&[("old/scan", "count = 7;"), ("new/scan", NAIVE), ("other", NAIVE)]);
    sandbox.edit("small.toml", "algos/new", &sandbox.path("algos/new").display().to_string());
    sandbox.run("small.toml --label box --allow-external").expect(1, &["`old/scan.c` at"]);
    assert_eq!(
        sandbox.columns("results/box/small/summary.csv", &["algorithm", "status"]),
        ["old/scan.c wrong", "new/scan.c ok", "other.c ok", "bms ok"]
    );
    assert!(!sandbox.read("results/box/small/run.json").contains(sandbox.path("").to_str().unwrap()));
    sandbox.ok("plot results --series new/scan.c");
}

#[test]
fn a_temporary_folder_in_which_nothing_may_run_is_named() {
    let sandbox = sandbox(&[("right", NAIVE)]);
    // What it makes is refused as under `noexec`, which only root could mount.
    sandbox.write("cc", "cc \"$@\" && find \"$TMPDIR\" -type f -exec chmod -x {} +");
    sandbox.write("scratch/other", "");
    let mut command = sandbox.command("small.toml --allow-external");
    let output = command.env("CC", "sh cc").env("TMPDIR", sandbox.path("scratch")).output().unwrap();
    Outcome::from(output).expect(2, &["scratch, which is probably mounted `noexec`; set TMPDIR"]);
}
