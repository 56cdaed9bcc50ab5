//! The tables of a run: one row per point and one column per algorithm, with the paper's table below ours.

use indet_analysis::ranking::{AgainstBest, Ranking};
use indet_analysis::{Estimate, estimate, leaders};
use indet_base::files::safe_name;
use indet_base::number::significant;
use indet_config::{Best, Metric, TableSpec, X};
use indet_results::{Input, READ_LIMIT, Status};

use super::table::{Cell, DAGGER, RATIO, Table};
use crate::choices::selection::Selection;
use crate::choices::units::{Unit, base_unit, metric_name};
use crate::sentences::caption::counting_note;
use crate::sentences::marks;
use crate::sentences::remarks::remarks;
use crate::sentences::workload::x_label;

/// A value is marked if its interval reaches further than this share of it; or with one trial, if its noise does.
const UNCERTAIN: f64 = 0.1;

/// The config's tables, after one for the figure's metric if none has it. `--series` overrides theirs.
pub fn of(selection: &Selection) -> Vec<Table> {
    let declared = &selection.run.header.config.tables;
    let shown = TableSpec { metric: selection.metric, ..TableSpec::default() };
    let undeclared = Some(&shown).filter(|_| declared.iter().all(|spec| spec.metric != shown.metric));

    let table = |spec: &TableSpec| {
        let ids = selection.algorithms_among(selection.options.series.as_deref().or(spec.series.as_deref()));
        RunTable { selection, spec, ids }.measured()
    };
    let cells = RunTable { selection, spec: &shown, ids: Vec::new() };
    let winners = selection.is_map().then(|| match selection.relative_to {
        Some(own) => cells.against_best(own),
        None => cells.winners(),
    });
    undeclared
        .into_iter()
        .chain(declared)
        .map(table)
        .chain(winners)
        .chain(variants(selection, &shown))
        .collect()
}

/// The table of the [`rest`](Selection::rest) of a run, if that has anything which the `main` one's lacks.
pub fn of_rest(rest: &Selection, main: &Selection) -> Option<Table> {
    let spec = rest.run.header.config.table(rest.metric).cloned().unwrap_or_default();
    let has_more = spec.series.is_some() || rest.sweeps.iter().any(|points| !main.sweeps.contains(points));
    let spec = TableSpec { metric: rest.metric, title: None, ..spec };
    has_more.then(|| RunTable { selection: rest, spec: &spec, ids: rest.algorithms() }.measured())
}

/// The headers for the algorithms `ids`, and a row for each point that has only its name.
pub(super) fn blank(selection: &Selection, ids: Vec<&str>) -> Table {
    RunTable { selection, spec: &TableSpec::default(), ids }.blank()
}

/// The members of each shown series that is the best of several.
fn variants(selection: &Selection, spec: &TableSpec) -> Vec<Table> {
    let bests = selection.algorithms().into_iter().filter_map(|id| selection.run.header.config.best(id));
    let table = |best: &Best| {
        let table =
            RunTable { selection, spec, ids: selection.algorithms_among(Some(&best.members)) }.measured();
        let title = format!("The variants of {}: {}", selection.names.algorithm(&best.name), table.title);
        Table { key: format!("variants-{}", safe_name(&best.name)), title, ..table }
    };
    bests.map(table).collect()
}

struct RunTable<'a> {
    selection: &'a Selection<'a>,
    spec: &'a TableSpec,
    ids: Vec<&'a str>,
}

