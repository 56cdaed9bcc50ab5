//! Interruptions, shards, and results that were stored earlier.

use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::{MEASURING, Outcome, SMALL, Sandbox};

const COUNTS: [&str; 4] = ["x", "algorithm", "status", "matches"];

/// Searches naively. On the longest text it first waits for as long as the file `$HOLD` exists.
const WAITING: &str = r#"#include "include/main.h"
#include <unistd.h>
int search(unsigned char *p, int m, unsigned char *t, int n) {
    int count = 0;
    while (n == 4000 && getenv("HOLD") && access(getenv("HOLD"), F_OK) == 0) usleep(1000);
    for (int j = 0; j + m <= n; j++) if (!memcmp(p, t + j, m)) OUTPUT(j);
    return count;
}"#;
const RUN: &str = "small.toml --label box --allow-external";

fn with_waiting() -> Sandbox {
    let sandbox = Sandbox::with(&format!("budget = 120.0\n{}", SMALL.replace("shift_or", "waiting.c")));
    sandbox.write("waiting.c", WAITING);
    sandbox
}

/// Starts a run, and returns once it has stored two points and is held in the third.
fn held_run(sandbox: &Sandbox, arguments: &str) -> Child {
    sandbox.write("hold", "");
    let mut attempts = (1..).map(|number| sandbox.path(&format!("results/box/.small.partial/{number}")));
    let last_stored = attempts.find(|folder| !folder.exists()).unwrap().join("points/1.0.json");
    let mut child = sandbox
        .command(arguments)
        .env("HOLD", sandbox.path("hold"))
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let deadline = Instant::now() + Duration::from_secs(120);
    while !last_stored.exists() {
        assert!(child.try_wait().unwrap().is_none() && Instant::now() < deadline);
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

#[test]
fn a_killed_run_resumes_and_the_earlier_one_stays_whole() {
    let sandbox = with_waiting();
    sandbox.ok(RUN);
    let (earlier, counts) =
        (sandbox.snapshot("results/box/small"), sandbox.columns("results/box/small/summary.csv", &COUNTS));

    let mut child = held_run(&sandbox, RUN);
    sandbox.run(RUN).expect(1, &["another run is writing"]);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(sandbox.snapshot("results/box/small") == earlier);
    let first_sample = sandbox.json("results/box/.small.partial/1/points/0.0.json")[0]["trials"][0]["samples"]
        [0]["total_ns"]
        .to_string();

    let resume = format!("{RUN} --resume");
    sandbox.run(&format!("{resume} --seed 9")).expect(2, &["another config: `seed` differs"]);

    for (file, old, new, reason) in [
        (
            "results/box/.small.partial/1/header.json",
            "\"cpu\": \"",
            "\"cpu\": \"Z80 ",
            "another machine: CPU `Z80",
        ),
        ("results/box/.small.partial/1/header.json", "\"binary\": \"", "\"binary\": \"x", "another build"),
        ("waiting.c", "1000", "999 + 1", "a source file"),
    ] {
        sandbox.edit(file, old, new);
        sandbox.run(&resume).expect(2, &[reason]);
        sandbox.edit(file, new, old);
    }
    // A write that fails, as on a full disk.
    sandbox.write("results/box/.small.partial/1/points/2.0.json/in-the-way", "");
    sandbox.run(&resume).expect(1, &["cannot write"]);
    assert!(sandbox.snapshot("results/box/small") == earlier);
    std::fs::remove_dir_all(sandbox.path("results/box/.small.partial/1/points/2.0.json")).unwrap();

    sandbox.run(&resume).expect(0, &["measuring 1 point", "after 2"]);
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &COUNTS), counts);
    assert_eq!(sandbox.rows("results/box/small/samples.csv")[0]["total_ns"], first_sample);
    assert!(!sandbox.path("results/box/.small.partial").exists());
    assert!(!sandbox.ok(&resume).has_measured());
}

#[test]
fn interrupted_work_is_kept_until_a_new_run_has_finished() {
    let sandbox = with_waiting();
    let kill = |mut child: Child| {
        child.kill().unwrap();
        Outcome::from(child.wait_with_output().unwrap())
    };
    kill(held_run(&sandbox, RUN));
    let first =
        sandbox.json("results/box/.small.partial/1/points/0.0.json")[0]["trials"][0]["samples"][0].clone();

    let told = kill(held_run(&sandbox, &format!("{RUN} --seed 9"))).err;
    assert!(told.find("has 2 trials stored").unwrap() < told.find(MEASURING).unwrap(), "{told}");

    sandbox.run(&format!("{RUN} --resume")).expect(0, &["after 2"]);
    assert_eq!(sandbox.rows("results/box/small/samples.csv")[0]["total_ns"], first["total_ns"].to_string());
    assert!(!sandbox.path("results/box/.small.partial").exists());
}

#[test]
#[cfg(unix)]
fn ctrl_c_prints_the_command_that_continues() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    let sandbox = with_waiting();
    let child = held_run(&sandbox, RUN);
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(2));

    let told = Outcome::from(output).err;
    let mut command = Command::new("sh");
    command.args(["-c", told.lines().last().unwrap()]).current_dir(sandbox.path(""));
    Outcome::from(command.output().unwrap()).expect(0, &["measuring 1 point", "after 2"]);
}

#[test]
fn merged_shards_equal_an_unsplit_run() {
    let sandbox = Sandbox::with(&SMALL.replace("periodic", "random"));
    sandbox.ok("small.toml --label whole");
    // More shards than points: the last is empty.
    let shard = |index| format!("results/split/small.shard-{index}-of-4");
    (1..=3).for_each(|index| drop(sandbox.ok(&format!("small.toml --label split --shard {index}/4"))));
    sandbox.run("merge results/split").expect(2, &["shard 4/4 is missing"]);
    sandbox.ok("small.toml --label split --shard 4/4");
    sandbox.run(&format!("merge results/split {}", shard(2))).expect(2, &["overlap"]);
    sandbox.edit(&format!("{}/run.json", shard(2)), "\"cpu\": \"", "\"cpu\": \"Z80 ");
    sandbox.run("merge results/split").expect(2, &["another machine"]);
    sandbox.edit(&format!("{}/run.json", shard(2)), "Z80 ", "");
    assert!(!sandbox.path("results/split/small").exists());

    sandbox.ok("merge results/split/small");
    let outcome = |label| {
        (
            sandbox.json(&format!("results/{label}/small/run.json"))["inputs"].clone(),
            sandbox.columns(&format!("results/{label}/small/summary.csv"), &COUNTS),
        )
    };
    assert_eq!(outcome("split"), outcome("whole"));
    sandbox.run("small.toml --shard 0/4").expect(2, &["from 1"]);
}
