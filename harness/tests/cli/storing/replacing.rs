//! What happens to a stored run and its figures when another takes its place, or is compared with it.

use crate::{SMALL, Sandbox};

#[test]
fn compare_names_what_only_one_side_has() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label a");
    sandbox.edit("small.toml", "shift_or", "naive");
    sandbox.write("extra.toml", SMALL);
    sandbox.ok("small.toml extra.toml --label b");

    let printed = sandbox.run("compare results/a results/b").expect(0, &["only in results/b: extra"]).out;
    for (label, name) in [("a", "shift_or"), ("b", "naive")] {
        assert!(
            printed.contains(&format!("of {label}, so they are left out of the speed-ups: {name}.")),
            "{printed}"
        );
    }
}

#[test]
fn every_run_keeps_the_one_before_it_and_says_how_to_compare_them() {
    let sandbox = Sandbox::with(SMALL);
    let run = "small.toml --label box --out lab";
    sandbox.ok(run);
    for (number, (old, new)) in (1..).zip([("Small", "Small"), ("TTT", "GGG"), ("shift_or", "naive")]) {
        let (before, kept) =
            (sandbox.snapshot("lab/results/box/small"), format!("lab/results/box/small.earlier-{number}"));
        sandbox.edit("small.toml", old, new);
        let command = format!("indet compare {kept} lab/results/box/small --out lab");
        sandbox.run(run).expect(0, &[&format!("is kept as {kept}"), &command]);
        assert!(sandbox.snapshot(&kept) == before);
    }
    sandbox.ok("compare lab/results/box/small.earlier-3 lab/results/box/small --out lab");

    // Only its own name leads to an earlier run, and its figure is its own.
    assert!(!sandbox.ok("plot lab").out.contains("shift_or"));
    sandbox.ok("plot lab/results/box/small.earlier-1");
    assert!(sandbox.read("figures/small.earlier-1.svg").contains("Shift-Or"));
    assert!(!sandbox.read("figures/small.svg").contains("Shift-Or"));

    std::fs::remove_dir_all(sandbox.path("lab/results/box/small.earlier-1")).unwrap();
    sandbox.run(run).expect(0, &["small.earlier-4"]);
}

#[test]
fn only_a_quick_run_replaces_a_quick_one_and_the_users_files_stay() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box --quick");
    sandbox.write("results/box/small-quick/notes/today.txt", "mine");
    for (flags, is_kept) in [("--quick", false), ("", false), ("", true), ("--quick", false)] {
        assert_eq!(sandbox.ok(&format!("small.toml --label box {flags}")).err.contains("kept as"), is_kept);
        assert_eq!(sandbox.read("results/box/small-quick/notes/today.txt"), "mine");
    }
    assert_eq!(sandbox.names_in("results/box"), ["small", "small-quick", "small.earlier-1"]);

    // A full run may have such a name too.
    sandbox.write("small-quick.toml", SMALL);
    for config in ["small-quick.toml", "small.toml --quick"] {
        sandbox.run(&format!("{config} --label box")).expect(0, &["kept as"]);
    }
    sandbox
        .run("small-quick.toml --quick --label box")
        .expect(0, &["stored ./results/box/small-quick-quick"]);
    sandbox.ok("results/box/small-quick --label new");
    assert_eq!(sandbox.names_in("results/new"), ["small-quick"]);
}

#[test]
fn a_repeated_run_leaves_the_label_of_its_original_whatever_that_folder_is_called() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box");
    std::fs::rename(sandbox.path("results/box/small"), sandbox.path("results/box/renamed")).unwrap();
    sandbox.run("results/box/renamed --label box").expect(0, &["box-again"]);
    sandbox.ok("cite results");
}

#[test]
fn earlier_shards_stay_out_of_a_merge() {
    let sandbox = Sandbox::with(SMALL);
    (0..2).for_each(|_| drop(sandbox.ok("small.toml --label box --shard 1/1")));
    let shard = "results/box/small.shard-1-of-1";
    for folders in ["results/box", &format!("{shard} {shard}.earlier-1")] {
        sandbox.ok(&format!("merge {folders}"));
        assert_eq!(
            sandbox.read("results/box/small/samples.csv"),
            sandbox.read(&format!("{shard}/samples.csv"))
        );
    }
}

