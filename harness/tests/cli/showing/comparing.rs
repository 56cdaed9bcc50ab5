//! `compare` on machines whose times are known.

use crate::{Row, SMALL, Sandbox};

/// Stores a run without probes, in which BMS_3q and Shift-Or take these `times`.
fn store(sandbox: &Sandbox, label: &str, times: [u32; 2]) {
    sandbox.ok(&format!("small.toml --label {label} --trials 3"));
    for file in ["summary", "samples"] {
        sandbox.edit_rows(&format!("results/{label}/small/{file}.csv"), |row| {
            row.insert("total_ns".into(), times[usize::from(row["algorithm"] == "shift_or")].to_string());
            // The system may have put a real sample aside.
            row.entry("waited".into()).and_modify(|share| *share = "0".into());
            row.insert("clean".into(), String::new());
        });
    }
}

/// Stores a run under the label `status`, which BMS_3q has at all points but the first.
fn store_failing(sandbox: &Sandbox, status: &str) {
    store(sandbox, status, [1000, 2000]);
    let [samples, summary] = ["samples", "summary"].map(|file| format!("results/{status}/small/{file}.csv"));
    let fails = |row: &Row| row["algorithm"] == "bms_3q" && row["point"] != "0";
    sandbox.retain_rows(&samples, |row| !fails(row));
    sandbox.edit_rows(&summary, |row| {
        if fails(row) {
            row.extend(["prep_ns", "search_ns", "total_ns"].map(|time| (time.into(), String::new())));
            row.insert("status".into(), status.into());
        }
    });
}

#[test]
fn without_probes_a_change_is_shown_if_no_neighbour_could_explain_it() {
    let sandbox = Sandbox::with(SMALL);
    store(&sandbox, "old", [1000, 2000]);
    store(&sandbox, "new", [6000, 3000]);
    let printed = sandbox.ok("compare results/old results/new").out;
    assert_eq!(
        sandbox.columns(
            "figures/tables/compare-small-speed-up.csv",
            &["new", "range low", "range high", "change"]
        ),
        ["0.166667 0.079365 0.35 slower", "0.666667 0.31746 1.4 unknown: not probed"]
    );
    let verdict = "\nThe winner changes from BMS_3q on old to Shift-Or on new at 1000, 2000 and 4000.\n\
        new takes 3.00 (1.43 to 6.30) times as long as old.\n";
    assert!(printed.starts_with("small: old against new\n") && printed.ends_with(verdict), "{printed}");
}

#[test]
fn several_experiments_have_a_line_each_and_one_verdict() {
    let sandbox = Sandbox::with(SMALL);
    for (label, time) in [("old", 1000), ("new", 8000)] {
        store(&sandbox, label, [1000, 1000]);
        sandbox.edit(&format!("results/{label}/small/run.json"), "\"small\"", "\"same\"");
        std::fs::rename(
            sandbox.path(&format!("results/{label}/small")),
            sandbox.path(&format!("results/{label}/same")),
        )
        .unwrap();
        store(&sandbox, label, [time, time]);
    }
    let printed = sandbox.ok("compare results/old results/new").out;
    let verdict =
        "new takes 2.83 (1.35 to 5.94) times as long as old. That is the mean over 2 experiments.\n";
    assert!(printed.ends_with(verdict) && !printed.contains("BMS_3q"), "{printed}");
}

