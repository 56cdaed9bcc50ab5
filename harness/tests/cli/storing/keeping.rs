//! Whatever a user does under one label, every run that has finished can still be opened.

use std::collections::BTreeMap;
use std::process::Stdio;

use indet_corpora::generate::Stream;

use crate::{Outcome, Sandbox};

const CONFIG: &str = "algorithms = ['bms', 'own']\nrepeats = 2\ntrials = 2\ntext.periodic = 'a'\npatterns.list = ['b']\n\
    sweep = { parameter = 'text.length', values = [500, 1000] }\ncontestants.own.command = ['sh', 'own.sh']\n";

/// It finds nothing, and declines the cases in which that could be wrong. When it is timed for the `$FUSE`th time, it kills indet.
const PROGRAM: &str = r#"while read -r request folder; do case $request in
    load) [ "$(cat "$folder/patterns.txt")" = 98 ] && ! grep -q b "$folder/text.bin" && echo ready || echo unsupported ;;
    positions) echo ;;
    time) echo >>passes; [ "$(wc -l <passes)" -eq "$FUSE" ] && kill -9 $PPID; sleep 0.001; echo "0 0 1000" ;;
esac; done
"#;

const FLAGS: [&str; 10] =
    ["", "", "", "--quick", "--quick", "--simd scalar", "--repeats 3", "--seed 5", "--force", "--shard 1/1"];

/// Whether it is quick, and the files with its measurements.
type Finished = (bool, [String; 2]);

/// By the name of its folder.
fn stored(sandbox: &Sandbox) -> BTreeMap<String, Finished> {
    let names = sandbox.names_in("results/box").into_iter().filter(|name| !name.starts_with('.'));
    let run = |name: &str| {
        let is_quick = sandbox.json(&format!("results/box/{name}/run.json"))["quick"] == true;
        (is_quick, ["samples", "summary"].map(|file| sandbox.read(&format!("results/box/{name}/{file}.csv"))))
    };
    names.map(|name| (name.clone(), run(&name))).collect()
}

fn run(sandbox: &Sandbox, flags: &str, fuse: usize) -> Outcome {
    sandbox.write("passes", "");
    let mut command = sandbox.command(&format!("small.toml --label box --allow-external {flags}"));
    command.env("FUSE", fuse.to_string()).stdout(Stdio::null()).output().unwrap().into()
}

fn edit(sandbox: &Sandbox, stream: &mut Stream) {
    let number = stream.below(1000);
    match stream.below(4) {
        0 => sandbox.write("own.sh", format!("{PROGRAM}# {number}\n")),
        1 => sandbox.write("small.toml", format!("title = '{number}'\n{CONFIG}")),
        2 => sandbox.write("small.toml", CONFIG.replace("500", &(501 + number % 400).to_string())),
        _ => sandbox.write("small.toml", CONFIG.replace("bms", ["naive", "bndm"][number % 2])),
    }
}

#[test]
fn every_run_that_ever_finished_can_still_be_opened() {
    let seeds = std::env::var("INDET_TEST_SEEDS").map_or(3, |seeds| seeds.parse().unwrap());
    let (mut killed, mut continued, mut kept) = (0, 0, 0);
    for seed in 0..seeds {
        let (sandbox, mut stream) = (Sandbox::with(CONFIG), Stream::new(seed, "keeping"));
        sandbox.write("own.sh", PROGRAM);
        let (mut owed, mut history, mut flags) = (BTreeMap::new(), Vec::new(), String::new());

        for step in 0..16 {
            if stream.below(4) == 0 {
                edit(&sandbox, &mut stream);
            }
            flags = match stream.below(3) {
                0 => format!("{} --resume", flags.replace(" --resume", "")),
                _ => stream.pick(&FLAGS).to_string(),
            };
            let fuse = if stream.below(3) == 0 { 1 + stream.below(8) } else { 0 };
            let is_resumed =
                flags.contains("--resume") && sandbox.path("results/box/.small.partial").exists();
            let outcome = run(&sandbox, &flags, fuse);
            history.push(format!("{flags} with fuse {fuse}: {:?}", outcome.status));
            match outcome.status {
                None => killed += 1,
                Some(0) => continued += usize::from(is_resumed),
                _ => _ = outcome.expect(2, &["cannot resume"]),
            }
            if history[step].starts_with("--shard") && history[step].ends_with("Some(0)") {
                sandbox.ok("merge results/box");
            }

            // A quick run may go, but only from a folder that a new quick run has taken.
            let now = stored(&sandbox);
            let is_replaced = |name: &String, (is_quick, _): &Finished| {
                *is_quick && flags.contains("--quick") && now.get(name).is_some_and(|(is_quick, _)| *is_quick)
            };
            for (name, run) in owed.iter().filter(|(name, run)| !is_replaced(name, run)) {
                assert!(now.values().any(|other| other == run), "seed {seed} loses {name}: {history:#?}");
            }
            owed = now;
        }
        for name in owed.keys() {
            sandbox.ok(&format!("cite results/box/{name}"));
            kept += usize::from(name.contains(".earlier-"));
        }
    }
    assert!(killed > 0 && continued > 0 && kept > 0, "{killed} killed, {continued} continued, {kept} kept");
}

#[test]
fn a_mending_stays_in_place_though_it_is_interrupted() {
    let sandbox = Sandbox::with(CONFIG);
    sandbox.write("own.sh", PROGRAM);
    run(&sandbox, "", 0).expect(0, &[]);
    sandbox.edit_rows("results/box/small/samples.csv", |row| _ = row.insert("clean".into(), "false".into()));

    let mend = |fuse: usize| {
        sandbox.write("passes", "");
        let mut command = sandbox.command("small.toml --label box --allow-external --resume --patience 1000");
        Outcome::from(command.env("FUSE", fuse.to_string()).output().unwrap())
    };
    let interrupted = mend(2);
    assert!(interrupted.status.is_none() && interrupted.err.contains("trials again"), "{}", interrupted.err);
    mend(0).expect(0, &["trials again"]);
    assert_eq!(sandbox.names_in("results/box"), ["small"]);
}
