//! The rate of indeterminate letters is the one that the axis shows.

use crate::Sandbox;

const RUN: &str = "algorithms = ['shift_or']\nrepeats = 1\ntrials = 1\n";
const ENGLISH: &str = "text = { corpus = 'english', length = 20000 }\npatterns = { count = 5, length = 6 }\n";

fn swept(table: &str, rates: &str) -> String {
    format!("sweep = {{ parameter = '{table}.indeterminacy', values = [{rates}] }}\n")
}

#[test]
fn a_rate_needs_no_alphabet_and_then_loses_no_occurrence() {
    let random = |letters| {
        format!("text = {{ random = {letters}, length = 3000 }}\npatterns = {{ count = 5, length = 4 }}\n")
    };
    for (inputs, table) in [ENGLISH, &random(2), &random(160)]
        .into_iter()
        .flat_map(|inputs| [(inputs, "text"), (inputs, "patterns")])
    {
        let sandbox = Sandbox::with(&format!("{RUN}{inputs}{}", swept(table, "0, 0.5")));
        sandbox.ok("export small.toml");
        let file = |point: usize, name: &str| {
            std::fs::read(sandbox.path(&format!("export/small/point-{point}/{name}"))).unwrap()
        };
        let lines = |point, name| {
            Vec::from_iter(String::from_utf8(file(point, name)).unwrap().lines().map(String::from))
        };
        for (before, after) in lines(0, "positions.txt").iter().zip(lines(1, "positions.txt")) {
            assert!(before.split(' ').all(|start| after.split(' ').any(|other| other == start)), "{inputs}");
        }
        let (letters, patterns) = (lines(1, "letters.txt"), lines(1, "patterns.txt").join(" "));
        let are_sets: Vec<_> = match table {
            "text" => {
                file(1, "text.bin").iter().map(|&byte| letters[usize::from(byte)].contains(' ')).collect()
            }
            _ => patterns.split(' ').map(|position| position.contains(',')).collect(),
        };
        assert_eq!(2 * are_sets.iter().filter(|&&is_set| is_set).count(), are_sets.len(), "{inputs}");
    }
    let full = Sandbox::with(&format!("{RUN}{}{}", random(200), swept("text", "0.1")));
    full.run("small.toml").expect(2, &["no room for a set of each"]);
}

#[test]
fn the_set_up_says_where_letters_are_replaced_by_unrelated_sets() {
    for (alphabet, is_said) in
        [("", false), ("alphabet.dont_care = '~'\n", false), ("alphabet.sets = 8\n", true)]
    {
        let sandbox = Sandbox::with(&format!("{RUN}{ENGLISH}{alphabet}{}", swept("patterns", "0, 0.5")));
        sandbox.ok("small.toml");
        let setup = sandbox.read("figures/small-setup.tex");
        assert_eq!(
            (setup.contains("an unrelated set"), setup.contains("add one random letter")),
            (is_said, alphabet.is_empty())
        );
    }
}

#[test]
fn letters_that_are_above_the_rate_already_are_refused() {
    let inputs = "alphabet.base = 'dna'\ntext = { periodic = 'ACGTACGTAN', length = 1000 }\npatterns.list = ['ACGR']\n";
    let run = |rest: &str| Sandbox::with(&format!("{RUN}{inputs}{rest}")).run("small.toml");
    run("").expect(0, &[]);
    run(&swept("text", "0.1, 0.2")).expect(0, &[]);
    run(&swept("text", "0, 0.2")).expect(2, &["100 of the 1000 letters of the text", "10"]);
    run(&swept("text", "0.2, 0.05")).expect(2, &["line 7", "indeterminate already"]);
    run(&swept("patterns", "0, 0.5")).expect(2, &["1 of the 4 letters of the patterns"]);
    run("patterns.indeterminacy = 0.1").expect(2, &["of the patterns"]);
    run("patterns.indeterminate_letters = 0").expect(2, &["of a pattern"]);
}

#[test]
fn letters_of_several_bytes_may_be_drawn_and_made_indeterminate() {
    for patterns in ["count = 20, length = 3", "list = ['да']"] {
        let sandbox = Sandbox::with(&format!(
            "{RUN}text.file = 'book'\npatterns = {{ {patterns} }}\n{}",
            swept("text", "0, 0.2")
        ));
        sandbox.write("book", "да и нет ".repeat(50));
        sandbox.ok("export small.toml");
    }
}
