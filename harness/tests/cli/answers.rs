//! One answer for each finding, from every setting in which it is judged.

use crate::Sandbox;

/// BMS reads less than KMP where it can skip, and the naive search never does.
const STUDY: &str = "paper = 'Ames (1999): Skipping'\nalgorithms = ['bms', 'horspool', 'naive', 'kmp']\nrepeats = 1\n\
    patterns.list = ['aaaaaaaa']\n\
    [sweep]\nparameter = 'text.length'\nvalues = [900, 1800]\nby = { parameter = 'text.periodic', values = ['b', 'a'] }\n\
    [[claims]]\nclaim = 'BMS skips'\nmain = true\npublished = 'a third'\nform = 'ratio'\nmetric = 'reads'\n\
    of = 'bms'\nto = 'kmp'\nmax = 0.9\ny = ['b']\n\
    [variants]\n'the code'.'as Horspool' = { bms = 'horspool' }\n'the text'.'on aa…a' = { b = 'a' }\n";

#[test]
fn a_finding_depends_on_the_variant_that_changes_its_verdict() {
    let sandbox = Sandbox::with(STUDY);
    let printed = sandbox.ok("small.toml --label box").out;
    assert!(printed.contains("depends      BMS skips"), "{printed}");
    let claim = &sandbox.rows("results/box/small/claims.csv")[0];
    assert_eq!(claim["verdict"], "holds");
    assert!(claim["evidence"].contains("As Horspool, on aa…a, the verdict becomes “fails”"), "{claim:?}");

    let printed = sandbox.ok("report --markdown findings.md").out;
    assert_eq!(printed, "Ames (1999)\n  “BMS skips” depends on the text. The paper's findings: 1 depends.\n");
    let row = "| BMS skips | a third | 0.222 | **depends** | On the text: it holds, but fails on aa…a.";
    assert!(sandbox.read("findings.md").contains(row), "{}", sandbox.read("findings.md"));
    let page = sandbox.read("figures/index.html");
    let parts = [
        "What became of the papers",
        "<svg",
        "Letters read",
        "“BMS skips” depends on the text.",
        "<table",
        ", as Horspool, on aa…a: ",
    ];
    assert!(parts.map(|part| page.find(part).unwrap()).is_sorted());
}

#[test]
fn a_variant_goes_with_what_it_needs_and_a_slip_in_one_is_refused() {
    let sandbox = Sandbox::with(STUDY);
    let printed = sandbox.ok("small.toml --algorithms bms,kmp --set sweep.by.values=['b']").out;
    assert!(printed.contains("agrees       BMS skips"), "{printed}");

    for (old, new, cause) in [
        ("{ bms = 'horspool' }", "{ bsm = 'horspool' }", "replaces `bsm`, which no claim names"),
        ("{ bms = 'horspool' }", "{ bms = 'horspol' }", "did you mean `horspool`?"),
        ("{ b = 'a' }", "{ b = 'c' }", "no second axis has the value c"),
    ] {
        sandbox.write("small.toml", STUDY.replace(old, new));
        sandbox.run("small.toml").expect(2, &["small.toml, line", cause]);
    }
}

#[test]
fn the_report_of_the_reference_needs_no_checkout_and_is_the_manuals_findings() {
    let sandbox = Sandbox::new();
    sandbox.ok("report reference --markdown findings.md");
    let page = sandbox.read("figures/index.html");
    assert_eq!(page.matches("class=\"glance\"").count(), 5);
    assert!(page.contains("fig6 on reference") && page.contains("fig6 on zen3"));

    let findings = sandbox.read("findings.md");
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/findings.md")).unwrap();
    assert_eq!(findings, manual, "run `indet report reference --markdown docs/findings.md`");
    assert!(findings.split_whitespace().count() <= 2000);
}
