//! Shows one run: its figure, its tables, its verdicts and what went wrong in it.

use std::path::Path;

use indet_analysis::claims::finding::Paper;
use indet_base::files::{file_name, safe_name};
use indet_base::ledger::Ledger;
use indet_base::lists::grouped;
use indet_base::prose::some_points;
use indet_base::{Result, terminal};
use indet_results::{Measurement, Run, Status, Trial};

use super::files::{Publication, reserve};
use crate::choices::options::FigureOptions;
use crate::choices::selection::Selection;
use crate::figures::sweeps;
use crate::figures::then_and_now::{self, NamedChart};
use crate::sentences::claims::row_in_run;
use crate::sentences::{rival_ratios, setup};
use crate::tables::table::Table;
use crate::tables::{points, relative};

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
    publish(run, out, name, options)?;
    terminal::print(&rival_ratios::lines(&Selection::new(run, options)?))
}

/// Returns the ledger of what it has written.
fn publish(run: &Run, out: &Path, name: String, options: &FigureOptions) -> Result<Ledger> {
    let (name, mut ledger) = reserve(out, name, run.header.quick);
    let selection = Selection::new(run, options)?;
    let chart = sweeps::of_run(&selection)?;
    let mut tables = points::of(&selection);
    tables.extend(relative::of_run(&selection));

    let mut text = format!("{}: {}\n\n", run.header.experiment, run.header.config.title);
    text += &answer_lines(run);
    text.extend(tables.iter().map(Table::text));
    let setup = |is_modelled| Some(setup::paragraphs(std::slice::from_ref(&selection), is_modelled));
    Publication {
        name: name.clone(),
        chart: &chart,
        tables: &tables,
        setup: setup(false),
        tex_names: selection.tex_names(),
    }
    .write_to(&mut ledger, options, &format!("{}\n\n", text.trim_end()))?;

    if let Some(rest) = selection.rest() {
        let tables = Vec::from_iter(points::of_rest(&rest, &selection));
        Publication {
            name: format!("{name}-more"),
            chart: &sweeps::of_rest(&rest)?,
            tables: &tables,
            setup: Some(setup::paragraphs(std::slice::from_ref(&rest), false)),
            tex_names: selection.tex_names(),
        }
        .write_to(&mut ledger, options, &String::from_iter(tables.iter().map(Table::text)))?;
    }

    for NamedChart { suffix, chart, tables, .. } in then_and_now::of(&selection)? {
        let text = String::from_iter(tables.iter().map(Table::text));
        Publication {
            name: format!("{name}-{suffix}"),
            chart: &chart,
            tables: &tables,
            setup: setup(true),
            tex_names: selection.tex_names(),
        }
        .write_to(&mut ledger, options, &text)?;
    }
    Ok(ledger)
}

/// Writes `figures/all-setup.tex`, if there are several `runs`.
pub fn write_common_setup(runs: &[Run], out: &Path, options: &FigureOptions) -> Result<()> {
    let whole = runs.iter().filter(|run| run.header.shard.is_none());
    let selections = whole.map(|run| Selection::new(run, options)).collect::<Result<Vec<_>>>()?;
    if selections.len() < 2 {
        return Ok(());
    }
    let is_quick = runs.iter().any(|run| run.header.quick);
    let name = if is_quick { "all-quick-setup.tex" } else { "all-setup.tex" };
    let mut ledger = Ledger::of_figure(out, name);
    ledger.write(name, setup::paragraphs(&selections, false).as_bytes())?;
    ledger.save()?;
    let path = ledger.folder().join(name);
    terminal::note(&format!("wrote {}, on the set-up of them all", path.display()));
    Ok(())
}

fn answer_lines(run: &Run) -> String {
    let papers = Paper::all(std::slice::from_ref(run));
    let mut lines =
        String::from_iter(papers.iter().flat_map(|paper| &paper.findings).map(|one| row_in_run(one).lines()));
    if lines.is_empty() {
        return lines;
    }
    lines += "\n`indet report` shows the evidence and the caveats.\n";
    if !run.header.has_intervals() {
        lines += "With one trial a range shows timing noise only. `--trials N` tries other inputs too.\n";
    }
    lines + "\n"
}

/// Shows a run that was just stored at `path`. Returns a line for each wrong or crashed contestant.
pub fn present(run: &Run, path: &Path, out: &Path, options: &FigureOptions) -> Result<Vec<String>> {
    tell_cleanliness(run);
    match run.header.shard {
        None => {
            // What was drawn of the run before it would pass for its own.
            let mut ledger = publish(run, out, file_name(path), options)?;
            ledger.remove_outdated();
            ledger.save()?;
        }
        Some(_) => {
            terminal::print(&points::of(&Selection::beside(run, &[], &FigureOptions::default())?)[0].text())?;
        }
    }
    let faults = tell_statuses(run);
    if run.header.shard.is_none() {
        terminal::print(&rival_ratios::lines(&Selection::new(run, options)?))?;
    }
    Ok(faults)
}

fn tell_cleanliness(run: &Run) {
    let (header, all) = (&run.header, run.trials().count());
    if header.quick || all == 0 {
        return;
    }
    // Without a full width, measuring again helps only where the system put a search aside.
    let is_mendable =
        |trial: &&Trial| trial.was_disturbed() || (header.full_width.is_some() && !trial.is_clean());
    let words = match run.trials().filter(is_mendable).count() {
        0 if run.trials().all(Trial::is_clean) => "every sample had its core to itself".into(),
        0 => "whether a neighbour shared the core is unknown: the probes are off, or cannot tell here".into(),
        some => format!(
            "{some} of the algorithms' {all} trials have too few clean samples; --resume measures those again"
        ),
    };
    terminal::note(&format!("{}: {words}", header.experiment));
}

/// Notes once why a contestant was left out, and returns the lines of those that are at fault.
fn tell_statuses(run: &Run) -> Vec<String> {
    let (mut faults, mut told) = (Vec::new(), Vec::new());
    let failures = run.all().filter(|(_, measurement)| measurement.status != Status::Ok);
    for alike in grouped(failures, |(_, one)| (&one.algorithm, one.status, &one.detail)) {
        let Measurement { algorithm: name, status, detail, .. } = alike[0].1;
        let place = some_points(alike.iter().map(|&(point, _)| run.header.point_name(point)));
        let line = format!("{}: `{name}` at {place}: {status}: {detail}", run.header.experiment);
        if matches!(status, Status::Wrong | Status::Crashed) {
            faults.push(line);
        } else if !told.contains(&(name, status)) {
            told.push((name, status));
            terminal::note(&line);
        }
    }
    faults
}
