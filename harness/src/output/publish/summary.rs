//! One figure and table for all the experiments of a comparison.

use std::path::Path;

use super::files::Publication;
use crate::analysis::machines::disturbance::Uncertainty;
use crate::analysis::machines::{Causes, Factor, RunComparison, SpeedChange, overall};
use crate::basics::Result;
use crate::basics::escape::{TexNames, one_line};
use crate::output::choices::names;
use crate::output::choices::options::FigureOptions;
use crate::output::drawing::Chart;
use crate::output::figures::factors;
use crate::output::sentences::caption::warnings;
use crate::output::tables::speed_ups::{change_cell, factor_cells, timed_metric, with_causes};
use crate::output::tables::table::{Cell, Table};

const MEANING: &str = "Geometric means over each experiment's algorithms and points; above 1 is faster. A range is \
    the 95% interval, and at least what two runs on one machine differ by. Where samples are not known to be clean, it \
    also covers a neighbour that took half of the core.";

struct ExperimentRow {
    experiment: String,
    /// The speed-up on each machine but the first.
    factors: Vec<Option<Factor>>,
    causes: Vec<Option<Causes>>,
}

/// Writes `figures/compare` and its table under `out`, and prints the table.
pub fn draw(
    labels: &[String],
    comparisons: &[RunComparison],
    out: &Path,
    options: &FigureOptions,
) -> Result<()> {
    let names = names::of_machines(&Vec::from_iter(labels.iter().map(String::as_str)));
    let mut rows: Vec<_> =
        comparisons.iter().map(|comparison| row(comparison, labels.len(), options)).collect();
    rows.retain(|row| row.factors.iter().any(Option::is_some));
    if rows.is_empty() {
        return Ok(());
    }

    let mut note = MEANING.to_owned();
    for comparison in comparisons {
        for (run, &side) in comparison.runs.iter().zip(&comparison.sides) {
            let place = format!("{} on {}", run.header.experiment, names[side]);
            note.extend(warnings(run).iter().map(|warning| format!(" {warning}: {place}.")));
        }
    }
    let title = format!("Speed-up over {}", names[0]);
    let chart = Chart {
        title: options
            .has_title()
            .then(|| one_line(&format!("{} against {}", names[1..].join(", "), names[0]))),
        caption: options.has_caption().then(|| one_line(&note)),
        panels: vec![factors::panel(&Vec::from_iter(rows.iter().map(dots)), &names[1..], &title, options)],
        group: 1,
        page: options.page(false),
    };
    let causes = Vec::from_iter(rows.iter().map(|row| row.causes.clone()));
    let table = with_causes(Table { title, note, ..table(&rows, &names[1..]) }, &names[1..], &causes);
    let text = table.text();
    Publication {
        name: "compare".into(),
        chart: &chart,
        tables: &[table],
        setup: None,
        tex_names: TexNames::default(),
    }
    .write(out, comparisons.iter().any(RunComparison::is_quick), options, &text)
}

fn row(comparison: &RunComparison, sides: usize, options: &FigureOptions) -> ExperimentRow {
    let speed_ups = comparison.speed_ups(timed_metric(comparison, options), options.series.as_deref());
    let run = |side: usize| comparison.sides.iter().position(|&other| other == side);
    let factor = |side| overall(&speed_ups, run(side)?);
    let causes = |side| comparison.causes(options.series.as_deref(), |all| overall(all, run(side)?));
    ExperimentRow {
        experiment: comparison.runs[0].header.experiment.clone(),
        factors: (1..sides).map(factor).collect(),
        causes: (1..sides).map(causes).collect(),
    }
}

fn dots(row: &ExperimentRow) -> factors::FactorRow {
    let is_busy =
        row.factors.iter().flatten().any(|factor| factor.change == SpeedChange::Unknown(Uncertainty::Busy));
    factors::FactorRow {
        name: row.experiment.clone() + if is_busy { " (busy)" } else { "" },
        by_machine: row.factors.iter().map(|factor| Some(factor.as_ref()?.interval)).collect(),
    }
}

fn table(rows: &[ExperimentRow], names: &[String]) -> Table {
    let cells = |factor: &Option<Factor>| match *factor {
        Some(Factor { interval, change }) => [&factor_cells(interval)[..], &[change_cell(change)]].concat(),
        None => vec![Cell::default(); 3],
    };
    let line = |row: &ExperimentRow| {
        [Cell::from(&row.experiment)].into_iter().chain(row.factors.iter().flat_map(cells)).collect()
    };
    let columns = names.iter().flat_map(|name| [name.as_str(), "range", "change"]);
    Table {
        key: "summary".into(),
        header: ["experiment"].into_iter().chain(columns).map(String::from).collect(),
        labels: 1,
        groups: vec![3; names.len()],
        rows: rows.iter().map(line).collect(),
        ..Table::default()
    }
}
