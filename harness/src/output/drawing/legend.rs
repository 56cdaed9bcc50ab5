//! The one legend of a figure.

use super::chart::{Chart, Form, Point, Rule};
use super::lettering::{Lines, ROW, height, widest, wrap};
use super::series_style::SeriesStyle;

/// In font sizes: the length of a sample, the way from its start to its name, and the gap between columns.
pub const SAMPLE: f64 = 2.6;
pub const INDENT: f64 = SAMPLE + 0.4;
const GAP: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct Key<'a> {
    pub name: &'a str,
    pub style: SeriesStyle,
    pub form: Form,
}

pub struct Entry<'a> {
    pub key: Key<'a>,
    pub name: Lines,
    /// The start of its sample, at the middle of its first line.
    pub at: Point,
}

#[derive(Default)]
pub struct Legend<'a> {
    pub entries: Vec<Entry<'a>>,
    pub width: f64,
    pub height: f64,
}

/// Each series and rule that has a name, once.
pub fn keys(chart: &Chart) -> Vec<Key<'_>> {
    let mut all = Vec::new();
    for panel in &chart.panels {
        all.extend(panel.series.iter().map(|one| Key {
            name: &one.name,
            style: one.style,
            form: panel.form,
        }));
    }
    let rules = chart.panels.iter().flat_map(|panel| &panel.rules);
    all.extend(rules.map(|rule| Key { name: &rule.name, style: Rule::STYLE, form: Form::Lines }));

    let mut keys: Vec<Key> = Vec::new();
    for key in all.into_iter().filter(|key| !key.name.is_empty()) {
        match keys.iter_mut().find(|other| (other.name, other.style) == (key.name, key.style)) {
            // A line's sample shows its dot too.
            Some(same) if key.form == Form::Lines => same.form = Form::Lines,
            Some(_) => {}
            None => keys.push(key),
        }
    }
    keys
}

impl<'a> Legend<'a> {
    /// In as few rows as fit the `room`.
    pub fn in_rows(keys: &[Key<'a>], em: f64, room: f64) -> Self {
        let with_rows = |rows| Self::in_columns(keys, keys.len().div_ceil(rows), em, room);
        let fitting = (1..keys.len()).map(with_rows).find(|legend| legend.width <= room);
        fitting.unwrap_or_else(|| Self::in_columns(keys, 1, em, room))
    }

    /// With its top left corner at the origin. No column is wider than `room`.
    pub fn in_columns(keys: &[Key<'a>], columns: usize, em: f64, room: f64) -> Self {
        let names: Vec<_> = keys.iter().map(|key| wrap(key.name, em, room - INDENT * em)).collect();
        let mut lefts = vec![0.0];
        for column in 0..columns {
            let names = names.iter().skip(column).step_by(columns).flatten();
            lefts.push(lefts[column] + widest(names, em) + (INDENT + GAP) * em);
        }

        let mut legend = Self { width: lefts[columns] - GAP * em, ..Self::default() };
        for (keys, names) in keys.chunks(columns).zip(names.chunks(columns)) {
            for ((&key, name), &left) in keys.iter().zip(names).zip(&lefts) {
                legend.entries.push(Entry {
                    key,
                    name: name.clone(),
                    at: (left, legend.height + ROW * em / 2.0),
                });
            }
            legend.height += names.iter().map(|name| height(name, em)).fold(ROW * em, f64::max) + 0.1 * em;
        }
        legend
    }

    pub fn moved(mut self, (right, down): Point) -> Self {
        self.entries.iter_mut().for_each(|Entry { at, .. }| *at = (at.0 + right, at.1 + down));
        self
    }
}
