//! C files under compilers that differ from the usual one.

use crate::{Outcome, Sandbox};

const STUDY: &str = "algorithms = ['own.c', 'kmp']\ntrials = 4\nrepeats = 1\n\
    text = { periodic = 'a', length = 9 }\npatterns.list = ['b']\n";

/// Finds nothing, and notes where in a cache line its code starts.
const TELLING_ITS_PLACE: &str = r#"#include "include/main.h"
#include "own.h"
int search(unsigned char *p, int m, unsigned char *t, int n) {
    if (n != 9) return -1;
    ALIGN;
    FILE *places = fopen(getenv("PLACES"), "a");
    fprintf(places, "%d\n", (int)((uintptr_t)search % 64));
    return fclose(places);
}"#;

/// With `align` in the middle of the search.
fn sandbox(align: &str) -> Sandbox {
    let sandbox = Sandbox::with(STUDY);
    sandbox.write("own.c", TELLING_ITS_PLACE);
    sandbox.write("own.h", format!("#define ALIGN __asm__(\"{align}\")\n"));
    sandbox
}

/// With a compiler that refuses every flag which matches the shell's pattern `refused`.
fn run(sandbox: &Sandbox, arguments: &str, refused: &str) -> Outcome {
    let refusal = "echo \"cc: error: unknown $flag\" >&2; exit 1";
    sandbox.write(
        "picky",
        format!("for flag; do case $flag in {refused}) {refusal}; esac; done; exec cc \"$@\""),
    );
    let mut command = sandbox.command(&format!("{arguments} --allow-external"));
    command
        .env("PLACES", sandbox.path("places"))
        .env("CC", format!("sh {}", sandbox.path("picky").display()));
    command.output().unwrap().into()
}

#[test]
fn the_trials_move_a_c_file_through_a_cache_line_however_its_compiler_aligns_loops() {
    for align in ["", ".p2align 6"] {
        let sandbox = sandbox(align);
        assert!(!run(&sandbox, "small.toml", "none").expect(0, &[]).err.contains("layouts"));
        let mut places: Vec<_> = sandbox.read("places").lines().map(String::from).collect();
        places.dedup();
        assert_eq!(places, ["0", "16", "32", "48"], "{align}");
    }
    run(&sandbox(".balign 64"), "small.toml", "none").expect(0, &["4 layouts have only 1 of their places"]);
}

#[test]
fn a_compiler_is_spared_those_of_our_flags_that_it_refuses() {
    let sandbox = sandbox("");
    run(&sandbox, "small.toml --label box", "-m*=native").expect(0, &[]);
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &["status"]), ["ok", "ok"]);
    assert!(sandbox.read("results/box/small/run.json").contains("(without -march=native)"));
}

#[test]
fn a_stored_study_runs_without_the_file_whose_flags_this_compiler_lacks() {
    let sandbox = sandbox("");
    sandbox.write(
        "small.toml",
        STUDY.replace("own.c", "own") + "contestants.own = { file = 'own.c', flags = ['-Os'] }",
    );
    run(&sandbox, "small.toml --label here", "none").expect(0, &[]);
    run(&sandbox, "small.toml --label there", "-Os").expect(2, &["does not compile"]);

    let printed = run(&sandbox, "results/here --label there", "-Os").expect(0, &["unavailable"]).out;
    assert!(printed.contains("here against there"), "{printed}");
    let outcomes = sandbox.columns("results/there/small/summary.csv", &["status", "detail"]);
    assert_eq!(outcomes, ["unavailable cc: error: unknown -Os", "ok "]);
    // The new folder is still a whole study.
    run(&sandbox, "results/there --label back", "none").expect(0, &[]);
    assert_eq!(sandbox.columns("results/back/small/summary.csv", &["status"]), ["ok", "ok"]);
}
