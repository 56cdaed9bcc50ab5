//! The figure and tables of a comparison.

use std::path::Path;

use super::experiment::warn_if_busy;
use super::files::Publication;
use crate::analysis::comparison::Comparison;
use crate::basics::files::safe_name;
use crate::basics::{Result, terminal};
use crate::output::choices::names;
use crate::output::choices::options::FigureOptions;
use crate::output::choices::selection::Selection;
use crate::output::drawing::Chart;
use crate::output::figures::sweeps;
use crate::output::figures::view::{Source, View};
use crate::output::sentences::caption::{counting_note, machine, map_key, method, warnings};
use crate::output::sentences::remarks::remarks;
use crate::output::sentences::{setup, workload};
use crate::output::tables::table::Table;
use crate::output::tables::{differences, speed_ups};

/// Writes the figure and tables under `out`, and prints the tables. Where no point is shared, it only
/// prints what differs.
pub fn draw(comparison: &Comparison, out: &Path, options: &FigureOptions) -> Result<()> {
    let (runs, names) = (
        &comparison.runs,
        names::of_machines(&Vec::from_iter(comparison.runs.iter().map(|run| run.header.label.as_str()))),
    );
    let base = &runs[0].header;
    runs.iter().copied().for_each(warn_if_busy);

    let mut text = format!("{}: {}\n\n", base.experiment, names.join(" against "));
    for (side, (run, name)) in runs.iter().zip(&names).enumerate() {
        let points: Vec<_> =
            comparison.left_out(side).iter().map(|&point| run.header.point_name(point)).collect();
        if !points.is_empty() {
            text += &format!(
                "The inputs differ, so these points of {name} are left out: {}.\n\n",
                points.join("; ")
            );
        }
        let algorithms = comparison.algorithms_left_out(side).join(", ");
        if !algorithms.is_empty() {
            text += &format!(
                "Not every run has times for these algorithms of {name}, so they are left out of the speed-ups: {algorithms}.\n\n"
            );
        }
    }
    if !comparison.has_shared_points() {
        return terminal::print(&(text + &differences::of_machines(runs, &names).text()));
    }

    let sides = selections(comparison, options)?;
    if sides[0].sweeps.is_empty() {
        return terminal::print(&text);
    }
    let chart = side_by_side(&sides, &names)?;

    let tables = [
        differences::of_machines(runs, &names),
        speed_ups::of(comparison, &names, options),
        differences::of_verdicts(comparison, &names),
    ];
    text.extend(tables.iter().map(Table::text));
    let name = format!("compare-{}", safe_name(&base.experiment));
    Publication {
        name,
        chart: &chart,
        tables: &tables,
        setup: Some(setup::paragraphs(&sides, false)),
        tex_names: sides[0].tex_names(),
    }
    .write(out, options, &text)
    .map(drop)
}

/// The shared points of each run.
fn selections<'a>(comparison: &Comparison<'a>, options: &'a FigureOptions) -> Result<Vec<Selection<'a>>> {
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
                .map(|(side, name)| View::new(side, &side.sweeps[row], Source::Measured, name)),
        );
    }
    let mut sentences = workload::sentences(&sides[0]);
    for side in sides {
        sentences.push(format!("{}: {}", machine(&side.run.header), method(side).replacen('M', "m", 1)));
        sentences.extend(side.metric.needs_counts().then(|| counting_note(&side.run.header)));
        sentences.extend(remarks(side, &side.algorithms()).into_iter().chain(warnings(side.run)));
    }
    let panels = if sides[0].is_map {
        sentences.push(map_key(&sides[0]));
        sweeps::maps(&Vec::from_iter(sides.iter().zip(names.iter().map(String::as_str))))
    } else {
        sweeps::panels(&views, sides.len())?
    };
    let title = &sides[0].run.header.config.title;
    let chart = sweeps::chart(&sides[0], title, &(sentences.join(". ") + "."), panels, sides.len());
    Ok(Chart { is_quick: sides.iter().any(|side| side.run.header.quick), ..chart })
}
