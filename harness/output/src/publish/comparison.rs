//! The figure and tables of a comparison.

use std::path::Path;

use indet_analysis::machines::{RunComparison, overall};
use indet_analysis::relative::{RatiosToRival, Relative};
use indet_base::escape::one_line;
use indet_base::files::safe_name;
use indet_base::ledger::Ledger;
use indet_base::prose::joined;
use indet_base::{Result, terminal};
use indet_config::{Metric, SeriesId};
use indet_drawing::Chart;
use itertools::Itertools;

use super::files::Publication;
use crate::choices::names;
use crate::choices::options::FigureOptions;
use crate::choices::selection::{ResolvedOptions, Selection, resolve};
use crate::figures::factors::{self, FactorRow};
use crate::figures::{frame, kinds};
use crate::sentences::{changes, rival_ratios, setup};
use crate::tables::table::Table;
use crate::tables::{differences, relative, speed_ups};

/// Writes the figure and tables under `out`, and prints the tables. Where no point is shared, it only
/// prints what differs.
pub fn draw(comparison: &RunComparison, out: &Path, options: &FigureOptions) -> Result<()> {
    let runs = &comparison.runs;
    let names = names::of_machines(&runs.iter().map(|run| &run.header.label).collect_vec());
    // The name of a quick run's experiment keeps the files apart from those of full runs.
    let experiment = &runs.iter().find(|run| run.header.quick).unwrap_or(&runs[0]).header.experiment;

    let heading = format!("{}: {}\n\n", one_line(experiment), one_line(&names.join(" against ")));
    let left_out = left_out(comparison, &names);
    if !comparison.has_shared_points() {
        return terminal::print(&(heading + &left_out + &differences::of_machines(runs, &names).text()));
    }
    let options = &resolve(options, runs)?;
    let sides = selections(comparison, options);
    if sides[0].sweeps.is_empty() {
        return terminal::print(&(heading + &left_out));
    }

    let ratios = relative::of_sides(&sides);
    let mut tables =
        Vec::from_iter(ratios.iter().map(|ratios| relative::of_machines(ratios, &sides, &names)));
    let relative_chart = ratios.map(|ratios| relative_chart(&ratios, &tables[0], &sides, &names));
    tables.extend([
        speed_ups::of(comparison, &names, options),
        differences::of_answers(comparison, &names),
        differences::of_machines(runs, &names),
    ]);
    let publish = |ending: &str, chart: Chart, tables: Vec<Table>, introduction: &str| {
        let name = format!("compare-{}{ending}", safe_name(experiment));
        let (mut ledger, setup) = (Ledger::of_figure(out, &name), Some(setup::of_machines(&sides, &names)));
        let publication = Publication { name, chart, tables, setup, tex_names: sides[0].tex_names() };
        publication.write(&mut ledger, options, introduction)
    };
    let introduction = heading + &what_changed(comparison, &sides, &names) + &left_out;
    publish("", kinds::of_machines(&sides, &names)?, tables, &introduction)?;
    relative_chart.map_or(Ok(()), |chart| publish("-relative", chart, Vec::new(), ""))
}

/// The lines that come first: every change of status, and then for each machine but the first its speed and winners.
fn what_changed(comparison: &RunComparison, sides: &[Selection], names: &[String]) -> String {
    let options = sides[0].options;
    let (metric, wanted) = (speed_ups::timed_metric(comparison, options), options.series.as_deref());
    let (speed_ups, mut leading, mut lines) = (comparison.speed_ups(metric, wanted), Vec::new(), Vec::new());
    leading.extend(changes::method(&comparison.runs, names));
    for side in 1..sides.len() {
        let (machines, statuses) =
            ([names[0].as_str(), &names[side]], comparison.status_changes(side, wanted));
        leading.extend(changes::statuses(&statuses, &sides[0], machines));
        if let Some(factor) = overall(&speed_ups, side) {
            let causes =
                comparison.causes(wanted, |all| overall(all, side)).filter(|_| metric != Metric::Cycles);
            let limit = if statuses.is_empty() { "" } else { " That is only where both have times." };
            lines.push(changes::speed(factor, causes, machines) + limit);
        }
        lines.extend(changes::winners([&sides[0], &sides[side]], machines));
    }
    String::from_iter(leading.iter().chain(&lines).map(|line| one_line(line) + "\n")) + "\n"
}

/// A paragraph on each kind of thing that is not compared.
fn left_out(comparison: &RunComparison, names: &[String]) -> String {
    let mut paragraphs = Vec::new();
    let trials = comparison.runs.iter().map(|run| run.header.config.trials);
    if let Some((fewest, _)) = trials.minmax().into_option().filter(|(fewest, most)| fewest < most) {
        paragraphs.push(format!(
            "The runs differ in their number of trials, so only the first {fewest} are compared."
        ));
    }
    for (side, (run, name)) in comparison.runs.iter().zip(names).enumerate() {
        let points = comparison.left_out(side).iter().map(|&point| run.header.point_name(point)).join("; ");
        if !points.is_empty() {
            paragraphs.push(format!("The inputs differ, so these points of {name} are left out: {points}."));
        }
        let algorithms = comparison.algorithms_left_out(side).iter().join(", ");
        if !algorithms.is_empty() {
            paragraphs.push(format!(
                "Not every run has times for these algorithms of {name}, so they are left out of the speed-ups: {algorithms}."
            ));
        }
    }
    if comparison.has_shared_points()
        && !comparison.shares_every_point()
        && !comparison.runs[0].header.config.claims.is_empty()
    {
        paragraphs.push("The answers to the claims are not compared, since the inputs differ.".into());
    }
    paragraphs.iter().map(|paragraph| one_line(paragraph) + "\n\n").collect()
}

/// The figure of a `table` of ratios: a row for each algorithm, with a dot for each machine.
fn relative_chart(ratios: &Relative, table: &Table, sides: &[Selection], names: &[String]) -> Chart {
    let base = &sides[0];
    let row = |(id, by_run): &(&SeriesId, Vec<RatiosToRival>)| FactorRow {
        name: base.names.algorithm(id),
        by_machine: by_run.iter().map(|ratios| ratios.mean).collect(),
    };
    let rows = ratios.by_algorithm.iter().map(row).collect_vec();
    let panel = factors::panel(&rows, names, &table.title, base.options);
    let named = Vec::from_iter(sides.iter().zip(names.iter().map(String::as_str)));
    let (key, extent) = (relative::key_of_machines(ratios, base), rival_ratios::extent(ratios, &named));
    // The dots cannot show which points they lack, so that stays when the caption goes.
    let notice = joined([&extent, &table.marks], " ");
    Chart { notice, ..frame::chart(base, &key, vec![panel], 1) }
}

/// The shared points of each run.
fn selections<'a>(comparison: &RunComparison<'a>, options: &'a ResolvedOptions) -> Vec<Selection<'a>> {
    let runs = &comparison.runs;
    let base = Selection::with_all_panels(runs[0], options);
    let mut rows: Vec<_> = base.sweeps.iter().map(|points| comparison.shared_among(points)).collect();
    rows.retain(|by_run| !by_run[0].is_empty());
    let of_side = |side: usize| {
        let sweeps = rows.iter().map(|by_run| by_run[side].clone()).collect();
        Selection { run: runs[side], sweeps, ..base.clone() }
    };
    (0..runs.len()).map(of_side).collect()
}
