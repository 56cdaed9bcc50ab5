//! From a starter to a race against another version of it.

use crate::{SMALL, Sandbox};

#[test]
fn a_file_that_is_added_to_a_run_gets_its_model_from_the_command_line() {
    let sandbox = Sandbox::with(&SMALL.replace("TTT", "TNT"));
    sandbox.write("mine.rs", include_str!("../../../../configs/examples/sunday_sets.rs"));
    let run = "small.toml --algorithms +mine.rs --allow-external";
    sandbox.run(run).expect(0, &["`mine.rs` at 1000, 2000 and 4000: unsupported", "--model"]);
    assert!(!sandbox.ok(&format!("{run} --model M3")).err.contains("unsupported"));
}

/// A race of programs that claim these microseconds for texts of 1000, 2000 and 4000 letters; 0 declines, and 9999 is over the budget.
fn race(times: &[(&str, [u32; 3])]) -> Sandbox {
    let names = Vec::from_iter(times.iter().map(|(name, _)| name));
    let mut config = SMALL
        .replace(r#"["bms_3q", "shift_or"]"#, &format!("{names:?}"))
        .replace("trials = 1", "trials = 3\nbudget = 1")
        .replace(r#""ACG", "TTT""#, "'TTT'");
    for (name, [first, second, third]) in times {
        config += &format!(
            "[contestants.{name}]\ncommand = ['sh', 'claims.sh', '{first}', '{second}', '{third}']\n"
        );
    }
    let sandbox = Sandbox::with(&config);
    let program = r#"while read -r request folder; do case $request in
        load) case $(($(wc -c <"$folder/text.bin"))) in 1000) ;; 2000) shift ;; 4000) shift 2 ;; *) set 0 ;; esac
            [ "$1" = 0 ] && echo unsupported || echo ready ;;
        positions) echo ;;
        time) [ "$1" = 9999 ] && sleep 60; sleep 0.001; echo "0 0 ${1}000" ;;
        esac; done"#;
    sandbox.write("claims.sh", program);
    sandbox
}

#[test]
fn a_run_and_a_plot_end_with_each_algorithms_ratio_and_name_the_points_that_go_the_other_way() {
    let sandbox = race(&[
        ("old", [8; 3]),
        ("new", [16, 2, 2]),
        ("same", [8; 3]),
        ("mixed", [4, 8, 16]),
        ("slow", [24; 3]),
        ("shy", [0; 3]),
    ]);
    let run = "small.toml --label box --allow-external --relative-to";
    assert!(!sandbox.run(&format!("{run} olt")).expect(2, &["did you mean `old`?"]).has_measured());
    assert!(!sandbox.path("results").exists());

    let lines = "new takes 0.50 of the time of old (0.49 to 0.51). But it is worse at 1000 (2.00).\n\
        No difference in total time is shown between same and old: the ratio is 1.00 (0.98 to 1.02).\n\
        No difference in total time is shown between mixed and old: the ratio is 1.00 (0.98 to 1.02). \
        But it is better at 1000 (0.50), and worse at 4000 (2.00).\n\
        slow takes 3.00 times as long as old (2.94 to 3.06).\n\
        shy and old have no point at which both have a value.\n\
        shy does not support the input at 1000, 2000 and 4000.\n";
    for command in [&format!("{run} OLD"), "plot results/box --relative-to old"] {
        let printed = sandbox.ok(command).out;
        assert!(printed.ends_with(lines), "{printed}");
    }
    let table = "figures/tables/small-relative.csv";
    assert!(sandbox.read(table).starts_with("algorithm,panel,x,ratio,low,high,unit,"));
    assert_eq!(
        sandbox.columns(table, &["algorithm", "x", "ratio"])[..4],
        ["new 1000 2", "new 2000 0.25", "new 4000 0.25", "new all 0.5"]
    );
    assert!(
        sandbox.read("figures/tables/small-relative.tex").contains("Geometric mean & 0.50 (0.49 to 0.51)")
    );
}

