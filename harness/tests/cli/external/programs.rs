//! The user's own programs, in any language.
#![cfg(target_os = "linux")]

use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::Sandbox;

/// `abc` occurs at 0 and 3.
const CONFIG: &str = "algorithms = ['mine', 'bms']\nrepeats = 2\nbudget = 1.0\n\
    contestants.mine.command = ['sh', 'mine.sh']\ntext = { periodic = 'abc', length = 6 }\npatterns.list = ['abc']";
const RUN: &str = "small.toml --label box --allow-external";

/// A shell script that starts a helper of its own, and then answers the three requests so. It declines the cases of the
/// brief check.
fn with_program(load: &str, positions: &str, time: &str) -> Sandbox {
    let sandbox = Sandbox::with(CONFIG);
    let script = format!(
        "sleep 600 >/dev/null 2>&1 & echo $$ $! >ids.new; mv ids.new ids\n\
        while read -r request folder; do case $request in\n\
        load) grep -qx abcabc \"$folder/text.bin\" || {{ echo unsupported; continue; }}; {load};;\n\
        positions) {positions};; time) {time};; esac; done"
    );
    sandbox.write("mine.sh", script);
    sandbox
}

/// A signal takes a moment, and an orphan may stay a zombie.
fn assert_nothing_is_left(sandbox: &Sandbox) {
    let is_running = |id: &str| {
        std::fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|facts| !facts.contains(") Z "))
    };
    let deadline = Instant::now() + Duration::from_secs(30);
    while sandbox.read("ids").split_whitespace().any(is_running) {
        assert!(Instant::now() < deadline, "a process is left behind");
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[track_caller]
fn check(load: &str, positions: &str, time: &str, status: &str, detail: &str) {
    let sandbox = with_program(load, positions, time);
    sandbox.run(RUN).expect(i32::from(matches!(status, "wrong" | "crashed")), &[]);
    let rows = sandbox.rows("results/box/small/summary.csv");
    assert!(rows[0]["status"] == status && rows[0]["detail"].contains(detail), "{:?}", rows[0]);
    assert_eq!(rows[1]["status"], "ok");
    assert_nothing_is_left(&sandbox);
}

const READY: &str = "echo ready";
const RIGHT: &str = "echo 3 0";

#[test]
fn a_right_program_has_its_own_times() {
    let sandbox = with_program(READY, RIGHT, "echo 2 30 40");
    sandbox.run("small.toml").expect(2, &["line 1", "--allow-external"]);
    sandbox.ok(RUN);
    let columns = ["status", "verified", "matches", "prep_ns", "total_ns"];
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &columns)[0], "ok positions 2 30 70");
    assert_nothing_is_left(&sandbox);
    check("echo unsupported too short", "", "", "unsupported", "too short");
}

#[test]
fn a_wrong_program_is_a_status() {
    check(READY, "echo 0 2", "", "wrong", "false occurrence of pattern 1 at 2");
    check(READY, "echo 0 0 3", "", "wrong", "false occurrence");
    check(READY, RIGHT, "echo 1 30 40", "wrong", "counted 1");
}

#[test]
fn a_silent_program_is_a_status() {
    check(":", "", "", "timeout", "no answer to `load`");
    check(READY, "printf 0", "", "timeout", "no answer to `positions`");
}

#[test]
fn a_slow_program_is_a_status() {
    check(READY, RIGHT, "sleep 600", "timeout", "more than the budget");
}

#[test]
fn a_crashing_program_is_a_status() {
    check("echo no /home/ann/module >&2; exit 3", "", "", "crashed", "exit status: 3: no …/module");
    check(READY, RIGHT, "kill -s SEGV $$", "crashed", "SIGSEGV");
}

#[test]
fn no_folder_that_a_program_names_is_stored() {
    for answer in [
        r#"echo "cannot open --table=$PWD/Jane Doe/t.bin" >&2; exit 1"#,
        r#"echo "Error: file://$PWD/Jane/x.js:3""#,
        r#"echo "unsupported without [$PWD/Jane/t.bin]""#,
        r#"echo "no settings in $HOME" >&2; exit 1"#,
    ] {
        let sandbox = Sandbox::with(CONFIG);
        sandbox.write("mine.sh", format!("read -r _; {answer}"));
        sandbox.command(RUN).env("HOME", sandbox.path("home/Jane")).output().unwrap();
        assert_ne!(sandbox.rows("results/box/small/summary.csv")[0]["status"], "ok");
        let folder = sandbox.path("").file_name().unwrap().display().to_string();
        for file in ["run.json", "summary.csv"].map(|name| sandbox.read(&format!("results/box/small/{name}")))
        {
            assert!(!file.contains(&folder) && !file.contains("Jane"), "{file}");
        }
    }
}

#[test]
fn a_program_that_prints_nonsense_is_a_status() {
    check("yes", "", "", "crashed", "answers `load` with `y`");
    check("cat /dev/zero", "", "", "crashed", "a line without end");
    check(READY, "echo 0 three", "", "crashed", "whole numbers");
    check(READY, RIGHT, "echo 2 0.5 1", "crashed", "whole nanoseconds");
    check(READY, RIGHT, "echo 2 0 999000000000", "crashed", "can have taken");
}

#[test]
fn nothing_outlives_a_run_that_is_killed() {
    let sandbox = with_program("wait", "", "");
    sandbox.edit("small.toml", "budget = 1.0", "budget = 600.0");
    let mut run = sandbox.command(RUN).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !sandbox.path("ids").exists() {
        assert!(run.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(5));
    }
    run.kill().unwrap();
    run.wait().unwrap();
    assert_nothing_is_left(&sandbox);
}

#[test]
fn a_bad_contestant_is_refused_or_unavailable() {
    let command = "contestants.mine.command = ['sh', 'mine.sh']";
    for (new, cause) in [
        ("contestants.mine.command = []", "needs either a `command`"),
        ("contestants.mine.file = 'mine.py'", "ends in .rs, .c or .cpp"),
        ("contestants.bms.command = ['sh']", "name of a built-in algorithm"),
    ] {
        Sandbox::with(&CONFIG.replace(command, new)).run(RUN).expect(2, &["line 4", cause]);
    }
    Sandbox::with(&CONFIG.replace("'sh'", "'absent'"))
        .run(RUN)
        .expect(0, &["unavailable: cannot start `absent`"]);
}

#[test]
fn the_examples_in_cpp_and_python_serve_sets_of_any_kind() {
    let sandbox = Sandbox::with(
        "algorithms = ['sunday_sets.cpp', 'python', 'naive']\nrepeats = 1\nexternal_model = 'M3'\n\
        contestants.python.command = ['python3', 'shift_and.py']\nalphabet = { sets = 3, dont_care = '*' }\n\
        text = { random = 6, length = 2000, indeterminacy = 0.1 }\npatterns.list = ['a[bcd]*', '[abcde]f', 'zz']",
    );
    sandbox.write("sunday_sets.cpp", include_str!("../../../../configs/examples/sunday_sets.cpp"));
    sandbox.write("shift_and.py", include_str!("../../../../configs/examples/shift_and.py"));
    sandbox.ok(RUN);
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &["status"]), ["ok"; 3]);
}

#[test]
fn a_program_that_changes_ends_the_run() {
    let sandbox = with_program("echo ready", "echo 0 3", "echo >>mine.sh; echo 2 0 1000");
    sandbox.run(RUN).expect(2, &["mine.sh changed during the run"]);
    assert!(!sandbox.path("results/box/small").exists());
}