impl RunTable<'_> {
    fn measured(&self) -> Table {
        let (header, metric) = (&self.selection.run.header, self.spec.metric);
        let (unit, mut table) = (self.unit(), self.blank());
        // Uncertainty stands once: with the figure's own metric.
        let has_uncertainty =
            metric == header.config.figure.metric && metric.is_timed() && metric != Metric::TextPrep;
        for (row, point) in table.rows.iter_mut().zip(self.selection.points()) {
            let mut cells = self.measured_cells(point, unit);
            if has_uncertainty {
                let reaches = Vec::from_iter(self.ids.iter().map(|id| self.reach(point, id)));
                cells
                    .iter_mut()
                    .zip(&reaches)
                    .for_each(|(cell, &reach)| cell.is_uncertain = reach > Some(UNCERTAIN));
                let widest = reaches.into_iter().flatten().reduce(f64::max);
                cells.push(match header.has_intervals() {
                    true => Cell::number(widest, |reach| format!("±{:.0}%", 100.0 * reach)),
                    false => Cell::number(widest.map(|reach| 1.0 + reach), |noise| format!("{noise:.2}")),
                });
            }
            row.extend(cells);
        }

        let swept = self.x_labels();
        let mut notes = Vec::from_iter((swept.len() > 1).then(|| format!("Swept: {}", swept.join("; "))));
        notes.extend(remarks(self.selection, &self.ids, false));
        notes.extend(metric.needs_counts().then(|| counting_note(header)));
        if has_uncertainty {
            let (name, meaning) = match header.has_intervals() {
                true => ("Interval", "the furthest that a 95% interval of the row reaches"),
                false => ("Noise", "the row's highest median over minimum"),
            };
            table.header.push(name.into());
            table.ids.iter_mut().for_each(|ids| ids.push(name.to_lowercase()));
            notes.push(format!("{name}: {meaning}"));
            if table.rows.iter().flatten().any(|cell| cell.is_uncertain) {
                notes.push(format!(
                    "{DAGGER} marks the values that are uncertain by over {}%",
                    100.0 * UNCERTAIN
                ));
            }
        }
        if metric == Metric::Matches && header.has_intervals() {
            notes.push(
                "Each is the mean over the trials, whose inputs differ; summary.csv has the first trial's"
                    .into(),
            );
        }
        Table {
            key: metric.key(),
            title: self.spec.title.iter().cloned().chain([unit.label(metric)]).collect::<Vec<_>>().join(": "),
            note: Vec::from_iter(notes.into_iter().map(|note| note + ".")).join(" "),
            published: self.published().map(Box::new),
            unit: base_unit(metric).into(),
            tells_uncertainty: has_uncertainty,
            ..table
        }
    }

    fn list(&self, ids: &[&str]) -> Cell {
        Cell::named(self.selection.names.list(ids), ids.join(" "))
    }

    /// The cells of a map, in words.
    fn winners(&self) -> Table {
        let (selection, ids, mut table) = (self.selection, self.selection.algorithms(), self.blank());
        for (row, point) in table.rows.iter_mut().zip(selection.points()) {
            let ranking = Ranking::at(selection.run, selection.metric, point, &ids);
            let (leaders, next) =
                ranking.map_or_else(Default::default, |ranking| (ranking.leaders, ranking.runner_up));
            let (winner, ties) = leaders.split_at(leaders.len().min(1));
            let [margin, range] = Cell::with_range(next.as_ref().map(|next| next.margin));
            row.extend([
                self.list(winner),
                self.list(next.map(|next| next.id).as_slice()),
                margin,
                range,
                self.list(ties),
            ]);
        }
        let title = format!("The winners in {}", metric_name(selection.metric).to_lowercase());
        // Few cells have ties, and their lists are long, so they are the first to stand apart.
        table.groups = vec![4, 1];
        self.of_map(table, "winners", title, &["Winner", "Next", "Margin", "Range", "Ties"])
    }

    /// The cells, in words, of a map of one algorithm against its best rival.
    fn against_best(&self, own: &str) -> Table {
        let (selection, ids, mut table) = (self.selection, self.selection.algorithms(), self.blank());
        for (row, point) in table.rows.iter_mut().zip(selection.points()) {
            let against = AgainstBest::at(selection.run, selection.metric, point, own, &ids);
            row.push(self.list(against.as_ref().map(|against| against.rival).as_slice()));
            row.extend(Cell::with_range(against.map(|against| against.margin)));
        }
        let (own, metric) = (selection.names.algorithm(own), metric_name(selection.metric).to_lowercase());
        let title = format!("How many times better {own} is than its best rival, in {metric}");
        self.of_map(table, "rivals", title, &["Rival", "Margin", "Range"])
    }

    fn of_map(&self, mut table: Table, key: &str, title: String, columns: &[&str]) -> Table {
        table.header.extend(columns.iter().map(|&column| column.into()));
        table.ids.iter_mut().for_each(|ids| ids.extend(columns.iter().map(|column| column.to_lowercase())));
        Table { key: key.into(), title, unit: RATIO.into(), ..table }
    }

    /// The headers, and the cells that name each row.
    fn blank(&self) -> Table {
        let (header, names) = (&self.selection.run.header, self.selection.names);
        let x_label = match &self.x_labels()[..] {
            [only] => only.clone(),
            _ => "Swept value".into(),
        };
        let mut y_labels: Vec<_> = self
            .selection
            .points()
            .filter_map(|point| Some(header.sweep(point)?.by.as_ref()?.label()))
            .collect();
        y_labels.dedup();
        let is_kept = [header.config.has_named_panels(), !y_labels.is_empty(), true];
        let row = |point: usize| {
            let Input { x, y, .. } = &header.inputs[point];
            let labels = [
                self.selection.panel_name(&[point]).into(),
                Cell::named(
                    header.y_name(point).unwrap_or_default(),
                    y.as_ref().map_or(String::new(), X::to_string),
                ),
                Cell::named(header.x_name(point), x),
            ];
            kept(labels, is_kept)
        };

        let titles = kept(["Panel".into(), y_labels.join("; "), x_label], is_kept);
        let keys = kept(["panel", "y", "x"].map(String::from), is_kept);
        Table {
            labels: titles.len(),
            header: titles.into_iter().chain(self.ids.iter().map(|id| names.algorithm(id))).collect(),
            ids: Some(keys.into_iter().chain(self.ids.iter().map(|&id| id.into())).collect()),
            rows: self.selection.points().map(row).collect(),
            marks: marks::of_run(self.selection.run),
            ..Table::default()
        }
    }

    fn x_labels(&self) -> Vec<String> {
        let mut labels: Vec<_> =
            self.selection.points().map(|point| x_label(&self.selection.run.header, point)).collect();
        labels.dedup();
        labels
    }

    fn estimates(&self, point: usize) -> Vec<Option<Estimate>> {
        self.ids.iter().map(|id| estimate(self.selection.run, self.spec.metric, point, id)).collect()
    }

    /// The unit that suits the median of the values.
    fn unit(&self) -> Unit {
        let estimates = self.selection.points().flat_map(|point| self.estimates(point)).flatten();
        let mut values: Vec<_> = estimates.map(|estimate| estimate.value()).collect();
        values.sort_by(f64::total_cmp);
        Unit::suiting(self.spec.metric, values.get(values.len() / 2).copied().unwrap_or(1.0))
    }

    fn measured_cells(&self, point: usize, unit: Unit) -> Vec<Cell> {
        let estimates = self.estimates(point);
        let cell =
            |(estimate, id): (&Option<Estimate>, &&str)| match self.selection.run.measurement(point, id) {
                Some(measurement) if measurement.status != Status::Ok => Cell::gap(measurement.status),
                _ => Cell::number(estimate.as_ref().map(Estimate::value), |value| {
                    significant(value / unit.size)
                }),
            };
        self.marked(estimates.iter().zip(&self.ids).map(cell).collect(), estimates)
    }

    fn marked(&self, mut cells: Vec<Cell>, estimates: Vec<Option<Estimate>>) -> Vec<Cell> {
        let competes = |id: &str| id != READ_LIMIT && self.spec.metric != Metric::Matches;
        let candidates =
            estimates.into_iter().zip(&self.ids).map(|(estimate, id)| estimate.filter(|_| competes(id)));
        let leaders = leaders(self.spec.metric, &Vec::from_iter(candidates));
        cells.iter_mut().zip(leaders).for_each(|(cell, is_best)| cell.is_best = is_best);
        cells
    }

    /// The share of a value by which its interval exceeds it; or with one trial, the median total time its minimum.
    fn reach(&self, point: usize, id: &str) -> Option<f64> {
        let run = self.selection.run;
        if !run.header.has_intervals() {
            return Some(run.measurement(point, id)?.noise()? - 1.0);
        }
        let interval = estimate(run, self.spec.metric, point, id)?.interval();
        Some(interval.high / interval.value - 1.0)
    }

    fn published(&self) -> Option<Table> {
        // A paper's 4.0 and 0.10 lose their zeros on the way through a number.
        let fraction = |value: &X| Some(value.number()?.to_string().split_once('.')?.1.len());
        let decimals = self.spec.published.values().flatten().filter_map(fraction).max().unwrap_or(0);
        let cell = |value: &Option<&X>| match value {
            Some(X::Name(name)) => Cell::named(name.replace('-', "–"), ""),
            Some(X::Number(number)) => Cell::number(Some(*number), |number| format!("{number:.decimals$}")),
            whole => Cell::number(whole.and_then(X::number), |number| number.to_string()),
        };

        let (mut table, mut has_values) = (self.blank(), false);
        for (row, point) in table.rows.iter_mut().zip(self.selection.points()) {
            let mut values: Vec<_> = self.ids.iter().map(|id| self.spec.published_at(id, point)).collect();
            if values.iter().flatten().all(|value| value.to_string() == "-") {
                values.fill(None);
            }
            has_values |= values.iter().any(Option::is_some);
            let estimates =
                values.iter().map(|value| value.and_then(X::number).map(Estimate::exact)).collect();
            row.extend(self.marked(values.iter().map(cell).collect(), estimates));
        }
        let unit = self.spec.published_as.clone().unwrap_or("in the paper's unit".into());
        (has_values && !self.selection.options.no_published).then(|| Table {
            title: format!("As published ({unit})"),
            unit,
            marks: String::new(),
            ..table
        })
    }
}

/// Of the three columns that can name a row, those that the table has.
fn kept<T>(columns: [T; 3], is_kept: [bool; 3]) -> Vec<T> {
    columns.into_iter().zip(is_kept).filter_map(|(column, is_kept)| is_kept.then_some(column)).collect()
}
