//! The ratio of a claim's two sides along a sweep, which shows who wins by the side of 1 that it is on.

use super::scales::{extent, least_and_most, x_scale};
use super::view::{Source, View, XScale, YScale};
use crate::analysis::Estimate;
use crate::basics::Result;
use crate::basics::escape::one_line;
use crate::config::Claim;
use crate::output::choices::names::Names;
use crate::output::drawing::{Axis, Form, Mark, Panel, Series, SeriesStyle};
use crate::results::{Interval, Run};

/// Ratios that span more than this factor get a log scale.
const LOG_SPAN: f64 = 4.0;
const LEVEL: SeriesStyle = SeriesStyle { colour: [0; 3], dash: &[], marker: None };

/// The ratios along one sweep.
pub struct Curve {
    pub name: String,
    pub style: SeriesStyle,
    /// At each point, its swept value if that is a number, and the ratio if both sides have a value.
    pub ratios: Vec<(Option<f64>, Option<Interval>)>,
}

impl Curve {
    pub fn ratios(
        run: &Run,
        claim: &Claim,
        source: Source,
        points: &[usize],
    ) -> Vec<(Option<f64>, Option<Interval>)> {
        let pick = if claim.metric.is_higher_better() { f64::max } else { f64::min };
        let ratio = |point: usize| {
            let best = |group: &Vec<String>| {
                let members = group.iter().map(|id| source.estimate(run, claim.metric, point, id));
                let members: Vec<Estimate> = members.collect::<Option<_>>()?;
                members.into_iter().reduce(|best, other| best.combine(&other, pick))
            };
            let [of, to] = claim.sides()?;
            Some((&best(of)? / &best(to)?).interval())
        };
        points.iter().map(|&point| (run.header.inputs[point].x.number(), ratio(point))).collect()
    }

    pub fn values(&self) -> impl Iterator<Item = Interval> {
        self.ratios.iter().filter_map(|&(_, ratio)| ratio)
    }

    fn series(&self, x: &XScale) -> Series {
        let mark = |(index, &(number, ratio)): (usize, &(Option<f64>, Option<Interval>))| {
            let place = if x.axis.has_categories { *x.places.get(index)? } else { number? / x.unit };
            let Interval { value, low, high } = ratio?;
            Some(Mark { at: (place, value), interval: (low < high).then_some([(place, low), (place, high)]) })
        };
        let mut marks: Vec<_> = self.ratios.iter().enumerate().filter_map(mark).collect();
        marks.sort_by(|one, other| one.at.0.total_cmp(&other.at.0));
        Series { name: one_line(&self.name), style: self.style, marks: marks.into_iter().map(Some).collect() }
    }

    pub fn without_intervals(mut self) -> Self {
        for ratio in self.ratios.iter_mut().filter_map(|(_, ratio)| ratio.as_mut()) {
            (ratio.low, ratio.high) = (ratio.value, ratio.value);
        }
        self
    }
}

/// What the ratio is of.
pub fn label(claim: &Claim, names: Names) -> String {
    let side = |group: &Vec<String>| match &group[..] {
        [only] => names.algorithm(only),
        _ => format!("best of {}", names.list(group.iter().map(String::as_str))),
    };
    let sides = || claim.sides().map(|sides| sides.map(side).join(" / ")).unwrap_or_default();
    one_line(&claim.label.clone().unwrap_or_else(sides))
}

/// One that covers the `curves`, and 1.
pub fn y_axis<'a>(label: String, curves: impl Iterator<Item = &'a Curve>) -> Axis {
    let mut values = extent(&Vec::from_iter(curves.flat_map(Curve::values)), 1.0);
    values.push(1.0);
    let (least, most) = least_and_most(values.iter().copied());
    if most > LOG_SPAN * least {
        Axis::log(label, &values, None, false)
    } else {
        Axis::around(label, &values)
    }
}

/// On the x axis of `view`, with a line at 1. Later curves lie on top.
pub fn panel(view: &View, curves: &[Curve], y: Axis) -> Result<Panel> {
    let unscaled = YScale { axis: Axis::linear(String::new(), &[], None, false), unit: 1.0 };
    let x = x_scale(view, &unscaled)?;
    let form = if x.axis.has_categories { Form::Dots } else { Form::Lines };
    let ends = if form == Form::Dots { x.places.clone() } else { vec![x.axis.range.0, x.axis.range.1] };
    let marks = ends.into_iter().map(|place| Some(Mark { at: (place, 1.0), interval: None })).collect();

    let mut series = vec![Series { name: String::new(), style: LEVEL, marks }];
    series
        .extend(curves.iter().filter(|curve| curve.values().next().is_some()).map(|curve| curve.series(&x)));
    let rules = view.crossovers(&x.axis, x.unit);
    Ok(Panel { title: view.title.clone(), x: x.axis, y, form, series, rules, tiles: Vec::new() })
}
