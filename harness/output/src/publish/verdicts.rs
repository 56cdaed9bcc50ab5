//! What a comparison prints: its tables, and then its verdict.

use std::path::Path;

use indet_analysis::machines::RunComparison;
use indet_base::escape::one_line;
use indet_base::prose::listed;
use indet_base::{Result, progress, terminal};
use itertools::Itertools;

use super::comparison::{Outcome, draw};
use super::summary;
use crate::choices::options::FigureOptions;

/// Writes the figures and tables of the `comparisons` under `out`. The machines have these `labels`. It prints the tables
/// of a single experiment, or one table of several, and then the verdict.
pub fn show(
    labels: &[String],
    comparisons: &[RunComparison],
    out: &Path,
    options: &FigureOptions,
) -> Result<()> {
    let mut all = Vec::new();
    for comparison in comparisons {
        progress::show(&format!("comparing {}", comparison.runs[0].header.experiment));
        all.push(draw(comparison, out, options)?);
    }
    let (written, verdict) = summary::draw(labels, comparisons, out, options)?;
    progress::finish();

    if let [only] = &all[..] {
        terminal::say(&format!("{}\n\n{}", only.heading, only.written.tables))?;
        only.written.tell();
        return terminal::say(&lines(only.left_out.iter().chain(&only.verdict)));
    }
    // The summary has no row for these.
    for (one, _) in all.iter().zip(comparisons).filter(|(_, comparison)| !summary::covers(comparison)) {
        terminal::say(&(lines([&one.heading].into_iter().chain(&one.left_out).chain(&one.verdict)) + "\n"))?;
    }
    terminal::say(&written.tables)?;
    written.tell();
    if !verdict.is_empty() {
        terminal::note(
            "each experiment has its own figure and tables beside it; to print those, compare only that experiment",
        );
    }
    let covered = all.iter().zip(comparisons).filter(|(_, comparison)| summary::covers(comparison));
    let those = |words: &str, is_so: fn(&Outcome) -> bool| {
        let names = covered
            .clone()
            .filter(|(one, _)| is_so(one))
            .map(|(_, one)| one.runs[0].header.experiment.clone())
            .collect_vec();
        (!names.is_empty()).then(|| format!("{words} {}.", listed(&names, "and")))
    };
    let remarks = [
        those("Not all points, trials or algorithms could be compared in", |one| !one.left_out.is_empty()),
        those("Another algorithm wins at some point of", |one| one.has_other_winners),
        those("A claim has another answer in", |one| one.has_other_answers),
    ];
    let warnings = covered.clone().flat_map(|(one, _)| &one.warnings).unique();
    terminal::say(&lines(warnings.chain(remarks.iter().flatten()).chain(&verdict)))
}

fn lines<'a>(sentences: impl Iterator<Item = &'a String>) -> String {
    sentences.map(|sentence| one_line(sentence) + "\n").collect()
}
