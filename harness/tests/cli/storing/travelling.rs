//! A result folder that has passed through git or zip runs again, or says what is wrong with it.

use std::process::Command;

use crate::{LFS_POINTER, Outcome, SMALL, Sandbox};

const STUDY: &str = "there/results/box/small/study";

#[track_caller]
fn shell(sandbox: &Sandbox, script: &str) {
    let mut command = Command::new("sh");
    command.args(["-ec", script]).current_dir(sandbox.path(""));
    // The user's own settings of git must play no part.
    command.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_SYSTEM", "/dev/null");
    Outcome::from(command.output().unwrap()).expect(0, &[]);
}

/// It has a C file, a program that starts another, and patterns whose lines end in CRLF.
fn stored_study() -> Sandbox {
    let config = SMALL
        .replace("\"shift_or\"", "'mine.c', 'own'")
        .replace(r#"list = ["ACG", "TTT"]"#, "file = 'sites.txt'");
    let sandbox =
        Sandbox::with(&format!("{config}[contestants.own]\ncommand = ['./own.sh']\nneeds = ['helper.py']"));
    sandbox.write("sites.txt", "ACG\r\nTTT\r\n");
    sandbox.write("mine.c", include_str!("../../../../configs/examples/sunday_sets.c"));
    let helper = include_str!("../../../../configs/examples/shift_and.py");
    sandbox.write("helper.py", format!("#!/usr/bin/env python3\n{helper}"));
    sandbox.write("own.sh", "#!/bin/sh\nexec ./helper.py\n");
    shell(&sandbox, "chmod +x own.sh helper.py");
    sandbox.ok("small.toml --label box --allow-external");
    sandbox
}

fn clone(sandbox: &Sandbox) {
    shell(
        sandbox,
        "rm -rf .git there; git init -q; git -c core.autocrlf=true add results/box
        git -c user.name=a -c user.email=a@example.org commit -qm results
        git clone -q -c core.autocrlf=true . there",
    );
}

/// Runs the study in `there`, checks that it is measured as it was, and returns the notices.
#[track_caller]
fn run_again(sandbox: &Sandbox) -> String {
    let before = sandbox.snapshot("there/results");
    let told = sandbox.ok("there/results/box/small --label new --allow-external").err;
    let [old, new] = ["box", "new"].map(|label| sandbox.json(&format!("results/{label}/small/run.json")));
    for key in ["inputs", "external", "config", "study"] {
        assert_eq!(old[key], new[key], "{key}");
    }
    assert_eq!(sandbox.columns("results/new/small/summary.csv", &["status"]), ["ok"; 9]);
    assert!(sandbox.snapshot("there/results") == before);
    told
}

#[test]
fn a_study_runs_again_from_a_clone_that_changes_line_ends() {
    let sandbox = stored_study();
    clone(&sandbox);
    assert!(!run_again(&sandbox).contains("line ends"));

    // So it is with a folder that was stored before format 4.
    std::fs::remove_file(sandbox.path("results/box/small/.gitattributes")).unwrap();
    clone(&sandbox);
    assert!(sandbox.read(&format!("{STUDY}/own.sh")).contains("\r\n"));
    sandbox.write(&format!("{STUDY}/sites.txt"), "ACG\nTTT\n");
    assert!(run_again(&sandbox).contains("executable bit of small.toml, "));

    sandbox.ok("init copy/mine --from there/results/box/small");
    assert_eq!(sandbox.read("copy/own.sh"), sandbox.read("own.sh"));
}

#[test]
fn a_study_runs_again_from_a_zip_archive() {
    let sandbox = stored_study();
    shell(&sandbox, "python3 -m zipfile -c sent.zip results; python3 -m zipfile -e sent.zip there");
    assert!(run_again(&sandbox).contains("executable bit of helper.py, own.sh"));

    // Before format 4 the bit was not recorded.
    shell(&sandbox, &format!("chmod +x {STUDY}/helper.py"));
    let mut header = sandbox.json("there/results/box/small/run.json");
    header["format_version"] = 3.into();
    for file in header["study"]["files"].as_array_mut().unwrap() {
        file.as_object_mut().unwrap().remove("executable");
    }
    sandbox.write("there/results/box/small/run.json", header.to_string());
    assert!(run_again(&sandbox).contains("executable bit of own.sh"));
}

#[test]
fn what_cannot_be_restored_is_named_with_its_cause() {
    let large = "abcd\n".repeat(300_000);
    let sandbox = Sandbox::with(
        "algorithms = ['naive']\nrepeats = 1\npatterns.file = 'sites.txt'\ntext = { file = 'large.txt', length = 99 }",
    );
    sandbox.write("sites.txt", "ab\r\nbc\ncd\n");
    sandbox.write("large.txt", &large);
    sandbox.ok("small.toml --label box");
    for file in ["results/box/small/samples.csv", "results/box/small/study/sites.txt", "large.txt"] {
        let whole = sandbox.read(file);
        sandbox.write(file, LFS_POINTER);
        let name = file.rsplit('/').next().unwrap();
        sandbox.run("results/box/small").expect(2, &[name, "it is a Git LFS pointer"]);
        if name != "samples.csv" {
            sandbox.write(file, whole.replace("\r\n", "\n").replace('\n', "\r\n"));
            sandbox.run("results/box/small").expect(2, &[name, "SHA-256"]);
        }
        sandbox.write(file, whole);
    }
}
