//! One sweep of a run, as one panel shows it.

use crate::analysis::replay::checked_model;
use crate::analysis::{Estimate, estimate, estimate_in};
use crate::basics::escape::one_line;
use crate::config::{self, Basis, Metric};
use crate::output::choices::selection::Selection;
use crate::output::drawing::{Axis, Form, Mark, Panel, Rule, Series, SeriesStyle, Shape};
use crate::results::{Interval, Run};

/// The dots of a category stand side by side: this far apart at most, and over this much of its width.
const DOT_STEP: f64 = 0.16;
const DOTS_WIDTH: f64 = 0.8;

/// An x axis, the size of its unit, and where each point lies on it.
pub struct XScale {
    pub axis: Axis,
    pub unit: f64,
    pub places: Vec<f64>,
}

/// A y axis, and the size of its unit.
#[derive(Clone)]
pub struct YScale {
    pub axis: Axis,
    pub unit: f64,
}

/// Where values come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Published,
    Modelled,
    Measured,
}

impl Source {
    /// For a figure whose series are the sources.
    pub const fn style(self) -> SeriesStyle {
        match self {
            Self::Published => {
                SeriesStyle { colour: [90; 3], dash: &[1.0, 1.5], marker: Some((Shape::Square, false)) }
            }
            Self::Modelled => SeriesStyle {
                colour: [213, 94, 0],
                dash: &[4.0, 2.0],
                marker: Some((Shape::Triangle, false)),
            },
            Self::Measured => {
                SeriesStyle { colour: [0, 114, 178], dash: &[], marker: Some((Shape::Circle, true)) }
            }
        }
    }

    /// In nanoseconds and the like, or in the paper's own unit.
    pub fn estimate(self, run: &Run, metric: Metric, point: usize, id: &str) -> Option<Estimate> {
        match self {
            Self::Published => {
                let value = run.header.config.table(metric)?.published_value(id, point)?;
                (value > 0.0).then(|| Estimate::exact(value))
            }
            Self::Modelled => estimate_in(checked_model(run, metric)?, run, metric, point, id),
            Self::Measured => estimate(run, metric, point, id),
        }
    }
}

#[derive(Clone)]
pub struct View<'a> {
    pub selection: &'a Selection<'a>,
    pub points: &'a [usize],
    pub source: Source,
    pub relative_to: Option<&'a str>,
    pub title: String,
}

impl<'a> View<'a> {
    /// Its title is the panel's name, followed by `origin` if that is not empty.
    pub fn new(selection: &'a Selection<'a>, points: &'a [usize], source: Source, origin: &str) -> Self {
        let parts = [selection.sweep_name(points), one_line(origin)];
        let title = Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(": ");
        Self { selection, points, source, relative_to: selection.relative_to, title }
    }

    /// A ratio's interval is paired by trial.
    pub fn value(&self, point: usize, id: &str) -> Option<Interval> {
        let estimate = |id| self.source.estimate(self.selection.run, self.selection.metric, point, id);
        let own = estimate(id)?;
        let interval = match self.relative_to {
            Some(base) if base.eq_ignore_ascii_case(id) => Estimate::exact(1.0).interval(),
            Some(base) => (&own / &estimate(base)?).interval(),
            None => own.interval(),
        };
        Some(if self.selection.draws_intervals() {
            interval
        } else {
            Estimate::exact(interval.value).interval()
        })
    }

    pub fn values(&self) -> Vec<Interval> {
        let ids = self.selection.algorithms();
        self.points.iter().flat_map(|&point| ids.iter().filter_map(move |id| self.value(point, id))).collect()
    }

    pub fn panel(&self, x: XScale, y: YScale, style_of: impl Fn(&str) -> SeriesStyle) -> Panel {
        let mut ids = self.selection.algorithms();
        ids.retain(|id| self.points.iter().any(|&point| self.value(point, id).is_some()));
        let mut order: Vec<_> = x.places.iter().copied().zip(self.points.iter().copied()).collect();
        order.sort_by(|(one, _), (other, _)| one.total_cmp(other));

        let form = if x.axis.has_categories { Form::Dots } else { Form::Lines };
        let step = if form == Form::Dots { DOT_STEP.min(DOTS_WIDTH / ids.len() as f64) } else { 0.0 };
        let mut series = Vec::new();
        for (index, id) in ids.iter().enumerate() {
            let offset = step * (index as f64 - (ids.len() - 1) as f64 / 2.0);
            let mark = |&(place, point): &(f64, usize)| {
                let Interval { value, low, high } = self.value(point, id)?;
                let at = |value: f64| (place + offset, value / y.unit);
                Some(Mark { at: at(value), interval: (low < high).then(|| [at(low), at(high)]) })
            };
            let name = self.selection.names.algorithm(id);
            series.push(Series { name, style: style_of(id), marks: order.iter().map(mark).collect() });
        }
        // As in the papers, the legend follows the ends of the curves.
        if form == Form::Lines {
            let end = |series: &Series| series.marks.iter().flatten().last().map_or(0.0, |mark| mark.at.1);
            series.sort_by(|one, other| end(other).total_cmp(&end(one)));
        }
        Panel {
            title: self.title.clone(),
            rules: self.crossovers(&x.axis, x.unit),
            x: x.axis,
            y: y.axis,
            form,
            series,
            tiles: Vec::new(),
        }
    }

    /// Where the config's claims have two curves cross.
    pub fn crossovers(&self, x: &Axis, unit: f64) -> Vec<Rule> {
        let header = &self.selection.run.header;
        if self.selection.options.no_published || x.has_categories {
            return Vec::new();
        }
        let (panel, mut rules) = (header.inputs[self.points[0]].panel, Vec::new());
        for claim in header.config.claims.iter().filter(|claim| claim.metric == self.selection.metric) {
            let is_meant = header.is_in_a_sweep_of(self.points[0], claim);
            if let (config::Form::Crossover { at, .. }, true) = (&claim.form, is_meant) {
                let whose = if claim.basis == Basis::Ours { "Claimed" } else { "Paper’s" };
                rules.push(Rule {
                    name: format!("{whose} crossover, {}", header.shown_x(panel, *at)),
                    x: at / unit,
                });
            }
        }
        rules
    }
}
