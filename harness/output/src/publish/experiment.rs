//! Shows one run: its figure, its tables, its answers and what went wrong in it.

use std::path::Path;
use std::{mem, slice};

use indet_base::files::{file_name, safe_name};
use indet_base::ledger::Ledger;
use indet_base::lists::grouped;
use indet_base::prose::some_points;
use indet_base::{Result, terminal};
use indet_results::{Measurement, Run, Status, Trial};

use super::files::Publication;
use crate::choices::options::FigureOptions;
use crate::choices::selection::{ResolvedOptions, Selection, resolve};
use crate::figures::kinds::{self, Figure};
use crate::sentences::claims::answer_lines;
use crate::sentences::{rival_ratios, setup};
use crate::tables::points;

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

/// Writes the figures and tables of a stored run, and prints its answers and tables.
pub fn draw(run: &Run, out: &Path, name: String, options: &FigureOptions) -> Result<()> {
    show(run, out, &name, options, false)
}

/// Shows a run that was just stored at `path`. Returns a line for each wrong or crashed contestant.
pub fn present(run: &Run, path: &Path, out: &Path, options: &FigureOptions) -> Result<Vec<String>> {
    tell_cleanliness(run);
    show(run, out, &file_name(path), options, true)?;
    Ok(tell_statuses(run))
}

/// If the run `is_new`, what else was drawn under its name is removed, since that would pass for its own.
fn show(run: &Run, out: &Path, name: &str, options: &FigureOptions, is_new: bool) -> Result<()> {
    // A shard has too few points for a figure or an answer.
    if run.header.shard.is_some() {
        return terminal::print(
            &points::of(&Selection::with_all_panels(run, &ResolvedOptions::default()))[0].text(),
        );
    }
    let (options, mut ledger) = (&resolve(options, &[run])?, Ledger::of_figure(out, name));
    let selection = Selection::new(run, options);
    let mut introduction =
        format!("{}: {}\n\n{}", run.header.experiment, run.header.config.title, answer_lines(run));
    for Figure { ending, selection, chart, tables } in kinds::of_run(selection.clone())? {
        let (name, setup) = (format!("{name}{ending}"), Some(setup::paragraphs(slice::from_ref(&selection))));
        let publication = Publication { name, chart, tables, setup, tex_names: selection.tex_names() };
        publication.write(&mut ledger, options, &mem::take(&mut introduction))?;
    }
    if is_new {
        ledger.remove_outdated();
        ledger.save()?;
    }
    terminal::print(&rival_ratios::lines(&selection))
}

/// Writes `figures/all-setup.tex`, if several of the `runs` are whole and full.
pub fn write_common_setup(runs: &[Run], out: &Path, options: &FigureOptions) -> Result<()> {
    const NAME: &str = "all-setup.tex";
    let full = runs.iter().filter(|run| run.header.shard.is_none() && !run.header.quick);
    let resolved = full.map(|run| Ok((run, resolve(options, &[run])?))).collect::<Result<Vec<_>>>()?;
    let selections = Vec::from_iter(resolved.iter().map(|(run, options)| Selection::new(run, options)));
    if selections.len() > 1 {
        let mut ledger = Ledger::of_figure(out, NAME);
        ledger.write(NAME, setup::paragraphs(&selections).as_bytes())?;
        ledger.save()?;
        terminal::note(&format!("wrote {}, on the set-up of them all", ledger.folder().join(NAME).display()));
    }
    Ok(())
}

fn tell_cleanliness(run: &Run) {
    let (header, all) = (&run.header, run.trials().count());
    if all == 0 {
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
