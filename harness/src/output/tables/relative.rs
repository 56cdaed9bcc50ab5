//! The tables that a paper prints: each algorithm over a rival, at each point of a run or on each machine.

use super::points;
use super::table::{Cell, Table};
use crate::analysis::relative::{RatiosToRival, Relative};
use crate::basics::lists::distinct;
use crate::basics::number::ratio;
use crate::output::choices::selection::{RivalRatios, Selection};
use crate::output::choices::units::metric_name;
use crate::output::sentences::caption::warnings;
use crate::results::Interval;

fn for_people(interval: Option<Interval>) -> Cell {
    interval.map_or("–".into(), |interval| interval.shown(ratio).into())
}

fn record(labels: &[&str], Interval { value, low, high }: Interval) -> Vec<Cell> {
    labels
        .iter()
        .map(Cell::from)
        .chain([value, low, high].map(|number| format!("{number:.6}").into()))
        .collect()
}

fn how_to_read(selection: &Selection, rival: &str) -> String {
    let range =
        if selection.run.header.has_intervals() { "95% intervals" } else { "the range of timing noise" };
    let side = if selection.metric.is_higher_better() { "above" } else { "below" };
    format!("with {range}; {side} 1 is better than {rival}.")
}

/// The table of ratios for one run, if `--relative-to` asks for it.
pub fn of_run(selection: &Selection) -> Option<Table> {
    let RivalRatios { rival, by_algorithm } = selection.rival_ratios()?;
    let by_rival = Vec::from_iter(by_algorithm.into_iter().filter_map(|(id, ratios)| Some((id, ratios?))));
    let mut table = points::blank(selection, by_rival.iter().map(|(id, _)| *id).collect());
    for (row, point) in table.rows.iter_mut().zip(selection.points()) {
        let at_point = |ratios: &RatiosToRival| {
            ratios.by_point.iter().find(|(own, _)| *own == point).map(|(_, ratio)| *ratio)
        };
        row.extend(by_rival.iter().map(|(_, ratios)| for_people(at_point(ratios))));
    }
    if table.rows.len() > 1 {
        let mut last = vec![Cell::default(); table.labels];
        last[0] = "Geometric mean".into();
        last.extend(by_rival.iter().map(|(_, ratios)| for_people(Some(ratios.mean))));
        table.rows.push(last);
    }

    let header = ["algorithm", "panel", "x", "ratio", "low", "high"].map(String::from).into();
    let mut for_programs = Table { header, labels: 3, ..Table::default() };
    for (id, RatiosToRival { by_point, mean }) in &by_rival {
        for &(point, ratio) in by_point {
            let (panel, x) =
                (selection.sweep_name(&[point]), selection.run.header.inputs[point].x.to_string());
            for_programs.rows.push(record(&[id, &panel, &x], ratio));
        }
        for_programs.rows.push(record(&[id, "", "all"], *mean));
    }

    let rival = selection.names.algorithm(rival);
    let mut note = format!("Ratios, {}", how_to_read(selection, &rival));
    note.extend(warnings(selection.run).iter().map(|warning| format!(" {warning}.")));
    (!by_rival.is_empty()).then(|| Table {
        key: "relative".into(),
        title: format!("{} relative to {rival}", metric_name(selection.metric)),
        note,
        for_programs: Some(for_programs.into()),
        ..table
    })
}

/// The ratios of a comparison, which its table and its figure both show.
pub struct Ratios<'a> {
    pub title: String,
    pub note: String,
    /// The id of each algorithm, with its ratios.
    pub rows: Vec<(&'a str, Relative)>,
}

impl<'a> Ratios<'a> {
    /// Absent unless there is a rival to divide by. The `sides` have the same points, and `machines` are their names.
    pub fn of(sides: &[Selection<'a>], machines: &[String]) -> Option<Self> {
        let (base, rival) = (&sides[0], sides[0].relative_to?);
        let runs = Vec::from_iter(sides.iter().map(|side| (side.run, Vec::from_iter(side.points()))));
        let ids = distinct(
            sides.iter().flat_map(Selection::algorithms).filter(|id| !id.eq_ignore_ascii_case(rival)),
        );
        let mut rows =
            Vec::from_iter(ids.into_iter().map(|id| (id, Relative::of(&runs, base.metric, id, rival))));
        rows.retain(|(_, relative)| relative.points > 0);

        let (all, rival) = (base.points().count(), base.names.algorithm(rival));
        let values = if all == 1 { "Ratios".into() } else { format!("Geometric means over {all} points") };
        let mut note = format!("{values}, {}", how_to_read(base, &rival));
        for (id, Relative { points, .. }) in rows.iter().filter(|(_, relative)| relative.points < all) {
            note += &format!(" {} has only {points} of them.", base.names.algorithm(id));
        }
        for (side, machine) in sides.iter().zip(machines) {
            note.extend(warnings(side.run).iter().map(|warning| format!(" {warning}: {machine}.")));
        }
        (!rows.is_empty()).then(|| Self {
            title: format!("{} relative to {rival}", metric_name(base.metric)),
            note,
            rows,
        })
    }

    pub fn table(&self, base: &Selection, machines: &[String]) -> Table {
        let header = ["algorithm", "machine", "ratio", "low", "high"].map(String::from).into();
        let (mut for_programs, mut rows) = (Table { header, labels: 2, ..Table::default() }, Vec::new());
        for (id, Relative { by_run, .. }) in &self.rows {
            let mut row = vec![Cell::from(base.names.algorithm(id))];
            for (machine, interval) in machines.iter().zip(by_run) {
                row.push(for_people(*interval));
                for_programs.rows.extend(interval.map(|interval| record(&[id, machine], interval)));
            }
            rows.push(row);
        }
        Table {
            key: "relative".into(),
            title: self.title.clone(),
            note: self.note.clone(),
            header: [&["Algorithm".to_owned()], machines].concat(),
            labels: 1,
            rows,
            for_programs: Some(for_programs.into()),
            ..Table::default()
        }
    }
}
