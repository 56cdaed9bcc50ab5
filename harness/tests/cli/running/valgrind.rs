//! What Valgrind cannot run, and how its processes are kept. No test here needs a CPU with AVX-512.

use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use super::explaining::with_c_files;
use crate::{MEASURING, Outcome, SMALL, Sandbox};

/// An instruction of AVX-512, which only Valgrind is given.
const REFUSED: &str = r#"if (getenv("LD_PRELOAD") && strstr(getenv("LD_PRELOAD"), "vgpreload")) __asm__ volatile(".byte 0x62, 0xf1, 0x7d, 0x48, 0xef, 0xc0");"#;

fn counted(sandbox: &Sandbox) -> Vec<bool> {
    sandbox.rows("results/box/small/summary.csv").iter().map(|row| !row["instructions"].is_empty()).collect()
}

/// With a `valgrind` that runs `script` first.
fn behind(script: &str, sandbox: &Sandbox, arguments: &str) -> Command {
    let path = std::env::var("PATH").unwrap();
    sandbox.write(
        "bin/valgrind",
        format!("#!/bin/sh\n[ \"$1\" = --version ] || {{ {script}; }}\nPATH='{path}' exec valgrind \"$@\""),
    );
    fs::set_permissions(sandbox.path("bin/valgrind"), fs::Permissions::from_mode(0o755)).unwrap();
    let mut command = sandbox.command(arguments);
    command.env("PATH", format!("{}:{path}", sandbox.path("bin").display()));
    command
}

fn eventually(is_so: impl Fn() -> bool) -> bool {
    (0..3000).any(|_| is_so() || (thread::sleep(Duration::from_millis(20)), false).1)
}

#[test]
#[ignore = "needs Valgrind"]
fn a_c_file_is_counted_in_a_plainer_build_or_named_before_any_timing() {
    let wide = format!("\n#ifndef INDET_COUNTING\n{REFUSED}\n#endif\n");
    let vectorised = "int sum = 0; for (int j = 0; j < n; j++) sum += t[j] == *p; sink = sum;";
    let sandbox =
        with_c_files(&[("wide", "", &wide), ("stubborn", "", REFUSED), ("native", "", vectorised)], "");
    let told = sandbox.ok("small.toml --label box --explain --allow-external").err;
    let before_timing = told.split(MEASURING).next().unwrap();
    assert!(
        before_timing.contains("no counts for stubborn.c: it has an instruction that Valgrind cannot run"),
        "{told}"
    );
    assert_eq!(counted(&sandbox), [true, false, true]);

    let explained = &sandbox.json("results/box/small/run.json")["explained"];
    assert!(explained["rebuilt"].as_array().unwrap().contains(&"wide.c".into()));
    let shown = sandbox.ok("plot results --metric ll_misses").out;
    let caches = explained["caches"].as_str().unwrap();
    assert!(
        caches.contains("LL ") && shown.contains(caches) && shown.contains("a build for an older CPU"),
        "{shown}"
    );
}

#[test]
#[ignore = "needs Valgrind"]
fn vector_code_is_counted_at_the_level_that_valgrind_has() {
    let sandbox = Sandbox::with(&SMALL.replace("shift_or", "auto").replace("1000, 2000, ", ""));
    sandbox.ok("small.toml --label box --explain");
    assert_eq!(counted(&sandbox), [true, true]);
    let header = sandbox.json("results/box/small/run.json");
    let is_too_wide = header["machine"]["simd"].as_str().unwrap().contains("512");
    assert_eq!(header["explained"]["simd"].as_str(), is_too_wide.then_some("avx2"));
}

#[test]
#[ignore = "needs Valgrind"]
fn an_algorithms_failure_is_its_own_and_that_of_the_build_is_named_beforehand() {
    let sandbox = Sandbox::with(&SMALL.replace("1000, 2000, ", ""));
    let run = |script| {
        Outcome::from(behind(script, &sandbox, "small.toml --label box --explain").output().unwrap())
    };
    run("! grep -q bms_3q input || kill -ILL $$")
        .expect(0, &["no counts for `bms_3q` at 4000: it has an instruction"]);
    assert_eq!(counted(&sandbox), [false, true]);

    let told = run("kill -ILL $$").err;
    assert!(
        told.split(MEASURING).next().unwrap().contains("no counts for bms_3q, shift_or: this build of indet"),
        "{told}"
    );
}

#[test]
#[ignore = "needs Valgrind"]
fn valgrind_keeps_to_the_chosen_core_and_leaves_nothing_when_indet_is_killed() {
    let (sandbox, core) = (Sandbox::with(SMALL), core_affinity::get_core_ids().unwrap()[0].id);
    fs::create_dir(sandbox.path("tmp")).unwrap();
    let (seen, arguments) = (sandbox.path("seen"), format!("small.toml --explain --cpu {core}"));
    let hang = format!(
        "! grep -q bms_3q input || {{ echo $$ $(grep Cpus_allowed_list /proc/$$/status) >>{seen:?}; exec sleep 600; }}"
    );
    let mut command = behind(&hang, &sandbox, &arguments);
    let mut indet: Child = command.env("TMPDIR", sandbox.path("tmp")).stderr(Stdio::null()).spawn().unwrap();
    assert!(eventually(|| fs::read_to_string(&seen).is_ok_and(|lines| lines.ends_with('\n'))));
    thread::sleep(Duration::from_millis(300));
    indet.kill().and_then(|()| indet.wait()).unwrap();

    let seen = sandbox.read("seen");
    let [process, _, cores] = Vec::from_iter(seen.split_whitespace())[..] else {
        panic!("not one process: {seen}")
    };
    assert_eq!(cores, core.to_string());
    assert!(eventually(|| fs::read(format!("/proc/{process}/cmdline")).unwrap_or_default().is_empty()));
    let is_left = |entry: fs::DirEntry| entry.path().is_dir();
    assert!(eventually(|| !fs::read_dir(sandbox.path("tmp")).unwrap().flatten().any(is_left)));
}

#[test]
#[ignore = "needs Valgrind"]
fn counts_survive_a_new_build_of_indet() {
    let sandbox = Sandbox::with(&SMALL.replace("1000, 2000, ", ""));
    let own = sandbox.path("indet");
    let usual = behind(&format!("rm -f {own:?}"), &sandbox, "small.toml --label box --explain");
    // By another process: a file that this one had open for writing could not be started.
    assert!(Command::new("cp").arg(usual.get_program()).arg(&own).status().unwrap().success());
    let mut command = Command::new(&own);
    command.args(usual.get_args()).envs(usual.get_envs().filter_map(|(name, value)| Some((name, value?))));
    Outcome::from(command.current_dir(sandbox.path("")).output().unwrap()).expect(0, &[]);
    assert_eq!((own.exists(), counted(&sandbox)), (false, vec![true, true]));
}
