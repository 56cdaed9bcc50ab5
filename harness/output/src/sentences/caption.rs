//! The small print under a figure: where it was measured, on what, and what it leaves out.

use indet_base::number::plain;
use indet_base::prose::{listed, span};
use indet_config::Mode;
use indet_results::{Header, Input};

use super::remarks::remarks;
use super::workload;
use crate::choices::selection::Selection;

/// The caption for one run. The `key` tells how to read the figure, if that is not plain.
pub fn caption(selection: &Selection, key: Option<String>) -> String {
    let header = &selection.run.header;
    let mut sentences = vec![machine(header)];
    sentences.extend(workload::sentences(selection));
    sentences
        .extend((!header.changes.is_empty()).then(|| format!("Varied by {}", header.changes.join("; "))));
    sentences.push(method(selection));
    sentences.extend(key.into_iter().chain(notes(selection)));
    sentences.join(". ") + "."
}

/// The sentences for the same points on several machines, without their full stops.
pub fn of_machines(sides: &[Selection]) -> Vec<String> {
    let mut sentences = workload::sentences(&sides[0]);
    for side in sides {
        sentences.push(format!("{}: {}", machine(&side.run.header), method(side).replacen('M', "m", 1)));
        sentences.extend(notes(side));
    }
    sentences
}

fn notes(selection: &Selection) -> impl Iterator<Item = String> {
    let counting = selection.metric.needs_counts().then(|| counting_note(&selection.run.header));
    counting.into_iter().chain(remarks(selection, &selection.algorithms(), true))
}

/// Where counted and modelled values come from.
pub fn counting_note(header: &Header) -> String {
    let Some(explained) = &header.explained else {
        return "Nothing was counted; run it with --explain".into();
    };
    let limits = explained.sample;
    let reached = |count: fn(&Input) -> usize, limit: usize, what: &str| {
        header
            .inputs
            .iter()
            .any(|input| count(input) > limit)
            .then(|| format!("{} {what}", plain(limit as f64)))
    };
    let sample = [
        reached(|input| input.trials, limits.trials, "trials"),
        reached(
            |input| if input.mode == Mode::Each { input.patterns } else { 0 },
            limits.patterns,
            "patterns",
        ),
        reached(|input| input.letters, limits.letters, "letters"),
    ];
    let sample = match listed(&Vec::from_iter(sample.into_iter().flatten()), "and") {
        none if none.is_empty() => none,
        parts => format!(" on a sample of {parts}"),
    };
    let caches = explained.caches.as_ref().map_or_else(String::new, |caches| format!(" ({caches})"));
    let note = match &explained.period {
        Some(period) => format!(
            "Values for the {} are modelled and not timed, from what Callgrind counted of today's code{sample}",
            period.name
        ),
        None => format!(
            "Events were counted by Callgrind{sample}, which simulates the branch predictor and the caches{caches}"
        ),
    };
    [vec![note], explained.departures()].concat().join("; ")
}

fn machine(Header { label, machine, .. }: &Header) -> String {
    let label = if *label == machine.slug() { String::new() } else { format!("{label}, ") };
    format!("{} ({label}{})", machine.cpu, machine.simd)
}

fn method(selection: &Selection) -> String {
    let clean = if selection.is_clean() { "clean " } else { "" };
    let runs = match span(selection.inputs().map(|input| input.repeats), plain).as_str() {
        "1" => format!("1 {clean}run"),
        repeats => format!("{repeats} {clean}runs"),
    };
    let bars = if selection.draws_intervals() { "; error bars are 95% intervals" } else { "" };
    match span(selection.inputs().map(|input| input.trials), plain).as_str() {
        "1" | "" => format!("Minimum of {runs}"),
        trials => format!("Mean of {trials} trials, each the minimum of {runs}{bars}"),
    }
}
