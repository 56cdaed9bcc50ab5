//! Hand-typed configs: each gives the right run, or a message with the cause and the line.

use crate::{SMALL, Sandbox};

#[test]
fn a_bad_config_fails_before_any_timing_and_changes_nothing() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box");
    let before = [sandbox.snapshot("results"), sandbox.snapshot("figures")];
    sandbox.write("good.toml", SMALL);
    let list = r#"list = ["ACG", "TTT"]"#;
    let rate = |value| format!("length = 4000\nindeterminacy = {value}");
    let claim = |keys| format!("4000]\n[[claims]]\nclaim = 'so'\n{keys}");
    let many = format!("{:?}", Vec::from_iter(1000..2001));
    for (old, new, line, cause) in [
        ("repeats", "repaets", 2, "unknown key `repaets`; did you mean `repeats`?"),
        ("periodic", "periodc", 9, "did you mean `periodic`?"),
        ("\"dna\"", "\"dan\"", 6, "did you mean `dna`?"),
        ("shift_or", "shiftor", 3, "unknown algorithm `shiftor`; did you mean `shift_or`?"),
        ("shift_or", "a4.9", 3, "unknown algorithm `a4.9`"),
        ("shift_or", "BMS_3Q", 3, "listed twice"),
        ("text.length", "text.lenght", 16, "did you mean `text.length`?"),
        ("periodic = \"ACGT\"", "corpus = \"englsh\"", 9, "did you mean `english`?"),
        ("periodic = \"ACGT\"", "corpus = \"english\"", 9, "not a dna letter"),
        ("periodic = \"ACGT\"", "file = \"absent.fa\"", 9, "absent.fa"),
        ("periodic = \"ACGT\"", "periodic = 'A'\nrandom = 'AC'", 9, "not both"),
        ("length = 4000", &rate("1.5"), 11, "from 0 to 1"),
        ("length = 4000", &rate("12"), 11, "for 12% write 0.12"),
        ("length = 4000", &rate("\"0,12\""), 11, "write 0.12"),
        ("length = 4000", &rate("0,12"), 11, "0,12"),
        ("length = 4000", &rate("nan"), 11, "not a rate"),
        ("text.length", "patterns.indeterminacy", 17, "`1000` is not a rate"),
        ("\"TTT\"", "\n\"\"", 14, "the pattern is empty"),
        ("TTT", "ACQT", 13, "`Q` at position 3"),
        (list, "file = 'absent.txt'", 13, "absent.txt"),
        (list, "count = 1\nlength = 1500", 14, "no run of 1500"),
        ("repeats = 3", "repeats = 0", 2, "at least 1"),
        ("repeats = 3", "repeats = '3'", 2, "expected a whole number"),
        ("4000]", &claim("form = 'ratio'\nof = 'bms_3q'"), 18, "needs `to`"),
        ("4000]", &claim("form = 'ordering'\norder = ['bms', 'shift_or']"), 18, "did you mean `bms_3q`?"),
        // The limits.
        ("repeats = 3", "repeats = 10001", 2, "limit of 10000"),
        ("4000]", "1_000_000_000_000]", 17, "limit of 4000000000"),
        (list, "count = 1_000_001\nlength = 5", 13, "limit of 1000000"),
        (list, "count = 1\nlength = 1_000_001", 14, "limit of 1000000"),
        (list, "count = 1_000_000\nlength = 101", 13, "limit of 100000000 letters"),
        ("[1000, 2000, 4000]", &many, 17, "limit of 1000 points"),
    ] {
        sandbox.write("small.toml", SMALL.replacen(old, new, 1));
        let outcome = sandbox
            .run("good.toml small.toml --label box")
            .expect(2, &[&format!("small.toml, line {line}:"), cause]);
        assert!(!outcome.has_measured());
    }
    sandbox.write("small.toml", "#".repeat(5 << 20));
    sandbox.run("small.toml").expect(2, &["limit of 4194304 bytes"]);
    sandbox.run("fig66").expect(2, &["did you mean `fig6`?"]);
    sandbox.run("absent.toml").expect(2, &["absent.toml"]);
    assert!(before == [sandbox.snapshot("results"), sandbox.snapshot("figures")]);
}