#[test]
fn each_algorithm_stands_over_a_rival_on_each_machine_under_the_users_names() {
    let sandbox = Sandbox::with(SMALL);
    for (label, time) in [("a", 500), ("b", 2000), ("c", 1000)] {
        store(&sandbox, label, [time, 1000]);
    }
    sandbox.ok("compare results/a results/b results/c --relative-to shift_or --rename a=Laptop --rename results/b=Server");
    assert_eq!(
        sandbox.columns(
            "figures/tables/compare-small-relative.csv",
            &["algorithm", "machine", "ratio", "low", "high"]
        ),
        ["bms_3q Laptop 0.5 0.490196 0.51", "bms_3q Server 2 1.960784 2.04", "bms_3q c 1 0.980392 1.02"]
    );
    let table = sandbox.read("figures/tables/compare-small-relative.md");
    assert!(
        table.contains("| BMS_3q | 0.50 (0.49 to 0.51) | 2.00 (1.96 to 2.04) | 1.00 (0.98 to 1.02) |"),
        "{table}"
    );
    let (figure, setup) = (
        sandbox.read("figures/compare-small-relative.svg"),
        sandbox.read("figures/compare-small-relative-setup.tex"),
    );
    assert!(["Laptop", "Server"].iter().all(|name| figure.contains(name) && setup.contains(name)));
    assert_eq!((setup.matches("We measured").count(), setup.matches("\n\n").count()), (1, 0), "{setup}");
    sandbox.run("compare results/a results/b --rename d=Phone").expect(2, &["`d`"]);
}

#[test]
fn runs_with_different_numbers_of_trials_are_compared_on_those_that_they_share() {
    let sandbox = Sandbox::with(
        "algorithms = ['bms']\nrepeats = 1\ntext = { random = 2, length = 3000 }\npatterns = { count = 2, length = 3 }",
    );
    for (label, flags) in [
        ("few", "--trials 3"),
        ("many", "--trials 5"),
        ("one", "--trials 1"),
        ("other", "--trials 5 --seed 9"),
    ] {
        sandbox.ok(&format!("small.toml --label {label} {flags}"));
    }
    assert!(sandbox.ok("compare results/many results/one").out.contains("only the first 1"));
    assert!(
        sandbox
            .ok("compare results/many results/few --metric reads --relative-to bms")
            .out
            .contains("only the first 3")
    );
    assert_eq!(sandbox.columns("figures/tables/compare-small-speed-up.csv", &["points"]), ["1"]);
    sandbox.run("compare results/few results/other").expect(2, &["nothing is comparable"]);

    // A later trial that searched something else gives itself away by its occurrences.
    sandbox.edit_rows("results/few/small/samples.csv", |row| {
        if row["trial"] == "3" {
            row.insert("matches".into(), "1".into());
        }
    });
    sandbox.run("compare results/few results/many").expect(2, &["nothing is comparable"]);
}

#[test]
fn algorithms_that_tie_share_a_rank_and_nothing_empty_is_printed() {
    let sandbox = Sandbox::with(SMALL);
    store(&sandbox, "old", [1000, 1010]);
    store(&sandbox, "new", [1010, 1000]);
    let printed = sandbox.ok("compare results/old results/new").out;
    assert_eq!(
        sandbox.columns("figures/tables/compare-small-speed-up.csv", &["algorithm", "rank after"]),
        ["bms_3q 1", "shift_or 1"]
    );
    assert!(!printed.contains("Changes of answer") && !printed.contains('→'), "{printed}");
}

#[test]
fn the_tex_of_a_comparison_has_the_papers_names_and_keeps_a_machines_columns_together() {
    let sandbox = Sandbox::with(SMALL);
    for (label, time) in [("a", 500), ("b", 2000), ("c", 1000), ("d", 700)] {
        store(&sandbox, label, [time, 1000]);
    }
    sandbox.ok("compare results/a results/b results/c results/d --style lncs");
    let tex = sandbox.read("figures/tables/compare-small-speed-up.tex");
    let heads = Vec::from_iter(tex.split("\\toprule\n").skip(1).map(|block| block.lines().next().unwrap()));
    let head = |machine| format!(r"algorithm & {machine} & range & rank & change \\");
    assert_eq!(heads, ["points & b", "c", "d"].map(head));
    assert!(tex.contains(r"BMS\_3q") && !tex.contains("bms"));
}

