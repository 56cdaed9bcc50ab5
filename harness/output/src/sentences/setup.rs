//! The paragraph on the set-up of one experiment or several, in TeX.

use std::collections::BTreeSet;

use indet_base::escape::latex;
use indet_base::lists::{common_and_own, grouped};
use indet_base::number::plain;
use indet_base::prose::{listed, span};
use indet_config::Metric;
use indet_results::{Header, Input, READ_LIMIT, Status, Verified};

use super::caption::{counted_sample, is_clean};
use super::experiment;
use crate::choices::selection::Selection;

const CITING: &str = "% `indet cite` prints the entries that this cites.\n";

/// A paragraph for each machine and build, which gives those and the method once. With `is_modelled`, the figure has
/// modelled times, whatever its metric.
pub fn paragraphs(selections: &[Selection], is_modelled: bool) -> String {
    let groups = grouped(selections, |selection| platform(&selection.run.header));

    let paragraph = |group: Vec<&Selection>| {
        let mut sentences = vec![platform(&group[0].run.header)];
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
    format!("{CITING}{paragraphs}")
}

/// One paragraph for the same experiment on several machines, which have these `names`.
pub fn of_machines(sides: &[Selection], names: &[String]) -> String {
    let mut sentences =
        vec![format!("We ran indet~\\cite{{indet}} on one core of each of {} machines", sides.len())];
    let builds = Vec::from_iter(sides.iter().map(|side| {
        let header = &side.run.header;
        format!("version {} of indet, compiled by {}", version(header), compiler(header))
    }));
    let is_one_build = builds.iter().all(|build| *build == builds[0]);
    for ((side, name), build) in sides.iter().zip(names).zip(&builds) {
        let own = if is_one_build { String::new() } else { format!(", and ran {build}") };
        sentences.push(latex(&format!("The machine “{name}” has {}{own}", hardware(&side.run.header))));
    }
    sentences.extend(is_one_build.then(|| latex(&format!("Each ran {}", builds[0]))));
    sentences.extend(method(&Vec::from_iter(sides)).iter().map(|sentence| latex(sentence)));

    let by_side = Vec::from_iter(sides.iter().map(|side| {
        let counting = counting(&side.run.header).filter(|_| side.metric.needs_counts());
        Vec::from_iter(
            experiment::sentences(side, false).into_iter().chain(counting.map(|sentence| latex(&sentence))),
        )
    }));
    let (common, by_side) = common_and_own(&by_side);
    sentences.extend(common);
    for (own, name) in by_side.iter().zip(names) {
        sentences.extend(own.iter().map(|sentence| format!("On “{}”: {sentence}", latex(name))));
    }
    format!("{CITING}{}.\n", sentences.join(".\n"))
}

fn platform(header: &Header) -> String {
    let (version, hardware, compiler) = (version(header), hardware(header), compiler(header));
    let rest = format!("{version} on one core of a machine with {hardware}. It was compiled by {compiler}");
    format!("We ran indet~\\cite{{indet}} {}", latex(&rest))
}

fn version(Header { build, .. }: &Header) -> String {
    let modified = if build.commit.ends_with("-modified") { ", modified" } else { "" };
    format!("{} (commit {:.7}{modified})", build.version, build.commit)
}

fn compiler(Header { build, .. }: &Header) -> String {
    let target = if build.flags.contains("target-cpu=native") { " for that CPU" } else { "" };
    let compiler = Vec::from_iter(build.rustc.split(' ').take(2)).join(" ");
    format!("{compiler} at optimisation level {}{target}", build.opt_level)
}

fn hardware(Header { machine, .. }: &Header) -> String {
    let caches = if machine.caches.is_empty() {
        String::new()
    } else {
        format!("caches {}; ", in_bytes(&machine.caches))
    };
    format!(
        "{} CPU ({caches}{}), under {}",
        with_article(&machine.cpu),
        machine.simd.to_uppercase(),
        machine.os
    )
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
            let is_probed = group.iter().all(|selection| selection.run.header.full_width.is_some());
            let how = if is_probed {
                "Probes before and after the searches found no other thread on the core"
            } else {
                "No other thread shared the core"
            };
            format!("{how}; disturbed searches were repeated")
        }),
        shows(&[Metric::Cycles])
            .then(|| "Cycles are estimated from the time and the probed clock rate".into()),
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
