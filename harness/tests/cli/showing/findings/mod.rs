//! The written findings and the README say what the stored results show.

mod phrases;
mod stored;

use regex::Regex;

use self::stored::Rows;
use crate::Sandbox;

/// Numbers that are no results: years, and those in the names of machines, compilers, versions and images.
const NAMES: &str =
    r"\((19|20)[0-9]{2}\)|(Zen|GCC|Clang|Rust|Figure|Table|Apache)[ -][0-9.]+|<img [^>]*>|\]\([^)]*\)|x86-64";

/// A block of a page that shows what a command prints.
const PRINTED: &str = r"(?s)```text\n(.*?)```";

fn page(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn the_report_of_the_reference_needs_no_checkout_and_gives_the_manuals_tables() {
    let sandbox = Sandbox::new();
    sandbox.write("findings.md", page("docs/findings.md"));
    sandbox.ok("report reference --markdown findings.md");
    let report = sandbox.read("figures/index.html");
    assert_eq!(report.matches("class=\"glance\"").count(), 5);
    assert!(report.contains("fig6 on reference") && report.contains("fig6 on zen3"));
    let is_current = sandbox.read("findings.md") == page("docs/findings.md");
    assert!(is_current, "run `indet report reference --markdown docs/findings.md`");
}

#[test]
fn each_number_in_the_written_findings_and_the_readme_is_that_of_the_stored_results() {
    let sandbox = Sandbox::new();
    sandbox.ok("report reference");
    let [evidence, measurements] =
        ["evidence", "measurements"].map(|name| Rows(sandbox.rows(&format!("figures/{name}.csv"))));

    let written = page("docs/findings.md").split("<!--").next().unwrap().to_owned() + &page("README.md");
    let written = Regex::new(PRINTED).unwrap().replace_all(&written, "");
    let written = Vec::from_iter(written.split_whitespace()).join(" ");
    let phrases = phrases::all(&evidence, &measurements, &page("docs/search.md"));
    let missing = Vec::from_iter(phrases.iter().filter(|phrase| !written.contains(*phrase)));
    assert!(missing.is_empty(), "the results give these, and no page says so: {missing:#?}");

    let rest = phrases.iter().fold(written, |text, phrase| text.replace(phrase, "…"));
    let rest = Regex::new(NAMES).unwrap().replace_all(&rest, "…");
    let number = Regex::new(r".{0,30}[ (][0-9].{0,30}").unwrap();
    let unchecked = Vec::from_iter(number.find_iter(&rest).map(|found| found.as_str()));
    assert!(unchecked.is_empty(), "no phrase holds these against the results: {unchecked:#?}");
}

#[test]
fn the_readme_shows_what_the_commands_print_for_the_stored_results() {
    let sandbox = Sandbox::new();
    for file in ["run.json", "summary.csv", "samples.csv"] {
        sandbox.write(&format!("zen3/{file}"), page(&format!("results/zen3/fig6/{file}")));
    }
    let readme = page("README.md");
    let blocks = Vec::from_iter(Regex::new(PRINTED).unwrap().captures_iter(&readme));
    let commands = ["plot zen3", "compare reference zen3"];
    assert_eq!(blocks.len(), commands.len());

    for (block, command) in blocks.iter().zip(commands) {
        let printed = sandbox.ok(command).out;
        let mut rest = printed.lines();
        for shown in block[1].lines() {
            assert!(rest.any(|line| line == shown), "`indet {command}` does not print: {shown}");
        }
    }
}
