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
fn a_run_with_other_inputs_or_algorithms_keeps_the_stored_one() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box");
    for (number, (old, new)) in (1..).zip([("TTT", "GGG"), ("shift_or", "naive")]) {
        let (before, kept) =
            (sandbox.snapshot("results/box/small"), format!("results/box/small.earlier-{number}"));
        sandbox.edit("small.toml", old, new);
        sandbox.run("small.toml --label box").expect(0, &[&format!("so it is kept as ./{kept}")]);
        assert!(sandbox.snapshot(&kept) == before);
    }

    // Only its own name leads to a displaced run, and its figure is its own.
    assert!(!sandbox.ok("plot results").out.contains("shift_or"));
    sandbox.ok("plot results/box/small.earlier-1");
    assert!(sandbox.read("figures/small.earlier-1.svg").contains("Shift-Or"));
    assert!(!sandbox.read("figures/small.svg").contains("Shift-Or"));
}

#[test]
fn the_same_study_replaces_its_run_but_not_the_users_files() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box");
    sandbox.write("results/box/small/notes/today.txt", "mine");
    sandbox.edit("small.toml", "Small", "Renamed");
    assert!(!sandbox.ok("small.toml --label box --repeats 2").err.contains("kept as"));
    assert_eq!(sandbox.json("results/box/small/run.json")["config"]["title"], "Renamed");
    assert_eq!(sandbox.read("results/box/small/notes/today.txt"), "mine");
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
    assert!(sandbox.ok("compare results/box/small.earlier-1 results/box/small").out.contains("outside code"));
}
