//! The figure of a run's sweeps, as curves.

use std::slice;

use indet_analysis::ValueSource;
use indet_base::Result;
use indet_config::SeriesId;
use indet_drawing::{Chart, Panel, PlotType};
use itertools::Itertools;

use super::curves::Curves;
use super::scales::{are_single_points, ratio_scale, x_scale, y_scales};
use super::view::{View, YScale};
use super::{bars, frame};
use crate::choices::selection::Selection;
use crate::sentences::caption::caption;

/// Two markers overlap if they are nearer than this share of the axis.
const OVERLAP: f64 = 0.025;

/// A panel for each sweep, with the paper's values beside it.
pub fn chart(selection: &Selection) -> Result<Chart> {
    let mut views = Vec::new();
    for points in &selection.sweeps {
        let published = View::published(selection, points);
        let origin = if published.is_some() { "Measured" } else { "" };
        views.push(View::new(selection, points, ValueSource::Measured, origin));
        views.extend(published);
    }
    of_views(&views, &caption(slice::from_ref(selection), None), 1)
}

/// A panel for each view, of which `group` at a time belong together. A lone one may get a panel of ratios.
pub fn of_views(views: &[View], caption: &str, group: usize) -> Result<Chart> {
    let (selection, curves) = (views[0].selection, Curves::merged(views));
    let mut panels = panels(views, group, &curves)?;
    if let [view] = views
        && let Some(ratios) = ratio_panel(view, &panels[0], &curves)?
    {
        if panels[0].title.is_empty() {
            panels[0].title = "Absolute".into();
        }
        panels.push(ratios);
    }

    let published = views.iter().find(|view| view.source == ValueSource::Published).and_then(published_note);
    let caption = [caption.to_owned()].into_iter().chain(curves.note()).chain(published).join(" ");
    // With its ratios a lone sweep still suits the narrow page, but a venue's larger letters do not suit two panels.
    let page =
        selection.options.page(views.len() > 1 || (panels.len() > 1 && selection.options.style.is_some()));
    Ok(Chart { page, ..frame::chart(selection, &caption, panels, group) })
}

/// A sentence on where the paper's values are from.
fn published_note(View { selection, relative_to, .. }: &View) -> Option<String> {
    let table = selection.run.header.config.table(selection.metric)?;
    // Ratios have no unit.
    let (lead, unit) =
        if relative_to.is_some() { ("ratios from ", &None) } else { ("", &table.published_as) };
    let origin = table.title.iter().chain(unit).join(", ");
    (!origin.is_empty()).then(|| format!("Published: {lead}{origin}."))
}

/// For each sweep, a panel of each of the `sides`, which have these `names`.
pub fn side_by_side(sides: &[Selection], names: &[String]) -> Result<Vec<Panel>> {
    let views = (0..sides[0].sweeps.len())
        .cartesian_product(sides.iter().zip(names))
        .map(|(row, (side, name))| View::new(side, &side.sweeps[row], ValueSource::Measured, name))
        .collect_vec();
    panels(&views, sides.len(), &Curves::merged(&views))
}

fn panels(views: &[View], group: usize, curves: &Curves) -> Result<Vec<Panel>> {
    let panel = |(view, y): (&View, YScale)| match are_single_points(views) {
        true => Ok(bars::panel(view, y, curves)),
        false => Ok(view.panel(x_scale(view, y.axis.is_log)?, y, curves)),
    };
    views.iter().zip(y_scales(views, group)?).map(panel).collect()
}

/// A panel of the view's sweep, relative to the first algorithm that has every point.
fn ratio_panel(view: &View, panel: &Panel, curves: &Curves) -> Result<Option<Panel>> {
    let options = view.selection.options;
    let is_wanted = options.ratios || (!options.no_ratios && view.relative_to.is_none() && is_crowded(panel));
    let is_whole = |id: &&SeriesId| view.points.iter().all(|&point| view.value(point, id).is_some());
    let Some(base) = view.selection.algorithms().into_iter().find(is_whole).filter(|_| is_wanted) else {
        return Ok(None);
    };
    let title = format!("Relative to {}", view.selection.names.algorithm(base));
    let ratios = View { relative_to: Some(base), title, ..view.clone() };
    Ok(Some(match view.points {
        [_] => bars::panel(&ratios, ratio_scale(&ratios), curves),
        _ => ratios.panel(x_scale(view, panel.y.is_log)?, ratio_scale(&ratios), curves),
    }))
}

/// Whether most markers overlap another.
fn is_crowded(panel: &Panel) -> bool {
    let marks = panel.series.iter().flat_map(|series| series.marks.iter().flatten());
    let shares = marks.map(|mark| (mark.at.0, panel.y.share(mark.at.1))).collect_vec();
    let overlaps = |&&(x, y): &&(f64, f64)| {
        shares.iter().filter(|&&(other_x, other_y)| other_x == x && (other_y - y).abs() < OVERLAP).count() > 1
    };
    panel.form == PlotType::Lines && 3 * shares.iter().filter(overlaps).count() >= 2 * shares.len().max(1)
}
