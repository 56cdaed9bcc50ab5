//! The ratio of a claim's two sides along a sweep, which shows who wins by the side of 1 that it is on.

use indet_analysis::ValueSource;
use indet_base::Result;
use indet_base::escape::one_line;
use indet_config::{Claim, Pair};
use indet_drawing::{Axis, Mark, Panel, PlotType, Series, SeriesStyle, Shape};
use indet_results::Interval;

use super::scales::{extent, ratio_axis, x_scale};
use super::view::{View, XScale, YScale};
use crate::choices::names::Names;

const LEVEL: SeriesStyle = SeriesStyle::new([0; 3], &[], None);

/// The style of a source, in a figure that has a series for each.
pub fn style_of(source: ValueSource) -> SeriesStyle {
    let (colour, dash, marker): (_, &[f64], _) = match source {
        ValueSource::Published => ([90; 3], &[1.0, 1.5], (Shape::Square, false)),
        ValueSource::Modelled(_) => ([213, 94, 0], &[4.0, 2.0], (Shape::Triangle, false)),
        ValueSource::Measured => ([0, 114, 178], &[], (Shape::Circle, true)),
    };
    SeriesStyle::new(colour, dash, Some(marker))
}

/// The ratios along one sweep.
pub struct RatioCurve {
    pub name: String,
    pub style: SeriesStyle,
    /// At each point, if both sides have a value there.
    pub ratios: Vec<Option<Interval>>,
}

impl RatioCurve {
    pub fn values(&self) -> impl Iterator<Item = Interval> {
        self.ratios.iter().flatten().copied()
    }

    fn series(&self, x: &XScale) -> Series {
        let mark =
            |(&place, &ratio): (&f64, &Option<Interval>)| Some(Mark::of(ratio?, |value| (place, value)));
        let mut marks: Vec<_> = x.places.iter().zip(&self.ratios).filter_map(mark).collect();
        marks.sort_by(|one, other| one.at.0.total_cmp(&other.at.0));
        Series { name: one_line(&self.name), style: self.style, marks: marks.into_iter().map(Some).collect() }
    }

    pub fn without_intervals(mut self) -> Self {
        for ratio in self.ratios.iter_mut().flatten() {
            (ratio.low, ratio.high) = (ratio.value, ratio.value);
        }
        self
    }
}

/// What the ratio of a claim is of.
pub fn label(claim: &Claim, names: Names) -> String {
    let pairs = || Vec::from_iter(claim.pairs().iter().map(|pair| pair_name(pair, names))).join(", ");
    one_line(&claim.label.clone().unwrap_or_else(pairs))
}

pub fn pair_name(Pair { of, to }: &Pair, names: Names) -> String {
    let side = |group: &[String]| {
        if group.len() > 1 { format!("best of {}", names.list(group)) } else { names.list(group) }
    };
    format!("{} / {}", side(of), side(to))
}

/// An axis that covers the `curves`, and 1.
pub fn y_axis<'a>(label: String, curves: impl Iterator<Item = &'a RatioCurve>) -> Axis {
    let mut values = extent(&Vec::from_iter(curves.flat_map(RatioCurve::values)), 1.0);
    values.push(1.0);
    ratio_axis(label, &values)
}

/// The x axis of `view`, whatever the scale of the ratios.
pub fn x_axis(view: &View) -> Result<XScale> {
    x_scale(view, &YScale { axis: Axis::linear(String::new(), &[], None, false), unit: 1.0, timeouts: None })
}

/// On the x axis of `view`, with a line at 1. Later curves lie on top.
pub fn panel(view: &View, curves: &[RatioCurve], y: Axis) -> Result<Panel> {
    let x = x_axis(view)?;
    let form = if x.axis.has_categories { PlotType::Dots } else { PlotType::Lines };
    let ends = if form == PlotType::Dots { x.places.clone() } else { vec![x.axis.range.0, x.axis.range.1] };
    let marks = ends.into_iter().map(|place| Some(Mark { at: (place, 1.0), interval: None })).collect();

    let mut series = vec![Series { name: String::new(), style: LEVEL, marks }];
    series
        .extend(curves.iter().filter(|curve| curve.values().next().is_some()).map(|curve| curve.series(&x)));
    let rules = view.crossovers(&x.axis, x.unit);
    Ok(Panel { title: view.title.clone(), x: x.axis, y, form, series, rules, map: None })
}
