//! Results of every released format open whole, and run again.

use std::fs;
use std::path::Path;

use crate::Sandbox;

/// A sandbox with the fixture of a format as the folder `old`.
fn with_fixture(version: u64) -> Sandbox {
    let (sandbox, fixtures) =
        (Sandbox::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("harness/tests/fixtures"));
    for (path, content) in sandbox.snapshot(fixtures.join(format!("format-{version}")).to_str().unwrap()) {
        sandbox.write(&format!("old/{}", path.display()), content);
    }
    assert_eq!(sandbox.json("old/run.json")["format_version"], version);
    sandbox
}

/// Stores the folder `old` again, as the only shard of its run. Returns the new folder.
fn stored_again(sandbox: &Sandbox) -> String {
    let mut header = sandbox.json("old/run.json");
    header["shard"] = serde_json::json!({ "index": 1, "of": 1 });
    sandbox.write("old/run.json", header.to_string());
    let outcome = sandbox.run("merge old");
    let folder = outcome.err.lines().find_map(|line| line.strip_prefix("note: stored "));
    folder.unwrap_or_else(|| panic!("{}", outcome.err)).into()
}

#[test]
fn every_cell_of_every_format_is_kept_when_it_is_stored_again() {
    for version in 1..=5 {
        let sandbox = with_fixture(version);
        let new = stored_again(&sandbox);
        assert_eq!(sandbox.json(&format!("{new}/run.json"))["format_version"], 5);
        for file in
            sandbox.names_in("old").iter().filter(|name| name.ends_with(".csv") && *name != "claims.csv")
        {
            let (before, after) =
                (sandbox.rows(&format!("old/{file}")), sandbox.rows(&format!("{new}/{file}")));
            assert_eq!(before.len(), after.len());
            for (before, after) in before.iter().zip(&after) {
                for (column, old) in before {
                    let is_same_number = old.parse::<f64>().is_ok_and(|old| after[column].parse() == Ok(old));
                    assert!(
                        *old == after[column] || is_same_number,
                        "{version}, {column}: {before:?} {after:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_fixture_of_every_format_runs_again() {
    for version in 1..=5 {
        // The program of format 4 finds nothing in any text, and so fails the brief check.
        let outcome = with_fixture(version).run("old --label box --allow-external");
        assert!(outcome.expect(i32::from(version == 4), &[]).out.contains("against box"));
    }
}

#[test]
fn what_old_formats_had_in_words_becomes_a_fact() {
    let sandbox = with_fixture(3);
    sandbox.edit("old/run.json", "\"quick\": false", "\"quick\": true");
    sandbox.edit("old/run.json", "--allow-external", "--simd scalar --allow-external");
    sandbox.edit("old/run.json", "\"stand_ins\": []", "\"stand_ins\": [\"ecoli: random DNA\"]");
    let fresh = "mind; it needs a fresh process for each search, so its times include page faults";
    sandbox.edit_rows("old/summary.csv", |row| _ = row.insert("detail".into(), fresh.into()));

    let new = stored_again(&sandbox);
    let header = sandbox.json(&format!("{new}/run.json"));
    assert!(new.ends_with("format-3-quick") && header["config"]["quick"] == true);
    assert!(header["forced_simd"] == "scalar" && header["inputs"][0]["stand_ins"]["ecoli"] == "random DNA");
    assert!(header["compilers"].as_object().unwrap().values().any(|name| name == "GCC 12.2.0"));
    assert_eq!(sandbox.columns(&format!("{new}/summary.csv"), &["detail", "fresh_process"])[0], "mind true");
}

#[test]
fn a_run_without_probes_stays_busy_if_its_noise_showed_that() {
    let sandbox = with_fixture(2);
    sandbox.edit_rows("old/samples.csv", |row| _ = row.insert("waited".into(), "0.5".into()));
    let new = stored_again(&sandbox);
    fs::remove_dir_all(sandbox.path("figures")).unwrap();
    assert!(sandbox.ok(&format!("plot {new}")).out.contains("BUSY"));
}