#[test]
fn means_are_over_the_points_that_all_share_and_a_timeout_is_shown() {
    let sandbox = race(&[("partial", [6, 6, 9999]), ("whole", [5, 5, 40]), ("rival", [10; 3])]);
    let printed = sandbox.ok("small.toml --label box --allow-external --relative-to rival").out;
    sandbox.ok("compare results/box results/box --relative-to rival --style ieee");
    assert!(sandbox.read("figures/compare-small-relative.tex").contains("has a timeout at 4000"));
    let [one, two] = ["small", "compare-small"].map(|name| format!("figures/tables/{name}-relative"));
    for text in [printed, sandbox.read(&format!("{one}.tex")), sandbox.read(&format!("{two}.md"))] {
        let parts = [
            "0.60 (0.59 to 0.61)",
            "0.50 (0.49 to 0.51)",
            "over only 2 of the 3 points",
            "has a timeout at 4000",
        ];
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    }
    assert_eq!(
        sandbox.columns(&format!("{one}.csv"), &["x", "ratio", "missing"])[2..],
        ["4000  ratio:timeout", "all 0.6 ", "1000 0.5 ", "2000 0.5 ", "4000 4 ", "all 0.5 "]
    );
    assert_eq!(sandbox.columns(&format!("{two}.csv"), &["ratio"]), ["0.6", "0.6", "0.5", "0.5"]);
    assert_eq!(
        sandbox.columns("figures/tables/small-total.csv", &["partial", "whole", "unit", "missing"])[1..],
        ["6000 5000 ns ", " 40000 ns partial:timeout"]
    );
}

#[test]
fn each_starter_is_right_and_the_printed_commands_check_and_race_it() {
    for file in ["mine.rs", "in/mine.c", "mine.cpp"] {
        let sandbox = Sandbox::new();
        let printed = sandbox.ok(&format!("init {file}")).out;
        let commands = Vec::from_iter(printed.lines().filter_map(|line| line.strip_prefix("  indet ")));
        let [check, race] = commands[..] else { panic!("{printed}") };
        assert!(sandbox.ok(check).out.contains("right under the models exact, M1, M2 and M3: the positions"));
        let small = "--set text.length=2000 --set trials=2 --set repeats=1 --set sweep.values=[4,16]";
        let raced = sandbox.ok(&format!("{race} {small}"));
        assert!(
            raced.out.contains("relative to BNDM_3q") && !raced.err.contains("unsupported"),
            "{}",
            raced.err
        );
    }
}

#[test]
fn a_starter_never_replaces_the_users_file() {
    let sandbox = Sandbox::new();
    sandbox.write("it's.rs", "mine");
    assert!(sandbox.ok("init it's.rs").out.starts_with("Wrote it's.rs.toml. "));
    assert_eq!(sandbox.read("it's.rs"), "mine");
    sandbox.run("it's.rs.toml").expect(2, &["`it's.rs` is not indet's"]);
    sandbox.run("init it's.rs").expect(2, &["exists already"]);
}

#[test]
fn a_likely_slip_gets_the_command_that_was_meant() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.write("mine.c", "int search();");
    sandbox.run("mine.c").expect(2, &["`indet check mine.c`", "`indet init mine.c`"]);
    sandbox.run("plot fig6").expect(2, &["did you mean `reference/fig6`?"]);
    sandbox.ok("small.toml --label box");
    sandbox.run("plot small").expect(2, &["did you mean `results/box/small`?"]);
}

#[test]
fn the_set_up_names_each_compiler_with_its_flags_and_who_took_the_times() {
    let sandbox = race(&[("script", [8; 3])]);
    sandbox.edit("small.toml", r#"["script"]"#, "['script', 'one.rs', 'two']");
    sandbox.edit(
        "small.toml",
        "[contestants",
        "[contestants.two]\nfile = 'two.c'\nflags = ['-O2']\nvary.Q = [1, 2]\n[contestants",
    );
    sandbox.write("one.rs", include_str!("../../../../configs/examples/sunday_sets.rs"));
    sandbox.write(
        "two.c",
        format!("int q = Q;\n{}", include_str!("../../../../configs/examples/sunday_sets.c")),
    );
    sandbox.ok("small.toml --allow-external");
    let setup = sandbox.read("figures/small-setup.tex");
    for sentence in [
        r"We compiled one\.rs with rustc [\d.]+ and the flags \\texttt\{-Copt-level=3 .*-Ctarget-cpu=native.*\}, and indet took",
        r"We compiled two with \w+ [\d.]+ and the flags \\texttt\{-O3 .* -O2\}, and indet took",
        "For script, the program took its own times",
    ] {
        assert_eq!(
            regex::bytes::RegexBuilder::new(sentence)
                .unicode(false)
                .build()
                .unwrap()
                .find_iter(setup.as_bytes())
                .count(),
            1,
            "{setup}"
        );
    }
}
