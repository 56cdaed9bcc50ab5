//! Shows one run: its figure, its tables, its verdicts and what went wrong in it.

use std::path::Path;

use super::files::{Publication, Published};
use super::ledger::Ledger;
use crate::analysis::papers::Paper;
use crate::basics::escape::one_line;
use crate::basics::files::{file_name, safe_name, write_atomically};
use crate::basics::{Result, terminal};
use crate::output::choices::options::FigureOptions;
use crate::output::choices::selection::Selection;
use crate::output::figures::sweeps;
use crate::output::figures::then_and_now::{self, NamedChart};
use crate::output::sentences::answers::Summary;
use crate::output::sentences::setup;
use crate::output::tables::points;
use crate::output::tables::table::Table;
use crate::results::{Run, Status};

/// The name of the run's figure. The same experiment from two machines in `all` gives two figures.
pub fn figure_name(run: &Run, all: &[Run]) -> String {
    let header = &run.header;
    let is_rival =
        |other: &Run| other.header.experiment == header.experiment && other.header.label != header.label;
    if all.iter().any(is_rival) {
        format!("{}-{}", header.folder_name(), safe_name(&header.label))
    } else {
        header.folder_name()
    }
}

/// Writes the figure and tables, and prints the answers and tables.
pub fn draw(run: &Run, out: &Path, name: String, options: &FigureOptions) -> Result<()> {
    let Published { name, files } = publish(run, out, name, options)?;
    Ledger::open(out, &name).add(files)
}

/// The same for a new run. What was drawn of the one that it replaces goes.
fn draw_anew(run: &Run, out: &Path, name: String) -> Result<()> {
    let Published { name, files } = publish(run, out, name, &FigureOptions::default())?;
    let mut ledger = Ledger::open(out, &name);
    ledger.remove_all_but(&files);
    ledger.add(files)
}

fn publish(run: &Run, out: &Path, name: String, options: &FigureOptions) -> Result<Published> {
    let selection = Selection::new(run, options)?;
    let chart = sweeps::of_run(&selection)?;
    let tables = points::of(&selection);

    let mut text = format!("{}: {}\n\n", run.header.experiment, run.header.config.title);
    text += &answer_lines(run);
    text.extend(tables.iter().map(Table::text));
    warn_if_busy(run);
    let setup = |is_modelled| Some(setup::paragraphs(std::slice::from_ref(&selection), is_modelled));
    let mut published = Publication {
        name: name.clone(),
        chart: &chart,
        tables: &tables,
        setup: setup(false),
        tex_names: selection.tex_names(),
    }
    .write(out, options, &format!("{}\n\n", text.trim_end()))?;

    for NamedChart { suffix, chart, tables } in then_and_now::of(&selection)? {
        let text = String::from_iter(tables.iter().map(Table::text));
        let more = Publication {
            name: format!("{name}-{suffix}"),
            chart: &chart,
            tables: &tables,
            setup: setup(true),
            tex_names: selection.tex_names(),
        }
        .write(out, options, &text)?;
        published.files.extend(more.files);
    }
    Ok(published)
}

/// Writes `figures/all-setup.tex`, if there are several `runs`.
pub fn write_common_setup(runs: &[Run], out: &Path, options: &FigureOptions) -> Result<()> {
    let whole = runs.iter().filter(|run| run.header.shard.is_none());
    let selections = whole.map(|run| Selection::new(run, options)).collect::<Result<Vec<_>>>()?;
    if selections.len() < 2 {
        return Ok(());
    }
    let is_quick = runs.iter().any(|run| run.header.quick);
    let path = out.join(if is_quick { "figures/all-quick-setup.tex" } else { "figures/all-setup.tex" });
    write_atomically(&path, setup::paragraphs(&selections, false).as_bytes())?;
    terminal::note(&format!("wrote {}, on the set-up of them all", path.display()));
    Ok(())
}

fn answer_lines(run: &Run) -> String {
    let line = |head: &str, text: &str| format!("{head:<13}{}\n", one_line(text));
    let mut lines = String::new();
    for finding in Paper::all(std::slice::from_ref(run)).iter().flat_map(|paper| &paper.findings) {
        let Summary { claim, published, today, answer, reason } = Summary::of(finding);
        lines += &line(answer, &claim);
        lines += &line("", &format!("Claimed: {published}. Here: {today}."));
        lines += &line("", &reason);
    }
    if lines.is_empty() {
        return lines;
    }
    lines += "\nThe evidence and the caveats are in claims.csv, and in `indet report`.\n";
    if !run.header.has_intervals() {
        lines += "With one trial a range shows timing noise only. `--trials N` tries other inputs too.\n";
    }
    lines + "\n"
}

/// Shows a run that was just stored at `path`. Returns a line for each wrong or crashed contestant.
pub fn present(run: &Run, path: &Path, out: &Path) -> Result<Vec<String>> {
    terminal::note(&format!("stored {}", path.display()));
    tell_cleanliness(run);
    match run.header.shard {
        None => draw_anew(run, out, file_name(path))?,
        Some(_) => {
            warn_if_busy(run);
            terminal::print(&points::of(&Selection::new(run, &FigureOptions::default())?)[0].text())?;
        }
    }
    Ok(tell_statuses(run))
}

fn tell_cleanliness(run: &Run) {
    let (header, all) = (&run.header, run.trials().count());
    if header.quick || header.format_version < 3 || all == 0 {
        return;
    }
    let words = match run.trials().filter(|trial| !trial.is_clean()).count() {
        0 => "every sample had its core to itself".into(),
        _ if header.full_width.is_none() => {
            "whether a neighbour shared the core is unknown: the probes are off, or have never seen it free"
                .into()
        }
        some => format!(
            "{some} of the algorithms' {all} trials have too few clean samples; --resume measures those again"
        ),
    };
    terminal::note(&format!("{}: {words}", header.experiment));
}

/// Notes once why a contestant was left out, and returns the lines of those that are at fault.
fn tell_statuses(run: &Run) -> Vec<String> {
    let (mut faults, mut told) = (Vec::new(), Vec::new());
    for (point, measurement) in run.all().filter(|(_, measurement)| measurement.status != Status::Ok) {
        let (name, status, place) =
            (&measurement.algorithm, measurement.status, run.header.point_name(point));
        let line =
            format!("{}: `{name}` at {place}: {status}: {}", run.header.experiment, measurement.detail);
        if matches!(status, Status::Wrong | Status::Crashed) {
            faults.push(line);
        } else if !told.contains(&(name, status)) {
            told.push((name, status));
            terminal::note(&line);
        }
    }
    faults
}

pub fn warn_if_busy(run: &Run) {
    if run.was_busy() {
        terminal::warn(&format!(
            "{} on {}: the machine was busy in over a tenth of the trials; measure again before you publish",
            run.header.experiment, run.header.label
        ));
    }
}
