//! Probes, cycles, mending, pauses and layouts. `simulation.rs` in the runner has the neighbours.

use crate::storing::formats::with_fixture;
use crate::{Outcome, SMALL, Sandbox};

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
const SAMPLES: &str = "results/box/small/samples.csv";

/// Runs with probes, and with a cache of its own.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn probed(sandbox: &Sandbox, arguments: &str) -> Outcome {
    let mut command = sandbox.command(&format!("small.toml --label box {arguments}"));
    command
        .env_remove("INDET_NO_PROBES")
        .env_remove("INDET_PATIENCE")
        .env("XDG_CACHE_HOME", sandbox.path("cache"))
        .output()
        .unwrap()
        .into()
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn every_kind_of_contestant_is_probed_and_has_cycles() {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/configs/examples");
    let field = format!("\"bms\", \"grep\", \"read_limit\", \"mine\", '{examples}/ends_first.c'");
    let mine = format!("[contestants.mine]\ncommand = ['python3', '{examples}/shift_and.py']");
    let sandbox = Sandbox::with(&(SMALL.replace("\"bms_3q\", \"shift_or\"", &field) + &mine));
    probed(&sandbox, "--allow-external --patience 1").expect(0, &[]);

    let (samples, summary) = (sandbox.rows(SAMPLES), sandbox.rows("results/box/small/summary.csv"));
    assert_eq!((samples.len(), summary.len()), (45, 15));
    assert!(samples.iter().all(|row| !row["megahertz"].is_empty() && !row["width"].is_empty()));
    for row in summary {
        let is_its = |sample: &&crate::Row| {
            ["point", "algorithm", "total_ns"].iter().all(|&key| sample[key] == row[key])
        };
        let number = |cell: &String| cell.parse::<u64>().unwrap();
        let megahertz = number(&samples.iter().find(is_its).unwrap()["megahertz"]);
        assert_eq!(number(&row["total_cycles"]), (number(&row["total_ns"]) * megahertz).div_ceil(1000));
    }
    sandbox.ok("plot results/box --metric cycles");
    assert!(sandbox.read("figures/small.svg").contains("Total cycles"));
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
const DOZING: &str = r#"#include "include/indet.h"
#include <unistd.h>
int search(unsigned char *p, int m, unsigned char *t, int n) {
    if (n < 1000 || n % 1000) return -1;
    int count = 0;
    for (int j = 0; j + m <= n; j++) {
        int i = 0;
        while (i < m && indet_sets[p[i]][1] & indet_sets[t[j + i]][1]) i++;
        count += i == m;
    }
    usleep(500);
    return count;
}"#;

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn resuming_a_finished_run_keeps_what_it_cannot_better() {
    let config = SMALL.replace("bms_3q", "dozing.c").replace("shift_or", "bms_3d").replace("TTT", "TNT");
    let sandbox = Sandbox::with(&config.replace("trials = 1", "trials = 2\nexternal_model = 'M2'"));
    // It is never at work for most of a search, as if the system always put it aside.
    sandbox.write("dozing.c", DOZING);
    let probed = |sandbox, flags| probed(sandbox, &format!("--allow-external {flags}"));

    probed(&sandbox, "").expect(0, &["6 of 6 times may be disturbed"]);
    assert!(sandbox.read("figures/small.svg").contains("BUSY"));
    assert_eq!(sandbox.columns(SAMPLES, &["clean"]), ["false"; 18]);
    assert_eq!(
        sandbox.columns("results/box/small/summary.csv", &["status", "clean"])[..2],
        ["ok 0.0", "unsupported "]
    );

    let measured =
        || ["samples", "summary"].map(|name| sandbox.read(&format!("results/box/small/{name}.csv")));
    let before = measured();
    probed(&sandbox, "--resume").expect(0, &["measuring 6 trials again"]);
    assert!(measured() == before && sandbox.names_in("results/box") == ["small"]);
    probed(&sandbox, "--no-probes").expect(0, &["measuring 6 trials again"]);
    for hasty in ["--resume --patience 1", "--quick"] {
        assert!(!probed(&sandbox, hasty).expect(0, &[]).err.contains("mending"));
    }
}

#[test]
fn patience_is_a_factor_of_at_least_one() {
    for factor in ["0.5", "-2", "nan", "inf", "2,5"] {
        Sandbox::with(SMALL).run(&format!("small.toml --patience {factor}")).expect(2, &["a number from 1"]);
    }
}

#[test]
fn compare_tells_the_clock_from_the_cycles_and_widens_its_range_by_the_unclean_samples() {
    let sandbox = Sandbox::with(&SMALL.replace("trials = 1", "trials = 4"));
    let store = |label: &str, times: [u32; 2], megahertz: &str, unclean: &str| {
        sandbox.ok(&format!("small.toml --label {label}"));
        for file in ["summary", "samples"] {
            sandbox.edit_rows(&format!("results/{label}/small/{file}.csv"), |row| {
                let is_first = row["point"] == "0" && row.get("trial").is_some_and(|trial| trial == "1");
                let clean = !(is_first && row["algorithm"] == unclean);
                row.insert("total_ns".into(), times[usize::from(row["algorithm"] == "shift_or")].to_string());
                row.insert("clean".into(), clean.to_string());
                row.entry("megahertz".into()).and_modify(|rate| *rate = megahertz.into());
            });
        }
        sandbox.edit(
            &format!("results/{label}/small/run.json"),
            "\"quick\"",
            "\"full_width\": 6.0, \"quick\"",
        );
    };
    let against_old = |label: &str| {
        sandbox.ok(&format!("compare results/old results/{label}"));
        sandbox
            .columns("figures/tables/compare-small-speed-up.csv", &["change", "in cycles", "clock", "cause"])
    };
    store("old", [1200, 2400], "3000", "");
    store("new", [1000, 1000], "3600", "");
    assert_eq!(against_old("new"), ["faster 1 1.2 faster clock", "faster 2 1.2 fewer cycles, faster clock"]);
    store("boosted", [1000, 2000], "3600", "");
    let headline = |label| {
        sandbox.ok(&format!("compare results/old results/{label}")).out.lines().last().unwrap().to_owned()
    };
    assert!(headline("boosted").starts_with("Only the clock differs: boosted is 1.20"));
    assert!(
        headline("new").starts_with("new is 1.70") && headline("new").contains("clock ran at 1.20 times")
    );
    store("shared", [1200, 4800], "3000", "shift_or");
    assert_eq!(against_old("shared"), ["none shown 1 1 none shown", "slower 0.5 1 more cycles"]);
    // One trial of twelve may have taken half as long, which could explain this much.
    store("a-little-slower", [1200, 2500], "3000", "shift_or");
    assert_eq!(against_old("a-little-slower")[1], "none shown 0.96 1 unknown: not clean");
}

#[test]
fn a_run_of_format_2_keeps_its_own_test_for_a_busy_machine() {
    let sandbox = with_fixture(2);
    sandbox.edit_rows("old/samples.csv", |row| _ = row.insert("waited".into(), "0.5".into()));
    assert!(sandbox.ok("plot old").out.contains("BUSY MACHINE"));
}

/// Searches naively. At call number `$CALL` it removes the file `$STOP`, and if that was there, stops indet for 4 s.
#[cfg(unix)]
const STOPPING: &str = r#"#include "include/main.h"
#include <signal.h>
#include <unistd.h>
int search(unsigned char *p, int m, unsigned char *t, int n) {
    static int calls;
    int count = 0;
    if (n == 1000 && ++calls == atoi(getenv("CALL")) && unlink(getenv("STOP")) == 0) {
        kill(getppid(), SIGSTOP);
        sleep(4);
        kill(getppid(), SIGCONT);
        usleep(100000);
    }
    usleep(10);
    for (int j = 0; j + m <= n; j++) if (!memcmp(p, t + j, m)) OUTPUT(j);
    return count;
}"#;

#[test]
#[cfg(unix)]
fn a_pause_is_no_timeout() {
    let sandbox = Sandbox::with(&format!("budget = 2.0\n{}", SMALL.replace("shift_or", "stopping.c")));
    sandbox.write("stopping.c", STOPPING);
    // In the verification, and in a timed pass.
    for call in ["1", "7"] {
        sandbox.write("stop", "");
        let mut command = sandbox.command("small.toml --label box --allow-external");
        Outcome::from(command.env("STOP", sandbox.path("stop")).env("CALL", call).output().unwrap())
            .expect(0, &[]);
        assert!(!sandbox.path("stop").exists());
        assert_eq!(sandbox.columns("results/box/small/summary.csv", &["status"]), ["ok"; 6]);
    }
}
