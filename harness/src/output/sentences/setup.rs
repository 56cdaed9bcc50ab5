//! The paragraph on the experimental set-up that goes with a figure, in TeX.

use std::collections::BTreeSet;

use super::caption::{counting_note, is_clean, warnings};
use super::citations;
use super::remarks::remarks;
use super::workload::{self, span};
use crate::basics::escape::latex;
use crate::basics::number::plain;
use crate::config::Metric;
use crate::output::choices::selection::Selection;
use crate::results::{Header, READ_LIMIT, Status, Verified};

/// A paragraph for each. With `is_modelled`, the figure has modelled times, whatever its metric.
pub fn paragraphs(selections: &[Selection], is_modelled: bool) -> String {
    let paragraphs = selections.iter().map(|selection| paragraph(selection, is_modelled));
    format!("% `indet cite` prints the entries that this cites.\n{}", Vec::from_iter(paragraphs).join("\n"))
}

fn paragraph(selection: &Selection, is_modelled: bool) -> String {
    let (run, ids) = (selection.run, selection.algorithms());
    let mut sentences = vec![platform(&run.header), algorithms(selection, &ids)];

    let corpora = citations::corpora(run, selection.points());
    let corpora: Vec<_> =
        corpora.iter().map(|corpus| cited(corpus.name, &citations::of_corpus(corpus))).collect();
    match &corpora[..] {
        [] => {}
        [only] => sentences.push(format!("The corpus is {only}")),
        _ => sentences.push(format!("The corpora are {}", listed(&corpora))),
    }

    let mut plain_text = workload::prose(selection);
    plain_text.extend(method(selection));
    plain_text.extend((is_modelled || selection.metric.needs_counts()).then(|| counting_note(&run.header)));
    plain_text.extend(remarks(selection, &ids).into_iter().chain(warnings(run)));
    sentences.extend(plain_text.iter().map(|sentence| latex(sentence)));
    sentences.join(".\n") + ".\n"
}

fn platform(Header { machine, build, .. }: &Header) -> String {
    let compiler = Vec::from_iter(build.rustc.split(' ').take(2)).join(" ");
    let target = if build.flags.contains("target-cpu=native") { " for that CPU" } else { "" };
    let caches = if machine.caches.is_empty() { String::new() } else { format!("{}; ", machine.caches) };
    let rest = format!(
        "{} (commit {:.7}{}) on one core of a machine with {} CPU ({caches}{}), under {}. \
        It was compiled by {compiler} at optimisation level {}{target}",
        build.version,
        build.commit,
        if build.commit.ends_with("-modified") { ", modified" } else { "" },
        with_article(&machine.cpu),
        machine.simd.to_uppercase(),
        machine.os,
        build.opt_level
    );
    format!("We ran indet~\\cite{{indet}} {}", latex(&rest))
}

fn with_article(name: &str) -> String {
    format!("{} {name}", if name.to_lowercase().starts_with(['a', 'e', 'i', 'o', 'x']) { "an" } else { "a" })
}

/// Neighbours from one source share its citation.
fn algorithms(selection: &Selection, ids: &[&str]) -> String {
    let keys_of = |id: &str| citations::of_algorithm(selection.run, id);
    let families = ids.chunk_by(|one, other| keys_of(one) == keys_of(other));
    let mut names = Vec::new();
    for family in families {
        for (index, id) in family.iter().enumerate() {
            let keys = if index + 1 == family.len() { keys_of(id) } else { &[] };
            names.push(cited(&selection.names.algorithm(id), keys));
        }
    }
    format!("We measured {}", listed(&names))
}

fn method(selection: &Selection) -> Vec<String> {
    let run = selection.run;
    let inputs = || selection.points().map(|point| &run.header.inputs[point]);
    let (repeats, trials) =
        (span(inputs().map(|input| input.repeats), plain), span(inputs().map(|input| input.trials), plain));

    let meaning = match selection.metric {
        Metric::Total | Metric::Cycles => {
            "Times include the preparation of the patterns, and are summed over them"
        }
        Metric::Search | Metric::Throughput => "The preparation of the patterns is not included",
        _ => "",
    };
    let sentences = [
        verification(selection),
        Some(match trials.as_str() {
            "1" => format!("A time is the minimum of {repeats} runs, which are interleaved in random order"),
            _ => format!(
                "A time is the mean over {trials} trials. Each trial draws its own inputs, and takes the minimum of \
                {repeats} runs, which are interleaved in random order. Intervals are 95% confidence intervals, from the \
                jackknife over the trials"
            ),
        }),
        is_clean(selection).then(|| {
            "Probes before and after the searches found no other thread on the core; disturbed searches were repeated".into()
        }),
        (selection.metric == Metric::Cycles).then(|| "Cycles are estimated from the time and the probed clock rate".into()),
        (!meaning.is_empty()).then(|| meaning.into()),
    ];
    sentences.into_iter().flatten().collect()
}

/// The remarks then name those with less.
fn verification(selection: &Selection) -> Option<String> {
    let (ids, run) = (selection.algorithms(), selection.run);
    let shown =
        selection.points().flat_map(|point| ids.iter().filter_map(move |id| run.measurement(point, id)));
    let timed = shown.filter(|one| one.status == Status::Ok && one.algorithm != READ_LIMIT);
    let levels = Vec::from_iter(BTreeSet::from_iter(timed.map(|one| one.verified)));
    let what = match levels[..] {
        [] | [Verified::No] => return None,
        [Verified::Positions] => "the positions found",
        [Verified::Counts] => "the numbers of occurrences",
        [Verified::Positions, ..] => "the positions found, with the exceptions named below,",
        _ => "the numbers of occurrences, with the exceptions named below,",
    };
    Some(format!("Before any timing, {what} were checked against a naive search"))
}

fn cited(name: &str, keys: &[impl std::borrow::Borrow<str>]) -> String {
    if keys.is_empty() { latex(name) } else { format!("{}~\\cite{{{}}}", latex(name), keys.join(",")) }
}

fn listed(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}
