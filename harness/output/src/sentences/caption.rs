//! The small print under a figure: where it was measured, on what, and what it leaves out.

use indet_analysis::ranking::Ranking;
use indet_base::number::plain;
use indet_base::prose::span;
use indet_config::Mode;
use indet_results::{Explained, Header, Input, READ_LIMIT, Trial};

use super::remarks::remarks;
use super::workload;
use crate::choices::selection::Selection;
use crate::choices::units::metric_name;

/// The limits that `--explain` kept to, of those that made a difference.
pub fn counted_sample(header: &Header) -> Vec<String> {
    let Some(Explained { sample, .. }) = &header.explained else { return Vec::new() };
    let some = |is_more: &dyn Fn(&Input) -> bool, limit: usize, what: &str| {
        header.inputs.iter().any(is_more).then(|| format!("{} {what}", plain(limit as f64)))
    };
    let parts = [
        some(&|input| input.trials > sample.trials, sample.trials, "trials"),
        some(
            &|input| input.mode == Mode::Each && input.patterns > sample.patterns,
            sample.patterns,
            "patterns",
        ),
        some(&|input| input.letters > sample.letters, sample.letters, "letters"),
    ];
    parts.into_iter().flatten().collect()
}

/// Where counted and modelled values come from.
pub fn counting_note(header: &Header) -> String {
    let Some(explained) = &header.explained else {
        return "Nothing was counted; run it with --explain".into();
    };
    let sampled = match counted_sample(header).join(", ") {
        none if none.is_empty() => none,
        parts => format!(" on a sample ({parts})"),
    };
    let note = match (&explained.period, &explained.caches) {
        (Some(period), _) => {
            format!("MODELLED {}, not timed: today's code, counted by Callgrind{sampled}", period.name)
        }
        (None, Some(caches)) => {
            format!("Counted by Callgrind{sampled}, which simulates the predictor and these caches: {caches}")
        }
        (None, None) => format!(
            "Counted by Callgrind{sampled}, which simulates the predictor and caches of its own choice"
        ),
    };
    [vec![note], explained.departures()].concat().join("; ")
}

pub fn caption(selection: &Selection) -> String {
    let header = &selection.run.header;
    let mut sentences = vec![machine(header)];
    sentences.extend(workload::sentences(selection));
    sentences
        .extend((!header.changes.is_empty()).then(|| format!("Varied by {}", header.changes.join("; "))));
    sentences.push(method(selection));
    sentences.extend(selection.is_map().then(|| map_key(selection)));
    sentences.extend(selection.metric.needs_counts().then(|| counting_note(header)));
    sentences.extend(remarks(selection, &selection.algorithms(), true));
    sentences.join(". ") + "."
}

pub fn map_key(selection: &Selection) -> String {
    let range = if selection.run.header.has_intervals() { "the 95% intervals" } else { "the noise" };
    let metric = metric_name(selection.metric).to_lowercase();
    if selection.relative_to.is_some() {
        return format!("The margins are in {metric}, and a tie is within {range}");
    }
    let key = format!("The margins are in {metric}. A tie is within {range}, and shows its first three");

    let mut losers = selection.algorithms();
    let ranking = |point| Ranking::at(selection.run, selection.metric, point, &losers);
    let leaders: Vec<_> =
        selection.points().filter_map(ranking).flat_map(|ranking| ranking.leaders).collect();
    losers.retain(|id| !leaders.contains(id) && *id != READ_LIMIT);
    if losers.is_empty() { key } else { format!("{key}. Winning nowhere: {}", selection.names.list(losers)) }
}

pub fn machine(Header { label, machine, .. }: &Header) -> String {
    let label = if *label == machine.slug() { String::new() } else { format!("{label}, ") };
    format!("{} ({label}{})", machine.cpu, machine.simd)
}

/// Whether every sample that is shown had its core to itself.
pub fn is_clean(selection: &Selection) -> bool {
    let measurements = || selection.points().flat_map(|point| &selection.run.measurements[point]);
    let mut trials = measurements().flat_map(|measurement| &measurement.trials).peekable();
    trials.peek().is_some() && trials.all(Trial::is_clean)
}

pub fn method(selection: &Selection) -> String {
    let inputs = || selection.points().map(|point| &selection.run.header.inputs[point]);
    let clean = if is_clean(selection) { "clean " } else { "" };
    let runs = match span(inputs().map(|input| input.repeats), plain).as_str() {
        "1" => format!("1 {clean}run"),
        repeats => format!("{repeats} {clean}runs"),
    };
    let bars = if selection.draws_intervals() && !selection.is_map() {
        "; error bars are 95% intervals"
    } else {
        ""
    };
    match span(inputs().map(|input| input.trials), plain).as_str() {
        "1" | "" => format!("Minimum of {runs}"),
        trials => format!("Mean of {trials} trials, each the minimum of {runs}{bars}"),
    }
}
