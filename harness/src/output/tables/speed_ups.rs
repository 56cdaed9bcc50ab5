//! Each algorithm's speed-up from one run to another.

use super::table::{Cell, Table};
use crate::analysis::machines::disturbance::Uncertainty;
use crate::analysis::machines::{Causes, Factor, RunComparison, SpeedChange, SpeedUp};
use crate::basics::number::significant;
use crate::config::Metric;
use crate::output::choices::names::Names;
use crate::output::choices::options::FigureOptions;
use crate::output::choices::units::metric_name;
use crate::output::sentences::caption::warnings;
use crate::results::{Interval, Run};

/// The time that the speed-ups are about.
pub fn timed_metric(comparison: &RunComparison, options: &FigureOptions) -> Metric {
    match options.metric.unwrap_or(comparison.runs[0].header.config.figure.metric) {
        Metric::Throughput | Metric::Search => Metric::Search,
        Metric::Prep => Metric::Prep,
        Metric::Cycles => Metric::Cycles,
        _ => Metric::Total,
    }
}

pub fn of(comparison: &RunComparison, names: &[String], options: &FigureOptions) -> Table {
    let metric = timed_metric(comparison, options);
    let all = comparison.speed_ups(metric, options.series.as_deref());
    let in_cycles = comparison.speed_ups(Metric::Cycles, options.series.as_deref());
    let mut note = speed_up_note(&comparison.runs, names);
    for side in (1..names.len()).filter(|&side| comparison.is_alike(side)) {
        let mut changes = in_cycles.iter().map(|speed_up| speed_up.factor(side).change);
        if changes.any(|change| matches!(change, SpeedChange::Faster | SpeedChange::Slower)) {
            note += &format!(
                " Warning: {} and {} are described alike, so the cause may be a neighbour in the shared cache.",
                names[0], names[side]
            );
        }
    }
    let columns =
        names[1..].iter().flat_map(|name| [name.as_str(), "range", "rank", "change"].map(String::from));
    let causes = |speed_up: &SpeedUp| {
        let only = [speed_up.algorithm.to_owned()];
        let of_side = |side| comparison.causes(Some(&only), |alone| Some(alone.first()?.factor(side)));
        (1..names.len()).map(of_side).collect()
    };
    let table = Table {
        key: "speed-up".into(),
        title: format!("Speed-up over {} in {}", names[0], metric_name(metric).to_lowercase()),
        note,
        header: ["algorithm".into(), "points".into()].into_iter().chain(columns).collect(),
        labels: 1,
        // The number of points stands with the first machine.
        groups: (1..names.len()).map(|side| 4 + usize::from(side == 1)).collect(),
        rows: all.iter().map(|speed_up| speed_up_row(comparison, speed_up)).collect(),
        ..Table::default()
    };
    let for_programs = with_causes(table, &names[1..], &Vec::from_iter(all.iter().map(causes)));

    let mut table = for_programs.clone();
    let printed = Names::new(&comparison.runs[0].header.config, options);
    table.rows.iter_mut().for_each(|row| row[0] = printed.algorithm(&row[0].text).into());
    Table { for_programs: Some(for_programs.into()), ..table }
}

/// Adds columns for each of the runs `names`, if any row has `causes`.
pub fn with_causes(mut table: Table, names: &[String], causes: &[Vec<Option<Causes>>]) -> Table {
    if causes.iter().flatten().all(Option::is_none) {
        return table;
    }
    for (side, name) in names.iter().enumerate() {
        let whose = if names.len() > 1 { format!("{name}: ") } else { String::new() };
        table
            .header
            .extend(["in cycles", "range in cycles", "clock", "cause"].map(|column| whose.clone() + column));
        table.groups.push(4);
        for (row, causes) in table.rows.iter_mut().zip(causes) {
            row.extend(causes[side].map_or_else(Default::default, cause_cells));
        }
    }
    table.note += " The speed-up in total time is that in cycles times that of the clock.";
    table
}

fn cause_cells(Causes { cycles, clock }: Causes) -> [Cell; 4] {
    let word = |factor: Factor, better, worse| match factor.change {
        SpeedChange::Faster => Some(better),
        SpeedChange::Slower => Some(worse),
        _ => None,
    };
    let words = [word(cycles, "fewer cycles", "more cycles"), word(clock, "faster clock", "slower clock")];
    let cause = match Vec::from_iter(words.into_iter().flatten()).join(", ") {
        none if none.is_empty() => change_cell(cycles.change),
        words => words.into(),
    };
    let [value, range] = factor_cells(cycles.interval);
    [value, range, significant(clock.interval.value).into(), cause]
}

fn speed_up_note(runs: &[&Run], names: &[String]) -> String {
    let range = if runs[0].header.has_intervals() { "the 95% interval" } else { "what noise leaves open" };
    let mut note = format!(
        "Geometric means over the points; above 1 is faster. The range is {range}, and at least what two runs on \
        one machine differ by. Where samples are not known to be clean, it also covers a neighbour that took half of \
        the core. Only algorithms with every point are ranked, and a rank changes only where two have clearly traded places."
    );
    for (run, name) in runs.iter().zip(names) {
        note.extend(warnings(run).iter().map(|warning| format!(" {warning}: {name}.")));
    }
    note
}

fn speed_up_row(comparison: &RunComparison, speed_up: &SpeedUp) -> Vec<Cell> {
    let mut row = vec![Cell::from(speed_up.algorithm), speed_up.points.into()];
    for side in 1..comparison.runs.len() {
        let factor = speed_up.factor(side);
        row.extend(factor_cells(factor.interval));
        row.push(match &speed_up.ranks {
            None => Cell::default(),
            Some(ranks) if ranks[0] == ranks[side] => ranks[0].into(),
            Some(ranks) => format!("{} → {}", ranks[0], ranks[side]).into(),
        });
        row.push(change_cell(factor.change));
    }
    row
}

/// The value, and its range.
pub fn factor_cells(Interval { value, low, high }: Interval) -> [Cell; 2] {
    [significant(value).into(), format!("{} to {}", significant(low), significant(high)).into()]
}

pub fn change_cell(change: SpeedChange) -> Cell {
    Cell::from(match change {
        SpeedChange::Faster => "faster",
        SpeedChange::Slower => "slower",
        SpeedChange::NoneShown => "none shown",
        SpeedChange::Unknown(Uncertainty::Busy) => "unknown: busy",
        SpeedChange::Unknown(Uncertainty::NotClean) => "unknown: not clean",
        SpeedChange::Unknown(Uncertainty::NotProbed) => "unknown: not probed",
    })
}
