//! A built-in algorithm that never returns, or whose process dies, is only a status.

use crate::Sandbox;

#[test]
fn an_algorithm_that_would_search_for_hours_is_ended() {
    // 5 × 10¹² comparisons. The pattern is longer than the part of the text that is tried first.
    let sandbox = Sandbox::with(
        "algorithms = ['kmp', 'bms', 'fjs']\nrepeats = 2\nbudget = 2.0\nalphabet.base = 'dna'\n\
        text = { periodic = 'A', length = 6_000_000 }\npatterns = { prefix = 'C', periodic = 'A', length = 1_000_000 }",
    );
    sandbox.run("small.toml --label box").expect(0, &["`bms` at", "more than the budget"]);
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &["status"]), ["ok", "timeout", "ok"]);
}

#[test]
#[cfg(target_os = "linux")]
fn an_algorithm_that_runs_out_of_memory_has_crashed_and_the_others_go_on() {
    // RF takes 2 kB for each letter of the pattern.
    let sandbox = Sandbox::with(
        "algorithms = ['kmp', 'rf', 'bms']\nrepeats = 2\nbudget = 100.0\n\
        text = { random = 4, length = 1_000_000 }\npatterns = { count = 1, length = 900_000 }",
    );
    let mut limited = std::process::Command::new("sh");
    limited.args([
        "-c",
        "ulimit -v 1000000; exec \"$0\" small.toml --label box",
        env!("CARGO_BIN_EXE_indet"),
    ]);
    limited.env("MALLOC_ARENA_MAX", "1").env("INDET_NO_PROBES", "1").current_dir(sandbox.path(""));
    for backtrace in ["0", "1"] {
        let output = limited.env("RUST_BACKTRACE", backtrace).output().unwrap();
        crate::Outcome::from(output).expect(1, &["`rf` at", "SIGABRT", "memory allocation"]);
        assert_eq!(sandbox.columns("results/box/small/summary.csv", &["status"]), ["ok", "crashed", "ok"]);
    }
}