#[test]
fn an_unwritable_output_folder_fails_before_any_timing() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.write("file", "");
    sandbox.write("blocked/figures", "");
    for out in ["file/under", "blocked"] {
        let outcome = sandbox.run(&format!("small.toml --out {out}")).expect(1, &["cannot write", out]);
        assert!(!outcome.has_measured());
    }
}

#[test]
fn windows_files_and_any_letter_case_give_the_same_run() {
    let sandbox = Sandbox::with(SMALL);
    let outcome = |label: &str| {
        sandbox.ok(&format!("small.toml --label {label}"));
        sandbox.columns(&format!("results/{label}/small/summary.csv"), &["x", "algorithm", "matches"])
    };
    let clean = outcome("clean");
    let typed = SMALL
        .replace("bms_3q", "BMS_3q")
        .replace("dna", "DNA")
        .replace("length = 4000", "length = 4000\nindeterminacy = 0");
    let typed = format!("\u{feff}{}", typed.replace('\n', "\r\n"));
    for bytes in [typed.clone().into_bytes(), typed.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        sandbox.write("small.toml", bytes);
        assert_eq!(outcome("typed"), clean);
    }
}

#[test]
fn files_are_relative_to_the_config_and_no_path_is_stored() {
    let sandbox = Sandbox::new();
    sandbox.write("in/genome.fa", ">a\nttAC\n>b\nGTac\ngt\n");
    sandbox.write("in/primers.txt", "ACGT\nRC\n");
    let patterns = sandbox.path("in/primers.txt");
    sandbox.write("in/own.toml", format!("algorithms = ['auto', 'hybrid']\nalphabet.base = 'dna'\ntext.file = 'genome.fa'\npatterns = {{ file = {patterns:?}, mode = 'set' }}"));
    sandbox.ok("in/own.toml --label box --repeats 1");
    // The ACGT that spans the two records is none.
    assert_eq!(sandbox.columns("results/box/own/summary.csv", &["matches"]), ["3", "3"]);
    assert!(!sandbox.read("results/box/own/run.json").contains(sandbox.0.path().to_str().unwrap()));
}

#[test]
fn a_folder_of_books_is_a_length_sweep() {
    let sandbox = Sandbox::with("algorithms = ['bms']\ntext.folder = 'books'\npatterns.list = ['the']");
    sandbox.write("books/a.txt", "the licence\n*** START OF THE PROJECT GUTENBERG EBOOK A ***\nthe cat, the hat\n*** END OF THE PROJECT GUTENBERG EBOOK A ***\nthe end");
    sandbox.write("books/b.txt", "the dog");
    sandbox.ok("small.toml --label box --repeats 1");
    assert_eq!(sandbox.columns("results/box/small/summary.csv", &["x", "matches"]), ["7 1", "16 2"]);
}

#[test]
fn init_writes_a_config_that_runs_and_never_overwrites() {
    let sandbox = Sandbox::new();
    sandbox.ok("init mine");
    assert!(sandbox.ok("mine.toml --quick --repeats 1").out.contains("BNDM beats BMS"));
    sandbox.run("init mine.toml").expect(2, &["exists already"]);
}

#[test]
fn a_random_stretch_follows_the_seed_and_stays_within_the_text() {
    let sandbox = Sandbox::with(
        "algorithms = ['bms']\nrepeats = 1\ntext = { file = 'halves.txt', length = 50, stretch = 'random' }\n\
        patterns.list = ['b']\nsweep = { parameter = 'seed', values = [1, 2, 3, 4] }",
    );
    sandbox.write("halves.txt", "a".repeat(50) + &"b".repeat(50));
    let starts = || {
        sandbox.ok("small.toml --label box");
        sandbox.columns("results/box/small/summary.csv", &["matches"])
    };
    assert_eq!(starts(), ["40", "14", "22", "26"]);
    sandbox.edit("small.toml", "random", "first");
    assert_eq!(starts(), ["0"; 4]);
    sandbox.edit("small.toml", "file = 'halves.txt'", "periodic = 'ab'");
    sandbox.run("small.toml").expect(2, &["line 3", "`stretch` needs a `corpus`"]);
}

