//! Runs that choose their number of trials, and finished runs that get more.

use crate::Sandbox;

/// The patterns of one trial are far from those of the next, so the ratios are never known to 2% in a few trials.
const NOISY: &str = "algorithms = ['horspool', 'shift_or']\nrepeats = 1\n\
    text = { random = 2, length = 30000 }\npatterns = { count = 1, length = 24 }\n";
const RUN: &str = "results/box/small";

fn trials(sandbox: &Sandbox, folder: &str) -> usize {
    let header = sandbox.json(&format!("{folder}/run.json"));
    assert!(
        header["config"]["precision"].is_null()
            && header["config"]["trials"] == header["inputs"][0]["trials"]
    );
    header["config"]["trials"].as_u64().unwrap() as usize
}

#[test]
fn the_defaults_give_an_interval_and_say_what_would_narrow_it() {
    let sandbox = Sandbox::with(&NOISY.replace("repeats = 1\n", ""));
    sandbox
        .run("small.toml --label box")
        .expect(0, &["with 8 trials", "trials would give 3%; --resume --precision 0.03"]);
    assert_eq!(sandbox.rows(&format!("{RUN}/samples.csv")).len(), 2 * 8 * 5);
    assert!(!sandbox.rows(&format!("{RUN}/summary.csv"))[0]["low_ns"].is_empty());
}

#[test]
fn a_run_stops_at_its_precision_and_repeats_with_the_trials_that_it_made() {
    let sandbox = Sandbox::with(&format!("trials = 2\nprecision = 0.9\n{NOISY}"));
    sandbox.run("small.toml --label box").expect(0, &["the precision of 90% is reached"]);
    assert!(trials(&sandbox, RUN) >= 8);
    assert!(sandbox.read("figures/small-setup.tex").contains("Trials were added until"));

    sandbox.ok(&format!("{RUN} --label again"));
    let inputs = |folder: &str| sandbox.json(&format!("{folder}/run.json"))["inputs"].clone();
    assert_eq!(inputs(RUN), inputs("results/again/small"));
    assert!(!sandbox.ok("small.toml --label box --resume").has_measured());
}

#[test]
fn a_run_stops_at_its_time_limit_and_can_go_on() {
    // Two trials could agree by chance.
    let sandbox = Sandbox::with(&format!("trials = 5\nmax_time = 1e-9\n{NOISY}"));
    sandbox
        .run("small.toml --label box --precision 0.02")
        .expect(0, &["stopped at the `max_time`", "would give 2%"]);
    assert_eq!(trials(&sandbox, RUN), 5);
    sandbox.run("small.toml --label box --resume --precision 0.9 --max-time 300").expect(0, &["is reached"]);
    assert!(trials(&sandbox, RUN) >= 8);
}

#[test]
fn a_finished_run_gets_only_the_trials_that_it_lacks() {
    let sandbox = Sandbox::with(&format!("trials = 2\n{NOISY}"));
    let samples = || sandbox.columns(&format!("{RUN}/samples.csv"), &["algorithm", "trial", "total_ns"]);
    sandbox.ok("small.toml --label box");
    let before = samples();
    sandbox.ok("small.toml --label box --resume --trials 5");
    let after = samples();
    assert!(
        after.len() == 2 * 5 && before.iter().all(|sample| after.contains(sample)),
        "{before:?} {after:?}"
    );
    assert_eq!(sandbox.names_in("results/box"), ["small"]);

    sandbox.ok("small.toml --label whole --trials 5");
    let inputs = |folder: &str| sandbox.json(&format!("{folder}/run.json"))["inputs"].clone();
    assert_eq!(inputs(RUN), inputs("results/whole/small"));

    sandbox.ok("small.toml --label box --resume");
    sandbox
        .run("small.toml --label box --resume --trials 6 --seed 2")
        .expect(2, &["cannot resume", "`seed` differs"]);
    sandbox.edit("small.toml", "30000", "30001");
    sandbox.run("small.toml --label box --resume").expect(2, &["cannot resume", "`text` differs"]);
    assert_eq!(samples(), after);
}

#[test]
fn an_interrupted_run_keeps_the_trials_that_its_precision_added() {
    let sandbox = Sandbox::with(&format!("trials = 2\nprecision = 0.9\n{NOISY}"));
    // The run cannot put its files in place, so it stays unfinished.
    sandbox.write("results/box/.small.partial/finished", "");
    sandbox.run("small.toml --label box").expect(1, &["cannot write"]);
    std::fs::remove_file(sandbox.path("results/box/.small.partial/finished")).unwrap();
    let stored = sandbox.names_in("results/box/.small.partial/1/points").len();
    assert!(!sandbox.ok("small.toml --label box --resume").has_measured());
    assert!(stored >= 8 && trials(&sandbox, RUN) == stored);
}

#[test]
fn a_precision_that_cannot_be_met_is_refused() {
    let sandbox = Sandbox::with(NOISY);
    for flags in ["--precision 3", "--precision 0.01", "--precision NaN"] {
        sandbox.run(&format!("small.toml {flags}")).expect(2, &["such as 0.03"]);
    }
    sandbox.run("small.toml --max-time 0").expect(2, &["`max_time`"]);
    sandbox.run("small.toml --precision 0.03 --shard 1/2").expect(2, &["each shard"]);
    sandbox.write(
        "small.toml",
        format!("precision = 0.03\n{NOISY}sweep = {{ parameter = 'trials', values = [2, 3] }}"),
    );
    sandbox.run("small.toml").expect(2, &["line 1", "no sweep can vary"]);
}

#[test]
fn a_comparison_says_that_one_side_could_learn_its_text() {
    let sandbox = Sandbox::with(&format!("trials = 2\n{NOISY}"));
    sandbox.ok("small.toml --label box");
    sandbox.ok("small.toml --label old");
    assert!(!sandbox.ok("compare results/old results/box").out.contains("branch predictor"));
    sandbox.edit("results/old/small/run.json", "\"scrubbed\": true,", "");
    assert!(sandbox.ok("compare results/old results/box").out.contains("On old, an earlier indet"));
}
