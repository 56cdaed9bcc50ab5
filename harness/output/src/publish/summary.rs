//! One figure and table for all the experiments of a comparison.

use std::path::Path;

use indet_analysis::machines::{Causes, RunComparison, overall};
use indet_base::Result;
use indet_base::escape::{TexNames, one_line};
use indet_base::ledger::Ledger;
use indet_drawing::Chart;
use itertools::Itertools;

use super::files::Publication;
use crate::choices::names;
use crate::choices::options::FigureOptions;
use crate::choices::selection::{ResolvedOptions, resolve};
use crate::figures::factors::{self, FactorRow};
use crate::sentences::marks;
use crate::tables::speed_ups::{by_machine, change, key, timed_metric, with_causes};
use crate::tables::table::{Cell, RATIO, Table};

const NAME: &str = "compare";

/// Writes `figures/compare` and its table under `out`, and prints the table. Quick runs are left out.
pub fn draw(
    labels: &[String],
    comparisons: &[RunComparison],
    out: &Path,
    options: &FigureOptions,
) -> Result<()> {
    let names = names::of_machines(&labels.iter().collect_vec());
    let (mut rows, mut runs) = (Vec::new(), Vec::new());
    for comparison in comparisons {
        if comparison.has_shared_points() && comparison.runs.iter().all(|run| !run.header.quick) {
            rows.extend(row(comparison, labels.len(), &resolve(options, &comparison.runs)?));
            runs.extend(comparison.runs.iter().zip(&comparison.sides));
        }
    }
    if rows.is_empty() {
        return Ok(());
    }
    let (dots, rows, causes): (Vec<_>, Vec<_>, Vec<_>) = rows.into_iter().multiunzip();

    let note = key("each experiment's algorithms and points", runs[0].0);
    let named =
        runs.into_iter().map(|(&run, &side)| (run, format!("{} on {}", run.header.experiment, names[side])));
    let (title, marks, others) = (format!("Speed-up over {}", names[0]), marks::of_runs(named), &names[1..]);
    let chart = Chart {
        title: options.has_title().then(|| one_line(&format!("{} against {}", others.join(", "), names[0]))),
        caption: options.has_caption().then(|| note.clone()),
        notice: marks.clone(),
        panels: vec![factors::panel(&dots, others, &title, options)],
        group: 1,
        page: options.page(false),
    };
    let table = Table {
        key: "summary".into(),
        title,
        note,
        marks,
        unit: RATIO.into(),
        groups: vec![3; others.len()],
        rows,
        ..by_machine(&["experiment"], others, &["range", "change"])
    };
    let tables = vec![with_causes(table, others, &causes)];
    let publication =
        Publication { name: NAME.into(), chart, tables, setup: None, tex_names: TexNames::default() };
    publication.write(&mut Ledger::of_figure(out, NAME), options, "")
}

/// An experiment's dots, cells and causes, for each of the `machines` but the first. Absent if it shows nothing.
fn row(
    comparison: &RunComparison,
    machines: usize,
    options: &ResolvedOptions,
) -> Option<(FactorRow, Vec<Cell>, Vec<Option<Causes>>)> {
    let (experiment, wanted) = (&comparison.runs[0].header.experiment, options.series.as_deref());
    let speed_ups = comparison.speed_ups(timed_metric(comparison, options), wanted);
    let mut dots = FactorRow { name: experiment.clone(), by_machine: Vec::new() };
    let (mut cells, mut causes, mut has_other_statuses) = (vec![Cell::from(experiment)], Vec::new(), false);
    for machine in 1..machines {
        let side = comparison.sides.iter().position(|&other| other == machine);
        let factor = side.and_then(|side| overall(&speed_ups, side));
        let statuses = side.map_or(Vec::new(), |side| comparison.status_changes(side, wanted));
        has_other_statuses |= !statuses.is_empty();

        dots.by_machine.push(factor.map(|factor| factor.interval));
        cells.extend(Cell::with_range(factor.map(|factor| factor.interval)));
        cells.push(change(factor, &statuses).into());
        causes.push(comparison.causes(wanted, |all| overall(all, side?)));
    }
    dots.name += if has_other_statuses { " (statuses differ)" } else { "" };
    (has_other_statuses || dots.by_machine.iter().any(Option::is_some)).then_some((dots, cells, causes))
}
