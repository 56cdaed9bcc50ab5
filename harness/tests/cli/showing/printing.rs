//! A figure has one message, and each of its curves can be followed.

use std::collections::BTreeMap;

use super::figures::words;
use super::fixtures::{CROSSING, MAP, PANELS, SETS};
use crate::{SMALL, Sandbox};

/// By name, the TeX options of each key of the legend.
fn legend(tex: &str) -> BTreeMap<String, String> {
    let lines = Vec::from_iter(tex.lines());
    let key = |pair: &[&str]| {
        let (options, _) = pair[0].strip_prefix("\\draw[color=")?.split_once("] plot")?;
        let name = pair[1].split_once(") {")?.1.strip_suffix("};")?;
        Some((name.replace('\\', ""), options.replace(", only marks", "")))
    };
    lines.windows(2).filter_map(key).collect()
}

#[test]
fn a_papers_figure_has_what_the_paper_has_and_the_rest_is_drawn_apart() {
    let sandbox = SETS.sandbox();
    sandbox.ok("plot results");
    let [shown, rest] =
        ["sets", "sets-more"].map(|name| words(&sandbox.read(&format!("figures/{name}.svg"))));
    assert!(
        shown.contains("(a) Measured") && shown.contains("(b) Published") && !shown.contains("(c)"),
        "{shown}"
    );
    assert!(legend(&sandbox.read("figures/sets.tex")).keys().eq(["MULTI1", "Rival"]));
    assert!(["(b) Our own", "MULTI1 (linked)"].iter().all(|part| rest.contains(part)), "{rest}");
    assert!(!sandbox.read("figures/tables/sets-total.tex").contains("As in the paper"));
    let rows = sandbox.columns("figures/tables/sets-more-total.csv", &["panel", "x", "multi1_linked"]);
    assert!(rows.contains(&"Our own 1000 6000000".into()), "{rows:?}");

    let mut command = sandbox.command("plot results --out chosen --panel");
    crate::Outcome::from(command.arg("our own").output().unwrap()).expect(0, &[]);
    assert!(sandbox.read("chosen/figures/sets.svg").contains("Our own"));
    assert!(!sandbox.path("chosen/figures/sets-more.svg").exists());
}

#[test]
fn a_config_chooses_the_panels_of_its_figure() {
    let panels = "[figure]\npanels = ['second']\n[[panels]]\nname = 'First'\n[[panels]]\nname = 'Second'\n";
    let sandbox = Sandbox::with(&format!("{SMALL}{panels}"));
    let printed = sandbox.ok("small.toml").out;
    assert!(printed.contains("First") && printed.contains("Second"), "{printed}");
    let rest = words(&sandbox.read("figures/small-more.svg"));
    assert!(
        rest.contains("First")
            && !rest.contains("Second")
            && !sandbox.read("figures/small.svg").contains("First")
    );

    sandbox.edit("small.toml", "'second'", "'Secnod'");
    sandbox.run("small.toml").expect(2, &["line 19", "did you mean `Second`?"]);
}

#[test]
fn curves_that_coincide_are_named_together() {
    let (shown, tex) = CROSSING.drawn("--width 150mm --legend below");
    assert!(
        legend(&tex).keys().eq(["BMS_2q", "BMS_3q", "BNDM_2q, BNDM_3q", "Paper’s crossover, 12%"]),
        "{tex}"
    );
    assert!(shown.contains("within 2% of each other"));
    assert!(legend(&CROSSING.drawn("--no-merge").1).contains_key("BNDM_2q"));
    assert!(
        CROSSING.drawn(r"--legend below --tex bndm_3q=\textsc{B}").1.contains(r"{BNDM\_2q, {\textsc{B}}}")
    );
}

#[test]
fn on_a_wide_axis_curves_coincide_sooner() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("small.toml --label box");
    for (growth, is_merged) in [(2_u64, false), (20, true)] {
        for file in ["summary", "samples"] {
            sandbox.edit_rows(&format!("results/box/small/{file}.csv"), |row| {
                let first = if row["algorithm"] == "shift_or" { 1040 } else { 1000 };
                row.insert(
                    "total_ns".into(),
                    (first * growth.pow(row["point"].parse().unwrap())).to_string(),
                );
            });
        }
        sandbox.ok("plot results");
        assert_eq!(words(&sandbox.read("figures/small.svg")).contains("within 5% of each other"), is_merged);
    }
}

#[test]
fn an_algorithm_looks_the_same_in_every_figure() {
    let flags = "--no-merge --font-size 7 --legend below";
    let [crossing, panels] = [&CROSSING, &PANELS].map(|fixture| legend(&fixture.drawn(flags).1));
    for name in ["BMS_2q", "BMS_3q", "BNDM_3q"] {
        assert_eq!(crossing[name], panels[name], "{name}");
    }
}

#[test]
fn a_single_point_has_a_named_bar_for_each_algorithm_and_the_users_own_stands_out() {
    let config = SMALL.split("[sweep]").next().unwrap().replace("bms_3q", "mine.c");
    let sandbox = Sandbox::with(&format!("{config}[figure]\nmetric = 'total'\nscale = 'linear'"));
    sandbox.write("mine.c", include_str!("../../../../configs/examples/sunday_sets.c"));
    sandbox.ok("small.toml --allow-external");
    let tex = sandbox.read("figures/small.tex");
    assert!(tex.contains("yticklabels={{Shift-Or},{mine.c}}") && legend(&tex).is_empty(), "{tex}");
    let bars = Vec::from_iter(tex.lines().filter(|line| line.contains("xbar")));
    assert!(bars.len() == 2 && bars[1].contains("red,220;green,0") && bars[1].contains("line width=1.92pt"));
}

#[test]
fn a_timeout_has_a_row_of_its_own_beyond_the_slowest_result() {
    let (shown, tex) = SETS.drawn("");
    assert_eq!(shown.matches("timeout").count(), 1, "{shown}");
    let row = tex.split_once("ytick={").unwrap().1.split('}').next().unwrap().rsplit(',').next().unwrap();
    assert!(tex.contains(&format!("coordinates {{(1000,{row})}}")), "{tex}");

    // There a high value is a good one.
    let (_, tex) = SETS.drawn("--metric throughput --series multi1_fitted,multi1");
    let ticks = tex.split_once("ytick={").unwrap().1.split('}').next().unwrap().split(',');
    let ticks = Vec::from_iter(ticks.map(|tick| tick.parse::<f64>().unwrap()));
    assert!(ticks[ticks.len() - 1] < ticks[0], "{ticks:?}");
    assert!(!SETS.drawn("--series multi1").0.contains("timeout"));
}

#[test]
fn a_map_says_what_its_markers_and_its_colours_are() {
    let (shown, tex) = MAP.drawn("--relative-to auto");
    for part in ["The best rival of auto in the cell", "How many times better auto is", "1.5–2", "over 8"] {
        assert!(shown.contains(part), "{part} in {shown}");
    }
    let fills = tex.lines().filter_map(|line| line.strip_prefix("\\fill[")?.split(']').next());
    assert_eq!(std::collections::BTreeSet::from_iter(fills).len(), 4);

    let sandbox = MAP.sandbox();
    sandbox.ok("plot results");
    assert!(sandbox.read("figures/map.svg").contains("The winner, with its margin over the next"));
    assert!(sandbox.read("figures/tables/map-winners.tex").contains("& EPSM & Hash Chain &"));
    assert!(sandbox.read("figures/tables/map-winners.csv").contains(",epsm,hash_chain,"));
}
