//! Counts under Callgrind, and the models of period machines.

use crate::{Outcome, Row, SMALL, Sandbox};

/// A machine of 1000 MHz, so that a cycle is a nanosecond.
const PERIOD: &str = "[period]\nname = 'Toy'\nmegahertz = 1000\n\
    instruction_cache = { bytes = 32768, ways = 8, line = 64 }\n\
    data_cache = { bytes = 4096, ways = 4, line = 64 }\n\
    last_cache = { bytes = 65536, ways = 8, line = 64 }\n\
    cycles = { instruction = 1, misprediction = 10, l1_miss = 5, ll_miss = 50 }\n";

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("no {column} in {row:?}"))
}

/// C files that find nothing, each after the given preparation and search. They decline the cases of the brief check.
pub fn with_c_files(files: &[(&str, &str, &str)], rest: &str) -> Sandbox {
    let names: Vec<_> = files.iter().map(|(name, ..)| format!("{name}.c")).collect();
    let sandbox = Sandbox::with(&format!(
        "algorithms = {names:?}\nrepeats = 1\ntrials = 1\ntext = {{ random = 'ab', length = 50000 }}\npatterns.list = ['x']\n{rest}"
    ));
    for (name, prep, search) in files {
        sandbox.write(
            &format!("{name}.c"),
            format!(
                "#include \"include/main.h\"\nstatic volatile char memory[1 << 20], sink;\n\
                #define TIMES(count) _Pragma(\"GCC unroll 1\") for (long i = 0; i < (count); i++)\n\
                int search(unsigned char *p, int m, unsigned char *t, int n) {{\n\
                if (m == 1 && n < 10000) return -1;\n\
                BEGIN_PREPROCESSING {prep} END_PREPROCESSING {search} return 0; }}"
            ),
        );
    }
    sandbox
}

#[test]
fn without_valgrind_explain_says_what_to_install_and_bad_periods_are_refused() {
    let sandbox = Sandbox::with(&format!("period = 'pentium-90'\n{SMALL}"));
    let without_valgrind = |flags| Outcome::from(sandbox.command(flags).env("PATH", "").output().unwrap());
    let refused = without_valgrind("small.toml --explain").expect(2, &["apt-get install valgrind"]);
    assert!(!refused.has_measured());
    without_valgrind("small.toml --label box").expect(0, &[]);
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &["instructions"]), [""; 6]);
    for kind in ["then-and-now", "costs"] {
        sandbox.run(&format!("plot results --kind {kind}")).expect(2, &["no modelled times", "--explain"]);
        sandbox.run(&format!("compare results results --kind {kind}")).expect(2, &["a single run"]);
    }

    let own = |old, new| format!("{SMALL}{}", PERIOD.replace(old, new));
    for (config, line, cause) in [
        (format!("period = 'pentium90'\n{SMALL}"), 1, "did you mean `pentium-90`?"),
        (format!("figure.kind = 'costs'\n{SMALL}"), 1, "`costs`"),
        (format!("explain.patterns = 0\n{SMALL}"), 1, "at least 1"),
        (own("4096", "5000"), 22, "a power of two"),
        (own("ways = 4", "ways = 0"), 22, "a power of two"),
        (own("4, line = 64", "4, line = 16"), 22, "at least 32"),
        (own("l1_miss", "l1_mis"), 24, "did you mean `l1_miss`?"),
        (own("= 1000", "= nan"), 20, "`megahertz` must be"),
    ] {
        sandbox.write("small.toml", config);
        sandbox.run("small.toml").expect(2, &[&format!("line {line}:"), cause]);
    }
}

#[test]
#[ignore = "needs Valgrind"]
fn loops_have_the_counts_that_they_must_have() {
    let sandbox = with_c_files(
        &[
            ("idle", "", ""),
            ("steady", "TIMES(3000) sink = 0;", "TIMES(n) sink = 0;"),
            ("coin", "", "TIMES(n) if (t[i] == 'a') sink = 0;"),
            // 32 KB four times over, and 1 MB once, a line at a time.
            ("near", "", "TIMES(4 * 512) sink = memory[i % 512 * 64];"),
            ("far", "", "TIMES(16384) sink = memory[i * 64];"),
        ],
        PERIOD,
    );
    sandbox.ok("small.toml --label box --explain --allow-external");
    let [idle, steady, coin, near, far] = &sandbox.rows("results/box/small/summary.csv")[..] else {
        panic!()
    };
    let about = |row: &Row, column: &str, expected: f64, slack: f64| {
        assert!((number(row, column) - expected).abs() <= slack, "{column} is not {expected} in {row:?}");
    };

    about(idle, "instructions", 0.0, 60.0);
    about(steady, "branches", 50_000.0, 10.0);
    about(steady, "mispredictions", 0.0, 30.0);
    // A store, a step and a branch; the test may be an instruction of its own.
    about(steady, "instructions", 175_000.0, 25_100.0);
    about(coin, "branches", 100_000.0, 10.0);
    about(coin, "mispredictions", 25_000.0, 2500.0);
    about(near, "l1_misses", 2048.0, 20.0);
    about(near, "ll_misses", 512.0, 20.0);
    about(far, "ll_misses", 16_384.0, 20.0);

    let counts = sandbox.rows("results/box/small/counts.csv");
    about(
        counts.iter().find(|row| row["algorithm"] == "steady.c" && row["phase"] == "prep").unwrap(),
        "branches",
        3000.0,
        15.0,
    );
    let costs = [("instructions", 1.0), ("mispredictions", 10.0), ("l1_misses", 5.0), ("ll_misses", 50.0)];
    for row in [coin, far] {
        about(
            row,
            "period_search_ns",
            costs.iter().map(|(column, cycles)| number(row, column) * cycles).sum(),
            1.0,
        );
    }
}

