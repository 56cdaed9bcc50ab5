//! Each algorithm's speed-up from one run to another.

use indet_analysis::machines::disturbance::Uncertainty;
use indet_analysis::machines::{Causes, Factor, RunComparison, SpeedChange, SpeedUp, StatusChange};
use indet_base::number::significant;
use indet_config::Metric;
use indet_results::Run;
use itertools::Itertools;

use super::table::{Cell, RATIO, Table};
use crate::choices::names::Names;
use crate::choices::selection::ResolvedOptions;
use crate::choices::units::metric_name;
use crate::sentences::caption::range_name;
use crate::sentences::marks;

/// The time that the speed-ups are about.
pub fn timed_metric(comparison: &RunComparison, options: &ResolvedOptions) -> Metric {
    match options.metric.unwrap_or(comparison.runs[0].header.config.figure.metric) {
        Metric::Throughput | Metric::Search => Metric::Search,
        Metric::Prep => Metric::Prep,
        Metric::Cycles => Metric::Cycles,
        _ => Metric::Total,
    }
}

pub fn of(comparison: &RunComparison, names: &[String], options: &ResolvedOptions) -> Table {
    let metric = timed_metric(comparison, options);
    let all = comparison.speed_ups(metric, options.series.as_deref());
    let in_cycles = comparison.speed_ups(Metric::Cycles, options.series.as_deref());
    let mut note = key("the points", comparison.runs[0]);
    note += " Only algorithms with every point are ranked, and a rank changes only where two have clearly traded places.";
    for side in (1..names.len()).filter(|&side| comparison.is_alike(side)) {
        if in_cycles.iter().any(|speed_up| speed_up.factor(side).shows_a_change()) {
            note += &format!(
                " Warning: {} and {} are described alike, so the cause may be other work in the shared cache.",
                names[0], names[side]
            );
        }
    }
    let causes = |speed_up: &SpeedUp| {
        let only = [speed_up.algorithm.to_owned()];
        comparison.causes(Some(&only), |alone, side| Some(alone.first()?.factor(side)))
    };
    let printed = Names::new(&comparison.runs[0].header.config, options);
    let table = Table {
        key: "speed-up".into(),
        title: format!("Speed-up over {} in {}", names[0], metric_name(metric).to_lowercase()),
        note,
        marks: marks::of_runs(comparison.runs.iter().copied().zip(names)),
        unit: RATIO.into(),
        // The number of points stands with the first machine.
        groups: (1..names.len()).map(|side| 4 + usize::from(side == 1)).collect(),
        rows: all.iter().map(|speed_up| speed_up_row(comparison, speed_up, printed)).collect(),
        ..by_machine(&["algorithm", "points"], &names[1..], &["range", "rank", "change"])
    };
    with_causes(table, &names[1..], &Vec::from_iter(all.iter().map(causes)))
}

/// A table with the `first` columns, and for each of the machines `names` one for its speed-up and the `others`.
pub fn by_machine(first: &[&str], names: &[String], others: &[&str]) -> Table {
    let headings = |is_qualified: bool| {
        let of_machine = |name: &String| {
            let whose = if is_qualified { whose(name, names) } else { String::new() };
            let others = others.iter().map(|column| whose.clone() + column);
            [name.clone()].into_iter().chain(others).collect_vec()
        };
        first.iter().map(|&column| column.into()).chain(names.iter().flat_map(of_machine)).collect()
    };
    Table { header: headings(false), ids: Some(headings(true)), labels: 1, ..Table::default() }
}

/// What tells the columns of the machine called `name` from those of the other `names`.
fn whose(name: &str, names: &[String]) -> String {
    if names.len() > 1 { format!("{name}: ") } else { String::new() }
}

/// Adds columns for each of the runs `names`, if any row has `causes`.
pub fn with_causes(mut table: Table, names: &[String], causes: &[Vec<Option<Causes>>]) -> Table {
    if causes.iter().flatten().all(Option::is_none) {
        return table;
    }
    for (side, name) in names.iter().enumerate() {
        let columns =
            ["in cycles", "range in cycles", "clock", "cause"].map(|column| whose(name, names) + column);
        table.ids.iter_mut().chain([&mut table.header]).for_each(|header| header.extend(columns.clone()));
        table.groups.push(4);
        for (row, causes) in table.rows.iter_mut().zip(causes) {
            row.extend(Cell::with_range(causes[side].map(|causes| causes.cycles.interval)));
            row.push(Cell::number(causes[side].map(|causes| causes.clock.interval.value), significant));
            row.push(causes[side].map(cause).unwrap_or_default());
        }
    }
    table.note += " The speed-up in total time is that in cycles times that of the clock.";
    table
}

fn cause(Causes { cycles, clock }: Causes) -> Cell {
    let word = |factor: Factor, better, worse| match factor.change {
        SpeedChange::Faster => Some(better),
        SpeedChange::Slower => Some(worse),
        _ => None,
    };
    let words = [word(cycles, "fewer cycles", "more cycles"), word(clock, "faster clock", "slower clock")];
    match words.into_iter().flatten().join(", ") {
        none if none.is_empty() => change_name(cycles.change),
        words => words.into(),
    }
}

/// How to read speed-ups that are geometric means over `what`.
pub fn key(what: &str, base: &Run) -> String {
    format!(
        "Geometric means over {what}; above 1 is faster. The range is {}, and at least what two runs on one machine \
        differ by. If other work may have shared the core, the range allows for that too.",
        range_name(&base.header)
    )
}

fn speed_up_row(comparison: &RunComparison, speed_up: &SpeedUp, names: Names) -> Vec<Cell> {
    let id = speed_up.algorithm;
    let mut row = vec![Cell::named(names.algorithm(id), id), speed_up.points.into()];
    for side in 1..comparison.runs.len() {
        let (factor, ranks) = (speed_up.factor(side), speed_up.ranks.as_ref());
        row.extend(Cell::with_range(Some(factor.interval)));
        let ranks = ranks.map(|ranks| [ranks[0] as f64, ranks[side] as f64]);
        row.push(Cell::pair(ranks, ["before", "after"], |ranks| ranks.iter().dedup().join(" → ")));
        row.push(change(Some(factor), &comparison.status_changes(side, Some(std::slice::from_ref(id)))));
    }
    row
}

/// What a speed-up shows. It covers only the points that have times in both runs, so a change of status comes first.
pub fn change(factor: Option<Factor>, statuses: &[StatusChange]) -> Cell {
    let ways = statuses.iter().map(|change| format!("{} → {}", change.before, change.after));
    match ways.unique().join(", ") {
        none if none.is_empty() => factor.map(|factor| change_name(factor.change)).unwrap_or_default(),
        ways => ways.into(),
    }
}

fn change_name(change: SpeedChange) -> Cell {
    match change {
        SpeedChange::Faster => "faster".into(),
        SpeedChange::Slower => "slower".into(),
        SpeedChange::NoneShown => Cell::named("not significant".into(), "none shown"),
        SpeedChange::Unknown(Uncertainty::Busy) => "unknown: busy".into(),
        SpeedChange::Unknown(Uncertainty::NotClean) => "unknown: not clean".into(),
        SpeedChange::Unknown(Uncertainty::NotProbed) => "unknown: not probed".into(),
    }
}