#[test]
#[cfg(unix)]
fn a_tilde_is_the_home_folder_and_other_words_for_a_shell_are_named() {
    let config = "algorithms = ['bms', '~/mine.c']\nrepeats = 1\ntext.file = '~/text.txt'\npatterns.file = '~/list.txt'";
    let sandbox = Sandbox::with(config);
    sandbox.write("home/text.txt", "abab");
    sandbox.write("home/list.txt", "ab");
    sandbox.write("home/mine.c", include_str!("../../../../configs/examples/sunday_sets.c"));
    let mut command = sandbox.command("small.toml --label box --allow-external");
    crate::Outcome::from(command.env("HOME", sandbox.path("home")).output().unwrap()).expect(0, &[]);
    assert_eq!(
        sandbox.columns("results/box/small/summary.csv", &["algorithm", "matches"]),
        ["bms 2", "mine.c 2"]
    );
    sandbox.ok("results/box/small --label other --allow-external");

    for start in ["$HOME", "~alice", "%USERPROFILE%"] {
        sandbox.write("small.toml", config.replace("~/text", &format!("{start}/text")));
        sandbox.run("small.toml").expect(2, &["line 3", &format!("`{start}` is not expanded")]);
    }
}

#[test]
fn a_text_in_which_the_patterns_could_not_occur_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("latin.txt", b"caf\xe9 noir");
    sandbox
        .write("protein.fa", ">p\nMKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVV\n");
    let run = |keys: &str| {
        sandbox.write("small.toml", format!("algorithms = ['bms']\nrepeats = 1\n{keys}"));
        sandbox.run("small.toml")
    };
    run("patterns.list = ['café']\ntext.file = 'latin.txt'").expect(2, &["line 4", "iconv"]);
    run("patterns.list = ['café']\ntext = { file = 'latin.txt', format = 'plain' }").expect(0, &[]);
    run("patterns.list = ['ACG']\ntext.file = 'protein.fa'\nalphabet.base = 'dna'")
        .expect(2, &["looks like protein"]);
}

#[test]
fn a_name_in_any_letter_case_means_the_same_everywhere() {
    let claim = "[[claims]]\nclaim = 'so'\nmetric = 'matches'\nform = 'ratio'\nof = 'BMS_3Q'\nto = 'Shift_Or'\nmax = 2";
    let shown = "[figure]\nrelative_to = 'SHIFT_OR'\nseries = ['Bms_3q']\n[labels]\nBMS_3q = 'Ours'";
    let sandbox = Sandbox::with(&format!("{SMALL}{shown}\n{claim}"));
    sandbox.ok("small.toml --label box");
    assert_eq!(sandbox.columns("results/box/small/claims.csv", &["answer"]), ["holds"]);
    assert!(sandbox.read("figures/small.svg").contains("Ours"));
}

#[test]
fn a_text_is_described_by_what_it_is_whatever_its_name() {
    for (text, words) in [
        ("file = 'random reads.txt'", "a text of 8 letters from \\texttt{random reads.txt}"),
        ("random = 'reads'\nlength = 8", "a random text of 8 letters over \\texttt{reads}"),
    ] {
        let sandbox = Sandbox::with(&format!(
            "algorithms = ['bms']\nrepeats = 1\npatterns.list = ['a']\n[text]\n{text}"
        ));
        sandbox.write("random reads.txt", "a to z, ");
        sandbox.ok("small.toml");
        assert!(sandbox.read("figures/small-setup.tex").contains(words));
    }
}
