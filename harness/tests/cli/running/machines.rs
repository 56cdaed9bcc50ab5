//! Cores, file systems, and the results of other machines.

use crate::{SMALL, Sandbox};

/// Right only on the logical CPU `$WANTED`.
#[cfg(target_os = "linux")]
const ON_ONE_CPU: &str = r#"#define _GNU_SOURCE
#include <sched.h>
#include "include/main.h"
int search(unsigned char *p, int m, unsigned char *t, int n) {
    int count = sched_getcpu() != atoi(getenv("WANTED"));
    for (int j = 0; j + m <= n; j++) if (!memcmp(p, t + j, m)) OUTPUT(j);
    return count;
}"#;

#[test]
#[cfg(target_os = "linux")]
fn a_run_is_pinned_to_the_chosen_core_and_records_it() {
    let sandbox = Sandbox::with(&SMALL.replace("shift_or", "pinned.c"));
    sandbox.write("pinned.c", ON_ONE_CPU);
    for core in core_affinity::get_core_ids().unwrap().iter().take(2).map(|core| core.id) {
        let mut command =
            sandbox.command(&format!("small.toml --allow-external --label on{core} --cpu {core}"));
        crate::Outcome::from(command.env("WANTED", core.to_string()).output().unwrap()).expect(0, &[]);
        assert_eq!(sandbox.json(&format!("results/on{core}/small/run.json"))["machine"]["core"], core);
    }
    sandbox.run("small.toml --cpu 99999").expect(2, &["--cpu 99999 is not one that this process may use"]);
}

#[test]
#[cfg(target_os = "linux")]
fn without_locks_a_run_works_but_starts_beside_no_unfinished_one() {
    let sandbox = Sandbox::with(SMALL);
    sandbox
        .write("lustre.c", "#include <errno.h>\nint flock(int file, int how) { errno = ENOSYS; return -1; }");
    let mut compiler = std::process::Command::new("cc");
    compiler.args(["-shared", "-fPIC", "lustre.c", "-o", "lustre.so"]).current_dir(sandbox.path(""));
    assert!(compiler.status().unwrap().success());

    let run = |flags: &str| {
        let mut command = sandbox.command(&format!("small.toml --label box {flags}"));
        crate::Outcome::from(command.env("LD_PRELOAD", sandbox.path("lustre.so")).output().unwrap())
    };
    run("").expect(0, &[]);
    assert_eq!(sandbox.rows("results/box/small/summary.csv").len(), 6);

    sandbox.write("results/box/.small.partial/1/header.json", sandbox.read("results/box/small/run.json"));
    assert!(!run("").expect(1, &["has no locks", "--resume"]).has_measured());
    run("--resume").expect(0, &[]);
}

#[test]
fn the_reference_needs_no_checkout() {
    let sandbox = Sandbox::new();
    let stored = format!("{}/results/amd-epyc/fig8", env!("CARGO_MANIFEST_DIR"));
    for (file, bytes) in sandbox.snapshot(&stored) {
        sandbox.write(&format!("mine/{}", file.display()), bytes);
    }
    assert!(sandbox.ok("compare reference mine").out.contains("fig8: reference against amd-epyc"));
    assert_eq!(sandbox.columns("figures/tables/compare-fig8-speed-up.csv", &["amd-epyc"]), ["1"; 4]);

    sandbox.run("compare reference/fig88 mine").expect(2, &["did you mean `fig8`?"]);
    // A folder of that name is still a folder.
    sandbox.write("reference/empty", "");
    sandbox.run("compare reference mine").expect(2, &["holds no results"]);
}

/// The names of the machines' folders, sorted.
fn labels(sandbox: &Sandbox) -> Vec<String> {
    let first = |path: &std::path::PathBuf| path.iter().next().unwrap().to_string_lossy().into_owned();
    let mut labels: Vec<_> = sandbox.snapshot("results").keys().map(first).collect();
    labels.dedup();
    labels
}

#[test]
fn the_default_label_steps_aside_for_another_machine() {
    for fact in ["cpu_id", "caches", "os", "installation"] {
        let sandbox = Sandbox::with(SMALL);
        sandbox.ok("small.toml");
        assert!(!sandbox.ok("small.toml --simd scalar").err.contains("another machine"));
        let theirs = format!("results/{}", labels(&sandbox)[0]);
        let mut header = sandbox.json(&format!("{theirs}/small/run.json"));
        if header["machine"][fact].is_null() {
            continue;
        }
        header["machine"][fact] = "other".into();
        sandbox.write(&format!("{theirs}/small/run.json"), header.to_string());
        let before = sandbox.snapshot(&theirs);

        sandbox.run("small.toml --resume").expect(0, &["from another machine, so this one's are"]);
        assert!(!sandbox.ok("small.toml --resume").has_measured());
        assert!(sandbox.snapshot(&theirs) == before && labels(&sandbox).len() == 2, "{fact}");
    }
}

#[test]
fn a_chosen_label_replaces_another_machine_only_by_force() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box");
    sandbox.ok("small.toml --label box --shard 1/1");
    sandbox.edit("results/box/small/run.json", "\"cpu_id\": \"", "\"cpu_id\": \"Z80 ");
    let before = sandbox.snapshot("results");

    for command in ["small.toml --label box", "small.toml --label box --resume", "merge results/box"] {
        sandbox.run(command).expect(2, &["another machine: CPU identity `Z80", "--force"]);
        assert!(sandbox.snapshot("results") == before);
    }
    sandbox.ok("small.toml --label box --force");
    assert!(!sandbox.read("results/box/small/run.json").contains("Z80"));
    assert!(sandbox.read("results/box/small.earlier-1/run.json").contains("Z80"));
}

#[test]
fn a_default_label_that_was_taken_by_force_stays_taken() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml");
    let header = format!("results/{}/small/run.json", labels(&sandbox)[0]);
    sandbox.edit(&header, "\"cpu_id\": \"", "\"cpu_id\": \"Z80 ");
    sandbox.ok("small.toml --force");
    sandbox.ok("small.toml");
    assert_eq!(labels(&sandbox).len(), 1);
}

#[test]
fn a_corpus_that_cannot_be_read_gets_no_stand_in() {
    let sandbox = Sandbox::with(&SMALL.replace("periodic = \"ACGT\"", "corpus = \"ecoli\""));
    // Permissions would not stop a test that runs as root.
    sandbox.write("corpora/ecoli/a-folder", "");
    sandbox.run("small.toml").expect(2, &["cannot read the corpus `ecoli` at", "INDET_CORPORA"]);
}
