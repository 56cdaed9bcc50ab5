//! A result folder as an artifact: it runs again elsewhere, and is not trusted.

use std::fs;

use crate::{SMALL, Sandbox};

const SOURCE: &str = r#"#include <cstring>
#include "step.h"
#include "../common/same.h"
#include <found.h>
int search(unsigned char *p, int m, unsigned char *t, int n) {
    int count = 0;
    for (int j = 0; j + m <= n; STEP(j)) if (SAME(p, t + j, m)) FOUND(count);
    return count;
}"#;

/// A C++ file with a header beside it, one above it and one behind a flag, and patterns from another folder.
fn stored_study() -> Sandbox {
    let sandbox = Sandbox::new();
    let (patterns, include) = (sandbox.path("lab/data/primers.txt"), sandbox.path("lab/include"));
    let config = SMALL
        .replace("shift_or", "mine")
        .replace(r#"list = ["ACG", "TTT"]"#, &format!("file = {patterns:?}"));
    let mine = format!("[contestants.mine]\nfile = 'mine.cpp'\nflags = ['-I{}']", include.display());
    sandbox.write("lab/work/study.toml", config + &mine);
    sandbox.write("lab/work/mine.cpp", SOURCE);
    sandbox.write("lab/work/step.h", "#define STEP(j) j++");
    sandbox.write("lab/work/private.txt", "not part of it");
    sandbox.write("lab/common/same.h", "#define SAME !std::memcmp");
    sandbox.write("lab/include/found.h", "#define FOUND(count) count++");
    sandbox.write("lab/data/primers.txt", "ACG\nGTAC\n");
    sandbox
        .run("lab/work/study.toml --allow-external --label first --trials 2 --seed 7")
        .expect(0, &["copied to ./results/first/study/study", "in/mine.cpp", "common/same.h", "primers.txt"]);
    sandbox
}

#[test]
fn a_moved_study_runs_again_without_its_originals() {
    let sandbox = stored_study();
    fs::remove_dir_all(sandbox.path("lab")).unwrap();
    sandbox.write("primers.txt", "ACG\nGTAC\n");
    fs::rename(sandbox.path("results/first/study"), sandbox.path("moved")).unwrap();
    let before = sandbox.snapshot("moved");
    let stored = Vec::from_iter(before.keys().filter_map(|path| path.strip_prefix("study").ok()?.to_str()));
    assert_eq!(
        stored,
        ["common/same.h", "in/mine.cpp", "in/outside/2/found.h", "in/step.h", "in/study.toml"]
    );
    let place = sandbox.path("").display().to_string();
    assert!(before.values().all(|content| !String::from_utf8_lossy(content).contains(&place)));

    sandbox.run("run moved").expect(2, &["--allow-external"]);
    assert!(
        sandbox.ok("run moved --allow-external --label second").out.contains("study: first against second")
    );
    let (old, new) = (sandbox.json("moved/run.json"), sandbox.json("results/second/study/run.json"));
    for key in ["inputs", "external", "config", "study"] {
        assert_eq!(old[key], new[key], "{key}");
    }
    let counts =
        |folder: &str| sandbox.columns(&format!("{folder}/summary.csv"), &["algorithm", "status", "matches"]);
    assert_eq!(counts("moved"), counts("results/second/study"));
    assert_eq!(counts("moved")[1], "mine ok 499");
    assert!(sandbox.snapshot("moved") == before);
}

#[test]
fn the_other_commands_take_a_result_folder() {
    let sandbox = stored_study();
    fs::remove_dir_all(sandbox.path("lab")).unwrap();
    sandbox.write("primers.txt", "ACG\nGTAC\n");
    sandbox.run("check results/first/study").expect(2, &["--allow-external"]);
    assert!(
        sandbox
            .ok("check results/first/study --allow-external --pattern=ab --text=abab")
            .out
            .starts_with("mine: ")
    );
    sandbox.ok("export results/first/study");
    assert_eq!(sandbox.read("export/study/point-0/patterns.txt").lines().count(), 2);
    sandbox.ok("report results/first reference/fig8 --out page");
    assert!(
        ["study on first", "fig8 on reference"]
            .iter()
            .all(|name| sandbox.read("page/figures/index.html").contains(name))
    );

    sandbox.ok("init copy --from results/first/study");
    sandbox.run("init copy --from results/first/study").expect(2, &["exists already"]);
    sandbox.write("copy/in/outside/1/primers.txt", "ACG\nGTAC\n");
    let mut command = sandbox.command("copy.toml --allow-external --label box");
    crate::Outcome::from(command.current_dir(sandbox.path("copy/in")).output().unwrap()).expect(0, &[]);
    assert_eq!(
        sandbox.json("copy/in/results/box/copy/run.json")["inputs"],
        sandbox.json("results/first/study/run.json")["inputs"]
    );
}

#[test]
fn the_recorded_command_repeats_a_varied_run_beside_it() {
    let sandbox =
        Sandbox::with(&format!("{SMALL}[contestants.own]\ncommand = ['./own.py']\nneeds = ['helper.py']"));
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/configs/examples/shift_and.py");
    fs::copy(example, sandbox.path("helper.py")).unwrap();
    sandbox.write("own.py", "#!/bin/sh\nexec python3 helper.py");
    assert!(
        std::process::Command::new("chmod").arg("+x").arg(sandbox.path("own.py")).status().unwrap().success()
    );
    sandbox.ok("small.toml --label box --quick --repeats 4 --algorithms naive,own --allow-external");
    ["small.toml", "own.py", "helper.py"]
        .iter()
        .for_each(|name| fs::remove_file(sandbox.path(name)).unwrap());

    let before = sandbox.snapshot("results/box");
    let name = before.keys().next().unwrap().parent().unwrap().display();
    let old = sandbox.json(&format!("results/box/{name}/run.json"));
    let command = old["command"].as_str().unwrap().strip_prefix("indet").unwrap();
    sandbox.run(&format!("{command} --label box")).expect(0, &["so the new run is `box-again`"]);
    let new = sandbox.json(&format!("results/box-again/{name}/run.json"));
    assert!(["inputs", "external", "config", "changes", "quick"].iter().all(|&key| old[key] == new[key]));
    assert_eq!(sandbox.columns(&format!("results/box-again/{name}/summary.csv"), &["status"]), ["ok"; 6]);
    assert!(sandbox.snapshot("results/box") == before);
}

#[test]
fn a_large_input_and_a_folder_of_books_are_named_by_checksum() {
    let large = "abcd".repeat(300_000);
    for (key, name, file) in [("file", "large.txt", "large.txt"), ("folder", "books", "books/one.txt")] {
        let sandbox = Sandbox::new();
        let text = format!("text = {{ {key} = '{name}', length = 100 }}");
        sandbox.write(
            "lab/small.toml",
            format!("algorithms = ['naive']\nrepeats = 1\npatterns.list = ['bc']\n{text}"),
        );
        sandbox.write(&format!("lab/{file}"), &large);
        sandbox.run("lab/small.toml --label a").expect(0, &[&format!("named by checksum: {file}")]);
        assert_eq!(sandbox.snapshot("results/a/small/study").len(), 1);

        let again = "results/a/small --label b";
        sandbox.run(again).expect(2, &["it is missing", &indet_corpora::checksum(large.as_bytes())]);
        sandbox.write(file, large.clone() + "x");
        sandbox.run(again).expect(2, &[&format!("{name} is different")]);
        sandbox.write(file, &large);
        sandbox.ok(again);
    }
}

#[test]
fn a_quick_run_is_repeated_with_its_stand_in_and_a_full_one_never() {
    let sandbox = Sandbox::with(&SMALL.replace("periodic = \"ACGT\"", "corpus = \"ecoli\""));
    sandbox.ok("small.toml --label a --quick");
    sandbox.offline("results/a --label b").expect(0, &["stand-in for the corpus `ecoli`"]);
    (0..2)
        .for_each(|_| sandbox.edit("results/a/small-quick/run.json", "\"quick\": true", "\"quick\": false"));
    for stored in ["results/a", "reference/fig5"] {
        sandbox.offline(stored).expect(2, &["cannot fetch `ecoli`"]);
    }
}

#[test]
#[cfg(unix)]
fn a_file_from_outside_the_configs_folder_is_not_copied_and_a_copy_keeps_its_mode() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new();
    for file in
        ["private/text.txt", "private/table.txt", "private/key.txt", "private/needed.txt", "lab/own.txt"]
    {
        sandbox.write(file, format!("{file}\n"));
        fs::set_permissions(sandbox.path(file), fs::Permissions::from_mode(0o600)).unwrap();
    }
    symlink(sandbox.path("private/key.txt"), sandbox.path("lab/link.txt")).unwrap();
    sandbox.write(
        "lab/s.toml",
        "algorithms = ['mine']\nrepeats = 1\ntext.file = '../private/text.txt'\npatterns.list = ['t']\n\
        [contestants.mine]\nneeds = ['../private/needed.txt']\n\
        command = ['sh', '-c', 'echo unsupported', '--table=../private/table.txt', '../private/needed.txt', 'link.txt', 'own.txt']",
    );
    sandbox.ok("lab/s.toml --label a --allow-external");
    let copies = Vec::from_iter(sandbox.snapshot("results/a/s/study").into_keys());
    assert_eq!(copies, ["outside/1/needed.txt", "own.txt", "s.toml"].map(std::path::PathBuf::from));
    for copy in &copies[..2] {
        let facts = fs::metadata(sandbox.path("results/a/s/study").join(copy)).unwrap();
        assert_eq!(facts.permissions().mode() & 0o777, 0o600);
    }

    let again = "results/a/s --label b --allow-external";
    sandbox.run(again).expect(2, &["text.txt by checksum", "table.txt by checksum", "link.txt by checksum"]);
    for (file, link) in [("text.txt", "text.txt"), ("table.txt", "table.txt"), ("key.txt", "link.txt")] {
        symlink(sandbox.path("private").join(file), sandbox.path(link)).unwrap();
    }
    sandbox.ok(again);
}

