//! The figure and tables of a comparison.

use std::path::Path;

use indet_analysis::ValueSource;
use indet_analysis::machines::{RunComparison, overall};
use indet_analysis::relative::{RatiosToRival, Relative};
use indet_base::escape::one_line;
use indet_base::files::safe_name;
use indet_base::prose::joined;
use indet_base::{Result, terminal};
use indet_config::Metric;
use indet_drawing::Chart;

use super::files::Publication;
use crate::choices::names;
use crate::choices::options::FigureOptions;
use crate::choices::selection::Selection;
use crate::figures::view::View;
use crate::figures::{factors, sweeps};
use crate::sentences::caption::{counting_note, machine, map_key, method};
use crate::sentences::remarks::remarks;
use crate::sentences::{changes, marks, rival_ratios, setup, workload};
use crate::tables::table::Table;
use crate::tables::{differences, relative, speed_ups};

/// Writes the figure and tables under `out`, and prints the tables. Where no point is shared, it only
/// prints what differs.
pub fn draw(comparison: &RunComparison, out: &Path, options: &FigureOptions) -> Result<()> {
    let (runs, names) = (
        &comparison.runs,
        names::of_machines(&Vec::from_iter(comparison.runs.iter().map(|run| run.header.label.as_str()))),
    );
    let base = &runs[0].header;

    let heading = format!("{}: {}\n\n", one_line(&base.experiment), one_line(&names.join(" against ")));
    let left_out = left_out(comparison, &names);
    if !comparison.has_shared_points() {
        return terminal::print(&(heading + &left_out + &differences::of_machines(runs, &names).text()));
    }
    let sides = selections(comparison, options)?;
    if sides[0].sweeps.is_empty() {
        return terminal::print(&(heading + &left_out));
    }

    let ratios = relative::of_sides(&sides);
    let mut tables =
        Vec::from_iter(ratios.iter().map(|ratios| relative::of_machines(ratios, &sides, &names)));
    tables.extend([
        speed_ups::of(comparison, &names, options),
        differences::of_answers(comparison, &names),
        differences::of_machines(runs, &names),
    ]);
    let text = heading
        + &what_changed(comparison, &sides, &names)
        + &left_out
        + &String::from_iter(tables.iter().map(Table::text));
    let publish = |ending: &str, chart: &Chart, tables: &[Table], text: &str| {
        let (name, setup) = (
            format!("compare-{}{ending}", safe_name(&base.experiment)),
            Some(setup::of_machines(&sides, &names)),
        );
        Publication { name, chart, tables, setup, tex_names: sides[0].tex_names() }.write(
            out,
            comparison.is_quick(),
            options,
            text,
        )
    };
    let chart = side_by_side(&sides, &names)?;
    publish("", &chart, &tables, &text)?;
    let Some(ratios) = ratios else { return Ok(()) };
    publish("-relative", &relative_chart(&ratios, &tables[0], &sides, &names), &[], "")
}

/// The lines that come first: every change of status, and then for each machine but the first its speed and winners.
fn what_changed(comparison: &RunComparison, sides: &[Selection], names: &[String]) -> String {
    let options = sides[0].options;
    let (metric, wanted) = (speed_ups::timed_metric(comparison, options), options.series.as_deref());
    let (speed_ups, mut leading, mut lines) = (comparison.speed_ups(metric, wanted), Vec::new(), Vec::new());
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
    let configs = || comparison.runs.iter().map(|run| run.header.config.trials);
    if let Some(fewest) = configs().min().filter(|&fewest| configs().any(|trials| trials > fewest)) {
        paragraphs.push(format!(
            "The runs differ in their number of trials, so only the first {fewest} are compared."
        ));
    }
    for (side, (run, name)) in comparison.runs.iter().zip(names).enumerate() {
        let points =
            Vec::from_iter(comparison.left_out(side).iter().map(|&point| run.header.point_name(point)))
                .join("; ");
        if !points.is_empty() {
            paragraphs.push(format!("The inputs differ, so these points of {name} are left out: {points}."));
        }
        let algorithms = comparison.algorithms_left_out(side).join(", ");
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
    let row = |(id, by_run): &(&str, Vec<RatiosToRival>)| factors::FactorRow {
        name: base.names.algorithm(id),
        by_machine: by_run.iter().map(|ratios| ratios.mean).collect(),
    };
    let panel = factors::panel(
        &Vec::from_iter(ratios.by_algorithm.iter().map(row)),
        names,
        &table.title,
        base.options,
    );
    let named = Vec::from_iter(sides.iter().zip(names.iter().map(String::as_str)));
    let (key, extent) = (relative::key_of_machines(ratios, base), rival_ratios::extent(ratios, &named));
    // The dots cannot show which points they lack, so that stays when the caption goes.
    let notice = joined([&extent, &table.marks], " ");
    Chart { notice, ..sweeps::chart(base, &base.run.header.config.title, &key, vec![panel], 1) }
}

/// The shared points of each run.
fn selections<'a>(comparison: &RunComparison<'a>, options: &'a FigureOptions) -> Result<Vec<Selection<'a>>> {
    let runs = &comparison.runs;
    let base = Selection::beside(runs[0], &runs[1..], options)?;
    let mut rows: Vec<_> = base.sweeps.iter().map(|points| comparison.shared_among(points)).collect();
    rows.retain(|by_run| !by_run[0].is_empty());
    let of_side = |side: usize| {
        let sweeps = rows.iter().map(|by_run| by_run[side].clone()).collect();
        Selection { run: runs[side], sweeps, ..base.clone() }
    };
    Ok((0..runs.len()).map(of_side).collect())
}

/// A row for each sweep, with a panel for each run.
fn side_by_side(sides: &[Selection], names: &[String]) -> Result<Chart> {
    let mut views = Vec::new();
    for row in 0..sides[0].sweeps.len() {
        views.extend(
            sides
                .iter()
                .zip(names)
                .map(|(side, name)| View::new(side, &side.sweeps[row], ValueSource::Measured, name)),
        );
    }
    let mut sentences = workload::sentences(&sides[0]);
    for side in sides {
        sentences.push(format!("{}: {}", machine(&side.run.header), method(side).replacen('M', "m", 1)));
        sentences.extend(side.metric.needs_counts().then(|| counting_note(&side.run.header)));
        sentences.extend(remarks(side, &side.algorithms(), true));
    }
    let panels = if sides[0].is_map() {
        sentences.push(map_key(&sides[0]));
        sweeps::maps(&Vec::from_iter(sides.iter().zip(names.iter().map(String::as_str))))
    } else {
        sweeps::panels(&views, sides.len())?
    };
    let title = &sides[0].run.header.config.title;
    let chart = sweeps::chart(&sides[0], title, &(sentences.join(". ") + "."), panels, sides.len());
    Ok(Chart { notice: marks::of_runs(sides.iter().map(|side| side.run).zip(names)), ..chart })
}
