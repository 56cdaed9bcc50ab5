//! Runs, their stored results, and the corpora.

use crate::{Outcome, SMALL, Sandbox};

#[test]
fn a_run_stores_every_sample_and_its_minimum() {
    let sandbox =
        Sandbox::with(&SMALL.replace(r#""shift_or""#, r#""shift_or", "bms""#).replace("TTT", "TNT"));
    assert!(sandbox.ok("run small.toml --label box").out.contains("unsupported"));
    let (summary, samples) =
        (sandbox.rows("results/box/small/summary.csv"), sandbox.rows("results/box/small/samples.csv"));
    assert_eq!((summary.len(), samples.len()), (9, 18));
    for row in &summary {
        let own = samples
            .iter()
            .filter(|sample| (&sample["x"], &sample["algorithm"]) == (&row["x"], &row["algorithm"]));
        let least = own.map(|sample| sample["total_ns"].parse::<u64>().unwrap()).min();
        assert_eq!(row["total_ns"], least.map(|least| least.to_string()).unwrap_or_default());
        let expected = if row["algorithm"] == "bms" {
            ("unsupported", String::new())
        } else {
            ("ok", (row["x"].parse::<u64>().unwrap() / 4).to_string())
        };
        assert_eq!((row["status"].as_str(), row["matches"].clone()), expected);
    }
    let figures = sandbox.snapshot("figures");
    let file = |name: &str| String::from_utf8_lossy(&figures[std::path::Path::new(name)]).into_owned();
    assert!(
        file("small.png").contains("PNG")
            && file("small.pdf").contains("/FontFile2")
            && !file("small.pdf").contains("/BitsPerComponent")
    );
    assert!(file("small.tex").contains("where the input is not supported"));
}

#[test]
fn inputs_depend_on_the_seed_and_on_nothing_else() {
    let config = "algorithms = ['naive']\nrepeats = 1\nalphabet.base = 'dna'\ntext = { random = 'ACGT', length = 2000, indeterminacy = 0.1 }\n\
        patterns = { count = 3, indeterminacy = 0.2, placements = 2 }\nsweep = { parameter = 'patterns.length', values = [4, 9] }";
    let sandbox = Sandbox::with(config);
    let inputs = |flags: &str| {
        sandbox.ok(&format!("small.toml --label box {flags}"));
        sandbox.json("results/box/small/run.json")["inputs"].clone()
    };
    let (first, reseeded) = (inputs(""), inputs("--seed 2"));
    assert_eq!(
        [&first[1]["text_sha256"], &first[1]["patterns_sha256"]].map(|sum| &sum.as_str().unwrap()[..16]),
        ["bfcca7e2d717987b", "1f5241215b8ca2bd"]
    );
    assert_ne!(first[1]["text_sha256"], reseeded[1]["text_sha256"]);
    sandbox.write("small.toml", config.replace("[4, 9]", "[9]").replace("naive", "hybrid"));
    assert_eq!(inputs("")[0], first[1]);
}

#[test]
fn a_quick_run_never_replaces_a_full_one() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box --quick");
    assert_eq!(sandbox.names_in("results/box"), ["small-quick"]);
    sandbox.ok("small.toml --label box");
    let full = (sandbox.snapshot("results/box/small"), sandbox.read("figures/small.svg"));
    for command in [
        "small.toml --label box --quick",
        "small.toml --label other --quick",
        "plot results/other/small-quick",
    ] {
        sandbox.ok(command);
        assert!(full == (sandbox.snapshot("results/box/small"), sandbox.read("figures/small.svg")));
    }
    assert!(!full.1.contains("QUICK") && sandbox.read("figures/small-quick.svg").contains("QUICK"));
}

#[test]
fn only_a_quick_run_has_a_stand_in_and_any_other_fetches_the_corpus_or_stops() {
    let sandbox = Sandbox::with(&SMALL.replace("periodic = \"ACGT\"", "corpus = \"ecoli\""));
    // A damaged download is not the corpus.
    sandbox.write("corpora/ecoli", "ACGT");
    for command in ["small.toml", "small.toml --quick --strict", "export small.toml"] {
        sandbox.offline(command).expect(2, &["fetching ecoli", "indet corpora add ecoli"]);
        assert!(!sandbox.path("results").exists() && !sandbox.path("export").exists());
    }
    sandbox.offline("small.toml --label box --quick").expect(0, &["stand-in for the corpus `ecoli`"]);
    assert_eq!(
        sandbox.json("results/box/small-quick/run.json")["inputs"][0]["stand_ins"]["ecoli"],
        "random DNA"
    );
    assert!(sandbox.read("figures/small-quick.svg").contains("STAND-IN"));

    sandbox.write("wrong.fa", ">a\nACGT\n");
    sandbox.run("corpora add genomes wrong.fa").expect(2, &["checksum"]);
    sandbox.offline("corpora fetch genomes").expect(1, &["indet corpora add genomes"]);
    assert_eq!(sandbox.ok("list corpora").out.matches("not installed").count(), 8);
}

#[test]
#[cfg(unix)]
fn outside_programs_may_be_missing_or_slow_or_others_of_the_same_name() {
    let sandbox = Sandbox::with(
        "algorithms = ['grep', 'agrep', 'bms']\nbudget = 1.0\ntext = { periodic = 'ab;', length = 90 }\npatterns.list = ['b;', '\\$\\(touch x\\)']",
    );
    let statuses = || {
        Outcome::from(
            sandbox
                .command("small.toml --label box --repeats 1")
                .env("PATH", sandbox.path("bin"))
                .output()
                .unwrap(),
        )
        .expect(0, &[]);
        sandbox.columns("results/box/small/summary.csv", &["status", "verified", "matches"])
    };
    assert_eq!(statuses(), ["unavailable no ", "unavailable no ", "ok positions 30"]);
    let install = |name: &str, version: &str, body: &str| {
        sandbox.write_program(
            &format!("bin/{name}"),
            &format!("[ \"$1\" = -V ] && echo '{version}' && exit; {body}"),
        )
    };
    install("grep", "grep (BSD grep, GNU compatible) 2.6.0-FreeBSD", "echo 1");
    install("agrep", "agrep (TRE agrep) 0.8.0", "echo 1");
    assert_eq!(statuses(), ["unavailable no ", "unavailable no ", "ok positions 30"]);
    install("ggrep", "ggrep (GNU grep) 3.11", "echo 1");
    install("agrep", "This is agrep version 3.0, 1994.", "exec /bin/sleep 30");
    assert_eq!(statuses(), ["ok no ", "timeout no ", "ok positions 30"]);
    assert!(sandbox.rows("results/box/small/summary.csv")[0]["detail"].ends_with("(GNU grep) 3.11"));
}

#[test]
fn a_forced_vector_level_is_recorded() {
    let sandbox = Sandbox::with(&SMALL.replace("shift_or", "auto"));
    sandbox.ok("small.toml --label box --simd scalar");
    assert_eq!(sandbox.json("results/box/small/run.json")["machine"]["simd"], "scalar");
    sandbox.run("small.toml --simd mmx").expect(2, &["this CPU has"]);
}

#[test]
fn the_program_shows_how_to_begin() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("").out.contains("indet fig6"));
    assert!(sandbox.ok("completions bash").out.contains("--allow-external"));
    for (kind, name) in [("algorithms", "a4.6"), ("configs", "fig3-moderate"), ("corpora", "english")] {
        assert!(
            sandbox.ok(&format!("list {kind}")).out.lines().any(|line| line.split(' ').next() == Some(name))
        );
    }
}

#[test]
fn what_is_unsupported_is_told_first_with_the_variant_that_would_serve() {
    let config = "algorithms = ['kmp_indet']\ntext = { random = 20, length = 500 }\npatterns = { count = 1, length = 4 }";
    let errors = Sandbox::with(config).ok("small.toml").err;
    let before_timing = errors.split(crate::MEASURING).next().unwrap();
    assert!(
        before_timing.contains("at most 15 base letters")
            && before_timing.contains("`kmp_indet_bits` would serve"),
        "{errors}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn more_occurrences_than_memory_holds_give_a_clear_error() {
    let sandbox = Sandbox::with(
        "algorithms = ['shift_or']\ntrials = 1\ntext = { periodic = 'a', length = 30_000_000 }\npatterns.list = ['aa']",
    );
    for command in ["small.toml", "export small.toml"] {
        let script = format!("ulimit -v 1000000; exec \"$0\" {command}");
        let mut shell = std::process::Command::new("sh");
        shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_indet")])
            .current_dir(sandbox.path(""))
            .env("INDET_PATIENCE", "1");
        crate::Outcome::from(shell.output().unwrap()).expect(2, &["29,999,999 occurrences"]);
    }
}
