//! The paragraph on the set-up of one experiment or several, in TeX.

use indet_base::escape::latex;
use indet_base::lists::{common_and_own, grouped};
use indet_base::number::plain;
use indet_base::prose::span;
use indet_config::Metric;
use indet_results::{Header, Input, Status, Verified};
use itertools::Itertools;

use super::caption::counting_note;
use super::experiment;
use crate::choices::selection::Selection;

const CITING: &str = "% `indet cite` prints the entries that this cites.\n";

/// A paragraph for each machine and build, which gives those and the method once.
pub fn paragraphs(selections: &[Selection]) -> String {
    let paragraph = |group: Vec<&Selection>| {
        let experiments = group.iter().flat_map(|selection| of_experiment(selection, selections.len() > 1));
        [platform(&group[0].run.header)].into_iter().chain(method(&group)).chain(experiments).join(".\n")
            + ".\n"
    };
    let groups = grouped(selections, |selection| platform(&selection.run.header));
    format!("{CITING}{}", groups.into_iter().map(paragraph).join("\n"))
}

/// One paragraph for the same experiment on several machines, which have these `names`.
pub fn of_machines(sides: &[Selection], names: &[String]) -> String {
    let build = |header| format!("version {} of indet, compiled by {}", version(header), compiler(header));
    let common_build = sides.iter().map(|side| build(&side.run.header)).all_equal_value().ok();
    let mut sentences =
        vec![format!("We ran indet~\\cite{{indet}} on one core of each of {} machines", sides.len())];
    for (header, name) in sides.iter().map(|side| &side.run.header).zip(names) {
        let own = if common_build.is_some() { String::new() } else { format!(", and ran {}", build(header)) };
        sentences.push(latex(&format!("The machine “{name}” has {}{own}", hardware(header))));
    }
    sentences.extend(common_build.map(|build| latex(&format!("Each ran {build}"))));
    sentences.extend(method(&Vec::from_iter(sides)));

    let (common, by_side) =
        common_and_own(&sides.iter().map(|side| of_experiment(side, false)).collect_vec());
    sentences.extend(common);
    for (own, name) in by_side.iter().zip(names) {
        sentences.extend(own.iter().map(|sentence| format!("On “{}”: {sentence}", latex(name))));
    }
    format!("{CITING}{}.\n", sentences.join(".\n"))
}

fn of_experiment(selection: &Selection, is_named: bool) -> Vec<String> {
    let counting = selection.metric.needs_counts().then(|| latex(&counting_note(&selection.run.header)));
    experiment::sentences(selection, is_named).into_iter().chain(counting).collect()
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
    let compiler = build.rustc.split(' ').take(2).join(" ");
    format!("{compiler} at optimisation level {}{target}", build.opt_level)
}

fn hardware(Header { machine, .. }: &Header) -> String {
    let is_vowel = machine.cpu.to_lowercase().starts_with(['a', 'e', 'i', 'o', 'x']);
    let article = if is_vowel { "an" } else { "a" };
    let caches = match machine.caches.as_str() {
        "" => String::new(),
        caches => format!("caches {}; ", in_bytes(caches)),
    };
    format!("{article} {} CPU ({caches}{}), under {}", machine.cpu, machine.simd.to_uppercase(), machine.os)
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
    caches.split(", ").map(|cache| size(cache).unwrap_or(cache.into())).join(", ")
}

fn method(group: &[&Selection]) -> Vec<String> {
    let each =
        |number: fn(&Input) -> usize| span(group.iter().flat_map(|one| one.inputs()).map(number), plain);
    let (repeats, trials) = (each(|input| input.repeats), each(|input| input.trials));
    let shows = |metrics: &[Metric]| group.iter().any(|selection| metrics.contains(&selection.metric));
    let meaning = match (
        shows(&[Metric::Total, Metric::Cycles, Metric::PeriodTotal]),
        shows(&[Metric::Search, Metric::Throughput, Metric::PeriodSearch]),
    ) {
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
        group.iter().all(|selection| selection.is_clean()).then(|| {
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
    sentences.iter().flatten().map(|sentence| latex(sentence)).collect()
}

/// The most that was verified. An experiment's own sentences name the algorithms of which it is less.
fn verification(group: &[&Selection]) -> Option<String> {
    let shown =
        group.iter().flat_map(|selection| selection.of_matchers(&selection.algorithms()).collect_vec());
    let levels = shown.filter(|one| one.status == Status::Ok).map(|one| one.verified);
    let what = match levels.sorted().dedup().collect_vec()[..] {
        [] | [Verified::No] => return None,
        [Verified::Positions] => "the positions found",
        [Verified::Counts] => "the numbers of occurrences",
        [Verified::Positions, ..] => "the positions found, with the exceptions named below,",
        _ => "the numbers of occurrences, with the exceptions named below,",
    };
    Some(format!("Before any timing, {what} were checked against a naive search"))
}