#[test]
#[ignore = "needs Valgrind"]
fn counts_repeat_scale_up_from_a_sample_and_are_read_without_valgrind() {
    let config = "algorithms = ['shift_or', 'bms_2q', 'auto', 'bms', 'grep']\nrepeats = 1\ntrials = 2\nperiod = 'xeon-2400'\n\
        alphabet.letters = { X = 'ab' }\ntext = { periodic = 'abc', length = 30000 }\npatterns.list = ['X[cd]', 'X[cd]']\n";
    let sandbox = Sandbox::with(config);
    let counts = |label: &str| {
        let mut command = sandbox.command(&format!("small.toml --explain --simd scalar --label {label}"));
        assert!(
            !Outcome::from(command.env("PADDING", label.repeat(9)).output().unwrap())
                .expect(0, &[])
                .err
                .contains("no counts")
        );
        sandbox.columns(
            &format!("results/{label}/small/counts.csv"),
            &["algorithm", "trial", "phase", "instructions", "branches"],
        )
    };
    let whole = counts("whole");
    assert_eq!((whole.len(), &whole), (3 * 2 * 2, &counts("once-again")));

    sandbox.write("small.toml", format!("{config}explain = {{ trials = 1, patterns = 1, letters = 15000 }}"));
    assert_eq!(counts("sampled").len(), 3 * 2);
    let instructions =
        |label| number(&sandbox.rows(&format!("results/{label}/small/summary.csv"))[0], "instructions");
    assert!((instructions("sampled") / instructions("whole") - 1.0).abs() < 0.01);

    for (flag, file) in [
        ("--metric period_search_ns", "tables/small-period_search_ns.md"),
        ("--kind then-and-now", "small-then-and-now.svg"),
        ("--kind costs", "small-costs.tex"),
    ] {
        let file = format!("figures/{file}");
        assert!(!sandbox.path(&file).exists(), "{file} was not asked for");
        sandbox.offline(&format!("plot results/sampled {flag}")).expect(0, &[]);
        assert!(sandbox.read(&file).contains("Xeon are modelled"), "{file}");
    }
    let stored = sandbox.read("results/whole/small/counts.csv");
    sandbox.write("results/whole/small/counts.csv", &stored[..=stored.trim_end().rfind('\n').unwrap()]);
    sandbox.run("plot results/whole").expect(2, &["counts.csv is damaged"]);
}

#[test]
#[ignore = "needs Valgrind"]
fn a_claim_may_be_about_modelled_times_and_a_published_table_shows_their_error() {
    let claim = |ahead: &str, behind: &str| {
        let order = format!("order = ['{ahead}.c', '{behind}.c']");
        format!("[[claims]]\nclaim = 'so'\nform = 'ordering'\nmetric = 'period_search_ns'\n{order}\n")
    };
    let table = "[[tables]]\npublished = { 'coin.c' = [10], 'short.c' = [1], 'long.c' = [12] }";
    // In the model `coin` takes about 10 n cycles, half of them for mispredictions; the others 3 to 4 a step.
    let sandbox = with_c_files(
        &[
            ("coin", "", "TIMES(n) if (t[i] == 'a') sink = 0;"),
            ("short", "", "TIMES(n / 4) sink = 0;"),
            ("long", "", "TIMES(n * 7L / 2) sink = 0;"),
        ],
        &format!(
            "{PERIOD}{}{}{}{table}",
            claim("short", "coin"),
            claim("long", "short"),
            claim("coin", "long")
        ),
    );
    sandbox.ok("small.toml --label box --explain --allow-external");
    assert_eq!(sandbox.columns("results/box/small/claims.csv", &["answer"]), ["holds", "fails", "holds"]);

    sandbox.ok("plot results --kind then-and-now");
    let fits = sandbox.rows("figures/tables/small-then-and-now-error.csv");
    assert_eq!([&fits[0]["times"], &fits[0]["cells"], &fits[1]["times"]], ["modelled", "3", "timed"]);
    assert!(number(&fits[0], "error by table") < 0.3, "{fits:?}");

    let patterns = &sandbox.json("results/box/small/run.json")["inputs"][0]["patterns"];
    let eightfold = format!("\"published_patterns\": {}", 8 * patterns.as_u64().unwrap());
    sandbox.edit("results/box/small/run.json", "\"published_patterns\": null", &eightfold);
    sandbox.ok("plot results --kind then-and-now");
    let scaled = sandbox.rows("figures/tables/small-then-and-now-error.csv");
    assert!((number(&scaled[0], "scale") / number(&fits[0], "scale") - 8.0).abs() < 0.5, "{scaled:?}");
}

#[test]
#[ignore = "needs Valgrind"]
fn a_contestant_that_cannot_be_counted_keeps_its_times() {
    let shy = "if (getenv(\"LD_PRELOAD\") && strstr(getenv(\"LD_PRELOAD\"), \"vgpreload\")) { fputs(\"too shy\", stderr); abort(); }";
    let sandbox = with_c_files(&[("shy", "", shy), ("idle", "", "")], "");
    sandbox
        .run("small.toml --label box --explain --allow-external")
        .expect(0, &["no counts for `shy.c`", "SIGABRT", ": too shy"]);
    let rows = sandbox.rows("results/box/small/summary.csv");
    assert_eq!([&rows[0]["status"], &rows[0]["instructions"]], ["ok", ""]);
    assert!(number(&rows[1], "instructions") > 0.0);
}