#[test]
fn the_verdict_leads_with_a_winner_that_no_longer_has_times() {
    let sandbox = Sandbox::with(SMALL);
    store(&sandbox, "old", [1000, 2000]);
    for (status, words) in [("timeout", "has a timeout"), ("crashed", "has crashed"), ("wrong", "is wrong")] {
        store_failing(&sandbox, status);
        let printed = sandbox.ok(&format!("compare results/old results/{status}")).out;
        let lines = Vec::from_iter(printed.rsplit("\n\n").next().unwrap().lines());
        assert_eq!(
            lines[0],
            format!("On {status}, BMS_3q {words} at 2000 and 4000, where on old it has times.")
        );
        assert!(lines[2].ends_with("That is only where both have times."), "{printed}");
        assert_eq!(
            lines[1],
            format!("The winner changes from BMS_3q on old to Shift-Or on {status} at 2000 and 4000.")
        );
        for table in ["compare-small-speed-up", "compare-summary"] {
            let changes = sandbox.columns(&format!("figures/tables/{table}.csv"), &["change"]);
            assert_eq!(changes[0], format!("ok → {status}"));
        }
    }
}

#[test]
fn an_algorithm_that_a_machine_lacks_is_named_once_and_without_its_points() {
    let sandbox = Sandbox::with(SMALL);
    store(&sandbox, "old", [1000, 2000]);
    store_failing(&sandbox, "unavailable");
    let printed = sandbox.ok("compare results/old results/unavailable").out;
    assert_eq!(printed.matches("BMS_3q is unavailable").count(), 1, "{printed}");
    assert!(printed.contains("\nOn unavailable, BMS_3q is unavailable.\n"), "{printed}");
}

#[test]
fn shards_are_neither_compared_nor_reported_until_they_are_merged() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label old");
    let commands = ["compare results/old results/new", "report"];
    for _ in 0..2 {
        assert!(!sandbox.ok("small.toml --label new --shard 1/2").err.contains("indet compare"));
        sandbox.ok("small.toml --label new --shard 2/2");
        // The second time, the whole run beside them is an older one.
        for command in commands {
            sandbox.run(command).expect(2, &["small on new is in shards", "`indet merge`"]);
        }
        sandbox.ok("merge results/new");
        commands.iter().for_each(|command| assert!(!sandbox.ok(command).out.contains("left out")));
    }
}

#[test]
fn claims_are_paired_by_what_they_test_and_not_by_their_words() {
    let claim = |panel| {
        format!(
            "[[claims]]\nclaim = 'So'\nform = 'ordering'\norder = ['bms_3q', 'shift_or']\npanels = ['{panel}']\n"
        )
    };
    let sandbox = Sandbox::with(&format!(
        "{SMALL}[[panels]]\nname = 'A'\n[[panels]]\nname = 'B'\n{}{}",
        claim("A"),
        claim("B")
    ));
    store(&sandbox, "old", [1000, 2000]);
    sandbox.edit("small.toml", "'So'", "'In other words'");
    store(&sandbox, "new", [1000, 2000]);
    for file in ["summary", "samples"] {
        sandbox.edit_rows(&format!("results/new/small/{file}.csv"), |row| {
            if row["algorithm"] == "bms_3q" && row["point"].as_str() >= "3" {
                row.insert("total_ns".into(), "4000".into());
            }
        });
    }
    sandbox.ok("compare results/old results/new");
    let changes = sandbox.columns("figures/tables/compare-small-verdicts.csv", &["claim", "old", "new"]);
    assert_eq!(changes, ["So (claim 2, B) holds fails"]);
}

#[test]
fn a_run_that_was_kept_to_a_vector_level_is_not_repeated_with_another_by_oversight() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label old --simd scalar");
    let best = indet_algorithms::SimdLevel::best().name();
    let outcome = sandbox.run("results/old --label new");
    if best != "scalar" {
        assert!(!outcome.expect(2, &["--simd scalar", &format!("--simd {best}")]).has_measured());
    }
    sandbox.ok(&format!("results/old --label new --simd {best}"));
}
