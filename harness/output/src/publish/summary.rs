//! One figure and table for all the experiments of a comparison.

use std::path::Path;

use indet_analysis::machines::{Causes, Factor, RunComparison, StatusChange, overall};
use indet_base::Result;
use indet_base::escape::{TexNames, one_line};
use indet_drawing::Chart;

use super::files::Publication;
use crate::choices::names;
use crate::choices::options::FigureOptions;
use crate::figures::factors;
use crate::sentences::marks;
use crate::tables::speed_ups::{by_machine, change, timed_metric, with_causes};
use crate::tables::table::{Cell, RATIO, Table};

const MEANING: &str = "Geometric means over each experiment's algorithms and points; above 1 is faster. A range is \
    the 95% interval, and at least what two runs on one machine differ by. Where samples are not known to be clean, it \
    also covers a neighbour that took half of the core.";

struct ExperimentRow<'a> {
    experiment: String,
    /// The speed-up on each machine but the first.
    factors: Vec<Option<Factor>>,
    causes: Vec<Option<Causes>>,
    statuses: Vec<Vec<StatusChange<'a>>>,
}

impl ExperimentRow<'_> {
    fn has_other_statuses(&self) -> bool {
        self.statuses.iter().any(|changes| !changes.is_empty())
    }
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
    rows.retain(|row| row.factors.iter().any(Option::is_some) || row.has_other_statuses());
    if rows.is_empty() {
        return Ok(());
    }

    let runs = comparisons.iter().flat_map(|comparison| comparison.runs.iter().zip(&comparison.sides));
    let marks = marks::of_runs(
        runs.map(|(&run, &side)| (run, format!("{} on {}", run.header.experiment, names[side]))),
    );
    let title = format!("Speed-up over {}", names[0]);
    let chart = Chart {
        title: options
            .has_title()
            .then(|| one_line(&format!("{} against {}", names[1..].join(", "), names[0]))),
        caption: options.has_caption().then(|| one_line(MEANING)),
        notice: marks.clone(),
        panels: vec![factors::panel(&Vec::from_iter(rows.iter().map(dots)), &names[1..], &title, options)],
        group: 1,
        page: options.page(false),
    };
    let causes = Vec::from_iter(rows.iter().map(|row| row.causes.clone()));
    let table = with_causes(Table { title, marks, ..table(&rows, &names[1..]) }, &names[1..], &causes);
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

fn row<'a>(comparison: &RunComparison<'a>, sides: usize, options: &FigureOptions) -> ExperimentRow<'a> {
    let speed_ups = comparison.speed_ups(timed_metric(comparison, options), options.series.as_deref());
    let run = |side: usize| comparison.sides.iter().position(|&other| other == side);
    let factor = |side| overall(&speed_ups, run(side)?);
    let causes = |side| comparison.causes(options.series.as_deref(), |all| overall(all, run(side)?));
    let statuses =
        |side| run(side).map_or(Vec::new(), |run| comparison.status_changes(run, options.series.as_deref()));
    ExperimentRow {
        experiment: comparison.runs[0].header.experiment.clone(),
        factors: (1..sides).map(factor).collect(),
        causes: (1..sides).map(causes).collect(),
        statuses: (1..sides).map(statuses).collect(),
    }
}

fn dots(row: &ExperimentRow) -> factors::FactorRow {
    factors::FactorRow {
        name: row.experiment.clone() + if row.has_other_statuses() { " (statuses differ)" } else { "" },
        by_machine: row.factors.iter().map(|factor| Some(factor.as_ref()?.interval)).collect(),
    }
}

fn table(rows: &[ExperimentRow], names: &[String]) -> Table {
    let cells = |(factor, statuses): (&Option<Factor>, &Vec<StatusChange>)| {
        let [value, range] = Cell::with_range(factor.map(|factor| factor.interval));
        [value, range, change(*factor, statuses).into()]
    };
    let line = |row: &ExperimentRow| {
        let by_machine = row.factors.iter().zip(&row.statuses).flat_map(cells);
        [Cell::from(&row.experiment)].into_iter().chain(by_machine).collect()
    };
    Table {
        key: "summary".into(),
        note: MEANING.into(),
        unit: RATIO.into(),
        groups: vec![3; names.len()],
        rows: rows.iter().map(line).collect(),
        ..by_machine(&["experiment"], names, &["range", "change"])
    }
}