#[test]
#[cfg(unix)]
fn a_link_stays_and_its_target_gets_the_run() {
    let sandbox = Sandbox::with(SMALL);
    for (link, target) in [("results/box/small", "../../disk/runs"), ("figures/small.tex", "../paper.tex")] {
        std::fs::create_dir_all(sandbox.path(link).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    sandbox.write("paper.tex", "");
    sandbox.ok("small.toml --label box");
    let first = sandbox.snapshot("disk/runs");
    sandbox.run("small.toml --label box").expect(0, &["disk/runs.earlier-1"]);

    assert!(sandbox.path("results/box/small").is_symlink() && sandbox.read("paper.tex").contains("axis"));
    assert_eq!(sandbox.names_in("disk"), ["runs", "runs.earlier-1"]);
    assert!(sandbox.snapshot("disk/runs.earlier-1") == first && sandbox.snapshot("disk/runs") != first);
}

#[test]
fn what_was_drawn_of_a_replaced_run_goes_and_the_users_files_stay() {
    let sandbox = Sandbox::with(&format!("{SMALL}[[tables]]\nmetric = 'reads'"));
    sandbox.ok("small.toml --label box");
    sandbox.ok("plot results --metric memory");
    sandbox.write("figures/tables/small-reads.md", "edited");
    sandbox.write("figures/tables/small-own.csv", "mine");

    sandbox.write("small.toml", SMALL);
    sandbox.ok("small.toml --label box");
    let tables =
        Vec::from_iter(sandbox.snapshot("figures/tables").into_keys().map(|path| path.display().to_string()));
    assert_eq!(
        tables,
        ["small-own.csv", "small-reads.md", "small-total.csv", "small-total.md", "small-total.tex"]
    );
}

#[test]
fn an_edited_file_is_kept_beside_the_one_that_takes_its_name() {
    let sandbox = Sandbox::with(SMALL);
    for (command, name, ending) in [
        ("small.toml --label box", "figures/small", "tex"),
        ("plot results", "figures/tables/small-total", "csv"),
        ("compare results results", "figures/compare-small", "svg"),
        ("report", "figures/index", "html"),
        ("export small.toml", "export/small/point-0/patterns", "txt"),
    ] {
        let (file, kept) = (format!("{name}.{ending}"), |number| format!("{name}.edited-{number}.{ending}"));
        sandbox.ok(command);
        for number in 1..=2 {
            sandbox.write(&file, format!("edit {number}"));
            sandbox.run(command).expect(0, &[&kept(number)]);
        }
        assert!(!sandbox.ok(command).err.contains("edited") && !sandbox.read(&file).starts_with("edit"));
        assert_eq!([1, 2].map(|number| sandbox.read(&kept(number))), ["edit 1", "edit 2"]);
    }
}

#[test]
fn an_export_drops_its_outdated_cases_but_not_for_a_config_that_fails() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("export small.toml --trials 2");
    sandbox.ok("export small.toml");
    assert_eq!(
        sandbox.names_in("export/small"),
        ["SHA256SUMS", "index.csv", "point-0", "point-1", "point-2"]
    );

    let before = sandbox.snapshot("export");
    sandbox.write("short.txt", "ACGT".repeat(600));
    sandbox.write(
        "small.toml",
        SMALL.replace("periodic = \"ACGT\"", "file = 'short.txt'").replace("TTT", "GGG"),
    );
    sandbox.run("export small.toml").expect(2, &["4000"]);
    assert!(sandbox.snapshot("export") == before);
}

#[test]
fn a_changed_header_makes_another_algorithm() {
    let sandbox = Sandbox::with(&SMALL.replace("shift_or", "mine.c"));
    sandbox.write(
        "mine.c",
        "#include \"my step.h\"\n#include \"include/main.h\"\n\
        int search(unsigned char *p, int m, unsigned char *t, int n) {\n\
        int count = 0; for (int j = 0; j + m <= n; STEP) count += !memcmp(p, t + j, m); return count; }",
    );
    for step in ["j++", "++j"] {
        sandbox.write("my step.h", format!("#define STEP {step}"));
        sandbox.ok("small.toml --label box --allow-external");
    }
    let printed = sandbox.ok("compare results/box/small.earlier-1 results/box/small").out;
    let line = printed.lines().find(|line| line.starts_with("outside code: mine.c")).unwrap();
    assert!(line.split(' ').all(|word| word.len() < 40), "{line}");
}

#[test]
fn two_different_runs_with_one_label_are_refused_and_a_copy_is_not() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box");
    for copy in ["a-backup/small", "z-backup/small", "box/small.copy"] {
        for (file, bytes) in sandbox.snapshot("results/box/small") {
            sandbox.write(&format!("results/{copy}/{}", file.display()), bytes);
        }
    }
    sandbox.ok("cite results");
    sandbox.edit("small.toml", "shift_or", "bndm");
    sandbox.ok("small.toml --label box");

    for (command, other) in [
        ("report", "a-backup/small"),
        ("report results/a-backup results/z-backup results/box/small", "a-backup/small"),
        ("plot results/box/small results/z-backup", "z-backup/small"),
        ("compare results/box results/box", "box/small.copy"),
    ] {
        sandbox.run(command).expect(2, &[&format!("results/{other} "), "are different runs", ".earlier-N"]);
    }
    std::fs::rename(sandbox.path("results/box/small.copy"), sandbox.path("results/box/small.earlier-9"))
        .unwrap();
    sandbox.ok("plot results/box");
    assert!(sandbox.read("figures/small.svg").contains("BNDM"));
}

#[test]
fn two_configs_of_one_name_are_refused_unless_they_are_one_study() {
    let sandbox = Sandbox::new();
    for (folder, text) in [("old", "aaa"), ("new", "abab")] {
        sandbox.write(
            &format!("{folder}/s.toml"),
            "algorithms = ['bms']\ntext.file = 't.txt'\npatterns.list = ['a']",
        );
        sandbox.write(&format!("{folder}/t.txt"), text);
        sandbox.ok(&format!("{folder}/s.toml old/../{folder}/s.toml --label {folder}"));
    }
    for command in ["old/s.toml new/s.toml", "export old/s.toml new/s.toml", "run results"] {
        sandbox.run(command).expect(2, &["old/s", "new/s", "rename one"]);
    }
    sandbox.ok("old/s.toml --label third");
    sandbox.ok("results/old results/third --label fourth");
}