#[test]
#[cfg(unix)]
fn nothing_leads_out_of_a_result_folder() {
    let sandbox = Sandbox::with(&SMALL.replace(r#"list = ["ACG", "TTT"]"#, "file = 'sites.txt'"));
    sandbox.write("sites.txt", "ACG");
    sandbox.ok("small.toml --label a");
    let (header, config) = ("results/a/small/run.json", "results/a/small/study/small.toml");
    let refused = |words: &str| {
        for command in ["run", "export", "check", "init copy --from"] {
            sandbox.run(&format!("{command} results/a/small")).expect(2, &[words]);
        }
    };
    let (true_header, true_config) = (sandbox.read(header), sandbox.read(config));

    for outside in ["../../../../sites.txt".into(), sandbox.path("sites.txt").display().to_string()] {
        let (mut forged, text) = (sandbox.json(header), true_config.replace("sites.txt", &outside));
        sandbox.write(config, &text);
        refused("is not the file that was measured");
        forged["study"]["files"][0]["sha256"] = indet_corpora::checksum(text.as_bytes()).into();
        forged["study"]["files"][0]["bytes"] = text.len().into();
        forged["config"]["patterns"]["file"] = outside.as_str().into();
        sandbox.write(header, forged.to_string());
        refused("leads out of the result folder");

        forged["study"]["files"][1]["path"] = outside.as_str().into();
        sandbox.write(header, forged.to_string());
        refused("a path of its study leads out");
        forged["study"] = serde_json::Value::Null;

        sandbox.write(header, forged.to_string());
        refused("leads out of the result folder");
        sandbox.write(header, &true_header);
    }

    sandbox.write(config, true_config);
    fs::remove_file(sandbox.path("results/a/small/study/sites.txt")).unwrap();
    refused("sites.txt cannot be read");
    std::os::unix::fs::symlink(sandbox.path("sites.txt"), sandbox.path("results/a/small/study/sites.txt"))
        .unwrap();
    refused("is a link");
}

#[test]
fn results_without_files_do_what_they_can_and_say_what_they_lack() {
    let sandbox = stored_study();
    let mut header = sandbox.json("results/first/study/run.json");
    header["study"] = serde_json::Value::Null;
    sandbox.write("results/first/study/run.json", header.to_string());
    fs::remove_dir_all(sandbox.path("results/first/study/study")).unwrap();

    let again = "results/first/study --label second";
    sandbox.run(again).expect(2, &["lacks mine.cpp, so the contestants", "lacks outside/1/primers.txt. Put"]);
    sandbox.write("results/first/study/study/outside/1/primers.txt", "ACG\n");
    sandbox.run(again).expect(2, &["they differ in the patterns at 1000"]);
    sandbox.write("results/first/study/study/outside/1/primers.txt", "ACG\nGTAC\n");
    assert!(sandbox.ok(again).out.contains("left out of the speed-ups: mine"));
}

#[test]
fn a_stored_study_runs_no_other_code_than_its_config_shows() {
    let sandbox = Sandbox::with(&format!(
        "{}[contestants.own]\ncommand = ['echo', 'unsupported']",
        SMALL.replace("shift_or", "own")
    ));
    sandbox.ok("small.toml --label a --allow-external");
    sandbox.edit("results/a/small/run.json", "\"echo\",", "\"touch\",");
    sandbox.run("results/a/small --allow-external").expect(2, &["does not have the contestants"]);
}
