//! What several parts of the report share.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::analysis::papers::Paper;
use crate::basics::escape::html;
use crate::basics::{Failure, Result};
use crate::output::drawing::{Chart, svg};
use crate::output::sentences::answers::Summary;
use crate::results::{Header, Run};

pub const COLUMNS: [&str; 5] = ["Claim", "Claimed", "Today", "Answer", "Reason"];

pub const MEANING: &str = "A finding holds or fails only if all its evidence agrees: every machine, text, \
    implementation and variant that was tried. Otherwise it depends, or is inconclusive. Where we had to guess the \
    paper's workload or algorithm, our reconstruction agrees or disagrees, and refutes nothing. A value is that of the \
    deciding comparison, mostly a ratio of times, with its 95% interval.";

/// The cells under [`COLUMNS`], for each finding.
pub fn rows(paper: &Paper) -> Vec<[String; 5]> {
    let row = |Summary { claim, published, today, answer, reason }| {
        [claim, published, today, answer.into(), reason]
    };
    paper.findings.iter().map(Summary::of).map(row).collect()
}

/// What makes the run less than the real thing, each in brackets after a space.
fn flaws(run: &Run) -> String {
    let header = &run.header;
    let flaws = [
        header.quick.then_some(" (quick run)"),
        header.has_stand_ins().then_some(" (stand-in corpus)"),
        (!header.build.is_optimised()).then_some(" (unoptimised)"),
        (!header.failed_checks.is_empty()).then_some(" (a contestant fails the check)"),
        run.was_busy().then_some(" (busy machine)"),
        (!header.has_intervals()).then_some(" (one trial)"),
    ];
    flaws.into_iter().flatten().collect()
}

/// Where the runs were measured, the latest first; and which of them have flaws.
pub fn machines(runs: &[Run]) -> String {
    let mut latest_first = Vec::from_iter(runs.iter().map(|run| &run.header));
    latest_first.sort_by_key(|header| Reverse(&header.date));
    let mut names = Vec::new();
    for Header { label, machine, .. } in latest_first {
        let name = format!("{label} ({}, {})", machine.cpu, machine.simd);
        if !names.contains(&name) {
            names.push(name);
        }
    }

    let mut flawed = BTreeMap::<_, Vec<_>>::new();
    for run in runs.iter().filter(|run| !flaws(run).is_empty()) {
        flawed
            .entry(run.header.label.clone() + &flaws(run))
            .or_default()
            .push(run.header.experiment.as_str());
    }
    let warning = |(machine, experiments): (_, Vec<_>)| {
        format!(" Take care with {} on {machine}.", experiments.join(", "))
    };
    format!("Measured on {}.{}", names.join(" and "), String::from_iter(flawed.into_iter().map(warning)))
}

pub fn run_name(run: &Run) -> String {
    html(&format!("{} on {}{}", run.header.experiment, run.header.label, flaws(run)))
}

/// That of the experiment's section.
pub fn anchor(run: &Run, all: &[Run]) -> String {
    format!("run-{}", all.iter().take_while(|other| !std::ptr::eq(*other, run)).count())
}

pub fn image(chart: &Chart, class: &str, description: &str) -> Result<String> {
    Ok(format!(
        "<div class=\"{class}\" style=\"max-width: {:.0}px\" role=\"img\" aria-label=\"{}\">{}</div>\n",
        2.0 * chart.page.width,
        html(description),
        svg::draw(chart).map_err(Failure::Run)?
    ))
}

/// A link that holds the file.
pub fn download(name: &str, csv: &[u8]) -> String {
    let (name, content) = (html(name), BASE64_STANDARD.encode(csv));
    format!("<a download=\"{name}\" href=\"data:text/csv;base64,{content}\">{name}</a>")
}
