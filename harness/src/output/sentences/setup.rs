//! The paragraph on the set-up of one experiment or several, in TeX.

use std::collections::BTreeSet;

use super::caption::{counted_sample, is_clean};
use super::experiment;
use super::words::{listed, span};
use crate::basics::escape::latex;
use crate::basics::number::plain;
use crate::config::Metric;
use crate::output::choices::selection::Selection;
use crate::results::{Header, Input, READ_LIMIT, Status, Verified};

/// One for each machine and build, which gives those and the method once. With `is_modelled`, the figure has
/// modelled times, whatever its metric.
pub fn paragraphs(selections: &[Selection], is_modelled: bool) -> String {
    let mut groups: Vec<(String, Vec<&Selection>)> = Vec::new();
    for selection in selections {
        let platform = platform(&selection.run.header);
        match groups.iter_mut().find(|(other, _)| *other == platform) {
            Some((_, group)) => group.push(selection),
            None => groups.push((platform, vec![selection])),
        }
    }
    let paragraph = |(platform, group): (String, Vec<&Selection>)| {
        let mut sentences = vec![platform];
        sentences.extend(method(&group).iter().map(|sentence| latex(sentence)));
        for selection in &group {
            sentences.extend(experiment::sentences(selection, selections.len() > 1));
            let is_counted = is_modelled || selection.metric.needs_counts();
            sentences.extend(
                counting(&selection.run.header).filter(|_| is_counted).map(|sentence| latex(&sentence)),
            );
        }
        sentences.join(".\n") + ".\n"
    };
    let paragraphs = Vec::from_iter(groups.into_iter().map(paragraph)).join("\n");
    format!("% `indet cite` prints the entries that this cites.\n{paragraphs}")
}

fn platform(Header { machine, build, .. }: &Header) -> String {
    let compiler = Vec::from_iter(build.rustc.split(' ').take(2)).join(" ");
    let target = if build.flags.contains("target-cpu=native") { " for that CPU" } else { "" };
    let caches = if machine.caches.is_empty() {
        String::new()
    } else {
        format!("caches {}; ", in_bytes(&machine.caches))
    };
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

/// Such as `L1d 48 KiB, L3 32 MiB`.
fn in_bytes(caches: &str) -> String {
    let size = |cache: &str| {
        let (level, size) = cache.split_once(' ')?;
        Some(match size.strip_suffix('K')?.parse::<u64>().ok()? {
            size if size % 1024 == 0 => format!("{level} {} MiB", size / 1024),
            size => format!("{level} {size} KiB"),
        })
    };
    Vec::from_iter(caches.split(", ").map(|cache| size(cache).unwrap_or(cache.into()))).join(", ")
}

fn with_article(name: &str) -> String {
    format!("{} {name}", if name.to_lowercase().starts_with(['a', 'e', 'i', 'o', 'x']) { "an" } else { "a" })
}

fn method(group: &[&Selection]) -> Vec<String> {
    let each = |number: fn(&Input) -> usize| {
        let of = |selection: &&Selection| {
            Vec::from_iter(selection.points().map(|point| number(&selection.run.header.inputs[point])))
        };
        span(group.iter().flat_map(of), plain)
    };
    let (repeats, trials) = (each(|input| input.repeats), each(|input| input.trials));
    let shows = |metrics: &[Metric]| group.iter().any(|selection| metrics.contains(&selection.metric));
    let meaning =
        match (shows(&[Metric::Total, Metric::Cycles]), shows(&[Metric::Search, Metric::Throughput])) {
            (true, true) => {
                "Total times include the preparation of the patterns, and search times and throughputs do not"
            }
            (true, false) => "Times include the preparation of the patterns, and are summed over them",
            (false, true) => "The preparation of the patterns is not included",
            (false, false) => "",
        };
    let sentences = [
        verification(group),
        Some(match trials.as_str() {
            "1" => format!("A time is the minimum of {repeats} runs, which are interleaved in random order"),
            _ => format!(
                "A time is the mean over {trials} trials. Each trial draws its own inputs, and takes the minimum of \
                {repeats} runs, which are interleaved in random order. Intervals are 95% confidence intervals, from the \
                jackknife over the trials"
            ),
        }),
        group.iter().all(|selection| is_clean(selection)).then(|| {
            "Probes before and after the searches found no other thread on the core; disturbed searches were repeated".into()
        }),
        shows(&[Metric::Cycles]).then(|| "Cycles are estimated from the time and the probed clock rate".into()),
        (!meaning.is_empty()).then(|| meaning.into()),
    ];
    sentences.into_iter().flatten().collect()
}

/// The remarks then name those with less.
fn verification(group: &[&Selection]) -> Option<String> {
    let mut levels = BTreeSet::new();
    for selection in group {
        let (ids, run) = (&selection.algorithms(), selection.run);
        let shown =
            selection.points().flat_map(|point| ids.iter().filter_map(move |id| run.measurement(point, id)));
        levels.extend(
            shown
                .filter(|one| one.status == Status::Ok && one.algorithm != READ_LIMIT)
                .map(|one| one.verified),
        );
    }
    let what = match Vec::from_iter(levels)[..] {
        [] | [Verified::No] => return None,
        [Verified::Positions] => "the positions found",
        [Verified::Counts] => "the numbers of occurrences",
        [Verified::Positions, ..] => "the positions found, with the exceptions named below,",
        _ => "the numbers of occurrences, with the exceptions named below,",
    };
    Some(format!("Before any timing, {what} were checked against a naive search"))
}

fn counting(header: &Header) -> Option<String> {
    let sample = counted_sample(header);
    let sample =
        if sample.is_empty() { String::new() } else { format!(" on a sample of {}", listed(&sample, "and")) };
    let explained = header.explained.as_ref()?;
    let caches = explained.caches.as_ref().map_or_else(String::new, |caches| format!(" ({caches})"));
    let sentence = match &explained.period {
        Some(period) => format!(
            "Values for the {} are modelled and not timed, from what Callgrind counted of today's code{sample}",
            period.name
        ),
        None => format!(
            "Events were counted by Callgrind{sample}, which simulates the branch predictor and the caches{caches}"
        ),
    };
    Some([vec![sentence], explained.departures()].concat().join("; "))
}
