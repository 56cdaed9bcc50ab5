//! The figure of a paper's main claim: the ratio of its sides along the whole sweep, today and in the paper.

use indet_analysis::claims::finding::Paper;
use indet_analysis::claims::ratios_along;
use indet_analysis::claims::verdict::Judgement;
use indet_analysis::{Estimate, ValueSource};
use indet_base::Result;
use indet_base::number::plain;
use indet_drawing::{Chart, Page, Rule, SeriesStyle, Shape};

use super::claim_ratio::{self, RatioCurve};
use super::view::View;
use crate::choices::options::FigureOptions;
use crate::choices::selection::Selection;
use crate::choices::units::metric_name;
use crate::sentences::marks;

const TODAY: [([u8; 3], Shape); 4] = [
    ([0, 114, 178], Shape::Circle),
    ([213, 94, 0], Shape::Triangle),
    ([0, 158, 115], Shape::Diamond),
    ([204, 121, 167], Shape::Wedge),
];

/// The chart of the first main claim which compares two sides, with the judgement that it shows.
pub fn of_paper<'a>(paper: &'a Paper, page: Page) -> Result<Option<(Chart, &'a Judgement<'a>)>> {
    let compares = |own: &&Judgement| !own.claim.pairs().is_empty() && own.outcome.is_ok();
    let own = paper.main_findings().iter().map(|finding| &finding.own).find(compares);
    own.map(|own| Ok((of(own, page)?, own))).transpose()
}

/// A curve for each pair in each sweep that has the values of the first.
fn of(Judgement { claim, run, .. }: &Judgement, page: Page) -> Result<Chart> {
    let options = FigureOptions::default();
    let (selection, header) = (Selection::new(run, &options)?, &run.header);
    let mut sweeps = Vec::from_iter(run.sweeps_about(claim));
    let first = sweeps[0].clone();
    sweeps.retain(|points| header.sweep(points[0]) == header.sweep(first[0]) && points.len() == first.len());

    let (mut curves, mut looks) = (Vec::new(), TODAY.into_iter().cycle());
    for points in &sweeps {
        for (pair, (colour, shape)) in claim.pairs().iter().zip(&mut looks) {
            let parts = [
                (claim.pairs().len() > 1).then(|| claim_ratio::pair_name(pair, selection.names)),
                (sweeps.len() > 1).then(|| selection.sweep_name(points)),
            ];
            let name = parts.into_iter().flatten().reduce(|pair, sweep| format!("{pair}, {sweep}"));
            let curve = |name, style, source| RatioCurve {
                name,
                style,
                ratios: ratios_along(points, pair, claim, run, source),
            };
            let style = SeriesStyle::new(colour, &[], Some((shape, true)));
            curves.push(curve(
                "In the paper".into(),
                claim_ratio::style_of(ValueSource::Published),
                ValueSource::Published,
            ));
            curves.push(curve(name.unwrap_or("Today".into()), style, ValueSource::Measured));
        }
    }

    if let indet_config::Form::Ratio { bounds, .. } = claim.form {
        for end in bounds.ends().filter(|&end| end != 1.0) {
            let ratios = vec![Some(Estimate::exact(end).interval()); first.len()];
            curves.push(RatioCurve {
                name: format!("Our bound, {}", plain(end)),
                style: Rule::STYLE,
                ratios,
            });
        }
    }

    let measure = if claim.metric.is_timed() && !claim.metric.is_higher_better() {
        "Time"
    } else {
        metric_name(claim.metric)
    };
    let y = claim_ratio::y_axis(format!("{measure} ratio"), curves.iter());
    let view = View::new(&selection, &first, ValueSource::Measured, "");
    let (mut panel, x) = (claim_ratio::panel(&view, &curves, y)?, claim_ratio::x_axis(&view)?);
    panel.title = claim_ratio::label(claim, selection.names);
    for (end, name) in [(claim.range.min, "Judged from here"), (claim.range.max, "Judged up to here")] {
        let is_within_the_sweep = end > 0.0 && end.is_finite() && !x.axis.has_categories;
        panel.rules.extend(is_within_the_sweep.then(|| Rule { name: name.into(), x: end / x.unit }));
    }
    Ok(Chart { title: None, caption: None, notice: marks::of_run(run), panels: vec![panel], group: 1, page })
}
